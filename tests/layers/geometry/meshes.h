/* Checks that share no code with the mesher. The shapes need their doubles. */
#ifndef TESTS_GEOMETRY_MESHES_H
#define TESTS_GEOMETRY_MESHES_H

#include "layers/geometry/curved/curve.h"

typedef struct mesh_facts {
    double area, volume; /* the latter is negative if it faces inwards */
    double backwards;    /* the area of the triangles that face away from their normals */
    double askew;        /* that of those which are 30 degrees off one of their normals */
    size_t open;         /* sides, by position, that no other runs back along */
    size_t crowded;      /* sides that another runs the same way as */
} mesh_facts;

mesh_facts facts_of(const sdtf_shape *mesh);

/* The largest distance from any of the points to the mesh. */
double farthest_from(const sdtf_shape *mesh, const sdtf_xyz *points, size_t count);

/* By the recursion of Cox and de Boor. It is 0 at the very end of the domain. */
double b_spline(const sdtf_nurbs *curve, uint32_t i, uint32_t degree, double t);

#endif
