/* Each curved face gets a grid that is as fine as its surface needs (grid.c). Each edge is sampled
 * once, as finely as its curve and those grids need (edges.c). Each face is then triangulated
 * within exactly those samples (face.c, inner.c), which makes the whole watertight.
 *
 * A face that is narrower than the tolerance can meet that and still be poor: its rings cross, its
 * triangles lean, or they cut off much of its area or volume. It is then done again with a quarter
 * of the sag, and so are its edges and their other faces. */
#include "layers/geometry/curved/mesher.h"

enum { MOST_ROUNDS = 8, VOLUME_ROUNDS = 4, MOST_VAIN_ROUNDS = 2 };
enum { MOST_KEPT_STEPS = 1 << 20 }; /* after more, its arrays would hold too much memory */

void sdtf_mesher_begin(sdtf_mesher *m, sdtf_builder *builder)
{
    m->forms.builder = builder;
    m->divider.forms = m->brep.forms = &m->forms;
    m->task = m->plane.task = &builder->task;
    m->lines.count = m->samples.count = m->spots.count = m->vertices.count = m->indices.count = 0;
    m->plane.directed = true;
    m->triangle_count = m->plane.steps = 0;
    sdtf_forms_begin(&m->forms);
    sdtf_brep_begin(&m->brep);
}

void sdtf_mesher_end(sdtf_mesher *m)
{
    sdtf_forms_end(&m->forms);
    if (m->forms.steps > MOST_KEPT_STEPS) {
        sdtf_mesher_free(m);
        *m = (sdtf_mesher){0};
    }
}

void sdtf_mesher_free(sdtf_mesher *m)
{
    SDTF_FREE_ALL(m->lines.data, m->samples.data, m->spots.data, m->vertices.data, m->indices.data,
                  m->lanes[0].data, m->lanes[1].data, m->corners.data, m->places.data,
                  m->starts.data, m->nodes.data, m->factors[0].data, m->factors[1].data);
    sdtf_triangulation_free(&m->plane);
    sdtf_brep_free(&m->brep);
    sdtf_divider_free(&m->divider);
    sdtf_forms_free(&m->forms);
}

/* The edge of one of a face's trims, or NULL at a pole. */
static sdtf_edge *edge_of(const sdtf_mesher *m, const sdtf_face *face, uint32_t trim)
{
    uint32_t edge = m->brep.trims.data[face->trims.first + trim].edge;
    return edge == SDTF_NONE ? NULL : &m->brep.edges.data[edge];
}

/* Goes through the faces that have not failed, until the task has. NULL stands before and after. */
static sdtf_face *next_face(const sdtf_mesher *m, sdtf_face *face)
{
    for (size_t i = face ? (size_t)(face - m->brep.faces.data) + 1 : 0;
         i < m->brep.faces.count && sdtf_task_ok(m->task); i++)
        if (!m->brep.faces.data[i].failed)
            return &m->brep.faces.data[i];
    return NULL;
}

/* ---- Meshing ---- */

/* Links the trims of each edge, and finds the tolerance. */
static void survey(sdtf_mesher *m)
{
    sdtf_brep *brep = &m->brep;
    sdtf_bounding_box bounds = SDTF_NO_BOX;
    for (size_t i = 0; i < brep->edges.count; i++) {
        sdtf_edge *edge = &brep->edges.data[i];
        edge->last_trim = SDTF_NONE;
        if ((edge->due = edge->track.curve.count > 0))
            sdtf_enclose_track(&m->forms, &edge->track, &bounds);
    }
    for (uint32_t i = 0; i < brep->faces.count && sdtf_task_ok(m->task); i++) {
        sdtf_face *face = &brep->faces.data[i];
        for (uint32_t k = 0; k < face->trims.count; k++) {
            sdtf_edge *edge = edge_of(m, face, k);
            brep->trims.data[face->trims.first + k].face = i;
            if (!edge)
                continue;
            brep->trims.data[face->trims.first + k].trim_before = edge->last_trim;
            edge->last_trim = face->trims.first + k;
            edge->trim_count++;
        }
        sdtf_survey_face(m, face, &bounds);
    }
    m->tolerance = sdtf_tolerance_in(&m->forms, bounds);
    m->middle = sdtf_between(bounds.min, bounds.max, 0.5);
    m->finest = sdtf_greater(1e-6 * m->tolerance, sdtf_noise_in(bounds));
}

