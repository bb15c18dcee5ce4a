/* A curve or surface that cannot be used costs only its faces. Damage to the lists that tie them
 * together costs the brep. */
#include "layers/geometry/rhino/brep.h"

#include "layers/geometry/rhino/curve.h"
#include "layers/geometry/rhino/stored.h"
#include "layers/geometry/rhino/surface.h"

enum { FLAT_CURVES, CURVES, SURFACES, VERTICES, EDGES, TRIMS, LOOPS, FACES, LISTS };

/* A trim's record, and the bytes at which its fields are. */
enum {
    TRIM_SIZE = 132,
    CURVE_AT = 4,
    EDGE_AT = 24,
    AGAINST_AT = 36,
    TYPE_AT = 40,
    BACKWARDS_AT = 84
};
enum { MATED = 2, SINGULAR = 4 };
enum { SLIT_LOOP = 3 }; /* the last of the types that bound a face */

typedef struct rh_loop {
    rh_list trims;
    uint32_t type;
} loop;

typedef struct job {
    sdtf_decoder *decoder;
    sdtf_brep *brep;
    sdtf_task *task;
    rh_chunk lists[LISTS];
    uint32_t counts[LISTS];
    const sdtf_xyz *vertices;
} job;

/* Each list is a chunk with a version and a count. Returns the brep's minor version. */
static uint32_t open_lists(rh_chunk *data, rh_chunk *lists, uint32_t *counts)
{
    uint32_t minor = sdtf_3dm_version(data, 3);
    for (int i = 0; i < LISTS; i++) {
        lists[i] = sdtf_3dm_enter(data, RH_PLAIN);
        sdtf_3dm_version(&lists[i], 1);
        counts[i] = rh_u32(&lists[i]);
    }
    rh_chunk faces = lists[FACES];
    sdtf_3dm_leave(&faces);
    rh_bytes(data, RH_BOX);
    return minor;
}

uint32_t sdtf_3dm_brep_faces(rh_chunk *data)
{
    rh_chunk lists[LISTS];
    uint32_t counts[LISTS];
    open_lists(data, lists, counts);
    return counts[FACES];
}

/* Each trim meets another face, or its own at a seam, or is a single point. */
static bool is_closed(rh_list trims)
{
    for (size_t i = 0; i < trims.count; i++) {
        uint32_t type = sdtf_little32(trims.data + i * TRIM_SIZE + TYPE_AT);
        if (type < MATED || type > SINGULAR)
            return false;
    }
    return true;
}

/* Whether a number is one of a list. It fails the task if not. */
static bool refers(job *j, int from, uint32_t number, int list)
{
    if (number >= j->counts[list])
        RH_DAMAGED(&j->lists[from], "a brep refers to a part that it does not have");
    return sdtf_task_ok(j->task);
}

/* ---- Curves and surfaces. A slot may be empty, and then must be unused. ---- */

static void read_forms(job *j, int list)
{
    rh_chunk *from = &j->lists[list];
    for (uint32_t i = 0; i < j->counts[list] && sdtf_task_ok(j->task); i++) {
        bool present = rh_u32(from) != 0;
        rh_chunk own = *from;
        if (present)
            sdtf_3dm_enter(from, RH_CLASS);
        if (list == SURFACES)
            SDTF_PUSH(j->task, j->brep->surfaces, (sdtf_surface){0});
        else
            SDTF_PUSH(j->task, j->decoder->curves, (sdtf_curve){0});
        if (!present || !sdtf_task_ok(j->task))
            continue;
        if (list == SURFACES) {
            rh_object object = sdtf_3dm_object(&own);
            j->brep->surfaces.data[i] = sdtf_3dm_surface(j->decoder, &object);
        } else {
            j->decoder->curves.data[j->decoder->curves.count - 1] =
                sdtf_3dm_curve(j->decoder, &own);
        }
        sdtf_brep_part_ok(j->brep);
    }
    sdtf_3dm_leave(from);
}

