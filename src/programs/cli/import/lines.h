/* The lines that `sdtf items` prints, back to an asset. */
#ifndef IMPORT_LINES_H
#define IMPORT_LINES_H

#include "programs/cli/import/job.h"

/* Gives the job's writer the job's text: objects one after another, in any layout, or arrays of
 * them. The base must stay open until the writer is finished. */
bool import_jsonl(import_job *job);

#endif
