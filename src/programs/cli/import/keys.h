/* A hash table that gives each of any number of byte strings an index. */
#ifndef IMPORT_KEYS_H
#define IMPORT_KEYS_H

#include "programs/cli/import/job.h"

/* Zeroed, it is empty. It must not move once it is used. */
typedef struct import_keys {
    struct import_slot *slots;
    size_t count, capacity;
    render_buffer bytes;
} import_keys;

/* Where the key's index is kept, until the next call. It is SDTF_NONE for a new key, which is
 * copied. NULL if the job has failed for want of memory. */
sdtf_index *import_find(import_job *job, import_keys *keys, const void *key, size_t size);

void import_free_keys(import_keys *keys);

#endif
