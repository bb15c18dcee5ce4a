#include "reader/asset/skeleton.h"

#include "reader/asset/paged.h"
#include "reader/json/repeats.h"
#include "reader/json/tokens.h"

#include <assert.h>

enum { COMPARED_BYTES = 64, FEW_JOINTS = 12, MISSES_A_CHANGE = 32 };

static const sdtf_joint fits_nowhere;

static void forget_joints(sdtf_skeleton *skeleton)
{
    for (size_t i = 0; i <= SDTF_JOINT_POSITIONS; i++)
        skeleton->expected[i] = &fits_nowhere;
    skeleton->joint_count = skeleton->recalled = 0;
    skeleton->misses = 0;
}

void sdtf_skeleton_start(sdtf_skeleton *skeleton, const sdtf_asset *asset, sdtf_array array)
{
    const sdtf_options *options = &asset->context->options;
    const sdtf_member_outline *member = &asset->outline.members[array];
    uint64_t depth = SDTF_RECORD_DEPTH + (array == SDTF_ATTRIBUTES ? 2 : 1);
    bool plain = asset->tokens || options->flags & SDTF_FORCE_PLAIN ||
                 options->limits.max_depth < depth || member->count == 0;
    skeleton->asset = asset;
    skeleton->array = array;
    skeleton->known_index = 0;
    skeleton->known = plain ? NULL : member->begin + 1;
    skeleton->end = member->end;
    skeleton->levels = options->limits.max_depth - depth;
    skeleton->ready_until = 0;
    skeleton->lessons_to_skip = 0;
    if (!plain)
        forget_joints(skeleton);
}

bool sdtf_skeleton_jump(sdtf_skeleton *skeleton, sdtf_index index)
{
    if (!skeleton->known)
        return false;
    const sdtf_outline *outline = &skeleton->asset->outline;
    sdtf_index until = skeleton->ready_until;
    if ((index < skeleton->known_index || index >= until) &&
        sdtf_need_record(skeleton->asset, skeleton->array, index, &until, NULL) != SDTF_OK)
        return false;
    skeleton->known = sdtf_outline_seek_from(outline, &outline->members[skeleton->array],
                                             skeleton->known, skeleton->known_index, index);
    skeleton->known_index = index;
    skeleton->ready_until = until;
    return true;
}

SDTF_INLINE sdtf_value object(const sdtf_skeleton *skeleton, const char *begin, const char *end)
{
    return (sdtf_value){begin, (size_t)(end - begin), SDTF_OBJECT, &skeleton->asset->text};
}

/* ---- Finding a joint ---- */

/* Sixteen bytes a step, and most joints end in the first. The bytes past a joint's end are loaded
 * too, and ignored. */
SDTF_INLINE bool fits(const sdtf_joint *joint, const char *at)
{
    if (SDTF_UNLIKELY((uintptr_t)at >= (uintptr_t)joint->limit))
        return false;
    uint64_t missing = joint->compared & ~(uint64_t)sdtf_lanes_equal(at, joint->head);
    if (!missing || SDTF_UNLIKELY((uint16_t)missing))
        return !missing;
    const char *text = joint->text;
    missing &= ~((uint64_t)sdtf_lanes_equal(at + 16, text + 16) << 16);
    if (SDTF_LIKELY(!missing))
        return true;
    missing &= ~((uint64_t)sdtf_lanes_equal(at + 32, text + 32) << 32 |
                 (uint64_t)sdtf_lanes_equal(at + 48, text + 48) << 48);
    return !missing && (joint->length <= COMPARED_BYTES || memcmp(at, text, joint->length) == 0);
}

/* A joint that fits at `at`, or NULL. Two that both fit differ only in the white space before the
 * value, so any will do. The search starts at the last find, because joints tend to come in the
 * order in which they were learned. */
