#include "programs/cli/folder.h"
#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/records.h"
#include "programs/common/text.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef enum task_state { UNWANTED = 0, WAITING, BEGUN, DONE, FAILED } task_state;

typedef struct task {
    task_state state;
    bool decode;
    char *name;
    render_buffer stored; /* of a view that is decoded once all its pieces have come */
} task;

typedef struct extraction {
    const cli_call *call;
    cli_input *input;
    cli_folder folder;
    task *tasks; /* by view */
    sdtf_index count;
    uint64_t size;
    _Atomic uint64_t done;
    atomic_size_t next;
    atomic_bool stopped, complained;
} extraction;

/* ---- Failures: a bad view fails alone, and only the first is described ---- */

static void fail_view(extraction *job, task *each, const sdtf_error *error)
{
    if (each && each->state == BEGUN)
        cli_folder_discard(&job->folder, each->name);
    if (each)
        each->state = FAILED;
    if (error->status == SDTF_ERROR_CHANGED || error->status == SDTF_ERROR_NETWORK)
        job->stopped = true;
    if (error->status != SDTF_ERROR_CANCELLED && !atomic_exchange(&job->complained, true))
        cli_error(job->input->name, error);
}

static void fail_file(extraction *job, task *each, int failure)
{
    each->state = FAILED;
    job->complained = true;
    if (atomic_exchange(&job->stopped, true))
        return;
    if (failure == EEXIST)
        console_note(job->folder.path, "%s is there already; --force replaces it", each->name);
    else if (failure == ETXTBSY)
        console_note(job->folder.path, "%s is the input, and is not replaced; name another DIR",
                     each->name);
    else
        console_note(job->folder.path, "cannot write %s: %s", each->name,
                     cli_write_failure(failure));
}

/* ---- Which views ---- */

static sdtf_status want_view_of(extraction *job, render_reader *reader, const sdtf_item *item,
                                sdtf_error *error)
{
    render_links links;
    sdtf_status status = render_read_links(reader, item, &links, error);
    if (!status && links.view != SDTF_NONE)
        job->tasks[links.view].state = WAITING;
    return status;
}

static sdtf_status want_views_of(extraction *job, render_reader *reader, const sdtf_item *item,
                                 bool *seen_sets, sdtf_error *error)
{
    sdtf_attributes set;
    sdtf_attribute each;
    sdtf_status status = want_view_of(job, reader, item, error);
    if (status || item->attributes == SDTF_NONE || seen_sets[item->attributes])
        return status;
    seen_sets[item->attributes] = true;
    status = render_read_attributes(reader, item->attributes, &set, error);
    while (!status && sdtf_attributes_next(&set, &each))
        status = want_view_of(job, reader, &each.item, error);
    return status;
}

static sdtf_status want_selected(extraction *job, sdtf_error *error)
{
    const sdtf_asset *asset = job->input->asset;
    bool *seen_sets = calloc((size_t)sdtf_count(asset, SDTF_ATTRIBUTES) + 1, sizeof *seen_sets);
    if (!seen_sets)
        return render_no_memory(error);
    render_reader reader;
    sdtf_selection *selection = NULL;
    sdtf_cursor *items = NULL;
    sdtf_status status = render_reader_open(&reader, asset, error);
    if (!status)
        status = sdtf_select(asset, job->call->filter, &selection, error);
    if (!status)
        status = sdtf_cursor_open(asset, SDTF_ITEMS, &items, error);
    for (sdtf_index i = 0; !status && (i = sdtf_selection_next(selection, i)) != SDTF_NONE; i++) {
        sdtf_item item;
        sdtf_cursor_seek(items, i);
        status = sdtf_cursor_item(items, &item, error);
        if (!status)
            status = want_views_of(job, &reader, &item, seen_sets, error);
    }
    sdtf_cursor_close(items);
    sdtf_selection_close(selection);
    render_reader_close(&reader);
    free(seen_sets);
    return status;
}

