/* A glb's meshes, with their accessors, materials and bytes, and the file around them. */
#ifndef SDTF_GEOMETRY_EXPORT_MESHES_H
#define SDTF_GEOMETRY_EXPORT_MESHES_H

#include "layers/geometry/export/export.h"
#include "layers/geometry/math/map.h"

/* The elements of one of the file's arrays. */
typedef struct sdtf_gltf_list {
    sdtf_spool json;
    uint32_t count;
} sdtf_gltf_list;

enum { SDTF_GLTF_VIEWS = 4 };

typedef struct sdtf_gltf {
    sdtf_export export;
    sdtf_gltf_list nodes, meshes, accessors, materials;
    /* A buffer view for each size of element, numbered as they come into use. */
    sdtf_spool views[SDTF_GLTF_VIEWS];
    uint32_t view_numbers[SDTF_GLTF_VIEWS], view_count;
    sdtf_map known;       /* what was written, so that it is written once */
    uint16_t levels[256]; /* of linear light, for each sRGB byte; made on first use */
} sdtf_gltf;

/* Begins the next element with its brace, and gives its number. */
uint32_t sdtf_gltf_add(sdtf_gltf_list *list);

/* The number of a mesh that has a shape's positions, about its origin, in one colour. */
uint32_t sdtf_gltf_mesh(sdtf_gltf *g, const sdtf_shape *shape, uint32_t rgba);

/* As sdtf_export_ok, and it fails once the file has outgrown the format. */
bool sdtf_gltf_ok(sdtf_gltf *g);

/* The first is for a zeroed glb. The second writes it out, with its last node as the scene, unless
 * the export has failed, and frees all but the export. */
void sdtf_gltf_begin(sdtf_gltf *g);
void sdtf_gltf_end(sdtf_gltf *g);

#endif
