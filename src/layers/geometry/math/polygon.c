#include "layers/geometry/math/polygon.h"

#include "layers/geometry/math/vectors.h"

/* The sine of the largest wrong turn that counts as going straight on. */
#define STRAIGHT 1e-9

void sdtf_polygon_begin(sdtf_polygon *polygon)
{
    polygon->corners.count = polygon->starts.count = polygon->flat.count = 0;
    polygon->plane.triangles.count = polygon->plane.crossings.count = 0;
    SDTF_PUSH(polygon->plane.task, polygon->starts, 0);
}

void sdtf_polygon_end_ring(sdtf_polygon *polygon)
{
    SDTF_PUSH(polygon->plane.task, polygon->starts, (uint32_t)polygon->corners.count);
}

/* Along the sum of the fan's areas. Where those cancel, as in a bow tie, along the largest. */
static sdtf_xyz front_of(const sdtf_xyz *corners, uint32_t count)
{
    sdtf_xyz sum = {0}, largest = {0};
    for (uint32_t i = 2; i < count; i++) {
        sdtf_xyz area =
            sdtf_cross(sdtf_minus(corners[i - 1], corners[0]), sdtf_minus(corners[i], corners[0]));
        sum = sdtf_plus(sum, area);
        largest = sdtf_dot(area, area) > sdtf_dot(largest, largest) ? area : largest;
    }
    return sdtf_unit(sdtf_length(sum) > STRAIGHT * sdtf_length(largest) ? sum : largest);
}

/* It turns only left, and only once around: it goes from falling to rising at one corner. */
static bool is_convex(const sdtf_xy *ring, uint32_t count, bool *strictly)
{
    uint32_t bottoms = 0;
    *strictly = true;
    for (uint32_t a = count - 2, b = count - 1, c = 0; c < count; a = b, b = c++) {
        sdtf_xy in = {ring[b].x - ring[a].x, ring[b].y - ring[a].y};
        sdtf_xy out = {ring[c].x - ring[b].x, ring[c].y - ring[b].y};
        double turn = in.x * out.y - in.y * out.x, on = in.x * out.x + in.y * out.y;
        bool straight = fabs(turn) <= STRAIGHT * fabs(on);
        if (straight ? on <= 0 : turn < 0)
            return false;
        *strictly &= !straight;
        bottoms += in.y < 0 && out.y >= 0;
    }
    return bottoms == 1;
}

static void add_fan(sdtf_triangulation *plane, uint32_t count)
{
    uint32_t *to = SDTF_EXTEND(plane->task, plane->triangles, 3 * (size_t)(count - 2));
    for (uint32_t i = 2; to && i < count; i++) {
        *to++ = 0;
        *to++ = i - 1;
        *to++ = i;
    }
}

bool sdtf_fan_if_convex(sdtf_triangulation *plane, const sdtf_xy *ring, uint32_t count)
{
    bool strictly;
    if (count < 3 || !is_convex(ring, count, &strictly) || !strictly)
        return false;
    add_fan(plane, count);
    return true;
}

bool sdtf_polygon_triangulate(sdtf_polygon *polygon)
{
    sdtf_triangulation *plane = &polygon->plane;
    sdtf_xy *flat = SDTF_EXTEND(plane->task, polygon->flat, polygon->corners.count);
    if (!flat || polygon->starts.count < 2 || polygon->starts.data[1] < 3)
        return true;
    const sdtf_xyz *corners = polygon->corners.data;
    uint32_t outline = polygon->starts.data[1];
    sdtf_xyz front = front_of(corners, outline);
    sdtf_xyz u = sdtf_across(front), v = sdtf_cross(front, u);
    for (size_t i = 0; i < polygon->corners.count; i++) {
        sdtf_xyz offset = sdtf_minus(corners[i], corners[0]);
        flat[i] = (sdtf_xy){sdtf_dot(offset, u), sdtf_dot(offset, v)};
    }
    bool strictly = false, no_area = sdtf_length(front) == 0;
    bool convex = polygon->corners.count == outline && is_convex(flat, outline, &strictly);
    /* A face without area still has edges that its neighbours need. */
    if (no_area || (convex && strictly)) {
        add_fan(plane, outline);
        return true;
    }
    sdtf_triangulate(plane, flat, polygon->starts.data, polygon->starts.count - 1);
    for (size_t i = 0; i < plane->crossings.count; i++) {
        sdtf_crossing at = plane->crossings.data[i];
        sdtf_xyz from = polygon->corners.data[at.from], to = polygon->corners.data[at.to];
        SDTF_PUSH(plane->task, polygon->corners, sdtf_between(from, to, at.along));
        if (!sdtf_task_ok(plane->task))
            break;
    }
    return convex;
}

void sdtf_polygon_free(sdtf_polygon *polygon)
{
    sdtf_free(polygon->corners.data);
    sdtf_free(polygon->starts.data);
    sdtf_free(polygon->flat.data);
    sdtf_triangulation_free(&polygon->plane);
}
