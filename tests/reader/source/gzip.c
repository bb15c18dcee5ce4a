#include "reader/source/deflate.h"
#include "reader/source/fixtures.h"

/* Decodes both ways, which must agree, and compares with `plain` on success. */
static sdtf_status decode(test_file stored, const sdtf_options *options, test_file plain,
                          sdtf_error *error)
{
    test_file file = make_one_view(stored, "gzip");
    sdtf_asset *asset;
    cr_assert_eq(sdtf_open_memory(file.data, file.size, options, &asset, error), SDTF_OK);
    test_file room = {malloc(plain.size + 1), 0};
    sdtf_status into = sdtf_view_decode_into(asset, 0, room.data, plain.size, &room.size, NULL);
    sdtf_blob blob;
    sdtf_status status = sdtf_view_decode(asset, 0, &blob, error);
    sdtf_close(asset);
    cr_assert(into == status || (status != SDTF_OK && into == SDTF_ERROR_SPACE));
    if (status == SDTF_OK) {
        ASSERT_BYTES(blob, plain.data, plain.size);
        ASSERT_BYTES(room, plain.data, plain.size);
    }
    sdtf_blob_free(&blob);
    free(room.data);
    free(file.data);
    return status;
}

Test(gzip, measures_what_the_compressor_was_given)
{
    uint64_t seed = 4;
    for (int round = 0; round < 260; round++) {
        test_file plain = noise(next_random(&seed), random_below(&seed, 200000) >> round % 17);
        test_file packed = gzipped(plain.data, plain.size, round % 10);
        uint64_t size;
        size_t used;
        sdtf_bytes stream = {packed.data + 10, packed.size - 10};
        cr_assert_eq(sdtf_deflate_measure(stream, plain.size, &size, &used), SDTF_DEFLATE_WHOLE);
        cr_assert(size == plain.size && used == packed.size - 18, "round %d", round);
        free(packed.data);
        free(plain.data);
    }
}

Test(gzip, joins_members_of_any_size_and_skips_padding)
{
    static const size_t cuts[] = {0, 70000, 70000, 70010, 100000, 100000};
    sdtf_error error;
    test_file plain = noise(1, 100000);
    test_file stored = {0};
    for (size_t i = 1; i < sizeof cuts / sizeof *cuts; i++) {
        test_file member = gzipped(plain.data + cuts[i - 1], cuts[i] - cuts[i - 1], 6);
        append_bytes(&stored, member.data, member.size);
        free(member.data);
        ASSERT_OK(decode(stored, NULL, (test_file){plain.data, cuts[i]}, &error));
    }
    for (int i = 0; i < 8; i++) {
        append_bytes(&stored, &"\0\0\0\0\0 \r\n"[i], 1);
        ASSERT_OK(decode(stored, NULL, plain, &error));
    }
    append_text(&stored, "more");
    ASSERT_FAILS(decode(stored, NULL, plain, &error), SDTF_ERROR_GZIP, "other bytes follow");
    free(stored.data);
    free(plain.data);
}

Test(gzip, a_header_whose_fields_reach_the_end_is_cut_short)
{
    sdtf_error error;
    for (int flag = 4; flag <= 16; flag *= 2) {
        uint8_t stored[] = "\x1f\x8b\x08?timexo and no NUL";
        stored[3] = (uint8_t)(flag | 16);
        ASSERT_FAILS(decode((test_file){stored, sizeof stored - 1}, NULL, (test_file){0}, &error),
                     SDTF_ERROR_GZIP, "cut short");
    }
}

Test(gzip, skips_every_optional_field_of_the_header)
{
    static const char header[] = "\x1f\x8b\x08\x1e\0\0\0\0\0\3\2\0xyname\0comment\0\x12\x34";
    sdtf_error error;
    test_file member = gzipped("hello", 5, 6);
    test_file stored = {0};
    for (int i = 0; i < 2; i++) {
        append_bytes(&stored, header, sizeof header - 1);
        append_bytes(&stored, member.data + 10, member.size - 10);
    }
    ASSERT_OK(decode(stored, NULL, (test_file){(uint8_t *)"hellohello", 10}, &error));
    free(stored.data);
    free(member.data);
}