SDTF_NOINLINE static const sdtf_joint *recall(sdtf_skeleton *skeleton, const char *at, bool first)
{
    const sdtf_text *text = &skeleton->asset->text;
    if (text->data + text->size - at <= COMPARED_BYTES)
        return NULL;
    const sdtf_joint *all = skeleton->joints, *from = all + skeleton->recalled;
    const sdtf_joint *const runs[2][2] = {{from, all + skeleton->joint_count}, {all, from}};
    for (int run = 0; run < 2; run++) {
        for (const sdtf_joint *joint = runs[run][0]; joint < runs[run][1]; joint++) {
            if (SDTF_LIKELY((uint16_t)(joint->compared & ~sdtf_lanes_equal(at, joint->head))) ||
                (joint->record_opens > 0) != first || !fits(joint, at))
                continue;
            skeleton->recalled = (uint16_t)(joint - all);
            return joint;
        }
    }
    return NULL;
}

/* The joint at `at`, or NULL. `*position` moves on through `expected`.
 *
 * Where few joints are mixed, they are tried in a fixed order and `expected` is seldom changed. The
 * way through the branches then depends only on the record's shape, so the processor guesses wrong
 * once for a record, not for each joint. A set needs `expected` to be `exact`. */
SDTF_INLINE const sdtf_joint *match_joint(sdtf_skeleton *skeleton, const char *at,
                                          const sdtf_joint ***position, bool exact)
{
    sdtf_prefetch(at);
    const sdtf_joint *joint = *(*position)++;
    if (SDTF_LIKELY(fits(joint, at)))
        return joint;
    /* A record with more joints than there are positions comes here, and reuses the last. */
    assert(skeleton->expected[SDTF_JOINT_POSITIONS] == &fits_nowhere);
    *position -= *position > skeleton->expected + SDTF_JOINT_POSITIONS;
    const bool first = *position == skeleton->expected + 1;
    if (!exact && skeleton->joint_count <= FEW_JOINTS && joint != &fits_nowhere &&
        ++skeleton->misses % MISSES_A_CHANGE != 0) {
        for (joint = skeleton->joints; joint < skeleton->joints + skeleton->joint_count; joint++)
            if ((joint->record_opens > 0) == first && fits(joint, at))
                return joint;
        return NULL;
    }
    joint = recall(skeleton, at, first);
    (*position)[-1] = joint ? joint : &fits_nowhere;
    skeleton->distinct = false;
    return joint;
}

/* ---- Learning joints from jsmn's tokens ---- */

typedef struct lesson {
    sdtf_skeleton *skeleton;
    sdtf_joint joint; /* in the making; its `text` is the end of the last value */
    bool failed;      /* no later joint is kept */
} lesson;

/* Ends the joint in the making at `end`, and begins the next at `next`. */
static void add_joint(lesson *state, const char *end, const char *next)
{
    sdtf_skeleton *skeleton = state->skeleton;
    sdtf_joint joint = state->joint;
    state->joint = (sdtf_joint){.text = next};
    const char *text_end = skeleton->asset->text.data + skeleton->asset->text.size;
    state->failed |= text_end - joint.text <= COMPARED_BYTES;
    if (state->failed || recall(skeleton, joint.text, joint.record_opens > 0))
        return;
    state->failed = skeleton->joint_count == SDTF_JOINTS;
    joint.length = (uint16_t)(end - joint.text);
    joint.compared = joint.length < COMPARED_BYTES ? (UINT64_C(1) << joint.length) - 1 : UINT64_MAX;
    joint.limit = skeleton->end - joint.length;
    if (joint.limit > text_end - COMPARED_BYTES)
        joint.limit = text_end - COMPARED_BYTES;
    memcpy(joint.head, joint.text, sizeof joint.head);
    assert(joint.length > 0 && fits(&joint, joint.text));
    if (!state->failed)
        skeleton->joints[skeleton->joint_count++] = joint;
}

