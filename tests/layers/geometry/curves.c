/* Sampled NURBS curves, against the recursion of Cox and de Boor. */
#include "layers/geometry/curved/mesher.h"
#include "meshes.h"
#include "support.h"

static sdtf_xyz point_at(const sdtf_nurbs *curve, double t)
{
    sdtf_xyz sum = {0};
    double weight = 0;
    for (uint32_t i = 0; i < curve->count; i++) {
        double share = b_spline(curve, i, curve->degree, t);
        sum = sdtf_mix(1, sum, share, curve->points[i].at);
        weight += share * curve->points[i].weight;
    }
    return sdtf_times(1 / weight, sum);
}

static double distance_to(const sdtf_vertices *polyline, sdtf_xyz p)
{
    double least = INFINITY;
    for (size_t i = 1; i < polyline->positions.count; i++) {
        sdtf_xyz from = polyline->positions.data[i - 1], to = sdtf_minus(p, from);
        sdtf_xyz way = sdtf_minus(polyline->positions.data[i], from);
        double along = fmin(fmax(sdtf_dot(way, to) / sdtf_dot(way, way), 0), 1);
        least = fmin(least, sdtf_length(sdtf_mix(1, to, -along, way)));
    }
    return least;
}

Test(curves, random_ones_of_any_degree_stay_within_the_tolerance)
{
    const sdtf_geometry_options options = {
        .tolerance = 0.01, .angle = 45, .max_vertices = 3000, .max_triangles = 1};
    sdtf_context *context;
    sdtf_builder b;
    sdtf_mesher m = {0};
    cr_assert(sdtf_context_create(NULL, &context, NULL) == SDTF_OK);
    sdtf_builder_start(&b, context, &options);
    uint64_t seed = 3;
    for (int round = 0; round < 300; round++) {
        double knots[24] = {0};
        sdtf_weighted points[16];
        uint32_t degree = 1 + random_below(&seed, 6), count = degree + 1 + random_below(&seed, 8);
        for (uint32_t i = 1, repeats = 1; i < count + degree - 1; i++) {
            bool again = repeats < degree && i != degree && random_below(&seed, 3) == 0;
            repeats = again ? repeats + 1 : 1;
            knots[i] = knots[i - 1] + (again ? 0 : 1 + random_below(&seed, 9));
        }
        for (uint32_t i = 0; i < count; i++) {
            sdtf_xyz at = {random_below(&seed, 10), random_below(&seed, 10),
                           random_below(&seed, 3)};
            /* Points that lie on each other make corners. */
            if (i > 0 && round % 3 == 0 && random_below(&seed, 3) > 0)
                at = sdtf_times(1 / points[i - 1].weight, points[i - 1].at);
            double weight = round % 2 ? 1 : pow(1.3, random_below(&seed, 20));
            points[i] = (sdtf_weighted){sdtf_times(weight, at), weight};
        }
        const sdtf_nurbs curve = {degree, count, knots, points};
        sdtf_builder_reset(&b);
        sdtf_mesher_begin(&m, &b);
        sdtf_add_curve(&m.divider, sdtf_make_nurbs(&m.forms, &curve));
        cr_assert(sdtf_builder_ok(&b), "round %d: %s", round, b.task.error.message);
        double from = knots[degree - 1], to = knots[count - 1], worst = 0;
        for (int i = 0; i < 400; i++)
            worst = fmax(worst,
                         distance_to(&b.vertices, point_at(&curve, from + (to - from) * i / 400)));
        cr_assert(worst <= options.tolerance, "round %d is %g away", round, worst);
    }
    sdtf_mesher_free(&m);
    sdtf_builder_free(&b);
    sdtf_context_release(context);
}
