#include "layers/geometry/curved/forms.h"

#define DEFAULT_TOLERANCE 2e-3 /* of the size */
#define NOISE 2e-15            /* of the distance from the origin */

enum { FREE_STEPS = 1 << 20 };

void sdtf_forms_begin(sdtf_forms *forms)
{
    sdtf_builder *b = forms->builder;
    forms->task = &b->task;
    forms->spans.count = forms->points.count = forms->knots.count = 0;
    forms->vertices_left = b->vertices_left;
    forms->steps = 0;
    forms->most_steps = FREE_STEPS + b->options->max_triangles * (SDTF_STEPS_A_VERTEX / 2);
    if (b->vertices_left == 0)
        sdtf_spend_vertices(b, 1);
}

void sdtf_forms_end(sdtf_forms *forms)
{
    sdtf_builder *b = forms->builder;
    uint64_t worth = forms->steps / SDTF_STEPS_A_VERTEX;
    uint64_t spent = forms->vertices_left - b->vertices_left;
    uint64_t more = worth > spent ? worth - spent : 0;
    b->effort += more;
    b->vertices_left -= more < b->vertices_left ? more : b->vertices_left;
}

void sdtf_forms_free(sdtf_forms *forms)
{
    sdtf_free(forms->spans.data);
    sdtf_free(forms->points.data);
    sdtf_free(forms->knots.data);
}

void sdtf_fail_triangles(sdtf_forms *forms)
{
    sdtf_task_fail(
        forms->task, SDTF_ERROR_LIMIT,
        "at this tolerance and angle, the object needs more than %s triangles or their time "
        "(geometry.max_triangles)",
        sdtf_grouped(forms->builder->options->max_triangles).text);
}

double sdtf_noise_in(sdtf_bounding_box box)
{
    return NOISE * (sdtf_length(box.min) + sdtf_length(box.max));
}

double sdtf_tolerance_in(const sdtf_forms *forms, sdtf_bounding_box box)
{
    double chosen = forms->builder->options->tolerance;
    return sdtf_greater(chosen > 0 ? chosen : DEFAULT_TOLERANCE * sdtf_diagonal(box),
                        10 * sdtf_noise_in(box));
}
