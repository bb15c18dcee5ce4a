/* Makes each call on an indexed asset that comes through a transport, and fails each transfer,
 * refuses each allocation and runs out of visits at each step in turn. The call must tell of that,
 * or give what it gives for the same bytes in memory with no index. */
#include "reader/source/fixtures.h"
#include "sweep.h"

#include <limits.h>
#include <stdio.h>

enum {
    GAP = 70000 /* more than two pages */,
    CLOSE_TURNS = 60 /* after so many, a sweep takes strides */
};

/* Each | becomes a gap, so that the parts load one at a time. */
static const char model[] =
    "{|'asset':{'version':'1.0'},|'chunks':[{'name':'a','attributes':0,'nodes':[0,1]},|{'name':'b',"
    "'items':[3,4]}],|'nodes':[{'name':'[0]','items':[0,1]},|{'name':'[1]','items':[2],'nodes':[0]}"
    "],|"
    "'items':[{'typeHint':0,'value':[1,2,3],'attributes':1},{'typeHint':0,'value':[4,5,6]},|"
    "{'typeHint':1,'value':[[0,0,0],[1,1,1]],'attributes':2},{'typeHint':2,'accessor':0},|"
    "{'accessor':1,'attributes':3}],|'attributes':[{'Name':{'value':'Walls'}},|{'Area':{'value':1},"
    "'Area':{'value':2.5,'typeHint':3}},{'Area':{'value':4}},|{'Layer':{'value':'A'}}],|"
    "'typeHints':[{'name':'geometry.point3d'},{'name':'geometry.line'},{'name':'rhino.mesh'},"
    "{'name':'double'}],|'accessors':[{'bufferView':0},{'bufferView':1}],|'bufferViews':[{'buffer':"
    "0,"
    "'byteOffset':0,'byteLength':%zu,'contentType':'model/vnd.3dm','contentEncoding':'gzip'},"
    "{'buffer':0,'byteOffset':1,'byteLength':2,'contentType':'image/png'}],|"
    "'buffers':[{'byteLength':%zu}]|}";

static test_file file;

static void make_file(void)
{
    sdtf_error error;
    test_file rhino = read_file(source_path("corpus/rhino/parts-8.3dm").text), content = {0};
    test_file view = gzipped(rhino.data, rhino.size, 1);
    char text[sizeof model + 32];
    snprintf(text, sizeof text, model, view.size, view.size);
    for (const char *at = text; *at; at++)
        append_text(&content, "%*c", *at == '|' ? GAP : 1,
                    *at == '|'    ? ' '
                    : *at == '\'' ? '"'
                                  : *at);
    test_file plain = make_binary((char *)content.data, content.size, view.data, view.size);
    test_path path = write_scratch("a.sdtf", plain.data, plain.size);
    ASSERT_OK(sdtf_store_index(path.text, true, NULL, NULL, &error));
    file = read_file(path.text);
    cr_assert(file.size > plain.size);
    free(rhino.data), free(view.data), free(content.data), free(plain.data);
}

TestSuite(calls, .init = make_file, .fini = remove_scratch);

/* ---- The calls. Each puts its results in the trial's digest. ---- */

typedef struct call {
    trial run;
    const sdtf_asset *asset;
    const sdtf_filter *filter;
    sdtf_error *error;
} call;

static sdtf_status see_output(void *run, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    see_bytes(run, data, size);
    return SDTF_OK;
}

static sdtf_status validate(call *in)
{
    return sdtf_validate(in->asset, see_finding, &in->run, &(sdtf_report){0}, in->error);
}

static sdtf_status find_branch(call *in)
{
    sdtf_node chunk, node;
    sdtf_string label;
    sdtf_status status = sdtf_find_chunk(in->asset, "a", &chunk, in->error);
    if (!status && !(status = sdtf_node_label(in->asset, &chunk, &label, in->error)) &&
        !(status = sdtf_find_branch(in->asset, &chunk, "{1}", &node, in->error)))
        REQUIRE(sdtf_string_equals(&label, "Walls") && node.index == 1);
    return status;
}

