/* Points go one by one into a triangle that holds them all, and flips keep it Delaunay (Lawson,
 * "Software for C1 Surface Interpolation", 1977). Each border is then forced in by flipping the
 * edges that cross it (Sloan, "A Fast Algorithm for Generating Constrained Delaunay
 * Triangulations", 1993). A flood from outside counts the rings around each triangle.
 *
 * It is robust because the points are rounded to a grid on which the orientation test is exact in
 * 64-bit integers, and because the circle test says yes only beyond its rounding error (the bound
 * is from Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric
 * Predicates", 1997). So every flip is valid and makes progress. */
#include "layers/geometry/math/triangulation.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* The grid has 2^GRID_BITS steps. The first three points and six half edges are the hull. */
enum { GRID_BITS = 29, HULL_POINTS = 3, HULL_EDGES = 6 };

/* A region may have one crossing for each of its own points, and so many more. */
enum { FREE_CROSSINGS = 4096, STEPS_A_POINT = 2000 };

#define MOST_POINTS (UINT32_MAX / 16)
#define CIRCLE_ERROR 1.2e-15

typedef struct sdtf_grid_point {
    int32_t x, y;
    uint32_t edge; /* one that starts here, or at the point that this one fell on */
    uint32_t as;   /* itself, or that point */
} point;

/* Half edges e and e ^ 1 are the two sides of an edge, and keep their numbers when it is flipped.
 * `next` goes anticlockwise around the triangle on the left. */
typedef struct sdtf_half_edge {
    uint32_t from, next;
    int32_t border;  /* how many more rings run along it than against it */
    int32_t winding; /* how often the rings go around its triangle */
    bool flooded;
    bool offered; /* by sdtf_triangulation_next_edge, since it last changed */
} half_edge;

static uint32_t from(const sdtf_triangulation *t, uint32_t e)
{
    return t->edges.data[e].from;
}

static uint32_t next(const sdtf_triangulation *t, uint32_t e)
{
    return t->edges.data[e].next;
}

/* The corner across from an edge. */
static uint32_t apex(const sdtf_triangulation *t, uint32_t e)
{
    return from(t, next(t, e) ^ 1);
}

static bool step(sdtf_triangulation *t)
{
    if (t->steps_left == 0)
        sdtf_task_fail(t->task, SDTF_ERROR_LIMIT, "a face is too tangled to triangulate");
    t->steps_left -= t->steps_left > 0;
    t->steps++;
    return sdtf_task_ok(t->task);
}

/* ---- Predicates ---- */

/* Twice the area of a, b, c; positive if they run anticlockwise. */
static int64_t orient(const sdtf_triangulation *t, uint32_t a, uint32_t b, uint32_t c)
{
    const point *p = t->points.data;
    return ((int64_t)p[b].x - p[a].x) * ((int64_t)p[c].y - p[a].y) -
           ((int64_t)p[b].y - p[a].y) * ((int64_t)p[c].x - p[a].x);
}

static bool separates(const sdtf_triangulation *t, uint32_t a, uint32_t b, uint32_t c, uint32_t d)
{
    int64_t first = orient(t, a, b, c), second = orient(t, a, b, d);
    return (first < 0 && second > 0) || (first > 0 && second < 0);
}

/* Whether the apex on the other side of an edge is surely inside the circle of its triangle. */
static bool breaks_delaunay(const sdtf_triangulation *t, uint32_t e)
{
    const point *p = t->points.data, *d = &p[apex(t, e ^ 1)];
    const point *corners[] = {&p[from(t, e)], &p[from(t, e ^ 1)], &p[apex(t, e)]};
    double x[3], y[3], sum = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        x[i] = (double)corners[i]->x - d->x;
        y[i] = (double)corners[i]->y - d->y;
    }
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
        double lift = x[i] * x[i] + y[i] * y[i];
        sum += lift * (x[j] * y[k] - x[k] * y[j]);
        size += lift * (fabs(x[j] * y[k]) + fabs(x[k] * y[j]));
    }
    return sum > CIRCLE_ERROR * size;
}

/* ---- Changing edges ---- */

static void link(sdtf_triangulation *t, uint32_t a, uint32_t b, uint32_t c)
{
    t->edges.data[a].next = b;
    t->edges.data[b].next = c;
    t->edges.data[c].next = a;
}

