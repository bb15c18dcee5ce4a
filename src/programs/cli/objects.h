/* `pack --objects`: an item for each object of a 3dm file. */
#ifndef CLI_OBJECTS_H
#define CLI_OBJECTS_H

#include "sdtf_write.h"

/* Reads the rest of `fd` as that view, and counts the items that it adds: one for the whole file if
 * it has no objects. Returns an exit status, having reported any failure under `name`. */
int cli_pack_objects(sdtf_writer *writer, const sdtf_new_view *view, int fd, const char *name,
                     const sdtf_options *options, size_t *count);

#endif
