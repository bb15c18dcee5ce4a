#include "layers/geometry/export/obj.h"

#include "layers/geometry/export/export.h"
#include "reader/base/utf8.h"
#include "reader/json/characters.h"

typedef struct job {
    sdtf_export export;
    sdtf_spool *out;
    uint64_t vertices, uvs, normals; /* that were written */
    uint32_t group;                  /* the twig that the last g named */
} job;

/* What would end a name, its line or the statement for some reader, or steer a terminal. */
static bool breaks_a_name(uint32_t code)
{
    return code <= ' ' || code == '#' || code == '\\' || (code >= 0x7f && code <= 0xa0) ||
           code == 0x1680 || (code >= 0x2000 && code <= 0x200a) ||
           (code >= 0x2028 && code <= 0x202f) || (code >= 0x205f && code <= 0x2069) ||
           code == 0x3000 || code == 0xfeff;
}

size_t sdtf_obj_character(const sdtf_string *name, const char **at, char *out)
{
    uint32_t code = sdtf_string_next(name, at);
    return sdtf_utf8_write(breaks_a_name(code) ? '_' : code, out);
}

static void put_name(job *j, const char *before, uint32_t number, const char *otherwise)
{
    const sdtf_twig *twig = &j->export.twigs.data[number];
    sdtf_index attributes;
    sdtf_string name = sdtf_twig_name(&j->export, twig, &attributes);
    if (name.size == 0) {
        name = (sdtf_string){otherwise, strlen(otherwise), false};
        sdtf_reading_spend(&j->export.reading, name.size, 1);
    }
    sdtf_spool_text(j->out, before);
    if (name.size == 0)
        sdtf_put_twig_number(j->out, twig, "_");
    char bytes[4];
    for (const char *at = name.data; at < name.data + name.size;)
        sdtf_spool_put(j->out, bytes, sdtf_obj_character(&name, &at, bytes));
}

/* An item is in two groups: its chunk and its branch. */
static void put_title(job *j, uint32_t number, const char *otherwise)
{
    const sdtf_twig *twig = &j->export.twigs.data[number];
    if (twig->parent != j->group) {
        j->group = twig->parent;
        put_name(j, "g ", twig->chunk, "");
        if (twig->parent != twig->chunk)
            put_name(j, " ", twig->parent, "");
        sdtf_spool_text(j->out, "\n");
    }
    put_name(j, "o ", number, otherwise);
    sdtf_spool_text(j->out, "\n");
}

static void put_rows(sdtf_spool *out, const char *before, const float *rows, size_t count,
                     size_t width)
{
    for (size_t i = 0; rows && i < count * width; i++) {
        sdtf_put_float(out, i % width ? " " : before, rows[i]);
        sdtf_spool_text(out, (i + 1) % width ? "" : "\n");
    }
}

/* Blender, three.js and MeshLab take three more numbers as a colour. */
static void put_vertices(job *j, const sdtf_shape *shape, const sdtf_shape *look)
{
    uint32_t rgba = sdtf_shape_rgba(look);
    for (size_t i = 0; i < shape->vertex_count; i++) {
        sdtf_xyz at = sdtf_times(j->export.options.scale, sdtf_shape_vertex(shape, i));
        sdtf_put_double(j->out, "v ", at.x);
        sdtf_put_double(j->out, " ", at.y);
        sdtf_put_double(j->out, " ", at.z);
        for (size_t k = 0; k < 3 && (shape->colors || look->has_color); k++) {
            uint32_t byte = shape->colors ? shape->colors[4 * i + k] : rgba >> 8 * k & 255;
            sdtf_put_double(j->out, " ", sdtf_color_share(byte));
        }
        sdtf_spool_text(j->out, "\n");
    }
    put_rows(j->out, "vt ", shape->uvs, shape->vertex_count, 2);
    put_rows(j->out, "vn ", shape->normals, shape->vertex_count, 3);
}

static void put_elements(job *j, const sdtf_shape *shape)
{
    sdtf_spool *out = j->out;
    for (size_t i = 0; i < 3 * (size_t)shape->triangle_count; i++) {
        uint64_t number = shape->indices[i] + UINT64_C(1);
        sdtf_spool_natural(out, i % 3 ? " " : "f ", j->vertices + number);
        if (shape->uvs)
            sdtf_spool_natural(out, "/", j->uvs + number);
        sdtf_spool_natural(out, shape->uvs ? "/" : "//", j->normals + number);
        sdtf_spool_text(out, i % 3 == 2 ? "\n" : "");
    }
    /* A statement a line: three.js joins the points of a longer one in pairs only. */
    for (size_t line = 0; line < shape->polyline_count; line++) {
        for (uint64_t i = shape->starts[line] + 1; i < shape->starts[line + 1]; i++) {
            sdtf_spool_natural(out, "l ", j->vertices + i);
            sdtf_spool_natural(out, " ", j->vertices + i + 1);
            sdtf_spool_text(out, "\n");
        }
    }
    for (uint64_t i = 1; shape->kind == SDTF_SHAPE_POINTS && i <= shape->vertex_count; i++) {
        sdtf_spool_natural(out, "p ", j->vertices + i);
        sdtf_spool_text(out, "\n");
    }
    j->vertices += shape->vertex_count;
    j->uvs += shape->uvs ? shape->vertex_count : 0;
    j->normals += shape->normals ? shape->vertex_count : 0;
}

/* three.js gives an object one kind, so an item with several kinds is several objects. */
static void put_shape(job *j, const sdtf_shapes *shapes, size_t index, uint32_t twig)
{
    const sdtf_shape *shape = &shapes->shapes[index];
    if (index == 0 || shape[-1].kind != shape->kind)
        put_title(j, twig, shapes->count == 1 ? shape->name : "");
    for (size_t i = 0; i < shape->instance_count; i++) {
        const sdtf_shape *copy = sdtf_export_copy(&j->export, shape, &shape->instances[i]);
        if (!copy)
            return;
        put_vertices(j, copy, shape);
        put_elements(j, copy);
    }
    j->export.drawn = true;
}

static void take_item(void *user, const sdtf_shapes *shapes, const sdtf_place *places, size_t count)
{
    job *j = user;
    for (size_t place = 0; place < count; place++)
        for (size_t i = 0; i < shapes->count && sdtf_export_ok(&j->export); i++)
            put_shape(j, shapes, i, places[place].tag);
}

sdtf_status sdtf_write_obj(sdtf_geometry *geometry, const sdtf_filter *filter, sdtf_output output,
                           const sdtf_export_options *options, sdtf_error *error)
{
    job j = {.out = &j.export.out, .group = SDTF_NONE};
    sdtf_export_begin(&j.export, geometry, filter, &output, options);
    sdtf_reading_run(&j.export.reading, true, take_item, &j);
    sdtf_export_has_drawn(&j.export);
    return sdtf_export_end(&j.export, error);
}
