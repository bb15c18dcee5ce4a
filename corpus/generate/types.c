/* An item of every type hint, and values at the edges of their types. */
#include "corpus.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const sdtf_plane plane = {{1, 2, 3}, {1, 0, 0}, {0, 1, 0}};

static sdtf_index add_all(sdtf_writer *writer, const sdtf_datum *values, size_t count)
{
    sdtf_index last = 0;
    for (size_t i = 0; i < count; i++)
        last = add_item(writer, values[i], SDTF_NONE);
    return last;
}

/* A chunk of the items from `first` to `last`. Returns the first of the next. */
static sdtf_index add_list(sdtf_writer *writer, const char *name, sdtf_index first, sdtf_index last)
{
    sdtf_branch branch = {.path.count = 1, .items = {.first = first, .count = last + 1 - first}};
    sdtf_writer_tree(writer, name, &branch, 1, SDTF_NONE, NULL, NULL);
    return last + 1;
}

static sdtf_index add_primitives(sdtf_writer *writer)
{
    static const char json[] = "{\"rooms\":[1,2],\"open\":true}";
    static const sdtf_guid guid = {{0x0f, 0x8f, 0xad, 0x5b, 0xd9, 0xcb, 0x46, 0x9f, 0xa1, 0x65,
                                    0x70, 0x86, 0x77, 0x28, 0x95, 0x0e}};
    sdtf_index data = add_accessor(writer, add_view(writer, (sdtf_new_view){0}, "bytes", 5), NULL);
    sdtf_index image = add_accessor(writer, add_png(writer, NULL, 8), NULL);
    const sdtf_datum values[] = {sdtf_datum_boolean(true),
                                 sdtf_datum_char(0xe9),
                                 sdtf_datum_color(&(sdtf_color){1, 0.5, 0.25, 1}),
                                 sdtf_datum_accessor(SDTF_TYPE_DATA, data),
                                 sdtf_datum_decimal("19.90"),
                                 sdtf_datum_double(0.1),
                                 sdtf_datum_guid(&guid),
                                 sdtf_datum_accessor(SDTF_TYPE_IMAGE, image),
                                 sdtf_datum_integer(SDTF_TYPE_INT8, INT8_MIN),
                                 sdtf_datum_integer(SDTF_TYPE_INT16, INT16_MIN),
                                 sdtf_datum_integer(SDTF_TYPE_INT32, INT32_MIN),
                                 sdtf_datum_integer(SDTF_TYPE_INT64, -5000000000),
                                 sdtf_datum_json(json, strlen(json)),
                                 sdtf_datum_single(0.1F),
                                 sdtf_datum_string("Façade \"A\"\n"),
                                 sdtf_datum_natural(SDTF_TYPE_UINT8, UINT8_MAX),
                                 sdtf_datum_natural(SDTF_TYPE_UINT16, UINT16_MAX),
                                 sdtf_datum_natural(SDTF_TYPE_UINT32, UINT32_MAX),
                                 sdtf_datum_natural(SDTF_TYPE_UINT64, 5000000000),
                                 sdtf_datum_path(&(sdtf_path){3, {0, 1, 2}})};
    return add_all(writer, values, COUNT(values));
}

static void add_points(sdtf_writer *writer)
{
    static const double coordinates[] = {1.5, 2.5, 3.5, 4.5};
    static const struct {
        sdtf_type point, vector;
        size_t count;
    } kinds[] = {{SDTF_TYPE_POINT, SDTF_TYPE_VECTOR, 3},
                 {SDTF_TYPE_POINT2D, SDTF_TYPE_VECTOR2D, 2},
                 {SDTF_TYPE_POINT2F, SDTF_TYPE_VECTOR2F, 2},
                 {SDTF_TYPE_POINT3F, SDTF_TYPE_VECTOR3F, 3},
                 {SDTF_TYPE_POINT4D, SDTF_TYPE_VECTOR4D, 4}};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        add_item(writer, sdtf_datum_numbers(kinds[i].point, coordinates, kinds[i].count),
                 SDTF_NONE);
        add_item(writer, sdtf_datum_numbers(kinds[i].vector, coordinates, kinds[i].count),
                 SDTF_NONE);
    }
}

