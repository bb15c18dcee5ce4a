/* Files are read right, and replaced whole or not at all, whichever call of the system fails. */
#include "layers/write/fixture.h"
#include "reader/base/error.h"
#include "reader/os/os.h"
#include "reader/source/fixtures.h"
#include "refusal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SMALL = 1000, MAPPED = 40000, INDEXED = 300000, LARGE = SDTF_LARGE_BLOCK + 1000 };

TestSuite(refused, .init = enter_folder, .fini = leave_folder);

static const char *path;
static sdtf_options options;
static test_file view, old;

/* With a view of that many bytes: attached, or in a.bin. The content has a string of `padding`
 * spaces. */
static void make_asset(size_t size, bool external, int padding)
{
    test_file text = {0};
    free(view.data);
    free(old.data);
    view = noise(1, size);
    append_text(
        &text,
        "{\"asset\":{\"version\":\"1.0\"},\"buffers\":[{\"byteLength\":%zu%s}],\"extra\":\"%*s\","
        "\"bufferViews\":[{\"buffer\":0,\"byteOffset\":0,\"byteLength\":%zu,"
        "\"contentType\":\"image/png\"}]}",
        size, external ? ",\"uri\":\"a.bin\"" : "", padding, "", size);
    old = external ? text : make_binary((char *)text.data, text.size, view.data, size);
    if (!external)
        free(text.data);
}

static void put(const char *name, test_file file)
{
    unlink(name);
    int fd = open(name, O_WRONLY | O_CREAT, 0640);
    cr_assert(write(fd, file.data, file.size) == (ssize_t)file.size && close(fd) == 0);
}

static bool holds(const char *name, test_file expected)
{
    test_file file = read_file(name);
    bool same = file.size == expected.size && memcmp(file.data, expected.data, file.size) == 0;
    free(file.data);
    return same;
}

static sdtf_status read_view(sdtf_error *error)
{
    sdtf_asset *asset;
    sdtf_bytes bytes;
    sdtf_status status = sdtf_open(path, &options, &asset, error);
    if (status == SDTF_OK && (status = sdtf_view_bytes(asset, 0, &bytes, error)) == SDTF_OK &&
        (bytes.size != view.size || memcmp(bytes.data, view.data, view.size) != 0))
        status = sdtf_set_error(error, SDTF_ERROR_CHANGED, "the view has other bytes");
    sdtf_close(asset);
    return status;
}

static void read_in_every_way(const char *name)
{
    static const uint32_t ways[] = {0, SDTF_NO_MAP, SDTF_ALLOW_OUTSIDE};
    path = name;
    for (size_t i = 0; i < COUNT(ways); i++) {
        options.flags = ways[i];
        refuse_each_call((scenario){.act = read_view});
    }
}

Test(refused, an_attached_view_is_read)
{
    for (size_t size = SMALL; size <= MAPPED; size += MAPPED - SMALL) {
        make_asset(size, false, 0);
        put("a.sdtf", old);
        read_in_every_way("a.sdtf");
    }
}

Test(refused, an_external_view_is_read_through_a_link_too)
{
    make_asset(MAPPED, true, 0);
    put("a.jsdtf", old);
    put("a.bin", view);
    read_in_every_way("a.jsdtf");
    cr_assert(mkdir("far", 0700) == 0 && symlink("../a.jsdtf", "far/link") == 0);
    read_in_every_way("far/link");
    cr_assert(unlink("far/link") == 0 && rmdir("far") == 0);
}

Test(refused, an_indexed_file_is_read)
{
    sdtf_error error;
    make_asset(SMALL, false, INDEXED);
    put("a.sdtf", old);
    ASSERT_OK(sdtf_store_index("a.sdtf", true, NULL, NULL, &error));
    read_in_every_way("a.sdtf");
}

Test(refused, large_content_is_outlined_on_threads)
{
    make_asset(SMALL, false, 2 * LARGE);
    put(path = "a.sdtf", old);
    options.threads = 2;
    refuse_each_call((scenario){.act = read_view});
}

