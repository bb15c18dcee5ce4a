#include "programs/cli/import/records.h"

#include "programs/common/records.h"

#include <assert.h>
#include <stdlib.h>

#define WANTED (SDTF_NONE - 1) /* a view that is yet to be written */

static const char *const member_names[IMPORT_MEMBERS] = {
    "type", "value", "accessor", "attributes", "item", "position", "path", "chunk"};

static bool refuse(const import_records *records, const char *name, const char *kind)
{
    return import_fail(records->job, records->line, 0, "\"%s\" must be %s", name, kind);
}

static bool check(const import_records *records, sdtf_status status, const sdtf_error *error)
{
    return import_check(records->job, status, error, records->line, 0);
}

static bool check_base(const import_records *records, sdtf_status status, const sdtf_error *error)
{
    return !status || import_fail(records->job, NULL, 0, "--base: %s", error->message);
}

static bool is_named(const sdtf_string *name, const char *text)
{
    return (name->escaped || name->size == strlen(text)) && sdtf_string_equals(name, text);
}

bool import_read_members(import_records *records, const sdtf_value *object, size_t count,
                         import_members *out)
{
    *out = (import_members){0};
    sdtf_string name;
    sdtf_value value;
    for (sdtf_iterator all = sdtf_value_iterate(object); sdtf_iterator_next(&all, &name, &value);) {
        size_t i = 0;
        while (i < count && !is_named(&name, member_names[i]))
            i++;
        if (i == count)
            return import_fail(
                records->job, records->line, 0, "%s is unknown; %s",
                import_quote(name.data, name.size).text,
                count == IMPORT_MEMBERS
                    ? "a line has chunk, path, position, item, type, value, accessor "
                      "and attributes, as 'sdtf items' prints them"
                    : "an attribute has a type, a value and an accessor");
        out->of[i] = value;
    }
    return true;
}

bool import_read_index(import_records *records, const sdtf_value *value, const char *name,
                       sdtf_index *out)
{
    uint64_t index = SDTF_NONE;
    bool fits =
        value->kind <= SDTF_NULL || (!sdtf_value_uint64(value, &index, NULL) && index < SDTF_NONE);
    *out = (sdtf_index)index;
    return fits || refuse(records, name, "a whole number from 0 on");
}

/* ---- Text for the writer ---- */

/* Makes room for the texts of one record, so that none of them moves. No text is longer, with its
 * NUL, than the JSON that it comes from. */
static bool begin_texts(import_records *records, size_t json_size)
{
    records->texts.size = 0;
    return import_has_memory(records->job, render_reserve(&records->texts, json_size + 1) != NULL);
}

static bool keep_string(import_records *records, const sdtf_string *string, const char **out)
{
    render_buffer *texts = &records->texts;
    assert(string->size < texts->capacity - texts->size);
    char *text = texts->data + texts->size;
    size_t size = sdtf_string_decode(string, text, string->size + 1);
    texts->size += size + 1;
    *out = text;
    return strlen(text) == size ||
           import_fail(records->job, records->line, 0, "a name cannot hold \\u0000");
}

/* NULL for null. */
static bool keep_member(import_records *records, const sdtf_value *value, const char *name,
                        const char **out)
{
    sdtf_string string;
    *out = NULL;
    if (value->kind <= SDTF_NULL)
        return true;
    return sdtf_value_string(value, &string, NULL) ? refuse(records, name, "a string")
                                                   : keep_string(records, &string, out);
}

static bool put_text(void *user, const char *text, size_t size)
{
    render_buffer *texts = user;
    assert(size < texts->capacity - texts->size);
    render_bytes(texts, text, size);
    return true;
}

static sdtf_datum compact_datum(import_records *records, const char *hint, const sdtf_value *value)
{
    size_t start = records->texts.size;
    if (value->kind < SDTF_ARRAY)
        return sdtf_datum_raw(hint, value->kind ? value->data : NULL, value->size);
    sdtf_value_print(value, 0, put_text, &records->texts);
    return sdtf_datum_raw(hint, records->texts.data + start, records->texts.size - start);
}

/* ---- Views ---- */