/* Names each file, and makes sure that none is in the way before any is written. */
static void plan(extraction *job)
{
    bool raw = cli_has(job->call, "raw");
    for (sdtf_index i = 0; i < job->count && !job->stopped; i++) {
        task *each = &job->tasks[i];
        sdtf_error error;
        sdtf_view view;
        if (each->state != WAITING)
            continue;
        sdtf_status status = sdtf_get_view(job->input->asset, i, &view, &error);
        if (!status && !(each->name = cli_name_view(&view, job->count, raw)))
            status = render_no_memory(&error);
        if (status) {
            fail_view(job, each, &error);
            continue;
        }
        each->decode = !raw && view.encoding != SDTF_ENCODING_NONE;
        job->size += view.length;
        int taken = cli_folder_check(&job->folder, each->name);
        if (taken)
            fail_file(job, each, taken);
    }
}

/* ---- Writing ---- */

static void append(extraction *job, task *each, sdtf_bytes bytes, bool last)
{
    int failure = cli_folder_append(&job->folder, each->name, bytes, each->state == WAITING, last);
    each->state = last ? DONE : BEGUN;
    if (failure)
        fail_file(job, each, failure);
}

static void decode(extraction *job, const sdtf_piece *piece)
{
    task *each = &job->tasks[piece->view];
    sdtf_bytes stored = piece->bytes;
    if (piece->offset > 0 || !piece->last) {
        render_bytes(&each->stored, stored.data, stored.size);
        stored = (sdtf_bytes){(const uint8_t *)each->stored.data, each->stored.size};
    }
    if (!piece->last)
        return;
    sdtf_error error;
    sdtf_blob blob = {0};
    if (each->stored.failure
            ? render_no_memory(&error)
            : sdtf_view_decode_stored(job->input->asset, piece->view, stored, &blob, &error))
        fail_view(job, each, &error);
    else
        append(job, each, (sdtf_bytes){blob.data, blob.size}, true);
    sdtf_blob_free(&blob);
    render_free(&each->stored);
}

static sdtf_status on_piece(void *user, const sdtf_piece *piece, sdtf_error *error)
{
    extraction *job = user;
    task *each = &job->tasks[piece->view];
    if (each->decode)
        decode(job, piece);
    else
        append(job, each, piece->bytes, piece->last);
    uint64_t before = atomic_fetch_add(&job->done, piece->bytes.size);
    console_progress("Extracting", before + piece->bytes.size, job->size);
    return job->stopped ? sdtf_set_error(error, SDTF_ERROR_CANCELLED, "stopped") : SDTF_OK;
}

static void start_over(extraction *job, task *each)
{
    render_free(&each->stored);
    if (each->state == BEGUN) {
        cli_folder_discard(&job->folder, each->name);
        each->state = WAITING;
    }
}

/* Each thread takes the next view that nobody has, so a task belongs to one thread at a time. */
static void take_views(void *user, uint32_t worker)
{
    (void)worker;
    extraction *job = user;
    for (size_t i; !job->stopped && (i = job->next++) < job->count;) {
        sdtf_error error;
        sdtf_index view = (sdtf_index)i;
        if (job->tasks[i].state == WAITING &&
            sdtf_read_views(job->input->asset, &view, 1, on_piece, job, &error))
            fail_view(job, job->tasks[i].state == DONE ? NULL : &job->tasks[i], &error);
    }
}

/* A pipe passes once, and from a URL neighbours share a request. */
static void extract_in_one_pass(extraction *job)
{
    sdtf_error error;
    size_t count = 0;
    sdtf_index *views = calloc((size_t)job->count + 1, sizeof *views);
    for (sdtf_index i = 0; views && i < job->count; i++)
        if (job->tasks[i].state == WAITING)
            views[count++] = i;
    sdtf_status status = views ? cli_read_views(job->input, views, count, on_piece, job, &error)
                               : render_no_memory(&error);
    free(views);
    if (!status)
        return;
    fail_view(job, NULL, &error);
    for (sdtf_index i = 0; i < job->count; i++)
        start_over(job, &job->tasks[i]);
    /* One bad view has ended the pass. The others can still be fetched. */
    take_views(job, 0);
}