static int pipe_end = -1;

static void fill_pipe(void)
{
    static char name[32];
    int ends[2];
    close(pipe_end);
    cr_assert(pipe(ends) == 0 && write(ends[1], old.data, old.size) == (ssize_t)old.size &&
              close(ends[1]) == 0);
    snprintf(name, sizeof name, "/dev/fd/%d", pipe_end = ends[0]);
    path = name;
}

Test(refused, a_pipe_is_read)
{
    make_asset(MAPPED, false, 0);
    options.threads = SDTF_ALL_CORES;
    refuse_each_call((scenario){fill_pipe, read_view, NULL});
}

static bool has_buffer_file;
static sdtf_write_options writing;
static struct stat before;

static void put_old_files(void)
{
    leave_folder();
    enter_folder();
    put(path, old);
    if (has_buffer_file)
        put("a.bin", view);
    cr_assert(stat(path, &before) == 0);
}

static void check_replaced(bool succeeded)
{
    sdtf_error error;
    struct stat file;
    cr_assert(stat(path, &file) == 0 && (file.st_mode & ~before.st_mode) == 0);
    bool replaced = file.st_ino != before.st_ino;
    cr_assert(replaced || holds(path, old));
    if (replaced || has_buffer_file)
        ASSERT_OK(read_view(&error));
    /* A pair that fails halfway is whole too, but its buffer has a spare name. */
    bool halfway = has_buffer_file && replaced && !succeeded;
    cr_assert(halfway || (replaced == succeeded && count_files() == 1U + has_buffer_file));
}

static sdtf_status convert_in_place(sdtf_error *error)
{
    sdtf_asset *asset;
    sdtf_status status = sdtf_open(path, NULL, &asset, error);
    if (status == SDTF_OK)
        status = sdtf_convert(asset, NULL, sdtf_output_path(path), &writing, error);
    sdtf_close(asset);
    return status;
}

Test(refused, a_file_is_converted_in_place)
{
    make_asset(MAPPED, false, 0);
    path = "a.sdtf";
    refuse_each_call((scenario){put_old_files, convert_in_place, check_replaced});
}

Test(refused, a_file_and_its_buffer_are_converted_in_place)
{
    make_asset(MAPPED, has_buffer_file = true, 0);
    path = "a.jsdtf";
    refuse_each_call((scenario){put_old_files, convert_in_place, check_replaced});
}

static void check_indexed(bool succeeded)
{
    sdtf_error error;
    sdtf_asset *asset;
    sdtf_info info;
    check_replaced(succeeded);
    ASSERT_OK(sdtf_open(path, NULL, &asset, &error));
    ASSERT_OK(sdtf_get_info(asset, &info, &error));
    cr_assert((info.index_size > 0) == succeeded);
    sdtf_close(asset);
}

static sdtf_status store_index(sdtf_error *error)
{
    return sdtf_store_index(path, true, NULL, NULL, error);
}

Test(refused, a_file_gets_an_index)
{
    make_asset(SMALL, false, INDEXED);
    path = "a.sdtf";
    refuse_each_call((scenario){put_old_files, store_index, check_indexed});
    writing.index = true;
    refuse_each_call((scenario){put_old_files, convert_in_place, check_indexed});
}

/* Of a writer, whose first failure is final. */
static sdtf_status write_view(sdtf_error *error)
{
    sdtf_writer *writer;
    sdtf_status status = sdtf_writer_open(sdtf_output_path(path), NULL, &writer, error);
    if (status == SDTF_OK) {
        sdtf_writer_view(writer, NULL, view.data, view.size, NULL, NULL);
        status = sdtf_writer_finish(writer, error);
    }
    sdtf_writer_close(writer);
    return status;
}

static void check_bystander(bool succeeded)
{
    sdtf_error error;
    cr_assert(succeeded ? count_files() == 3 && access("a-1.bin", F_OK) == 0 : holds(path, old));
    if (succeeded)
        ASSERT_OK(read_view(&error));
}