static bool find_view(import_records *records, const sdtf_value *accessor, sdtf_index *out)
{
    const sdtf_asset *base = records->job->options.base;
    sdtf_value view;
    *out = SDTF_NONE;
    if (!sdtf_value_member(accessor, "bufferView", &view) || view.kind != SDTF_NUMBER)
        return refuse(records, "accessor", "an object with the index of a \"bufferView\"");
    if (!import_read_index(records, &view, "bufferView", out))
        return false;
    if (!base)
        return import_fail(records->job, records->line, 0,
                           "has an accessor, whose bytes are not in the lines; give --base with "
                           "the asset that they were printed from");
    sdtf_index count = sdtf_count(base, SDTF_VIEWS);
    if (*out >= count)
        return import_fail(records->job, records->line, 0,
                           "names buffer view %u, but the asset of --base has %u", *out, count);
    if (!records->views && (records->views = render_resize(NULL, count, sizeof *records->views)))
        memset(records->views, 0xff, count * sizeof *records->views);
    return import_has_memory(records->job, records->views != NULL);
}

static bool want_view(import_records *records, const sdtf_value *accessor)
{
    sdtf_index view;
    if (accessor->kind > SDTF_NULL && find_view(records, accessor, &view))
        records->views[view] = WANTED;
    return import_ok(records->job);
}

bool import_want_views(import_records *records, const import_members *item)
{
    sdtf_iterator all = sdtf_value_iterate(&item->of[IMPORT_ATTRIBUTES]);
    sdtf_value attribute, accessor;
    while (records->job->options.base && sdtf_iterator_next(&all, NULL, &attribute))
        if (sdtf_value_member(&attribute, "accessor", &accessor))
            want_view(records, &accessor);
    return want_view(records, &item->of[IMPORT_ACCESSOR]);
}

static bool copy_view(import_records *records, sdtf_index index)
{
    const sdtf_asset *base = records->job->options.base;
    sdtf_view view;
    sdtf_bytes bytes;
    sdtf_error error;
    if (!check_base(records, sdtf_get_view(base, index, &view, &error), &error) ||
        !check_base(records, sdtf_view_bytes(base, index, &bytes, &error), &error))
        return false;
    if (view.encoding == SDTF_ENCODING_OTHER)
        return import_fail(
            records->job, NULL, 0,
            "--base: view %u has the encoding %s, and only gzip can be copied", index,
            import_quote(view.content_encoding.data, view.content_encoding.size).text);
    char *type = malloc(view.content_type.size + view.name.size + 2);
    if (!type)
        return import_has_memory(records->job, false);
    char *name =
        type + sdtf_string_decode(&view.content_type, type, view.content_type.size + 1) + 1;
    sdtf_string_decode(&view.name, name, view.name.size + 1);
    sdtf_new_view copy = {.content_type = type,
                          .name = view.name.data ? name : NULL,
                          .flags = SDTF_VIEW_BORROW | (view.encoding ? SDTF_VIEW_GZIPPED : 0)};
    sdtf_status status = sdtf_writer_view(records->job->writer, &copy, bytes.data, bytes.size,
                                          &records->views[index], &error);
    free(type);
    if (status == SDTF_ERROR_GZIP)
        return import_fail(records->job, NULL, 0, "--base: view %u: %s", index, error.cause);
    return check(records, status, &error);
}

bool import_write_views(import_records *records)
{
    for (sdtf_index i = 0; records->views && i < sdtf_count(records->job->options.base, SDTF_VIEWS);
         i++)
        if (records->views[i] == WANTED && !copy_view(records, i))
            return false;
    return true;
}

static bool write_accessor(import_records *records, const sdtf_value *accessor, sdtf_index *out)
{
    sdtf_index view;
    sdtf_value member;
    sdtf_error error;
    const char *id;
    sdtf_value_member(accessor, "id", &member);
    return find_view(records, accessor, &view) && keep_member(records, &member, "id", &id) &&
           (records->views[view] != SDTF_NONE || copy_view(records, view)) &&
           check(records,
                 sdtf_writer_accessor(records->job->writer, records->views[view], id, out, &error),
                 &error);
}

/* ---- Items and attributes ---- */

