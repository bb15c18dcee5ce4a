/* The digests of items, attributes and views. A failure is kept in the side. */
#ifndef DIFF_CONTENT_H
#define DIFF_CONTENT_H

#include "programs/cli/diff/side.h"

/* Makes the side's tables. Close it even if this fails. */
void diff_content_open(diff_side *side);
void diff_content_close(diff_side *side);

/* What an item or an attribute holds itself. */
typedef struct diff_content {
    render_links links;
    sdtf_type type;
    bool rhino;
    uint64_t hint, view; /* hashes; `view` is 0 without one, and for an item's Rhino object */
    diff_digest value;
} diff_content;

diff_content diff_read_content(diff_side *side, const sdtf_item *item);

/* All three as one digest. */
diff_digest diff_digest_content(const diff_content *content);

/* These fill the side's tables, unless they have. A Rhino item is left to diff_read_objects. */
void diff_read_item(diff_side *side, const sdtf_item *item);
void diff_read_set(diff_side *side, sdtf_index attributes);

/* A set's attributes, sorted by name, and valid until the next call. */
const sdtf_attribute *diff_list_attributes(diff_side *side, sdtf_index attributes, size_t *count);

/* For an object that cannot be decoded: the hash of its view's bytes and its id. It is equal only
 * to one that has the same. */
uint64_t diff_hash_undecoded(diff_side *side, const render_links *links);

/* Counts such an object, or view, and keeps the first one's place and cause. */
void diff_count_undecoded(diff_side *side, const char *record, sdtf_index index, const char *cause);

#endif
