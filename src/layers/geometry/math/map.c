#include "layers/geometry/math/map.h"

#include <string.h>

/* The table's address goes into the hash, so that a file cannot choose keys that collide. */
static struct sdtf_map_slot *find(const sdtf_map *map, sdtf_key key)
{
    uint64_t salted = sdtf_scramble(sdtf_scramble(key.high + (uintptr_t)map->slots));
    for (size_t at = (size_t)sdtf_scramble(sdtf_scramble(salted + key.low));; at++) {
        struct sdtf_map_slot *slot = &map->slots[at & (map->capacity - 1)];
        if (slot->value == SDTF_NONE || sdtf_same_key(slot->key, key))
            return slot;
    }
}

uint32_t sdtf_map_get(const sdtf_map *map, sdtf_key key)
{
    return map->slots ? find(map, key)->value : SDTF_NONE;
}

static void grow(sdtf_map *map, sdtf_task *task)
{
    uint64_t capacity = map->capacity ? 4 * (uint64_t)map->capacity : 16;
    sdtf_map grown = {sdtf_task_allocate(task, capacity, sizeof *grown.slots), map->count,
                      (size_t)capacity};
    if (!grown.slots)
        return;
    memset(grown.slots, 0xff, grown.capacity * sizeof *grown.slots);
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value != SDTF_NONE)
            *find(&grown, map->slots[i].key) = map->slots[i];
    sdtf_free(map->slots);
    *map = grown;
}

uint32_t sdtf_map_add(sdtf_map *map, sdtf_task *task, sdtf_key key, uint32_t value)
{
    if (map->count >= map->capacity / 4 * 3)
        grow(map, task);
    if (!sdtf_task_ok(task))
        return value;
    struct sdtf_map_slot *slot = find(map, key);
    if (slot->value == SDTF_NONE) {
        *slot = (struct sdtf_map_slot){key, value};
        map->count++;
    }
    return slot->value;
}
