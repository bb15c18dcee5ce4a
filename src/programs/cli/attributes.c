#include "programs/cli/attributes.h"

#include "programs/cli/describe.h"
#include "programs/cli/report.h"
#include "programs/common/names.h"
#include "programs/common/text.h"

enum { SHOWN_NAMES = 200, SHOWN_TYPES = 6 };

/* One more of each than is shown tells that there are more. */
typedef struct census {
    render_names names;
    struct hints {
        uint32_t count;
        sdtf_index list[SHOWN_TYPES + 1];
    } hints[SHOWN_NAMES + 1];
    uint64_t unreadable;
} census;

static void add_hint(struct hints *known, sdtf_index hint)
{
    for (uint32_t i = 0; i < known->count; i++)
        if (known->list[i] == hint)
            return;
    if (known->count <= SHOWN_TYPES)
        known->list[known->count++] = hint;
}

static sdtf_status count_set(census *found, sdtf_attributes *set, sdtf_error *error)
{
    sdtf_attribute each;
    for (uint32_t row = 0; found->names.count <= SHOWN_NAMES && sdtf_attributes_next(set, &each);
         row++) {
        if ((row = render_names_add(&found->names, &each.name, row)) == SDTF_NONE)
            return render_no_memory(error);
        add_hint(&found->hints[row], each.item.type_hint);
    }
    return SDTF_OK;
}

static sdtf_status take_census(const sdtf_asset *asset, census *found, sdtf_error *error)
{
    sdtf_cursor *cursor;
    sdtf_status status = sdtf_cursor_open(asset, SDTF_ATTRIBUTES, &cursor, error);
    while (status == SDTF_OK && found->names.count <= SHOWN_NAMES) {
        sdtf_attributes set;
        status = sdtf_cursor_attributes(cursor, &set, error);
        if (status == SDTF_OK) {
            status = count_set(found, &set, error);
        } else if (status == SDTF_ERROR_LIMIT ||
                   (status >= SDTF_ERROR_JSON && status <= SDTF_ERROR_RANGE)) {
            found->unreadable++;
            status = SDTF_OK;
        }
    }
    sdtf_cursor_close(cursor);
    return status == SDTF_END ? SDTF_OK : status;
}

/* Two hints may have one name, which is shown once. */
static void add_types(render_buffer *out, const sdtf_asset *asset, const struct hints *hints)
{
    sdtf_string names[SHOWN_TYPES];
    for (uint32_t i = 0; i < hints->count && i < SHOWN_TYPES; i++) {
        sdtf_type_hint hint;
        bool named = sdtf_get_type_hint(asset, hints->list[i], &hint, NULL) == SDTF_OK;
        names[i] = named ? hint.name : (sdtf_string){"no type", strlen("no type"), false};
        uint32_t first = 0;
        while (sdtf_string_compare(&names[first], &names[i]) != 0)
            first++;
        if (first == i) {
            render_text(out, i ? ", " : "  (");
            render_label(out, &names[i], CLI_LABEL_BYTES);
        }
    }
    render_text(out, hints->count > SHOWN_TYPES ? ", ...)\n" : ")\n");
}

sdtf_status cli_list_attributes(render_buffer *out, const sdtf_asset *asset, sdtf_error *error)
{
    census found = {0};
    sdtf_status status = take_census(asset, &found, error);
    if (found.names.count > 0 || found.unreadable > 0)
        render_text(out, "\nAttributes\n");
    for (uint32_t row = 0; row < found.names.count && row < SHOWN_NAMES; row++) {
        render_text(out, "  ");
        render_label(out, &found.names.names[row], CLI_LABEL_BYTES);
        add_types(out, asset, &found.hints[row]);
    }
    if (found.names.count > SHOWN_NAMES)
        render_text(out, "  ... and more\n");
    if (found.unreadable > 0)
        render_format(out, "  ... %s could not be read; 'sdtf validate' tells why\n",
                      spell_count(found.unreadable, "attribute set").text);
    render_names_free(&found.names);
    return status;
}
