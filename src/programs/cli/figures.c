#include "programs/cli/figures.h"

#include "programs/cli/report.h"
#include "programs/common/text.h"

void cli_note_left_out(const cli_call *call, const char *name, const sdtf_stats *stats)
{
    const char *attribute = cli_text(call, "attribute");
    render_buffer note = {0};
    if (stats->skipped > 0)
        render_format(&note, "left out %s that %s", spell_count(stats->skipped, "value").text,
                      stats->skipped == 1 ? "is not a number" : "are not numbers");
    else if (stats->count == 0 && attribute && !cli_has_passed_note())
        render_format(&note, "no item that was counted has a value for %s", attribute);
    if (stats->skipped_text > 0)
        render_format(&note,
                      ", among them %s stored as text; store those as numbers, in Grasshopper "
                      "through a Number parameter",
                      spell_count(stats->skipped_text, "number").text);
    render_char(&note, '\0');
    if (note.size > 1 && !note.failure)
        cli_pass_note((void *)name, note.data);
    render_free(&note);
}
