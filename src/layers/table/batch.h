/* Rows to one Arrow record batch. */
#ifndef SDTF_TABLE_BATCH_H
#define SDTF_TABLE_BATCH_H

#include "layers/table/rows.h"

/* Makes a batch of the rows from `first` on: up to `end`, or fewer if they hold very much text. */
sdtf_status sdtf_make_batch(sdtf_row_reader *reader, size_t first, size_t end,
                            struct ArrowArray *out);

#endif
