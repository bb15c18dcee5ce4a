/* An open asset into another form: checked, cut to a subset, repacked, and its root rewritten and
 * mended. */
#include "layers/write/guard.h"
#include "layers/write/rewrite.h"
#include "reader/source/source.h"

typedef struct conversion {
    sdtf_job job;
    const sdtf_asset *asset;
    sdtf_flaws flaws;
    sdtf_subset subset;
    sdtf_placement *placements;
    sdtf_new_asset made;
    sdtf_rope *out; /* the new asset's head, and after the buffers its tail */
    size_t members;
} conversion;

static sdtf_status status_of(const char *code)
{
    static const struct {
        const char *word;
        sdtf_status status;
    } table[] = {{"JSON", SDTF_ERROR_JSON},       {"UTF8", SDTF_ERROR_JSON},
                 {"LIMIT", SDTF_ERROR_LIMIT},     {"RANGE", SDTF_ERROR_RANGE},
                 {"TOO_SHORT", SDTF_ERROR_RANGE}, {"MISMATCH", SDTF_ERROR_TYPE},
                 {"SELF", SDTF_ERROR_CYCLE},      {"UNSUPPORTED", SDTF_ERROR_UNSUPPORTED}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        if (strstr(code, table[i].word))
            return table[i].status;
    return SDTF_ERROR_RECORD;
}

static void keep_first_error(void *user, const sdtf_finding *finding)
{
    sdtf_job *job = user;
    if (finding->severity != SDTF_SEVERITY_ERROR || !sdtf_job_ok(job))
        return;
    sdtf_job_fail(job, status_of(finding->code), "%s", finding->cause);
    sdtf_error_place(&job->task.error, finding->pointer, finding->offset);
}

static void require_mendable(sdtf_job *job, const sdtf_asset *asset, sdtf_flaws *flaws)
{
    for (sdtf_array array = 0; array <= SDTF_NODES; array++)
        flaws->wrong_hints[array] = sdtf_job_allocate(job, sdtf_count(asset, array), sizeof(bool));
    if (!sdtf_job_ok(job))
        return;
    sdtf_error failure;
    sdtf_status status = sdtf_validate_content(asset, flaws, keep_first_error, job, &failure);
    sdtf_task_adopt(&job->task, status, &failure);
}

static void tell_mended(const sdtf_job *job, const sdtf_flaws *flaws)
{
    static const struct {
        const char *what, *where;
    } mends[SDTF_FLAW_KINDS] = {
        [SDTF_FLAW_VIEW_BUFFER] = {"added the missing \"buffer\": 0 to", "buffer view"},
        [SDTF_FLAW_VIEW_OFFSET] = {"added the missing \"byteOffset\" to", "buffer view"},
        [SDTF_FLAW_VIEW_TYPE] = {"added the missing \"contentType\" to", "buffer view"},
        [SDTF_FLAW_PARENT_HINT] = {"removed a \"typeHint\" that its children contradict from",
                                   "chunk or node record"},
    };
    const sdtf_asset *asset = job->input;
    const sdtf_document *document = &asset->document;
    bool binary = document->format == SDTF_FORMAT_BINARY;
    if (flaws->counts[SDTF_FLAW_VERSION] > 0)
        sdtf_tell(job->note, job->note_user, "mended: \"asset\" now has its \"version\" as text");
    for (sdtf_flaw flaw = SDTF_FLAW_VIEW_BUFFER; flaw < SDTF_FLAW_KINDS; flaw++)
        if (flaws->counts[flaw] > 0)
            sdtf_tell(job->note, job->note_user, "mended: %s %s %s%s", mends[flaw].what,
                      sdtf_grouped(flaws->counts[flaw]).text, mends[flaw].where,
                      flaws->counts[flaw] == 1 ? "" : "s");
    if (document->content_offset > (binary ? SDTF_HEADER_SIZE : 0))
        sdtf_tell(job->note, job->note_user, "mended: left out the byte-order mark");
    if (asset->text.size < document->content.size)
        sdtf_tell(job->note, job->note_user, "mended: left out the NUL bytes after the content");
    if (asset->paged && !job->index)
        sdtf_tell(job->note, job->note_user,
                  "the input has a stored index, and the output has none; 'sdtf index' adds one");
    if (binary && asset->source->size > document->total_size)
        sdtf_tell(job->note, job->note_user,
                  "mended: left out the %s bytes after the end that the header states",
                  sdtf_grouped(asset->source->size - document->total_size).text);
}

static bool changes_array(const conversion *work, sdtf_array array)
{
    return sdtf_count(work->asset, array) > 0 &&
           (work->subset.partial || array == SDTF_VIEWS || array == SDTF_BUFFERS ||
            (array <= SDTF_NODES && work->flaws.counts[SDTF_FLAW_PARENT_HINT] > 0));
}

/* The job carries the status, so the pass itself never fails here. */
static sdtf_status put_root_member(void *user, const sdtf_string *key, const char *begin,
                                   const char *end, sdtf_error *error)
{
    (void)error;
    conversion *work = user;
    const sdtf_asset *asset = work->asset;
    sdtf_array array = 0;
    while (array <= SDTF_TYPE_HINTS && !sdtf_string_equals(key, sdtf_array_name(array)))
        array++;
    bool known = array <= SDTF_TYPE_HINTS;
    /* An array that a later one overrides would keep indices and places that no longer hold. */
    if (known && begin != asset->outline.members[array].begin)
        return SDTF_OK;
    sdtf_rewrite_key(&work->out->own, key, &work->members);
    if (begin == asset->outline.members[SDTF_INFO_MEMBER].begin &&
        work->flaws.counts[SDTF_FLAW_VERSION] > 0) {
        sdtf_rewrite_info(&work->out->own, asset);
    } else if (!known || !changes_array(work, array)) {
        sdtf_rope_add(work->out, (sdtf_strand){.memory = begin, .length = (size_t)(end - begin)});
    } else if (array == SDTF_BUFFERS) {
        sdtf_rewrite_buffers(&work->made, asset);
        work->out = &work->made.tail;
    } else {
        sdtf_rewrite_array(&work->out->own, asset, &work->subset, array, work->placements,
                           &work->flaws);
    }
    return SDTF_OK;
}

static void rewrite_root(conversion *work)
{
    if (!sdtf_job_ok(&work->job))
        return;
    work->out = &work->made.head;
    sdtf_spool_text(&work->out->own, "{");
    sdtf_error failure;
    sdtf_status status = sdtf_root_members(&work->asset->text, put_root_member, work, &failure);
    sdtf_task_adopt(&work->job.task, status, &failure);
    if (!work->asset->outline.members[SDTF_INFO_MEMBER].begin) {
        sdtf_rewrite_key(&work->out->own, &(sdtf_string){"asset", strlen("asset"), false},
                         &work->members);
        sdtf_rewrite_info(&work->out->own, work->asset);
    }
    sdtf_spool_text(&work->out->own, "}");
}

sdtf_status sdtf_convert(const sdtf_asset *asset, const sdtf_filter *filter, sdtf_output output,
                         const sdtf_write_options *options, sdtf_error *error)
{
    conversion work = {.asset = asset};
    sdtf_job *job = &work.job;
    sdtf_spool fetched = {.job = job};
    sdtf_job_begin(job, &output, options);
    job->input = asset;
    sdtf_new_asset_init(&work.made, job);
    require_mendable(job, asset, &work.flaws);
    sdtf_subset_find(job, asset, filter, &work.subset);
    work.placements = sdtf_job_allocate(job, sdtf_count(asset, SDTF_VIEWS), sizeof(sdtf_placement));
    sdtf_repack(&work.made, asset, &work.subset, &fetched, work.placements);
    sdtf_guard_input(job, work.subset.partial && !work.subset.has_items);
    rewrite_root(&work);
    sdtf_new_asset_write(&work.made);
    sdtf_status status = sdtf_task_result(&job->task, error);
    if (status == SDTF_OK)
        tell_mended(job, &work.flaws);

    for (sdtf_array array = 0; array <= SDTF_NODES; array++)
        sdtf_free(work.flaws.wrong_hints[array]);
    sdtf_new_asset_free(&work.made);
    sdtf_spool_end(&fetched);
    sdtf_free(work.placements);
    sdtf_subset_free(&work.subset);
    sdtf_job_end(job);
    return status;
}
