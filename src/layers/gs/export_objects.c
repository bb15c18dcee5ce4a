/* An object as an sdTF item: of a geometry type where one says the same, and else as JSON. */
#include "layers/geometry/math/vectors.h"
#include "layers/gs/exporter.h"

/* Exact at right angles, which most arcs start at. */
static sdtf_plane turned(sdtf_plane plane, double degrees)
{
    double radians = fmod(degrees, 360) * (SDTF_PI / 180);
    double c = cos(radians), s = sin(radians);
    if (fmod(degrees, 90) == 0) {
        c = round(c);
        s = round(s);
    }
    /* Adding zero turns -0 into 0. */
    const sdtf_xyz zero = {0, 0, 0};
    return (sdtf_plane){plane.origin,
                        sdtf_mix(1, sdtf_mix(c, plane.x_axis, s, plane.y_axis), 1, zero),
                        sdtf_mix(1, sdtf_mix(-s, plane.x_axis, c, plane.y_axis), 1, zero)};
}

sdtf_datum sdtf_gs_frame_datum(sdtf_type type, const sdtf_gs_frame *frame, gs_shape *held)
{
    if (type == SDTF_TYPE_POINT3D) {
        held->point = frame->origin;
        return sdtf_datum_point3d(&held->point);
    }
    if (type == SDTF_TYPE_RAY) {
        held->ray = (sdtf_ray){frame->origin, frame->axes[0]};
        return sdtf_datum_ray(&held->ray);
    }
    sdtf_plane plane = {frame->origin, sdtf_unit(frame->axes[0]), sdtf_unit(frame->axes[1])};
    double radius = sdtf_length(frame->axes[0]);
    if (type == SDTF_TYPE_PLANE) {
        held->plane = plane;
        return sdtf_datum_plane(&held->plane);
    }
    if (type == SDTF_TYPE_ELLIPSE) {
        held->ellipse = (sdtf_ellipse){plane, radius, sdtf_length(frame->axes[1])};
        return sdtf_datum_ellipse(&held->ellipse);
    }
    if (type == SDTF_TYPE_ARC) {
        held->arc = (sdtf_arc){turned(plane, frame->angles.from), radius,
                               sdtf_sweep_of(frame->angles) / 180 * SDTF_PI};
        return sdtf_datum_arc(&held->arc);
    }
    held->circle = (sdtf_circle){plane, radius};
    return sdtf_datum_circle(&held->circle);
}

static sdtf_datum polyline_datum(gs_export *e, const sdtf_gs_object *object)
{
    e->polyline.count = 0;
    sdtf_xyz *points = GS_EXTEND(&e->out, e->polyline, object->edges.count + 1);
    for (size_t i = 0; i < e->polyline.count; i++)
        points[i] = gs_position(e->model, object->points[i < object->vertices.count ? i : 0]);
    return sdtf_datum_polyline(points, e->polyline.count);
}

sdtf_type sdtf_gs_type_of(const sdtf_gs_model *model, const sdtf_gs_object *object,
                          sdtf_gs_frame *frame)
{
    bool framed = sdtf_gs_get_frame(model, object->index, frame, NULL) == SDTF_OK;
    return sdtf_gs_item_type(object, framed ? frame : NULL);
}

static bool geometry_datum(gs_export *e, const sdtf_gs_object *object, gs_shape *held,
                           sdtf_datum *out)
{
    sdtf_gs_frame frame;
    sdtf_type type = sdtf_gs_type_of(e->model, object, &frame);
    if (type == SDTF_TYPE_POLYLINE)
        *out = polyline_datum(e, object);
    else if (type != SDTF_TYPE_JSON)
        *out = sdtf_gs_frame_datum(type, &frame, held);
    return type != SDTF_TYPE_JSON;
}

/* ---- As JSON ---- */

/* A typed value has a position for each vertex, and JSON one for each distinct point. */
static void list_corners(gs_export *e, const sdtf_gs_object *object, bool distinct)
{
    for (size_t i = 0; i < e->corners.count; i++)
        e->corner_of[e->corners.data[i]] = SDTF_NONE;
    e->corners.count = 0;
    for (uint32_t i = 0; i < object->vertices.count; i++) {
        sdtf_index point = object->points[i];
        if ((distinct && e->corner_of[point] != SDTF_NONE) || !GS_EXTEND(&e->out, e->corners, 1))
            continue;
        e->corner_of[point] = (uint32_t)e->corners.count - 1;
        e->corners.data[e->corners.count - 1] = point;
    }
}

static void put_ring(gs_export *e, const char *before, const sdtf_index *points, uint32_t count)
{
    sdtf_gs_put(&e->out, before);
    for (uint32_t i = 0; i < count; i++)
        sdtf_gs_put_index(&e->out, i ? "," : "[", e->corner_of[points[i]]);
    sdtf_gs_put(&e->out, "]");
}

