/* The axes and angles of rays, planes, circles and ellipses. */
#include "layers/gs/edit/editor.h"

/* The share by which axes may miss a right angle, or one length: matrices often come as floats. */
#define ROUNDING 1e-6

/* The sine of the angle below which two axes span no plane. */
#define PARALLEL 1e-12

/* From 0 to 360, both included, as the gs-json library keeps them. */
static double within_a_turn(double degrees)
{
    degrees = fabs(degrees) > 360 ? fmod(degrees, 360) : degrees;
    return degrees < 0 ? degrees + 360 : degrees;
}

/* Keeps the sweep, also where that is a whole turn but for rounding. */
static sdtf_interval normal_angles(sdtf_interval angles)
{
    double sweep = angles.to - angles.from;
    if (fabs(sweep) > 180 && fabs(remainder(sweep, 360)) < 1e-9)
        return (sdtf_interval){0, 360};
    return (sdtf_interval){within_a_turn(angles.from), within_a_turn(angles.to)};
}

bool sdtf_gs_complete_frame(uint32_t type, sdtf_gs_frame *frame)
{
    sdtf_xyz *axes = frame->axes, x = sdtf_unit(axes[0]);
    if (type == SDTF_GS_RAY)
        return sdtf_length(x) > 0;
    sdtf_xyz normal = sdtf_cross(x, sdtf_unit(axes[1]));
    axes[2] = sdtf_unit(normal);
    axes[1] = sdtf_times(sdtf_length(axes[type == SDTF_GS_ELLIPSE]), sdtf_cross(axes[2], x));
    bool finite =
        !frame->has_angles || (isfinite(frame->angles.from) && isfinite(frame->angles.to));
    frame->angles = frame->has_angles && finite ? normal_angles(frame->angles) : (sdtf_interval){0};
    return finite && sdtf_length(normal) > PARALLEL;
}

/* The image of an ellipse is x cos t + y sin t, with x and y at any angle. Starting t later by half
 * of atan2(2 x.y, x.x - y.y) gives the same curve with axes at a right angle. */
static void find_main_axes(sdtf_gs_frame *frame)
{
    sdtf_xyz x = frame->axes[0], y = frame->axes[1];
    double later = atan2(2 * sdtf_dot(x, y), sdtf_dot(x, x) - sdtf_dot(y, y)) / 2;
    frame->axes[0] = sdtf_mix(cos(later), x, sin(later), y);
    frame->axes[1] = sdtf_mix(-sin(later), x, cos(later), y);
    double degrees = later * (180 / SDTF_PI);
    if (frame->has_angles)
        frame->angles = normal_angles(
            (sdtf_interval){frame->angles.from - degrees, frame->angles.to - degrees});
}

bool sdtf_gs_turn_frame(const sdtf_transform *transform, uint32_t *type, sdtf_gs_frame *frame)
{
    sdtf_xyz *axes = frame->axes;
    for (int i = 0; i < 3; i++)
        axes[i] = sdtf_turn(transform, axes[i]);
    if (*type <= SDTF_GS_RAY)
        return *type == SDTF_GS_ACORN || sdtf_gs_complete_frame(*type, frame);
    sdtf_xyz x = sdtf_unit(axes[0]), y = sdtf_unit(axes[1]), normal = sdtf_cross(x, y);
    double height = sdtf_length(axes[2]);
    if (sdtf_length(normal) <= PARALLEL)
        return false;
    /* A mirror would else leave it against the other two. */
    axes[2] = sdtf_times(isnormal(height) ? height : 1, sdtf_unit(normal));
    if (fabs(sdtf_dot(x, y)) > ROUNDING && *type == SDTF_GS_PLANE)
        axes[1] = sdtf_times(sdtf_length(axes[1]), sdtf_cross(sdtf_unit(normal), x));
    else if (fabs(sdtf_dot(x, y)) > ROUNDING)
        find_main_axes(frame);
    if (*type == SDTF_GS_CIRCLE && fabs(sdtf_length(axes[1]) / sdtf_length(axes[0]) - 1) > ROUNDING)
        *type = SDTF_GS_ELLIPSE;
    return gs_is_finite(axes[0]) && gs_is_finite(axes[1]);
}

/* An array of `least` to `most` numbers, which are finite or null. Lowers `*framing` if not. */
static void read_numbers(const sdtf_value *list, size_t least, size_t most, double *out,
                         gs_framing *framing)
{
    size_t count = 0;
    sdtf_iterator numbers = sdtf_value_iterate(list);
    for (sdtf_value each; *framing != GS_NO_FRAME && sdtf_iterator_next(&numbers, NULL, &each);
         count++) {
        if (count < most && each.kind == SDTF_NULL)
            *framing = GS_DAMAGED_FRAME;
        else if (count == most || sdtf_value_double(&each, &out[count], NULL) ||
                 !isfinite(out[count]))
            *framing = GS_NO_FRAME;
    }
    if (list->kind != SDTF_ARRAY || count < least)
        *framing = GS_NO_FRAME;
}

gs_framing sdtf_gs_parse_frame(const sdtf_value *parameters, uint32_t type, sdtf_gs_frame *frame,
                               sdtf_iterator *rest)
{
    sdtf_value each;
    *frame = (sdtf_gs_frame){0};
    *rest = sdtf_value_iterate(parameters);
    sdtf_iterator_next(rest, NULL, &each);
    gs_framing framing = type <= SDTF_GS_ELLIPSE ? GS_WHOLE_FRAME : GS_NO_FRAME;
    sdtf_iterator list = *rest;
    for (uint32_t i = 0; framing != GS_NO_FRAME && i < gs_axis_count(type); i++) {
        double axis[3] = {0};
        if (!sdtf_iterator_next(&list, NULL, &each))
            return GS_NO_FRAME;
        read_numbers(&each, 2, 3, axis, &framing);
        frame->axes[i] = (sdtf_xyz){axis[0], axis[1], axis[2]};
    }
    double angles[2] = {0};
    frame->has_angles =
        gs_has_angles(type) && sdtf_iterator_next(&list, NULL, &each) && each.kind != SDTF_NULL;
    if (frame->has_angles)
        read_numbers(&each, 2, 2, angles, &framing);
    frame->angles = (sdtf_interval){angles[0], angles[1]};
    *rest = framing == GS_WHOLE_FRAME ? list : *rest;
    return framing;
}
