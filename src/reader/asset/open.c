#include "reader/asset/open.h"

#include "reader/asset/attributes.h"
#include "reader/asset/paged.h"
#include "reader/asset/survey.h"
#include "reader/json/scan.h"
#include "reader/json/tokens.h"
#include "reader/source/index.h"

void sdtf_close(sdtf_asset *asset)
{
    if (!asset)
        return;
    if (asset->cache) {
        struct sdtf_buffers *buffers = atomic_load(&asset->cache->buffers);
        if (buffers)
            atomic_load (&asset->cache->close_buffers)(buffers);
        sdtf_attributes_forget(asset);
    }
    sdtf_free(asset->cache);
    sdtf_free(asset->tokens);
    sdtf_paged_close(asset->paged);
    sdtf_outline_free(&asset->outline);
    sdtf_source_close(asset->source);
    sdtf_free(asset);
}

static sdtf_status index_content(sdtf_asset *asset, bool stored, sdtf_error *error)
{
    sdtf_text *text = &asset->text;
    sdtf_status status =
        sdtf_outline_start(text, sdtf_root_names, SDTF_INFO_MEMBER + 1, &asset->outline, error);
    if (status == SDTF_OK && stored)
        status = sdtf_paged_open(asset, error);
    else if (status == SDTF_OK && text->size <= SDTF_TOKEN_INDEX_LIMIT &&
             !(asset->context->options.flags & SDTF_FORCE_PAGED))
        status = sdtf_token_index_build(text, &asset->outline, &asset->tokens, error);
    if (status == SDTF_OK && !asset->tokens && !stored)
        status = sdtf_outline_text(text, &asset->outline, error);
    if (status != SDTF_OK)
        return status;
    text->outline = &asset->outline;
    size_t size = sizeof *asset->cache + sdtf_count(asset, SDTF_TYPE_HINTS);
    asset->cache = sdtf_allocate_zeroed(asset->context, 1, size, &status, error);
    return status;
}

/* Hands an asset to the caller, or closes it. */
static sdtf_status conclude(sdtf_status status, sdtf_asset **out)
{
    if (status != SDTF_OK) {
        sdtf_close(*out);
        *out = NULL;
    }
    return status;
}

sdtf_status sdtf_open_unchecked(sdtf_source *source, const sdtf_document *document,
                                sdtf_asset **out, sdtf_error *error)
{
    sdtf_context *context = sdtf_source_context(source);
    sdtf_status status;
    *out = sdtf_allocate(context, 1, sizeof **out, &status, error);
    if (!*out) {
        sdtf_source_close(source);
        return status;
    }
    **out = (sdtf_asset){.context = context,
                         .source = source,
                         .document = *document,
                         .text = sdtf_document_text(source, document)};
    status = index_content(*out, source->index && document == &source->index->document, error);
    if (status == SDTF_END)
        (*out)->source = NULL;
    return conclude(status, out);
}

static sdtf_status check_arrays(const sdtf_asset *asset, sdtf_error *error)
{
    for (int array = 0; array < SDTF_ARRAY_COUNT; array++) {
        const sdtf_member_outline *member = &asset->outline.members[array];
        if (!member->begin || *member->begin == '[' || *member->begin == 'n')
            continue;
        sdtf_value value = sdtf_text_value(&asset->text, member->begin, member->end);
        return SDTF_FAIL_VALUE(error, SDTF_ERROR_RECORD, &value, "expected an array, but found %s",
                               sdtf_value_phrase(&value).text);
    }
    return SDTF_OK;
}

/* A later major version may mean anything. A missing or odd one is the validator's to report. */
static sdtf_status check_version(sdtf_asset *asset, sdtf_error *error)
{
    sdtf_info info;
    if (sdtf_get_info(asset, &info, NULL) != SDTF_OK)
        return SDTF_OK;
    asset->info = info;
    char version[24];
    uint32_t major = 0;
    sdtf_string_decode(&info.version, version, sizeof version);
    sdtf_scan_index(version, version + strlen(version), &major);
    if (major <= 1)
        return SDTF_OK;
    return SDTF_FAIL_IN(error, SDTF_ERROR_UNSUPPORTED, &asset->text, info.version.data,
                        "the asset is sdTF %s, but this library reads 1.x", version);
}

static sdtf_status open_document(sdtf_source *source, const sdtf_document *document,
                                 sdtf_asset **out, sdtf_error *error)
{
    sdtf_status status = sdtf_open_unchecked(source, document, out, error);
    if (!*out)
        return status;
    status = check_version(*out, error);
    /* An asset that fails this gets no index. */
    if (status == SDTF_OK && !(*out)->paged)
        status = check_arrays(*out, error);
    return conclude(status, out);
}

sdtf_status sdtf_open_source(sdtf_source *source, sdtf_asset **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_document document;
    sdtf_status status = sdtf_index_find(source, error);
#ifdef __wasm__
    if (status == SDTF_OK && !source->index)
        sdtf_survey(source);
#endif
    if (source->index) {
        if ((status = open_document(source, &source->index->document, out, error)) != SDTF_END)
            return status;
        sdtf_index_close(source->index);
        source->index = NULL;
        status = SDTF_OK;
    }
    if (status == SDTF_OK)
        status = sdtf_source_document(source, &document, error);
    if (status == SDTF_OK && document.format != SDTF_FORMAT_GS_JSON)
        return open_document(source, &document, out, error);
    sdtf_source_close(source);
    if (status != SDTF_OK)
        return status;
    return SDTF_FAIL(error, SDTF_ERROR_FORMAT,
                     "this is a gs-JSON model, not sdTF; read it through sdtf_gs.h, or convert it");
}

static sdtf_status open_made(sdtf_status status, sdtf_source **source, sdtf_asset **out,
                             sdtf_error *error)
{
    *out = NULL;
    return status == SDTF_OK ? sdtf_open_source(*source, out, error) : status;
}

sdtf_status sdtf_open(const char *path, const sdtf_options *options, sdtf_asset **out,
                      sdtf_error *error)
{
    sdtf_source *source;
    return open_made(sdtf_source_path(path, options, &source, error), &source, out, error);
}

sdtf_status sdtf_open_fd(int fd, const sdtf_options *options, sdtf_asset **out, sdtf_error *error)
{
    sdtf_source *source;
    return open_made(sdtf_source_fd(fd, options, &source, error), &source, out, error);
}

sdtf_status sdtf_open_memory(const void *data, size_t size, const sdtf_options *options,
                             sdtf_asset **out, sdtf_error *error)
{
    sdtf_source *source;
    return open_made(sdtf_source_memory(data, size, options, &source, error), &source, out, error);
}