static void learn_property(void *user, const sdtf_string *key, const char *begin, const char *end)
{
    static const struct {
        uint8_t member, target;
    } indices[SDTF_PROPERTY_OTHER + 1] = {
        [SDTF_PROPERTY_TYPE_HINT] = {offsetof(sdtf_item, type_hint), SDTF_TYPE_HINTS},
        [SDTF_PROPERTY_ACCESSOR] = {offsetof(sdtf_item, accessor), SDTF_ACCESSORS},
        [SDTF_PROPERTY_ATTRIBUTES] = {offsetof(sdtf_item, attributes), SDTF_ATTRIBUTES},
    };
    lesson *state = user;
    const sdtf_skeleton *skeleton = state->skeleton;
    sdtf_property property = sdtf_property_of(key);
    if (property == SDTF_PROPERTY_ATTRIBUTES && skeleton->array == SDTF_ATTRIBUTES)
        property = SDTF_PROPERTY_OTHER;
    state->joint.property = (uint8_t)property;
    state->joint.member = indices[property].member;
    state->joint.bound = skeleton->asset->outline.members[indices[property].target].count;
    add_joint(state, begin, end);
}

/* A joint opens one attribute at most, so one with no members cannot be learned. */
static void learn_attribute(void *user, const sdtf_string *name, const char *begin, const char *end)
{
    lesson *state = user;
    const sdtf_skeleton *skeleton = state->skeleton;
    state->joint.attribute_opens = (uint16_t)(begin + 1 - state->joint.text);
    state->joint.name_at = (uint16_t)(name->data - state->joint.text);
    state->joint.name_size = (uint16_t)name->size;
    sdtf_value attribute = object(skeleton, begin, end);
    if (*begin != '{' || !sdtf_tokenize_members(&attribute, learn_property, state) ||
        state->joint.text < begin)
        state->failed = true;
    state->joint.attribute_closes = (uint16_t)(end - state->joint.text);
}

/* Has jsmn tokenize the object at `start`. True if all its joints are now kept, and some are new.
 * A record that is too long for a joint's offsets is nearly all values, and so it is as fast on the
 * plain path. */
SDTF_NOINLINE static bool learn(sdtf_skeleton *skeleton, const char *start, sdtf_member_fn member)
{
    enum { LESSONS_SKIPPED = 64 };
    if (skeleton->lessons_to_skip > 0) {
        skeleton->lessons_to_skip--;
        return false;
    }
    const char *stop = skeleton->end - start > UINT16_MAX ? start + UINT16_MAX : skeleton->end;
    const char *begin = sdtf_skip_space(start, stop);
    const char *end =
        begin < stop && *begin == '{' ? sdtf_scan_any(begin, stop - 1, SDTF_SCAN_LEVELS) : NULL;
    if (!end)
        return false;
    uint16_t known_joints = skeleton->joint_count;
    lesson state = {
        skeleton, {.text = start, .record_opens = (uint16_t)(begin + 1 - start)}, false};
    sdtf_value record = object(skeleton, begin, end);
    if (!sdtf_tokenize_members(&record, member, &state))
        return false;
    state.joint.last = true;
    add_joint(&state, end, NULL);
    /* Where joints hardly ever come again, learning them all would only waste time. */
    if (state.failed && skeleton->joint_count == SDTF_JOINTS) {
        forget_joints(skeleton);
        skeleton->lessons_to_skip = LESSONS_SKIPPED;
    }
    return !state.failed && skeleton->joint_count > known_joints;
}

/* ---- Matching records ---- */

/* The object whose first joint is at `begin`, and its last at `at`. Returns its end; NULL without
 * that joint. */
SDTF_INLINE const char *end_object(const sdtf_skeleton *skeleton, const sdtf_joint *first,
                                   const char *begin, const sdtf_joint *last, const char *at,
                                   sdtf_value *json)
{
    if (!last)
        return NULL;
    assert(first->record_opens > 0 && last->last && at + last->length < skeleton->end);
    *json = object(skeleton, begin + first->record_opens - 1, at + last->length);
    return at + last->length;
}

/* After a record stands a comma, or the bracket that closes the array. Returns where the next
 * starts; NULL if there is neither, or `at` is NULL. */
