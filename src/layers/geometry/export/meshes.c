#include "layers/geometry/export/meshes.h"

#include "layers/write/rope.h"
#include "reader/base/hex.h"

enum { TRIPLES, UVS, COLORS, INDICES, SPOOLS = SDTF_GLTF_VIEWS + 4 };
enum { UNSIGNED_SHORT = 5123, UNSIGNED_INT = 5125, FLOAT = 5126 };

/* What a key of `known` is for, unless it is a shape's: those have a view in their upper half. */
enum { ONE_POINT = 1, MESH, MATERIAL };

/* Numbers go to a spool in such batches, as little-endian bytes. */
typedef struct packer {
    sdtf_spool *to;
    size_t used;
    uint8_t bytes[1024];
} packer;

static void start(packer *p, sdtf_spool *to)
{
    p->to = to;
    p->used = 0;
}

static void flush(packer *p)
{
    sdtf_spool_put(p->to, p->bytes, p->used);
    p->used = 0;
}

SDTF_INLINE void pack(packer *p, uint32_t number, size_t size)
{
    if (p->used > sizeof p->bytes - 4)
        flush(p);
    for (size_t i = 0; i < 4; i++)
        p->bytes[p->used + i] = (uint8_t)(number >> 8 * i);
    p->used += size;
}

static void put_floats(sdtf_spool *to, const float *floats, size_t count, bool flips_v)
{
    if (!SDTF_BIG_ENDIAN && !flips_v) {
        sdtf_spool_put(to, floats, count * sizeof *floats);
        return;
    }
    packer p;
    start(&p, to);
    for (size_t i = 0; i < count; i++) {
        float number = flips_v && i % 2 ? 1 - floats[i] : floats[i];
        uint32_t bits;
        memcpy(&bits, &number, sizeof bits);
        pack(&p, bits, sizeof bits);
    }
    flush(&p);
}

/* glTF's colours are linear; opacity is the fourth, and is so already. */
static double linear(uint32_t byte, size_t channel)
{
    double level = byte / 255.0;
    return channel == 3       ? level
           : level <= 0.04045 ? level / 12.92
                              : pow((level + 0.055) / 1.055, 2.4);
}

static void put_colors(sdtf_gltf *g, const sdtf_shape *shape)
{
    for (uint32_t i = 0; !g->levels[255] && i < 256; i++)
        g->levels[i] = (uint16_t)lrint(UINT16_MAX * linear(i, 0));
    packer p;
    start(&p, &g->views[COLORS]);
    for (size_t i = 0; i < 4 * (size_t)shape->vertex_count; i++)
        pack(&p, i % 4 == 3 ? shape->colors[i] * 257U : g->levels[shape->colors[i]], 2);
    flush(&p);
}

/* A mesh may have several polylines, so they go as single lines. The size keeps the view aligned.
 */
static void put_indices(sdtf_spool *to, const sdtf_shape *shape, size_t size)
{
    packer p;
    start(&p, to);
    for (size_t i = 0; i < 3 * (size_t)shape->triangle_count; i++)
        pack(&p, shape->indices[i], size);
    pack(&p, 0, shape->triangle_count % 2 * size % 4);
    for (size_t line = 0; shape->starts && line < shape->polyline_count; line++) {
        for (uint32_t i = shape->starts[line] + 1; i < shape->starts[line + 1]; i++) {
            pack(&p, i - 1, size);
            pack(&p, i, size);
        }
    }
    flush(&p);
}

/* ---- The JSON ---- */

uint32_t sdtf_gltf_add(sdtf_gltf_list *list)
{
    sdtf_spool_text(&list->json, list->count > 0 ? ",{" : "{");
    return list->count++;
}

/* Of what goes into a view next. `rest` is its type, and may close it. */
static sdtf_spool *add_accessor(sdtf_gltf *g, int view, uint32_t component, uint64_t count,
                                const char *rest)
{
    sdtf_spool *json = &g->accessors.json;
    if (sdtf_spool_size(&g->views[view]) == 0)
        g->view_numbers[view] = g->view_count++;
    sdtf_gltf_add(&g->accessors);
    sdtf_spool_natural(json, "\"bufferView\":", g->view_numbers[view]);
    sdtf_spool_natural(json, ",\"byteOffset\":", sdtf_spool_size(&g->views[view]));
    sdtf_spool_natural(json, ",\"componentType\":", component);
    sdtf_spool_natural(json, ",\"count\":", count);
    sdtf_spool_text(json, ",\"type\":");
    sdtf_spool_text(json, rest);
    return &g->views[view];
}

/* Rounding keeps order, so the bounds round to those of the floats. */
static void put_corner(sdtf_spool *json, const char *before, sdtf_xyz corner, sdtf_xyz origin)
{
    sdtf_put_float(json, before, (float)(corner.x - origin.x));
    sdtf_put_float(json, ",", (float)(corner.y - origin.y));
    sdtf_put_float(json, ",", (float)(corner.z - origin.z));
}

