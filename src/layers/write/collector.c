#include "layers/write/collector.h"

#include "reader/source/source.h"

sdtf_status sdtf_collector_begin(sdtf_collector *collector, const sdtf_options *options,
                                 sdtf_error *error)
{
    *collector = (sdtf_collector){0};
    return sdtf_source_create(options, &collector->source, error);
}

static sdtf_status collect(void *user, const void *data, size_t size, sdtf_error *error)
{
    sdtf_collector *collector = user;
    return sdtf_vector_append(collector->source->context, &collector->bytes, data, size, 1, error);
}

sdtf_output sdtf_collector_output(sdtf_collector *collector)
{
    return sdtf_output_sink(collect, collector);
}

sdtf_source *sdtf_collector_end(sdtf_collector *collector, sdtf_status written)
{
    sdtf_source_adopt(collector->source, collector->bytes.data, collector->bytes.count);
    if (written == SDTF_OK)
        return collector->source;
    sdtf_source_close(collector->source);
    return NULL;
}