static sdtf_index add_shapes(sdtf_writer *writer)
{
    static const sdtf_xyz points[] = {{0, 0, 0}, {4, 0, 0}, {4, 5, 6}};
    static const sdtf_transform move = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {7, 8, 9, 1}}};
    const sdtf_datum values[] = {
        sdtf_datum_point3d(&points[2]),
        sdtf_datum_vector3d(&points[2]),
        sdtf_datum_arc(&(sdtf_arc){plane, 4, 1.5}),
        sdtf_datum_bounding_box(&(sdtf_bounding_box){points[0], points[2]}),
        sdtf_datum_box(&(sdtf_box){plane, {{0, 1}, {2, 3}, {4, 5}}}),
        sdtf_datum_circle(&(sdtf_circle){plane, 4}),
        sdtf_datum_complex(&(sdtf_complex){1, -2}),
        sdtf_datum_cone(&(sdtf_cone){plane, 4, 5}),
        sdtf_datum_cylinder(&(sdtf_cylinder){{plane, 4}, 5}),
        sdtf_datum_ellipse(&(sdtf_ellipse){plane, 4, 5}),
        sdtf_datum_interval(&(sdtf_interval){0, 1}),
        sdtf_datum_interval2(&(sdtf_interval2){{0, 1}, {2, 3}}),
        sdtf_datum_line(&(sdtf_line){points[0], points[2]}),
        sdtf_datum_matrix((const double[]){1, 2, 3, 4, 5, 6}, 2, 3),
        sdtf_datum_plane(&plane),
        sdtf_datum_polyline(points, COUNT(points)),
        sdtf_datum_ray(&(sdtf_ray){points[0], points[1]}),
        sdtf_datum_rectangle(&(sdtf_rectangle){plane, {0, 1}, {2, 3}}),
        sdtf_datum_sphere(&(sdtf_sphere){points[2], 4}),
        sdtf_datum_torus(&(sdtf_torus){plane, 4, 1}),
        sdtf_datum_transform(&move),
        sdtf_datum_transform_list(&move, 1)};
    return add_all(writer, values, COUNT(values));
}

/* Only Rhino's own library writes 3dm, so the view is a stand-in, and is typed as one. */
static sdtf_index add_rhino_objects(sdtf_writer *writer)
{
    sdtf_new_view view = {.content_type = "text/plain", .flags = SDTF_VIEW_GZIP};
    sdtf_index object = add_accessor(writer, add_view(writer, view, "not a 3dm", 9),
                                     "7d444840-9dc0-41d1-b245-5ffdce74fad2");
    sdtf_index last = 0;
    for (sdtf_type type = SDTF_TYPE_RHINO_ARC_CURVE; type <= SDTF_TYPE_RHINO_SURFACE; type++)
        last = add_item(writer, sdtf_datum_accessor(type, object), SDTF_NONE);
    return last;
}

void write_types(sdtf_writer *writer)
{
    sdtf_index next = add_list(writer, "primitives", 0, add_primitives(writer));
    add_points(writer);
    next = add_list(writer, "geometry", next, add_shapes(writer));
    add_list(writer, "rhino", next, add_rhino_objects(writer));
}

void write_edge_values(sdtf_writer *writer)
{
    static const char own[] = "{\"walls\": [[], {}], \"digits\": 1.000e3}";
    const sdtf_datum values[] = {sdtf_datum_null(SDTF_TYPE_DOUBLE),
                                 sdtf_datum_double(-0.0),
                                 sdtf_datum_double(DBL_MAX),
                                 sdtf_datum_double(DBL_TRUE_MIN),
                                 sdtf_datum_double(NAN),
                                 sdtf_datum_double(-INFINITY),
                                 sdtf_datum_single(FLT_MAX),
                                 sdtf_datum_decimal("79228162514264337593543950335"),
                                 sdtf_datum_integer(SDTF_TYPE_INT64, INT64_MIN),
                                 sdtf_datum_natural(SDTF_TYPE_UINT64, UINT64_MAX),
                                 sdtf_datum_char(0x1f3d7),
                                 sdtf_datum_string(""),
                                 sdtf_datum_text("\0\x1b[31m\\\"}]", 10),
                                 sdtf_datum_raw("color", "\"126, 156, 255\"", 15),
                                 sdtf_datum_polyline(NULL, 0),
                                 sdtf_datum_raw("example.room", own, strlen(own))};
    add_list(writer, "edges", 0, add_all(writer, values, COUNT(values)));
}
