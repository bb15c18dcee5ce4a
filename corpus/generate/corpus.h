/* The assets of the corpus. A writer keeps its first failure for sdtf_writer_finish, so nothing
 * here checks a status. */
#ifndef CORPUS_H
#define CORPUS_H

#include "sdtf_write.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

void write_tower(sdtf_writer *writer);
void write_types(sdtf_writer *writer);
void write_edge_values(sdtf_writer *writer);
void write_views(sdtf_writer *writer);
void write_shared(sdtf_writer *writer);

/* Each returns the index of the new record. */
sdtf_index add_item(sdtf_writer *writer, sdtf_datum value, sdtf_index attributes);
sdtf_index add_attributes(sdtf_writer *writer, const sdtf_new_attribute *list, size_t count);
sdtf_index add_accessor(sdtf_writer *writer, sdtf_index view, const char *id);
sdtf_index add_view(sdtf_writer *writer, sdtf_new_view view, const void *data, size_t size);

/* A view with a picture of a floor plan inside a turned one, `side` pixels wide and high. */
sdtf_index add_png(sdtf_writer *writer, const char *name, uint32_t side);

#endif
