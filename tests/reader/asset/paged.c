/* Assets that are read through a stored index: right, damaged, outdated and forged. */
#include "reader/asset/generator.h"
#include "reader/asset/transcript.h"
#include "support.h"

#include "sdtf_write.h"

#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PAGE = 32 << 10, FOOTER = 144, MEMBERS = 27 * 4, CHECKED = FOOTER - 20, ITEMS = 30000 };

static sdtf_error error;

/* Takes `plain`. */
static test_file indexed(test_file plain, uint64_t *size)
{
    char path[] = "/tmp/sdtf-test-XXXXXX";
    int fd = mkstemp(path);
    cr_assert(fd >= 0 && write(fd, plain.data, plain.size) == (ssize_t)plain.size &&
              close(fd) == 0);
    free(plain.data);
    ASSERT_OK(sdtf_store_index(path, true, NULL, size, &error));
    test_file file = read_file(path);
    unlink(path);
    return file;
}

/* Item i has the value i, and its set the attribute "Area", 2i. */
static test_file counting(int count)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"typeHints\":[{\"name\":\"double\"}],\"items\":[", out);
    for (int i = 0; i < count; i++)
        fprintf(out, "%s{\"value\":%d,\"attributes\":%d}", i ? "," : "", i, i);
    fputs("],\"attributes\":[", out);
    for (int i = 0; i < count; i++)
        fprintf(out, "%s{\"Id\":{\"value\":\"\\\"],\"},\"Area\":{\"value\":%d}}", i ? "," : "",
                2 * i);
    fputs("],\"asset\":{\"version\":\"1.0\"}}", out);
    fclose(out);
    test_file file = make_binary(text, size, NULL, 0);
    free(text);
    return indexed(file, NULL);
}

typedef struct server {
    test_file file;
    uint64_t requests, bytes;
    sdtf_status failure;
} server;

static sdtf_status serve(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                         void *sink_user, sdtf_error *fault)
{
    server *remote = user;
    cr_assert(offset <= remote->file.size && size <= remote->file.size - offset);
    remote->requests++;
    remote->bytes += size;
    return remote->failure ? sdtf_set_error(fault, remote->failure, "the line is down")
                           : sink(sink_user, remote->file.data + offset, (size_t)size, fault);
}

static sdtf_source *source_of(server *remote, const sdtf_options *options)
{
    sdtf_source *source;
    ASSERT_OK(sdtf_source_transport(&(sdtf_transport){remote, remote->file.size, .read = serve},
                                    options, &source, &error));
    return source;
}

static uint64_t index_size(const sdtf_asset *asset)
{
    sdtf_info info;
    sdtf_get_info(asset, &info, NULL);
    return info.index_size;
}

static void assert_item(const sdtf_asset *asset, sdtf_index index)
{
    sdtf_item item;
    int64_t value;
    ASSERT_OK(sdtf_get_item(asset, index, &item, &error));
    cr_assert(sdtf_value_int64(&item.value, &value, NULL) == SDTF_OK && value == index);
}

static void assert_areas(const sdtf_asset *asset, double count)
{
    sdtf_stats stats;
    ASSERT_OK(sdtf_get_stats(asset, NULL, "Area", &stats, &error));
    cr_assert(stats.sum == count * (count - 1));
}

static uint64_t count_warnings(test_file file)
{
    sdtf_source *source;
    sdtf_report report;
    sdtf_options options = {.limits.max_findings = SDTF_UNLIMITED};
    ASSERT_OK(sdtf_source_memory(file.data, file.size, &options, &source, &error));
    ASSERT_OK(sdtf_validate_source(source, NULL, NULL, &report, &error));
    return report.warnings;
}

