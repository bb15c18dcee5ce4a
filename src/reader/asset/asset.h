/* An open asset. */
#ifndef SDTF_ASSET_ASSET_H
#define SDTF_ASSET_ASSET_H

#include "reader/json/outline.h"
#include "reader/json/text.h"
#include "reader/source/document.h"

/* What changes after opening is atomic and set once, so readers need no lock. */
typedef struct sdtf_asset_cache {
    /* The open buffers. The step that reads views makes them, and says how they are closed. */
    _Atomic(struct sdtf_buffers *) buffers;
    _Atomic(void (*)(struct sdtf_buffers *)) close_buffers;
    /* For each large attribute set with repeated names, a bit for each overridden member. */
    _Atomic(_Atomic(uint64_t *) *) overridden;
    /* The sdtf_type of each hint; 0 until it is first read. */
    atomic_uchar types[];
} sdtf_asset_cache;

/* The outline's members are the root's arrays, by sdtf_array, and then `asset`. A record lies
 * inside two brackets. */
enum {
    SDTF_ARRAY_COUNT = SDTF_TYPE_HINTS + 1,
    SDTF_INFO_MEMBER = SDTF_ARRAY_COUNT,
    SDTF_RECORD_DEPTH = 2
};

extern const sdtf_member_name sdtf_root_names[SDTF_INFO_MEMBER + 1];

struct sdtf_asset {
    sdtf_context *context;
    sdtf_source *source;
    sdtf_document document;
    sdtf_text text;
    sdtf_outline outline;
    struct sdtf_token_index *tokens; /* of all the content, if that is small */
    struct sdtf_paged *paged;        /* if a stored index is in use; see paged.h */
    sdtf_info info;                  /* its format is 0 if reading it fails */
    sdtf_asset_cache *cache;
};

#endif
