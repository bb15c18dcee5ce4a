#include "layers/geometry/rhino/surface.h"

#include "layers/geometry/rhino/curve.h"
#include "layers/geometry/rhino/stored.h"

static const sdtf_xyz nowhere, x_axis = {1, 0, 0}, y_axis = {0, 1, 0};

static void read_nurbs(sdtf_forms *forms, rh_chunk *data, sdtf_surface *out)
{
    sdtf_3dm_version(data, 1);
    uint32_t dimensions = rh_u32(data), rational = rh_u32(data) != 0;
    sdtf_nurbs ways[2] = {0};
    rh_list knots[2];
    for (int axis = 0; axis < 2; axis++)
        ways[axis].degree = rh_u32(data) - 1;
    for (int axis = 0; axis < 2; axis++)
        ways[axis].count = rh_u32(data);
    rh_bytes(data, 8 + RH_BOX);
    for (int axis = 0; axis < 2; axis++)
        knots[axis] = rh_elements(data, 8);
    rh_list points = rh_elements(data, 8 * (size_t)((dimensions & 3) + rational));
    sdtf_3dm_leave(data);
    ways[0].count *= points.count == (uint64_t)ways[0].count * ways[1].count;
    *out = (sdtf_surface){SDTF_NURBS, .net = {.points = forms->points.count, .row = ways[1].count}};
    for (int axis = 0; axis < 2; axis++) {
        sdtf_3dm_check_nurbs(data, dimensions, &ways[axis], knots[axis]);
        out->net.knots[axis] = forms->knots.count;
        double *own = SDTF_EXTEND(forms->task, forms->knots, knots[axis].count);
        sdtf_3dm_copy_doubles(knots[axis], own);
        if ((ways[axis].knots = own))
            out->curves[axis] = sdtf_make_spans(forms, &ways[axis]);
    }
    sdtf_weighted *own = SDTF_EXTEND(forms->task, forms->points, points.count);
    sdtf_3dm_copy_points(points, dimensions, rational, own);
    sdtf_check_points(forms, own, points.count);
}

static sdtf_curve with_domain(sdtf_forms *forms, rh_chunk *data, sdtf_curve curve,
                              sdtf_interval domain)
{
    if (!sdtf_is_domain(domain))
        RH_DAMAGED(data, "a surface's domain does not rise");
    return sdtf_with_domain(forms, curve, domain);
}

/* Its domains map onto its extents, which are lengths along the plane's axes. */
static void read_plane(sdtf_forms *forms, rh_chunk *data, sdtf_surface *out)
{
    uint32_t minor = sdtf_3dm_version(data, 1);
    *out = (sdtf_surface){SDTF_PLANE, .origin = rh_point(data)};
    sdtf_xyz axes[2];
    sdtf_interval domains[2], extents[2];
    for (int axis = 0; axis < 2; axis++)
        axes[axis] = rh_point(data);
    rh_bytes(data, RH_PLANE - 3 * RH_POINT);
    for (int axis = 0; axis < 2; axis++)
        domains[axis] = rh_interval(data);
    for (int axis = 0; axis < 2; axis++)
        extents[axis] = minor >= 1 ? rh_interval(data) : domains[axis];
    sdtf_3dm_leave(data);
    for (int axis = 0; axis < 2; axis++) {
        sdtf_curve line = sdtf_make_line(forms, sdtf_times(extents[axis].from, axes[axis]),
                                         sdtf_times(extents[axis].to, axes[axis]));
        out->curves[axis] = with_domain(forms, data, line, domains[axis]);
    }
}

/* The first layout has no domain besides its angles. */
static void read_revolved(sdtf_decoder *decoder, rh_chunk *data, sdtf_surface *out)
{
    sdtf_forms *forms = &decoder->mesher.forms;
    bool old = rh_more(data) && *data->at >> 4 == 1;
    sdtf_3dm_version(data, old ? 1 : 2);
    *out = (sdtf_surface){SDTF_REVOLVED, .origin = rh_point(data)};
    out->axis = sdtf_unit(sdtf_minus(rh_point(data), out->origin));
    sdtf_interval angles = rh_interval(data), domain = old ? angles : rh_interval(data);
    rh_bytes(data, RH_BOX);
    out->transposed = rh_u32(data) != 0;
    if (!rh_u8(data) || sdtf_length(out->axis) == 0)
        RH_DAMAGED(data, "a revolved surface has no curve or no axis");
    out->curves[1] = sdtf_3dm_curve(decoder, data);
    sdtf_3dm_leave(data);
    out->curves[0] =
        with_domain(forms, data, sdtf_make_arc(forms, nowhere, x_axis, y_axis, angles), domain);
}

static void read_sum(sdtf_decoder *decoder, rh_chunk *data, sdtf_surface *out)
{
    sdtf_3dm_version(data, 1);
    *out = (sdtf_surface){SDTF_SUM, .origin = rh_point(data)};
    rh_bytes(data, RH_BOX);
    for (int axis = 0; axis < 2; axis++)
        out->curves[axis] = sdtf_3dm_curve(decoder, data);
    sdtf_3dm_leave(data);
}

/* ---- Extrusions ---- */

typedef struct extrusion {
    rh_chunk own, profile; /* the second is what holds that, from its start on */
    sdtf_surface surface;
    sdtf_interval domain;
    uint32_t profiles;
    bool capped[2];
} extrusion;

