#include "layers/geometry/rhino/curve.h"

#include "layers/geometry/rhino/model.h"
#include "layers/geometry/shape/curves.h"

enum { PLANE_SIZE = 128 };

static void add_points(sdtf_builder *b, rh_list points)
{
    sdtf_xyz *to = sdtf_add_vertices(b, points.count);
    for (size_t i = 0; to && i < points.count; i++)
        to[i] = rh_point_at(points.data + i * RH_POINT);
}

void sdtf_3dm_draw_points(sdtf_decoder *decoder, rh_object *object)
{
    rh_chunk *data = &object->data;
    uint32_t minor = sdtf_3dm_version(data, 1);
    bool cloud = object->is.kind == RH_POINT_CLOUD;
    rh_list points = rh_counted(data, cloud ? rh_u32(data) : 1, RH_POINT);
    rh_list colors = {0};
    if (cloud && minor >= 1) {
        rh_bytes(data, PLANE_SIZE + RH_BOX + 4);
        rh_elements(data, RH_POINT); /* normals */
        colors = rh_elements(data, 4);
    }
    sdtf_3dm_leave(data);
    add_points(decoder->builder, points);
    uint8_t *to = colors.count > 0 && colors.count == points.count
                      ? sdtf_add_colors(decoder->builder, colors.count)
                      : NULL;
    if (to)
        rh_make_opacities(memcpy(to, colors.data, 4 * (size_t)colors.count), colors.count);
    sdtf_end_shape(decoder->builder, SDTF_SHAPE_POINTS);
}

/* ---- Curves ---- */

static void add_arc(sdtf_builder *b, rh_chunk *data)
{
    sdtf_xyz centre = rh_point(data), x = rh_point(data), y = rh_point(data);
    rh_bytes(data, PLANE_SIZE - 3 * RH_POINT);
    double radius = rh_double(data);
    rh_bytes(data, 3 * (size_t)RH_POINT);
    double from = rh_double(data), to = rh_double(data);
    sdtf_3dm_leave(data);
    if (sdtf_builder_ok(b))
        sdtf_add_arc(b, centre, sdtf_times(radius, x), sdtf_times(radius, y), from, to - from);
}

static void add_nurbs(sdtf_decoder *decoder, rh_chunk *data)
{
    uint32_t dimensions = rh_u32(data), rational = rh_u32(data) != 0;
    uint32_t degree = rh_u32(data) - 1, count = rh_u32(data);
    size_t width = 8 * (size_t)((dimensions & 3) + rational);
    rh_bytes(data, 8 + RH_BOX);
    rh_list knots = rh_elements(data, 8), points = rh_elements(data, width);
    sdtf_3dm_leave(data);
    if (dimensions < 2 || dimensions > 3 || degree < 1 || degree > SDTF_HIGHEST_DEGREE)
        sdtf_3dm_fail(data, SDTF_ERROR_UNSUPPORTED,
                      "a NURBS curve needs two or three dimensions, and a degree from 1 to 63");
    if (count <= degree || points.count != count || knots.count != (uint64_t)count + degree - 1)
        RH_DAMAGED(data, "a NURBS curve's knots and points do not fit its degree");
    sdtf_weighted *own = sdtf_decoder_room(decoder, (uint64_t)points.count * sizeof *own +
                                                        (uint64_t)knots.count * sizeof(double));
    if (!own)
        return;
    double *own_knots = (double *)(own + count);
    for (size_t i = 0; i < knots.count; i++)
        own_knots[i] = rh_double_at(knots.data + 8 * i);
    for (size_t i = 0; i < points.count; i++) {
        const uint8_t *at = points.data + i * width;
        own[i] = (sdtf_weighted){
            {rh_double_at(at), rh_double_at(at + 8), dimensions > 2 ? rh_double_at(at + 16) : 0},
            rational ? rh_double_at(at + width - 8) : 1};
    }
    sdtf_add_nurbs(decoder->builder, &(sdtf_nurbs){degree, count, own_knots, own});
}

/* Whether only rounding tells them apart. */
static bool coincide(sdtf_xyz a, sdtf_xyz b)
{
    return sdtf_length(sdtf_minus(a, b)) <= 1e-10 + 1e-13 * sdtf_length(a);
}

/* Where a segment starts at the end of the last, one vertex does for both. */
static void join_segment(sdtf_vertices *v, size_t first)
{
    sdtf_xyz *at = v->positions.data;
    if (first > 0 && first < v->positions.count && coincide(at[first - 1], at[first]))
        memmove(at + first, at + first + 1, (--v->positions.count - first) * sizeof *at);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most RH_DEEPEST deep */
static void add_curve(sdtf_decoder *decoder, rh_object *curve, int depth)
{
    sdtf_builder *b = decoder->builder;
    rh_chunk *data = &curve->data;
    rh_kind kind = curve->is.kind;
    size_t first = b->vertices.positions.count;
    if (kind < RH_NURBS_CURVE || kind > RH_POLYCURVE)
        sdtf_3dm_fail(data, SDTF_ERROR_UNSUPPORTED,
                      "a polycurve has a segment of an unknown class");
    if (depth > RH_DEEPEST)
        sdtf_3dm_fail(data, SDTF_ERROR_LIMIT, "polycurves nest more than 64 deep");
    sdtf_3dm_version(data, 1);
    if (kind == RH_POLYCURVE) {
        uint32_t count = rh_u32(data);
        rh_bytes(data, 8 + RH_BOX);
        rh_elements(data, 8); /* where each segment starts */
        for (uint32_t i = 0; i < count && sdtf_builder_ok(b); i++) {
            rh_object segment = sdtf_3dm_object(data);
            add_curve(decoder, &segment, depth + 1);
        }
        sdtf_3dm_leave(data);
        return;
    }
    if (kind == RH_NURBS_CURVE) {
        add_nurbs(decoder, data);
    } else if (kind == RH_ARC) {
        add_arc(b, data);
    } else {
        rh_list points = rh_counted(data, kind == RH_LINE ? 2 : rh_u32(data), RH_POINT);
        sdtf_3dm_leave(data);
        add_points(b, points);
    }
    if (sdtf_builder_ok(b))
        join_segment(&b->vertices, first);
}

void sdtf_3dm_draw_curve(sdtf_decoder *decoder, rh_object *curve)
{
    sdtf_builder *b = decoder->builder;
    add_curve(decoder, curve, 0);
    sdtf_xyz *at = b->vertices.positions.data;
    size_t count = sdtf_builder_ok(b) ? b->vertices.positions.count : 0;
    if (count > 2 && coincide(at[0], at[count - 1]))
        at[count - 1] = at[0];
    if (count > 1)
        sdtf_end_polyline(b);
    sdtf_end_shape(b, SDTF_SHAPE_LINES);
}