Test(paged, gives_the_records_and_errors_of_the_whole_outline_in_both_forms)
{
    static char attached[100000]; /* as much as any generated buffer states */
    int tried = 0;
    for (uint64_t seed = 0; seed < 24; seed++) {
        generated *made = generate_asset(seed, 400);
        /* A control character in a string harms its record alone. */
        for (char *at = made->text;
             seed % 3 == 0 &&
             (at = memmem(at + 1, made->size - (size_t)(at + 1 - made->text), "\"Floor", 6));)
            at[2] = (at - made->text) % 9 ? 'l' : '\1';
        uint64_t size;
        test_file text = {(uint8_t *)made->text, made->size};
        server remote = {
            .file = indexed(
                seed % 2 ? make_binary(made->text, made->size, attached, sizeof attached) : text,
                &size)};
        made->text = seed % 2 ? made->text : NULL;
        test_file file = remote.file;
        tried += size > 0;
        cr_assert(size < made->size / 100);
        char *plain =
            transcribe(file.data, file.size, &(sdtf_options){.flags = SDTF_NO_INDEX}, BY_INDEX);
        for (reading way = BY_INDEX; size > 0 && way <= BY_CURSOR_IN_JUMPS; way++) {
            sdtf_options options = {.kernel =
                                        way == BY_CURSOR ? SDTF_KERNEL_PORTABLE : SDTF_KERNEL_AUTO};
            char *paged = seed % 2 ? transcribe_source(source_of(&remote, &options), way)
                                   : transcribe(file.data, file.size, &options, way);
            cr_assert(strcmp(plain, paged) == 0, "seed %d, way %d", (int)seed, way);
            free(paged);
        }
        free(plain);
        free(file.data);
        free_generated(made);
    }
    cr_assert(tried >= 12, "%d", tried);
}

Test(paged, a_record_costs_a_few_pages_and_a_scan_few_requests)
{
    enum { COUNT = 300000 }; /* three leaves */
    server remote = {.file = counting(COUNT)};
    sdtf_asset *asset;
    ASSERT_OK(sdtf_open_source(source_of(&remote, NULL), &asset, &error));
    for (sdtf_index i = 0; i < COUNT; i += COUNT / 4 - 1) {
        uint64_t before = remote.bytes;
        assert_item(asset, i);
        cr_assert(remote.bytes - before <= 3 * PAGE);
    }
    cr_assert(index_size(asset) > 0 && remote.bytes < 16 * PAGE);
    assert_areas(asset, COUNT);
    cr_assert(remote.requests < 60 && remote.bytes < remote.file.size + PAGE, "%d",
              (int)remote.requests);
    sdtf_bytes content = sdtf_content(asset);
    cr_assert(memcmp(content.data, remote.file.data + 20, content.size) == 0);
    sdtf_close(asset);
    free(remote.file.data);
}

Test(paged, a_failed_load_is_no_bad_record_and_is_tried_again_later)
{
    server remote = {.file = counting(ITEMS)};
    sdtf_asset *asset;
    sdtf_walk *walk;
    ASSERT_OK(sdtf_open_source(source_of(&remote, NULL), &asset, &error));
    remote.failure = SDTF_ERROR_NOT_FOUND;
    remote.requests = 0;
    ASSERT_FAILS(sdtf_find_attribute(asset, ITEMS / 2, "Area", &(sdtf_attribute){0}, &error),
                 SDTF_ERROR_IO, "the line is down");
    sdtf_filter filter = {.where = (const char *[]){"Area=5*"}, .where_count = 1};
    ASSERT_FAILS(sdtf_walk_open(asset, NULL, &filter, &walk, &error), SDTF_ERROR_IO,
                 "the line is down");
    ASSERT_FAILS(sdtf_validate(asset, NULL, NULL, NULL, &error), SDTF_ERROR_IO, "the line is down");
    cr_assert(!sdtf_content(asset).data && remote.requests < 4);
    remote.failure = SDTF_OK;
    usleep(1100000);
    assert_areas(asset, ITEMS);
    sdtf_close(asset);
    free(remote.file.data);
}

Test(paged, damage_to_any_byte_of_the_index_changes_no_result_and_is_reported)
{
    enum { COUNT = 4000 };
    test_file file = counting(COUNT);
    sdtf_asset *asset;
    ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
    const uint64_t size = index_size(asset), warnings = count_warnings(file);
    sdtf_close(asset);
    cr_assert(size > FOOTER);
    for (size_t at = file.size - size; at < file.size; at++) {
        file.data[at] ^= 1 << at % 8;
        ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
        assert_item(asset, COUNT / 2);
        assert_areas(asset, COUNT);
        sdtf_close(asset);
        /* Without its magic and size it is no index. */
        cr_assert(at % 4 || at >= file.size - 16 || count_warnings(file) == warnings + 1,
                  "byte %zu", at);
        file.data[at] ^= 1 << at % 8;
    }
    free(file.data);
}

static char *find(test_file file, const char *text)
{
    char *at = memmem(file.data, file.size, text, strlen(text));
    cr_assert(at);
    return at;
}

