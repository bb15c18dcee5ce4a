/* The triangulation, against areas from formulas and against the even-odd rule at random points. */
#include "layers/geometry/math/triangulation.h"
#include "layers/geometry/math/vectors.h"
#include "support.h"

#include <stdlib.h>

enum { MOST_POINTS = 20000 };

static sdtf_task task;
static sdtf_triangulation result = {.task = &task};
static sdtf_xy points[MOST_POINTS];

static void start(void)
{
    cr_assert(sdtf_context_create(NULL, &task.context, NULL) == SDTF_OK);
}

static void finish(void)
{
    sdtf_triangulation_free(&result);
    sdtf_context_release(task.context);
}

TestSuite(triangulation, .init = start, .fini = finish);

static double turn(sdtf_xy a, sdtf_xy b, sdtf_xy c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static sdtf_xy corner(size_t index)
{
    return points[result.triangles.data[index]];
}

/* Also puts the crossings after the points. */
static double area_of(const uint32_t *starts, size_t rings)
{
    sdtf_triangulate(&result, points, starts, rings);
    cr_assert(sdtf_task_ok(&task), "%s", task.error.message);
    cr_assert(starts[rings] + result.crossings.count <= MOST_POINTS);
    for (size_t i = 0; i < result.crossings.count; i++) {
        sdtf_crossing at = result.crossings.data[i];
        sdtf_xy a = points[at.from], b = points[at.to];
        points[starts[rings] + i] =
            (sdtf_xy){a.x + at.along * (b.x - a.x), a.y + at.along * (b.y - a.y)};
    }
    double sum = 0;
    for (size_t i = 0; i < result.triangles.count; i += 3) {
        double twice = turn(corner(i), corner(i + 1), corner(i + 2));
        cr_assert(twice > -1e-5, "a triangle runs clockwise: %g", twice);
        sum += twice / 2;
    }
    return sum;
}

static void put_square(sdtf_xy *to, double x, double y, double side)
{
    for (int i = 0; i < 4; i++)
        to[i] = (sdtf_xy){x + side * (i == 1 || i == 2), y + side * (i >= 2)};
}

Test(triangulation, a_plate_with_a_grid_of_holes_that_run_either_way)
{
    uint32_t starts[402] = {0, 4};
    put_square(points, 0, 0, 41);
    for (size_t i = 0; i < 400; i++) {
        size_t row = i / 20;
        put_square(points + 4 + 4 * i, (double)(1 + 2 * (i % 20)), (double)(1 + 2 * row), 1);
        sdtf_xy *hole = points + 4 + 4 * i, kept = hole[1];
        hole[1] = i % 2 ? hole[3] : kept;
        hole[3] = i % 2 ? kept : hole[3];
        starts[i + 2] = starts[i + 1] + 4;
    }
    cr_assert_eq(area_of(starts, 401), 41 * 41 - 400);
    cr_assert_eq(result.triangles.count / 3, 1604 + 2 * 400 - 2); /* by Euler's formula */
}

Test(triangulation, a_bow_tie_gets_a_point_at_its_crossing)
{
    memcpy(points, (sdtf_xy[]){{0, 0}, {2, 2}, {2, 0}, {0, 2}}, 4 * sizeof *points);
    cr_assert_eq(area_of((uint32_t[]){0, 4}, 1), 2);
    cr_assert(result.crossings.count == 1 && points[4].x == 1 && points[4].y == 1);
}

Test(triangulation, many_points_on_a_circle_or_in_a_comb_stay_within_the_steps)
{
    enum { COUNT = 16000 };
    for (size_t i = 0; i < COUNT; i++)
        points[i] =
            (sdtf_xy){cos(2 * SDTF_PI * (double)i / COUNT), sin(2 * SDTF_PI * (double)i / COUNT)};
    cr_assert_float_eq(area_of((uint32_t[]){0, COUNT}, 1), COUNT * sin(2 * SDTF_PI / COUNT) / 2,
                       1e-7);
    for (size_t i = 0; i <= COUNT; i++)
        points[i] = (sdtf_xy){(double)i, i % 2 ? 1001 : 1};
    points[COUNT + 1] = (sdtf_xy){COUNT, 0};
    points[COUNT + 2] = (sdtf_xy){0, 0};
    cr_assert_eq(area_of((uint32_t[]){0, COUNT + 3}, 1), COUNT * 501.0);
}

static bool is_inside(sdtf_xy p, const uint32_t *starts, size_t rings)
{
    bool inside = false;
    for (size_t ring = 0; ring < rings; ring++) {
        for (uint32_t i = starts[ring], before = starts[ring + 1] - 1; i < starts[ring + 1];
             before = i++) {
            sdtf_xy a = points[before], b = points[i];
            inside ^= (a.y > p.y) != (b.y > p.y) && (turn(a, b, p) > 0) == (b.y > a.y);
        }
    }
    return inside;
}

/* On a coarse grid, points repeat, lie on edges, and edges overlap. */
Test(triangulation, random_rings_are_covered_once_where_they_are_odd)
{
    uint64_t seed = 14;
    for (int round = 0; round < 3000; round++) {
        uint32_t starts[5] = {0}, grid = round % 2 ? 5 : 1000;
        size_t rings = 1 + random_below(&seed, 4);
        for (size_t i = 0; i < rings; i++)
            starts[i + 1] = starts[i] + 1 + random_below(&seed, 9);
        for (uint32_t i = 0; i < starts[rings]; i++)
            points[i] = (sdtf_xy){5.0 * random_below(&seed, grid) / grid,
                                  5.0 * random_below(&seed, grid) / grid};
        area_of(starts, rings);
        for (int probe = 0; probe < 30; probe++) {
            sdtf_xy p = {random_below(&seed, 1000003) / 200000.6,
                         random_below(&seed, 999983) / 199996.6};
            int covers = 0;
            for (size_t i = 0; i < result.triangles.count; i += 3)
                covers += turn(corner(i), corner(i + 1), p) > 0 &&
                          turn(corner(i + 1), corner(i + 2), p) > 0 &&
                          turn(corner(i + 2), corner(i), p) > 0;
            if (covers != is_inside(p, starts, rings))
                cr_assert_fail("round %d: %d triangles cover %g, %g", round, covers, p.x, p.y);
        }
    }
}

Test(triangulation, a_tangle_is_refused)
{
    uint64_t seed = 1;
    for (size_t i = 0; i < 3000; i++)
        points[i] = (sdtf_xy){random_below(&seed, 1000000), random_below(&seed, 1000000)};
    sdtf_triangulate(&result, points, (uint32_t[]){0, 3000}, 1);
    cr_assert_eq(task.status, SDTF_ERROR_LIMIT);
}
