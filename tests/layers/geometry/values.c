/* The shapes of geometry.* values and gs-JSON objects, against formulas. */
#include "layers/geometry/math/vectors.h"
#include "sdtf_geometry.h"
#include "support.h"

#include <stdio.h>
#include <string.h>

#define PI SDTF_PI
#define TILTED "[[1,2,3],[0,3,4],[1,0,0]]"
#define CUBE "{\"min\":[0,0,0],\"max\":[1,1,1]}"
#define AXES "[1,0,0,0],[0,1,0,0],[0,0,1,0]"

/* Of an asset with that one item. Hints 1 and 2 are those of transforms. */
static sdtf_shapes draw(const char *hint, const char *value, const char *attributes,
                        double tolerance)
{
    char json[2000];
    snprintf(json, sizeof json,
             "{\"items\":[{\"typeHint\":0,\"attributes\":0,\"value\":%s}],\"attributes\":[{%s}],"
             "\"typeHints\":[{\"name\":\"%s\"},{\"name\":\"geometry.transform\"},"
             "{\"name\":\"geometry.transformlist\"}]}",
             value, attributes, hint);
    sdtf_asset *asset = open_json(json, NULL);
    sdtf_geometry_options options = {SDTF_GEOMETRY_DOUBLES, .tolerance = tolerance};
    sdtf_geometry *geometry;
    sdtf_shapes shapes;
    sdtf_error error;
    ASSERT_OK(sdtf_geometry_open(asset, &options, &geometry, &error));
    ASSERT_OK(sdtf_get_shapes(geometry, 0, &shapes, &error));
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    return shapes;
}

static sdtf_measures measure(sdtf_shapes shapes)
{
    sdtf_measures sum = {0};
    sdtf_shapes_measure(&shapes, &sum);
    sdtf_shapes_free(&shapes);
    return sum;
}

static sdtf_xyz triple(const float *floats, size_t index)
{
    return (sdtf_xyz){floats[3 * index], floats[3 * index + 1], floats[3 * index + 2]};
}

/* The volume that the triangles enclose is positive, and each normal is on their front. */
static void assert_outwards(const sdtf_shape *shape, const char *hint)
{
    double volume = 0, worst = 1;
    for (const uint32_t *at = shape->indices;
         at < shape->indices + 3 * (size_t)shape->triangle_count; at += 3) {
        sdtf_xyz a = triple(shape->positions, at[0]);
        sdtf_xyz front = sdtf_cross(sdtf_minus(triple(shape->positions, at[1]), a),
                                    sdtf_minus(triple(shape->positions, at[2]), a));
        volume += sdtf_dot(a, front);
        worst = fmin(worst, sdtf_dot(sdtf_unit(front), triple(shape->normals, at[0])));
    }
    cr_assert(volume > 0 && worst > 0.99, "%s: %g, %g", hint, volume, worst);
}

Test(values, have_the_length_area_and_volume_of_their_formulas)
{
    static const struct {
        const char *hint, *value;
        double length, area, volume;
    } cases[] = {
        {"geometry.line", "[[0,0,0],[3,4,12]]", 13, 0, 0},
        {"geometry.polyline", "[[0,0,0],[3,4,0],[3,4,2]]", 7, 0, 0},
        {"geometry.rectangle", "{\"plane\":" TILTED ",\"x\":[-1,2],\"y\":[0,5]}", 16, 0, 0},
        {"geometry.circle", "{\"plane\":" TILTED ",\"radius\":2}", 4 * PI, 0, 0},
        {"geometry.arc", "{\"plane\":" TILTED ",\"radius\":2,\"angle\":1.5}", 3, 0, 0},
        {"geometry.ellipse", "{\"plane\":" TILTED ",\"r1\":2,\"r2\":1}", 9.688448220547675, 0, 0},
        {"geometry.box", "{\"plane\":" TILTED ",\"extents\":[[0,1],[2,0],[0,3]]}", 0, 22, 6},
        {"geometry.sphere", "{\"center\":[1,2,3],\"radius\":2}", 0, 16 * PI, 32 * PI / 3},
        {"geometry.cone", "{\"plane\":" TILTED ",\"radius\":3,\"height\":4}", 0, 24 * PI, 12 * PI},
        {"geometry.cone", "{\"plane\":" TILTED ",\"radius\":3,\"height\":-4}", 0, 24 * PI, 12 * PI},
        {"geometry.cylinder", "{\"baseCircle\":{\"plane\":" TILTED ",\"radius\":1},\"height\":-2}",
         0, 6 * PI, 2 * PI},
        {"geometry.torus", "{\"plane\":" TILTED ",\"majorRadius\":3,\"minorRadius\":1}", 0,
         12 * PI * PI, 6 * PI * PI},
        {"geometry.vector3d", "[1,2,3]", 0, 0, 0},
        {"json",
         "{\"format\":\"gs-json\",\"type\":\"polymesh\",\"positions\":[[0,0,0],[4,0,0],[4,0,4],[2,"
         "0,3],"
         "[0,0,4],[1,0,1],[2,0,1],[2,0,2]],\"faces\":[[[0,1,2,3,4],[5,6,7]]]}",
         0, 13.5, 0},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_shapes shapes = draw(cases[i].hint, cases[i].value, "", 1e-3);
        cr_assert(shapes.count == 1 && shapes.skip_count == 0, "%s", cases[i].hint);
        if (cases[i].volume > 0)
            assert_outwards(shapes.shapes, cases[i].hint);
        sdtf_measures sum = measure(shapes);
        const double found[] = {sum.length, sum.area, sum.volume};
        const double wanted[] = {cases[i].length, cases[i].area, cases[i].volume};
        for (size_t k = 0; k < 3; k++)
            cr_assert_float_eq(found[k], wanted[k], 2e-3 * wanted[k], "%s: %g", cases[i].hint,
                               found[k]);
    }
}