Test(paged, text_that_has_moved_is_outlined_again_and_another_count_is_an_error)
{
    test_file file = counting(ITEMS);
    const uint64_t warnings = count_warnings(file);
    /* Item 5000 loses its attributes, and the room goes to item 25000. */
    char *from = find(file, ",\"attributes\":5000}"), *to = find(file, "{\"value\":25000,");
    memmove(from, from + 18, (size_t)(to - from - 18));
    memset(to - 18, ' ', 18);
    sdtf_asset *asset;
    ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
    for (sdtf_index i = 15000; i < 15000 + ITEMS; i += 7)
        assert_item(asset, i % ITEMS);
    sdtf_close(asset);
    cr_assert(count_warnings(file) == warnings + 1);

    memset(find(file, ",{\"value\":20000,"), ' ', 35);
    ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
    ASSERT_FAILS(sdtf_get_item(asset, 20000, &(sdtf_item){0}, &error), SDTF_ERROR_CHANGED,
                 "\"items\" was edited");
    sdtf_close(asset);
    free(file.data);
}

static void put32(uint8_t *at, uint32_t number)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(number >> 8 * i);
}

/* The sanitizers judge this one. */
Test(paged, a_forged_index_with_the_right_checksums_reads_nothing_outside)
{
    test_file good = counting(4000), file = {malloc(good.size), good.size};
    const size_t pages =
        ((good.data[12] | good.data[13] << 8 | good.data[14] << 16) + PAGE - 1) / PAGE;
    uint8_t *footer = file.data + file.size - FOOTER, *leaf = footer - 8,
            *entries = leaf - 12 * pages;
    int used = 0, refused = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        uint64_t state = seed;
        memcpy(file.data, good.data, good.size);
        /* Most forgeries go through all pages, so that neighbours still agree. */
        uint32_t field = random_below(&state, 2),
                 change = 1U << random_below(&state, seed % 2 ? 3 : 32);
        for (size_t page = random_below(&state, pages); page < pages && seed % 3; page++)
            entries[12 * page + 4 * field + (change > 255) * 2] ^= (uint8_t)(change % 255);
        if (seed % 7 == 0)
            put32(entries + 12 * random_below(&state, pages), random_below(&state, 4000));
        if (seed % 5 == 0 || seed % 3 == 0)
            footer[random_below(&state, MEMBERS + 16)] ^= (uint8_t)(change % 255);
        memcpy(leaf, entries, 4);
        put32(leaf + 4, libdeflate_crc32(0, entries, 12 * pages));
        put32(footer + CHECKED, libdeflate_crc32(0, leaf, 8 + CHECKED));
        server remote = {.file = file};
        sdtf_asset *asset;
        ASSERT_OK(sdtf_open_memory(file.data, file.size, NULL, &asset, &error));
        used += index_size(asset) > 0;
        refused += index_size(asset) == 0;
        for (int i = 0; i < 20; i++)
            sdtf_get_item(asset, random_below(&state, 4000), &(sdtf_item){0}, &error);
        sdtf_close(asset);
        free(
            transcribe_source(source_of(&remote, NULL), seed % 2 ? BY_CURSOR : BY_CURSOR_IN_JUMPS));
    }
    cr_assert(used > 75 && refused > 5, "%d, %d", used, refused);
    free(good.data);
    free(file.data);
}

Test(paged, every_failed_allocation_is_reported)
{
    server remote = {.file = counting(4000)};
    for (ration memory = {.left = -1}, granted = {0}; memory.left < 0; granted.left++) {
        memory = granted;
        sdtf_source *source;
        sdtf_asset *asset = NULL;
        sdtf_status status =
            sdtf_source_transport(&(sdtf_transport){&remote, remote.file.size, .read = serve},
                                  &(sdtf_options){.allocator = rationed(&memory)}, &source, &error);
        if (status == SDTF_OK && (status = sdtf_open_source(source, &asset, &error)) == SDTF_OK &&
            (status = sdtf_get_item(asset, 2000, &(sdtf_item){0}, &error)) == SDTF_OK)
            status = sdtf_get_root(asset, &(sdtf_value){0}, &error);
        sdtf_close(asset);
        cr_assert(memory.held == 0 && status == (memory.left < 0 ? SDTF_ERROR_MEMORY : SDTF_OK),
                  "%ld", granted.left);
    }
    free(remote.file.data);
}