SDTF_INLINE const char *pass_comma(const sdtf_skeleton *skeleton, const char *at)
{
    if (SDTF_LIKELY(at && *at == ','))
        return at + 1;
    at = at ? sdtf_skip_space(at, skeleton->end) : skeleton->end;
    return at != skeleton->end && (*at == ',' || (*at == ']' && at == skeleton->end - 1)) ? at + 1
                                                                                          : NULL;
}

/* Moves `known` past the record that ends at `at`. */
SDTF_INLINE bool end_record(sdtf_skeleton *skeleton, const char *at)
{
    if (!(at = pass_comma(skeleton, at)))
        return false;
    skeleton->known = at;
    skeleton->known_index++;
    return true;
}

/* Scans the value after a joint, which may have less white space than this record has. `scalars`
 * may be NULL, and else has room for one. */
SDTF_INLINE const char *match_value(const sdtf_skeleton *skeleton, const char **begin,
                                    sdtf_scalars *scalars)
{
    const char *end = skeleton->end;
    assert(*begin < end && (!scalars || scalars->count < SDTF_SCALAR_ROOM));
    if (SDTF_UNLIKELY(**begin <= ' '))
        *begin = sdtf_skip_space(*begin, end);
    if (scalars && (**begin | 0x20) == '{') {
        sdtf_scalars copy = *scalars; /* so that the caller's can stay in registers */
        const char *after = sdtf_scan_scalars(*begin, end, skeleton->levels, &copy);
        scalars->count = copy.count;
        return after;
    }
    if (scalars)
        scalars->starts[scalars->count++] = *begin;
    return sdtf_scan_value(*begin, end, skeleton->levels);
}

SDTF_INLINE bool match_fields(sdtf_skeleton *skeleton, sdtf_fields *out)
{
    const char *at = skeleton->known;
    const sdtf_joint **position = skeleton->expected;
    const sdtf_joint *first = match_joint(skeleton, at, &position, false), *joint = first;
    out->present = 0;
    while (joint && !joint->last) {
        const char *value = at + joint->length;
        at = match_value(skeleton, &value, NULL);
        sdtf_fields_set(out, (sdtf_property)joint->property, value, at);
        joint = at ? match_joint(skeleton, at, &position, false) : NULL;
    }
    return end_record(skeleton,
                      end_object(skeleton, first, skeleton->known, joint, at, &out->json));
}

bool sdtf_match_fields(sdtf_skeleton *skeleton, sdtf_index index, sdtf_fields *out)
{
    for (bool go = sdtf_skeleton_move(skeleton, index); go;
         go = learn(skeleton, skeleton->known, learn_property))
        if (SDTF_LIKELY(match_fields(skeleton, out)))
            return true;
    return false;
}

SDTF_INLINE void clear_item(sdtf_item *item)
{
    item->index = item->type_hint = item->accessor = item->attributes = SDTF_NONE;
    item->value = (sdtf_value){0};
    memset(item->reserved, 0, sizeof item->reserved);
}

SDTF_NOINLINE static const char *match_unusual_index(const sdtf_skeleton *skeleton,
                                                     const sdtf_joint *joint, const char *at,
                                                     sdtf_index *index)
{
    at = sdtf_skip_space(at, skeleton->end);
    *index = SDTF_NONE;
    bool null = skeleton->end - at >= 4 && memcmp(at, "null", 4) == 0;
    at = null ? at + 4 : sdtf_scan_index(at, skeleton->end, index);
    return null || *index < joint->bound ? at : NULL;
}

SDTF_INLINE const char *match_index(const sdtf_skeleton *skeleton, const sdtf_joint *joint,
                                    const char *at, sdtf_index *index)
{
    const char *after = sdtf_scan_index(at, skeleton->end, index);
    if (SDTF_LIKELY(after && *index < joint->bound))
        return after;
    sdtf_index unusual; /* so that the caller's can stay in a register */
    after = match_unusual_index(skeleton, joint, at, &unusual);
    *index = unusual;
    return after;
}