static sdtf_status decode_view(call *in)
{
    static char room[1 << 15];
    size_t size;
    sdtf_status status = sdtf_view_decode_into(in->asset, 0, room, sizeof room, &size, in->error);
    if (status == SDTF_OK)
        REQUIRE(memcmp(room, "3D Geometry File Format", 23) == 0);
    return status;
}

static sdtf_status read_column(call *in)
{
    double areas[5];
    sdtf_status status = sdtf_read_column_doubles(in->asset, "Area", 0, 5, areas, in->error);
    REQUIRE(status != SDTF_OK || (areas[0] == 2.5 && areas[2] == 4));
    return status;
}

static sdtf_status walk(call *in)
{
    sdtf_walk *steps;
    sdtf_step step;
    sdtf_status status = sdtf_walk_open(in->asset, NULL, in->filter, &steps, in->error);
    while (status == SDTF_OK && (status = sdtf_walk_next(steps, &step, in->error)) == SDTF_OK)
        see_number(&in->run, step.kind == SDTF_STEP_ITEM ? step.item.index : step.node->index);
    sdtf_walk_close(steps);
    return status == SDTF_END ? SDTF_OK : status;
}

static sdtf_status sum(call *in)
{
    sdtf_stats stats = {0};
    sdtf_status status = sdtf_get_stats(in->asset, in->filter, "Area", &stats, in->error);
    see_bytes(&in->run, &stats.sum, sizeof stats.sum);
    return status;
}

static sdtf_status see_row(void *run, const sdtf_totals_row *row, sdtf_error *error)
{
    see_number(run, row->places);
    for (size_t i = 0; i < 3; i++)
        see_output(run, row->group[i].data, row->group[i].size, error);
    return see_output(run, &row->stats.sum, sizeof row->stats.sum, error);
}

static sdtf_status total(call *in)
{
    const sdtf_totals_options options = {"Area", (const char *[]){"chunk", "type", "Layer"},
                                         .by_count = 3};
    return sdtf_get_totals(in->asset, in->filter, &options, see_row, &in->run, NULL, in->error);
}

static sdtf_status tabulate(call *in)
{
    sdtf_table *table;
    struct ArrowArrayStream stream;
    sdtf_status status = sdtf_table_open(in->asset, in->filter, NULL, &table, in->error);
    if (status == SDTF_OK && (status = sdtf_table_stream(table, &stream, in->error)) == SDTF_OK) {
        for (struct ArrowArray batch; stream.get_next(&stream, &batch) == 0 && batch.release;
             batch.release(&batch))
            for (int64_t i = 0; i < batch.n_children; i++)
                see_number(&in->run, (uint64_t)(batch.length - batch.children[i]->null_count));
        status = sdtf_table_stream_error(&stream, in->error);
        stream.release(&stream);
    }
    sdtf_table_close(table);
    return status;
}

static sdtf_status convert(call *in)
{
    return sdtf_convert(in->asset, in->filter, sdtf_output_sink(see_output, &in->run), NULL,
                        in->error);
}

static sdtf_status draw(call *in, __typeof__(sdtf_write_glb) *write)
{
    sdtf_geometry *geometry;
    sdtf_status status =
        sdtf_geometry_open(in->asset, &(sdtf_geometry_options){.angle = 90}, &geometry, in->error);
    if (status == SDTF_OK)
        status =
            write(geometry, in->filter, sdtf_output_sink(see_output, &in->run), NULL, in->error);
    sdtf_geometry_close(geometry);
    return status;
}

static sdtf_status write_glb(call *in)
{
    return draw(in, sdtf_write_glb);
}

static sdtf_status write_gs(call *in)
{
    return draw(in, sdtf_write_gs);
}

/* ---- The sweep ---- */

typedef sdtf_status (*call_fn)(call *in);

static long transfers_left;

static sdtf_status transfer(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                            void *sink_user, sdtf_error *error)
{
    (void)user;
    return transfers_left-- == 0 ? sdtf_set_error(error, SDTF_ERROR_NETWORK, "the line is down")
                                 : sink(sink_user, file.data + offset, (size_t)size, error);
}

