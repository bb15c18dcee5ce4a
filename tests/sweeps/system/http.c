/* The HTTP layer takes its memory from malloc, and keeps a whole reply in a temporary file. */
#include "layers/http/server.h"
#include "refusal.h"

static server *web;
static fault manner;
static test_file view;

static void prepare_server(void)
{
    if (manner == SENDS_CANNED)
        reply_with(web, 1, "302 Found\r\nLocation: /moved");
    else
        misbehave(web, manner, -1);
}

static sdtf_status fetch_view(sdtf_error *error)
{
    const sdtf_http_options http = {.bearer_token = "a", .origin = web->url, .ca_file = "unused"};
    sdtf_asset *asset;
    sdtf_bytes bytes;
    sdtf_status status = open_on(web, "/a", http, &asset, error);
    if (status == SDTF_OK && (status = sdtf_view_bytes(asset, 0, &bytes, error)) == SDTF_OK &&
        (bytes.size != view.size || memcmp(bytes.data, view.data, view.size) != 0))
        status = sdtf_set_error(error, SDTF_ERROR_CHANGED, "the view has other bytes");
    sdtf_close(asset);
    return status;
}

Test(refused_http, a_view_is_fetched_from_any_server)
{
    static const fault manners[] = {BEHAVES, SENDS_CANNED, IGNORES_RANGES, COMPRESSES_WHOLE};
    view = noise(1, 70000);
    web = start_server(make_one_view(view, NULL));
    for (size_t i = 0; i < COUNT(manners); i++) {
        manner = manners[i];
        refuse_each_call((scenario){prepare_server, fetch_view, NULL});
    }
}
