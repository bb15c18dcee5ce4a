/* What one thread keeps from one Rhino object to the next, and the arrays that 3dm compresses. */
#ifndef SDTF_GEOMETRY_RHINO_DECODER_H
#define SDTF_GEOMETRY_RHINO_DECODER_H

#include "layers/geometry/curved/mesher.h"
#include "layers/geometry/rhino/object.h"

/* Zero it and set `builder` to start. Every chunk that it reads has that builder's task. */
typedef struct sdtf_decoder {
    sdtf_builder *builder;
    struct libdeflate_decompressor *inflater;
    SDTF_ARRAY_OF(double) room;
    rh_texts name;
    sdtf_mesher mesher;
    SDTF_ARRAY_OF(sdtf_curve) curves; /* of a brep */
    SDTF_ARRAY_OF(struct rh_loop) loops;
    uint32_t next_object; /* items mostly come in the order of their objects */
} sdtf_decoder;

void sdtf_decoder_free(sdtf_decoder *decoder);

/* Room for any numbers, until the next call; or NULL. */
void *sdtf_decoder_room(sdtf_decoder *decoder, uint64_t size);

/* An array that has been found, and not yet read. */
typedef struct rh_packed {
    size_t size; /* 0 if there is none */
    uint32_t crc;
    bool compressed;
    rh_chunk stored;
} rh_packed;

/* Moves past an array, which must be empty or have `size` bytes, unless that is SIZE_MAX. */
rh_packed sdtf_3dm_packed(rh_chunk *chunk, uint64_t size);

/* Inflates and checks an array of numbers that are `width` bytes wide. `to` may be NULL after a
 * failure. libdeflate slows down near the end of its room, so `slack` more bytes there help. */
enum { RH_SLACK = 16 * RH_POINT };
bool sdtf_3dm_unpack(sdtf_decoder *decoder, const rh_packed *array, size_t width, void *to,
                     size_t slack);

#endif
