/* Running the passes, each array after those that it points into. */
#include "layers/validate/content.h"

#include "layers/validate/index.h"
#include "layers/validate/passes.h"
#include "reader/asset/open.h"
#include "reader/asset/paged.h"
#include "reader/base/bits.h"
#include "reader/os/os.h"
#include "reader/source/header.h"

enum { BYTES_A_THREAD = 128 * 1024, FREE_GZIP_BYTES = 1024 * 1024 };

typedef struct pass {
    void (*check)(sdtf_checker *check);
    sdtf_array array;
    bool has_cursor;
    uint32_t share; /* threads take records in multiples of this; 0 keeps the pass on one */
} pass;

static const pass passes[] = {
    {sdtf_check_type_hint, SDTF_TYPE_HINTS, false, 0},
    {sdtf_check_buffer, SDTF_BUFFERS, false, 0},
    {sdtf_check_view, SDTF_VIEWS, false, 0},
    {sdtf_check_gzip, SDTF_VIEWS, false, 1},
    {sdtf_check_accessor, SDTF_ACCESSORS, true, 1},
    {sdtf_check_attributes, SDTF_ATTRIBUTES, true, 1},
    {sdtf_check_item, SDTF_ITEMS, true, SDTF_TAG_BLOCK},
    {sdtf_check_node, SDTF_NODES, true, SDTF_TAG_BLOCK},
    {sdtf_check_parent, SDTF_NODES, false, 1},
    {sdtf_check_node, SDTF_CHUNKS, true, 1},
};

typedef struct job {
    const pass *pass;
    sdtf_checker *checkers;
    uint32_t workers;
} job;

static sdtf_checker start_checker(const sdtf_asset *asset, sdtf_survey *survey)
{
    return (sdtf_checker){.asset = asset,
                          .survey = survey,
                          .findings = sdtf_findings_for(asset->context),
                          .index = SDTF_NONE};
}

static void check_range(sdtf_checker *check, const pass *step, sdtf_index first, sdtf_index end)
{
    check->array = step->array;
    if (step->has_cursor && first < end) {
        check->findings.status =
            sdtf_cursor_open(check->asset, step->array, &check->cursor, &check->findings.failure);
        if (sdtf_is_running(check))
            sdtf_cursor_seek(check->cursor, first);
    }
    for (check->index = first; check->index < end && sdtf_is_running(check); check->index++)
        step->check(check);
    sdtf_cursor_close(check->cursor);
    check->cursor = NULL;
}

static sdtf_index start_of_share(const job *work, sdtf_index count, uint32_t worker)
{
    uint32_t share = work->pass->share;
    uint64_t start = ((uint64_t)count * worker / work->workers + share / 2) / share * share;
    return worker < work->workers && start < count ? (sdtf_index)start : count;
}

static void check_share(void *shared, uint32_t worker)
{
    const job *work = shared;
    sdtf_checker *check = &work->checkers[worker];
    sdtf_index count = sdtf_count(check->asset, work->pass->array);
    check_range(check, work->pass, start_of_share(work, count, worker),
                start_of_share(work, count, worker + 1));
}

static uint32_t workers_for(const sdtf_checker *check, const pass *step)
{
    const sdtf_asset *asset = check->asset;
    const sdtf_member_outline *array = &asset->outline.members[step->array];
    if (step->share == 0 || array->count <= step->share)
        return 1;
    uint64_t bytes = step->check == sdtf_check_gzip ? check->survey->gzip_planned
                                                    : (uint64_t)(array->end - array->begin);
    uint64_t workers = bytes / BYTES_A_THREAD + 1;
    if (workers > asset->context->options.threads)
        workers = asset->context->options.threads;
    return workers < SDTF_MAX_THREADS ? (uint32_t)workers : SDTF_MAX_THREADS;
}

