/* What stands behind an sdtf_table. */
#ifndef SDTF_TABLE_STATE_H
#define SDTF_TABLE_STATE_H

#include "layers/table/tape.h"
#include "reader/os/os.h"
#include "sdtf_arrow.h"

/* A field is what a column can show: one of these, or from SDTF_FIXED_FIELDS on an attribute. */
enum {
    SDTF_FIELD_CHUNK,
    SDTF_FIELD_BRANCH,
    SDTF_FIELD_POSITION,
    SDTF_FIELD_ITEM,
    SDTF_FIELD_TYPE,
    SDTF_FIELD_VALUE,
    SDTF_FIELD_LENGTH,
    SDTF_FIELD_AREA,
    SDTF_FIELD_VOLUME,
    SDTF_FIXED_FIELDS,
    SDTF_MOST_FIELDS = 16384
};

typedef struct sdtf_field {
    sdtf_string name;
    sdtf_column_type type;
    bool shown;
    uint32_t prefix; /* of its column's name: 0 for none, 1 for "attributes.", and so on */
    uint32_t traits; /* of its values, as the survey finds them */
    uint32_t column; /* once they are settled; SDTF_NONE if it is not shown */
    uint64_t rank;   /* the columns are in this order */
} sdtf_field;

typedef struct sdtf_row {
    sdtf_index item;
    uint32_t position;
} sdtf_row;

/* The rows of one node, which end where the next run starts. The names are JSON strings or null. */
typedef struct sdtf_row_run {
    size_t first;
    const char *names[2]; /* by SDTF_FIELD_CHUNK and SDTF_FIELD_BRANCH */
    uint32_t sizes[2];
} sdtf_row_run;

typedef struct sdtf_table_state {
    sdtf_table shown;
    const sdtf_asset *asset;
    uint32_t batch_rows;
    SDTF_ARRAY_OF(sdtf_row) rows;
    SDTF_ARRAY_OF(sdtf_row_run) runs;
    sdtf_tape tape;
    double (*measures)[3]; /* by row, and NaN without a shape; or NULL */
    bool all_attributes;   /* else only those that were asked for are fields */
    char *asked, *names;   /* the text of the names that were asked for, and of the columns' */
    /* While the table is surveyed, the lock guards the rest. */
    sdtf_os_mutex lock;
    SDTF_ARRAY_OF(sdtf_field) fields;
    SDTF_ARRAY_OF(uint32_t) by_name; /* the attributes' fields, sorted */
} sdtf_table_state;

/* How many threads are worth starting for that many rows. */
static inline uint32_t sdtf_table_threads(const sdtf_table_state *table, size_t rows_a_thread)
{
    size_t threads = table->rows.count / rows_a_thread + 1;
    uint32_t most = table->asset->context->options.threads;
    return threads < most ? (uint32_t)threads : most;
}

/* ---- fields.c ---- */

/* Makes the fixed fields and those that the options ask for. */
sdtf_status sdtf_ask_for_columns(sdtf_table_state *table, const sdtf_table_options *options,
                                 sdtf_error *error);

/* An attribute's field, or SDTF_NONE. */
uint32_t sdtf_field_find(const sdtf_table_state *table, const sdtf_string *name);

/* The same, but a new name, which must last, gets a field. */
sdtf_status sdtf_field_add(sdtf_table_state *table, const sdtf_string *name, uint32_t *out,
                           sdtf_error *error);

/* Orders and names the columns. */
sdtf_status sdtf_settle_columns(sdtf_table_state *table, sdtf_error *error);

/* ---- survey.c ---- */

/* Finds the attributes, and gives a type to each field that is shown and has none. */
sdtf_status sdtf_survey_rows(sdtf_table_state *table, const sdtf_table_options *options,
                             sdtf_error *error);

/* ---- measures.c, or unmeasured.c in a build without geometry ---- */

sdtf_status sdtf_measure_rows(sdtf_table_state *table, struct sdtf_geometry *geometry,
                              sdtf_error *error);

#endif
