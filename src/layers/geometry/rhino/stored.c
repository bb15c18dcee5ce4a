#include "layers/geometry/rhino/stored.h"

#include "layers/geometry/rhino/mesh.h"

static const sdtf_key render_mesh = {0xf5e3baa9a7a249fd, 0xb8a166eb274a5f91};
static const sdtf_key old_meshes = {0xa8130a3ee4f34cb0, 0xbb8af10a473912d0}; /* of version 50 */

static void add_mesh(sdtf_decoder *decoder, rh_chunk *from)
{
    rh_object object = sdtf_3dm_object(from);
    if (object.is.kind == RH_MESH)
        sdtf_3dm_add_mesh(decoder, &object);
}

/* The meshes of two faces need not share vertices, so only the owner knows if it is closed. */
static bool end_shape(sdtf_builder *b, bool solid)
{
    sdtf_shape *shape = sdtf_end_shape(b, SDTF_SHAPE_TRIANGLES);
    if (shape)
        shape->solid = solid;
    return shape;
}

static bool has_every_mesh(rh_chunk meshes, uint32_t faces)
{
    while (faces > 0 && rh_u8(&meshes) && sdtf_3dm_object(&meshes).is.kind == RH_MESH)
        faces--;
    return faces == 0;
}

/* The mesh of a reversed face is stored reversed. */
bool sdtf_3dm_stored_faces(sdtf_decoder *decoder, rh_chunk *meshes, uint32_t faces, bool solid)
{
    if (!has_every_mesh(*meshes, faces))
        return false;
    for (uint32_t i = 0; i < faces && rh_u8(meshes); i++)
        add_mesh(decoder, meshes);
    sdtf_3dm_leave(meshes);
    return end_shape(decoder->builder, solid);
}

static void add_cached_mesh(sdtf_decoder *decoder, rh_chunk *own)
{
    rh_chunk cache = sdtf_3dm_enter_versioned(own, 1, NULL);
    while (rh_u8(&cache)) {
        rh_chunk entry = sdtf_3dm_enter_versioned(&cache, 1, NULL);
        if (sdtf_same_key(rh_id(&entry), render_mesh))
            add_mesh(decoder, &entry);
        sdtf_3dm_leave(&entry);
    }
    sdtf_3dm_leave(&cache);
}

bool sdtf_3dm_stored_extrusion(sdtf_decoder *decoder, rh_chunk *rest, rh_chunk user_data,
                               bool solid)
{
    rh_chunk payload;
    if (rh_more(rest))
        add_cached_mesh(decoder, rest);
    else if (sdtf_3dm_user_data(user_data, old_meshes, &payload))
        add_mesh(decoder, &payload);
    return end_shape(decoder->builder, solid);
}
