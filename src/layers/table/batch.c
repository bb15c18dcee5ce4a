/* Every column starts as all nulls, so a cell that a row lacks costs nothing. */
#include "layers/table/batch.h"

#include "layers/table/arrow.h"
#include "layers/table/cells.h"
#include "reader/json/number.h"
#include "reader/values/spellings.h"

#include <assert.h>
#include <math.h>

/* A batch ends with the row that takes its text and lists past so many bytes. */
enum { FULL_BATCH = 32 << 20 };

typedef struct builder {
    sdtf_column_type type;
    size_t count;   /* of the cells that are not null */
    uint8_t *valid; /* a bit a row */
    union {
        void *any;
        uint8_t *bits;
        uint64_t *integers;
        double *doubles;
        int32_t *offsets; /* where each row ends in `content`; 0 for a null, until the end */
    };
    sdtf_vector content; /* of bytes or doubles */
} builder;

typedef struct batch {
    sdtf_row_reader *reader;
    sdtf_context *context;
    const sdtf_field *fields;
    builder *columns;
    size_t row, most_rows, bytes;
    sdtf_status status; /* of the first failure */
    builder *printing;
} batch;

static void set_bit(uint8_t *bits, size_t at, bool value)
{
    bits[at / 8] |= (uint8_t)(value << at % 8);
}

SDTF_INLINE builder *column_of(const batch *b, uint32_t field)
{
    uint32_t column = field == SDTF_NONE ? SDTF_NONE : b->fields[field].column;
    return column == SDTF_NONE ? NULL : &b->columns[column];
}

SDTF_INLINE void mark(const batch *b, builder *column)
{
    set_bit(column->valid, b->row, true);
    column->count++;
}

/* ---- Text and lists ---- */

/* Once there are rows to judge by, it makes room for the rest at their rate, and else it doubles.
 */
SDTF_NOINLINE static bool grow(batch *b, builder *column, size_t more, size_t size)
{
    uint64_t held = column->content.count;
    uint64_t guess = b->row >= 64 ? held * (b->most_rows - b->row) / b->row * 17 / 16 : held + 256;
    guess = guess < FULL_BATCH / 16 ? guess : FULL_BATCH / 16;
    if (b->status == SDTF_OK)
        b->status = sdtf_vector_reserve(b->context, &column->content, more + (size_t)guess, size,
                                        &b->reader->error);
    return b->status == SDTF_OK;
}

SDTF_INLINE bool has_room(batch *b, builder *column, size_t more, size_t size)
{
    return SDTF_LIKELY(more <= column->content.capacity - column->content.count) ||
           grow(b, column, more, size);
}

SDTF_INLINE void end_content(batch *b, builder *column, size_t start, size_t size)
{
    b->bytes += (column->content.count - start) * size;
    column->offsets[b->row + 1] = (int32_t)column->content.count;
    mark(b, column);
}

static bool put_piece(void *user, const char *text, size_t size)
{
    batch *b = user;
    sdtf_vector *content = &b->printing->content;
    if (!has_room(b, b->printing, size, 1))
        return false;
    memcpy((char *)content->data + content->count, text, size);
    content->count += size;
    return true;
}

SDTF_INLINE void put_text(batch *b, builder *column, const sdtf_value *value)
{
    size_t start = column->content.count;
    if (value->kind != SDTF_STRING) {
        b->printing = column;
        sdtf_value_print(value, 0, put_piece, b);
    } else if (has_room(b, column, value->size, 1)) {
        sdtf_string string = sdtf_quoted(value->data, value->data + value->size);
        char *to = (char *)column->content.data + start;
        if (!string.escaped)
            memcpy(to, string.data, string.size);
        column->content.count +=
            string.escaped ? sdtf_string_decode(&string, to, value->size) : string.size;
    }
    end_content(b, column, start, 1);
}

/* The numbers of arrays at any depth. */
static bool put_array(batch *b, builder *column, const sdtf_value *array)
{
    sdtf_vector *content = &column->content;
    const char *end = array->data + array->size, *readable = sdtf_readable_end(array->origin, end);
    for (const char *at = array->data; at < end;) {
        if (*at == ',' || *at == '[' || *at == ']' || sdtf_is_space(*at))
            at++;
        else if (sdtf_starts_number(*at) && has_room(b, column, 1, sizeof(double)))
            at = sdtf_parse_double(at, readable, (double *)content->data + content->count++);
        else
            return false;
    }
    return true;
}

