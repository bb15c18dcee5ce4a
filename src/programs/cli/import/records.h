/* Items and attributes from the JSON that `sdtf items` prints, with their views from the base. */
#ifndef IMPORT_RECORDS_H
#define IMPORT_RECORDS_H

#include "programs/cli/import/keys.h"

/* An attribute has only the first three. */
enum {
    IMPORT_TYPE,
    IMPORT_VALUE,
    IMPORT_ACCESSOR,
    IMPORT_ATTRIBUTES,
    IMPORT_ITEM,
    IMPORT_POSITION,
    IMPORT_PATH,
    IMPORT_CHUNK,
    IMPORT_MEMBERS
};

/* What a line lacks is absent. */
typedef struct import_members {
    sdtf_value of[IMPORT_MEMBERS];
} import_members;

/* Set `job`, and zero the rest. */
typedef struct import_records {
    import_job *job;
    const char *line;      /* what a failure is blamed on; NULL for the base */
    sdtf_index *views;     /* by view of the base: its new index, once it has one */
    import_keys sets;      /* of attributes, by their JSON */
    import_keys base_sets; /* by their index in the base */
    render_buffer texts, list;
    size_t untyped; /* values that had no type */
} import_records;

bool import_read_members(import_records *records, const sdtf_value *object, size_t count,
                         import_members *out);

/* A member that is a whole number. Null and absent give SDTF_NONE. */
bool import_read_index(import_records *records, const sdtf_value *value, const char *name,
                       sdtf_index *out);

/* The first notes the views that an item needs, and the second writes them in the base's order. */
bool import_want_views(import_records *records, const import_members *item);
bool import_write_views(import_records *records);

bool import_write_item(import_records *records, const import_members *item, sdtf_index *out);

/* Writes a set of the base's, unless that is SDTF_NONE. */
bool import_copy_attributes(import_records *records, sdtf_index set, sdtf_index *out);

void import_free_records(import_records *records);

#endif
