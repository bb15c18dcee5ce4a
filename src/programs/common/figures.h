/* Sums and measures as the members of a JSON object, with no braces. */
#ifndef RENDER_FIGURES_H
#define RENDER_FIGURES_H

#include "programs/common/buffer.h"
#include "sdtf_geometry.h"

/* "group":"Walls", with its comma. Several keys make an array, and none gives nothing. */
void render_group(render_buffer *out, const sdtf_value *group, size_t keys);

/* "count":2,"sum":3,"min":1,"max":2 */
void render_stats(render_buffer *out, const sdtf_stats *stats);

/* From "items" to "bounds". */
void render_measures(render_buffer *out, const sdtf_measures *measures);

/* `before`, and then [1,2,3]. */
void render_xyz(render_buffer *out, const char *before, sdtf_xyz point);

#endif