/* The property of an item or attribute that follows the joint at `at`. `item` may be NULL. */
SDTF_INLINE const char *match_property(const sdtf_skeleton *skeleton, const sdtf_joint *joint,
                                       const char *at, sdtf_item *item)
{
    at += joint->length;
    if (joint->member) {
        sdtf_index index;
        at = match_index(skeleton, joint, at, &index);
        if (item)
            memcpy((char *)item + joint->member, &index, sizeof index);
        return at;
    }
    const char *after = match_value(skeleton, &at, NULL);
    if (item && after && joint->property == SDTF_PROPERTY_VALUE)
        item->value = sdtf_text_value(&skeleton->asset->text, at, after);
    return after;
}

/* Returns where the object ends, or NULL. */
SDTF_INLINE const char *match_item(sdtf_skeleton *skeleton, const char *begin, sdtf_index index,
                                   sdtf_item *out)
{
    const char *at = begin;
    const sdtf_joint **position = skeleton->expected;
    const sdtf_joint *first = match_joint(skeleton, at, &position, false), *joint = first;
    clear_item(out);
    out->index = index;
    while (joint && !joint->last) {
        at = match_property(skeleton, joint, at, out);
        joint = at ? match_joint(skeleton, at, &position, false) : NULL;
    }
    return end_object(skeleton, first, begin, joint, at, &out->json);
}

bool sdtf_match_item(sdtf_skeleton *skeleton, sdtf_index index, sdtf_item *out)
{
    for (bool go = sdtf_skeleton_move(skeleton, index); go;
         go = learn(skeleton, skeleton->known, learn_property))
        if (SDTF_LIKELY(end_record(skeleton, match_item(skeleton, skeleton->known, index, out))))
            return true;
    return false;
}

/* What a batch wants of an item. */
typedef struct gist {
    sdtf_index type_hint, attributes;
    const char *value, *value_end;
} gist;

/* Returns where the next item starts, or NULL. `scalars`, unless NULL, gets those of the value. */
SDTF_INLINE const char *match_gist(sdtf_skeleton *skeleton, const char *at, gist *out,
                                   sdtf_scalars *scalars)
{
    const size_t earlier = scalars ? scalars->count : 0;
    *out = (gist){SDTF_NONE, SDTF_NONE, NULL, NULL};
    const sdtf_joint **position = skeleton->expected;
    for (const sdtf_joint *joint; at && (joint = match_joint(skeleton, at, &position, false));) {
        const char *value = at + joint->length;
        sdtf_index index;
        if (joint->last)
            return pass_comma(skeleton, value);
        if (joint->member) {
            at = match_index(skeleton, joint, value, &index);
            if (joint->property == SDTF_PROPERTY_TYPE_HINT)
                out->type_hint = index;
            else if (joint->property == SDTF_PROPERTY_ATTRIBUTES)
                out->attributes = index;
        } else if (scalars && joint->property == SDTF_PROPERTY_VALUE) {
            scalars->count = earlier; /* of two values the last counts */
            out->value_end = at = match_value(skeleton, &value, scalars);
            out->value = value;
        } else {
            at = match_value(skeleton, &value, NULL);
        }
    }
    return NULL;
}

