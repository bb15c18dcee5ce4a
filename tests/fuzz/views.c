/* Reads the buffer views of an asset in every way, and requires that the ways agree. */
#include "fuzz/targets.h"

#include <stdlib.h>

enum { MOST_VIEWS = 24 };

static void decode_into(trial *run, const sdtf_asset *asset, sdtf_index view, sdtf_bytes expected)
{
    uint8_t *exact = malloc(expected.size ? expected.size : 1);
    size_t size = 0;
    if (passed(run, sdtf_view_decode_into(asset, view, exact, expected.size, &size, &run->error)))
        REQUIRE(same_bytes(expected, (sdtf_bytes){exact, size}));
    else
        REQUIRE(fell_short(run));
    if (expected.size > 0) {
        sdtf_status status =
            sdtf_view_decode_into(asset, view, exact + 1, expected.size - 1, &size, &run->error);
        REQUIRE(!passed(run, status));
        REQUIRE(status == SDTF_ERROR_SPACE ? size == expected.size : fell_short(run));
    }
    free(exact);
}

static void read_view(trial *run, const sdtf_asset *asset, sdtf_index view)
{
    sdtf_bytes stored;
    sdtf_location location;
    sdtf_blob blob;
    if (!passed(run, sdtf_view_bytes(asset, view, &stored, &run->error)))
        return;
    see_bytes(run, stored.data, stored.size);
    if (passed(run, sdtf_view_location(asset, view, &location, &run->error)))
        REQUIRE(location.length == stored.size);
    if (!passed(run, sdtf_view_decode(asset, view, &blob, &run->error)))
        return;
    see_bytes(run, blob.data, blob.size);
    decode_into(run, asset, view, (sdtf_bytes){blob.data, blob.size});
    sdtf_blob_free(&blob);
}

typedef struct reading {
    trial *run;
    const sdtf_asset *asset;
} reading;

static sdtf_status compare_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    (void)error;
    const reading *from = user;
    sdtf_bytes stored;
    if (!passed(from->run, sdtf_view_bytes(from->asset, piece->view, &stored, &from->run->error)))
        return SDTF_OK;
    REQUIRE(piece->offset + piece->bytes.size <= stored.size);
    REQUIRE(piece->last == (piece->offset + piece->bytes.size == stored.size));
    if (piece->bytes.size > 0)
        REQUIRE(
            same_bytes(piece->bytes, (sdtf_bytes){stored.data + piece->offset, piece->bytes.size}));
    return SDTF_OK;
}

void read_views(trial *run, const sdtf_asset *asset)
{
    reading from = {run, asset};
    passed(run, sdtf_read_views(asset, NULL, 0, compare_piece, &from, &run->error));
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_VIEWS) && i < MOST_VIEWS; i++)
        read_view(run, asset, i);
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ACCESSORS) && i < MOST_VIEWS; i++) {
        sdtf_bytes stored;
        if (passed(run, sdtf_accessor_bytes(asset, i, &stored, &run->error)))
            see_number(run, stored.size);
    }
    static const sdtf_index some[] = {1, 0, 1};
    if (sdtf_count(asset, SDTF_VIEWS) > 1)
        passed(run, sdtf_read_views(asset, some, 3, compare_piece, &from, &run->error));
}
