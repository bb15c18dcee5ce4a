#include "reader/buffers/model.h"

TestSuite(transport, .fini = remove_scratch);

typedef struct wire {
    test_file file;
    int reads, closes;
    uint64_t furthest;
    int surplus; /* bytes given beyond those asked for */
    sdtf_status refusal;
} wire;

static sdtf_status read_wire(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                             void *sink_user, sdtf_error *error)
{
    wire *line = user;
    line->reads++;
    line->furthest = offset + size;
    uint64_t left = line->file.size - offset;
    size += (uint64_t)line->surplus;
    /* Careless on purpose: it drops the sink's status. */
    if (line->refusal == SDTF_OK)
        sink(sink_user, line->file.data + offset, (size_t)(size < left ? size : left), error);
    return line->refusal;
}

static void close_wire(void *user)
{
    ((wire *)user)->closes++;
}

static sdtf_status open_wire(wire *line, uint64_t size, sdtf_options options, sdtf_asset **out,
                             sdtf_error *error)
{
    sdtf_transport transport = {.user = line, .size = size, .read = read_wire, .close = close_wire};
    sdtf_source *source;
    sdtf_status status = sdtf_source_transport(&transport, &options, &source, error);
    return status == SDTF_OK ? sdtf_open_source(source, out, error) : status;
}

Test(transport, reads_twice_to_open_and_once_for_neighbouring_views)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_location location;
    piece_log log = {0};
    wire line = {.file = model_binary()};
    ASSERT_OK(open_wire(&line, line.file.size, (sdtf_options){0}, &asset, &error));
    ASSERT_OK(sdtf_view_location(asset, 0, &location, &error));
    cr_assert(line.reads == 2 && line.furthest == line.file.size - model_buffer().size);
    cr_assert_eq(location.fd, -1);
    /* The model's views lie in three groups. */
    ASSERT_OK(sdtf_read_views(asset, NULL, 0, log_piece, &log, &error));
    cr_assert_eq(line.reads, 2 + 3);
    sdtf_close(asset);
    cr_assert_eq(line.closes, 1);
}

Test(transport, one_that_misbehaves_is_an_error_and_may_be_tried_again)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_bytes bytes;
    wire line = {.file = model_binary()};
    ASSERT_OK(open_wire(&line, line.file.size, (sdtf_options){0}, &asset, &error));
    line.surplus = 1;
    ASSERT_FAILS(sdtf_view_bytes(asset, 2, &bytes, &error), SDTF_ERROR_IO, "more bytes");
    line.surplus = -2;
    ASSERT_FAILS(sdtf_view_bytes(asset, 2, &bytes, &error), SDTF_ERROR_IO, "2 bytes short");
    line.surplus = 0;
    line.refusal = SDTF_ERROR_NETWORK;
    ASSERT_FAILS(sdtf_view_bytes(asset, 2, &bytes, &error), SDTF_ERROR_NETWORK, "network");
    line.refusal = SDTF_OK;
    assert_model(asset);
    sdtf_close(asset);
}

Test(transport, is_closed_once_when_it_is_refused)
{
    sdtf_error error;
    sdtf_source *source;
    wire line = {0};
    ASSERT_FAILS(sdtf_source_transport(&(sdtf_transport){.user = &line, .close = close_wire}, NULL,
                                       &source, &error),
                 SDTF_ERROR_ARGUMENT, "read function");
    cr_assert_eq(line.closes, 1);
}

Test(transport, its_size_is_allocated_only_as_the_bytes_arrive)
{
    sdtf_error error;
    sdtf_asset *asset;
    wire line = {.file = {calloc(20 << 20, 1), 20 << 20}};
    memcpy(line.file.data, model_binary().data, 20);
    set_field(line.file.data, FIELD_TOTAL, UINT32_MAX);
    set_field(line.file.data, FIELD_CONTENT, INT32_MAX);
    ASSERT_FAILS(open_wire(&line, UINT32_MAX, (sdtf_options){.limits.max_memory = 128 << 20},
                           &asset, &error),
                 SDTF_ERROR_IO, "short");
    free(line.file.data);
}

Test(transport, its_asset_names_no_local_file)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_bytes bytes;
    wire line = {
        .file = model_json(write_scratch("here", model_buffer().data, model_buffer().size).text)};
    ASSERT_OK(open_wire(&line, line.file.size, (sdtf_options){.flags = SDTF_ALLOW_OUTSIDE}, &asset,
                        &error));
    ASSERT_FAILS(sdtf_view_bytes(asset, 2, &bytes, &error), SDTF_ERROR_DENIED, "not a local file");
    sdtf_close(asset);
    free(line.file.data);
}

Test(transport, needs_a_read_function)
{
    sdtf_error error;
    sdtf_source *source;
    ASSERT_FAILS(sdtf_source_transport(NULL, NULL, &source, &error), SDTF_ERROR_ARGUMENT,
                 "read function");
    ASSERT_FAILS(sdtf_source_transport(&(sdtf_transport){.size = 1}, NULL, &source, &error),
                 SDTF_ERROR_ARGUMENT, "read function");
}
