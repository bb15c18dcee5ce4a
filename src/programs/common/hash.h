/* Hashes with a seed. One that a file cannot know keeps it from choosing things that collide. */
#ifndef RENDER_HASH_H
#define RENDER_HASH_H

#include <stddef.h>
#include <stdint.h>

/* Goes on from `hash`, with the finalizer of SplitMix64. */
static inline uint64_t render_mix(uint64_t hash, uint64_t word)
{
    hash = hash * UINT64_C(0x9e3779b97f4a7c15) + word;
    hash = (hash ^ hash >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    hash = (hash ^ hash >> 27) * UINT64_C(0x94d049bb133111eb);
    return hash ^ hash >> 31;
}

uint64_t render_hash(uint64_t seed, const void *data, size_t size);

#endif
