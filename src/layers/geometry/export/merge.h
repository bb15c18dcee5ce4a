/* Many shapes as a few large ones: a batch for each kind, colour and region. */
#ifndef SDTF_GEOMETRY_EXPORT_MERGE_H
#define SDTF_GEOMETRY_EXPORT_MERGE_H

#include "layers/geometry/export/export.h"

enum { SDTF_MERGE_BATCHES = 40 };

/* Zero it and set the first three to start. */
typedef struct sdtf_merger {
    sdtf_export *export;
    void (*emit)(void *user, const sdtf_shape *merged, uint32_t rgba);
    void *user;
    struct sdtf_batch {
        sdtf_builder builder;
        sdtf_shape_kind kind;
        uint32_t rgba;
        bool painted; /* its vertices have colours */
        sdtf_xyz region;
    } * batches;
    size_t count;
    uint64_t vertices; /* in all of them */
} sdtf_merger;

void sdtf_merge(sdtf_merger *m, const sdtf_shape *shape, const sdtf_transform *transform);

/* Emits the rest, unless the export has failed, and frees the batches. */
void sdtf_merge_end(sdtf_merger *m);

#endif
