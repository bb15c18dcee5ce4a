/* An output in memory that becomes a source. */
#ifndef SDTF_WRITE_COLLECTOR_H
#define SDTF_WRITE_COLLECTOR_H

#include "reader/base/context.h"
#include "sdtf_write.h"

typedef struct sdtf_collector {
    sdtf_source *source;
    sdtf_vector bytes;
} sdtf_collector;

/* Unless it fails, sdtf_collector_end must follow. */
sdtf_status sdtf_collector_begin(sdtf_collector *collector, const sdtf_options *options,
                                 sdtf_error *error);
sdtf_output sdtf_collector_output(sdtf_collector *collector);

/* The source, or NULL if the writing did not end with SDTF_OK. */
sdtf_source *sdtf_collector_end(sdtf_collector *collector, sdtf_status written);

#endif