/* In the order in which add_mesh names them. */
static void add_accessors(sdtf_gltf *g, const sdtf_shape *shape)
{
    size_t count = shape->vertex_count;
    put_floats(add_accessor(g, TRIPLES, FLOAT, count, "\"VEC3\""), shape->positions, 3 * count,
               false);
    put_corner(&g->accessors.json, ",\"min\":[", shape->bounds.min, shape->origin);
    put_corner(&g->accessors.json, "],\"max\":[", shape->bounds.max, shape->origin);
    sdtf_spool_text(&g->accessors.json, "]}");
    if (shape->normals)
        put_floats(add_accessor(g, TRIPLES, FLOAT, count, "\"VEC3\"}"), shape->normals, 3 * count,
                   false);
    if (shape->uvs)
        put_floats(add_accessor(g, UVS, FLOAT, count, "\"VEC2\"}"), shape->uvs, 2 * count, true);
    if (shape->colors) {
        add_accessor(g, COLORS, UNSIGNED_SHORT, count, "\"VEC4\",\"normalized\":true}");
        put_colors(g, shape);
    }
    if (shape->kind == SDTF_SHAPE_POINTS)
        return;
    bool small = count <= UINT16_MAX; /* the highest value is no index */
    uint64_t indices = shape->starts ? 2 * (uint64_t)(count - shape->polyline_count)
                                     : 3 * (uint64_t)shape->triangle_count;
    put_indices(
        add_accessor(g, INDICES, small ? UNSIGNED_SHORT : UNSIGNED_INT, indices, "\"SCALAR\"}"),
        shape, small ? 2 : 4);
}

/* Gives the number of what a key stands for, and says if that is the list's next element. */
static bool is_new(sdtf_gltf *g, sdtf_key key, const sdtf_gltf_list *list, uint32_t *number)
{
    *number = key.high ? sdtf_map_add(&g->known, g->export.task, key, list->count) : list->count;
    return *number == list->count;
}

/* Rhino shows both sides of a surface. */
static uint32_t find_material(sdtf_gltf *g, uint32_t rgba)
{
    sdtf_spool *json = &g->materials.json;
    uint32_t number;
    if (!is_new(g, (sdtf_key){MATERIAL, rgba}, &g->materials, &number))
        return number;
    sdtf_gltf_add(&g->materials);
    sdtf_spool_text(json, "\"name\":\"#");
    for (int i = 0; i < (rgba >> 24 < 255 ? 8 : 6); i++)
        sdtf_spool_put(json, &(char){sdtf_hex_lower(rgba >> 4 * (i ^ 1))}, 1);
    for (size_t i = 0; i < 4; i++)
        sdtf_put_float(json, i > 0 ? "," : "\",\"pbrMetallicRoughness\":{\"baseColorFactor\":[",
                       (float)linear(rgba >> 8 * i & 255, i));
    sdtf_spool_text(json, "],\"metallicFactor\":0,\"roughnessFactor\":0.7},\"doubleSided\":true");
    sdtf_spool_text(json, rgba >> 24 < 255 ? ",\"alphaMode\":\"BLEND\"}" : "}");
    return number;
}

static void add_mesh(sdtf_gltf *g, const sdtf_shape *shape, uint32_t accessor, uint32_t material)
{
    sdtf_spool *json = &g->meshes.json;
    sdtf_gltf_add(&g->meshes);
    sdtf_spool_natural(json, "\"primitives\":[{\"attributes\":{\"POSITION\":", accessor++);
    if (shape->normals)
        sdtf_spool_natural(json, ",\"NORMAL\":", accessor++);
    if (shape->uvs)
        sdtf_spool_natural(json, ",\"TEXCOORD_0\":", accessor++);
    if (shape->colors)
        sdtf_spool_natural(json, ",\"COLOR_0\":", accessor++);
    sdtf_spool_natural(json, "},\"material\":", material);
    if (shape->kind != SDTF_SHAPE_POINTS)
        sdtf_spool_natural(json, ",\"indices\":", accessor);
    if (shape->kind != SDTF_SHAPE_TRIANGLES)
        sdtf_spool_text(json, shape->kind == SDTF_SHAPE_LINES ? ",\"mode\":1" : ",\"mode\":0");
    sdtf_spool_text(json, "}]}");
}

uint32_t sdtf_gltf_mesh(sdtf_gltf *g, const sdtf_shape *shape, uint32_t rgba)
{
    uint64_t key = shape->vertex_count == 1 && shape->kind == SDTF_SHAPE_POINTS && !shape->colors
                       ? ONE_POINT
                       : shape->key;
    uint32_t accessor, mesh, material = find_material(g, rgba);
    if (is_new(g, (sdtf_key){key, 0}, &g->accessors, &accessor))
        add_accessors(g, shape);
    if (is_new(g, (sdtf_key){key ? MESH : 0, (uint64_t)accessor << 32 | material}, &g->meshes,
               &mesh))
        add_mesh(g, shape, accessor, material);
    g->export.drawn = true;
    return mesh;
}