/* An array, or a colour in its older spelling. */
static bool put_numbers(batch *b, builder *column, const sdtf_value *value)
{
    sdtf_vector *content = &column->content;
    size_t start = content->count;
    sdtf_typed typed;
    if (value->kind == SDTF_ARRAY) {
        if (!put_array(b, column, value))
            return false;
    } else if (sdtf_value_typed(value, SDTF_TYPE_COLOR, &typed, NULL) == SDTF_OK &&
               has_room(b, column, 4, sizeof(double))) {
        memcpy((double *)content->data + start, &typed.as.color, sizeof typed.as.color);
        content->count += 4;
    } else {
        return false;
    }
    end_content(b, column, start, sizeof(double));
    return true;
}

/* ---- Numbers ---- */

/* A number as it stands, or the one that is all of a string's text, as in Rhino's user text. */
static bool find_number(const sdtf_value *value, sdtf_value *out)
{
    *out = *value;
    if (value->kind != SDTF_STRING)
        return value->kind == SDTF_NUMBER;
    const char *at = value->data + 1, *end = value->data + value->size - 1;
    *out = (sdtf_value){at, value->size - 2, SDTF_NUMBER, value->origin};
    return sdtf_starts_number(*at) && sdtf_scan_number(at, end) == end;
}

static bool read_integer(const sdtf_value *value, bool is_signed, uint64_t *out)
{
    sdtf_value number;
    bool negative;
    uint64_t magnitude;
    if (!find_number(value, &number) ||
        !sdtf_parse_integer(number.data, number.data + number.size, &negative, &magnitude))
        return false;
    negative &= magnitude > 0;
    *out = negative ? 0 - magnitude : magnitude;
    return is_signed ? magnitude - negative <= INT64_MAX : !negative;
}

static bool read_double(batch *b, sdtf_index type_hint, const sdtf_value *value, double *out)
{
    sdtf_value number;
    if (!find_number(value, &number))
        return sdtf_read_real(value, out);
    sdtf_parse_double(number.data, sdtf_readable_end(number.origin, number.data + number.size),
                      out);
    if (SDTF_LIKELY(fabs(*out) < 0x1p53))
        return true;
    const sdtf_known_hint *hint;
    b->status = sdtf_row_hint(b->reader, type_hint, &hint);
    return !(sdtf_traits_of(&number, hint->form) & (SDTF_TRAIT_LONG | SDTF_TRAIT_JSON));
}

/* ---- A row ---- */

static SDTF_COLD void fail_misfit(batch *b, const builder *column, const sdtf_value *value)
{
    static const char *const wanted[] = {[SDTF_COLUMN_NULL] = "nulls",
                                         [SDTF_COLUMN_BOOLEAN] = "booleans",
                                         [SDTF_COLUMN_INT64] = "signed 64-bit integers",
                                         [SDTF_COLUMN_UINT64] = "unsigned 64-bit integers",
                                         [SDTF_COLUMN_DOUBLE] = "doubles",
                                         [SDTF_COLUMN_NUMBERS] = "lists of numbers"};
    if (b->status == SDTF_OK)
        b->status = SDTF_FAIL_VALUE(&b->reader->error, SDTF_ERROR_TYPE, value,
                                    "the column \"%.60s\" is set to hold %s, so %s does not fit",
                                    b->reader->table->shown.columns[column - b->columns].name,
                                    wanted[column->type], sdtf_value_phrase(value).text);
}

SDTF_INLINE void put_cell(batch *b, builder *column, sdtf_index type_hint, const sdtf_value *value)
{
    bool fits = false;
    if (column->type == SDTF_COLUMN_TEXT) {
        put_text(b, column, value);
        return;
    }
    if (column->type == SDTF_COLUMN_NUMBERS) {
        if (put_numbers(b, column, value))
            return;
    } else if (column->type == SDTF_COLUMN_DOUBLE) {
        fits = read_double(b, type_hint, value, &column->doubles[b->row]);
    } else if (column->type == SDTF_COLUMN_BOOLEAN) {
        fits = value->kind == SDTF_BOOLEAN;
        set_bit(column->bits, b->row, *value->data == 't');
    } else if (column->type != SDTF_COLUMN_NULL) {
        fits = read_integer(value, column->type == SDTF_COLUMN_INT64, &column->integers[b->row]);
    }
    if (fits)
        mark(b, column);
    else
        fail_misfit(b, column, value);
}

