#include "programs/common/hash.h"

#include "reader/os/compiler.h"

#include <stdbool.h>
#include <string.h>

/* Long input goes through four hashes side by side, which the processor overlaps. */
uint64_t render_hash(uint64_t seed, const void *data, size_t size)
{
    const char *at = data;
    uint64_t hash = render_mix(seed, size), words[4], lanes[] = {hash, hash, hash, hash};
    bool is_long = size >= sizeof words;
    for (; size >= sizeof words; at += sizeof words, size -= sizeof words) {
        memcpy(words, at, sizeof words);
        SDTF_UNROLL(4)
        for (size_t i = 0; i < SDTF_COUNT(lanes); i++)
            lanes[i] = render_mix(lanes[i], words[i]);
    }
    for (size_t i = 0; is_long && i < SDTF_COUNT(lanes); i++)
        hash = render_mix(hash, lanes[i]);
    uint64_t rest[SDTF_COUNT(words)] = {0};
    if (size > 0)
        memcpy(rest, at, size);
    for (size_t i = 0; i * sizeof *rest < size; i++)
        hash = render_mix(hash, rest[i]);
    return hash;
}