static void put_face(gs_export *e, sdtf_index index)
{
    sdtf_gs_face face;
    sdtf_gs_get_face(e->model, index, &face, NULL);
    put_ring(e, "[", face.points, face.vertices.count);
    for (uint32_t i = 0; i < face.holes.count; i++) {
        sdtf_gs_wire hole;
        sdtf_gs_get_wire(e->model, face.holes.first + i, &hole, NULL);
        put_ring(e, ",", hole.points, hole.vertices.count);
    }
    sdtf_gs_put(&e->out, "]");
}

static void put_frame(gs_printer *out, const sdtf_gs_frame *frame)
{
    for (int i = 0; i < 3; i++)
        sdtf_gs_put_xyz(out, i ? "," : ",\"axes\":[", frame->axes[i]);
    sdtf_gs_put(out, "]");
    if (frame->has_angles) {
        sdtf_gs_put_double(out, ",\"angles\":[", frame->angles.from);
        sdtf_gs_put_double(out, ",", frame->angles.to);
        sdtf_gs_put(out, "]");
    }
}

static void put_json(gs_export *e, const sdtf_gs_object *object)
{
    gs_printer *out = &e->out;
    sdtf_gs_put(out, "{\"format\":\"gs-json\",\"type\":\"");
    sdtf_gs_put(out, sdtf_gs_type_name(object->type));
    sdtf_gs_put(out, "\",\"positions\":[");
    for (size_t i = 0; i < e->corners.count; i++)
        sdtf_gs_put_xyz(out, i ? "," : "", gs_position(e->model, e->corners.data[i]));
    sdtf_gs_put(out, "],\"wires\":[");
    for (uint32_t i = 0; i < object->wires.count; i++) {
        sdtf_gs_wire wire;
        sdtf_gs_get_wire(e->model, object->wires.first + i, &wire, NULL);
        put_ring(e, i ? ",{\"points\":" : "{\"points\":", wire.points, wire.vertices.count);
        sdtf_gs_put(out, wire.closed ? ",\"closed\":true}" : ",\"closed\":false}");
    }
    sdtf_gs_put(out, "],\"faces\":[");
    for (uint32_t i = 0; i < object->faces.count; i++) {
        sdtf_gs_put(out, i ? "," : "");
        put_face(e, object->faces.first + i);
    }
    sdtf_gs_put(out, "]");
    sdtf_gs_frame frame;
    if (sdtf_gs_get_frame(e->model, object->index, &frame, NULL) == SDTF_OK)
        put_frame(out, &frame);
    sdtf_gs_put(out, "}");
}

/* ---- Its attributes ---- */

static sdtf_index write_set(gs_export *e, const sdtf_gs_object *object, bool typed)
{
    gs_printer *out = &e->out;
    sdtf_gs_add_own_values(e, SDTF_GS_OBJECTS, object->index);
    sdtf_gs_begin_entry(e, "object", SDTF_TYPE_UINT32);
    sdtf_gs_put_index(out, "", gs_number_of(e->model, SDTF_GS_OBJECTS, object->index));
    sdtf_gs_begin_entry(e, "type", SDTF_TYPE_UINT32);
    sdtf_gs_put_index(out, "", object->type);
    sdtf_gs_begin_entry(e, "points", SDTF_TYPE_JSON);
    sdtf_gs_put(out, "[");
    for (size_t i = 0; i < e->corners.count; i++)
        sdtf_gs_put_index(out, i ? "," : "",
                          gs_number_of(e->model, SDTF_GS_POINTS, e->corners.data[i]));
    sdtf_gs_put(out, "]");
    if (typed && object->type == SDTF_GS_POLYLINE) {
        sdtf_gs_begin_entry(e, "closed", SDTF_TYPE_BOOLEAN);
        sdtf_gs_put(out, object->edges.count == object->vertices.count ? "true" : "false");
    }
    /* The released layout's begin with the type, which alone is no news. */
    bool released = e->model->info.layout == SDTF_GS_RELEASED;
    bool listed = object->parameters.kind == SDTF_ARRAY;
    if (listed ? sdtf_value_count(&object->parameters) > released : object->parameters.size > 0) {
        sdtf_gs_begin_entry(e, "parameters", SDTF_TYPE_JSON);
        sdtf_gs_put_value(out, listed ? "" : "[", &object->parameters);
        sdtf_gs_put(out, listed ? "" : "]");
    }
    sdtf_gs_add_topo_values(e, object->index);
    return sdtf_gs_end_set(e);
}

sdtf_index sdtf_gs_export_object(gs_export *e, sdtf_index index)
{
    sdtf_gs_object object;
    sdtf_gs_get_object(e->model, index, &object, NULL);
    gs_shape held;
    sdtf_datum datum;
    bool typed = geometry_datum(e, &object, &held, &datum);
    list_corners(e, &object, !typed);
    sdtf_index set = write_set(e, &object, typed);
    if (!typed) {
        put_json(e, &object);
        datum = sdtf_datum_json(e->out.text.data, e->out.text.count);
    }
    return sdtf_gs_write_item(e, datum, set);
}