Test(gzip, names_a_false_size_without_allocating_it)
{
    static const uint32_t lies[] = {0, 999, 1001, 900000000, UINT32_MAX};
    sdtf_options options = {.limits.max_memory = 1 << 20};
    test_file plain = noise(2, 1000);
    test_file stored = gzipped(plain.data, plain.size, 6);
    for (size_t i = 0; i < sizeof lies / sizeof *lies; i++) {
        sdtf_error error;
        set_field(stored.data + stored.size - 4, 0, lies[i]);
        ASSERT_FAILS(decode(stored, &options, plain, &error), SDTF_ERROR_GZIP,
                     "/bufferViews/0: damaged gzip data: it inflates to 1,000 bytes, but");
    }
    free(stored.data);
    free(plain.data);
}

Test(gzip, gives_the_right_bytes_or_an_error_when_cut_or_changed)
{
    sdtf_error error;
    test_file plain = noise(3, 900);
    for (int level = 0; level <= 6; level += 6) {
        test_file stored = gzipped(plain.data, plain.size, level);
        for (size_t at = 0; at < stored.size; at++) {
            ASSERT_FAILS(decode((test_file){stored.data, at}, NULL, plain, &error), SDTF_ERROR_GZIP,
                         "cut short");
            stored.data[at] ^= 1U << at % 8;
            sdtf_status status = decode(stored, NULL, plain, &error);
            cr_assert(status == SDTF_OK || status == SDTF_ERROR_GZIP);
            cr_assert(status == SDTF_ERROR_GZIP || at < stored.size - 8);
            stored.data[at] ^= 1U << at % 8;
        }
        free(stored.data);
    }
    free(plain.data);
}

Test(gzip, refuses_a_bomb_without_the_memory_for_it)
{
    sdtf_error error;
    test_file zeros = {calloc(8 << 20, 1), 8 << 20};
    test_file member = gzipped(zeros.data, zeros.size, 6);
    sdtf_options options = {.limits.max_inflated = zeros.size};
    ASSERT_OK(decode(member, &options, zeros, &error));
    options.limits.max_inflated--;
    ASSERT_FAILS(decode(member, &options, zeros, &error), SDTF_ERROR_LIMIT, "8,388,607 bytes");
    test_file bomb = {0};
    for (int i = 0; i < 140; i++)
        append_bytes(&bomb, member.data, member.size);
    options.limits = (sdtf_limits){.max_memory = 1 << 20};
    ASSERT_FAILS(decode(bomb, &options, zeros, &error), SDTF_ERROR_LIMIT, "1,073,741,824 bytes");
    free(bomb.data);
    free(member.data);
    free(zeros.data);
}

Test(gzip, tells_the_capacity_that_a_view_needs)
{
    test_file plain = noise(5, 5000);
    test_file stored = gzipped(plain.data, plain.size, 6);
    test_file files[] = {make_one_view(stored, "gzip"), make_one_view(plain, NULL)};
    for (size_t i = 0; i < 2; i++) {
        sdtf_error error;
        sdtf_asset *asset;
        size_t size;
        ASSERT_OK(sdtf_open_memory(files[i].data, files[i].size, NULL, &asset, &error));
        ASSERT_FAILS(sdtf_view_decode_into(asset, 0, NULL, 0, &size, &error), SDTF_ERROR_SPACE,
                     "5,000 bytes");
        cr_assert_eq(size, 5000);
        sdtf_close(asset);
        free(files[i].data);
    }
    free(stored.data);
    free(plain.data);
}

Test(gzip, gives_only_the_stored_bytes_of_another_encoding)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_bytes bytes;
    sdtf_blob blob;
    test_file file = make_one_view((test_file){(uint8_t *)"abc", 3}, "br");
    ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
    ASSERT_OK(sdtf_view_bytes(asset, 0, &bytes, &error));
    ASSERT_BYTES(bytes, "abc", 3);
    ASSERT_FAILS(sdtf_view_decode(asset, 0, &blob, &error), SDTF_ERROR_UNSUPPORTED, "\"br\"");
    sdtf_close(asset);
    free(file.data);
}
