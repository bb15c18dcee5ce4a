/* The readers need an object's properties in a fixed order: points before the objects that name
 * them. A file may have any. A property that comes when it is needed is read where it stands, so a
 * file in the usual order is read once. Any other is passed over, and read after the last one. */
#include "layers/gs/loader.h"

static void keep_unknown(gs_loader *loader, gs_owner owner, sdtf_string name)
{
    gs_reader *reader = &loader->reader;
    sdtf_gs_model *model = loader->model;
    sdtf_value value = sdtf_gs_value(reader);
    /* An attribute or group is counted once it has been read. */
    size_t index = owner == GS_IN_GROUP ? model->groups.count : model->attributes.count;
    if (value.kind != SDTF_ABSENT)
        GS_PUSH(reader, model->unknown,
                (gs_unknown){
                    {name, gs_span_of(model, value.data, reader->at)}, owner, (sdtf_index)index});
}

void sdtf_gs_pass_field(gs_loader *loader, const gs_fields *fields, int field)
{
    keep_unknown(loader, fields->owner,
                 (sdtf_string){fields->names[field], strlen(fields->names[field]), false});
}

static int position_of(const gs_fields *fields, const sdtf_string *name)
{
    for (int i = 0; fields->names[i]; i++)
        if (sdtf_string_equals(name, fields->names[i]))
            return i;
    return GS_NO_FIELD;
}

/* Notes where members start, up to the end or to one that can be read at once. */
static int find_members(gs_loader *loader, gs_fields *fields, bool first)
{
    gs_reader *reader = &loader->reader;
    for (sdtf_string name; gs_step(reader, '}', first, &name); first = false) {
        int field = position_of(fields, &name);
        if (field == GS_NO_FIELD) {
            keep_unknown(loader, fields->owner, name);
            continue;
        }
        assert(field < GS_MOST_FIELDS);
        if (fields->starts[field])
            sdtf_gs_problem(reader, GS_KEY_REPEATED, fields->starts[field],
                            "\"%s\" is given again, and the last one counts", fields->names[field]);
        /* The one that it overrides has been read already. Checked text is never read at once. */
        if (field < fields->next)
            sdtf_gs_stop(reader, SDTF_ERROR_JSON);
        fields->starts[field] = reader->at;
        if (field == fields->next && !reader->checked && reader->status == SDTF_OK)
            return fields->next++;
        sdtf_gs_value(reader);
    }
    fields->end = reader->at;
    return GS_NO_FIELD;
}

int sdtf_gs_field(gs_loader *loader, gs_fields *fields)
{
    gs_reader *reader = &loader->reader;
    bool first = !fields->begin;
    if (first) {
        fields->begin = reader->at;
        if (gs_peek(reader) != '{') {
            sdtf_gs_expected(reader, GS_SHAPE_INVALID, fields->what);
            return GS_NO_FIELD;
        }
    }
    int field = fields->end ? GS_NO_FIELD : find_members(loader, fields, first);
    if (field != GS_NO_FIELD)
        return field;
    while (reader->status == SDTF_OK && fields->names[fields->next]) {
        field = fields->next++;
        if (fields->starts[field]) {
            sdtf_gs_seek(reader, fields->starts[field]);
            return field;
        }
    }
    sdtf_gs_seek(reader, fields->end);
    return GS_NO_FIELD;
}

bool sdtf_gs_require(gs_loader *loader, const gs_fields *fields, int field)
{
    /* What is no object at all has no end, and was reported. */
    if (!fields->starts[field] && fields->end)
        sdtf_gs_problem(&loader->reader, GS_PROPERTY_MISSING, fields->begin, "%s needs \"%s\"",
                        fields->what, fields->names[field]);
    return fields->starts[field] != NULL;
}

void sdtf_gs_require_layout(gs_loader *loader, const gs_fields *fields, int count,
                            const char *names)
{
    for (int field = 0; field < count; field++)
        if (fields->starts[field])
            return;
    if (fields->end)
        sdtf_gs_problem(&loader->reader, GS_NOT_A_MODEL, fields->begin,
                        "other JSON, or an unsupported gs-JSON layout: it has neither %s", names);
}
