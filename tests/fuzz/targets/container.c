/* The header, the records and the views: from memory, and through range callbacks. */
#include "fuzz/targets.h"

static sdtf_status read_range(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                              void *sink_user, sdtf_error *error)
{
    const sdtf_bytes *input = user;
    REQUIRE(offset <= input->size && size <= input->size - offset);
    size_t first = (size_t)size / 3;
    sdtf_status status = first ? sink(sink_user, input->data + offset, first, error) : SDTF_OK;
    if (status == SDTF_OK && size > first)
        status = sink(sink_user, input->data + offset + first, (size_t)size - first, error);
    return status;
}

sdtf_asset *open_by_ranges(trial *run, sdtf_bytes *input)
{
    sdtf_transport transport = {.user = input, .size = input->size, .read = read_range};
    sdtf_source *source;
    sdtf_format format;
    sdtf_asset *asset;
    if (!passed(run, sdtf_source_transport(&transport, &run->options, &source, &run->error)))
        return NULL;
    if (passed(run, sdtf_source_format(source, &format, &run->error)))
        see_number(run, format);
    passed(run, sdtf_open_source(source, &asset, &run->error));
    return asset;
}

void exercise_container(trial *run, sdtf_bytes input)
{
    sdtf_asset *asset;
    if (passed(run, sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error))) {
        read_records(run, asset);
        read_views(run, asset);
    }
    sdtf_asset *ranged = open_by_ranges(run, &input);
    REQUIRE(!asset == !ranged || fell_short(run));
    if (asset && ranged) {
        REQUIRE(same_bytes(sdtf_content(asset), sdtf_content(ranged)));
        read_views(run, ranged);
    }
    sdtf_close(ranged);
    sdtf_close(asset);
}