static void regrid(sdtf_mesher *m, sdtf_face *face, double sag)
{
    face->sag = sag;
    face->angle = sdtf_greater(face->angle / 2, sdtf_angle_of(&m->forms));
    face->due = true;
    sdtf_lay_grid(m, face);
    face->failed = !sdtf_brep_part_ok(&m->brep);
    for (uint32_t i = 0; i < face->trims.count; i++) {
        sdtf_edge *edge = edge_of(m, face, i);
        if (edge)
            edge->due = edge->track.curve.count > 0;
    }
}

static void sample_edges(sdtf_mesher *m)
{
    sdtf_brep *brep = &m->brep;
    for (size_t i = 0; i < brep->edges.count && sdtf_task_ok(m->task); i++) {
        sdtf_edge *edge = &brep->edges.data[i];
        if (edge->due) {
            sdtf_sample_edge(m, edge);
            edge->samples.count *= sdtf_brep_part_ok(brep);
        }
        for (uint32_t k = edge->last_trim; k != SDTF_NONE; k = brep->trims.data[k].trim_before) {
            sdtf_face *face = &brep->faces.data[brep->trims.data[k].face];
            face->due |= edge->due;
            face->failed |= edge->samples.count == 0;
        }
        edge->due = false;
    }
}

static void mesh_faces(sdtf_mesher *m)
{
    for (sdtf_face *face = NULL; (face = next_face(m, face));) {
        if (!face->due)
            continue;
        m->triangle_count -= face->index_count / 3;
        face->index_count = 0;
        sdtf_mesh_face(m, face);
        sdtf_work(&m->forms, m->plane.steps / 4);
        m->plane.steps = 0;
        m->triangle_count += face->index_count / 3;
        if (m->triangle_count > m->forms.builder->options->max_triangles)
            sdtf_fail_triangles(&m->forms);
        face->failed = !sdtf_brep_part_ok(&m->brep);
        face->due = false;
    }
}

/* The volumes are 0 unless the brep is closed. */
static sdtf_fit total_fit(const sdtf_mesher *m)
{
    bool closed = sdtf_task_ok(&m->brep.fault);
    for (size_t i = 0; i < m->brep.edges.count; i++)
        closed &= m->brep.edges.data[i].trim_count % 2 == 0;
    sdtf_fit sum = {0};
    for (sdtf_face *face = NULL; (face = next_face(m, face));) {
        double sign = !closed ? 0 : face->reversed ? -1 : 1;
        sum.area += face->fit.area;
        sum.lost_area += face->fit.lost_area;
        sum.volume += sign * face->fit.volume;
        sum.lost_volume += sign * face->fit.lost_volume;
    }
    return sum;
}

/* Whether the whole has lost too much, and this face more than its part. */
static bool is_to_blame(const sdtf_mesher *m, double own, double whole, double allowed)
{
    return fabs(whole) > allowed && fabs(own) * (double)m->brep.faces.count > fabs(whole) / 2;
}

/* As an area; 0 if the face will do. A ball loses angle^2 / 4.8 of its area and twice that of its
 * volume, and any brep may do a little worse. A shell can be too thin to be worth its volume. */
static double fault_of(const sdtf_mesher *m, const sdtf_face *face, const sdtf_fit *all, int round)
{
    const sdtf_fit *own = &face->fit;
    double square = sdtf_angle_of(&m->forms) * sdtf_angle_of(&m->forms), volume = fabs(all->volume);
    double fault = own->area == 0 ? face->worst * own->perimeter : 0;
    if (own->mended > 1e-7 * own->area)
        fault += own->mended;
    if (own->lean > square / 7 * sdtf_greater(own->area, all->area / (double)m->brep.faces.count))
        fault += own->lean;
    if (is_to_blame(m, own->lost_area, all->lost_area, square / 3.9 * all->area))
        fault += fabs(own->lost_area);
    if (round <= VOLUME_ROUNDS && fabs(all->lost_volume) < volume &&
        is_to_blame(m, own->lost_volume, all->lost_volume, square / 1.9 * volume))
        fault += fabs(own->lost_volume) * all->area / volume / 3;
    return fault;
}

/* False if no face is poor or gains from another round, or if that could pass the limits. */
static bool tighten(sdtf_mesher *m, int round)
{
    if (round == MOST_ROUNDS || m->forms.steps > m->forms.most_steps / 8 ||
        m->triangle_count > m->forms.builder->options->max_triangles / 8)
        return false;
    sdtf_fit all = total_fit(m);
    bool any = false;
    for (sdtf_face *face = NULL; (face = next_face(m, face));) {
        double fault = fault_of(m, face, &all, round),
               sag = sdtf_lesser(face->worst, face->sag) / 4;
        /* Where the fault is small, the first round that does not help is the last. */
        if (face->last_fault > 0 && fault > 0.8 * face->last_fault)
            face->vain_rounds += fault > 0.01 * face->fit.area ? 1 : MOST_VAIN_ROUNDS;
        if (fault > 0 && sag > m->finest && face->vain_rounds < MOST_VAIN_ROUNDS) {
            face->last_fault = fault;
            regrid(m, face, sag);
            any = true;
        }
    }
    return any;
}