static void set_border(sdtf_triangulation *t, uint32_t e, int32_t border)
{
    t->edges.data[e].border = border;
    t->edges.data[e ^ 1].border = -border;
}

/* So many times, or reversed if that is negative. */
static void add_patch(sdtf_triangulation *t, uint32_t a, uint32_t b, uint32_t c, int32_t times)
{
    for (int32_t i = 0; t->directed && a != b && b != c && c != a && i < abs(times) && step(t);
         i++) {
        SDTF_PUSH(t->task, t->patches, a - HULL_POINTS);
        SDTF_PUSH(t->task, t->patches, (times > 0 ? b : c) - HULL_POINTS);
        SDTF_PUSH(t->task, t->patches, (times > 0 ? c : b) - HULL_POINTS);
    }
}

/* Turns an edge into the other diagonal of its two triangles, and puts their outline in doubt. */
static void flip(sdtf_triangulation *t, uint32_t e)
{
    uint32_t twin = e ^ 1;
    uint32_t outline[] = {next(t, e), next(t, next(t, e)), next(t, twin), next(t, next(t, twin))};
    assert(e >= HULL_EDGES && !t->edges.data[e].border);
    t->points.data[from(t, e)].edge = outline[2];
    t->points.data[from(t, twin)].edge = outline[0];
    t->edges.data[e].from = from(t, outline[3]);
    t->edges.data[twin].from = from(t, outline[1]);
    t->edges.data[e & ~1U].offered = false;
    link(t, e, outline[1], outline[2]);
    link(t, twin, outline[3], outline[0]);
    assert(orient(t, from(t, e), from(t, twin), apex(t, e)) > 0);
    for (int i = 0; i < 4; i++)
        SDTF_PUSH(t->task, t->doubtful, outline[i]);
}

static void restore_delaunay(sdtf_triangulation *t)
{
    while (t->doubtful.count > 0 && step(t)) {
        uint32_t e = t->doubtful.data[--t->doubtful.count];
        if (e >= HULL_EDGES && !t->edges.data[e].border && breaks_delaunay(t, e))
            flip(t, e);
    }
}

/* ---- Points ---- */

/* Walks from an edge to the triangle that holds a point. The side that is tried first varies, since
 * a fixed choice can go round in circles among borders. */
static uint32_t locate(sdtf_triangulation *t, uint32_t p, uint32_t e)
{
    for (int passed = 0; passed < 3 && step(t);) {
        if (orient(t, from(t, e), from(t, e ^ 1), p) >= 0) {
            e = next(t, e);
            passed++;
            continue;
        }
        e = next(t, e ^ 1);
        e = (t->steps_left * UINT64_C(0x9e3779b97f4a7c15)) >> 63 ? next(t, e) : e;
        passed = 0;
    }
    return e;
}

/* An edge that starts at a point, by its number for the user. */
static uint32_t edge_of(const sdtf_triangulation *t, uint32_t number)
{
    return t->points.data[t->points.data[HULL_POINTS + number].as].edge;
}

/* Inserts a point into the triangle of an edge. Returns it, or the point that is there already. */
static uint32_t insert_point(sdtf_triangulation *t, uint32_t p, uint32_t e)
{
    uint32_t sides[] = {e, next(t, e), next(t, next(t, e))};
    int32_t winding = t->edges.data[e].winding;
    point *points = t->points.data;
    for (int i = 0; i < 3; i++) {
        uint32_t corner = from(t, sides[i]);
        if (points[corner].x == points[p].x && points[corner].y == points[p].y)
            return points[p].as = corner;
    }
    uint32_t first = (uint32_t)t->edges.count;
    if (!SDTF_EXTEND(t->task, t->edges, 6))
        return p;
    points[p].edge = first;
    for (uint32_t i = 0; i < 3; i++) {
        t->edges.data[first + 2 * i] = (half_edge){.from = p, .winding = winding};
        t->edges.data[first + 2 * i + 1] =
            (half_edge){.from = from(t, sides[i]), .winding = winding};
    }
    for (uint32_t i = 0; i < 3; i++)
        link(t, sides[i], (first + 2 * ((i + 1) % 3)) ^ 1, first + 2 * i);
    for (uint32_t i = 0; i < 3; i++) {
        SDTF_PUSH(t->task, t->doubtful, sides[i]);
        if (orient(t, from(t, sides[i]), from(t, sides[i] ^ 1), p) != 0)
            continue;
        /* It lies on that side, which gives way to its two halves. */
        int32_t border = t->edges.data[sides[i]].border;
        add_patch(t, from(t, sides[i]), from(t, sides[i] ^ 1), p, border);
        set_border(t, first + 2 * i, -border);
        set_border(t, first + 2 * ((i + 1) % 3), border);
        set_border(t, sides[i], 0);
        flip(t, sides[i]);
    }
    restore_delaunay(t);
    return p;
}

