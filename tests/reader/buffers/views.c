/* Views of several buffers, and their encodings. */
#include "reader/source/fixtures.h"

#define VIEW(buffer, length, more)                                                                 \
    "{\"buffer\":" #buffer ",\"byteOffset\":0,\"byteLength\":" #length more "}"
#define ENCODED(name) VIEW(0, 2, ",\"contentEncoding\":\"" name "\"")

static sdtf_error error;

static sdtf_status append_piece(void *all, const sdtf_piece *piece, sdtf_error *unused)
{
    (void)unused;
    append_text(all, "%u:%.*s ", piece->view, (int)piece->bytes.size,
                (const char *)piece->bytes.data);
    return SDTF_OK;
}

Test(views, come_buffer_by_buffer_and_an_empty_buffer_needs_no_uri)
{
    sdtf_asset *asset = open_json("{\"buffers\":[{\"byteLength\":2,\"uri\":\"data:,ab\"},{"
                                  "\"byteLength\":2,\"uri\":\"data:,cd\"},"
                                  "{\"byteLength\":0}],\"bufferViews\":[" VIEW(1, 2, "") "," VIEW(
                                      2, 0, "") "," VIEW(0, 1, "") "]}",
                                  NULL);
    test_file all = {0};
    ASSERT_OK(sdtf_read_views(asset, NULL, 0, append_piece, &all, &error));
    ASSERT_BYTES(all, "2:a 0:cd 1: ", 12);
    ASSERT_FAILS(sdtf_read_views(asset, NULL, 0, NULL, NULL, &error), SDTF_ERROR_ARGUMENT,
                 "callback");
    free(all.data);
    sdtf_close(asset);
}

/* RFC 9110, section 8.4.1, names x-gzip and says that letter case does not count. */
Test(views, have_the_encodings_of_http)
{
    static const sdtf_encoding expected[] = {SDTF_ENCODING_GZIP, SDTF_ENCODING_NONE,
                                             SDTF_ENCODING_OTHER};
    sdtf_asset *asset = open_json(
        "{\"buffers\":[{\"byteLength\":2,\"uri\":\"data:,ab\"}],\"bufferViews\":[" ENCODED(
            "X-Gzip") "," ENCODED("Identity") "," ENCODED("br") "]}",
        NULL);
    for (sdtf_index i = 0; i < COUNT(expected); i++) {
        sdtf_view view;
        ASSERT_OK(sdtf_get_view(asset, i, &view, &error));
        cr_assert_eq(view.encoding, expected[i]);
    }
    sdtf_blob blob;
    const sdtf_bytes none = {0};
    ASSERT_FAILS(sdtf_view_decode_stored(asset, 0, none, &blob, &error), SDTF_ERROR_GZIP,
                 "cut short");
    ASSERT_FAILS(sdtf_view_decode_stored(asset, 2, none, &blob, &error), SDTF_ERROR_UNSUPPORTED,
                 "\"br\"");
    ASSERT_FAILS(sdtf_view_decode_stored(asset, 3, none, &blob, &error), SDTF_ERROR_RANGE, "3");
    ASSERT_OK(sdtf_view_decode_stored(asset, 1, none, &blob, &error));
    cr_assert_eq(blob.size, 0);
    sdtf_close(asset);
}
