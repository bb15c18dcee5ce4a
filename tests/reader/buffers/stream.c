#include "reader/buffers/model.h"

static sdtf_status keep_asset(void *user, const sdtf_asset *asset, sdtf_error *error)
{
    (void)error;
    *(const sdtf_asset **)user = asset;
    return SDTF_OK;
}

static sdtf_stream *open_stream(sdtf_stream_handler handler, uint64_t max_memory)
{
    sdtf_error error;
    sdtf_stream *stream;
    ASSERT_OK(sdtf_stream_open(&handler, &(sdtf_options){.limits.max_memory = max_memory}, &stream,
                               &error));
    return stream;
}

Test(stream, gives_the_metadata_with_the_last_byte_of_the_content)
{
    sdtf_error error;
    sdtf_bytes bytes;
    test_file file = model_binary();
    size_t content_end = file.size - model_buffer().size;
    const sdtf_asset *asset = NULL;
    sdtf_stream *stream =
        open_stream((sdtf_stream_handler){.user = &asset, .metadata = keep_asset}, 0);
    ASSERT_OK(sdtf_stream_push(stream, file.data, content_end - 1, &error));
    cr_assert_null(asset);
    ASSERT_OK(sdtf_stream_push(stream, file.data + content_end - 1, 1, &error));
    assert_model_records(asset);
    ASSERT_FAILS(sdtf_view_bytes(asset, 2, &bytes, &error), SDTF_ERROR_UNSUPPORTED,
                 "does not keep");
    sdtf_stream_close(stream);
}

Test(stream, does_not_keep_the_attached_buffer)
{
    sdtf_error error;
    piece_log log = {0};
    sdtf_stream *stream =
        open_stream((sdtf_stream_handler){.user = &log, .piece = log_piece}, 60000);
    ASSERT_OK(sdtf_stream_push(stream, model_binary().data, model_binary().size, &error));
    cr_assert_eq(log.finished, ALL_MODEL_VIEWS);
    ASSERT_OK(sdtf_stream_finish(stream, &error));
    ASSERT_FAILS(sdtf_stream_push(stream, "x", 1, &error), SDTF_ERROR_ARGUMENT, "finished");
    sdtf_stream_close(stream);
}

Test(stream, fails_at_its_end_as_a_file_of_that_length_does)
{
    test_file file = model_binary();
    for (size_t size = 0; size < file.size; size += size < 1200 ? 1 : 49999) {
        sdtf_error error;
        sdtf_error expected;
        sdtf_asset *asset;
        sdtf_status status = sdtf_open_memory(file.data, size, NULL, &asset, &expected);
        sdtf_stream *stream = open_stream((sdtf_stream_handler){0}, 0);
        ASSERT_OK(sdtf_stream_push(stream, file.data, size, &error));
        ASSERT_FAILS(sdtf_stream_finish(stream, &error), status, expected.message);
        sdtf_stream_close(stream);
    }
}

Test(stream, refuses_a_foreign_file_early_and_stays_failed)
{
    sdtf_error error;
    char page[600] = "<html>";
    sdtf_stream *stream = open_stream((sdtf_stream_handler){0}, 0);
    ASSERT_FAILS(sdtf_stream_push(stream, page, sizeof page, &error), SDTF_ERROR_FORMAT, "HTML");
    ASSERT_FAILS(sdtf_stream_push(stream, "{}", 2, &error), SDTF_ERROR_FORMAT, "HTML");
    ASSERT_FAILS(sdtf_stream_finish(stream, &error), SDTF_ERROR_FORMAT, "HTML");
    sdtf_stream_close(stream);
}

