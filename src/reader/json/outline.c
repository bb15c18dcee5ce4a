#include "reader/json/outline.h"

#include "reader/json/check.h"
#include "reader/json/scan.h"
#include "reader/json/shares.h"

/* One pass over the root object. */
typedef struct root_pass {
    const sdtf_text *text;
    const char *end;
    sdtf_outline *outline;
    const sdtf_shares *shares; /* what threads have measured ahead, or NULL */
    sdtf_root_member_fn callback;
    void *user;
} root_pass;

sdtf_status sdtf_outline_start(const sdtf_text *text, const sdtf_member_name *names,
                               uint32_t name_count, sdtf_outline *out, sdtf_error *error)
{
    sdtf_kernel wanted = text->context->options.kernel;
    *out = (sdtf_outline){.names = names, .name_count = name_count, .text = text->data};
    out->kernel = sdtf_kernel_find(wanted);
    if (!out->kernel)
        return SDTF_FAIL(error, SDTF_ERROR_UNSUPPORTED, "this processor cannot run the %s kernel",
                         sdtf_kernel_name(wanted) ? sdtf_kernel_name(wanted) : "chosen");
    return SDTF_OK;
}

void sdtf_outline_free(sdtf_outline *outline)
{
    sdtf_free(outline->marks);
}

sdtf_member_outline *sdtf_outline_member(sdtf_outline *outline, const sdtf_string *key)
{
    const size_t size = key->size;
    for (uint32_t i = 0; i < outline->name_count; i++) {
        const char *name = outline->names[i];
        if (SDTF_UNLIKELY(key->escaped) ? sdtf_string_equals(key, name)
                                        : *name == *key->data && size < sizeof(sdtf_member_name) &&
                                              !name[size] && memcmp(name, key->data, size) == 0)
            return &outline->members[i];
    }
    return NULL;
}

/* False if the value at `at` has no end. */
static bool measure_value(root_pass *pass, const char *at, sdtf_member_outline *out)
{
    *out = (sdtf_member_outline){.begin = at};
    if (at == pass->end || (*at != '[' && *at != '{')) {
        out->end = sdtf_scan_value(at, pass->end, 0);
        return out->end != NULL;
    }
    sdtf_mark state = {0, 0};
    const char *closing = pass->shares
                              ? sdtf_shares_measure(pass->shares, at + 1, &state)
                              : sdtf_outline_measure(pass->outline, at + 1, pass->end, &state);
    if (!closing || *closing != *at + 2)
        return false;
    out->end = closing + 1;
    if (*at == '[' && sdtf_skip_space(at + 1, closing) != closing)
        out->count = state.commas + 1;
    return true;
}

/* The outline knows that something is wrong, often far from the cause: a stray quote shows only at
 * the end. A check of the whole text finds the first fault. */
static sdtf_status explain(const sdtf_text *text, sdtf_error *error)
{
    sdtf_text bare = *text;
    bare.outline = NULL;
    bare.trail = NULL;
    sdtf_value root;
    sdtf_status status =
        sdtf_json_check(&bare, text->data, text->data + text->size, 0, &root, error);
    if (status != SDTF_OK)
        return status;
    if (root.kind == SDTF_OBJECT)
        return SDTF_FAIL(error, SDTF_ERROR_LIMIT, "arrays and objects nest too deeply to outline");
    return SDTF_FAIL_VALUE(error, SDTF_ERROR_RECORD, &root,
                           "the content must be a JSON object, but is %s",
                           sdtf_value_phrase(&root).text);
}

static sdtf_status take_root(root_pass *pass, sdtf_error *error)
{
    const char *end = pass->end, *at = sdtf_scan_mark(pass->text->data, end, '{');
    for (bool first = true; at; first = false) {
        sdtf_string key;
        sdtf_scan_result next = sdtf_scan_next(&at, end, '}', first, &key);
        if (next == SDTF_SCAN_CLOSED && sdtf_skip_space(at, end) == end)
            return SDTF_OK;
        if (next != SDTF_SCAN_MORE)
            break;
        sdtf_member_outline *listed = sdtf_outline_member(pass->outline, &key), member;
        if (!measure_value(pass, at, &member))
            break;
        if (listed)
            *listed = member;
        sdtf_status status =
            pass->callback ? pass->callback(pass->user, &key, at, member.end, error) : SDTF_OK;
        if (status != SDTF_OK)
            return status;
        at = member.end;
    }
    return explain(pass->text, error);
}

