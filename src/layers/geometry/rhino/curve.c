#include "layers/geometry/rhino/curve.h"

#include "layers/geometry/rhino/model.h"

void sdtf_3dm_draw_points(sdtf_decoder *decoder, rh_object *object)
{
    rh_chunk *data = &object->data;
    uint32_t minor = sdtf_3dm_version(data, 1);
    bool cloud = object->is.kind == RH_POINT_CLOUD;
    rh_list points = rh_counted(data, cloud ? rh_u32(data) : 1, RH_POINT);
    rh_list colors = {0};
    if (cloud && minor >= 1) {
        rh_bytes(data, RH_PLANE + RH_BOX + 4);
        rh_elements(data, RH_POINT); /* normals */
        colors = rh_elements(data, 4);
    }
    sdtf_3dm_leave(data);
    sdtf_xyz *positions = sdtf_add_vertices(decoder->builder, points.count);
    for (size_t i = 0; positions && i < points.count; i++)
        positions[i] = rh_point_at(points.data + i * RH_POINT);
    uint8_t *to = colors.count > 0 && colors.count == points.count
                      ? sdtf_add_colors(decoder->builder, colors.count)
                      : NULL;
    if (to)
        rh_make_opacities(memcpy(to, colors.data, 4 * (size_t)colors.count), colors.count);
    sdtf_end_shape(decoder->builder, SDTF_SHAPE_POINTS);
}

/* ---- NURBS ---- */

void sdtf_3dm_check_nurbs(rh_chunk *data, uint32_t dimensions, const sdtf_nurbs *nurbs,
                          rh_list knots)
{
    if (dimensions < 2 || dimensions > 3 || nurbs->degree < 1 ||
        nurbs->degree > SDTF_HIGHEST_DEGREE)
        sdtf_3dm_fail(data, SDTF_ERROR_UNSUPPORTED,
                      "NURBS need two or three dimensions, and a degree from 1 to 63");
    if (nurbs->count <= nurbs->degree || knots.count != (uint64_t)nurbs->count + nurbs->degree - 1)
        RH_DAMAGED(data, "NURBS knots and points do not fit their degree");
}

void sdtf_3dm_copy_doubles(rh_list from, double *to)
{
    for (size_t i = 0; to && i < from.count; i++)
        to[i] = rh_double_at(from.data + 8 * i);
}

void sdtf_3dm_copy_points(rh_list from, uint32_t dimensions, bool rational, sdtf_weighted *to)
{
    size_t width = 8 * ((size_t)dimensions + rational);
    for (size_t i = 0; to && i < from.count; i++) {
        const uint8_t *at = from.data + i * width;
        to[i] = (sdtf_weighted){
            {rh_double_at(at), rh_double_at(at + 8), dimensions > 2 ? rh_double_at(at + 16) : 0},
            rational ? rh_double_at(at + width - 8) : 1};
    }
}

/* Room for a curve's points, with that for its knots right after. */
static sdtf_weighted *room_for(sdtf_decoder *decoder, sdtf_nurbs *nurbs, double **knots)
{
    sdtf_weighted *points = sdtf_decoder_room(
        decoder, (uint64_t)nurbs->count * (sizeof *points + 8) + 8 * (uint64_t)nurbs->degree);
    nurbs->knots = *knots = points ? (double *)(points + nurbs->count) : NULL;
    nurbs->points = points;
    return points;
}

static void read_nurbs(sdtf_decoder *decoder, rh_chunk *data)
{
    uint32_t dimensions = rh_u32(data), rational = rh_u32(data) != 0;
    sdtf_nurbs nurbs = {.degree = rh_u32(data) - 1};
    nurbs.count = rh_u32(data);
    rh_bytes(data, 8 + RH_BOX);
    rh_list knots = rh_elements(data, 8);
    rh_list points = rh_elements(data, 8 * (size_t)((dimensions & 3) + rational));
    sdtf_3dm_leave(data);
    nurbs.count *= points.count == nurbs.count;
    sdtf_3dm_check_nurbs(data, dimensions, &nurbs, knots);
    double *own_knots;
    sdtf_3dm_copy_points(points, dimensions, rational, room_for(decoder, &nurbs, &own_knots));
    sdtf_3dm_copy_doubles(knots, own_knots);
    if (own_knots)
        sdtf_make_nurbs(&decoder->mesher.forms, &nurbs);
}

/* ---- Other curves ---- */

static sdtf_interval interval_in(rh_list parameters, size_t i)
{
    return (sdtf_interval){rh_double_at(parameters.data + 8 * i),
                           rh_double_at(parameters.data + 8 * i + 8)};
}

