/* Threads share a freshly opened asset, so that they race to fill what it caches. Each must see
 * what one thread sees alone. */
#include "fuzz/targets.h"
#include "sdtf_geometry.h"

#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 4, ROUNDS = 2, MANY_ITEMS = 40000, RHINO_ITEMS = 400, RHINO_VIEWS = 5 };

typedef void (*job_fn)(trial *run, const void *shared);

typedef struct reader {
    const job_fn *jobs;
    size_t job_count, first;
    const void *shared;
    pthread_barrier_t *start;
    uint64_t digest;
} reader;

static void records_job(trial *run, const void *asset)
{
    read_records(run, asset);
}

static void views_job(trial *run, const void *asset)
{
    read_views(run, asset);
}

static void typed_job(trial *run, const void *asset)
{
    read_typed(run, asset);
}

static void queries_job(trial *run, const void *asset)
{
    run_queries(run, asset);
}

static void model_job(trial *run, const void *model)
{
    read_gs_model(run, model);
}

/* These start threads of their own. */
static void scans_job(trial *run, const void *asset)
{
    sdtf_report report;
    sdtf_stats stats;
    REQUIRE(passed(run, sdtf_validate(asset, see_finding, run, &report, &run->error)));
    REQUIRE(passed(run, sdtf_get_stats(asset, NULL, NULL, &stats, &run->error)));
    see_bytes(run, &stats.sum, sizeof stats.sum);
    sdtf_totals_options by_branch = {.by = (const char *[]){"branch"}, .by_count = 1};
    sdtf_totals_row all;
    REQUIRE(passed(run, sdtf_get_totals(asset, NULL, &by_branch, NULL, NULL, &all, &run->error)));
    see_bytes(run, &all.stats.sum, sizeof all.stats.sum);
    REQUIRE(read_table(run, asset, NULL, SDTF_COLUMN_AUTO, 1000) == all.places);
}

static void shapes_job(trial *run, const void *geometry)
{
    REQUIRE(passed(
        run, sdtf_read_shapes((sdtf_geometry *)geometry, NULL, see_shapes, run, &run->error)));
}

static void single_shapes_job(trial *run, const void *geometry)
{
    for (sdtf_index i = 0; i < RHINO_ITEMS; i += 7) {
        sdtf_shapes shapes;
        REQUIRE(passed(run, sdtf_get_shapes((sdtf_geometry *)geometry, i, &shapes, &run->error)));
        see_shapes(run, &shapes, NULL);
        sdtf_shapes_free(&shapes);
    }
}

/* Each thread starts at another job, so the digests are added up. */
static void *read_shared(void *user)
{
    reader *self = user;
    if (self->start)
        pthread_barrier_wait(self->start);
    for (size_t i = 0; i < self->job_count; i++) {
        trial run;
        trial_begin(&run);
        self->jobs[(self->first + i) % self->job_count](&run, self->shared);
        self->digest += run.digest;
    }
    return NULL;
}

static void share(const void *shared, const job_fn *jobs, size_t job_count, size_t first)
{
    pthread_barrier_t start;
    pthread_t threads[THREADS];
    reader readers[THREADS];
    REQUIRE(shared && pthread_barrier_init(&start, NULL, THREADS) == 0);
    for (size_t i = 0; i < THREADS; i++) {
        readers[i] = (reader){jobs, job_count, first + i / 2, shared, &start, 0};
        REQUIRE(pthread_create(&threads[i], NULL, read_shared, &readers[i]) == 0);
    }
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    pthread_barrier_destroy(&start);
    reader alone = {jobs, job_count, 0, shared, NULL, 0};
    read_shared(&alone);
    for (size_t i = 0; i < THREADS; i++)
        REQUIRE(readers[i].digest == alone.digest);
}

static void share_file(const char *path, uint32_t flags)
{
    static const job_fn jobs[] = {views_job, typed_job, records_job, queries_job, scans_job};
    for (size_t round = 0; round < ROUNDS; round++) {
        sdtf_asset *asset;
        sdtf_open(path, &(sdtf_options){.flags = flags, .threads = 2}, &asset, NULL);
        share(asset, jobs, COUNT_OF(jobs), round * 2);
        sdtf_close(asset);
    }
}

/* Large enough for the scans to split it, and read through callbacks. */
static void share_large_asset(void)
{
    static const job_fn jobs[] = {scans_job};
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fputs("{\"asset\":{\"version\":\"1.0\"},\"typeHints\":[{\"name\":\"double\"}],\"items\":[",
          out);
    for (int i = 1; i < MANY_ITEMS; i++)
        fprintf(out, "{\"value\":%d.25,\"typeHint\":0},", i);
    fputs("{\"value\":0}]}", out);
    fclose(out);
    trial run;
    trial_begin(&run);
    run.options.threads = 3;
    sdtf_bytes input = {(const uint8_t *)text, size};
    sdtf_asset *asset = open_by_ranges(&run, &input);
    share(asset, jobs, COUNT_OF(jobs), 0);
    sdtf_close(asset);
    trial_end(&run);
    free(text);
}

