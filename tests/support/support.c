#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

test_path source_path(const char *relative)
{
    const char *root = getenv("SDTF_SOURCE_DIR");
    test_path path;
    snprintf(path.text, sizeof path.text, "%s/%s", root ? root : ".", relative);
    return path;
}

test_path sample_path(const char *relative)
{
    test_path path = source_path("../shared/samples/");
    if (access(path.text, R_OK) != 0)
        cr_skip_test("the public samples are not beside the checkout");
    size_t used = strlen(path.text);
    snprintf(path.text + used, sizeof path.text - used, "%s", relative);
    return path;
}

test_file read_file(const char *path)
{
    FILE *stream = fopen(path, "rb");
    cr_assert(stream, "cannot open %s", path);
    fseek(stream, 0, SEEK_END);
    test_file file = {NULL, (size_t)ftell(stream)};
    rewind(stream);
    file.data = malloc(file.size ? file.size : 1);
    size_t got = fread(file.data, 1, file.size, stream);
    fclose(stream);
    cr_assert(got == file.size);
    return file;
}

test_file make_binary(const char *content, size_t content_size, const void *attached,
                      size_t attached_size)
{
    test_file file = {NULL, 20 + content_size + attached_size};
    file.data = malloc(file.size);
    const uint32_t fields[] = {0x66746473, 1, (uint32_t)file.size, (uint32_t)content_size, 0};
    for (size_t i = 0; i < 20; i++)
        file.data[i] = (uint8_t)(fields[i / 4] >> (i % 4 * 8));
    memcpy(file.data + 20, content, content_size);
    if (attached_size)
        memcpy(file.data + 20 + content_size, attached, attached_size);
    return file;
}

sdtf_asset *open_json(const char *json, const sdtf_options *options)
{
    sdtf_asset *asset;
    sdtf_error error;
    ASSERT_OK(sdtf_open_memory(json, strlen(json), options, &asset, &error));
    return asset;
}

static void *allocate(void *user, size_t size)
{
    ration *memory = user;
    if (memory->left-- == 0)
        return NULL;
    memory->held += size;
    return malloc(size);
}

static void release(void *user, void *block, size_t size)
{
    ((ration *)user)->held -= size;
    free(block);
}

sdtf_allocator rationed(ration *memory)
{
    return (sdtf_allocator){allocate, release, memory};
}

/* SplitMix64. */
uint64_t next_random(uint64_t *state)
{
    uint64_t mixed = *state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94d049bb133111eb);
    return mixed ^ mixed >> 31;
}

uint32_t random_below(uint64_t *state, uint32_t bound)
{
    return (uint32_t)(next_random(state) % bound);
}

void assert_failure(sdtf_status status, sdtf_status expected, const sdtf_error *error,
                    const char *words, const char *call, int line)
{
    cr_assert(status == expected, "line %d: %s gave %s, not %s: %s", line, call,
              sdtf_status_name(status), sdtf_status_name(expected),
              status > SDTF_END ? error->message : "");
    cr_assert(error->status == expected && strstr(error->message, words),
              "line %d: \"%s\" does not say \"%s\"", line, error->message, words);
}
