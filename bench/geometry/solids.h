/* The list that make.js writes beside `solids`, and how far triangles lie from those exact shapes.
 * It is C and C++, so that both meshers are measured by the same code. */
#ifndef BENCH_SOLIDS_H
#define BENCH_SOLIDS_H

#include <math.h>
#include <stdio.h>

enum { BOX, CYLINDER, SPHERE, CONE, PLATE };

/* It stands on the xy plane, around the z axis, and is then moved by the rows of `place`. A box or
 * plate is 2 r wide, and a plate's hole r. A sphere lies around the origin. */
typedef struct solid {
    double kind, r, h, place[3][4];
} solid;

typedef struct errors {
    double triangles, largest;
    double area, between; /* the volume between the triangles and the solids */
} errors;

static int read_solid(FILE *list, solid *out)
{
    return fread(out, sizeof *out, 1, list) == 1;
}

/* Near the solid's surface, as the points of a mesh are. */
static double distance_to(const solid *own, const double *world)
{
    double p[3] = {0, 0, 0};
    for (int row = 0; row < 3; row++)
        for (int i = 0; i < 3; i++)
            p[i] += own->place[row][i] * (world[row] - own->place[row][3]);
    double radius = hypot(p[0], p[1]), square = fmax(fabs(p[0]), fabs(p[1])) - own->r;
    double side = own->kind == BOX     ? square
                  : own->kind == PLATE ? fmax(square, own->r / 2 - radius)
                  : own->kind == CYLINDER
                      ? radius - own->r
                      : ((radius - own->r) * own->h + p[2] * own->r) / hypot(own->r, own->h);
    return fabs(own->kind == SPHERE ? hypot(radius, p[2]) - own->r
                                    : fmax(side, fmax(-p[2], p[2] - own->h)));
}

/* At the middle of the triangle and of its sides. The latter give the mean of a quadratic. */
static void measure_triangle(errors *sum, const solid *own, const double *a, const double *b,
                             const double *c)
{
    double points[4][3], square = 0;
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
        points[0][i] = (a[i] + b[i]) / 2;
        points[1][i] = (b[i] + c[i]) / 2;
        points[2][i] = (c[i] + a[i]) / 2;
        points[3][i] = (a[i] + b[i] + c[i]) / 3;
        square += pow((b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]), 2);
    }
    for (int i = 0; i < 4; i++) {
        double distance = distance_to(own, points[i]);
        sum->largest = fmax(sum->largest, distance);
        sum->between += i < 3 ? distance * sqrt(square) / 6 : 0;
    }
    sum->area += sqrt(square) / 2;
    sum->triangles++;
}

static void report(double milliseconds, size_t solids, const errors *sum)
{
    printf("{\"ms\":%.3f,\"answer\":%zu,\"triangles\":%.0f,\"largest\":%.6g,\"mean\":%.6g}\n",
           milliseconds, solids, sum->triangles, sum->largest,
           sum->area > 0 ? sum->between / sum->area : 0);
}

#endif
