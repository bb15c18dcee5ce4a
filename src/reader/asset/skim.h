/* Finding a few members of a record without reading the rest. The outline's kernel marks the keys
 * that start as a wanted name does. What lies between them is not checked. */
#ifndef SDTF_ASSET_SKIM_H
#define SDTF_ASSET_SKIM_H

#include "reader/asset/skeleton.h"

enum { SDTF_MOST_WANTED = 17 };

static const sdtf_item sdtf_no_item = {
    .index = SDTF_NONE, .type_hint = SDTF_NONE, .accessor = SDTF_NONE, .attributes = SDTF_NONE};

/* It must not move. */
typedef struct sdtf_skimmer {
    const sdtf_string *names; /* distinct, with no escapes */
    size_t name_count;
    char spelling[16]; /* the first name, its closing quote and a colon */
    uint32_t spelled;  /* a bit for each of those bytes; none if the name is long or not plain */
    size_t size;       /* of the last record's text */
    sdtf_index last_index;
    const char *last;   /* where that starts, or NULL */
    const char *jumped; /* where the sieve last began anew; NULL if it must */
    sdtf_sieve sieve;   /* what is left in it lies after the skeleton's `known` */
    sdtf_skeleton skeleton;
} sdtf_skimmer;

void sdtf_skimmer_start(sdtf_skimmer *skimmer, const sdtf_asset *asset, sdtf_array array);

/* The names must last until others are set. */
void sdtf_skimmer_want(sdtf_skimmer *skimmer, const sdtf_string *names, size_t count);

/* `values[i]` gets where the last member of name i has its value, which is not checked, or NULL.
 * False if the plain path must read the record, which is in range. */
bool sdtf_skim(sdtf_skimmer *skimmer, sdtf_index index, const char **values);

/* The wanted attributes of a set that is in range or SDTF_NONE, each checked, and with `json`
 * absent if the set lacks it. */
sdtf_status sdtf_skim_attributes(sdtf_skimmer *skimmer, sdtf_index set, sdtf_item *out,
                                 sdtf_error *error);

#endif
