/* What only a C caller can see. The rules for values and names are tested through Python. */
#include "sdtf_arrow.h"
#include "sdtf_geometry.h"
#include "support.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sdtf_error error;

static const char parts[] =
    "{\"chunks\":[{\"name\":\"c\",\"items\":[0,1,2]}],\"items\":[{\"value\":1,\"attributes\":0},"
    "{\"value\":2},{\"value\":3,\"attributes\":1}],\"attributes\":[{\"Tag\":{\"value\":\"a\\nb\"},"
    "\"At\":{\"value\":[1,2.5]}},{\"Tag\":{\"value\":\"\"},\"At\":{\"value\":[]}}]}";

static sdtf_table *open_table(const sdtf_asset *asset, const sdtf_table_options *options,
                              struct ArrowArrayStream *stream)
{
    sdtf_table *table;
    ASSERT_OK(sdtf_table_open(asset, NULL, options, &table, &error));
    ASSERT_OK(sdtf_table_stream(table, stream, &error));
    return table;
}

Test(arrow, children_can_be_moved_out_and_outlive_their_parents_and_the_asset)
{
    ration memory = {.left = -1};
    sdtf_asset *asset = open_json(parts, &(sdtf_options){.allocator = rationed(&memory)});
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    struct ArrowArray batch, end;
    sdtf_table *table = open_table(asset, NULL, &stream);
    cr_assert(table->row_count == 3 && table->column_count == 8);
    cr_assert(!table->columns[5].attribute && !strcmp(table->columns[6].attribute, "Tag"));
    cr_assert(!stream.get_schema(&stream, &schema) && !stream.get_next(&stream, &batch));
    cr_assert(!stream.get_next(&stream, &end) && !end.release && !stream.get_last_error(&stream));
    stream.release(&stream);
    sdtf_table_close(table);
    sdtf_close(asset);

    struct ArrowSchema field = *schema.children[7];
    struct ArrowArray tags = *batch.children[6], numbers = *batch.children[7]->children[0];
    schema.children[7]->release = NULL;
    batch.children[6]->release = batch.children[7]->children[0]->release = NULL;
    schema.release(&schema);
    batch.release(&batch);
    cr_assert(!stream.release && !schema.release && !batch.release);
    cr_assert(!strcmp(field.name, "At") && !strcmp(field.format, "+l"));
    cr_assert(tags.length == 3 && tags.null_count == 1 && *(const uint8_t *)tags.buffers[0] == 5);
    cr_assert_arr_eq(tags.buffers[1], ((int32_t[]){0, 3, 3, 3}), 16);
    cr_assert_arr_eq(tags.buffers[2], "a\nb", 3);
    cr_assert(numbers.length == 2 && ((const double *)numbers.buffers[1])[1] == 2.5);
    field.release(&field);
    tags.release(&tags);
    numbers.release(&numbers);
    cr_assert_eq(memory.held, 0);
}

Test(arrow, a_value_that_does_not_fit_ends_the_stream_after_the_rows_before_it)
{
    sdtf_asset *asset = open_json("{\"chunks\":[{\"items\":[0,0,0,1,0]}],"
                                  "\"items\":[{\"value\":1},{\"value\":1.5}]}",
                                  &(sdtf_options){.threads = 4});
    sdtf_table_column column = {.name = "value", .type = SDTF_COLUMN_INT64};
    struct ArrowArrayStream stream;
    struct ArrowArray batch;
    sdtf_table *table = open_table(
        asset, &(sdtf_table_options){.batch_rows = 1, .columns = &column, .column_count = 1},
        &stream);
    for (int row = 0; row < 3; row++) {
        cr_assert(stream.get_next(&stream, &batch) == 0 && batch.length == 1);
        batch.release(&batch);
    }
    ASSERT_OK(sdtf_table_stream_error(&stream, &error));
    for (int again = 0; again < 2; again++)
        cr_assert(stream.get_next(&stream, &batch) == EINVAL && !batch.release);
    ASSERT_FAILS(sdtf_table_stream_error(&stream, &error), SDTF_ERROR_TYPE, "the number 1.5");
    cr_assert_str_eq(error.pointer, "/items/1/value");
    cr_assert_str_eq(stream.get_last_error(&stream), error.message);
    stream.release(&stream);
    ASSERT_FAILS(sdtf_table_stream_error(&stream, &error), SDTF_ERROR_ARGUMENT, "no open stream");
    sdtf_table_close(table);
    sdtf_close(asset);
}

static sdtf_status pass_odd_items(void *user, const sdtf_step *step, sdtf_error *unused)
{
    (void)user;
    (void)unused;
    return step->kind != SDTF_STEP_ITEM || step->item.index % 2 ? SDTF_OK : SDTF_END;
}

Test(arrow, rows_that_a_test_passes_keep_their_positions)
{
    sdtf_asset *asset =
        open_json("{\"chunks\":[{\"items\":[0,1,0,0,1,1]}],\"items\":[{},{}]}", NULL);
    sdtf_table *table;
    struct ArrowArrayStream stream;
    struct ArrowArray batch;
    ASSERT_OK(sdtf_table_open(asset, &(sdtf_filter){.test = pass_odd_items, .limit = 2}, NULL,
                              &table, &error));
    ASSERT_OK(sdtf_table_stream(table, &stream, &error));
    cr_assert(stream.get_next(&stream, &batch) == 0 && batch.length == 2);
    cr_assert_arr_eq(batch.children[2]->buffers[1], ((int64_t[]){1, 4}), 16);
    batch.release(&batch);
    stream.release(&stream);
    sdtf_table_close(table);
    sdtf_close(asset);
}

