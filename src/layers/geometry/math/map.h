/* A hash table from 16 bytes to a number. */
#ifndef SDTF_GEOMETRY_MATH_MAP_H
#define SDTF_GEOMETRY_MATH_MAP_H

#include "layers/write/task.h"

typedef struct sdtf_key {
    uint64_t high, low;
} sdtf_key;

/* Zero it to start, and sdtf_free its slots to end. */
typedef struct sdtf_map {
    struct sdtf_map_slot {
        sdtf_key key;
        uint32_t value; /* SDTF_NONE if the slot is free */
    } * slots;
    size_t count, capacity;
} sdtf_map;

static inline bool sdtf_same_key(sdtf_key a, sdtf_key b)
{
    return a.high == b.high && a.low == b.low;
}

static inline uint64_t sdtf_scramble(uint64_t bits)
{
    bits = (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return bits ^ bits >> 29;
}

/* SDTF_NONE if the key is not there. */
uint32_t sdtf_map_get(const sdtf_map *map, sdtf_key key);

/* Returns the key's value, which is `value` unless it had one. */
uint32_t sdtf_map_add(sdtf_map *map, sdtf_task *task, sdtf_key key, uint32_t value);

#endif