/* Lists the files, and frees the tasks. */
static int conclude(extraction *job)
{
    render_buffer *out = job->call->out;
    const char *path = job->folder.path;
    uint32_t written = 0;
    uint32_t wanted = 0;
    for (sdtf_index i = 0; i < job->count; i++) {
        task *each = &job->tasks[i];
        start_over(job, each);
        wanted += each->state != UNWANTED;
        if (each->state == DONE) {
            written++;
            render_plain(out, path);
            render_format(out, "%s%s\n", sdtf_os_is_slash(path[strlen(path) - 1]) ? "" : "/",
                          each->name);
        }
        free(each->name);
    }
    render_flush(out);
    if (written > 0 && wanted - written > 1)
        console_note(job->input->name, "%u of %u views were not extracted", wanted - written,
                     wanted);
    else if (wanted == 0 && !job->complained && !cli_has_passed_note())
        console_note(job->input->name, "there is no buffer view to extract");
    return job->complained || written < wanted ? CLI_FAILED : CLI_OK;
}

static int fill_folder(extraction *job)
{
    sdtf_error error;
    if (job->call->filter && want_selected(job, &error))
        return cli_error(job->input->name, &error);
    for (sdtf_index i = 0; !job->call->filter && i < job->count; i++)
        job->tasks[i].state = WAITING;
    int failure = cli_folder_make(&job->folder);
    if (failure)
        return console_fail(job->folder.path, "cannot use it as a folder: %s",
                            system_reason(failure));
    plan(job);
    uint32_t threads =
        job->call->options.threads < job->count ? job->call->options.threads : job->count;
    if (!job->stopped && (job->input->piped || job->input->remote))
        extract_in_one_pass(job);
    else if (!job->stopped)
        sdtf_os_run_parallel(threads < SDTF_MAX_THREADS ? threads : SDTF_MAX_THREADS, take_views,
                             job);
    return conclude(job);
}

static int extract(const cli_call *call, cli_input *input)
{
    extraction job = {
        .call = call,
        .input = input,
        .folder = {.path = call->operands[1], .replace = cli_has(call, "force")},
        .count = sdtf_count(input->asset, SDTF_VIEWS),
    };
    const char *file = call->operands[0];
    sdtf_os_info read;
    sdtf_os_examine(STDIN_FILENO, strcmp(file, "-") == 0 ? NULL : file, &read);
    job.folder.input = read.identity;
    job.tasks = calloc((size_t)job.count + 1, sizeof *job.tasks);
    int status = job.tasks ? fill_folder(&job) : console_fail(NULL, "out of memory");
    free(job.tasks);
    return status;
}

static int run(const cli_call *call)
{
    return cli_with_input(call, CLI_NEED_PASS, extract, NULL);
}

const cli_command cli_command_extract = {
    .name = "extract",
    .summary = "save each buffer view as a file",
    .operands = "FILE DIR",
    .description =
        "Writes each buffer view into DIR, decoded, as view-INDEX-NAME with an extension "
        "that fits its content type, and lists the files. DIR is made if it is missing. "
        "If one of the files is there already, nothing is written. With a filter, it "
        "takes the views of the items that pass and of their attributes.",
    .flags =
        (const cli_flag[]){
            {"force", CLI_SWITCH, NULL, "replace files that are there already", 0, 0},
            {"raw", CLI_SWITCH, NULL, "write the bytes as they are stored", 0, 0},
            {0}},
    .groups = CLI_READS | CLI_FILTERS,
    .examples =
        (const cli_example[]){
            {"sdtf extract tower.sdtf parts", "Every view, into the folder parts."},
            {"cat tower.sdtf | sdtf extract - images --type image", "The images, from a pipe."},
            {0}},
    .run = run,
};