/* Only a brep refers to a curve's parameters. So where they do not rise, 0, 1, 2... stand in. */
static bool rise(rh_list parameters)
{
    bool all = true;
    for (size_t i = 0; all && i + 1 < parameters.count; i++)
        all = sdtf_is_domain(interval_in(parameters, i));
    return all;
}

static void read_polyline(sdtf_decoder *decoder, rh_chunk *data, bool line)
{
    rh_list points = rh_counted(data, line ? 2 : rh_u32(data), RH_POINT);
    rh_list parameters = rh_counted(data, line ? 2 : rh_u32(data), 8);
    sdtf_3dm_leave(data);
    sdtf_nurbs nurbs = {.degree = 1, .count = points.count};
    double *knots;
    sdtf_3dm_copy_points(points, 3, false, room_for(decoder, &nurbs, &knots));
    bool rises = parameters.count == points.count && rise(parameters);
    for (size_t i = 0; knots && i < points.count; i++)
        knots[i] = rises ? rh_double_at(parameters.data + 8 * i) : (double)i;
    if (knots && points.count > 1)
        sdtf_make_nurbs(&decoder->mesher.forms, &nurbs);
}

static void read_arc(sdtf_forms *forms, rh_chunk *data)
{
    sdtf_xyz centre = rh_point(data), x = rh_point(data), y = rh_point(data);
    rh_bytes(data, RH_PLANE - 3 * RH_POINT);
    double radius = rh_double(data);
    rh_bytes(data, 3 * (size_t)RH_POINT);
    sdtf_interval angles = rh_interval(data), domain = rh_interval(data);
    sdtf_3dm_leave(data);
    sdtf_with_domain(
        forms, sdtf_make_arc(forms, centre, sdtf_times(radius, x), sdtf_times(radius, y), angles),
        domain);
}

static sdtf_curve read_curve(sdtf_decoder *decoder, rh_object *curve, int depth);

/* NOLINTNEXTLINE(misc-no-recursion): at most RH_DEEPEST deep */
static void read_segments(sdtf_decoder *decoder, rh_chunk *data, int depth)
{
    uint32_t count = rh_u32(data);
    rh_bytes(data, 8 + RH_BOX);
    rh_list starts = rh_elements(data, 8);
    bool rises = starts.count > count && rise(starts);
    for (uint32_t i = 0; i < count && sdtf_task_ok(data->task); i++) {
        rh_object segment = sdtf_3dm_object(data);
        sdtf_with_domain(&decoder->mesher.forms, read_curve(decoder, &segment, depth + 1),
                         rises ? interval_in(starts, i) : (sdtf_interval){i, i + 1.0});
    }
    sdtf_3dm_leave(data);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most RH_DEEPEST deep */
static sdtf_curve read_curve(sdtf_decoder *decoder, rh_object *curve, int depth)
{
    sdtf_forms *forms = &decoder->mesher.forms;
    rh_chunk *data = &curve->data;
    rh_kind kind = curve->is.kind;
    size_t first = forms->spans.count;
    if (kind < RH_NURBS_CURVE || kind > RH_POLYCURVE)
        sdtf_3dm_fail(data, SDTF_ERROR_UNSUPPORTED, "a curve in it is of an unknown class");
    if (depth > RH_DEEPEST)
        sdtf_3dm_fail(data, SDTF_ERROR_LIMIT, "polycurves nest more than 64 deep");
    sdtf_3dm_version(data, 1);
    if (kind == RH_POLYCURVE)
        read_segments(decoder, data, depth);
    else if (kind == RH_NURBS_CURVE)
        read_nurbs(decoder, data);
    else if (kind == RH_ARC)
        read_arc(forms, data);
    else
        read_polyline(decoder, data, kind == RH_LINE);
    return sdtf_curve_since(forms, first);
}

sdtf_curve sdtf_3dm_curve(sdtf_decoder *decoder, rh_chunk *outer)
{
    rh_object object = sdtf_3dm_object(outer);
    sdtf_curve curve = read_curve(decoder, &object, 0);
    if (curve.count == 0)
        RH_DAMAGED(&object.data, "a curve in it is empty");
    return curve;
}

void sdtf_3dm_draw_curve(sdtf_decoder *decoder, rh_object *curve)
{
    const sdtf_forms *forms = &decoder->mesher.forms;
    sdtf_curve read = read_curve(decoder, curve, 0);
    sdtf_add_curve(&decoder->mesher.divider, read);
    if (decoder->builder->vertices.positions.count > 0)
        sdtf_end_polyline(decoder->builder);
    const sdtf_shape *shape = sdtf_end_shape(decoder->builder, SDTF_SHAPE_LINES);
    if (shape && curve->is.kind == RH_ARC)
        *sdtf_shape_arc(shape) = sdtf_arc_of(forms, read);
}