/* In the order of their numbers read backwards in binary: 0, 4, 2, 6, 1, 5, 3, 7. Each then splits
 * a gap far from the last, where in their own order the flips could be quadratic, and its search
 * can start at the gap's first point. */
static void insert_points(sdtf_triangulation *t, uint32_t count)
{
    insert_point(t, HULL_POINTS, 0);
    uint32_t top = 1U << (63 - SDTF_LEADING_ZEROS(count));
    for (uint32_t i = top; i > 0 && sdtf_task_ok(t->task);) {
        if (i < count) {
            uint32_t p = HULL_POINTS + i;
            insert_point(t, p, locate(t, p, edge_of(t, i & (i - 1))));
        }
        for (uint32_t bit = top; bit > 0 && !((i ^= bit) & bit);)
            bit /= 2;
    }
}

/* ---- Borders ---- */

/* A border that is still to be laid. */
typedef struct sdtf_border {
    uint32_t from, to;
    int32_t times;
} border;

static void add_detour(sdtf_triangulation *t, border own, uint32_t through)
{
    add_patch(t, own.from, own.to, through, own.times);
    SDTF_PUSH(t->task, t->borders, (border){own.from, through, own.times});
    SDTF_PUSH(t->task, t->borders, (border){through, own.to, own.times});
}

/* A new border crosses the border `e`: both are laid anew through the crossing. */
static void cross_border(sdtf_triangulation *t, border own, uint32_t e)
{
    uint32_t a = own.from, b = own.to;
    uint32_t u = from(t, e), v = from(t, e ^ 1), added = (uint32_t)t->points.count;
    double before = (double)orient(t, a, b, u);
    double along = before / (before - (double)orient(t, a, b, v));
    point start = t->points.data[u], end = t->points.data[v];
    if (added >= MOST_POINTS || 2 * t->crossings.count > added + (size_t)FREE_CROSSINGS)
        t->steps_left = 0;
    SDTF_PUSH(t->task, t->points,
              (point){start.x + (int32_t)lrint(along * (end.x - start.x)),
                      start.y + (int32_t)lrint(along * (end.y - start.y)), 0, added});
    if (!step(t))
        return;
    border met = {u, v, t->edges.data[e].border};
    set_border(t, e, 0);
    uint32_t p = insert_point(t, added, locate(t, added, e));
    if (p == added)
        SDTF_PUSH(t->task, t->crossings, (sdtf_crossing){u - HULL_POINTS, v - HULL_POINTS, along});
    else
        t->points.count--;
    add_detour(t, own, p);
    add_detour(t, met, p);
}

/* The edge from `a` that leads straight towards `b`, or else the last one to the right of that. */
static uint32_t edge_towards(sdtf_triangulation *t, uint32_t a, uint32_t b)
{
    uint32_t e = t->points.data[a].edge;
    while ((orient(t, a, from(t, e ^ 1), b) < 0 || orient(t, a, apex(t, e), b) >= 0) && step(t))
        e = next(t, next(t, e)) ^ 1;
    return e;
}

/* Lists the edges that the way from `a` to `b` crosses, from `e` to the first point on it. Returns
 * the border that it meets before that, or SDTF_NONE. Each edge runs from the right to the left. */
static uint32_t list_crossed(sdtf_triangulation *t, uint32_t a, uint32_t b, uint32_t e)
{
    for (t->crossed.count = 0; step(t) && !t->edges.data[e].border;) {
        SDTF_PUSH(t->task, t->crossed, e);
        int64_t side = orient(t, a, b, apex(t, e ^ 1));
        if (side == 0)
            return SDTF_NONE;
        e = side > 0 ? next(t, e ^ 1) : next(t, next(t, e ^ 1));
    }
    return e;
}

