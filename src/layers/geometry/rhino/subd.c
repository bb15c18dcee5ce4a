/* A SubD holds levels, of which the first is the control net. A level numbers its vertices, edges
 * and faces in one sequence from 1. */
#include "layers/geometry/rhino/subd.h"

#include "layers/geometry/curved/subd.h"

enum { VERTICES, EDGES, FACES };
enum { POINTER = 5, LIMIT_POINT = 4 * RH_POINT + POINTER }; /* a pointer is a number and a flag */
enum { A_CHUNK = 254, NO_MORE = 255, CREASE = 2, SHARPEST = 4 };

typedef struct job {
    rh_chunk level;
    bool modern; /* of version 70 or later, whose records can grow */
    uint32_t firsts[FACES + 2];
    sdtf_net net;
} job;

static void open_level(rh_chunk *data, job *j)
{
    *j = (job){.level = rh_nothing_at(data),
               .modern = data->file[30] >= '7' || data->file[29] != ' '};
    if (!rh_u8(data))
        return;
    rh_chunk own = sdtf_3dm_enter_versioned(data, 1, NULL);
    if (rh_u32(&own) == 0)
        return;
    rh_bytes(&own, 12 + RH_BOX);
    j->level = sdtf_3dm_enter_versioned(&own, 1, NULL);
    rh_bytes(&j->level, 5 + RH_BOX);
    for (size_t i = 0; i < SDTF_COUNT(j->firsts); i++)
        j->firsts[i] = rh_u32(&j->level);
}

uint32_t sdtf_3dm_subd_faces(rh_chunk *data)
{
    job j;
    open_level(data, &j);
    return j.firsts[FACES + 1] - j.firsts[FACES];
}

/* Each addition to a record starts with its size. Returns the first, if it has that of a double. */
static const uint8_t *pass_additions(job *j)
{
    const uint8_t *first = NULL;
    for (uint32_t i = 0, size;
         (size = rh_u8(&j->level)) != NO_MORE && j->modern && sdtf_task_ok(j->level.task); i++) {
        const uint8_t *own = size == A_CHUNK ? NULL : rh_bytes(&j->level, size);
        if (size == A_CHUNK)
            sdtf_3dm_enter(&j->level, RH_PLAIN);
        first = i == 0 && size == 8 ? own : first;
    }
    return first;
}

/* Old records may have a point of the next level and a displacement there. */
static void begin_record(job *j, uint32_t number)
{
    if (rh_u32(&j->level) != number)
        RH_DAMAGED(&j->level, "a SubD's records are out of order");
    rh_bytes(&j->level, 6);
    if (j->modern)
        pass_additions(j);
    for (int i = 0; !j->modern && i < 2; i++)
        rh_bytes(&j->level, rh_u8(&j->level) ? RH_POINT : 0);
}

static rh_list read_pointers(job *j)
{
    return rh_counted(&j->level, rh_u16(&j->level), POINTER);
}

static uint32_t number_at(job *j, rh_list pointers, size_t i, int kind)
{
    uint32_t number = i < pointers.count ? sdtf_little32(pointers.data + i * POINTER) : 0;
    if (number < j->firsts[kind] || number >= j->firsts[kind + 1] || number == 0)
        RH_DAMAGED(&j->level, "a SubD refers to a part that it does not have");
    return number - j->firsts[kind];
}

static void read_vertex(job *j)
{
    static const sdtf_tag tags[] = {[2] = SDTF_CREASE, [3] = SDTF_CORNER, [4] = SDTF_DART};
    rh_chunk *from = &j->level;
    uint32_t tag = rh_u8(from);
    sdtf_net_vertex vertex = {rh_point(from), tag < SDTF_COUNT(tags) ? tags[tag] : SDTF_SMOOTH};
    rh_bytes(from, 4);
    if (rh_u8(from))
        rh_elements(from, LIMIT_POINT);
    read_pointers(j); /* its edges */
    read_pointers(j); /* its faces */
    pass_additions(j);
    SDTF_PUSH(from->task, j->net.vertices, vertex);
}

/* Its sharpness counts only if an addition has that of its other end. The weights for its tagged
 * ends are worked out again, since older versions stored wrong ones. */
static void read_edge(job *j)
{
    rh_chunk *from = &j->level;
    sdtf_net_edge edge = {.crease = rh_u8(from) == CREASE};
    rh_bytes(from, 2 + 16);
    double start = rh_double(from);
    rh_list ends = read_pointers(j);
    for (size_t end = 0; end < 2; end++)
        edge.ends[end] = number_at(j, ends, end, VERTICES);
    edge.crease |= read_pointers(j).count != 2; /* its faces */
    const uint8_t *addition = pass_additions(j);
    double end = addition ? rh_double_at(addition) : -1;
    if (!edge.crease && start >= 0 && start <= SHARPEST && end >= 0 && end <= SHARPEST) {
        edge.sharpness[0] = (float)start;
        edge.sharpness[1] = (float)end;
    }
    SDTF_PUSH(from->task, j->net.edges, edge);
}

static void read_face(job *j)
{
    rh_chunk *from = &j->level;
    sdtf_net *net = &j->net;
    rh_bytes(from, 10);
    rh_list edges = read_pointers(j);
    uint32_t *sides = SDTF_EXTEND(from->task, net->sides, edges.count);
    for (size_t i = 0; sides && i < edges.count; i++)
        sides[i] = 2 * number_at(j, edges, i, EDGES) + (edges.data[i * POINTER + 4] & 1);
    bool ring = sdtf_task_ok(from->task) && edges.count >= 3;
    for (size_t i = 0; ring && i < edges.count; i++)
        ring = sdtf_net_vertex_at(net, sides[i] ^ 1) ==
               sdtf_net_vertex_at(net, sides[(i + 1) % edges.count]);
    if (!ring)
        RH_DAMAGED(from, "the edges of a SubD's face are no ring");
    pass_additions(j);
    SDTF_PUSH(from->task, net->faces, (uint32_t)net->sides.count);
}

void sdtf_3dm_draw_subd(sdtf_decoder *decoder, rh_object *subd)
{
    static void (*const readers[])(job *) = {read_vertex, read_edge, read_face};
    sdtf_task *task = subd->data.task;
    job j;
    open_level(&subd->data, &j);
    for (int kind = VERTICES; kind <= FACES; kind++) {
        for (uint32_t i = j.firsts[kind]; i < j.firsts[kind + 1] && sdtf_task_ok(task); i++) {
            begin_record(&j, i);
            readers[kind](&j);
        }
    }
    sdtf_3dm_leave(&j.level);
    sdtf_mesh_subd(&decoder->mesher.forms, &j.net);
}
