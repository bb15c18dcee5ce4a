#include "layers/write/fixture.h"
#include "reader/os/os.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

TestSuite(files, .init = enter_folder, .fini = leave_folder);

/* Adds a byte to a part, and returns the result of publishing it. */
static int finish_part(const char *path, unsigned flags)
{
    sdtf_os_new_file file;
    cr_assert(sdtf_os_create(&file, path, NULL, SDTF_OS_PART | flags) == 0);
    cr_assert(sdtf_os_write(file.fd, "x", 1) == 0 && sdtf_os_seal(&file, false) == 0);
    int failure = sdtf_os_publish(&file);
    sdtf_os_discard(&file);
    return failure;
}

Test(files, a_part_can_be_taken_up_again_and_keeps_a_name_that_was_taken_meanwhile)
{
    sdtf_os_new_file file;
    struct stat about;
    cr_assert(sdtf_os_create(&file, "a", NULL, SDTF_OS_PART) == 0);
    cr_assert(sdtf_os_write(file.fd, "12", 2) == 0 && sdtf_os_close(file.fd) == 0);
    cr_assert(access("a", F_OK) != 0 && finish_part("a", SDTF_OS_RESUME | SDTF_OS_KEEP_OLD) == 0);
    cr_assert(finish_part("a", SDTF_OS_KEEP_OLD) == EEXIST);
    cr_assert(stat("a", &about) == 0 && about.st_size == 3 && count_files() == 1);
}

Test(files, a_link_is_followed_only_if_it_ends_in_the_folder)
{
    cr_assert(finish_part("a", 0) == 0 && finish_part(".b", 0) == 0);
    cr_assert(!symlink("a", "in") && !symlink("..", "out") && !symlink(".b", "hidden") &&
              !symlink("none", "broken"));
    static const struct {
        const char *path;
        int plain, discreet;
    } cases[] = {{"in", 0, 0},
                 {"", 0, 0},
                 {"out", SDTF_OS_OUTSIDE, SDTF_OS_OUTSIDE},
                 {"../none", SDTF_OS_OUTSIDE, SDTF_OS_OUTSIDE},
                 {"hidden", 0, SDTF_OS_OUTSIDE},
                 {"broken", ENOENT, SDTF_OS_OUTSIDE}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        int fd = -1;
        cr_assert_eq(sdtf_os_open_below(".", cases[i].path, 0, &fd, NULL), cases[i].plain);
        cr_assert(sdtf_os_close(fd) == 0);
        cr_assert_eq(sdtf_os_open_below(".", cases[i].path, SDTF_OS_DISCREET, NULL, NULL),
                     cases[i].discreet);
    }
}

Test(files, a_path_that_is_too_long_is_refused_and_never_cut)
{
    sdtf_os_new_file file;
    char path[sizeof(sdtf_os_path) + 1] = "";
    memset(path, '/', sizeof path - 1);
    path[0] = '.';
    const char *folder = path;
    int fd;
    cr_assert_eq(sdtf_os_open_scratch(&folder, false, &fd), ENAMETOOLONG);
    cr_assert_eq(sdtf_os_open_below(".", path, 0, &fd, NULL), ENAMETOOLONG);
    /* The first does not fit itself, and the second leaves no room for its temporary name. */
    for (size_t size = sizeof path - 1; size >= sizeof path - 4; size -= 3) {
        memcpy(path + size - 1, "a", 2);
        cr_assert_eq(sdtf_os_create(&file, path, NULL, SDTF_OS_PART), ENAMETOOLONG);
        int failure = sdtf_os_create(&file, path, NULL, 0);
        cr_assert_eq(failure ? failure : sdtf_os_seal(&file, false), ENAMETOOLONG);
        sdtf_os_discard(&file);
    }
    cr_assert_eq(count_files(), 0);
}

Test(files, the_root_folder_holds_every_file)
{
    sdtf_os_path here, real;
    int fd = -1;
    sdtf_os_path_base("a", &here);
    cr_assert(sdtf_os_open_below("/", here.text + 1, 0, &fd, &real) == 0 && close(fd) == 0);
    cr_assert(strncmp(real.text, here.text, strlen(here.text) - 1) == 0);
    cr_assert(sdtf_os_open_below("/", "", 0, &fd, &real) == 0 && close(fd) == 0);
    cr_assert_str_eq(real.text, "/");
}
