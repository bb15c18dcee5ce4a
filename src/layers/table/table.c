/* Opening a table: its rows are listed, surveyed and measured. */
#include "layers/table/state.h"

#include "layers/table/places.h"

enum { BATCH_ROWS = 4096, BATCH_CELLS = 1 << 21 };

static sdtf_status add_run(sdtf_table_state *table, const sdtf_place_list *list, size_t first,
                           sdtf_error *error)
{
    const sdtf_row_run *last = table->runs.count ? &table->runs.data[table->runs.count - 1] : NULL;
    sdtf_row_run run = {first,
                        {list->chunk.data, list->branch.data},
                        {(uint32_t)list->chunk.size, (uint32_t)list->branch.size}};
    if (first == table->rows.count || (last && !memcmp(last->names, run.names, sizeof run.names)))
        return SDTF_OK;
    return sdtf_vector_append(table->asset->context, &table->runs.any, &run, 1, sizeof run, error);
}

static sdtf_status add_rows(sdtf_table_state *table, sdtf_places *places, sdtf_error *error)
{
    sdtf_place_list *list = &places->rest;
    size_t first = table->rows.count;
    /* Each row repeats the two names. */
    uint64_t left, visits = 1 + (list->chunk.size + list->branch.size) / SDTF_BYTES_A_VISIT;
    sdtf_status status = sdtf_walk_spend(places->walk, visits * list->items.count, &left, error);
    if (status == SDTF_OK)
        status = sdtf_vector_reserve(table->asset->context, &table->rows.any, list->items.count,
                                     sizeof(sdtf_row), error);
    for (sdtf_row row = {0, list->position}; status == SDTF_OK && sdtf_next_place(list, &row.item);
         row.position++) {
        if (sdtf_place_passes(places, row.item))
            table->rows.data[table->rows.count++] = row;
        if (places->limit > 0 && table->rows.count == places->limit)
            break;
    }
    return status == SDTF_OK ? add_run(table, list, first, error) : status;
}

static sdtf_status list_rows(sdtf_table_state *table, const sdtf_filter *filter, sdtf_error *error)
{
    sdtf_places places = {0};
    sdtf_status status = sdtf_places_open(&places, table->asset, filter, true, error);
    while (status == SDTF_OK && (places.limit == 0 || table->rows.count < places.limit))
        status = places.rest.items.count > 0 ? add_rows(table, &places, error)
                                             : sdtf_places_step(&places, error);
    status = status == SDTF_END ? SDTF_OK : status;
    if (status == SDTF_OK)
        sdtf_places_explain(&places, table->rows.count > 0);
    sdtf_places_close(&places);
    return status;
}

sdtf_status sdtf_table_open(const sdtf_asset *asset, const sdtf_filter *filter,
                            const sdtf_table_options *options, sdtf_table **out, sdtf_error *error)
{
    const sdtf_table_options chosen = options ? *options : (sdtf_table_options){0};
    *out = NULL;
    if (chosen.flags & ~(uint32_t)SDTF_TABLE_ALL_COLUMNS)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT,
                         "the options have a flag that this version does not know");
    sdtf_status status;
    sdtf_table_state *table =
        sdtf_allocate_zeroed(asset->context, 1, sizeof *table, &status, error);
    if (!table)
        return status;
    table->asset = asset;
    status = sdtf_ask_for_columns(table, &chosen, error);
    if (status == SDTF_OK)
        status = list_rows(table, filter, error);
    if (status == SDTF_OK)
        status = sdtf_survey_rows(table, &chosen, error);
    for (int field = SDTF_FIELD_LENGTH; status == SDTF_OK && field <= SDTF_FIELD_VOLUME; field++)
        if (table->fields.data[field].shown && !table->measures)
            status = sdtf_measure_rows(table, chosen.geometry, error);
    if (status == SDTF_OK)
        status = sdtf_settle_columns(table, error);
    if (status != SDTF_OK) {
        sdtf_table_close(&table->shown);
        return status;
    }
    uint32_t rows = (uint32_t)(BATCH_CELLS / table->shown.column_count);
    table->batch_rows = chosen.batch_rows   ? chosen.batch_rows
                        : rows < BATCH_ROWS ? rows
                                            : BATCH_ROWS;
    *out = &table->shown;
    return SDTF_OK;
}

void sdtf_table_close(sdtf_table *shown)
{
    sdtf_table_state *table = (sdtf_table_state *)shown;
    if (table)
        SDTF_FREE_ALL((void *)shown->columns, table->rows.data, table->runs.data, table->measures,
                      table->tape.cells, table->tape.blocks, table->asked, table->names,
                      table->fields.data, table->by_name.data, table);
}