Test(values, keep_their_precision_at_map_coordinates)
{
    sdtf_shapes shapes =
        draw("geometry.line", "[[2600000.001,1200000,0],[2600000.003,1200000,0]]", "", 0);
    const sdtf_shape *line = shapes.shapes;
    cr_assert_float_eq(line->origin.x + line->positions[3], 2600000.003, 1e-9);
    cr_assert(line->doubles[0] == 2600000.001 && line->starts[1] == 2);
    sdtf_shapes_free(&shapes);
}

Test(values, stand_once_for_each_transform_whether_that_has_columns_or_rows)
{
    sdtf_shapes shapes = draw(
        "geometry.boundingbox", CUBE,
        "\"transform\":{\"typeHint\":2,\"value\":[[" AXES ",[5,0,0,1]],[" AXES ",[0,7,0,1]]]}", 0);
    cr_assert(shapes.count == 1 && shapes.shapes->instance_count == 2 &&
              shapes.shapes->vertex_count == 24);
    sdtf_measures sum = measure(shapes);
    cr_assert(sum.volume == 2 && sdtf_same(sum.bounds.max, (sdtf_xyz){6, 8, 1}));
    sum = measure(draw(
        "geometry.boundingbox", CUBE,
        "\"Transform\":{\"typeHint\":1,\"value\":[[2,0,0,5],[0,1,0,0],[0,0,1,0],[0,0,0,1]]}", 0));
    cr_assert(sum.area == 10 && sum.bounds.max.x == 7);
}

Test(values, that_cannot_be_drawn_are_skipped_with_the_reason)
{
    static const char *const cases[][4] = {
        {"geometry.circle", "{\"plane\":[[0,0,0],[1,0,0],[2,0,0]],\"radius\":2}", "",
         "span no plane"},
        {"geometry.line", "[[0,0,0],[1e999,0,0]]", "", "infinite"},
        {"geometry.sphere", "{\"center\":[0,0,0],\"radius\":1e15}", "", "geometry.max_vertices"},
        {"geometry.sphere", "{\"center\":[0,0,0],\"radius\":0}", "", "radius of 0"},
        {"geometry.polyline", "[]", "", "no points"},
        {"geometry.point3d", "\"here\"", "", "geometry.point3d"},
        {"geometry.point3d", "[0,0,0]", "\"transform\":{\"typeHint\":1,\"value\":[1]}",
         "geometry.transform"},
        {"geometry.point3d", "[0,0,0]",
         "\"transform\":{\"typeHint\":1,\"value\":[" AXES ",[0,0,0,2]]}", "perspective"},
        {"json",
         "{\"format\":\"gs-json\",\"type\":\"polymesh\",\"positions\":[[0,0,0]],\"faces\":[[[0,1,2]"
         "]]}",
         "", "names a position"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_shapes shapes = draw(cases[i][0], cases[i][1], cases[i][2], 1e-3);
        cr_assert(shapes.count == 0 && shapes.skip_count == 1, "%s", cases[i][1]);
        cr_assert(strstr(shapes.skips->cause, cases[i][3]), "%s", shapes.skips->cause);
        sdtf_shapes_free(&shapes);
    }
}

Test(values, of_other_types_and_nulls_are_no_geometry)
{
    static const char *const cases[][2] = {{"double", "1"},
                                           {"geometry.interval", "[0,1]"},
                                           {"geometry.point3d", "null"},
                                           {"json", "{\"a\":1}"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        sdtf_shapes shapes = draw(cases[i][0], cases[i][1], "", 0);
        cr_assert(shapes.count == 0 && shapes.skip_count == 0, "%s", cases[i][0]);
    }
}
