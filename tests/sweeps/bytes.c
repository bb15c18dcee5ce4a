/* Cuts every file of the corpus at every length, and changes every byte of it. */
#include "sweep.h"

#include <signal.h>
#include <string.h>

enum {
    HEADER_SIZE = 20,
    TOTAL_AT = 8,
    CONTENT_AT = 12,
    LARGE = 16384, /* from here on, an exercise at every byte would take minutes */
    SPACING = 61
};

static void exercise_grammar(trial *run, sdtf_bytes input)
{
    sdtf_asset *asset;
    sdtf_value root;
    if (passed(run, sdtf_open_memory(input.data, input.size, &run->options, &asset, &run->error)))
        passed(run, sdtf_get_root(asset, &root, &run->error));
    sdtf_close(asset);
}

/* The exercises take turns. Most turns of a large file only open it and check all of its JSON. */
static void run_turn(const subject *file, sdtf_bytes input, size_t turn)
{
    size_t spacing = file->bytes.size < LARGE ? 1 : SPACING;
    if (sweeps_in_full())
        for (size_t i = 0; i < file->exercise_count; i++)
            trial_run(file->exercises[i], input);
    else if (turn % spacing == 0)
        trial_run(file->exercises[turn / spacing % file->exercise_count], input);
    else
        trial_run(exercise_grammar, input);
}

static bool is_binary(sdtf_bytes bytes)
{
    return bytes.size >= HEADER_SIZE && memcmp(bytes.data, "sdtf", 4) == 0;
}

static void lower_length(uint8_t *field, size_t most)
{
    uint32_t length = field[0] | field[1] << 8 | field[2] << 16 | (uint32_t)field[3] << 24;
    for (int i = 0; length > most && i < 4; i++)
        field[i] = (uint8_t)(most >> i * 8);
}

/* The header gives a cut away, so each is made again under a header that agrees with it. */
static void cut_at_every_length(const subject *file)
{
    for (size_t size = 0; size <= file->bytes.size; size += sweep_step()) {
        begin_case("%s, cut to %zu bytes", file->path, size);
        uint8_t *copy = guarded_copy((sdtf_bytes){file->bytes.data, size});
        sdtf_bytes input = {copy, size};
        run_turn(file, input, size);
        if (!is_binary(input))
            continue;
        begin_case("%s, cut to %zu bytes with its header mended", file->path, size);
        lower_length(copy + TOTAL_AT, size);
        lower_length(copy + CONTENT_AT, size - HEADER_SIZE);
        run_turn(file, input, size);
    }
}

static void change_every_byte(const subject *file)
{
    uint8_t *copy = guarded_copy(file->bytes);
    for (size_t at = 0; at < file->bytes.size; at += sweep_step()) {
        uint8_t old = copy[at];
        const uint8_t others[] = {old ^ 1, old ^ 0x80, 0, '"', '\\', '9', '[', '}', ','};
        size_t changes = sweeps_in_full() && file->bytes.size < LARGE ? COUNT_OF(others) : 1;
        for (size_t i = 0; i < changes; i++) {
            uint8_t other = others[(at + i) % COUNT_OF(others)];
            copy[at] = other == old ? (uint8_t)~old : other;
            begin_case("%s, with byte %zu set to 0x%02x", file->path, at, copy[at]);
            run_turn(file, (sdtf_bytes){copy, file->bytes.size}, at);
        }
        copy[at] = old;
    }
}

Test(cut, good_assets)
{
    for_each_file("corpus/*sdtf", cut_at_every_length);
}

Test(cut, bad_assets)
{
    for_each_file("corpus/bad/*.sdtf", cut_at_every_length);
}

Test(cut, gs_models)
{
    for_each_file("corpus/gs/*.gs", cut_at_every_length);
    for_each_file("corpus/gs/bad/*.gs", cut_at_every_length);
}

Test(changed, good_assets)
{
    for_each_file("corpus/*sdtf", change_every_byte);
}

Test(changed, bad_assets)
{
    for_each_file("corpus/bad/*.sdtf", change_every_byte);
}

Test(changed, gs_models)
{
    for_each_file("corpus/gs/*.gs", change_every_byte);
    for_each_file("corpus/gs/bad/*.gs", change_every_byte);
}

Test(guard, stops_a_read_one_byte_past_the_input, .signal = SIGSEGV)
{
    signal(SIGSEGV, SIG_DFL);
    const volatile uint8_t *copy = guarded_copy((sdtf_bytes){(const uint8_t *)"{}", 2});
    cr_assert_fail("read %d", copy[2]);
}
