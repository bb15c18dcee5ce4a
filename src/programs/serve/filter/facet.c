#include "programs/serve/filter/facet.h"

#include <math.h>

#define PREFIX "attributes."

serve_facet serve_facet_named(const char *name)
{
    sdtf_array array = strcmp(name, "chunk") == 0    ? SDTF_CHUNKS
                       : strcmp(name, "branch") == 0 ? SDTF_NODES
                       : strcmp(name, "type") == 0   ? SDTF_TYPE_HINTS
                                                     : SDTF_ATTRIBUTES;
    return (serve_facet){array,
                         name + (strncmp(name, PREFIX, strlen(PREFIX)) ? 0 : strlen(PREFIX))};
}

serve_sources serve_sources_of(const sdtf_step *step)
{
    return (serve_sources){step->chunk, step->depth > 0 ? step->node->index : SDTF_NONE,
                           step->item.type_hint, step->item.attributes};
}

size_t serve_facet_source(const serve_facet *facet, const serve_sources *sources)
{
    sdtf_index index = facet->array == SDTF_CHUNKS       ? sources->chunk
                       : facet->array == SDTF_NODES      ? sources->node
                       : facet->array == SDTF_TYPE_HINTS ? sources->type_hint
                                                         : sources->attributes;
    return index == SDTF_NONE ? 0 : (size_t)index + 1;
}

static sdtf_status read_name(const sdtf_asset *asset, sdtf_array array, sdtf_index index,
                             sdtf_value *out, sdtf_error *error)
{
    sdtf_node node = {0};
    sdtf_type_hint hint = {0};
    sdtf_status status = array == SDTF_TYPE_HINTS ? sdtf_get_type_hint(asset, index, &hint, error)
                         : array == SDTF_NODES    ? sdtf_get_node(asset, index, &node, error)
                                                  : sdtf_get_chunk(asset, index, &node, error);
    sdtf_string name = array == SDTF_TYPE_HINTS ? hint.name : node.name;
    if (status == SDTF_OK && array == SDTF_CHUNKS)
        status = sdtf_node_label(asset, &node, &name, error);
    if (status == SDTF_OK && name.data) /* with its quotes */
        *out = (sdtf_value){.data = name.data - 1, .size = name.size + 2, .kind = SDTF_STRING};
    return status;
}

sdtf_status serve_facet_read(const serve_facet *facet, render_reader *reader, size_t source,
                             serve_elements *out, sdtf_error *error)
{
    *out = (serve_elements){0};
    if (source == 0)
        return SDTF_OK;
    sdtf_index index = (sdtf_index)(source - 1);
    if (facet->array != SDTF_ATTRIBUTES)
        return read_name(reader->asset, facet->array, index, &out->whole, error);
    sdtf_attributes set;
    sdtf_attribute each;
    sdtf_status status = render_read_attributes(reader, index, &set, error);
    while (status == SDTF_OK && sdtf_attributes_next(&set, &each)) {
        if (sdtf_string_equals(&each.name, facet->name)) {
            out->whole = each.item.value;
            return sdtf_get_type(reader->asset, each.item.type_hint, &out->type, error);
        }
    }
    return status;
}

bool serve_elements_next(serve_elements *elements, sdtf_value *out)
{
    bool is_one = elements->type == SDTF_TYPE_COLOR || elements->type >= SDTF_TYPE_ARC;
    for (;;) {
        if (!elements->started) {
            elements->started = true;
            *out = elements->whole;
        } else if (elements->depth == 0) {
            return false;
        } else if (!sdtf_iterator_next(&elements->lists[elements->depth - 1], NULL, out)) {
            elements->depth--;
            continue;
        }
        if (out->kind == SDTF_ARRAY && !is_one && elements->depth < SERVE_DEEPEST_LIST)
            elements->lists[elements->depth++] = sdtf_value_iterate(out);
        else if (out->kind > SDTF_NULL)
            return true;
    }
}

static int next_mark(const sdtf_value *value, size_t *at)
{
    while (*at < value->size && (unsigned char)value->data[*at] <= ' ')
        ++*at;
    return *at < value->size ? (unsigned char)value->data[(*at)++] : 0;
}

int serve_order_values(const sdtf_value *a, const sdtf_value *b)
{
    sdtf_string texts[2];
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->kind == SDTF_STRING && sdtf_value_string(a, &texts[0], NULL) == SDTF_OK &&
        sdtf_value_string(b, &texts[1], NULL) == SDTF_OK)
        return sdtf_string_compare(&texts[0], &texts[1]);
    for (size_t in_a = 0, in_b = 0;;) {
        int mark = next_mark(a, &in_a), order = mark - next_mark(b, &in_b);
        if (order != 0 || mark == 0)
            return order;
    }
}

double serve_elements_mean(serve_elements elements, bool *only)
{
    /* Under these, .NET writes NaN and the infinities as text. */
    bool is_real = elements.type == SDTF_TYPE_DOUBLE || elements.type == SDTF_TYPE_SINGLE;
    double mean = 0, count = 0, number;
    for (sdtf_value each; serve_elements_next(&elements, &each);) {
        if (each.kind != SDTF_NUMBER) {
            *only &= is_real;
        } else if (sdtf_value_double(&each, &number, NULL) == SDTF_OK && isfinite(number)) {
            count++;
            mean += number / count - mean / count;
        }
    }
    return count > 0 ? mean : NAN;
}
