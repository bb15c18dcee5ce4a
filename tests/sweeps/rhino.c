/* Cuts the corpus' 3dm files at every length, and changes every byte of them. */
#include "sdtf_geometry.h"
#include "sweep.h"

/* One turn in so many is the whole exercise, with its exports. */
enum { SPACING = 7 };

typedef struct outcome {
    uint64_t digest; /* of where all vertices lie, and how they are joined */
    size_t shapes, skips;
} outcome;

static outcome draw(sdtf_bytes file)
{
    trial run;
    trial_begin(&run);
    sdtf_asset *asset = open_3dm(&run, file);
    sdtf_geometry *geometry;
    sdtf_shapes all;
    const sdtf_geometry_options options = {
        .flags = SDTF_GEOMETRY_DOUBLES, .subd_level = 1, .tolerance = 1, .angle = 90};
    REQUIRE(asset && sdtf_geometry_open(asset, &options, &geometry, NULL) == SDTF_OK);
    REQUIRE(sdtf_get_shapes(geometry, 0, &all, NULL) == SDTF_OK);
    for (size_t i = 0; i < all.count; i++) {
        const sdtf_shape *shape = &all.shapes[i];
        see_bytes(&run, shape->doubles, 3 * sizeof(double) * shape->vertex_count);
        see_bytes(&run, shape->indices, 3 * sizeof(uint32_t) * shape->triangle_count);
        see_bytes(&run, shape->instances, sizeof(sdtf_transform) * shape->instance_count);
    }
    outcome out = {run.digest, all.count, all.skip_count};
    sdtf_shapes_free(&all);
    sdtf_geometry_close(geometry);
    sdtf_close(asset);
    trial_end(&run);
    return out;
}

/* The whole file has one skip, a text dot. */
static void require_same_or_said(outcome whole, sdtf_bytes damaged, size_t turn)
{
    outcome own = draw(damaged);
    REQUIRE(whole.skips == 1 && whole.shapes == 8);
    REQUIRE(own.digest == whole.digest || own.skips > 1 || (own.skips == 1 && own.shapes <= 2));
    if (turn % SPACING == 0 || sweeps_in_full())
        trial_run(exercise_rhino, damaged);
}

static void cut(const subject *file)
{
    outcome whole = draw(file->bytes);
    for (size_t size = 0; size <= file->bytes.size; size += sweep_step()) {
        begin_case("%s, cut to %zu bytes", file->path, size);
        require_same_or_said(
            whole, (sdtf_bytes){guarded_copy((sdtf_bytes){file->bytes.data, size}), size}, size);
    }
}

static void change(const subject *file)
{
    outcome whole = draw(file->bytes);
    uint8_t *copy = guarded_copy(file->bytes);
    for (size_t at = 0; at < file->bytes.size; at += sweep_step()) {
        static const uint8_t flips[] = {1, 0x80, 0xff, 0x40};
        uint8_t flip = flips[at / 2 % COUNT_OF(flips)];
        copy[at] ^= flip;
        begin_case("%s, with byte %zu set to 0x%02x", file->path, at, copy[at]);
        require_same_or_said(whole, (sdtf_bytes){copy, file->bytes.size}, at);
        copy[at] ^= flip;
    }
}

static void change_curved(const subject *file)
{
    outcome whole = draw(file->bytes);
    REQUIRE(whole.skips == 0 && whole.shapes > 0);
    uint8_t *copy = guarded_copy(file->bytes);
    for (size_t at = 0; at < file->bytes.size;
         at += sweeps_in_full() ? 1 : SPACING * sweep_step()) {
        copy[at] ^= 0x40;
        begin_case("%s, with byte %zu set to 0x%02x", file->path, at, copy[at]);
        outcome own = draw((sdtf_bytes){copy, file->bytes.size});
        REQUIRE(own.digest == whole.digest || own.skips > 0);
        copy[at] ^= 0x40;
    }
}

Test(changed, a_brep_gives_the_same_mesh_or_a_skip)
{
    for_each_file("corpus/rhino/curved/*.3dm", change_curved);
}

Test(cut, a_3dm_file_gives_the_same_shapes_or_a_skip)
{
    for_each_file("corpus/rhino/*.3dm", cut);
}

Test(changed, a_3dm_file_gives_the_same_shapes_or_a_skip)
{
    for_each_file("corpus/rhino/*.3dm", change);
}
