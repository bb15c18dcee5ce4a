/* A table as Grasshopper trees. */
#ifndef IMPORT_TABLE_H
#define IMPORT_TABLE_H

#include "programs/cli/import/job.h"

/* Gives the job's writer the job's text, read as CSV. */
bool import_csv(import_job *job);

#endif