/* Some listed edge can always be flipped, so going round the list ends with it empty. */
static void flip_crossed(sdtf_triangulation *t, uint32_t a, uint32_t b)
{
    while (t->crossed.count > 0 && sdtf_task_ok(t->task)) {
        size_t kept = 0;
        for (size_t i = 0; i < t->crossed.count && step(t); i++) {
            uint32_t e = t->crossed.data[i];
            if (separates(t, apex(t, e), apex(t, e ^ 1), from(t, e), from(t, e ^ 1)))
                flip(t, e);
            if (separates(t, a, b, from(t, e), from(t, e ^ 1)))
                t->crossed.data[kept++] = e;
            else
                SDTF_PUSH(t->task, t->doubtful, e);
        }
        t->crossed.count = kept;
    }
}

static void lay_border(sdtf_triangulation *t, border own)
{
    for (uint32_t a = own.from, b = own.to; a != b && sdtf_task_ok(t->task);) {
        uint32_t e = edge_towards(t, a, b), end = from(t, e ^ 1);
        if (orient(t, a, end, b) == 0) {
            set_border(t, e, t->edges.data[e].border + own.times);
            add_patch(t, a, b, end, own.times);
            restore_delaunay(t);
            a = end;
            continue;
        }
        uint32_t met = list_crossed(t, a, b, next(t, e));
        if (met != SDTF_NONE && sdtf_task_ok(t->task)) {
            cross_border(t, (border){a, b, own.times}, met);
            return;
        }
        flip_crossed(t, a, b);
    }
}

static void lay_ring(sdtf_triangulation *t, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++) {
        uint32_t after = i + 1 < end ? i + 1 : first;
        border own = {t->points.data[i].as, t->points.data[after].as, 1};
        add_patch(t, i, after, own.to, 1);
        add_patch(t, i, own.to, own.from, 1);
        for (lay_border(t, own); t->borders.count > 0 && sdtf_task_ok(t->task);)
            lay_border(t, t->borders.data[--t->borders.count]);
    }
}

/* ---- The whole ---- */

static void flood(sdtf_triangulation *t)
{
    sdtf_index_array *stack = &t->crossed;
    half_edge *edges = t->edges.data;
    stack->count = 0;
    SDTF_PUSH(t->task, *stack, 0);
    while (stack->count > 0 && sdtf_task_ok(t->task)) {
        uint32_t e = stack->data[--stack->count];
        for (int32_t winding = edges[e ^ 1].winding + edges[e].border; !edges[e].flooded;
             e = next(t, e)) {
            edges[e].flooded = true;
            edges[e].winding = winding;
            if (!edges[e ^ 1].flooded)
                SDTF_PUSH(t->task, *stack, e ^ 1);
            assert(winding == 0 || from(t, e) >= HULL_POINTS);
        }
    }
}

static bool is_inside(const sdtf_triangulation *t, uint32_t e)
{
    int32_t winding = t->edges.data[e].winding;
    return t->directed ? winding > 0 : winding % 2 != 0;
}

static point on_grid(const sdtf_triangulation *t, sdtf_xy at, uint32_t number)
{
    return (point){(int32_t)((at.x - t->low.x) * t->scale + 0.5),
                   (int32_t)((at.y - t->low.y) * t->scale + 0.5), 0, number};
}

/* The grid's step is a power of two, so that whole numbers which lie on a line stay on it. */
static bool start(sdtf_triangulation *t, const sdtf_xy *given, uint32_t count)
{
    sdtf_xy low = given[0], high = low;
    for (uint32_t i = 1; i < count; i++) {
        low = (sdtf_xy){fmin(low.x, given[i].x), fmin(low.y, given[i].y)};
        high = (sdtf_xy){fmax(high.x, given[i].x), fmax(high.y, given[i].y)};
    }
    int bits;
    double size = fmax(high.x - low.x, high.y - low.y);
    frexp(size, &bits);
    t->low = low;
    t->scale = ldexp(1, GRID_BITS - bits);
    if (!isfinite(size * t->scale))
        return false;
    point *points = SDTF_EXTEND(t->task, t->points, HULL_POINTS + count);
    half_edge *edges = SDTF_EXTEND(t->task, t->edges, HULL_EDGES);
    if (!edges)
        return false;
    for (uint32_t i = 0; i < HULL_POINTS; i++) {
        points[i] = (point){i == 1 ? INT32_MAX : -1, i == 2 ? INT32_MAX : -1, 2 * i, i};
        edges[2 * i] = (half_edge){.from = i, .next = 2 * ((i + 1) % 3)};
        edges[2 * i + 1] = (half_edge){.from = (i + 1) % 3, .flooded = true};
    }
    for (uint32_t i = 0; i < count; i++)
        points[HULL_POINTS + i] = on_grid(t, given[i], HULL_POINTS + i);
    return true;
}

