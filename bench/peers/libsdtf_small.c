/* libsdtf on small files: open each, read all of it with its types, and close it. The answer counts
 * the records, the children, the attributes and the bytes of the views. */
#include "driver.h"

#include <sdtf.h>
#include <stdlib.h>

static sdtf_error error;

static void must(sdtf_status status)
{
    if (status != SDTF_OK)
        bench_fail(error.message);
}

static uint64_t count_indices(sdtf_indices list)
{
    uint64_t count = 0;
    for (sdtf_index index; sdtf_indices_next(&list, &index);)
        count++;
    return count;
}

static uint64_t read_nodes(const sdtf_asset *asset, sdtf_array array)
{
    uint64_t count = 0;
    for (sdtf_index i = 0; i < sdtf_count(asset, array); i++) {
        sdtf_node node;
        must((array == SDTF_CHUNKS ? sdtf_get_chunk : sdtf_get_node)(asset, i, &node, &error));
        count += 1 + count_indices(node.nodes) + count_indices(node.items);
    }
    return count;
}

static void read_value(const sdtf_asset *asset, const sdtf_item *item)
{
    sdtf_typed typed;
    must(sdtf_get_typed(asset, item, &typed, &error));
    if (typed.has_value && (typed.type == SDTF_TYPE_POLYLINE || typed.type == SDTF_TYPE_MATRIX ||
                            typed.type == SDTF_TYPE_TRANSFORM_LIST)) {
        double batch[64];
        while (sdtf_list_doubles(&typed.as.list, batch, sizeof batch / sizeof *batch))
            continue;
    }
}

static uint64_t read_all(sdtf_asset *asset)
{
    sdtf_info info;
    must(sdtf_get_info(asset, &info, &error));
    uint64_t count = read_nodes(asset, SDTF_CHUNKS) + read_nodes(asset, SDTF_NODES);
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ITEMS); i++, count++) {
        sdtf_item item;
        must(sdtf_get_item(asset, i, &item, &error));
        read_value(asset, &item);
    }
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_ATTRIBUTES); i++) {
        sdtf_attributes set;
        must(sdtf_get_attributes(asset, i, &set, &error));
        for (sdtf_attribute attribute; sdtf_attributes_next(&set, &attribute); count++)
            read_value(asset, &attribute.item);
    }
    for (sdtf_index i = 0; i < sdtf_count(asset, SDTF_VIEWS); i++) {
        sdtf_bytes bytes;
        must(sdtf_view_bytes(asset, i, &bytes, &error));
        count += bytes.size;
    }
    sdtf_close(asset);
    return count;
}

static double from_paths(const bench_task *task)
{
    uint64_t count = 0;
    for (uint32_t n = 0; n < task->reads; n++)
        for (char **path = task->paths; *path; path++) {
            sdtf_asset *asset;
            must(sdtf_open(*path, NULL, &asset, &error));
            count += read_all(asset);
        }
    return (double)count;
}

static double from_memory(const bench_task *task)
{
    static bench_file *files;
    static size_t file_count;
    if (!files) {
        while (task->paths[file_count])
            file_count++;
        files = calloc(file_count + 1, sizeof *files);
        if (!files)
            bench_fail("out of memory");
        for (size_t i = 0; i < file_count; i++)
            files[i] = bench_map(task->paths[i]);
    }
    uint64_t count = 0;
    for (uint32_t n = 0; n < task->reads; n++)
        for (size_t i = 0; i < file_count; i++) {
            sdtf_asset *asset;
            must(sdtf_open_memory(files[i].data, files[i].size, NULL, &asset, &error));
            count += read_all(asset);
        }
    return (double)count;
}

const bench_job bench_jobs[] = {{"paths", from_paths}, {"memory", from_memory}, {NULL, NULL}};
