#include "layers/table/groups.h"

#include "reader/base/error.h"
#include "reader/json/characters.h"
#include "reader/json/order.h"

#include <stdlib.h>
#include <string.h>

/* A search gives up after so many slots and adds the group again, so no choice of keys is slow. */
enum { MOST_PROBES = 16, FIRST_SLOTS = 64 };

static size_t group_size(const sdtf_groups *groups)
{
    return sizeof(sdtf_group) + groups->key_count * sizeof(sdtf_value);
}

static sdtf_group *group_at(const sdtf_groups *groups, size_t index)
{
    return (sdtf_group *)((char *)groups->list.data + index * group_size(groups));
}

/* The shorter first, and then by bytes. */
static int order_spellings(const sdtf_value *a, const sdtf_value *b)
{
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return a->data == b->data ? 0 : memcmp(a->data, b->data, a->size);
}

bool sdtf_group_has_keys(const sdtf_group *group, const sdtf_value *keys)
{
    for (uint32_t i = 0; i < group->key_count; i++)
        if (order_spellings(&group->keys[i], &keys[i]) != 0)
            return false;
    return true;
}

static uint32_t hash_of(const sdtf_value *keys, uint32_t count)
{
    uint64_t hash = 0;
    for (uint32_t i = 0; i < count; i++)
        hash = (hash + sdtf_string_hash(&(sdtf_string){keys[i].data, keys[i].size, false})) *
               UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)(hash >> 32);
}

/* The slot of the group with these keys, else a free one, else the last that was tried. */
static uint32_t *find_slot(const sdtf_groups *groups, uint32_t hash, const sdtf_value *keys)
{
    uint32_t *slot = NULL;
    for (uint32_t probe = 0; probe < MOST_PROBES; probe++) {
        slot = &groups->slots[(hash + probe) & (groups->slot_count - 1)];
        if (*slot == 0 || (group_at(groups, *slot - 1)->hash == hash &&
                           sdtf_group_has_keys(group_at(groups, *slot - 1), keys)))
            break;
    }
    return slot;
}

static sdtf_status grow(sdtf_groups *groups, sdtf_error *error)
{
    sdtf_status status;
    uint64_t count = groups->slot_count ? 4 * (uint64_t)groups->slot_count : FIRST_SLOTS;
    if (count > UINT32_MAX)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT, "there are too many groups");
    uint32_t *slots = sdtf_allocate_zeroed(groups->context, count, sizeof *slots, &status, error);
    if (!slots)
        return status;
    sdtf_free(groups->slots);
    groups->slots = slots;
    groups->slot_count = (size_t)count;
    for (uint32_t i = 0; i < groups->list.count; i++)
        *find_slot(groups, group_at(groups, i)->hash, group_at(groups, i)->keys) = i + 1;
    return SDTF_OK;
}

sdtf_status sdtf_groups_find(sdtf_groups *groups, const sdtf_value *keys, sdtf_group **out,
                             sdtf_error *error)
{
    sdtf_status status =
        groups->list.count < groups->slot_count / 2 ? SDTF_OK : grow(groups, error);
    if (status != SDTF_OK)
        return status;
    uint32_t hash = hash_of(keys, groups->key_count), *slot = find_slot(groups, hash, keys);
    if (*slot == 0 || !sdtf_group_has_keys(group_at(groups, *slot - 1), keys)) {
        status = sdtf_vector_reserve(groups->context, &groups->list, 1, group_size(groups), error);
        if (status != SDTF_OK)
            return status;
        sdtf_group *added = group_at(groups, groups->list.count++);
        *added = (sdtf_group){.hash = hash, .key_count = groups->key_count};
        sdtf_short_sum_start(&added->sum);
        memcpy(added->keys, keys, groups->key_count * sizeof *keys);
        *slot = (uint32_t)groups->list.count;
    }
    *out = group_at(groups, *slot - 1);
    return SDTF_OK;
}

static int order_groups(const void *left, const void *right)
{
    const sdtf_group *a = *(sdtf_group *const *)left, *b = *(sdtf_group *const *)right;
    int order = 0;
    for (uint32_t i = 0; order == 0 && i < a->key_count; i++)
        order = sdtf_value_order(&a->keys[i], &b->keys[i]);
    return order;
}

uint32_t sdtf_group_number(const sdtf_groups *groups, const sdtf_group *group)
{
    return (uint32_t)((size_t)((const char *)group - (char *)groups->list.data) /
                      group_size(groups));
}

sdtf_status sdtf_groups_sort(sdtf_groups *const *tables, uint32_t count, sdtf_group ***out,
                             size_t *held, sdtf_error *error)
{
    size_t all = 0;
    for (uint32_t i = 0; i < count; i++)
        all += tables[i]->list.count;
    sdtf_status status;
    *held = 0;
    if (!(*out = sdtf_allocate(tables[0]->context, all, sizeof(sdtf_group *), &status, error)))
        return status;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < tables[i]->list.count; j++)
            (*out)[(*held)++] = group_at(tables[i], j);
    qsort(*out, all, sizeof(sdtf_group *), order_groups);
    return SDTF_OK;
}

size_t sdtf_groups_unite(sdtf_group *const *sorted, size_t count)
{
    size_t taken = 1;
    for (; taken < count && order_groups(&sorted[0], &sorted[taken]) == 0; taken++)
        for (uint32_t i = 0; i < sorted[0]->key_count; i++)
            if (order_spellings(&sorted[taken]->keys[i], &sorted[0]->keys[i]) < 0)
                sorted[0]->keys[i] = sorted[taken]->keys[i];
    return taken;
}

static sdtf_status pass_row(sdtf_totals_fn callback, void *user, const sdtf_totals_row *row,
                            sdtf_error *error)
{
    error->status = SDTF_OK;
    return sdtf_callback_result(callback(user, row, error), error,
                                "the callback stopped the totals");
}

sdtf_status sdtf_groups_deliver(sdtf_groups *const *tables, uint32_t count, sdtf_totals_fn callback,
                                void *user, sdtf_totals_row *all, sdtf_error *error)
{
    size_t held;
    sdtf_group **sorted;
    sdtf_status status = sdtf_groups_sort(tables, count, &sorted, &held, error);
    sdtf_sum sum, grand_total;
    sdtf_sum_start(&grand_total);
    *all = (sdtf_totals_row){0};
    for (size_t first = 0; first < held && status == SDTF_OK;) {
        sdtf_totals_row row = {.group = sorted[first]->keys};
        sdtf_sum_start(&sum);
        for (size_t end = first + sdtf_groups_unite(sorted + first, held - first); first < end;) {
            sdtf_sum_add_short_sum(&sum, &sorted[first]->sum);
            row.places += sorted[first++]->places;
        }
        sdtf_sum_finish(&sum, &row.stats);
        sdtf_sum_merge(&grand_total, &sum, 1);
        all->places += row.places;
        status = callback ? pass_row(callback, user, &row, error) : SDTF_OK;
    }
    sdtf_sum_finish(&grand_total, &all->stats);
    sdtf_free(sorted);
    return status;
}

void sdtf_groups_free(sdtf_groups *groups)
{
    for (size_t i = 0; i < groups->list.count; i++)
        sdtf_free(group_at(groups, i)->sum.wide);
    sdtf_free(groups->list.data);
    sdtf_free(groups->slots);
}
