#include "layers/geometry/rhino/mesh.h"

#include <libdeflate.h>

/* Version 50 has its double vertices in user data. */
static const sdtf_key old_doubles = {0x17f24e7521be4a7b, 0x9f3d7f85225247e3};

typedef struct mesh {
    uint32_t vertex_count, face_count, index_size;
    const uint8_t *faces; /* four indices each; a triangle repeats its third */
    rh_packed floats, normals, uvs, colors, doubles;
    rh_list old_doubles;
} mesh;

static void skip_optional_chunk(rh_chunk *data)
{
    if (rh_u8(data))
        sdtf_3dm_enter(data, RH_PLAIN);
}

static void find_doubles(rh_chunk *data, uint32_t minor, mesh *m)
{
    rh_bytes(data, 4 + RH_ID);
    if (m->vertex_count > 0)
        sdtf_3dm_packed(data, SIZE_MAX); /* surface parameters */
    sdtf_3dm_enter(data, RH_PLAIN);
    rh_bytes(data, 3);
    if (minor >= 6)
        skip_optional_chunk(data); /* n-gons */
    if (minor < 7 || !rh_u8(data))
        return;
    rh_chunk own = sdtf_3dm_enter_versioned(data, 1, NULL);
    if (rh_u32(&own) == m->vertex_count && m->vertex_count > 0)
        m->doubles = sdtf_3dm_packed(&own, (uint64_t)m->vertex_count * RH_POINT);
    sdtf_3dm_leave(&own);
}

static void find_arrays(rh_object *object, mesh *m)
{
    rh_chunk *data = &object->data, payload;
    uint32_t minor = sdtf_3dm_version(data, 3);
    uint64_t count = m->vertex_count = rh_u32(data);
    m->face_count = rh_u32(data);
    rh_bytes(data, 148); /* domains and boxes */
    for (int i = 0; i < 5; i++)
        skip_optional_chunk(data);
    m->index_size = rh_u32(data);
    if (m->index_size != 1 && m->index_size != 2 && m->index_size != 4)
        RH_DAMAGED(data, "a mesh's indices have no known size");
    m->faces = rh_bytes(data, (uint64_t)m->face_count * 4 * (m->index_size & 7));
    if (count > 0) {
        m->floats = sdtf_3dm_packed(data, 12 * count);
        m->normals = sdtf_3dm_packed(data, 12 * count);
        m->uvs = sdtf_3dm_packed(data, 8 * count);
        sdtf_3dm_packed(data, 16 * count); /* curvatures */
        m->colors = sdtf_3dm_packed(data, 4 * count);
    }
    if (minor >= 5)
        find_doubles(data, minor, m);
    sdtf_3dm_leave(data);
    if (count > 0 && m->floats.size == 0)
        RH_DAMAGED(data, "a mesh lacks its vertices");
    if (m->doubles.size == 0 && sdtf_3dm_user_data(object->user_data, old_doubles, &payload)) {
        rh_chunk own = sdtf_3dm_enter_versioned(&payload, 1, NULL);
        rh_bytes(&own, 16);
        m->old_doubles = rh_elements(&own, RH_POINT);
        sdtf_3dm_leave(&own);
    }
}

static double largest_part(sdtf_xyz p)
{
    return fmax(fabs(p.x), fmax(fabs(p.y), fabs(p.z)));
}

/* A program that changes only the floats leaves stale doubles behind, and Rhino then ignores them.
 * `slack` is the share by which it lets them differ. */
static bool doubles_agree(const sdtf_xyz *doubles, const float *floats, size_t count, double slack)
{
    for (size_t i = 0; i < count; i++) {
        float rounded[3];
        sdtf_store_floats(rounded, doubles[i]);
        sdtf_xyz stored = sdtf_floats_at(floats, i);
        if (!(largest_part(sdtf_minus(sdtf_floats_at(rounded, 0), stored)) <=
              slack * largest_part(stored)))
            return false;
    }
    return true;
}

static void read_vertices(sdtf_decoder *d, const mesh *m, sdtf_xyz *to)
{
    size_t count = m->vertex_count;
    float *floats = sdtf_decoder_room(d, (uint64_t)m->floats.size + RH_SLACK);
    if (!floats)
        return;
    bool exact =
        m->doubles.size > 0 && sdtf_3dm_unpack(d, &m->doubles, sizeof(double), to, RH_SLACK);
    if (!exact && m->old_doubles.count == count) {
        exact = true;
        for (size_t i = 0; i < count; i++)
            to[i] = rh_point_at(m->old_doubles.data + i * RH_POINT);
    }
    /* Nearly always the floats are the doubles rounded. Their CRC shows that without inflating. */
    for (size_t i = 0; exact && i < count; i++)
        sdtf_store_floats(floats + 3 * i, to[i]);
    if (exact && libdeflate_crc32(0, floats, m->floats.size) == m->floats.crc) {
        rh_chunk unread = m->floats.stored;
        if (m->floats.compressed)
            sdtf_3dm_leave(&unread);
        return;
    }
    if (!sdtf_3dm_unpack(d, &m->floats, sizeof(float), floats, RH_SLACK) ||
        (exact && doubles_agree(to, floats, count, m->doubles.size > 0 ? 1e-6 : 0)))
        return;
    for (size_t i = 0; i < count; i++)
        to[i] = sdtf_floats_at(floats, i);
}

