#include "programs/serve/scene/legend.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

#include "programs/common/text.h"
#include "programs/serve/made/packet.h"

enum { MOST_LISTED = 100, LONGEST_LISTED = 500, MOST_ELEMENTS = 1 << 22 };

typedef struct source {
    size_t parts;
    double figure;
    size_t votes; /* elements of the category that `figure` is */
} source;

/* One element of a source's value. */
typedef struct element {
    sdtf_value value;
    size_t source, order; /* the second rises with the parts, and within a list */
} element;

/* A run of equal elements. */
typedef struct category {
    const element *first, *end;
} category;

typedef struct legend {
    serve_facet facet;
    source *sources;
    render_buffer elements;
    bool any, only_colors, only_numbers;
    render_buffer json;
} legend;

static double color_of(const serve_elements *elements)
{
    sdtf_typed typed;
    if (elements->type != SDTF_TYPE_COLOR ||
        sdtf_value_typed(&elements->whole, SDTF_TYPE_COLOR, &typed, NULL) != SDTF_OK)
        return NAN;
    return serve_pack_color(typed.as.color);
}

static sdtf_status classify(legend *job, size_t index, serve_elements elements, sdtf_error *error)
{
    (void)error;
    double color = color_of(&elements), mean = serve_elements_mean(elements, &job->only_numbers);
    job->any = true;
    job->only_colors &= !isnan(color);
    job->sources[index].figure = isnan(color) ? mean : color;
    return SDTF_OK;
}

static sdtf_status gather(legend *job, size_t index, serve_elements elements, sdtf_error *error)
{
    for (element each = {.source = index}; serve_elements_next(&elements, &each.value);) {
        if ((each.order = job->elements.size / sizeof each) == MOST_ELEMENTS)
            return sdtf_set_error(error, SDTF_ERROR_LIMIT,
                                  "there are too many values for a legend");
        render_bytes(&job->elements, &each, sizeof each);
    }
    return job->elements.failure ? render_no_memory(error) : SDTF_OK;
}

/* Counts each source's parts, and hands on the value of those that have one. A source that cannot
 * be read has none; its parts' details tell why. */
static sdtf_status read_sources(legend *job, serve_order *order,
                                sdtf_status (*take)(legend *, size_t, serve_elements, sdtf_error *),
                                sdtf_error *error)
{
    const serve_parts *parts = &order->entry->parts;
    sdtf_status status = SDTF_OK;
    for (size_t i = 0; i <= sdtf_count(order->entry->asset, job->facet.array); i++)
        job->sources[i] = (source){.figure = NAN};
    for (size_t i = 0; status == SDTF_OK && i < parts->count; i++) {
        size_t index = serve_facet_source(&job->facet, &parts->all[i].first);
        serve_elements elements;
        if (job->sources[index].parts++ > 0 ||
            (status = serve_go_on(&order->filter.patience, error)))
            continue;
        status = serve_facet_read(&job->facet, &order->filter.reader, index, &elements, error);
        if (status == SDTF_OK && elements.whole.kind > SDTF_NULL)
            status = take(job, index, elements, error);
        status = serve_is_damage(status) ? SDTF_OK : status;
    }
    return status;
}

static int order_elements(const void *left, const void *right)
{
    const element *a = left, *b = right;
    int order = serve_order_values(&a->value, &b->value);
    return order ? order : a->order < b->order ? -1 : 1;
}

static int order_categories(const void *left, const void *right)
{
    return ((const category *)left)->first->order < ((const category *)right)->first->order ? -1
                                                                                            : 1;
}

/* Returns how many parts are in the category. A source's elements are neighbours in it. */
static size_t vote(legend *job, category own, size_t position)
{
    size_t parts = 0;
    for (const element *at = own.first, *end = at; at < own.end; at = end) {
        source *voter = &job->sources[at->source];
        while (end < own.end && end->source == at->source)
            end++;
        if ((size_t)(end - at) > voter->votes)
            *voter = (source){voter->parts, (double)position, (size_t)(end - at)};
        parts += voter->parts;
    }
    return parts;
}

/* `json` is the value's text, for the page to filter by. A long value has only its start. */
static void describe(render_buffer *out, const sdtf_value *value, size_t parts)
{
    render_buffer text = {0};
    bool whole = value->size <= LONGEST_LISTED;
    if (whole)
        render_value(&text, value);
    else
        render_preview(&text, value, LONGEST_LISTED);
    render_char(&text, '\0');
    render_uint_after(out, "{\"count\":", parts);
    render_text(out, whole ? ",\"json\":" : ",\"start\":");
    render_quoted(out, text.failure ? "" : text.data);
    render_char(out, '}');
    out->failure |= text.failure;
    render_free(&text);
}

static void sort_into_categories(legend *job)
{
    element *all = (element *)(void *)job->elements.data;
    size_t count = job->elements.size / sizeof *all, kinds = 0;
    category *categories = malloc((count + 1) * sizeof *categories);
    if (!categories) {
        job->json.failure = ENOMEM;
        return;
    }
    if (count > 0)
        qsort(all, count, sizeof *all, order_elements);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || serve_order_values(&all[i - 1].value, &all[i].value) != 0)
            categories[kinds++].first = &all[i];
        categories[kinds - 1].end = &all[i + 1];
    }
    qsort(categories, kinds, sizeof *categories, order_categories);
    render_uint_after(&job->json, "{\"kind\":\"categories\",\"total\":", kinds);
    render_text(&job->json, ",\"categories\":[");
    for (size_t i = 0; i < kinds; i++) {
        size_t parts = vote(job, categories[i], i);
        render_text(&job->json, i > 0 && i < MOST_LISTED ? "," : "");
        if (i < MOST_LISTED)
            describe(&job->json, &categories[i].first->value, parts);
    }
    render_text(&job->json, "]}");
    free(categories);
}

sdtf_status serve_make_legend(serve_order *order, sdtf_error *error)
{
    const serve_parts *parts = &order->entry->parts;
    legend job = {serve_facet_named(order->target->by.at[0]), .only_colors = true,
                  .only_numbers = true};
    job.sources =
        calloc((size_t)sdtf_count(order->entry->asset, job.facet.array) + 1, sizeof(source));
    if (!job.sources)
        return render_no_memory(error);
    sdtf_status status = read_sources(&job, order, classify, error);
    if (status == SDTF_OK && job.any && (job.only_colors || job.only_numbers))
        render_format(&job.json, "{\"kind\":\"%s\"}", job.only_colors ? "colors" : "numbers");
    else if (status == SDTF_OK && (status = read_sources(&job, order, gather, error)) == SDTF_OK)
        sort_into_categories(&job);
    for (size_t i = 0; status == SDTF_OK && i < parts->count; i++) {
        const source *own = &job.sources[serve_facet_source(&job.facet, &parts->all[i].first)];
        render_bytes(order->out, &own->figure, sizeof own->figure);
    }
    serve_packet_end(order->out, &job.json);
    render_free(&job.elements);
    free(job.sources);
    return status;
}
