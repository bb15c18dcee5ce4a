/* The stored index of an asset that is being written. */
#ifndef SDTF_WRITE_INDEX_H
#define SDTF_WRITE_INDEX_H

#include "layers/validate/index.h"
#include "layers/write/spool.h"

/* Makes the index of `file`, whose content is all of the file `fd`. */
void sdtf_index_scratch(sdtf_job *job, int fd, const sdtf_bare_file *file, sdtf_new_index *out);

/* Puts the index, ends the spool and stamps its file. It takes the index's bytes. */
void sdtf_end_with_index(sdtf_spool *out, sdtf_new_index *index);

#endif
