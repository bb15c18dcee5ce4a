#include "programs/common/names.h"

#include "programs/common/buffer.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(render_names *set)
{
    if (set->count < set->capacity)
        return true;
    uint32_t capacity = set->capacity * 2 + 16;
    sdtf_string *names = render_resize(set->names, capacity, sizeof *names);
    if (!names)
        return false;
    set->names = names;
    uint32_t *sorted = render_resize(set->sorted, capacity, sizeof *sorted);
    if (!sorted)
        return false;
    set->sorted = sorted;
    set->capacity = capacity;
    return true;
}

uint32_t render_names_add(render_names *set, const sdtf_string *name, uint32_t guess)
{
    if (guess < set->count && sdtf_string_compare(name, &set->names[guess]) == 0)
        return guess;
    uint32_t low = 0;
    for (uint32_t high = set->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        int order = sdtf_string_compare(name, &set->names[set->sorted[middle]]);
        if (order == 0)
            return set->sorted[middle];
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    if (!make_room(set))
        return SDTF_NONE;
    memmove(set->sorted + low + 1, set->sorted + low, (set->count - low) * sizeof *set->sorted);
    set->sorted[low] = set->count;
    set->names[set->count] = *name;
    return set->count++;
}

void render_names_free(render_names *set)
{
    free(set->names);
    free(set->sorted);
}

bool render_is_guid(const sdtf_string *string)
{
    enum { GUID_LENGTH = 36 };
    sdtf_typed typed;
    return string->size >= GUID_LENGTH &&
           !sdtf_value_typed(&(sdtf_value){string->data - 1, string->size + 2, SDTF_STRING, NULL},
                             SDTF_TYPE_GUID, &typed, NULL);
}
