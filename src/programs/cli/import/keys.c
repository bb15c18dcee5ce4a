#include "programs/cli/import/keys.h"

#include "programs/common/hash.h"

#include <assert.h>
#include <stdlib.h>

typedef struct import_slot {
    size_t offset, size; /* of the key in `bytes` */
    uint32_t hash;       /* 0 in a free slot */
    sdtf_index index;
} import_slot;

/* The table's address is the seed, so that a file cannot choose keys that collide. */
static uint32_t hash_of(const import_keys *keys, const char *key, size_t size)
{
    return (uint32_t)render_hash((uintptr_t)keys, key, size) | UINT32_C(1) << 31;
}

static bool grow_slots(import_keys *keys)
{
    size_t capacity = keys->capacity ? keys->capacity * 2 : 16;
    import_slot *slots = calloc(capacity, sizeof *slots);
    if (!slots)
        return false;
    for (size_t i = 0; i < keys->capacity; i++) {
        size_t at = keys->slots[i].hash & (capacity - 1);
        while (keys->slots[i].hash && slots[at].hash)
            at = (at + 1) & (capacity - 1);
        if (keys->slots[i].hash)
            slots[at] = keys->slots[i];
    }
    free(keys->slots);
    keys->slots = slots;
    keys->capacity = capacity;
    return true;
}

sdtf_index *import_find(import_job *job, import_keys *keys, const void *key, size_t size)
{
    if (keys->count * 2 >= keys->capacity && !import_has_memory(job, grow_slots(keys)))
        return NULL;
    assert(keys->count < keys->capacity);
    uint32_t hash = hash_of(keys, key, size);
    for (size_t at = hash;; at++) {
        import_slot *slot = &keys->slots[at & (keys->capacity - 1)];
        if (!slot->hash) {
            if (!import_append(job, &keys->bytes, key, size))
                return NULL;
            *slot = (import_slot){keys->bytes.size - size, size, hash, SDTF_NONE};
            keys->count++;
            return &slot->index;
        }
        if (slot->hash == hash && slot->size == size &&
            (size == 0 || memcmp(keys->bytes.data + slot->offset, key, size) == 0))
            return &slot->index;
    }
}

void import_free_keys(import_keys *keys)
{
    free(keys->slots);
    render_free(&keys->bytes);
}
