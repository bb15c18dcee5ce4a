/* Reading the index that is stored at the end of a file; docs/index.md has its layout. Nothing in
 * it is trusted. This holds it to itself and to the file, and asset/paged.c to each page. */
#ifndef SDTF_SOURCE_INDEX_H
#define SDTF_SOURCE_INDEX_H

#include "reader/json/kernels/kernel.h"
#include "reader/source/pages.h"

#define SDTF_INDEX_MAGIC "sdtf-idx"

enum {
    SDTF_INDEX_VERSION = 1,
    SDTF_INDEX_MEMBERS = 9,
    SDTF_LEAF_PAGES = 256,
    SDTF_MOST_LEAVES = INT32_MAX / SDTF_PAGE_SIZE / SDTF_LEAF_PAGES + 1,
    /* Below this an index would save nothing, and could take more than a hundredth. */
    SDTF_SMALLEST_INDEXED = 256 << 10,
    /* An indexed file is padded to this size, so that few others need a look at their end. */
    SDTF_INDEX_MODULUS = 256,
    SDTF_INDEX_RESIDUE = 252,
    /* In a .jsdtf each bit is a space or a tab. */
    SDTF_INDEX_SPREAD = 8
};

/* As they are stored: nothing but little-endian numbers of 32 bits. */
typedef struct sdtf_page_entry {
    sdtf_mark start;
    uint32_t sample;
} sdtf_page_entry;

typedef struct sdtf_leaf_entry {
    uint32_t commas, checksum; /* of its first page; of all its entries */
} sdtf_leaf_entry;

typedef struct sdtf_index_footer {
    struct sdtf_stored_member {
        uint32_t begin, end, count;
    } members[SDTF_INDEX_MEMBERS];
    uint32_t content_offset, content_size, ends, file_size;
    uint32_t checksum;                /* of the leaf entries and the footer up to here */
    uint32_t size, version, magic[2]; /* every version ends in these */
} sdtf_index_footer;

typedef struct sdtf_stored_index {
    bool found;        /* the file ends in the magic, and `footer.size` fits in it */
    const char *fault; /* why it is then of no use, to follow "the stored index"; or NULL */
    sdtf_index_footer footer;
    sdtf_leaf_entry leaves[SDTF_MOST_LEAVES];
    uint32_t spread;
    sdtf_pages tail; /* as much of the file's end as an index could take */
    sdtf_document document;
    sdtf_pages pages; /* the content */
} sdtf_stored_index;

static inline size_t sdtf_pages_in(size_t content_size)
{
    return (content_size + SDTF_PAGE_SIZE - 1) / SDTF_PAGE_SIZE;
}

static inline size_t sdtf_leaves_in(size_t content_size)
{
    return (sdtf_pages_in(content_size) + SDTF_LEAF_PAGES - 1) / SDTF_LEAF_PAGES;
}

/* Without the padding, and before it is spread. */
static inline size_t sdtf_index_size(size_t content_size)
{
    return sdtf_pages_in(content_size) * sizeof(sdtf_page_entry) +
           sdtf_leaves_in(content_size) * sizeof(sdtf_leaf_entry) + sizeof(sdtf_index_footer);
}

/* The checksums of the start of a page, and of both ends of the content. */
uint32_t sdtf_index_sample(sdtf_bytes content, size_t page);
uint32_t sdtf_index_ends(sdtf_bytes content);

/* Looks at the end of any source. Only what keeps it from reading is a failure. */
sdtf_status sdtf_index_open(const sdtf_source *source, sdtf_stored_index **out, sdtf_error *error);
void sdtf_index_close(sdtf_stored_index *index);

/* Sets `source->index` if there is one that is fit for use, and the options allow it. */
sdtf_status sdtf_index_find(sdtf_source *source, sdtf_error *error);

/* The entries of a leaf's pages; SDTF_END if they are damaged. */
sdtf_status sdtf_index_leaf(sdtf_stored_index *index, size_t leaf, sdtf_page_entry *out,
                            sdtf_error *error);

#endif