static void put_place(batch *b, const sdtf_row_run *run, size_t row)
{
    const sdtf_table_state *table = b->reader->table;
    const uint32_t numbers[] = {table->rows.data[row].position, table->rows.data[row].item};
    builder *column;
    for (uint32_t i = 0; i < 2; i++) {
        if ((column = column_of(b, SDTF_FIELD_CHUNK + i)) && *run->names[i] == '"')
            put_text(b, column, &(sdtf_value){run->names[i], run->sizes[i], SDTF_STRING, NULL});
        if ((column = column_of(b, SDTF_FIELD_POSITION + i))) {
            column->integers[b->row] = numbers[i];
            mark(b, column);
        }
    }
    for (uint32_t i = 0; table->measures && i < 3; i++) {
        if ((column = column_of(b, SDTF_FIELD_LENGTH + i)) && !isnan(table->measures[row][i])) {
            column->doubles[b->row] = table->measures[row][i];
            mark(b, column);
        }
    }
}

static void put_type(batch *b, sdtf_index type_hint)
{
    const sdtf_known_hint *hint;
    builder *column = column_of(b, SDTF_FIELD_TYPE);
    if (column && (b->status = sdtf_row_hint(b->reader, type_hint, &hint)) == SDTF_OK &&
        hint->name.kind == SDTF_STRING)
        put_text(b, column, &hint->name);
}

static void put_read_row(batch *b, size_t row)
{
    sdtf_row_reader *reader = b->reader;
    if ((b->status = sdtf_read_row(reader, row)) == SDTF_OK)
        put_type(b, reader->cells.data->type_hint);
    for (size_t i = 0; b->status == SDTF_OK && i < reader->cells.count; i++) {
        const sdtf_value *value = sdtf_cell_value(&reader->cells.data[i]);
        builder *column = column_of(b, reader->fields.data[i]);
        if (value && column)
            put_cell(b, column, reader->cells.data[i].type_hint, value);
    }
}

/* A row's first cell is the item's own. Returns the next row's. */
static const sdtf_taped_cell *put_taped_row(batch *b, const sdtf_taped_cell *cell,
                                            const sdtf_taped_cell *end)
{
    const sdtf_text *text = &b->reader->table->asset->text;
    assert(cell < end && cell->field == SDTF_FIELD_VALUE);
    put_type(b, (sdtf_index)cell->hint - 1);
    do {
        builder *column = column_of(b, cell->field);
        const char *at = text->data + cell->at;
        sdtf_prefetch(at);
        if (b->status == SDTF_OK && column && cell->size > 0) {
            sdtf_value value = sdtf_text_value(text, at, at + cell->size);
            put_cell(b, column, (sdtf_index)cell->hint - 1, &value);
        }
    } while (++cell < end && cell->field != SDTF_FIELD_VALUE);
    return cell;
}

/* ---- The batch ---- */

static bool has_content(const builder *column)
{
    return column->type == SDTF_COLUMN_TEXT || column->type == SDTF_COLUMN_NUMBERS;
}

static void start_column(batch *b, builder *column)
{
    const size_t rows = b->most_rows;
    sdtf_error *error = &b->reader->error;
    if (column->type == SDTF_COLUMN_NULL)
        return;
    uint64_t words = column->type == SDTF_COLUMN_BOOLEAN ? rows / 64 + 1
                     : has_content(column)               ? rows / 2 + 1
                                                         : rows;
    column->valid = sdtf_allocate_zeroed(b->context, rows / 64 + 1, 8, &b->status, error);
    if (column->valid)
        column->any = sdtf_allocate_zeroed(b->context, words, 8, &b->status, error);
    /* A consumer need not take a NULL buffer. */
    if (column->any && has_content(column))
        b->status = sdtf_vector_reserve(b->context, &column->content, 0, 8, error);
}