/* ---- The file ---- */

static sdtf_spool *spool_at(sdtf_gltf *g, size_t index)
{
    sdtf_gltf_list *lists[] = {&g->nodes, &g->meshes, &g->accessors, &g->materials};
    return index < SDTF_GLTF_VIEWS ? &g->views[index] : &lists[index - SDTF_GLTF_VIEWS]->json;
}

void sdtf_gltf_begin(sdtf_gltf *g)
{
    for (size_t i = 0; i < SPOOLS; i++)
        spool_at(g, i)->job = &g->export.job;
}

static void add_list(sdtf_rope *json, const char *before, const sdtf_gltf_list *list)
{
    sdtf_spool_text(&json->own, before);
    sdtf_rope_add(json, sdtf_strand_spool(&list->json, 0));
}

static void add_view(const sdtf_gltf *g, int view, sdtf_spool *json, sdtf_rope *bytes)
{
    static const char *const endings[] = {[TRIPLES] = ",\"byteStride\":12,\"target\":34962}",
                                          [UVS] = ",\"byteStride\":8,\"target\":34962}",
                                          [COLORS] = ",\"byteStride\":8,\"target\":34962}",
                                          [INDICES] = ",\"target\":34963}"};
    sdtf_spool_text(json, g->view_numbers[view] > 0 ? "," : "");
    sdtf_spool_natural(json, "{\"buffer\":0,\"byteOffset\":", sdtf_rope_size(bytes));
    sdtf_spool_natural(json, ",\"byteLength\":", sdtf_spool_size(&g->views[view]));
    sdtf_spool_text(json, endings[view]);
    sdtf_rope_add(bytes, sdtf_strand_spool(&g->views[view], 0));
}

static void put_word(sdtf_spool *out, uint64_t word)
{
    packer p;
    start(&p, out);
    pack(&p, (uint32_t)word, 4);
    flush(&p);
}

static void write_file(sdtf_gltf *g, sdtf_rope *json, sdtf_rope *bytes)
{
    sdtf_spool *text = &json->own, *out = &g->export.out;
    sdtf_spool_natural(text,
                       "{\"asset\":{\"version\":\"2.0\",\"generator\":\"libsdtf\"},\"scene\":0,"
                       "\"scenes\":[{\"nodes\":[",
                       g->nodes.count - 1);
    add_list(json, "]}],\"nodes\":[", &g->nodes);
    add_list(json, "],\"meshes\":[", &g->meshes);
    add_list(json, "],\"materials\":[", &g->materials);
    add_list(json, "],\"accessors\":[", &g->accessors);
    sdtf_spool_text(text, "],\"bufferViews\":[");
    for (uint32_t number = 0; number < g->view_count; number++)
        for (int view = 0; view < SDTF_GLTF_VIEWS; view++)
            if (sdtf_spool_size(&g->views[view]) > 0 && g->view_numbers[view] == number)
                add_view(g, view, text, bytes);
    sdtf_spool_natural(text, "],\"buffers\":[{\"byteLength\":", sdtf_rope_size(bytes));
    sdtf_spool_text(text, "}]}");
    sdtf_spool_put(text, "   ", (size_t)((0 - sdtf_rope_size(json)) % 4));
    sdtf_spool_text(out, "glTF");
    put_word(out, 2);
    put_word(out, 28 + sdtf_rope_size(json) + sdtf_rope_size(bytes));
    put_word(out, sdtf_rope_size(json));
    sdtf_spool_text(out, "JSON");
    sdtf_rope_pour(json, out);
    put_word(out, sdtf_rope_size(bytes));
    sdtf_spool_put(out, "BIN", 4);
    sdtf_rope_pour(bytes, out);
}

bool sdtf_gltf_ok(sdtf_gltf *g)
{
    enum { FRAME = 1024 }; /* more than all that is in no spool */
    uint64_t size = FRAME;
    for (size_t i = 0; i < SPOOLS; i++)
        size += sdtf_spool_size(spool_at(g, i));
    if (size > UINT32_MAX)
        sdtf_task_fail(g->export.task, SDTF_ERROR_LIMIT,
                       "a glb cannot be larger than 4 GiB; export a part, with a filter");
    return sdtf_export_ok(&g->export);
}

void sdtf_gltf_end(sdtf_gltf *g)
{
    sdtf_rope json = {.own.job = &g->export.job}, bytes = json;
    if (sdtf_gltf_ok(g) && sdtf_export_has_drawn(&g->export))
        write_file(g, &json, &bytes);
    sdtf_rope_free(&json);
    sdtf_rope_free(&bytes);
    for (size_t i = 0; i < SPOOLS; i++)
        sdtf_spool_end(spool_at(g, i));
    sdtf_free(g->known.slots);
}
