/* Digests: what is left of a value once its spelling is gone. */
#ifndef DIFF_DIGEST_H
#define DIFF_DIGEST_H

#include "programs/common/buffer.h"
#include "programs/common/hash.h"

/* Equal hashes are taken for equal things. Under a tolerance no hash can tell which numbers are
 * near each other, so the numbers are kept too: `count` of them, from `first` on in the pool. */
typedef struct diff_digest {
    uint64_t form, figures; /* hashes of all but the numbers, and of the numbers */
    uint32_t first, count;
} diff_digest;

/* Both assets share one. Zero it and set `tolerance` to start. */
typedef struct diff_pool {
    double tolerance;
    render_buffer numbers, members;
    struct diff_verdict {
        uint64_t pair;
        bool near;
    } verdicts[1024]; /* on long digests, which many items may share */
} diff_pool;

bool diff_pool_failed(const diff_pool *pool);
void diff_pool_free(diff_pool *pool);

/* Makes this run's hashes its own, so that no file can hold things that are known to collide. */
void diff_seed_hashes(void);

uint64_t diff_hash_bytes(const void *data, size_t size);
uint64_t diff_hash_string(diff_pool *pool, const sdtf_string *string); /* absent counts as empty */

/* The same for a branch's name, in which [0,1] is {0;1}. */
uint64_t diff_hash_path(diff_pool *pool, const sdtf_string *name);

/* Only the digest that was begun last can take numbers. */
diff_digest diff_begin(const diff_pool *pool);
void diff_add_number(diff_pool *pool, diff_digest *digest, double number);

static inline void diff_add_word(diff_digest *digest, uint64_t word)
{
    digest->form = render_mix(digest->form, word);
}

static inline uint64_t diff_exact(const diff_digest *digest)
{
    return render_mix(digest->form, digest->figures);
}

/* `part` was begun when `digest` was done. */
void diff_append(diff_digest *digest, const diff_digest *part);

/* An absent value is null. */
diff_digest diff_digest_value(diff_pool *pool, const sdtf_value *value, sdtf_type type);

/* Sorts structs that start with their name, an sdtf_string. Those of one name keep the order that
 * they have in the file. */
void diff_sort_by_name(void *members, size_t count, size_t size);

/* Whether they are equal within the tolerance. */
bool diff_near(diff_pool *pool, const diff_digest *a, const diff_digest *b);

/* A hash that most near digests share. Without a tolerance it is exact. */
uint64_t diff_rough(const diff_pool *pool, const diff_digest *digest);

#endif