/* Hands the column's buffers over to `out`, which it makes. */
static sdtf_status finish_column(batch *b, builder *column, struct ArrowArray *out)
{
    sdtf_error *error = &b->reader->error;
    bool list = column->type == SDTF_COLUMN_NUMBERS;
    size_t buffers = column->type == SDTF_COLUMN_NULL   ? 0
                     : column->type == SDTF_COLUMN_TEXT ? 3
                                                        : 2;
    if (column->content.count > INT32_MAX)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT, "a value is too long for an Arrow column");
    sdtf_status status = sdtf_arrow_array(b->context, buffers, list, out, error);
    if (status == SDTF_OK && list)
        status = sdtf_arrow_array(b->context, 2, 0, out->children[0], error);
    if (status != SDTF_OK)
        return status;
    for (size_t row = 0; has_content(column) && column->count < b->row && row < b->row; row++)
        if (column->offsets[row + 1] == 0)
            column->offsets[row + 1] = column->offsets[row];
    out->length = (int64_t)b->row;
    out->null_count = (int64_t)(b->row - column->count);
    void *const made[] = {column->valid, column->any, column->content.data};
    memcpy((void *)out->buffers, (const void *)made, buffers * sizeof *made);
    if (list) {
        out->children[0]->length = (int64_t)column->content.count;
        out->children[0]->buffers[1] = column->content.data;
    }
    *column = (builder){0};
    return SDTF_OK;
}

static const sdtf_row_run *find_run(const sdtf_table_state *table, size_t row)
{
    size_t low = 0;
    for (size_t high = table->runs.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(table->runs.data[middle].first <= row ? &low : &high) = middle;
    }
    return &table->runs.data[low];
}

static const sdtf_taped_cell *find_taped(const struct sdtf_taped_block *block, size_t row)
{
    const sdtf_taped_cell *cell = block->begin;
    for (size_t before = row % SDTF_BLOCK_ROWS; before > 0;)
        before -= (++cell)->field == SDTF_FIELD_VALUE;
    return cell;
}

static void put_rows(batch *b, size_t first, size_t end)
{
    const sdtf_table_state *table = b->reader->table;
    const sdtf_row_run *run = find_run(table, first),
                       *last = &table->runs.data[table->runs.count - 1];
    struct sdtf_taped_block taped = {0};
    for (size_t row = first; b->status == SDTF_OK && row < end && b->bytes < FULL_BATCH;
         row++, b->row++) {
        if (table->tape.blocks && (row == first || row % SDTF_BLOCK_ROWS == 0)) {
            taped = table->tape.blocks[row / SDTF_BLOCK_ROWS];
            taped.begin = taped.begin ? find_taped(&taped, row) : NULL;
        }
        if (taped.begin)
            taped.begin = put_taped_row(b, taped.begin, taped.end);
        else
            put_read_row(b, row);
        run += run < last && run[1].first == row;
        put_place(b, run, row);
    }
}

sdtf_status sdtf_make_batch(sdtf_row_reader *reader, size_t first, size_t end,
                            struct ArrowArray *out)
{
    const sdtf_table_state *table = reader->table;
    const size_t count = table->shown.column_count;
    assert(first < end && end <= table->rows.count);
    batch b = {.reader = reader,
               .context = table->asset->context,
               .fields = table->fields.data,
               .most_rows = end - first};
    *out = (struct ArrowArray){0};
    b.columns = sdtf_allocate_zeroed(b.context, count, sizeof(builder), &b.status, &reader->error);
    if (!b.columns)
        return b.status;
    for (size_t i = 0; b.status == SDTF_OK && i < count; i++) {
        b.columns[i].type = table->shown.columns[i].type;
        start_column(&b, &b.columns[i]);
    }
    put_rows(&b, first, end);
    if (b.status == SDTF_OK)
        b.status = sdtf_arrow_array(b.context, 1, count, out, &reader->error);
    out->length = (int64_t)b.row;
    for (size_t i = 0; i < count; i++) {
        if (b.status == SDTF_OK)
            b.status = finish_column(&b, &b.columns[i], out->children[i]);
        SDTF_FREE_ALL(b.columns[i].valid, b.columns[i].any, b.columns[i].content.data);
    }
    if (b.status != SDTF_OK && out->release)
        out->release(out);
    sdtf_free(b.columns);
    return b.status;
}