/* Meets the failure `hardship` at that turn, from 1; with SDTF_OK it reads from memory. */
static sdtf_status attempt(call *in, call_fn make, sdtf_status hardship, uint64_t turn)
{
    trial_begin(&in->run);
    sdtf_options options = in->run.options;
    options.flags = hardship == SDTF_OK ? SDTF_NO_INDEX : 0;
    options.limits.max_visits = hardship == SDTF_ERROR_LIMIT ? turn : 0;
    in->run.refuse_at = hardship == SDTF_ERROR_MEMORY ? turn : 0;
    transfers_left = hardship == SDTF_ERROR_NETWORK ? (long)turn - 1 : LONG_MAX;
    in->error = &in->run.error;
    sdtf_source *source;
    sdtf_asset *asset = NULL;
    sdtf_status status =
        hardship == SDTF_OK
            ? sdtf_source_memory(file.data, file.size, &options, &source, in->error)
            : sdtf_source_transport(&(sdtf_transport){.size = file.size, .read = transfer},
                                    &options, &source, in->error);
    if (status == SDTF_OK && (status = sdtf_open_source(source, &asset, in->error)) == SDTF_OK) {
        in->asset = asset;
        status = make(in);
    }
    sdtf_close(asset);
    trial_end(&in->run);
    return status;
}

static void sweep(const char *name, call_fn make, const sdtf_filter *filter, sdtf_status hardship)
{
    call in = {.filter = filter};
    begin_case("%s", name);
    cr_assert(attempt(&in, make, SDTF_OK, 0) == SDTF_OK, "%s: %s", name, in.error->message);
    const uint64_t digest = in.run.digest;
    for (uint64_t turn = 1, more = true; more; turn += turn < CLOSE_TURNS ? 1 : turn / 8) {
        begin_case("%s, with %s at turn %ju", name, sdtf_status_name(hardship), (uintmax_t)turn);
        sdtf_status status = attempt(&in, make, hardship, turn);
        if (status == SDTF_OK ? in.run.digest != digest
                              : status != hardship || in.error->status != status)
            cr_assert_fail("%s, with %s at turn %ju, gave %s: %s", name, sdtf_status_name(hardship),
                           (uintmax_t)turn, sdtf_status_name(status),
                           status ? in.error->message : "other results");
        more = hardship == SDTF_ERROR_MEMORY  ? in.run.allocations >= turn
               : hardship == SDTF_ERROR_LIMIT ? status == hardship
                                              : transfers_left < 0;
    }
}

static void check_note(void *user, const char *note)
{
    (void)user;
    REQUIRE(strstr(note, "no item passes") == note);
}

#define SWEEP(make, filter) sweep(#make, make, filter, hardship)

static void sweep_all(sdtf_status hardship)
{
    const sdtf_filter filters[] = {
        {.chunk = "Walls", .branch = "[1]"},
        {.type = "geometry.*", .where = (const char *[]){"Area>1 and Area<3"}, .where_count = 1},
        {.where = (const char *[]){"Layer=B"}, .where_count = 1, .note = check_note}};
    SWEEP(validate, NULL);
    SWEEP(find_branch, NULL);
    SWEEP(decode_view, NULL);
    SWEEP(read_column, NULL);
    SWEEP(write_glb, NULL);
    SWEEP(write_gs, NULL);
    for (size_t i = 0; i <= COUNT(filters); i++) {
        const sdtf_filter *filter = i < COUNT(filters) ? &filters[i] : NULL;
        SWEEP(walk, filter);
        SWEEP(sum, filter);
        SWEEP(total, filter);
        SWEEP(tabulate, filter);
        SWEEP(convert, filter);
    }
}

Test(calls, tell_of_a_failed_transfer)
{
    sweep_all(SDTF_ERROR_NETWORK);
}

Test(calls, tell_of_a_refused_allocation)
{
    sweep_all(SDTF_ERROR_MEMORY);
}

Test(calls, tell_of_too_few_visits)
{
    sweep_all(SDTF_ERROR_LIMIT);
}
