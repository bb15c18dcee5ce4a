/* A table's stream. Each thread has a share, which is a block of rows. The shares are delivered in
 * a ring, and when the next one has no batch ready, all that have none make one. So no thread runs
 * between two calls. */
#include "layers/table/arrow.h"
#include "layers/table/batch.h"

#include <errno.h>

typedef struct share {
    size_t next, end;        /* the rows that are in no batch yet */
    struct ArrowArray ready; /* `release` is NULL if there is none */
    sdtf_status status;
    sdtf_row_reader reader;
} share;

typedef struct stream {
    const sdtf_table_state *table;
    size_t dealt; /* rows */
    uint32_t head, count;
    sdtf_error error; /* a failure is final */
    share shares[];
} stream;

static bool is_idle(const share *each)
{
    return each->next == each->end && !each->ready.release;
}

static void work(void *argument, uint32_t number)
{
    share *own = &((stream *)argument)->shares[number];
    if (own->ready.release || own->next == own->end || own->status != SDTF_OK)
        return;
    own->status = sdtf_make_batch(&own->reader, own->next, own->end, &own->ready);
    own->next += own->status == SDTF_OK ? (size_t)own->ready.length : 0;
}

/* The idle shares are the last in the ring, so the blocks stay in order. */
static void make_batches(stream *state)
{
    const sdtf_table_state *table = state->table;
    uint64_t visits = 0;
    for (uint32_t i = 0; i < state->count; i++) {
        share *each = &state->shares[(state->head + i) % state->count];
        size_t left = table->rows.count - state->dealt;
        if (is_idle(each)) {
            each->next = state->dealt;
            each->end = state->dealt += left < table->batch_rows ? left : table->batch_rows;
        }
    }
    if (!is_idle(&state->shares[state->head]))
        sdtf_os_run_parallel(state->count, work, state);
    for (uint32_t i = 0; i < state->count; i++)
        visits += state->shares[i].reader.visits;
    const share *head = &state->shares[state->head];
    if (head->status != SDTF_OK)
        state->error = head->reader.error;
    else
        sdtf_check_visits(table->asset, visits, &state->error);
}

static int errno_of(const stream *state)
{
    switch (state->error.status) {
    case SDTF_OK:
        return 0;
    case SDTF_ERROR_MEMORY:
        return ENOMEM;
    default:
        return sdtf_is_fatal(state->error.status) ? EIO : EINVAL;
    }
}

static int get_schema(struct ArrowArrayStream *from, struct ArrowSchema *out)
{
    stream *state = from->private_data;
    const sdtf_table_state *table = state->table;
    sdtf_status status =
        sdtf_arrow_schema(table->asset->context, &table->shown, out, &state->error);
    return status == SDTF_OK ? 0 : errno_of(state);
}

static int get_next(struct ArrowArrayStream *from, struct ArrowArray *out)
{
    stream *state = from->private_data;
    share *head = &state->shares[state->head];
    *out = (struct ArrowArray){0};
    if (state->error.status == SDTF_OK && !head->ready.release)
        make_batches(state);
    if (state->error.status == SDTF_OK) {
        *out = head->ready;
        head->ready.release = NULL;
        state->head = (state->head + is_idle(head)) % state->count;
    }
    return errno_of(state);
}

static const char *get_last_error(struct ArrowArrayStream *from)
{
    const stream *state = from->private_data;
    return state->error.status == SDTF_OK ? NULL : state->error.message;
}

static void release(struct ArrowArrayStream *from)
{
    stream *state = from->private_data;
    for (share *each = state->shares; each < state->shares + state->count; each++) {
        if (each->ready.release)
            each->ready.release(&each->ready);
        sdtf_row_reader_end(&each->reader);
    }
    sdtf_free(state);
    from->release = NULL;
}

sdtf_status sdtf_table_stream(const sdtf_table *shown, struct ArrowArrayStream *out,
                              sdtf_error *error)
{
    const sdtf_table_state *table = (const sdtf_table_state *)shown;
    uint32_t count = sdtf_table_threads(table, table->batch_rows);
    sdtf_status status;
    stream *state = sdtf_allocate_zeroed(table->asset->context, 1,
                                         sizeof *state + count * sizeof(share), &status, error);
    *out = (struct ArrowArrayStream){0};
    if (!state)
        return status;
    state->table = table;
    state->count = count;
    *out = (struct ArrowArrayStream){get_schema, get_next, get_last_error, release, state};
    for (share *each = state->shares; status == SDTF_OK && each < state->shares + count; each++)
        if ((status = sdtf_row_reader_start(&each->reader, table)) != SDTF_OK && error)
            *error = each->reader.error;
    if (status != SDTF_OK)
        release(out);
    return status;
}

sdtf_status sdtf_table_stream_error(const struct ArrowArrayStream *from, sdtf_error *error)
{
    if (from->get_next != get_next || !from->release)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "this is no open stream of a table");
    const stream *state = from->private_data;
    if (error && state->error.status != SDTF_OK)
        *error = state->error;
    return state->error.status;
}
