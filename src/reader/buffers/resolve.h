/* From a buffer's URI to a source: a data URI, what a resolver opens, or a local file. */
#ifndef SDTF_BUFFERS_RESOLVE_H
#define SDTF_BUFFERS_RESOLVE_H

#include "reader/asset/asset.h"

/* `local_files` counts the files that the asset has opened. `error` is not NULL, and gets no place.
 */
sdtf_status sdtf_resolve_uri(const sdtf_asset *asset, const sdtf_string *uri,
                             atomic_uint *local_files, sdtf_source **out, sdtf_error *error);

/* The identity of the local file that a URI names, or 0. No resolver is asked, and no byte read.
 * It fails only if the system cannot tell. `error` is not NULL. */
sdtf_status sdtf_uri_identity(const sdtf_asset *asset, const sdtf_string *uri, uint64_t *out,
                              sdtf_error *error);

#endif