const char *sdtf_outline_skip(const sdtf_text *text, const char *at, const char *end)
{
    const char *closing =
        (*at | 0x20) == '{' && text && text->outline
            ? text->outline->kernel->measure(at + 1, end, 0, &(sdtf_mark){0, 0}, NULL)
            : NULL;
    return closing ? closing + 1 : sdtf_skip_value(at, end);
}

sdtf_status sdtf_outline_make_room(const sdtf_text *text, sdtf_outline *outline, sdtf_error *error)
{
    sdtf_status status;
    outline->marks = sdtf_allocate(text->context, text->size / SDTF_SEGMENT_SIZE + 1,
                                   sizeof *outline->marks, &status, error);
    return status;
}

sdtf_status sdtf_outline_text(const sdtf_text *text, sdtf_outline *outline, sdtf_error *error)
{
    sdtf_shares *shares = NULL;
    sdtf_status status = sdtf_outline_make_room(text, outline, error);
    if (status == SDTF_OK)
        status = sdtf_shares_run(text, outline, &shares, error);
    root_pass pass = {text, text->data + text->size, outline, shares, NULL, NULL};
    if (status == SDTF_OK)
        status = take_root(&pass, error);
    sdtf_free(shares);
    return status;
}

sdtf_status sdtf_root_members(const sdtf_text *text, sdtf_root_member_fn callback, void *user,
                              sdtf_error *error)
{
    sdtf_outline outline;
    root_pass pass = {text, text->data + text->size, &outline, NULL, callback, user};
    sdtf_status status = sdtf_outline_start(text, NULL, 0, &outline, error);
    return status == SDTF_OK ? take_root(&pass, error) : status;
}

/* As sdtf_narrow_fn for any outline. That of a small text may have no marks. */
static const sdtf_mark *marks_from(const sdtf_outline *outline, uint32_t comma, size_t *first,
                                   size_t *last)
{
    if (outline->narrow)
        return outline->narrow(outline, comma, first, last);
    return outline->marks ? outline->marks + *first : NULL;
}

const char *sdtf_outline_seek(const sdtf_outline *outline, const sdtf_member_outline *array,
                              uint32_t index)
{
    if (index == 0 || index >= array->count)
        return index == 0 ? array->begin + 1 : array->end;
    const size_t opening = sdtf_segment_of(outline, array->begin + 1);
    size_t first = opening, last = sdtf_segment_of(outline, array->end - 1), found = 0;
    const sdtf_mark *marks = marks_from(outline, index, &first, &last);
    if (!marks && outline->narrow)
        return array->end;
    /* The first segment at whose end there are enough commas. */
    for (size_t count = marks ? last - first : 0; count > 0; count /= 2)
        found += marks[found + count / 2].commas < index ? count - count / 2 : 0;
    if (!marks || first + found == opening)
        return outline->kernel->seek(array->begin + 1, array->end, (sdtf_mark){0, 0}, index) + 1;
    const char *start = outline->text + (first + found) * SDTF_SEGMENT_SIZE;
    return outline->kernel->seek(start, array->end, (marks + found)[-1], index) + 1;
}

const char *sdtf_outline_seek_from(const sdtf_outline *outline, const sdtf_member_outline *array,
                                   const char *known, uint32_t known_index, uint32_t index)
{
    if (index >= array->count)
        return array->end;
    if (index == known_index)
        return known;
    /* Near means within the next two segments. */
    size_t later = sdtf_segment_of(outline, known) + 1;
    if (index < known_index || outline->narrow ||
        (outline->marks && later < sdtf_segment_of(outline, array->end - 1) &&
         outline->marks[later].commas < index))
        return sdtf_outline_seek(outline, array, index);
    return outline->kernel->seek(known, array->end, (sdtf_mark){known_index, 0}, index) + 1;
}

uint32_t sdtf_outline_locate(const sdtf_outline *outline, const sdtf_member_outline *array,
                             const char *at, const char **start)
{
    size_t segment = sdtf_segment_of(outline, at), last = segment;
    const sdtf_mark *mark = segment > sdtf_segment_of(outline, array->begin + 1)
                                ? marks_from(outline, 0, &segment, &last)
                                : NULL;
    uint32_t index = mark ? mark[-1].commas : 0;
    *start = sdtf_outline_seek(outline, array, index);
    for (;; index++) {
        const char *next = sdtf_outline_seek_from(outline, array, *start, index, index + 1);
        if (next > at)
            return index;
        *start = next;
    }
}
