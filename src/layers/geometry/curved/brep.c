#include "layers/geometry/curved/brep.h"

#include <assert.h>

#define MEETING 1e-7 /* of the size: points that are nearer are meant to be one */

/* The sides of a patch, anticlockwise from the one where the second parameter is least. */
enum { SOUTH, EAST, NORTH, WEST, SIDES };

void sdtf_brep_begin(sdtf_brep *brep)
{
    brep->surfaces.count = brep->edges.count = brep->trims.count = brep->faces.count = 0;
    brep->fault.status = SDTF_OK;
}

void sdtf_brep_free(sdtf_brep *brep)
{
    SDTF_FREE_ALL(brep->surfaces.data, brep->edges.data, brep->trims.data, brep->faces.data);
}

bool sdtf_brep_part_ok(sdtf_brep *brep)
{
    sdtf_task *task = brep->forms->task;
    bool ok = sdtf_task_ok(task);
    if (!ok && !sdtf_is_fatal(task->status)) {
        sdtf_task_adopt(&brep->fault, task->status, &task->error);
        task->status = SDTF_OK;
    }
    return ok;
}

/* ---- Patches: faces that are rectangles in their parameters ---- */

typedef struct patch {
    const sdtf_surface *surface;
    sdtf_interval box[2];
    sdtf_xyz corners[SIDES]; /* where each side starts */
    uint32_t edges[SIDES];
} patch;

static sdtf_xyz corner_of(const patch *p, int side)
{
    return (sdtf_xyz){side == EAST || side == NORTH ? p->box[0].to : p->box[0].from,
                      side >= NORTH ? p->box[1].to : p->box[1].from, 0};
}

static void find_corners(sdtf_forms *forms, patch *p)
{
    for (int side = 0; side < SIDES; side++) {
        sdtf_xyz at = corner_of(p, side);
        p->corners[side] = sdtf_surface_at(forms, p->surface, (sdtf_xy){at.x, at.y}).at;
    }
}

/* It rises, so the north's and the west's run against their trims. */
static sdtf_track track_of(const patch *p, int side)
{
    sdtf_xyz at = corner_of(p, side);
    return sdtf_track_on(p->surface, side % 2, p->box[side % 2], side % 2 ? at.x : at.y);
}

static uint32_t add_edge(sdtf_brep *brep, const patch *p, int side)
{
    sdtf_edge edge = {.track = track_of(p, side)};
    edge.ends[side >= NORTH] = p->corners[side];
    edge.ends[side < NORTH] = p->corners[(side + 1) % SIDES];
    SDTF_PUSH(brep->forms->task, brep->edges, edge);
    return (uint32_t)brep->edges.count - 1;
}

static void add_patch(sdtf_brep *brep, const patch *p, bool reversed)
{
    sdtf_forms *forms = brep->forms;
    sdtf_face face = {p->surface, .reversed = reversed,
                      .trims = {(uint32_t)brep->trims.count, SIDES}};
    SDTF_PUSH(forms->task, brep->faces, face);
    for (int side = 0; side < SIDES; side++) {
        sdtf_curve line =
            sdtf_make_line(forms, corner_of(p, side), corner_of(p, (side + 1) % SIDES));
        SDTF_PUSH(forms->task, brep->trims,
                  (sdtf_trim){{line, .range = {0, 1}},
                              p->edges[side],
                              p->corners[side],
                              .against = side >= NORTH,
                              .ends_loop = side == WEST});
    }
}

static double meeting_in(sdtf_bounding_box box)
{
    return MEETING * sdtf_diagonal(box) + 10 * sdtf_noise_in(box);
}

/* ---- A surface by itself ---- */

/* Whether a side lies on the opposite one. */
static bool is_seam(sdtf_forms *forms, const patch *p, int side, double near)
{
    sdtf_track own = track_of(p, side), other = track_of(p, side - 2);
    bool meets = true;
    for (int i = 0; meets && i <= 7; i++) {
        double t = sdtf_along(own.range, i / 7.0);
        meets = sdtf_distance(sdtf_track_at(forms, &own, t, NULL).at,
                              sdtf_track_at(forms, &other, t, NULL).at) <= near;
    }
    return meets;
}

void sdtf_brep_of_surface(sdtf_brep *brep)
{
    sdtf_forms *forms = brep->forms;
    if (!sdtf_task_ok(forms->task))
        return;
    patch p = {.surface = brep->surfaces.data};
    for (int axis = 0; axis < 2; axis++)
        p.box[axis] = sdtf_domain_of(forms, sdtf_spans_of(p.surface, axis));
    sdtf_bounding_box whole = SDTF_NO_BOX;
    double sizes[SIDES];
    for (int side = 0; side < SIDES; side++) {
        sdtf_bounding_box own = SDTF_NO_BOX;
        sdtf_track track = track_of(&p, side);
        sdtf_enclose_track(forms, &track, &own);
        sdtf_enclose(&whole, own.min);
        sdtf_enclose(&whole, own.max);
        sizes[side] = sdtf_diagonal(own);
    }
    double near = meeting_in(whole);
    find_corners(forms, &p);
    for (int i = 1; i < SIDES; i++)
        for (int earlier = 0; earlier < i; earlier++)
            if (sdtf_distance(p.corners[i], p.corners[earlier]) <= near)
                p.corners[i] = p.corners[earlier];
    for (int side = 0; side < SIDES; side++)
        p.edges[side] = sizes[side] <= near ? SDTF_NONE
                        : side >= NORTH && is_seam(forms, &p, side, near)
                            ? p.edges[side - 2]
                            : add_edge(brep, &p, side);
    add_patch(brep, &p, false);
}

