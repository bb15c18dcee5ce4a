/* The numbers of one object's curves and surfaces, and the work that is spent on them. */
#ifndef SDTF_GEOMETRY_CURVED_FORMS_H
#define SDTF_GEOMETRY_CURVED_FORMS_H

#include "layers/geometry/shape/builder.h"

enum {
    SDTF_HIGHEST_DEGREE = 63,
    SDTF_STEPS_A_VERTEX = 32 /* a step is about what a point of a cubic curve takes */
};

/* A point times its weight, and the weight. */
typedef struct sdtf_weighted {
    sdtf_xyz at;
    double weight;
} sdtf_weighted;

/* A smooth piece: a Bezier curve of degree + 1 points, or with degree 0 an arc. That has three: its
 * centre with the first angle for a weight, its x axis with the sweep, and its y axis. */
typedef struct sdtf_span {
    double from, to;
    uint32_t first;
    uint8_t degree;
    bool breaks; /* it need not go on smoothly from the span before it */
} sdtf_span;

/* Zero it and set `builder` to start. It keeps its memory from one object to the next. */
typedef struct sdtf_forms {
    sdtf_builder *builder;
    sdtf_task *task; /* the builder's */
    SDTF_ARRAY_OF(sdtf_span) spans;
    SDTF_ARRAY_OF(sdtf_weighted) points;
    SDTF_ARRAY_OF(double) knots;
    uint64_t steps, most_steps;
    uint64_t vertices_left; /* of the item, when the object began */
} sdtf_forms;

void sdtf_forms_begin(sdtf_forms *forms);

/* Work that gave no vertices counts as some, so that an item of many objects has a limit too. */
void sdtf_forms_end(sdtf_forms *forms);

void sdtf_forms_free(sdtf_forms *forms);

SDTF_COLD void sdtf_fail_triangles(sdtf_forms *forms);

/* Counts work. False after any failure, which may be that the object has had its share. */
static inline bool sdtf_work(sdtf_forms *forms, uint64_t steps)
{
    if ((forms->steps += steps) > forms->most_steps)
        sdtf_fail_triangles(forms);
    return sdtf_task_ok(forms->task);
}

/* How far apart two points in a box can be from rounding alone. */
double sdtf_noise_in(sdtf_bounding_box box);

/* The tolerance for an object in a box. */
double sdtf_tolerance_in(const sdtf_forms *forms, sdtf_bounding_box box);

static inline double sdtf_angle_of(const sdtf_forms *forms)
{
    return forms->builder->options->angle * (SDTF_PI / 180);
}

#endif