Test(refused, the_usual_name_of_a_buffer_is_not_taken_from_another_file)
{
    make_asset(SMALL, false, 0);
    path = "a.jsdtf";
    has_buffer_file = true;
    refuse_each_call((scenario){put_old_files, write_view, check_bystander});
}

/* The filter leaves no view to read, so only the buffer's URI tells that the input needs a.bin. */
static sdtf_status convert_onto_buffer(sdtf_error *error)
{
    sdtf_asset *asset;
    sdtf_status status = sdtf_open(path, NULL, &asset, error);
    if (status == SDTF_OK)
        status =
            sdtf_convert(asset, &(sdtf_filter){.limit = 1}, sdtf_output_path("a.bin"), NULL, error);
    sdtf_close(asset);
    return status == SDTF_ERROR_DENIED ? SDTF_OK : status;
}

static void check_input(bool succeeded)
{
    (void)succeeded;
    cr_assert(holds(path, old) && holds("a.bin", view) && count_files() == 2);
}

Test(refused, a_file_that_the_input_needs_is_not_replaced)
{
    make_asset(SMALL, has_buffer_file = true, 0);
    path = "a.jsdtf";
    refuse_each_call((scenario){put_old_files, convert_onto_buffer, check_input});
}

Test(refused, a_view_too_large_for_memory_is_written)
{
    make_asset(LARGE, false, 0);
    old.size = SMALL;
    path = "a.sdtf";
    refuse_each_call((scenario){put_old_files, write_view, check_replaced});
}

static unsigned part_flags;

static sdtf_status write_part(sdtf_error *error)
{
    sdtf_os_new_file file;
    int failure = sdtf_os_create(&file, "b", NULL, SDTF_OS_PART | part_flags);
    if (!failure && !(failure = sdtf_os_write(file.fd, view.data, view.size)) &&
        !(failure = sdtf_os_seal(&file, true)))
        failure = sdtf_os_publish(&file);
    sdtf_os_discard(&file);
    return failure ? sdtf_fail_system(error, failure, "cannot write") : SDTF_OK;
}

/* A killed run with the same process id has left its part. */
static void put_stale_part(void)
{
    char name[32];
    put_old_files();
    snprintf(name, sizeof name, ".b.%d.part", (int)getpid());
    put(name, old);
}

static void check_part(bool succeeded)
{
    cr_assert(succeeded ? holds("b", view) : *path == 'b' ? holds("b", old) : access("b", F_OK));
    cr_assert(count_files() == 1U + (succeeded && *path != 'b'));
}

Test(refused, a_part_replaces_a_file_or_takes_a_free_name)
{
    make_asset(SMALL, false, 0);
    path = "b";
    refuse_each_call((scenario){put_stale_part, write_part, check_part});
    path = "a";
    part_flags = SDTF_OS_KEEP_OLD;
    refuse_each_call((scenario){put_stale_part, write_part, check_part});
}

/* Through the default allocator, past the size from which a block has a mapping of its own. */
static sdtf_status resize_block(sdtf_error *error)
{
    static const size_t sizes[] = {LARGE, 2 * LARGE, SMALL};
    size_t size = SMALL;
    uint8_t *block = sdtf_os_resize(NULL, 0, size, false), *moved = block;
    if (block)
        memcpy(block, view.data, SMALL);
    for (size_t i = 0; moved && i < COUNT(sizes); i++) {
        if ((moved = sdtf_os_resize(block, size, sizes[i], false))) {
            block = moved;
            size = sizes[i];
        }
    }
    bool kept = !block || memcmp(block, view.data, SMALL) == 0;
    sdtf_os_resize(block, size, 0, false);
    return !kept   ? sdtf_set_error(error, SDTF_ERROR_CHANGED, "the block has other bytes")
           : moved ? SDTF_OK
                   : sdtf_fail_system(error, errno, "cannot resize");
}

Test(refused, a_block_keeps_its_bytes)
{
    view = noise(1, SMALL);
    refuse_each_call((scenario){.act = resize_block});
}
