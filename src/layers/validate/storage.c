/* Buffers, buffer views and accessors. */
#include "layers/validate/keys.h"
#include "layers/validate/passes.h"
#include "layers/validate/properties.h"
#include "reader/base/bits.h"
#include "reader/buffers/buffers.h"

enum { BUFFER_LENGTH, BUFFER_URI, BUFFER_FIELDS };

static const sdtf_rule buffer_properties[] = {
    [BUFFER_LENGTH] = {"byteLength", SDTF_RULE_SIZE, .required = true},
    [BUFFER_URI] = {"uri", .kind = SDTF_RULE_STRING},
    {0},
};

enum { VIEW_BUFFER, VIEW_OFFSET, VIEW_LENGTH, VIEW_TYPE, VIEW_ENCODING, VIEW_NAME, VIEW_FIELDS };

static const sdtf_rule view_properties[] = {
    [VIEW_BUFFER] = {"buffer", SDTF_RULE_INDEX, SDTF_BUFFERS, .required = true,
                     .flaw = SDTF_FLAW_VIEW_BUFFER},
    [VIEW_OFFSET] = {"byteOffset", SDTF_RULE_SIZE, .required = true, .flaw = SDTF_FLAW_VIEW_OFFSET},
    [VIEW_LENGTH] = {"byteLength", SDTF_RULE_SIZE, .required = true},
    [VIEW_TYPE] = {"contentType", SDTF_RULE_STRING, .required = true, .flaw = SDTF_FLAW_VIEW_TYPE},
    [VIEW_ENCODING] = {"contentEncoding", .kind = SDTF_RULE_STRING},
    [VIEW_NAME] = {"name", .kind = SDTF_RULE_STRING},
    {0},
};

enum { ACCESSOR_VIEW, ACCESSOR_ID, ACCESSOR_FIELDS };

static const sdtf_rule accessor_properties[] = {
    [ACCESSOR_VIEW] = {"bufferView", SDTF_RULE_INDEX, SDTF_VIEWS, .required = true},
    [ACCESSOR_ID] = {"id", .kind = SDTF_RULE_STRING},
    {0},
};

static void note_unopened(sdtf_checker *check, const sdtf_value *json, const sdtf_field *uri,
                          const sdtf_error *failure)
{
    sdtf_code code = SDTF_CODE_BUFFER_UNREADABLE;
    if (failure->status == SDTF_ERROR_MEMORY || failure->status == SDTF_ERROR_CANCELLED) {
        sdtf_findings_fail(&check->findings, failure);
        return;
    }
    if (failure->status == SDTF_ERROR_DENIED || failure->status == SDTF_ERROR_UNSUPPORTED)
        code = SDTF_CODE_BUFFER_NOT_CHECKED;
    else if (failure->status == SDTF_ERROR_RECORD)
        code = uri->sound ? SDTF_CODE_BUFFER_URI_INVALID : SDTF_CODE_BUFFER_WITHOUT_DATA;
    sdtf_note(check, code, uri->sound ? "/uri" : "", uri->sound ? uri->value.data : json->data,
              "%s", failure->cause);
}

/* Any number of buffers can name one file, and it must earn its gzip budget only once. */
static bool is_new_file(const sdtf_checker *check, uint64_t identity)
{
    uint64_t *files = check->survey->files;
    uint64_t slots = 2 * (uint64_t)sdtf_count(check->asset, SDTF_BUFFERS);
    uint64_t slot = (identity * UINT64_C(0x9e3779b97f4a7c15) >> 32) % slots;
    while (files[slot] != 0 && files[slot] != identity)
        slot = (slot + 1) % slots;
    bool is_new = files[slot] == 0;
    files[slot] = identity;
    return is_new;
}

void sdtf_check_buffer(sdtf_checker *check)
{
    sdtf_survey *survey = check->survey;
    sdtf_buffer_sizes *sizes = &survey->buffers[check->index];
    *sizes = (sdtf_buffer_sizes){UINT64_MAX, 0};
    sdtf_value json = {0};
    sdtf_field fields[BUFFER_FIELDS];
    if (!sdtf_check_record(check, &json, buffer_properties, fields) || !fields[BUFFER_LENGTH].sound)
        return;
    sizes->stated = fields[BUFFER_LENGTH].number;
    const sdtf_field *uri = &fields[BUFFER_URI];
    if (uri->value.kind > SDTF_NULL && (!uri->sound || survey->content_only))
        return;
    sdtf_error failure;
    sdtf_open_buffer *open;
    if (sdtf_buffer_open(check->asset, check->index, &open, &failure) != SDTF_OK) {
        note_unopened(check, &json, uri, &failure);
        return;
    }
    uint64_t held = sizes->held = open->size,
             identity = open->external ? open->external->identity : 0;
    if ((!identity || is_new_file(check, identity)) &&
        held < (UINT64_MAX - survey->gzip_budget) / 2)
        survey->gzip_budget += 2 * held;
    if (held < sizes->stated)
        sdtf_note(check, SDTF_CODE_BUFFER_TOO_SHORT, "/byteLength",
                  fields[BUFFER_LENGTH].value.data, "says %s bytes, but the buffer has %s",
                  sdtf_grouped(sizes->stated).text, sdtf_grouped(held).text);
}