/* ---- Extrusions ---- */

/* The spans up to where the curve is nearer to its start than to the span after. */
static sdtf_curve first_profile(sdtf_forms *forms, sdtf_curve all)
{
    const sdtf_span *spans = forms->spans.data + all.first;
    sdtf_xyz start = sdtf_span_at(forms, spans, spans->from).at;
    for (uint32_t i = 1; i < all.count; i++) {
        sdtf_xyz end = sdtf_span_at(forms, &spans[i - 1], spans[i].from).at;
        sdtf_xyz next = sdtf_span_at(forms, &spans[i], spans[i].from).at;
        if (spans[i].breaks && sdtf_distance(end, start) < sdtf_distance(end, next))
            return (sdtf_curve){all.first, i};
    }
    return all;
}

/* Twice the area within its cuts, positive if it runs anticlockwise; NAN if it is open. */
static double profile_area(sdtf_divider *divider, sdtf_curve profile)
{
    sdtf_xyz start = sdtf_curve_at(divider->forms, profile, -INFINITY).at, before = start;
    sdtf_bounding_box box = {start, start};
    double area = 0;
    for (size_t i = 1; i < divider->cuts.count; i++) {
        sdtf_xyz at = sdtf_curve_at(divider->forms, profile, divider->cuts.data[i].at).at;
        area += sdtf_cross(sdtf_minus(before, start), sdtf_minus(at, start)).z;
        sdtf_enclose(&box, before = at);
    }
    return sdtf_distance(before, start) <= meeting_in(box) ? area : NAN;
}

/* A wall from each kink to the next. Those of a closed profile face away from the solid. Returns
 * whether it is closed. */
static bool add_walls(sdtf_brep *brep, sdtf_divider *divider, const sdtf_surface *surface,
                      bool hole, bool reversed)
{
    sdtf_forms *forms = brep->forms;
    sdtf_track profile = {surface->curves[0], .range = sdtf_domain_of(forms, surface->curves[0])};
    sdtf_divide(divider, &profile, NULL, INFINITY, sdtf_angle_of(forms));
    double area = profile_area(divider, profile.curve);
    bool closed = !isnan(area);
    patch first = {0},
          p = {surface, .box = {profile.range, sdtf_domain_of(forms, surface->curves[1])}};
    for (size_t i = 1, count = divider->cuts.count; i < count && sdtf_task_ok(forms->task); i++) {
        bool last = i + 1 == count;
        if (!last && !divider->cuts.data[i].kink)
            continue;
        p.box[0].to = divider->cuts.data[i].at;
        find_corners(forms, &p);
        p.edges[WEST] = first.surface ? p.edges[EAST] : add_edge(brep, &p, WEST);
        if (!first.surface)
            first = p;
        if (last && closed) {
            p.corners[EAST] = first.corners[SOUTH];
            p.corners[NORTH] = first.corners[WEST];
        }
        p.edges[EAST] = last && closed ? first.edges[WEST] : add_edge(brep, &p, EAST);
        p.edges[SOUTH] = add_edge(brep, &p, SOUTH);
        p.edges[NORTH] = add_edge(brep, &p, NORTH);
        add_patch(brep, &p, closed ? (area < 0) != hole : reversed);
        p.box[0].from = p.box[0].to;
    }
    return closed;
}

/* The walls of a profile have the same surface. */
static void add_cap(sdtf_brep *brep, uint32_t walls, int end)
{
    sdtf_task *task = brep->forms->task;
    const sdtf_surface *surface = brep->surfaces.data;
    sdtf_face cap = {.normal = sdtf_unit(sdtf_cross(surface->ends[end].x, surface->ends[end].y)),
                     .reversed = end == 0,
                     .trims = {(uint32_t)brep->trims.count, walls}};
    for (uint32_t first = 0, past = 0; first < walls && sdtf_task_ok(task); first = past) {
        const sdtf_face *faces = brep->faces.data;
        while (past < walls && faces[past].surface == faces[first].surface)
            past++;
        for (uint32_t i = first; i < past; i++) {
            const sdtf_face *wall = &faces[faces[first].reversed ? first + past - 1 - i : i];
            uint32_t edge = brep->trims.data[wall->trims.first + (end ? NORTH : SOUTH)].edge;
            SDTF_PUSH(
                task, brep->trims,
                (sdtf_trim){.edge = edge, .against = wall->reversed, .ends_loop = i + 1 == past});
        }
    }
    SDTF_PUSH(task, brep->faces, cap);
}

void sdtf_brep_of_extrusion(sdtf_brep *brep, sdtf_divider *divider, sdtf_surface whole,
                            uint32_t profiles, const bool capped[2])
{
    sdtf_forms *forms = brep->forms;
    if (!sdtf_task_ok(forms->task))
        return;
    assert(whole.kind == SDTF_EXTRUDED && brep->surfaces.count == 0);
    for (sdtf_curve rest = whole.curves[0]; rest.count > 0;) {
        sdtf_surface own = whole;
        own.transposed = false;
        own.curves[0] = profiles-- > 1 ? first_profile(forms, rest) : rest;
        rest = (sdtf_curve){rest.first + own.curves[0].count, rest.count - own.curves[0].count};
        SDTF_PUSH(forms->task, brep->surfaces, own);
    }
    bool closed = true;
    for (size_t i = 0; i < brep->surfaces.count; i++)
        closed &= add_walls(brep, divider, &brep->surfaces.data[i], i > 0, whole.transposed);
    uint32_t walls = (uint32_t)brep->faces.count;
    for (int end = 0; end < 2 && closed && sdtf_task_ok(forms->task); end++)
        if (capped[end])
            add_cap(brep, walls, end);
}
