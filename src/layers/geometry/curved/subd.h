/* Catmull and Clark's subdivision surfaces, with Rhino's creases, corners and sharp edges. */
#ifndef SDTF_GEOMETRY_CURVED_SUBD_H
#define SDTF_GEOMETRY_CURVED_SUBD_H

#include "layers/geometry/curved/forms.h"

/* A dart is where a crease fades out. */
typedef enum sdtf_tag { SDTF_SMOOTH, SDTF_CREASE, SDTF_CORNER, SDTF_DART } sdtf_tag;

typedef struct sdtf_net_vertex {
    sdtf_xyz at;
    sdtf_tag tag;
} sdtf_net_vertex;

typedef struct sdtf_net_edge {
    uint32_t ends[2];
    float sharpness[2]; /* for how many levels it acts as a crease, at each end */
    bool crease;
    double pulls[2]; /* private, and zero at first */
} sdtf_net_edge;

/* A side is twice the number of its edge, plus the end at which it starts. */
typedef struct sdtf_net {
    SDTF_ARRAY_OF(sdtf_net_vertex) vertices;
    SDTF_ARRAY_OF(sdtf_net_edge) edges;
    sdtf_index_array sides;
    sdtf_index_array faces; /* where the sides of each end */
} sdtf_net;

/* `end` is a side, or any edge's end that is numbered as one. */
static inline uint32_t sdtf_net_vertex_at(const sdtf_net *net, uint32_t end)
{
    return net->edges.data[end / 2].ends[end % 2];
}

/* Ends a shape of the limit surface, and frees the net, also after a failure. The numbers must be
 * in range, and each face's three or more sides a ring. */
void sdtf_mesh_subd(sdtf_forms *forms, sdtf_net *net);

#endif
