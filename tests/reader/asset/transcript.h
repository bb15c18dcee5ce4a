/* Everything that one way of reading finds in an asset, values and errors, as text to compare. */
#ifndef TESTS_ASSET_TRANSCRIPT_H
#define TESTS_ASSET_TRANSCRIPT_H

#include "sdtf.h"

typedef enum reading { BY_INDEX, BY_CURSOR, BY_CURSOR_IN_JUMPS } reading;

/* Opens the bytes and reads every record. The result is from malloc. */
char *transcribe(const void *data, size_t size, const sdtf_options *options, reading way);

/* The same for a source, which it takes. */
char *transcribe_source(sdtf_source *source, reading way);

#endif
