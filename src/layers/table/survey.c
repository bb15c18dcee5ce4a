/* The first reading of a table's rows. Threads claim blocks of them in rising order, and take the
 * lock only to report what is new to them about a field. */
#include "layers/table/cells.h"
#include "layers/table/rows.h"

typedef struct worker {
    sdtf_row_reader reader;
    sdtf_status status;
    size_t row;  /* where it stopped */
    bool taping; /* this block */
    sdtf_taped_cells taped;
    uint16_t reported[SDTF_MOST_FIELDS];
} worker;

typedef struct job {
    sdtf_table_state *table;
    worker *workers;
    atomic_size_t next_row;
    atomic_bool failed;
} job;

static void report(sdtf_table_state *table, uint32_t number, uint32_t traits, uint64_t rank)
{
    sdtf_os_lock(&table->lock);
    sdtf_field *field = &table->fields.data[number];
    field->traits |= traits;
    if (table->all_attributes && number >= SDTF_FIXED_FIELDS && rank < field->rank)
        field->rank = rank;
    sdtf_os_unlock(&table->lock);
}

static sdtf_status survey_row(sdtf_table_state *table, worker *own)
{
    sdtf_row_reader *reader = &own->reader;
    sdtf_status status = sdtf_read_row(reader, own->row);
    own->taping =
        own->taping && sdtf_tape_takes(&table->tape, own->taped.count + reader->cells.count);
    if (status == SDTF_OK && own->taping &&
        own->taped.capacity - own->taped.count < reader->cells.count)
        status = sdtf_vector_reserve(table->asset->context, &own->taped.any, reader->cells.count,
                                     sizeof(sdtf_taped_cell), &reader->error);
    for (size_t i = 0; status == SDTF_OK && i < reader->cells.count; i++) {
        const sdtf_item *cell = &reader->cells.data[i];
        uint32_t field = reader->fields.data[i], traits = SDTF_TRAIT_MET;
        if (field == SDTF_NONE || cell->json.kind == SDTF_ABSENT)
            continue;
        const sdtf_value *value = sdtf_cell_value(cell);
        if (own->taping && (value || i == 0))
            own->taped.data[own->taped.count++] =
                (sdtf_taped_cell){value ? (uint32_t)(value->data - table->asset->text.data) : 0,
                                  value ? (uint32_t)value->size : 0, (uint16_t)field,
                                  (uint16_t)(cell->type_hint + 1)};
        const sdtf_known_hint *hint;
        if (value && (status = sdtf_row_hint(reader, cell->type_hint, &hint)) == SDTF_OK)
            traits |= sdtf_traits_of(value, hint->form);
        if (SDTF_LIKELY(!(traits & ~(uint32_t)own->reported[field])))
            continue;
        own->reported[field] |= (uint16_t)traits;
        report(table, field, traits, ((uint64_t)own->row + 1) * SDTF_MOST_FIELDS + i);
    }
    return status;
}

static void work(void *argument, uint32_t number)
{
    job *shared = argument;
    sdtf_table_state *table = shared->table;
    worker *own = &shared->workers[number];
    own->status = sdtf_row_reader_start(&own->reader, table);
    own->reader.growing = table->all_attributes ? table : NULL;
    while (own->status == SDTF_OK && !atomic_load(&shared->failed) &&
           (own->row = atomic_fetch_add(&shared->next_row, SDTF_BLOCK_ROWS)) < table->rows.count) {
        size_t left = table->rows.count - own->row;
        size_t end = own->row + (left < SDTF_BLOCK_ROWS ? left : SDTF_BLOCK_ROWS);
        own->taping = true;
        own->taped.count = 0;
        while (own->row < end && (own->status = survey_row(table, own)) == SDTF_OK)
            own->row++;
        if (own->status == SDTF_OK && own->taping)
            sdtf_tape_add(&table->tape, (end - 1) / SDTF_BLOCK_ROWS, &own->taped);
    }
    if (own->status != SDTF_OK)
        atomic_store(&shared->failed, true);
    sdtf_row_reader_end(&own->reader);
    sdtf_free(own->taped.data);
}

/* Every block before a failed one is finished, so the first fault in the trees is the one told. */
static sdtf_status read_rows(sdtf_table_state *table, sdtf_error *error)
{
    uint32_t threads = sdtf_table_threads(table, SDTF_BLOCK_ROWS);
    sdtf_status status;
    job shared = {.table = table};
    shared.workers =
        sdtf_allocate_zeroed(table->asset->context, threads, sizeof(worker), &status, error);
    if (!shared.workers)
        return status;
    sdtf_os_run_parallel(threads, work, &shared);
    const worker *failed = NULL;
    uint64_t visits = 0;
    for (const worker *each = shared.workers; each < shared.workers + threads; each++) {
        if (each->status != SDTF_OK && (!failed || each->row < failed->row))
            failed = each;
        visits += each->reader.visits;
    }
    if (failed && error)
        *error = failed->reader.error;
    status = failed ? failed->status : sdtf_check_visits(table->asset, visits, error);
    sdtf_free(shared.workers);
    return status;
}

static bool needs_type(const sdtf_field *field)
{
    return field->shown && field->type == SDTF_COLUMN_AUTO;
}

sdtf_status sdtf_survey_rows(sdtf_table_state *table, const sdtf_table_options *options,
                             sdtf_error *error)
{
    bool needed = table->all_attributes;
    for (size_t i = 0; i < table->fields.count; i++)
        needed |= needs_type(&table->fields.data[i]);
    sdtf_status status =
        needed ? sdtf_tape_start(&table->tape, table->asset, table->rows.count, error) : SDTF_OK;
    if (needed && status == SDTF_OK)
        status = read_rows(table, error);
    for (size_t i = 0; status == SDTF_OK && i < table->fields.count; i++) {
        sdtf_field *field = &table->fields.data[i];
        if (!needs_type(field))
            continue;
        field->type = sdtf_type_for(field->traits);
        if (i < SDTF_FIXED_FIELDS)
            continue;
        /* No row has it, so it was asked for, and its name ends in a NUL. */
        if (field->traits == 0)
            status = sdtf_require_attribute(table->asset, field->name.data, error);
        if (field->type == SDTF_COLUMN_TEXT &&
            field->traits & (SDTF_TRAIT_BOOLEAN | SDTF_TRAIT_INTEGER | SDTF_TRAIT_REAL))
            sdtf_tell(options->note, options->note_user,
                      "no other type holds all values of the attribute \"%.*s\", so its column is "
                      "text",
                      (int)(field->name.size < 60 ? field->name.size : 60), field->name.data);
    }
    return status;
}
