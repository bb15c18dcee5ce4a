#include "reader/asset/skim.h"

#include "reader/json/characters.h"
#include "reader/json/scan.h"

enum {
    NEAR = 16,        /* records that are passed over without a jump */
    WIDE_AFTER = 1024 /* bytes in a row, after which it pays to sift ahead */
};

_Static_assert((int)SDTF_MOST_WANTED <= SDTF_SIEVE_INITIALS, "each name may have its own initial");

void sdtf_skimmer_start(sdtf_skimmer *skimmer, const sdtf_asset *asset, sdtf_array array)
{
    skimmer->last = skimmer->jumped = NULL;
    skimmer->size = 0;
    memset(skimmer->spelling, 0, sizeof skimmer->spelling);
    sdtf_skeleton_start(&skimmer->skeleton, asset, array);
}

void sdtf_skimmer_want(sdtf_skimmer *skimmer, const sdtf_string *names, size_t count)
{
    sdtf_sieve *sieve = &skimmer->sieve;
    skimmer->names = names;
    skimmer->name_count = count;
    const bool same = skimmer->jumped && sieve->initial_count == 1 && count == 1 &&
                      names->size > 0 && sieve->initials[0] == *names->data;
    sieve->initial_count = 0;
    for (size_t i = 0; i < count; i++) {
        char initial = *(names[i].size ? names[i].data : "\"");
        if (i == 0 || !memchr(sieve->initials, initial, sieve->initial_count))
            sieve->initials[sieve->initial_count++] = initial;
    }
    if (!same)
        skimmer->jumped = NULL;
    skimmer->spelled = 0;
    if (names->size + 2 > sizeof skimmer->spelling)
        return;
    bool plain = true;
    for (size_t i = 0; i < names->size; i++) {
        char c = skimmer->spelling[i] = names->data[i];
        plain &= (signed char)c >= ' ' && c != '"' && c != '\\';
    }
    memcpy(skimmer->spelling + names->size, "\":", 2);
    skimmer->spelled = plain ? (4U << names->size) - 1 : 0;
}

/* False if what stands at `quote` is no name with a colon. */
SDTF_INLINE bool take_key(const sdtf_skimmer *skimmer, const char *quote, const char **values)
{
    const char *end = skimmer->skeleton.end;
    /* Most often one name is wanted, and here it is. */
    const sdtf_string *first = skimmer->names;
    if (skimmer->spelled && end - quote > 18 &&
        !(skimmer->spelled & ~sdtf_lanes_equal(quote + 1, skimmer->spelling))) {
        *values = sdtf_skip_space(quote + first->size + 3, end);
        return *values < end;
    }
    sdtf_string name = sdtf_string_at(quote, end);
    const char *value = sdtf_scan_mark(quote + name.size + 2, end, ':');
    if (!value || (name.escaped && !sdtf_scan_string(quote, end)))
        return false;
    for (size_t i = 0; i < skimmer->name_count; i++) {
        const sdtf_string *wanted = &skimmer->names[i];
        if ((name.escaped || name.size == wanted->size) &&
            sdtf_string_is(&name, wanted->data, wanted->size))
            values[i] = value;
    }
    return value < end;
}

/* The next quote, comma or bracket in a window that has one. */
SDTF_INLINE const char *take_event(sdtf_sieve *sieve)
{
    int block = SDTF_TRAILING_ZEROS(sieve->filled);
    uint64_t bits = sieve->blocks[block], rest = bits & (bits - 1);
    sieve->blocks[block] = rest;
    sieve->filled &= sieve->filled - (rest == 0);
    return sieve->window + (block * SDTF_BLOCK_SIZE + SDTF_TRAILING_ZEROS(bits));
}