/* jq prints 1.0 as 1, so a number is a double unless that would round it. */
static sdtf_type infer_type(const sdtf_value *value, bool stored)
{
    const int64_t exact = INT64_C(1) << 53;
    int64_t integer;
    uint64_t natural;
    if (stored)
        return SDTF_TYPE_DATA;
    if (value->kind != SDTF_NUMBER)
        return value->kind == SDTF_BOOLEAN ? SDTF_TYPE_BOOLEAN
               : value->kind >= SDTF_ARRAY ? SDTF_TYPE_JSON
                                           : SDTF_TYPE_STRING;
    if (sdtf_value_int64(value, &integer, NULL) == SDTF_OK)
        return integer < -exact || integer > exact ? SDTF_TYPE_INT64 : SDTF_TYPE_DOUBLE;
    return sdtf_value_uint64(value, &natural, NULL) ? SDTF_TYPE_DOUBLE : SDTF_TYPE_UINT64;
}

static bool read_content(import_records *records, const import_members *members, sdtf_datum *out)
{
    const sdtf_value *value = &members->of[IMPORT_VALUE], *accessor = &members->of[IMPORT_ACCESSOR];
    bool stored = accessor->kind > SDTF_NULL;
    const char *hint;
    if (!keep_member(records, &members->of[IMPORT_TYPE], "type", &hint))
        return false;
    records->untyped += !hint || !*hint;
    *out = compact_datum(records, hint && *hint ? hint : sdtf_type_name(infer_type(value, stored)),
                         value);
    return !stored || write_accessor(records, accessor, &out->accessor);
}

/* What is no object is the value itself, as in .attributes.Layer = "Walls". */
static bool list_attribute(import_records *records, const sdtf_string *name,
                           const sdtf_value *value)
{
    import_members members = {.of[IMPORT_VALUE] = *value};
    sdtf_new_attribute attribute;
    return (value->kind != SDTF_OBJECT ||
            import_read_members(records, value, IMPORT_ATTRIBUTES, &members)) &&
           keep_string(records, name, &attribute.name) &&
           read_content(records, &members, &attribute.value) &&
           import_append(records->job, &records->list, &attribute, sizeof attribute);
}

static bool write_attributes(import_records *records, const sdtf_value *set, sdtf_index *out)
{
    *out = SDTF_NONE;
    if (set->kind != SDTF_OBJECT)
        return set->kind <= SDTF_NULL || refuse(records, "attributes", "an object");
    sdtf_index *known = import_find(records->job, &records->sets, set->data, set->size);
    if (!known || !begin_texts(records, set->size))
        return false;
    if ((*out = *known) != SDTF_NONE)
        return true;
    sdtf_string name;
    sdtf_value value;
    sdtf_error error;
    records->list.size = 0;
    for (sdtf_iterator all = sdtf_value_iterate(set); sdtf_iterator_next(&all, &name, &value);)
        if (!list_attribute(records, &name, &value))
            return false;
    sdtf_status status =
        sdtf_writer_attributes(records->job->writer, (const sdtf_new_attribute *)records->list.data,
                               records->list.size / sizeof(sdtf_new_attribute), known, &error);
    *out = *known;
    return check(records, status, &error);
}

bool import_write_item(import_records *records, const import_members *item, sdtf_index *out)
{
    const sdtf_value *of = item->of;
    sdtf_index attributes;
    sdtf_datum datum;
    sdtf_error error;
    return write_attributes(records, &of[IMPORT_ATTRIBUTES], &attributes) &&
           begin_texts(records,
                       of[IMPORT_TYPE].size + of[IMPORT_VALUE].size + of[IMPORT_ACCESSOR].size) &&
           read_content(records, item, &datum) &&
           check(records, sdtf_writer_item(records->job->writer, datum, attributes, out, &error),
                 &error);
}

bool import_copy_attributes(import_records *records, sdtf_index set, sdtf_index *out)
{
    import_job *job = records->job;
    sdtf_index *known =
        set == SDTF_NONE ? NULL : import_find(job, &records->base_sets, &set, sizeof set);
    render_buffer json = {0};
    render_reader reader = {.asset = job->options.base};
    sdtf_value value;
    sdtf_error error;
    records->line = NULL;
    if (known && *known == SDTF_NONE &&
        check_base(records, render_attributes(&json, &reader, set, &error), &error) &&
        import_has_memory(job, !json.failure) &&
        check(records,
              sdtf_value_parse(json.data, json.size, &job->options.reading, &value, &error),
              &error))
        write_attributes(records, &value, known);
    render_free(&json);
    *out = known ? *known : SDTF_NONE;
    return import_ok(job);
}

void import_free_records(import_records *records)
{
    free(records->views);
    import_free_keys(&records->sets);
    import_free_keys(&records->base_sets);
    render_free(&records->texts);
    render_free(&records->list);
}
