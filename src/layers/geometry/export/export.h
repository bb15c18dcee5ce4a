/* What writing a glb and an OBJ share: the places in the trees, their names, and the output. */
#ifndef SDTF_GEOMETRY_EXPORT_EXPORT_H
#define SDTF_GEOMETRY_EXPORT_EXPORT_H

#include "layers/geometry/items/reading.h"
#include "layers/write/spool.h"

/* A chunk, a node or an item, at one place in the trees. A place's tag is its number. */
typedef struct sdtf_twig {
    sdtf_array array;
    sdtf_index index;
    uint32_t parent, chunk; /* twigs; a chunk has no parent, and is its own chunk */
} sdtf_twig;

typedef struct sdtf_export {
    sdtf_reading reading;
    sdtf_task *task; /* the reading's */
    sdtf_job job;
    sdtf_spool out;
    sdtf_export_options options;
    SDTF_ARRAY_OF(sdtf_twig) twigs; /* each before what it holds */
    sdtf_geometry_options unlimited;
    sdtf_builder copy;
    sdtf_cursor items;
    sdtf_attribute_reader *names;
    bool drawn; /* the writer sets it */
} sdtf_export;

/* Checks the options, which may be NULL, and fills in their scale. */
double sdtf_export_scale(sdtf_task *task, const sdtf_export_options *options);

/* Walks the trees, and adds their places to the reading. The export must not move. */
void sdtf_export_begin(sdtf_export *e, sdtf_geometry *geometry, const sdtf_filter *filter,
                       const sdtf_output *output, const sdtf_export_options *options);

/* Whether all is well with the reading, the job and the copy. The task gets any failure. */
bool sdtf_export_ok(sdtf_export *e);

/* Fails a task with SDTF_ERROR_NOT_FOUND. */
SDTF_COLD void sdtf_fail_shapeless(sdtf_task *task);

/* As sdtf_export_ok once all is read, when it fails if nothing was drawn. */
bool sdtf_export_has_drawn(sdtf_export *e);

/* Unless it has failed, this makes the output final. */
sdtf_status sdtf_export_end(sdtf_export *e, sdtf_error *error);

/* The name that people know, if there is one, and the attributes. */
sdtf_string sdtf_twig_name(sdtf_export *e, const sdtf_twig *twig, sdtf_index *attributes);

/* "item 7", for one without a name. */
void sdtf_put_twig_number(sdtf_spool *spool, const sdtf_twig *twig, const char *space);

/* Counts one more use of a shape's vertices, and gives them moved, in a shape of its own that lasts
 * until the next call. NULL after a failure. */
const sdtf_shape *sdtf_export_copy(sdtf_export *e, const sdtf_shape *shape,
                                   const sdtf_transform *transform);

/* Red, green, blue and opacity, from the lowest byte up. It is white for a shape whose vertices
 * have colours, and a light grey for one that has none. */
uint32_t sdtf_shape_rgba(const sdtf_shape *shape);
#define SDTF_OPAQUE_WHITE UINT32_MAX

/* A part of a colour from 0 to 1, with the three digits that tell its byte. */
static inline double sdtf_color_share(uint32_t byte)
{
    return round(byte / 0.255) / 1000;
}

#endif
