/* Making the stored index of an asset. To check one is to make it again. */
#ifndef SDTF_VALIDATE_INDEX_H
#define SDTF_VALIDATE_INDEX_H

#include "layers/validate/findings.h"
#include "reader/asset/asset.h"
#include "reader/source/index.h"

/* What an index is made for. */
typedef struct sdtf_bare_file {
    bool binary;
    uint64_t size, content_offset;
    size_t content_size;
} sdtf_bare_file;

/* The asset's file without an index, given what sdtf_index_open found. The content must be ready.
 */
sdtf_bare_file sdtf_bare_file_of(const sdtf_asset *asset, const sdtf_stored_index *found);

typedef struct sdtf_new_index {
    uint8_t *bytes; /* to append to the file; sdtf_free them. NULL if the content is too small. */
    size_t size;
    uint32_t checksum;
} sdtf_new_index;

/* `file` has the asset's content. */
sdtf_status sdtf_make_index(const sdtf_asset *asset, const sdtf_bare_file *file,
                            sdtf_new_index *out, sdtf_error *error);

/* Whether the file ends in exactly that index. */
sdtf_status sdtf_has_index(const sdtf_asset *asset, const sdtf_bare_file *file,
                           const sdtf_new_index *index, bool *out, sdtf_error *error);

void sdtf_check_index(const sdtf_asset *asset, sdtf_findings *findings);

#endif
