#include "layers/geometry/shape/arcs.h"

#define TURN (2 * SDTF_PI)

/* A line across the angle a lies r (1 - cos(a / 2)) from the arc, which is less than r a^2 / 8. */
uint32_t sdtf_arc_steps(const sdtf_builder *b, double radius, double sweep, double share)
{
    double step = b->options->angle * (SDTF_PI / 180);
    if (b->options->tolerance > 0)
        step = fmin(step, sqrt(8 * share * b->options->tolerance / fabs(radius)));
    /* A whole number of steps to the quarter, so that a circle touches its bounds. */
    double in_a_turn = 4 * ceil(TURN / 4 / step - 1e-9);
    return (uint32_t)fmin(fmax(ceil(in_a_turn * fabs(sweep) / TURN - 1e-9), 1), INT32_MAX);
}

void sdtf_add_arc(sdtf_builder *b, sdtf_xyz centre, sdtf_xyz x, sdtf_xyz y, double from,
                  double sweep)
{
    if (!sdtf_is_near(x) || !sdtf_is_near(y) || !isfinite(sweep))
        sdtf_fail_far(&b->task);
    bool whole = fabs(sweep) >= TURN - 1e-12;
    sweep = whole ? copysign(TURN, sweep) : sweep;
    uint32_t steps = sdtf_arc_steps(b, fmax(sdtf_length(x), sdtf_length(y)), sweep, 1);
    sdtf_xyz *to = sdtf_add_vertices(b, steps + 1);
    for (uint32_t i = 0; to && i <= steps; i++) {
        double angle = from + sweep * (whole ? i % steps : i) / steps;
        to[i] = sdtf_plus(centre, sdtf_mix(cos(angle), x, sin(angle), y));
    }
}
