#include "programs/common/figures.h"

#include "programs/common/text.h"

void render_group(render_buffer *out, const sdtf_value *group, size_t keys)
{
    for (size_t i = 0; i < keys; i++) {
        render_text(out, i > 0 ? "," : keys == 1 ? "\"group\":" : "\"group\":[");
        render_value(out, &group[i]);
    }
    render_text(out, keys == 0 ? "" : keys == 1 ? "," : "],");
}

void render_stats(render_buffer *out, const sdtf_stats *stats)
{
    render_uint_after(out, "\"count\":", stats->count);
    render_format(out, ",\"sum\":%s,\"min\":%s,\"max\":%s", spell_double(stats->sum).text,
                  spell_double(stats->min).text, spell_double(stats->max).text);
}

void render_xyz(render_buffer *out, const char *before, sdtf_xyz point)
{
    render_format(out, "%s[%s,%s,%s]", before, spell_double(point.x).text,
                  spell_double(point.y).text, spell_double(point.z).text);
}

void render_measures(render_buffer *out, const sdtf_measures *measures)
{
    render_uint_after(out, "\"items\":", measures->items);
    render_uint_after(out, ",\"skipped\":", measures->skipped);
    render_uint_after(out, ",\"triangles\":", measures->triangles);
    render_format(out, ",\"length\":%s,\"area\":%s,\"volume\":%s,\"bounds\":",
                  spell_double(measures->length).text, spell_double(measures->area).text,
                  spell_double(measures->volume).text);
    if (measures->has_bounds) {
        render_xyz(out, "{\"min\":", measures->bounds.min);
        render_xyz(out, ",\"max\":", measures->bounds.max);
    }
    render_text(out, measures->has_bounds ? "}" : "null");
}
