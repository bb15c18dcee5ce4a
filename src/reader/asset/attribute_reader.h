/* Looking a few attributes up in many sets: the fast way for filters, columns and statistics. */
#ifndef SDTF_ASSET_ATTRIBUTE_READER_H
#define SDTF_ASSET_ATTRIBUTE_READER_H

#include "reader/asset/skim.h"

typedef struct sdtf_attribute_reader sdtf_attribute_reader;

/* `name` must outlive the reader. */
sdtf_status sdtf_attribute_reader_open(const sdtf_asset *asset, const char *name,
                                       sdtf_attribute_reader **out, sdtf_error *error);

/* The same for up to SDTF_MOST_WANTED distinct names, for each of which an item is then filled. */
sdtf_status sdtf_attribute_reader_open_many(const sdtf_asset *asset, const char *const *names,
                                            size_t count, sdtf_attribute_reader **out,
                                            sdtf_error *error);
void sdtf_attribute_reader_close(sdtf_attribute_reader *reader);

/* As sdtf_skim_attributes. A large set is read twice at most, however many items share it. */
sdtf_status sdtf_attribute_reader_get(sdtf_attribute_reader *reader, sdtf_index set, sdtf_item *out,
                                      sdtf_error *error);

/* SDTF_OK if any set in the asset has the attribute; else SDTF_ERROR_NOT_FOUND, with a message that
 * lists the names that exist. */
sdtf_status sdtf_require_attribute(const sdtf_asset *asset, const char *name, sdtf_error *error);

#endif
