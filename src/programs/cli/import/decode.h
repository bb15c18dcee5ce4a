/* The bytes of a text file as UTF-8. */
#ifndef IMPORT_DECODE_H
#define IMPORT_DECODE_H

#include "programs/cli/import/job.h"

/* Sets the job's text. It lies in `bytes`, whose contents may be replaced. */
bool import_decode(import_job *job, render_buffer *bytes);

#endif