/* Whether the two triangles on the diagonal from the first corner face opposite ways, and more so
 * than those on the other: the diagonal then lies outside the quad. */
SDTF_INLINE bool folds(const sdtf_xyz *at, const uint32_t *corners)
{
    sdtf_xyz b = sdtf_minus(at[corners[1]], at[corners[0]]);
    sdtf_xyz c = sdtf_minus(at[corners[2]], at[corners[0]]);
    sdtf_xyz d = sdtf_minus(at[corners[3]], at[corners[0]]);
    double first = sdtf_dot(b, c) * sdtf_dot(c, d) - sdtf_dot(b, d) * sdtf_dot(c, c);
    return first < 0 &&
           sdtf_dot(sdtf_cross(b, d), sdtf_cross(sdtf_minus(c, b), sdtf_minus(d, b))) > first;
}

/* Gives the end of the indices, or NULL if one is out of range. */
SDTF_INLINE uint32_t *split_faces(const mesh *m, size_t width, const sdtf_xyz *at, uint32_t first,
                                  uint32_t *to)
{
    for (const uint8_t *face = m->faces, *end = face + 4 * width * m->face_count; face < end;) {
        uint32_t corners[4];
        SDTF_UNROLL(4)
        for (int i = 0; i < 4; i++, face += width) {
            corners[i] = width == 1   ? *face
                         : width == 2 ? sdtf_little16(face)
                                      : sdtf_little32(face);
            if (corners[i] >= m->vertex_count)
                return NULL;
        }
        bool quad = corners[2] != corners[3], other = quad && folds(at, corners);
        to[0] = first + corners[0];
        to[1] = first + corners[1];
        to[2] = first + (other ? corners[3] : corners[2]);
        to[3] = first + (other ? corners[1] : corners[0]);
        to[4] = first + corners[2];
        to[5] = first + corners[3];
        to += quad ? 6 : 3;
    }
    return to;
}

static void read_faces(sdtf_builder *b, const mesh *m, const rh_chunk *data)
{
    sdtf_vertices *v = &b->vertices;
    uint32_t first = (uint32_t)(v->positions.count - m->vertex_count);
    uint32_t *to = SDTF_EXTEND(&b->task, v->indices, 6 * (size_t)m->face_count);
    if (!to)
        return;
    const sdtf_xyz *at = v->positions.data + first;
    to = m->index_size == 1   ? split_faces(m, 1, at, first, to)
         : m->index_size == 2 ? split_faces(m, 2, at, first, to)
                              : split_faces(m, 4, at, first, to);
    if (to)
        v->indices.count = (size_t)(to - v->indices.data);
    else
        RH_DAMAGED(data, "a mesh's face names a vertex that it does not have");
}

void sdtf_3dm_add_mesh(sdtf_decoder *decoder, rh_object *object)
{
    sdtf_builder *b = decoder->builder;
    mesh m = {0};
    find_arrays(object, &m);
    size_t count = m.vertex_count;
    sdtf_vector *positions = &b->vertices.positions.any;
    if (!sdtf_builder_ok(b) || !sdtf_add_vertices(b, count) ||
        !SDTF_TASK_DO(&b->task, sdtf_vector_reserve(b->task.context, positions, RH_SLACK / RH_POINT,
                                                    RH_POINT, &b->task.error)))
        return;
    read_vertices(decoder, &m, b->vertices.positions.data + positions->count - count);
    read_faces(b, &m, &object->data);
    if (m.normals.size > 0)
        sdtf_3dm_unpack(decoder, &m.normals, sizeof(float), sdtf_add_normals(b, count), 0);
    if (m.uvs.size > 0)
        sdtf_3dm_unpack(decoder, &m.uvs, sizeof(float), sdtf_add_uvs(b, count), 0);
    uint8_t *colors = m.colors.size > 0 ? sdtf_add_colors(b, count) : NULL;
    if (colors && sdtf_3dm_unpack(decoder, &m.colors, 1, colors, 0))
        rh_make_opacities(colors, count);
}