void sdtf_triangulation_begin(sdtf_triangulation *t, const sdtf_xy *points, const uint32_t *starts,
                              size_t ring_count)
{
    uint32_t count = starts[ring_count];
    t->triangles.count = t->patches.count = t->crossings.count = 0;
    t->points.count = t->edges.count = t->doubtful.count = t->borders.count = 0;
    t->offering = 0;
    t->changed = false;
    t->steps_left = count < MOST_POINTS ? (uint64_t)count * STEPS_A_POINT : 0;
    if (count < 3 || !step(t) || !start(t, points, count))
        return;
    insert_points(t, count);
    for (size_t i = 0; i < ring_count && sdtf_task_ok(t->task); i++)
        lay_ring(t, HULL_POINTS + starts[i], HULL_POINTS + starts[i + 1]);
    flood(t);
}

bool sdtf_triangulation_add(sdtf_triangulation *t, sdtf_xy at, uint32_t near)
{
    uint32_t p = (uint32_t)t->points.count;
    double x = (at.x - t->low.x) * t->scale, y = (at.y - t->low.y) * t->scale;
    if (p == 0 || !(x >= 0 && y >= 0 && x <= 1 << GRID_BITS && y <= 1 << GRID_BITS))
        return false;
    /* A walk may cross a whole region. The user's own limit must see to the sum of them. */
    t->steps_left = p < MOST_POINTS ? (uint64_t)p * STEPS_A_POINT : 0;
    SDTF_PUSH(t->task, t->points, on_grid(t, at, p));
    uint32_t e = locate(t, p, edge_of(t, near));
    bool free = sdtf_task_ok(t->task) && is_inside(t, e);
    for (int side = 0; free && side < 3; side++, e = next(t, e))
        free = !t->edges.data[e].border || orient(t, from(t, e), from(t, e ^ 1), p) != 0;
    if (free && insert_point(t, p, e) == p)
        return t->changed = true;
    t->points.count = p;
    return false;
}

bool sdtf_triangulation_next_edge(sdtf_triangulation *t, uint32_t ends[2])
{
    while (sdtf_task_ok(t->task) && (t->offering < t->edges.count || t->changed)) {
        if (t->offering == t->edges.count) {
            t->offering = 0;
            t->changed = false;
            t->steps += t->edges.count / 16;
        }
        uint32_t e = (t->offering += 2) - 2;
        half_edge *own = &t->edges.data[e];
        if (!own->offered && !own->border && is_inside(t, e)) {
            ends[0] = own[0].from - HULL_POINTS;
            ends[1] = own[1].from - HULL_POINTS;
            return own->offered = true;
        }
    }
    return false;
}

void sdtf_triangulation_end(sdtf_triangulation *t)
{
    uint32_t *to = SDTF_EXTEND(t->task, t->triangles, t->edges.count);
    if (!to)
        return;
    t->steps_left += t->edges.count;
    for (uint32_t e = 0; e < t->edges.count; e++) {
        int32_t winding = t->edges.data[e].winding;
        if (winding == 0 || e > next(t, e) || e > next(t, next(t, e)))
            continue;
        add_patch(t, from(t, e), from(t, e ^ 1), apex(t, e), winding - (winding > 0));
        if (is_inside(t, e)) {
            *to++ = from(t, e) - HULL_POINTS;
            *to++ = from(t, e ^ 1) - HULL_POINTS;
            *to++ = apex(t, e) - HULL_POINTS;
        }
    }
    t->triangles.count = (size_t)(to - t->triangles.data);
}

void sdtf_triangulate(sdtf_triangulation *t, const sdtf_xy *points, const uint32_t *starts,
                      size_t ring_count)
{
    sdtf_triangulation_begin(t, points, starts, ring_count);
    sdtf_triangulation_end(t);
}

void sdtf_triangulation_free(sdtf_triangulation *t)
{
    SDTF_FREE_ALL(t->triangles.data, t->crossings.data, t->points.data, t->edges.data,
                  t->doubtful.data, t->crossed.data, t->borders.data, t->patches.data);
}
