#include "layers/geometry/rhino/stored.h"

#include "layers/geometry/rhino/mesh.h"

static const sdtf_key render_mesh = {0xf5e3baa9a7a249fd, 0xb8a166eb274a5f91};
static const sdtf_key old_meshes = {0xa8130a3ee4f34cb0, 0xbb8af10a473912d0}; /* of version 50 */

/* False if the object is none. */
static bool add_mesh(sdtf_decoder *decoder, rh_chunk *from)
{
    rh_object object = sdtf_3dm_object(from);
    if (object.is.kind == RH_MESH)
        sdtf_3dm_add_mesh(decoder, &object);
    return object.is.kind == RH_MESH;
}

/* The meshes of two faces need not share vertices, so only the owner knows if it is closed. */
static void end_shape(sdtf_builder *b, bool solid, const char *owner)
{
    sdtf_shape *shape = sdtf_end_shape(b, SDTF_SHAPE_TRIANGLES);
    if (shape)
        shape->solid = solid;
    else
        sdtf_task_fail(&b->task, SDTF_ERROR_UNSUPPORTED, "%s has no stored mesh", owner);
}

/* The lists are of curves in the plane and in space, surfaces, vertices, edges, trims, loops and
 * faces. */
uint32_t sdtf_3dm_brep_faces(rh_chunk *data, uint32_t *minor, rh_chunk *trims)
{
    *minor = sdtf_3dm_version(data, 3);
    for (int list = 0; list < 6; list++)
        *trims = sdtf_3dm_enter(data, RH_PLAIN);
    sdtf_3dm_enter(data, RH_PLAIN);
    rh_chunk faces = sdtf_3dm_enter(data, RH_PLAIN);
    sdtf_3dm_version(&faces, 1);
    uint32_t count = rh_u32(&faces);
    sdtf_3dm_leave(&faces);
    rh_bytes(data, RH_BOX);
    return count;
}

/* Each trim meets another face, or its own at a seam, or is a single point. */
static bool is_closed(rh_chunk *trims)
{
    enum { TRIM_SIZE = 132, TYPE_AT = 40, MATED = 2, SINGULAR = 4 };
    sdtf_3dm_version(trims, 1);
    rh_list list = rh_elements(trims, TRIM_SIZE);
    sdtf_3dm_leave(trims);
    for (size_t i = 0; i < list.count; i++) {
        uint32_t type = sdtf_little32(list.data + i * TRIM_SIZE + TYPE_AT);
        if (type < MATED || type > SINGULAR)
            return false;
    }
    return true;
}

/* The mesh of a reversed face is stored reversed. */
void sdtf_3dm_draw_brep(sdtf_decoder *decoder, rh_object *brep)
{
    rh_chunk *data = &brep->data, trims;
    uint32_t minor, faces = sdtf_3dm_brep_faces(data, &minor, &trims), meshed = 0;
    if (minor >= 1) {
        rh_chunk meshes = sdtf_3dm_enter(data, RH_PLAIN);
        for (uint32_t i = 0; i < faces && sdtf_task_ok(data->task); i++)
            meshed += rh_u8(&meshes) && add_mesh(decoder, &meshes);
        sdtf_3dm_leave(&meshes);
    }
    sdtf_3dm_leave(data);
    end_shape(decoder->builder, meshed == faces && is_closed(&trims), "a brep");
    if (meshed < faces)
        sdtf_task_fail(data->task, SDTF_ERROR_UNSUPPORTED,
                       "some faces of a brep have no stored mesh");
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

void sdtf_3dm_draw_extrusion(sdtf_decoder *decoder, rh_object *extrusion)
{
    enum { PATH_AND_PROFILE_COUNT = 159 };
    uint32_t minor;
    rh_chunk own = sdtf_3dm_enter_versioned(&extrusion->data, 1, &minor), payload;
    bool capped = false;
    if (minor >= 2) {
        sdtf_3dm_enter(&own, RH_CLASS);
        rh_bytes(&own, PATH_AND_PROFILE_COUNT);
        capped = rh_u8(&own);
        capped &= rh_u8(&own) != 0;
    }
    if (minor >= 3)
        add_cached_mesh(decoder, &own);
    else if (sdtf_3dm_user_data(extrusion->user_data, old_meshes, &payload))
        add_mesh(decoder, &payload);
    sdtf_3dm_leave(&own);
    end_shape(decoder->builder, capped, "an extrusion");
}