/* A fault that costs only a face. It must not take over an earlier one that costs the brep. */
static void lacks(job *j, int from)
{
    if (!sdtf_task_ok(j->task))
        return;
    RH_DAMAGED(&j->lists[from], "a face lacks its surface or a curve");
    sdtf_brep_part_ok(j->brep);
}

/* A part of a curve, forwards or backwards; without spans if there is no such part. */
static sdtf_track track_of(const job *j, int list, uint32_t number, sdtf_interval part,
                           bool backwards)
{
    sdtf_curve curve = {0};
    if (number < j->counts[list])
        curve = j->decoder->curves.data[(list == CURVES ? j->counts[FLAT_CURVES] : 0) + number];
    if (curve.count == 0 || !(part.from <= part.to))
        return (sdtf_track){0};
    sdtf_interval domain = sdtf_domain_of(j->brep->forms, curve);
    double from = sdtf_clamp(part.from, domain.from, domain.to),
           to = sdtf_clamp(part.to, from, domain.to);
    return (sdtf_track){curve,
                        .range = backwards ? (sdtf_interval){to, from} : (sdtf_interval){from, to}};
}

/* ---- Topology. Each record starts with its own number. ---- */

static void read_vertices(job *j)
{
    rh_chunk *from = &j->lists[VERTICES];
    if (j->counts[VERTICES] > (size_t)(from->end - from->at) / RH_POINT)
        rh_bytes(from, UINT64_MAX);
    sdtf_xyz *to = sdtf_decoder_room(j->decoder, (uint64_t)j->counts[VERTICES] * sizeof *to);
    for (uint32_t i = 0; i < j->counts[VERTICES] && sdtf_task_ok(j->task); i++) {
        rh_u32(from);
        to[i] = rh_point(from);
        rh_elements(from, 4); /* its edges */
        rh_double(from);
    }
    sdtf_3dm_leave(from);
    j->vertices = to;
}

static sdtf_xyz vertex_of(job *j, int from, uint32_t number)
{
    if (refers(j, from, number, VERTICES) && !sdtf_is_near(j->vertices[number]))
        sdtf_fail_far(j->task);
    return sdtf_task_ok(j->task) ? j->vertices[number] : (sdtf_xyz){0};
}

/* One that was deleted keeps its record, with -1 for its number. */
static void read_edges(job *j)
{
    rh_chunk *from = &j->lists[EDGES];
    for (uint32_t i = 0; i < j->counts[EDGES] && sdtf_task_ok(j->task); i++) {
        bool deleted = rh_u32(from) == SDTF_NONE;
        uint32_t curve = rh_u32(from), backwards = rh_u32(from);
        sdtf_edge edge = {.track = track_of(j, CURVES, deleted ? SDTF_NONE : curve,
                                            rh_interval(from), backwards)};
        for (int end = 0; end < 2; end++) {
            uint32_t vertex = rh_u32(from);
            edge.ends[end] = deleted ? edge.ends[end] : vertex_of(j, EDGES, vertex);
        }
        rh_elements(from, 4); /* its trims */
        edge.gap = sdtf_greater(rh_double(from), 0);
        rh_interval(from);
        SDTF_PUSH(j->task, j->brep->edges, edge);
    }
    sdtf_3dm_leave(from);
}

static void read_loops(job *j)
{
    rh_chunk *from = &j->lists[LOOPS];
    for (uint32_t i = 0; i < j->counts[LOOPS] && sdtf_task_ok(j->task); i++) {
        rh_u32(from);
        loop own = {.trims = rh_elements(from, 4)};
        own.type = rh_u32(from);
        rh_u32(from); /* its face */
        SDTF_PUSH(j->task, j->decoder->loops, own);
    }
    sdtf_3dm_leave(from);
}