SDTF_INLINE uint32_t match_batch(sdtf_skeleton *skeleton, sdtf_index first, uint32_t count,
                                 sdtf_item_batch *batch, bool of_sets)
{
    if (!sdtf_skeleton_move(skeleton, first))
        return 0;
    sdtf_scalars listed = {batch->starts, batch->count};
    sdtf_index index = first, until = skeleton->ready_until;
    until = first + count < until ? first + count : until;
    const char *at = skeleton->known;
    for (size_t earlier; index < until && (earlier = listed.count) < sdtf_batch_size(of_sets);) {
        gist item;
        const char *next = match_gist(skeleton, at, &item, of_sets ? NULL : &listed);
        if (SDTF_UNLIKELY(!next)) {
            listed.count = earlier;
            if (index == first && learn(skeleton, at, learn_property))
                continue;
            break;
        }
        at = next;
        index++;
        if (batch->hints && !sdtf_batch_passes(batch, item.type_hint)) {
            listed.count = earlier;
        } else if (of_sets) {
            batch->sets[listed.count++] = item.attributes;
        } else if (SDTF_UNLIKELY(listed.count > SDTF_SCALAR_ROOM)) {
            listed.count = earlier;
            batch->whole = sdtf_text_value(&skeleton->asset->text, item.value, item.value_end);
            break;
        } else if (!item.value) {
            listed.starts[listed.count++] = "";
        }
    }
    batch->count = listed.count;
    skeleton->known = at;
    skeleton->known_index = index;
    return index - first;
}

uint32_t sdtf_match_batch(sdtf_skeleton *skeleton, sdtf_index first, uint32_t count,
                          sdtf_item_batch *batch)
{
    batch->whole.kind = SDTF_ABSENT;
    return batch->of_sets ? match_batch(skeleton, first, count, batch, true)
                          : match_batch(skeleton, first, count, batch, false);
}

const char *sdtf_match_attribute(sdtf_skeleton *skeleton, const char *at, sdtf_item *out)
{
    const char *end;
    while (!(end = match_item(skeleton, at, SDTF_NONE, out)) && learn(skeleton, at, learn_property))
        continue;
    return end;
}

SDTF_INLINE bool match_set(sdtf_skeleton *skeleton, sdtf_matched_set *out, sdtf_item *each,
                           uint32_t capacity)
{
    const char *at = skeleton->known;
    const sdtf_joint **position = skeleton->expected;
    const sdtf_joint *first = match_joint(skeleton, at, &position, true), *joint = first;
    uint32_t members = 0, properties = 0;
    for (; joint && !joint->last; members++) {
        assert(joint->attribute_opens > 0);
        const char *attribute = at + joint->attribute_opens - 1;
        sdtf_item *item = members < capacity ? &each[members] : NULL;
        if (item)
            clear_item(item);
        do {
            properties++;
            at = match_property(skeleton, joint, at, item);
            joint = at ? match_joint(skeleton, at, &position, true) : NULL;
        } while (joint && !joint->attribute_closes);
        if (item && joint)
            item->json = object(skeleton, attribute, at + joint->attribute_closes);
    }
    out->members = members;
    out->properties = properties;
    return end_record(skeleton,
                      end_object(skeleton, first, skeleton->known, joint, at, &out->json));
}

bool sdtf_match_attributes(sdtf_skeleton *skeleton, sdtf_index index, sdtf_matched_set *out,
                           sdtf_item *each, uint32_t capacity)
{
    for (bool go = sdtf_skeleton_move(skeleton, index); go;
         go = learn(skeleton, skeleton->known, learn_attribute))
        if (SDTF_LIKELY(capacity ? match_set(skeleton, out, each, capacity)
                                 : match_set(skeleton, out, NULL, 0)))
            return true;
    return false;
}

/* The names are in the joints, so the answer holds until another joint comes. */
bool sdtf_matched_names_differ(sdtf_skeleton *skeleton, const sdtf_matched_set *set)
{
    if (skeleton->distinct || set->properties >= SDTF_JOINT_POSITIONS)
        return skeleton->distinct;
    sdtf_repeats repeats;
    sdtf_repeats_start(&repeats, skeleton->asset->context, NULL);
    for (uint32_t i = 0; i < set->properties; i++) {
        sdtf_string name = sdtf_joint_name(skeleton->expected[i]);
        if (skeleton->expected[i]->attribute_opens)
            sdtf_repeats_add(&repeats, &name);
    }
    skeleton->distinct = sdtf_repeats_finish(&repeats) == SDTF_OK && repeats.found.count == 0;
    sdtf_repeats_free(&repeats);
    return skeleton->distinct;
}