/* To any record but the next. The window is kept if the record starts in it. */
SDTF_NOINLINE static bool jump(sdtf_skimmer *skimmer, sdtf_index index)
{
    sdtf_skeleton *place = &skimmer->skeleton;
    sdtf_sieve *sieve = &skimmer->sieve;
    bool near = skimmer->jumped && index >= place->known_index && index - place->known_index < NEAR;
    while (near && place->known_index < index && sieve->filled) {
        const char *event = take_event(sieve);
        place->known = *event == '"' ? place->known : event + 1;
        place->known_index += *event != '"';
    }
    if (near && place->known_index == index)
        return sdtf_skeleton_move(place, index);
    /* Neighbours often share a set, and a caller may ask for one name after another. */
    if (skimmer->last && index == skimmer->last_index) {
        place->known = skimmer->last;
        place->known_index = index;
        place->ready_until = index + 1;
    }
    if (!sdtf_skeleton_move(place, index))
        return false;
    sieve->next = place->known;
    skimmer->jumped = near ? skimmer->jumped : place->known;
    sieve->state = (sdtf_mark){0, 0};
    sieve->filled = 0;
    return true;
}

/* Returns the comma or bracket after the record at `known`, or NULL. */
SDTF_INLINE const char *take_keys(sdtf_skimmer *skimmer, const char **values)
{
    const sdtf_skeleton *place = &skimmer->skeleton;
    sdtf_sieve *sieve = &skimmer->sieve;
    const char *begin = sdtf_skip_space(place->known, place->end);
    if (begin == place->end || *begin != '{')
        return NULL;
    for (;;) {
        while (SDTF_UNLIKELY(!sieve->filled)) {
            if (sieve->next == place->end)
                return NULL;
            place->asset->outline.kernel->sift(sieve, place->end,
                                               sieve->next - skimmer->jumped > WIDE_AFTER);
        }
        const char *event = take_event(sieve);
        if (*event != '"')
            return event;
        if (!take_key(skimmer, event, values))
            return NULL;
    }
}

SDTF_INLINE bool skim(sdtf_skimmer *skimmer, sdtf_index index, const char **values)
{
    sdtf_skeleton *place = &skimmer->skeleton;
    bool next = skimmer->jumped && index == place->known_index && index < place->ready_until;
    const char *stop =
        SDTF_LIKELY(next) || jump(skimmer, index) ? take_keys(skimmer, values) : NULL;
    if (!stop) {
        skimmer->jumped = NULL;
        return false;
    }
    skimmer->last = place->known;
    skimmer->last_index = index;
    skimmer->size = (size_t)(stop - place->known);
    place->known = stop + 1;
    place->known_index++;
    return true;
}

bool sdtf_skim(sdtf_skimmer *skimmer, sdtf_index index, const char **values)
{
    memset(values, 0, skimmer->name_count * sizeof *values);
    return skim(skimmer, index, values);
}

SDTF_NOINLINE static sdtf_status read_plainly(sdtf_skimmer *skimmer, sdtf_index set, sdtf_item *out,
                                              sdtf_error *error)
{
    sdtf_attributes all = {0};
    for (size_t i = 0; i < skimmer->name_count; i++)
        out[i] = sdtf_no_item;
    sdtf_status status =
        set == SDTF_NONE ? SDTF_OK : sdtf_get_attributes(skimmer->skeleton.asset, set, &all, error);
    skimmer->size = status == SDTF_OK ? all.json.size : 0;
    for (sdtf_attribute each; skimmer->size > 0 && sdtf_attributes_next(&all, &each);)
        for (size_t i = 0; i < skimmer->name_count; i++)
            if (sdtf_string_compare(&each.name, &skimmer->names[i]) == 0)
                out[i] = each.item;
    return status;
}

sdtf_status sdtf_skim_attributes(sdtf_skimmer *skimmer, sdtf_index set, sdtf_item *out,
                                 sdtf_error *error)
{
    sdtf_skeleton *skeleton = &skimmer->skeleton;
    const char *values[SDTF_MOST_WANTED];
    const size_t count = skimmer->name_count;
    values[0] = NULL; /* apart, so that one name costs no call of memset */
    for (size_t i = 1; i < count; i++)
        values[i] = NULL;
    bool found = set != SDTF_NONE && skim(skimmer, set, values);
    for (size_t i = 0; found && i < count; i++) {
        if (!values[i]) {
            out[i] = sdtf_no_item;
            continue;
        }
        const char *after = sdtf_match_attribute(skeleton, values[i], &out[i]);
        after = after ? sdtf_skip_space(after, skeleton->end) : skeleton->end;
        found = after < skeleton->end && (*after == ',' || *after == '}');
    }
    return found ? SDTF_OK : read_plainly(skimmer, set, out, error);
}
