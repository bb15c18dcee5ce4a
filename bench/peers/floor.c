/* The floor: map the file and load every byte of its content. */
#include "driver.h"

#include <string.h>

static double touch(const bench_task *task)
{
    bench_file file = bench_map(task->paths[0]);
    uint64_t folded = 0;
    /* From the file's first byte, so that no load straddles two cache lines. */
    size_t end = (size_t)(file.content - file.data) + file.content_size;
    for (size_t at = 0; at < end; at += sizeof folded) {
        uint64_t word;
        memcpy(&word, file.data + at, sizeof word);
        folded ^= word;
    }
    bench_unmap(&file);
    return (double)folded;
}

const bench_job bench_jobs[] = {{"touch", touch}, {NULL, NULL}};