static void areas_job(trial *run, const void *asset)
{
    sdtf_stats stats;
    REQUIRE(passed(run, sdtf_get_stats(asset, NULL, "Area", &stats, &run->error)));
    REQUIRE(stats.sum == MANY_ITEMS * (MANY_ITEMS - 1.0) / 2);
}

static void jumps_job(trial *run, const void *asset)
{
    for (sdtf_index i = 0; i < 200; i++) {
        sdtf_item item;
        REQUIRE(passed(run, sdtf_get_item(asset, i * 7919 % MANY_ITEMS, &item, &run->error)));
        REQUIRE(item.attributes == item.index);
    }
}

/* They race to load and mark its pages, and then to outline it whole. */
static void share_indexed_asset(void)
{
    static const job_fn jobs[] = {areas_job, jumps_job, scans_job};
    collected file = {0};
    sdtf_writer *writer;
    sdtf_writer_open(sdtf_output_sink(collect, &file), &(sdtf_write_options){.index = true},
                     &writer, NULL);
    for (sdtf_index i = 0; i < MANY_ITEMS; i++) {
        sdtf_writer_attributes(writer, &(sdtf_new_attribute){"Area", sdtf_datum_double(i)}, 1, NULL,
                               NULL);
        sdtf_writer_item(writer, sdtf_datum_double(i), i, NULL, NULL);
    }
    sdtf_writer_chunk(writer, &(sdtf_new_node){.name = "some", .items.count = MANY_ITEMS / 4},
                      SDTF_NONE, NULL, NULL);
    REQUIRE(sdtf_writer_finish(writer, NULL) == SDTF_OK);
    sdtf_writer_close(writer);
    for (size_t first = 0; first < ROUNDS; first++) {
        trial run;
        trial_begin(&run);
        run.options.threads = 3;
        run.options.limits.max_visits = MANY_ITEMS;
        sdtf_bytes input = {file.data, file.size};
        sdtf_asset *asset = open_by_ranges(&run, &input);
        sdtf_info info;
        REQUIRE(sdtf_get_info(asset, &info, NULL) == SDTF_OK && info.index_size > 0);
        share(asset, jobs, COUNT_OF(jobs), first);
        sdtf_close(asset);
        trial_end(&run);
    }
    free(file.data);
}

static void share_model(const char *path)
{
    static const job_fn jobs[] = {model_job};
    sdtf_gs_model *model;
    sdtf_gs_open(path, NULL, &model, NULL);
    share(model, jobs, COUNT_OF(jobs), 0);
    sdtf_gs_close(model);
}

/* Views of one model, which has blocks, in a cache that holds all, and in one that holds one. */
static void share_geometry(const char *path)
{
    static const job_fn jobs[] = {shapes_job, single_shapes_job};
    collected file = {0};
    sdtf_writer *writer;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    REQUIRE(sdtf_writer_open(sdtf_output_sink(collect, &file), NULL, &writer, NULL) == SDTF_OK);
    for (sdtf_index i = 0; i < RHINO_VIEWS; i++) {
        const sdtf_new_view view = {.content_type = "model/vnd.3dm", .flags = SDTF_VIEW_GZIP};
        sdtf_writer_view_fd(writer, &view, fd, 0, SDTF_UNLIMITED, NULL, NULL);
        sdtf_writer_accessor(writer, i, NULL, NULL, NULL);
    }
    for (sdtf_index i = 0; i < RHINO_ITEMS; i++)
        sdtf_writer_item(writer, sdtf_datum_accessor(SDTF_TYPE_DATA, i % RHINO_VIEWS), SDTF_NONE,
                         NULL, NULL);
    REQUIRE(sdtf_writer_finish(writer, NULL) == SDTF_OK);
    sdtf_writer_close(writer);
    close(fd);
    for (uint64_t max_cache = 0; max_cache < 2; max_cache++) {
        sdtf_asset *asset;
        sdtf_geometry *geometry;
        REQUIRE(sdtf_open_memory(file.data, file.size, &(sdtf_options){.threads = 3}, &asset,
                                 NULL) == SDTF_OK);
        sdtf_geometry_open(asset, &(sdtf_geometry_options){.angle = 90, .max_cache = max_cache},
                           &geometry, NULL);
        share(geometry, jobs, COUNT_OF(jobs), 0);
        sdtf_geometry_close(geometry);
        sdtf_close(asset);
    }
    free(file.data);
}

int main(void)
{
    static const char *const paths[] = {"corpus/tower.sdtf", "corpus/types.sdtf",
                                        "corpus/views.sdtf", "corpus/external.jsdtf",
                                        "corpus/embedded.jsdtf"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        share_file(paths[i], 0);
        share_file(paths[i], SDTF_NO_MAP | SDTF_FORCE_PAGED);
    }
    share_large_asset();
    share_indexed_asset();
    share_geometry("corpus/rhino/parts-8.3dm");
    share_model("corpus/gs/house.gs");
    share_model("corpus/gs/draft.gs");
    return 0;
}