static void run_pass(sdtf_checker *check, const pass *step)
{
    job work = {step, NULL, workers_for(check, step)};
    if (work.workers == 1) {
        check_range(check, step, 0, sdtf_count(check->asset, step->array));
        return;
    }
    sdtf_findings *findings = &check->findings;
    work.checkers = sdtf_allocate(findings->context, work.workers, sizeof *work.checkers,
                                  &findings->status, &findings->failure);
    if (!work.checkers)
        return;
    for (uint32_t i = 0; i < work.workers; i++)
        work.checkers[i] = start_checker(check->asset, check->survey);
    sdtf_os_run_parallel(work.workers, check_share, &work);
    for (uint32_t i = 0; i < work.workers; i++)
        sdtf_findings_merge(findings, &work.checkers[i].findings);
    sdtf_free(work.checkers);
}

static sdtf_status start_survey(const sdtf_asset *asset, sdtf_survey *survey, sdtf_error *error)
{
    sdtf_context *context = asset->context;
    sdtf_status status = SDTF_OK;
    survey->gzip_budget = FREE_GZIP_BYTES;
    survey->hint_tags =
        sdtf_allocate_zeroed(context, sdtf_count(asset, SDTF_TYPE_HINTS), 1, &status, error);
    if (status == SDTF_OK)
        survey->buffers = sdtf_allocate(context, sdtf_count(asset, SDTF_BUFFERS),
                                        sizeof *survey->buffers, &status, error);
    if (status == SDTF_OK)
        survey->files = sdtf_allocate_zeroed(context, sdtf_count(asset, SDTF_BUFFERS),
                                             2 * sizeof *survey->files, &status, error);
    if (status == SDTF_OK)
        status =
            sdtf_bits_create(context, sdtf_count(asset, SDTF_VIEWS), &survey->to_inflate, error);
    if (status == SDTF_OK)
        status =
            sdtf_tags_create(context, sdtf_count(asset, SDTF_ITEMS), &survey->item_hints, error);
    if (status == SDTF_OK)
        status =
            sdtf_tags_create(context, sdtf_count(asset, SDTF_NODES), &survey->node_hints, error);
    if (status == SDTF_OK)
        status = sdtf_tags_create(context, sdtf_count(asset, SDTF_NODES), &survey->parents, error);
    return status;
}

static void free_survey(sdtf_survey *survey)
{
    sdtf_free(survey->hint_tags);
    sdtf_free(survey->buffers);
    sdtf_free(survey->files);
    sdtf_free(survey->to_inflate);
    sdtf_tags_free(&survey->item_hints);
    sdtf_tags_free(&survey->node_hints);
    sdtf_tags_free(&survey->parents);
}

static void note_at(sdtf_findings *findings, sdtf_code code, uint64_t offset, const char *cause)
{
    sdtf_error what;
    sdtf_error_format(&what, SDTF_ERROR_JSON, "%s, which other readers may refuse", cause);
    sdtf_error_place(&what, NULL, offset);
    sdtf_findings_add(findings, code, &what);
}

static void check_around_json(const sdtf_asset *asset, sdtf_findings *findings)
{
    const sdtf_document *document = &asset->document;
    uint64_t start = document->format == SDTF_FORMAT_BINARY ? SDTF_HEADER_SIZE : 0;
    if (document->content_offset != start)
        note_at(findings, SDTF_CODE_BYTE_ORDER_MARK, start,
                "the content starts with a byte-order mark");
    if (asset->text.size < document->content.size)
        note_at(findings, SDTF_CODE_NUL_PADDING, document->content_offset + asset->text.size,
                "the content is padded with NUL bytes instead of spaces");
}

