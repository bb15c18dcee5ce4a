/* Wavefront OBJ. */
#ifndef SDTF_GEOMETRY_EXPORT_OBJ_H
#define SDTF_GEOMETRY_EXPORT_OBJ_H

#include "sdtf.h"

/* Reads a name's next character, and stores in up to four bytes what stands for it: _ for white
 * space, a control character, # or a backslash. Returns how many. */
size_t sdtf_obj_character(const sdtf_string *name, const char **at, char *out);

#endif
