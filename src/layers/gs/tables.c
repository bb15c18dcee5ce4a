#include "layers/gs/tables.h"

#include <stdlib.h>

sdtf_status sdtf_gs_make_lists(sdtf_context *context, const uint32_t *keys, const uint32_t *values,
                               size_t count, uint32_t key_count, uint32_t **table,
                               sdtf_error *error)
{
    *table = NULL;
    if (count == 0)
        return SDTF_OK;
    sdtf_status status;
    uint32_t *made = sdtf_allocate_zeroed(context, (uint64_t)key_count + 1 + count, sizeof *made,
                                          &status, error);
    if (!made)
        return status;
    /* A counting sort: each entry holds its list's length, then its end, and at last its start. */
    for (size_t i = 0; i < count; i++) {
        assert(keys[i] < key_count);
        made[keys[i]]++;
    }
    uint32_t end = key_count + 1;
    for (uint32_t key = 0; key <= key_count; key++)
        made[key] = end += made[key];
    for (size_t i = count; i-- > 0;)
        made[--made[keys[i]]] = values ? values[i] : (uint32_t)i;
    *table = made;
    return SDTF_OK;
}

static int compare_names(const void *first, const void *second)
{
    const gs_name *a = first, *b = second;
    if (a->scope != b->scope)
        return a->scope < b->scope ? -1 : 1;
    int order = sdtf_string_compare(&a->text, &b->text);
    return order ? order : (a->index > b->index) - (a->index < b->index);
}

void sdtf_gs_sort_names(gs_names *names)
{
    sdtf_sort(names->data, names->count, sizeof *names->data, compare_names);
}

bool sdtf_gs_name_repeats(const gs_names *names, size_t position)
{
    const gs_name *name = &names->data[position];
    return position > 0 && name[-1].scope == name->scope &&
           sdtf_string_compare(&name[-1].text, &name->text) == 0;
}

sdtf_index sdtf_gs_find_name(const gs_names *names, const sdtf_string *text)
{
    size_t low = 0, high = names->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (sdtf_string_compare(&names->data[middle].text, text) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    bool found = low < names->count && sdtf_string_compare(&names->data[low].text, text) == 0;
    return found ? names->data[low].index : SDTF_NONE;
}

static int by_number(const void *a, const void *b)
{
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

void sdtf_gs_sort_distinct(gs_numbers *numbers)
{
    sdtf_sort(numbers->data, numbers->count, sizeof *numbers->data, by_number);
    size_t kept = 0;
    for (size_t i = 0; i < numbers->count; i++)
        if (kept == 0 || numbers->data[i] != numbers->data[kept - 1])
            numbers->data[kept++] = numbers->data[i];
    numbers->count = kept;
}

uint32_t sdtf_gs_position_in(const gs_numbers *sorted, uint32_t number)
{
    const uint32_t *found =
        sorted->count ? bsearch(&number, sorted->data, sorted->count, sizeof number, by_number)
                      : NULL;
    return found ? (uint32_t)(found - sorted->data) : SDTF_NONE;
}