static void check_asset(const sdtf_asset *asset, sdtf_flaws *flaws, sdtf_findings *findings)
{
    bool content_only = asset->context->options.flags & SDTF_VALIDATE_CONTENT_ONLY;
    sdtf_survey survey = {.content_only = content_only || flaws, .flaws = flaws};
    sdtf_checker check = start_checker(asset, &survey);
    check.findings.status = sdtf_need_all(asset, NULL, &check.findings.failure);
    if (sdtf_is_running(&check))
        check.findings.status = start_survey(asset, &survey, &check.findings.failure);
    check_around_json(asset, &check.findings);
    if (!flaws)
        sdtf_check_index(asset, &check.findings);
    if (sdtf_is_running(&check))
        sdtf_check_root(&check);
    for (size_t i = 0; i < sizeof passes / sizeof *passes && sdtf_is_running(&check); i++)
        run_pass(&check, &passes[i]);
    if (sdtf_is_running(&check))
        sdtf_check_cycles(&check);
    sdtf_findings_merge(findings, &check.findings);
    free_survey(&survey);
}

sdtf_status sdtf_validate(const sdtf_asset *asset, sdtf_finding_fn callback, void *user,
                          sdtf_report *report, sdtf_error *error)
{
    sdtf_findings findings = sdtf_findings_for(asset->context);
    check_asset(asset, NULL, &findings);
    return sdtf_findings_deliver(&findings, callback, user, report, error);
}

sdtf_status sdtf_validate_content(const sdtf_asset *asset, sdtf_flaws *flaws,
                                  sdtf_finding_fn callback, void *user, sdtf_error *error)
{
    sdtf_findings findings = sdtf_findings_for(asset->context);
    check_asset(asset, flaws, &findings);
    return sdtf_findings_deliver(&findings, callback, user, NULL, error);
}

static sdtf_status note_header_fault(void *user, sdtf_header_fault_kind kind,
                                     const sdtf_error *fault, sdtf_error *error)
{
    static const sdtf_code codes[] = {
        [SDTF_HEADER_INCOMPLETE] = SDTF_CODE_HEADER_INCOMPLETE,
        [SDTF_HEADER_VERSION] = SDTF_CODE_HEADER_VERSION,
        [SDTF_HEADER_CONTENT_FORMAT] = SDTF_CODE_HEADER_CONTENT_FORMAT,
        [SDTF_HEADER_CUT_SHORT] = SDTF_CODE_FILE_CUT_SHORT,
        [SDTF_HEADER_TOTAL_LENGTH] = SDTF_CODE_HEADER_TOTAL_LENGTH,
        [SDTF_HEADER_CONTENT_LENGTH] = SDTF_CODE_HEADER_CONTENT_LENGTH,
        [SDTF_HEADER_TRAILING_BYTES] = SDTF_CODE_TRAILING_BYTES,
    };
    (void)error;
    sdtf_findings_add(user, codes[kind], fault);
    return SDTF_OK;
}

/* Takes the source. */
static sdtf_status salvage(sdtf_source *source, sdtf_findings *findings, sdtf_asset **out,
                           sdtf_error *error)
{
    /* An allocation keeps the context alive for the findings, should the source close first. */
    sdtf_status status = sdtf_vector_reserve(findings->context, &findings->texts, 1, 1, error);
    sdtf_document document;
    if (status == SDTF_OK)
        status = sdtf_source_salvage(source, note_header_fault, findings, &document, error);
    if (status == SDTF_OK && document.format != SDTF_FORMAT_GS_JSON)
        return sdtf_open_unchecked(source, &document, out, error);
    sdtf_source_close(source);
    if (status != SDTF_OK)
        return status;
    return SDTF_FAIL(error, SDTF_ERROR_FORMAT, "this is a gs-JSON model, not sdTF");
}

sdtf_status sdtf_validate_source(sdtf_source *source, sdtf_finding_fn callback, void *user,
                                 sdtf_report *report, sdtf_error *error)
{
    sdtf_findings findings = sdtf_findings_for(sdtf_source_context(source));
    sdtf_asset *asset = NULL;
    sdtf_error failure;
    sdtf_status status = salvage(source, &findings, &asset, &failure);
    if (status == SDTF_OK)
        check_asset(asset, NULL, &findings);
    else if (status != SDTF_END)
        sdtf_note_failure(&findings, &failure);
    sdtf_close(asset);
    return sdtf_findings_deliver(&findings, callback, user, report, error);
}
