#include "programs/cli/describe.h"

#include "programs/common/text.h"

#define SHOWN_ATTRIBUTES 4
#define ATTRIBUTE_BYTES 24

static void add_type(render_buffer *out, const render_links *links)
{
    if (links->type.data) {
        render_text(out, "  ");
        render_label(out, &links->type, CLI_LABEL_BYTES);
    }
}

sdtf_status cli_describe_node(render_buffer *out, render_reader *reader, const sdtf_node *node,
                              sdtf_error *error)
{
    sdtf_string label;
    render_links links;
    const sdtf_item typed = {.type_hint = node->type_hint, .accessor = SDTF_NONE};
    /* The label comes from these. They are read here too, so that the reader counts them. */
    sdtf_attributes set;
    sdtf_status status = render_read_attributes(reader, node->attributes, &set, error);
    if (!status)
        status = sdtf_node_label(reader->asset, node, &label, error);
    if (!status)
        status = render_read_links(reader, &typed, &links, error);
    if (status)
        return status;
    if (node->array == SDTF_CHUNKS || label.size == 0)
        render_format(out, "%s %u%s", node->array == SDTF_CHUNKS ? "chunk" : "node", node->index,
                      label.size ? "  " : "");
    render_label(out, &label, CLI_LABEL_BYTES);
    add_type(out, &links);
    uint32_t nodes = node->nodes.count, items = node->items.count;
    render_format(out, "  (%s%s%s)", nodes ? spell_count(nodes, "branch").text : "",
                  nodes && items   ? ", "
                  : nodes || items ? ""
                                   : "empty",
                  items ? spell_count(items, "item").text : "");
    return SDTF_OK;
}

static sdtf_status add_view(render_buffer *out, render_reader *reader, sdtf_index index,
                            sdtf_error *error)
{
    sdtf_view view;
    sdtf_status status = sdtf_get_view(reader->asset, index, &view, error);
    if (status)
        return status;
    reader->spent += view.json.size;
    render_format(out, "  view %u (", index);
    if (view.content_type.size) {
        render_label(out, &view.content_type, CLI_LABEL_BYTES);
        render_text(out, ", ");
    }
    render_text(out, spell_size(view.length).text);
    if (view.encoding != SDTF_ENCODING_NONE) {
        render_char(out, ' ');
        render_label(out, &view.content_encoding, ATTRIBUTE_BYTES);
    }
    render_char(out, ')');
    return SDTF_OK;
}

static sdtf_status add_attributes(render_buffer *out, render_reader *reader, sdtf_index index,
                                  sdtf_error *error)
{
    sdtf_attributes set;
    sdtf_attribute each;
    sdtf_status status = render_read_attributes(reader, index, &set, error);
    if (status)
        return status;
    uint32_t count = set.count;
    for (int shown = 0; !status && shown < SHOWN_ATTRIBUTES && sdtf_attributes_next(&set, &each);
         shown++) {
        render_links links;
        status = render_read_links(reader, &each.item, &links, error);
        render_text(out, shown ? " " : "  ");
        render_label(out, &each.name, ATTRIBUTE_BYTES);
        render_char(out, '=');
        if (each.item.value.kind <= SDTF_NULL && links.view != SDTF_NONE)
            render_format(out, "(view %u)", links.view);
        else
            render_preview(out, &each.item.value, ATTRIBUTE_BYTES);
    }
    if (count > SHOWN_ATTRIBUTES)
        render_format(out, " +%u", count - SHOWN_ATTRIBUTES);
    return status;
}

sdtf_status cli_describe_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                              const render_buffer *summary, sdtf_error *error)
{
    render_links links;
    sdtf_status status = render_read_links(reader, item, &links, error);
    if (status)
        return status;
    render_uint_after(out, "item ", item->index);
    add_type(out, &links);
    if (item->value.kind != SDTF_ABSENT || links.view == SDTF_NONE) {
        render_text(out, "  ");
        render_preview(out, &item->value, CLI_LABEL_BYTES);
    }
    if (summary->size > 0)
        render_bytes(out, summary->data, summary->size);
    if (links.view != SDTF_NONE)
        status = add_view(out, reader, links.view, error);
    return status ? status : add_attributes(out, reader, item->attributes, error);
}
