/* Replays the fuzzers' seeds, among them every input that once found a fault. */
#include "sweep.h"

#include <string.h>

static const struct {
    const char *folder;
    exercise_fn exercise;
} targets[] = {
    {"container/", exercise_container},
    {"convert/", exercise_convert},
    {"geometry/", exercise_geometry},
    {"mesher/", exercise_mesher},
    {"gs/", exercise_gs},
    {"gs_edit/", exercise_gs_edit},
    {"import/", exercise_import},
    {"paths/", exercise_paths},
    {"request/", exercise_request},
    {"rhino/", exercise_rhino},
    {"stream/", exercise_stream},
    {"uri/", exercise_uri},
    {"values/", exercise_values},
};

static void replay(const subject *file)
{
    const char *folder = file->path + strlen(source_path("tests/fuzz/seeds/").text);
    size_t i = 0;
    while (i < COUNT_OF(targets) && strstr(folder, targets[i].folder) != folder)
        i++;
    cr_assert(i < COUNT_OF(targets), "%s is in the folder of no target", file->path);
    begin_case("%s", file->path);
    trial_run(targets[i].exercise, (sdtf_bytes){guarded_copy(file->bytes), file->bytes.size});
}

Test(seeds, keep_every_promise_of_their_target)
{
    for_each_file("tests/fuzz/seeds/*/*", replay);
}