/* A mitre is the normal of an end, in the frame of the profile and the path. It slides each point
 * along the path. */
static void read_frames(rh_chunk *own, sdtf_surface *out)
{
    sdtf_xyz from = rh_point(own), path = sdtf_minus(rh_point(own), from), z = sdtf_unit(path);
    sdtf_interval part = rh_interval(own);
    sdtf_xyz y = sdtf_unit(rh_point(own)), x = sdtf_unit(sdtf_cross(y, z));
    bool mitred[2];
    for (int end = 0; end < 2; end++)
        mitred[end] = rh_u8(own);
    for (int end = 0; end < 2; end++) {
        sdtf_xyz mitre = sdtf_unit(rh_point(own));
        if (!mitred[end] || !(mitre.z > 1.0 / 64))
            mitre = (sdtf_xyz){0, 0, 1};
        out->ends[end].origin = sdtf_mix(1, from, end ? part.to : part.from, path);
        out->ends[end].x = sdtf_mix(1, x, -mitre.x / mitre.z, z);
        out->ends[end].y = sdtf_mix(1, y, -mitre.y / mitre.z, z);
    }
}

/* Reads up to its meshes, and passes over its profile. */
static void open_extrusion(rh_chunk *data, extrusion *out)
{
    uint32_t minor;
    rh_chunk *own = &out->own;
    out->profile = *own = sdtf_3dm_enter_versioned(data, 1, &minor);
    out->surface = (sdtf_surface){.kind = SDTF_EXTRUDED};
    sdtf_3dm_enter(own, RH_CLASS);
    read_frames(own, &out->surface);
    out->domain = rh_interval(own);
    out->surface.transposed = rh_u8(own);
    out->profiles = minor >= 1 ? rh_u32(own) : 1;
    for (int end = 0; end < 2; end++)
        out->capped[end] = minor < 2 || rh_u8(own);
    rh_chunk checked = *own;
    sdtf_3dm_leave(&checked);
}

static sdtf_surface read_walls(sdtf_decoder *decoder, extrusion *e)
{
    sdtf_forms *forms = &decoder->mesher.forms;
    sdtf_surface out = e->surface;
    for (int end = 0; end < 2; end++)
        if (!sdtf_is_near(out.ends[end].origin) || !(sdtf_length(out.ends[end].x) > 0.5))
            RH_DAMAGED(&e->own, "an extrusion has no path, or no direction across it");
    out.curves[0] = sdtf_3dm_curve(decoder, &e->profile);
    out.curves[1] = with_domain(forms, &e->own, sdtf_make_line(forms, nowhere, x_axis), e->domain);
    return out;
}

void sdtf_3dm_draw_extrusion(sdtf_decoder *decoder, rh_object *object)
{
    sdtf_mesher *m = &decoder->mesher;
    uint32_t flags = decoder->builder->options->flags;
    extrusion e;
    open_extrusion(&object->data, &e);
    bool stored =
        !(flags & SDTF_GEOMETRY_REMESH) &&
        sdtf_3dm_stored_extrusion(decoder, &e.own, object->user_data, e.capped[0] && e.capped[1]);
    if (stored && !(flags & SDTF_GEOMETRY_EDGES))
        return;
    sdtf_brep_of_extrusion(&m->brep, &m->divider, read_walls(decoder, &e), e.profiles, e.capped);
    m->brep.faces.count *= !stored;
    sdtf_mesh_brep(m, object->is.name);
}

/* ---- Any surface ---- */

sdtf_surface sdtf_3dm_surface(sdtf_decoder *decoder, rh_object *object)
{
    sdtf_mesher *m = &decoder->mesher;
    sdtf_surface out = {0};
    rh_chunk *data = &object->data;
    sdtf_type type = object->is.type;
    if (type == SDTF_TYPE_RHINO_NURBS_SURFACE) {
        read_nurbs(&m->forms, data, &out);
    } else if (type == SDTF_TYPE_RHINO_PLANE_SURFACE) {
        read_plane(&m->forms, data, &out);
    } else if (type == SDTF_TYPE_RHINO_REV_SURFACE) {
        read_revolved(decoder, data, &out);
    } else if (type == SDTF_TYPE_RHINO_SURFACE) {
        read_sum(decoder, data, &out);
    } else if (type == SDTF_TYPE_RHINO_EXTRUSION) {
        extrusion e;
        open_extrusion(data, &e);
        out = read_walls(decoder, &e);
    } else {
        sdtf_3dm_fail(data, SDTF_ERROR_UNSUPPORTED, "a surface in it is of an unknown class");
    }
    if (out.kind < SDTF_EXTRUDED && !sdtf_is_near(out.origin))
        sdtf_fail_far(m->task);
    return sdtf_task_ok(m->task) ? out : (sdtf_surface){0};
}

void sdtf_3dm_draw_surface(sdtf_decoder *decoder, rh_object *object)
{
    sdtf_mesher *m = &decoder->mesher;
    sdtf_surface surface = sdtf_3dm_surface(decoder, object);
    SDTF_PUSH(m->task, m->brep.surfaces, surface);
    sdtf_brep_of_surface(&m->brep);
    sdtf_mesh_brep(m, object->is.name);
}