/* Mending may only fill what the tolerances leave open. */
static void reject_tangles(sdtf_mesher *m)
{
    for (sdtf_face *face = NULL; (face = next_face(m, face));) {
        double gap = 0;
        for (uint32_t i = 0; i < face->trims.count; i++)
            gap = edge_of(m, face, i) ? sdtf_greater(edge_of(m, face, i)->gap, gap) : gap;
        if (face->fit.mended > (m->tolerance + gap) * face->fit.perimeter)
            sdtf_task_fail(m->task, SDTF_ERROR_RECORD,
                           "a face's trims cross, or run the wrong way");
        face->failed = !sdtf_brep_part_ok(&m->brep);
    }
}

/* ---- The shapes ---- */

static void add_face(const sdtf_mesher *m, const sdtf_face *face, bool reversed)
{
    sdtf_builder *b = m->forms.builder;
    size_t first = b->vertices.positions.count, count = face->vertices.count;
    sdtf_xyz *positions = sdtf_add_vertices(b, count);
    float *normals = sdtf_add_normals(b, count), sign = reversed ? -1 : 1;
    for (size_t i = 0; normals && i < count; i++) {
        const sdtf_mesh_vertex *own = &m->vertices.data[face->vertices.first + i];
        positions[i] = own->at;
        for (int axis = 0; axis < 3; axis++)
            *normals++ = sign * own->normal[axis];
    }
    sdtf_add_indices(b, m->indices.data + face->first_index, face->index_count, first, reversed);
}

static void add_edges(const sdtf_mesher *m)
{
    const sdtf_brep *brep = &m->brep;
    sdtf_builder *b = m->forms.builder;
    for (size_t i = 0; i < brep->edges.count; i++) {
        const sdtf_edge *edge = &brep->edges.data[i];
        bool wanted = b->options->flags & SDTF_GEOMETRY_EDGES;
        for (uint32_t k = edge->last_trim; k != SDTF_NONE; k = brep->trims.data[k].trim_before)
            wanted |= brep->faces.data[brep->trims.data[k].face].failed;
        if (!wanted || edge->samples.count == 0)
            continue;
        for (uint32_t k = 0; k < edge->samples.count; k++)
            sdtf_add_vertex(b, m->samples.data[edge->samples.first + k].at);
        sdtf_end_polyline(b);
    }
    sdtf_shape *shape = sdtf_end_shape(b, SDTF_SHAPE_LINES);
    if (shape)
        shape->symbol = shape->edges = true;
}

static void report_fault(const sdtf_mesher *m, const char *name)
{
    const sdtf_brep *brep = &m->brep;
    size_t failed = 0, first = 0, count = brep->faces.count;
    for (size_t i = count; i-- > 0;) {
        failed += brep->faces.data[i].failed;
        first = brep->faces.data[i].failed ? i : first;
    }
    if (sdtf_task_ok(&brep->fault) || !sdtf_task_ok(m->task))
        return;
    if (failed == 0 || failed == count)
        sdtf_task_adopt(m->task, brep->fault.status, &brep->fault.error);
    else if (failed == 1)
        sdtf_task_fail(m->task, brep->fault.status, "face %zu of the %s is left out: %s", first,
                       name, brep->fault.error.cause);
    else
        sdtf_task_fail(m->task, brep->fault.status,
                       "face %zu of the %s and %s more are left out: %s", first, name,
                       sdtf_grouped(failed - 1).text, brep->fault.error.cause);
    m->task->error.offset = brep->fault.error.offset;
}

void sdtf_mesh_brep(sdtf_mesher *m, const char *name)
{
    if (!sdtf_task_ok(m->task))
        return;
    survey(m);
    for (sdtf_face *face = NULL; (face = next_face(m, face));)
        regrid(m, face, SDTF_SAG_SHARE * m->tolerance);
    for (int round = 0; round == 0 || tighten(m, round); round++) {
        sample_edges(m);
        mesh_faces(m);
    }
    reject_tangles(m);
    bool inside_out = total_fit(m).volume < 0;
    for (sdtf_face *face = NULL; (face = next_face(m, face));)
        if (face->index_count > 0)
            add_face(m, face, face->reversed != inside_out);
    sdtf_end_shape(m->forms.builder, SDTF_SHAPE_TRIANGLES);
    if (sdtf_task_ok(m->task))
        add_edges(m);
    report_fault(m, name);
}