/* `places` times one item, whose value is a string of a MiB. */
static char *share_a_long_text(int places)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "{\"items\":[{\"value\":\"%*s\"}],\"chunks\":[{\"items\":[0", 1 << 20, "");
    for (int i = 1; i < places; i++)
        fputs(",0", out);
    fputs("]}]}", out);
    fclose(out);
    return text;
}

Test(arrow, batches_of_long_texts_end_early_and_stay_in_order)
{
    char *text = share_a_long_text(100);
    sdtf_asset *asset = open_json(text, &(sdtf_options){.threads = 2});
    struct ArrowArrayStream stream;
    sdtf_table *table = open_table(asset, &(sdtf_table_options){.batch_rows = 40}, &stream);
    int64_t rows = 0, batches = 0;
    for (struct ArrowArray batch; stream.get_next(&stream, &batch) == 0 && batch.release;
         batch.release(&batch), batches++) {
        cr_assert(batch.length <= 32 && *(const int64_t *)batch.children[2]->buffers[1] == rows);
        rows += batch.length;
    }
    cr_assert(rows == 100 && batches == 5);
    stream.release(&stream);
    sdtf_table_close(table);
    sdtf_close(asset);
    free(text);
}

Test(arrow, sharing_that_multiplies_the_bytes_meets_the_limit_with_or_without_a_survey)
{
    char *text = share_a_long_text(100);
    sdtf_asset *asset = open_json(text, &(sdtf_options){.threads = 2, .limits.max_visits = 100000});
    sdtf_table *table;
    ASSERT_FAILS(sdtf_table_open(asset, NULL, NULL, &table, &error), SDTF_ERROR_LIMIT, "visits");
    sdtf_table_column column = {.name = "type"};
    struct ArrowArrayStream stream;
    table =
        open_table(asset, &(sdtf_table_options){.columns = &column, .column_count = 1}, &stream);
    cr_assert_eq(stream.get_next(&stream, &(struct ArrowArray){0}), EINVAL);
    ASSERT_FAILS(sdtf_table_stream_error(&stream, &error), SDTF_ERROR_LIMIT, "visits");
    stream.release(&stream);
    sdtf_table_close(table);
    sdtf_close(asset);
    free(text);
}

Test(arrow, wrong_options_are_refused)
{
    sdtf_asset *asset = open_json(parts, NULL), *other = open_json(parts, NULL);
    const struct {
        sdtf_table_column columns[2];
        const char *words;
    } wrong[] = {{{{.name = "Tag"}, {0}}, "NULL"},
                 {{{.name = "Tag"}, {.name = "attributes.Tag"}}, "twice"},
                 {{{.name = "Tag"}, {.name = "item", .type = SDTF_COLUMN_TEXT}}, "that type"},
                 {{{.name = "Tag"}, {.name = "At", .type = SDTF_COLUMN_TEXT + 1}}, "that type"},
                 {{{.name = "Tag"}, {.name = "shape_area"}}, "needs a geometry"}};
    sdtf_table *table;
    for (size_t i = 0; i < COUNT(wrong); i++) {
        sdtf_table_options options = {.columns = wrong[i].columns, .column_count = 2};
        ASSERT_FAILS(sdtf_table_open(asset, NULL, &options, &table, &error), SDTF_ERROR_ARGUMENT,
                     wrong[i].words);
        cr_assert_null(table);
    }
    sdtf_table_options options = {.flags = 2};
    ASSERT_FAILS(sdtf_table_open(asset, NULL, &options, &table, &error), SDTF_ERROR_ARGUMENT,
                 "flag");
    options.flags = 0;
    ASSERT_OK(sdtf_geometry_open(other, NULL, &options.geometry, &error));
    ASSERT_FAILS(sdtf_table_open(asset, NULL, &options, &table, &error), SDTF_ERROR_ARGUMENT,
                 "another asset");
    sdtf_geometry_close(options.geometry);
    sdtf_close(other);
    sdtf_close(asset);
}

static sdtf_status read_tower(const sdtf_options *options, uint64_t *rows)
{
    sdtf_asset *asset;
    sdtf_table *table = NULL;
    sdtf_table_options measured = {.batch_rows = 128};
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    sdtf_status status = sdtf_open(source_path("corpus/tower.sdtf").text, options, &asset, &error);
    if (status == SDTF_OK)
        status = sdtf_geometry_open(asset, NULL, &measured.geometry, &error);
    if (status == SDTF_OK)
        status =
            sdtf_table_open(asset, &(sdtf_filter){.chunk = "Floors"}, &measured, &table, &error);
    if (status == SDTF_OK && (status = sdtf_table_stream(table, &stream, &error)) == SDTF_OK) {
        if (stream.get_schema(&stream, &schema) == 0)
            schema.release(&schema);
        for (struct ArrowArray batch; !stream.get_next(&stream, &batch) && batch.release;
             batch.release(&batch))
            *rows += (uint64_t)batch.length;
        status = sdtf_table_stream_error(&stream, &error);
        stream.release(&stream);
    }
    sdtf_table_close(table);
    sdtf_geometry_close(measured.geometry);
    sdtf_close(asset);
    return status;
}

Test(arrow, each_allocation_can_fail_and_nothing_leaks)
{
    for (long granted = 0;; granted++) {
        ration memory = {.left = granted};
        uint64_t rows = 0;
        sdtf_status status = read_tower(&(sdtf_options){.allocator = rationed(&memory)}, &rows);
        cr_assert_eq(memory.held, 0);
        cr_assert(status == SDTF_ERROR_MEMORY || (status == SDTF_OK && rows == 20), "%s",
                  error.message);
        if (memory.left >= 0)
            break;
    }
}
