/* An object of a 3dm file: its class, its data, and for one in the object table its attributes. */
#ifndef SDTF_GEOMETRY_RHINO_OBJECT_H
#define SDTF_GEOMETRY_RHINO_OBJECT_H

#include "layers/geometry/rhino/archive.h"

typedef enum rh_kind {
    RH_MESH,
    RH_BREP,
    RH_EXTRUSION,
    RH_NURBS_CURVE,
    RH_LINE,
    RH_ARC,
    RH_POLYLINE,
    RH_POLYCURVE,
    RH_ONE_POINT,
    RH_POINT_CLOUD,
    RH_REFERENCE, /* to a block */
    RH_SUBD,
    RH_SURFACE,
    RH_SHAPELESS,
    RH_UNKNOWN,
    RH_NULL
} rh_kind;

typedef struct rh_class {
    rh_kind kind;
    sdtf_type type;
    const char *name;
} rh_class;

typedef struct rh_object {
    rh_class is;
    rh_chunk data, user_data;
} rh_object;

/* Red in the lowest byte, and transparency in the highest. */
typedef uint32_t rh_color;
#define RH_NO_COLOR UINT32_MAX

enum { RH_COLOR_OF_OBJECT = 1, RH_COLOR_OF_PARENT = 3 }; /* with any other, the layer's counts */

typedef struct rh_record {
    rh_object object;
    rh_list name;
    uint32_t layer, color_source;
    rh_color color;
    bool intact, in_block; /* unless it is intact, nothing in it is to be trusted */
    rh_chunk user_data;    /* of the attributes */
} rh_record;

/* The next object in a chunk. Nothing of its data is read. */
rh_object sdtf_3dm_object(rh_chunk *outer);

/* From a chunk of the object table. The first only finds the id, and is 0 if there is none. */
sdtf_key sdtf_3dm_record_id(rh_chunk record);
void sdtf_3dm_record(rh_chunk record, rh_record *out);

/* The payload of the user data of one class in such a list; false if there is none. */
bool sdtf_3dm_user_data(rh_chunk list, sdtf_key class_id, rh_chunk *out);

static inline sdtf_color rh_to_color(rh_color color)
{
    return (sdtf_color){(color & 255) / 255.0, (color >> 8 & 255) / 255.0,
                        (color >> 16 & 255) / 255.0, (255 - (color >> 24)) / 255.0};
}

/* Turns the transparency of each of so many colours into opacity. */
static inline void rh_make_opacities(uint8_t *colors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        colors[4 * i + 3] ^= UINT8_MAX;
}

#endif