static bool fits(uint64_t offset, uint64_t length, uint64_t size)
{
    return length <= size && offset <= size - length;
}

/* Views may overlap without end, so inflating them all would not be linear in the file. */
static void plan_inflation(sdtf_checker *check, const sdtf_view *view)
{
    sdtf_survey *survey = check->survey;
    uint64_t held = survey->buffers[view->buffer].held;
    if (survey->content_only || held == 0 || !fits(view->offset, view->length, held))
        return;
    if (view->length > survey->gzip_budget - survey->gzip_planned) {
        sdtf_note(check, SDTF_CODE_GZIP_NOT_CHECKED, "", view->json.data,
                  "not inflated, since the gzip views before it cover their buffers twice over");
        return;
    }
    survey->gzip_planned += view->length;
    sdtf_bits_add(survey->to_inflate, check->index);
}

static void check_encoding(sdtf_checker *check, const sdtf_value *encoding, bool in_range)
{
    sdtf_view view;
    sdtf_error failure;
    sdtf_status status = sdtf_get_view(check->asset, check->index, &view, &failure);
    if (status == SDTF_ERROR_MEMORY)
        sdtf_findings_fail(&check->findings, &failure);
    else if (status == SDTF_OK && view.encoding == SDTF_ENCODING_OTHER)
        sdtf_note(check, SDTF_CODE_ENCODING_UNKNOWN, "/contentEncoding", encoding->data,
                  "only gzip can be decoded, and this is %s", sdtf_value_phrase(encoding).text);
    else if (status == SDTF_OK && view.encoding == SDTF_ENCODING_GZIP && in_range)
        plan_inflation(check, &view);
}

void sdtf_check_view(sdtf_checker *check)
{
    sdtf_value json = {0};
    sdtf_field fields[VIEW_FIELDS];
    if (!sdtf_check_record(check, &json, view_properties, fields))
        return;
    sdtf_index buffer = sdtf_field_index(&fields[VIEW_BUFFER]);
    uint64_t offset = fields[VIEW_OFFSET].sound ? fields[VIEW_OFFSET].number : 0;
    uint64_t length = fields[VIEW_LENGTH].sound ? fields[VIEW_LENGTH].number : 0;
    uint64_t stated = buffer == SDTF_NONE ? UINT64_MAX : check->survey->buffers[buffer].stated;
    bool in_range = stated == UINT64_MAX || fits(offset, length, stated);
    if (!in_range)
        sdtf_note(check, SDTF_CODE_VIEW_OUT_OF_RANGE, "", json.data,
                  "takes %s bytes from byte %s on, but buffer %u has %s bytes",
                  sdtf_grouped(length).text, sdtf_grouped(offset).text, buffer,
                  sdtf_grouped(stated).text);
    if (fields[VIEW_ENCODING].sound)
        check_encoding(check, &fields[VIEW_ENCODING].value, in_range);
}

void sdtf_check_gzip(sdtf_checker *check)
{
    if (!sdtf_bits_has(check->survey->to_inflate, check->index))
        return;
    sdtf_blob blob = {0};
    sdtf_error failure;
    sdtf_status status = sdtf_view_decode(check->asset, check->index, &blob, &failure);
    sdtf_blob_free(&blob);
    if (status == SDTF_ERROR_UNSUPPORTED)
        sdtf_findings_add(&check->findings, SDTF_CODE_GZIP_NOT_CHECKED, &failure);
    else if (status != SDTF_OK)
        sdtf_note_failure(&check->findings, &failure);
}

void sdtf_check_accessor(sdtf_checker *check)
{
    sdtf_accessor accessor;
    if (sdtf_cursor_accessor(check->cursor, &accessor, NULL) != SDTF_OK)
        accessor.json.kind = SDTF_ABSENT;
    else if (sdtf_colons_around(&accessor.json, accessor.id.data, accessor.id.size) ==
             1U + (accessor.id.data != NULL))
        return;
    sdtf_field fields[ACCESSOR_FIELDS];
    sdtf_check_record(check, &accessor.json, accessor_properties, fields);
}