static void add_loop(job *j, const loop *own, rh_list trims, bool needs_curves)
{
    for (size_t i = 0; i < own->trims.count; i++) {
        uint32_t number = sdtf_little32(own->trims.data + 4 * i);
        if (j->brep->trims.count >= trims.count)
            RH_DAMAGED(&j->lists[LOOPS], "a brep uses its trims twice");
        if (!refers(j, LOOPS, number, TRIMS))
            return;
        const uint8_t *at = trims.data + (size_t)number * TRIM_SIZE;
        sdtf_interval part = {rh_double_at(at + CURVE_AT + 4), rh_double_at(at + CURVE_AT + 12)};
        sdtf_trim trim = {
            track_of(j, FLAT_CURVES, sdtf_little32(at + CURVE_AT), part, at[BACKWARDS_AT] == 1),
            sdtf_little32(at + EDGE_AT), .against = sdtf_little32(at + AGAINST_AT) != 0,
            .ends_loop = i + 1 == own->trims.count};
        if (trim.edge == SDTF_NONE)
            trim.pole = vertex_of(j, TRIMS, sdtf_little32(at + EDGE_AT + 4));
        else if (refers(j, TRIMS, trim.edge, EDGES) &&
                 j->brep->edges.data[trim.edge].track.curve.count == 0)
            lacks(j, EDGES);
        if (needs_curves && trim.track.curve.count == 0)
            lacks(j, TRIMS);
        SDTF_PUSH(j->task, j->brep->trims, trim);
    }
}

static void read_faces(job *j, rh_list trims)
{
    rh_chunk *from = &j->lists[FACES];
    for (uint32_t i = 0; i < j->counts[FACES] && sdtf_task_ok(j->task); i++) {
        bool deleted = rh_u32(from) == SDTF_NONE;
        rh_list loops = rh_elements(from, 4);
        uint32_t surface = rh_u32(from);
        sdtf_face face = {.reversed = rh_u32(from) != 0,
                          .trims.first = (uint32_t)j->brep->trims.count};
        rh_u32(from); /* its material */
        if (deleted || !refers(j, FACES, surface, SURFACES))
            continue;
        face.surface = &j->brep->surfaces.data[surface];
        for (size_t k = 0;
             k < loops.count && refers(j, FACES, sdtf_little32(loops.data + 4 * k), LOOPS); k++) {
            const loop *own = &j->decoder->loops.data[sdtf_little32(loops.data + 4 * k)];
            if (own->type <= SLIT_LOOP)
                add_loop(j, own, trims, face.surface->kind != SDTF_PLANE);
        }
        face.trims.count = (uint32_t)j->brep->trims.count - face.trims.first;
        if (face.surface->kind == SDTF_NO_SURFACE || face.trims.count == 0)
            lacks(j, FACES);
        SDTF_PUSH(j->task, j->brep->faces, face);
    }
}

void sdtf_3dm_draw_brep(sdtf_decoder *decoder, rh_object *brep)
{
    rh_chunk *data = &brep->data;
    uint32_t flags = decoder->builder->options->flags;
    job j = {decoder, &decoder->mesher.brep, .task = data->task};
    bool stored = open_lists(data, j.lists, j.counts) >= 1;
    rh_chunk meshes = stored ? sdtf_3dm_enter(data, RH_PLAIN) : rh_nothing_at(data);
    sdtf_3dm_leave(data);
    rh_list trims = rh_counted(&j.lists[TRIMS], j.counts[TRIMS], TRIM_SIZE);
    sdtf_3dm_leave(&j.lists[TRIMS]);
    stored = stored && !(flags & SDTF_GEOMETRY_REMESH) &&
             sdtf_3dm_stored_faces(decoder, &meshes, j.counts[FACES], is_closed(trims));
    if (stored && !(flags & SDTF_GEOMETRY_EDGES))
        return;
    decoder->curves.count = decoder->loops.count = 0;
    if (stored)
        j.counts[FLAT_CURVES] = 0;
    else
        read_forms(&j, FLAT_CURVES);
    read_forms(&j, CURVES);
    if (!stored)
        read_forms(&j, SURFACES);
    read_vertices(&j);
    read_edges(&j);
    if (!stored) {
        read_loops(&j);
        read_faces(&j, trims);
    }
    sdtf_mesh_brep(&decoder->mesher, brep->is.name);
}
