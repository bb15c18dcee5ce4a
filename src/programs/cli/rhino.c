#include "programs/cli/rhino.h"

#include "programs/cli/describe.h"
#include "programs/cli/report.h"
#include "programs/common/text.h"
#include "reader/os/os.h"

#include <stdio.h>

/* A description needs the whole view. These commands must stay quick whatever views there are. */
enum { LARGEST_FETCHED = 1 << 20, MOST_MS = 3000 };

typedef void (*add_fn)(render_buffer *out, const sdtf_rhino_object *object);

typedef struct job {
    render_buffer *out;
    add_fn add; /* NULL for a whole model, whose objects are only counted */
    uint64_t count;
} job;

static sdtf_status take_object(void *user, const sdtf_rhino_object *object, sdtf_error *error)
{
    (void)error;
    job *j = user;
    j->count++;
    if (j->add)
        j->add(j->out, object);
    return SDTF_OK;
}

static void describe(render_buffer *out, cli_rhino *rhino, const sdtf_item *item, add_fn add)
{
    const sdtf_asset *asset = rhino->input->asset;
    sdtf_accessor accessor;
    sdtf_view view;
    if (item->accessor == SDTF_NONE || sdtf_get_accessor(asset, item->accessor, &accessor, NULL) ||
        sdtf_get_view(asset, accessor.view, &view, NULL) || !cli_is_3dm(&view) ||
        (!rhino->geometry && sdtf_geometry_open(asset, NULL, &rhino->geometry, NULL)))
        return;
    if (rhino->spent_ms > MOST_MS || (rhino->input->remote && view.length > LARGEST_FETCHED)) {
        rhino->passed_over++;
        return;
    }
    job j = {out, accessor.id.data ? add : NULL, 0};
    sdtf_error error;
    uint64_t began = sdtf_os_now_ms();
    sdtf_status status = sdtf_describe_item(rhino->geometry, item->index, take_object, &j, &error);
    rhino->spent_ms += sdtf_os_now_ms() - began;
    if (status == SDTF_ERROR_FORMAT || (j.add && j.count > 0))
        return;
    char summary[96] = "unreadable";
    cli_sentence fault = cli_reword(status ? error.cause : "");
    if (!status || j.count > 0)
        snprintf(summary, sizeof summary, "model, %s", spell_count(j.count, "object").text);
    add(out,
        &(sdtf_rhino_object){.summary = summary, .name = "", .layer = "", .fault = fault.text});
}

static void add_label(render_buffer *out, const char *before, const char *text, size_t most)
{
    if (!*text)
        return;
    render_text(out, before);
    render_label(out, &(sdtf_string){text, strlen(text), false}, most);
}

static void add_summary(render_buffer *out, const sdtf_rhino_object *object)
{
    add_label(out, "  ", object->summary, CLI_LABEL_BYTES);
    add_label(out, ": ", object->fault, CLI_TEXT_BYTES);
}

void cli_add_rhino_summary(render_buffer *out, cli_rhino *rhino, const sdtf_item *item)
{
    describe(out, rhino, item, add_summary);
}

static void add_text(render_buffer *out, const char *key, const char *text)
{
    if (!*text)
        return;
    render_text(out, key);
    render_quoted(out, text);
}

static void add_member(render_buffer *out, const sdtf_rhino_object *object)
{
    const sdtf_color *color = &object->color;
    add_text(out, ",\"rhino\":{\"summary\":", object->summary);
    add_text(out, ",\"name\":", object->name);
    add_text(out, ",\"layer\":", object->layer);
    if (object->has_color)
        render_format(out, ",\"color\":[%.4g,%.4g,%.4g,%.4g]", color->r, color->g, color->b,
                      color->a);
    for (size_t i = 0; i < object->user_string_count; i++) {
        render_text(out, i > 0 ? "],[" : ",\"userStrings\":[[");
        render_quoted(out, object->user_strings[i].key);
        render_char(out, ',');
        render_quoted(out, object->user_strings[i].value);
    }
    render_text(out, object->user_string_count > 0 ? "]]" : "");
    add_text(out, ",\"fault\":", object->fault);
    render_char(out, '}');
}

void cli_add_rhino_member(render_buffer *out, cli_rhino *rhino, const sdtf_item *item)
{
    describe(out, rhino, item, add_member);
}

void cli_rhino_end(cli_rhino *rhino)
{
    sdtf_geometry_close(rhino->geometry);
    if (rhino->passed_over > 0 && !render_flush(console_stdout()))
        console_note(rhino->input->name, "%s not described, to save reading large views",
                     spell_count(rhino->passed_over, "Rhino item").text);
}