Test(stream, allocates_no_stated_length_on_trust)
{
    sdtf_error error;
    test_file file = make_binary("{}", 2, NULL, 0);
    set_field(file.data, FIELD_TOTAL, UINT32_MAX);
    set_field(file.data, FIELD_CONTENT, INT32_MAX);
    sdtf_stream *stream = open_stream((sdtf_stream_handler){0}, 60000);
    ASSERT_OK(sdtf_stream_push(stream, file.data, file.size, &error));
    ASSERT_FAILS(sdtf_stream_finish(stream, &error), SDTF_ERROR_HEADER, "the file has 22");
    sdtf_stream_close(stream);
    free(file.data);
}

static sdtf_status stop_at_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    (void)error;
    *(sdtf_index *)user = piece->view;
    return SDTF_ERROR_CANCELLED;
}

Test(stream, passes_over_bad_views_and_stops_when_a_callback_says_so)
{
    static const char content[] = "{\"buffers\":[{\"byteLength\":2}],\"bufferViews\":[7,"
                                  "{\"buffer\":0,\"byteOffset\":0,\"byteLength\":9},"
                                  "{\"buffer\":0,\"byteOffset\":1,\"byteLength\":1}]}";
    sdtf_error error;
    sdtf_index seen = SDTF_NONE;
    test_file file = make_binary(content, sizeof content - 1, "ab", 2);
    sdtf_stream *stream =
        open_stream((sdtf_stream_handler){.user = &seen, .piece = stop_at_piece}, 0);
    ASSERT_FAILS(sdtf_stream_push(stream, file.data, file.size, &error), SDTF_ERROR_CANCELLED,
                 "cancelled");
    cr_assert_eq(seen, 2);
    sdtf_stream_close(stream);
    free(file.data);
}

Test(stream, does_not_take_bytes_after_the_asset_for_ever)
{
    enum { MIB = 1 << 20 };
    static uint8_t stray[MIB];
    test_file file = make_binary("{}", 2, NULL, 0);
    sdtf_stream *stream;
    sdtf_error error;
    ASSERT_OK(sdtf_stream_open(NULL, NULL, &stream, &error));
    ASSERT_OK(sdtf_stream_push(stream, file.data, file.size, &error));
    for (int i = 0; i < 4096; i++)
        ASSERT_OK(sdtf_stream_push(stream, stray, MIB, &error));
    ASSERT_FAILS(sdtf_stream_push(stream, stray, MIB, &error), SDTF_ERROR_LIMIT, "4 GiB");
    sdtf_stream_close(stream);
    free(file.data);
}

static sdtf_status refuse_asset(void *cause, const sdtf_asset *asset, sdtf_error *error)
{
    (void)asset;
    return cause ? sdtf_set_error(error, SDTF_ERROR_CANCELLED, cause) : SDTF_ERROR_CANCELLED;
}

Test(stream, ends_when_the_metadata_is_refused_with_or_without_a_cause)
{
    test_file file = model_binary();
    for (int told = 0; told < 2; told++) {
        sdtf_error error;
        sdtf_stream *stream = open_stream(
            (sdtf_stream_handler){.user = told ? "too old" : NULL, .metadata = refuse_asset}, 0);
        cr_assert_eq(sdtf_stream_push(stream, file.data, file.size, NULL), SDTF_ERROR_CANCELLED);
        ASSERT_FAILS(sdtf_stream_finish(stream, &error), SDTF_ERROR_CANCELLED,
                     told ? "too old" : "cancelled");
        sdtf_stream_close(stream);
    }
}

Test(stream, takes_null_only_for_no_bytes_and_may_be_finished_twice)
{
    sdtf_error error;
    sdtf_stream *stream = open_stream((sdtf_stream_handler){0}, 0);
    ASSERT_OK(sdtf_stream_push(stream, NULL, 0, &error));
    ASSERT_FAILS(sdtf_stream_push(stream, NULL, 1, &error), SDTF_ERROR_ARGUMENT, "NULL");
    ASSERT_OK(sdtf_stream_push(stream, model_binary().data, model_binary().size, &error));
    ASSERT_OK(sdtf_stream_finish(stream, &error));
    ASSERT_OK(sdtf_stream_finish(stream, &error));
    sdtf_stream_close(stream);
}
