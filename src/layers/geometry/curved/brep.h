/* A boundary representation: faces on surfaces, bounded by trims, which meet along edges. */
#ifndef SDTF_GEOMETRY_CURVED_BREP_H
#define SDTF_GEOMETRY_CURVED_BREP_H

#include "layers/geometry/curved/divide.h"

/* A part of an array. */
typedef struct sdtf_run {
    uint32_t first, count;
} sdtf_run;

/* How well triangles stand for a face. The volumes count towards the front of its surface. */
typedef struct sdtf_fit {
    double area, volume, perimeter;
    double lost_area, lost_volume; /* estimates of what the face has more */
    double lean;   /* the area that triangles have too much by leaning against their normals */
    double mended; /* the area of those that close gaps */
} sdtf_fit;

/* In these three, the fields after the gap are the mesher's, and start as zeros. */

typedef struct sdtf_edge {
    sdtf_track track; /* without spans if it could not be read */
    sdtf_xyz ends[2];
    double gap; /* how far its faces may be from it */

    uint32_t last_trim, trim_count;
    sdtf_run samples; /* none until it is sampled, or if that failed */
    bool due;
} sdtf_edge;

/* With its face on its left. */
typedef struct sdtf_trim {
    sdtf_track track; /* x and y are the surface's parameters. A flat face needs none */
    uint32_t edge;    /* SDTF_NONE along a side of the surface that is one point, */
    sdtf_xyz pole;    /* which is this */
    bool against;     /* it runs the other way than its edge */
    bool ends_loop;

    uint32_t face, trim_before; /* the latter is of the same edge */
    uint32_t first_spot;
    sdtf_xyz extent; /* of its parameters */
} sdtf_trim;

typedef struct sdtf_face {
    const sdtf_surface *surface; /* NULL if only `normal` is known, as of a cap */
    sdtf_xyz normal;             /* of a flat face */
    bool reversed;               /* its front is the back of its surface */
    sdtf_run trims;              /* loop by loop */

    bool failed, flat, kinked, due;
    sdtf_interval box[2];
    sdtf_run lines[2]; /* of its grid */
    double sag, worst; /* what its grid and edges may leave, and the most that they do */
    double angle;      /* of its grid */
    sdtf_run vertices;
    size_t first_index, index_count;
    sdtf_fit fit;
    double last_fault; /* for which it was done again */
    uint32_t vain_rounds;
} sdtf_face;

/* Zero it and set `forms` to start. It keeps its memory from one object to the next. All surfaces
 * must be there before the first pointer to one is taken. */
typedef struct sdtf_brep {
    sdtf_forms *forms;
    SDTF_ARRAY_OF(sdtf_surface) surfaces;
    SDTF_ARRAY_OF(sdtf_edge) edges;
    SDTF_ARRAY_OF(sdtf_trim) trims;
    SDTF_ARRAY_OF(sdtf_face) faces;
    sdtf_task fault; /* the first that cost only a part */
} sdtf_brep;

void sdtf_brep_begin(sdtf_brep *brep);
void sdtf_brep_free(sdtf_brep *brep);

/* Moves a failure of the task to `fault`, so that the other parts go on, unless it is fatal. The
 * task must have been fine before this part. False if there was a failure. */
bool sdtf_brep_part_ok(sdtf_brep *brep);

/* Makes the edges, trims and face of the brep's only surface, and closes it where its sides meet.
 */
void sdtf_brep_of_surface(sdtf_brep *brep);

/* Fills an empty brep from extruded walls, whose curve is `profiles` closed ones or a single one.
 */
void sdtf_brep_of_extrusion(sdtf_brep *brep, sdtf_divider *divider, sdtf_surface whole,
                            uint32_t profiles, const bool capped[2]);

#endif
