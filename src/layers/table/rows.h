/* One thread's reading of rows: an item, and those of its attributes that are fields. */
#ifndef SDTF_TABLE_ROWS_H
#define SDTF_TABLE_ROWS_H

#include "layers/table/places.h"
#include "layers/table/state.h"
#include "reader/asset/cursor.h"

enum { SDTF_REMEMBERED_NAMES = 256 };

/* Zero it, start it and do not move it. */
typedef struct sdtf_row_reader {
    /* The last row: the item itself, and then attributes, each with its field or SDTF_NONE. An
     * attribute may be absent. */
    SDTF_ARRAY_OF(sdtf_item) cells;
    SDTF_ARRAY_OF(uint32_t) fields;
    uint64_t visits; /* that its rows have cost */
    sdtf_error error;

    const sdtf_table_state *table;
    sdtf_table_state *growing; /* the same, where new names become fields; else NULL */
    sdtf_known_hint *hints;
    sdtf_attribute_reader *few; /* NULL where whole sets are read */
    sdtf_index set;             /* that the attributes are from */
    size_t set_size;
    bool fields_of_joints; /* `fields` is that of the joints which the skeleton expects */
    struct {
        const char *name;
        uint32_t field;
    } remembered[SDTF_REMEMBERED_NAMES];
    sdtf_cursor items;
    sdtf_skeleton sets;
} sdtf_row_reader;

/* End the reader even if this fails. Each failure leaves its cause in `error`. */
sdtf_status sdtf_row_reader_start(sdtf_row_reader *reader, const sdtf_table_state *table);
void sdtf_row_reader_end(sdtf_row_reader *reader);

/* Fails with SDTF_ERROR_LIMIT once `visits` has passed limits.max_visits. */
sdtf_status sdtf_read_row(sdtf_row_reader *reader, size_t row);

static inline sdtf_status sdtf_row_hint(sdtf_row_reader *reader, sdtf_index index,
                                        const sdtf_known_hint **out)
{
    if (SDTF_LIKELY(reader->hints && index != SDTF_NONE) &&
        SDTF_LIKELY((*out = &reader->hints[index])->name.kind != SDTF_ABSENT))
        return SDTF_OK;
    return sdtf_know_hint(reader->table->asset, &reader->hints, index, out, &reader->error);
}

/* What a cell shows, or NULL for a null. An attribute with only an accessor shows its own JSON. */
static inline const sdtf_value *sdtf_cell_value(const sdtf_item *cell)
{
    if (SDTF_LIKELY(cell->value.kind > SDTF_NULL))
        return &cell->value;
    return cell->index == SDTF_NONE && cell->accessor != SDTF_NONE ? &cell->json : NULL;
}

#endif
