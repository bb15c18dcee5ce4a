#include "programs/cli/csv.h"

#include "programs/cli/report.h"
#include "programs/system/system.h"

#include <inttypes.h>

int cli_csv_check_flags(const cli_call *call)
{
    if (cli_has(call, "csv") && cli_has(call, "json"))
        return cli_usage(call, "give --json or --csv, not both");
    if (cli_has(call, "no-guard") && !cli_has(call, "csv"))
        return cli_usage(call, "--no-guard needs --csv");
    return CLI_OK;
}

render_csv cli_csv_begin(const cli_call *call)
{
    bool guards = !cli_has(call, "no-guard"), terminal = system_is_terminal(STDOUT_FILENO);
    render_csv csv = {.out = call->out, .guards = guards, .escapes = guards || terminal};
    if (!terminal)
        render_csv_begin(&csv);
    return csv;
}

void cli_csv_end(const render_csv *csv, const char *name)
{
    if (!csv->guards || render_flush(csv->out))
        return;
    if (csv->long_cells > 0)
        console_note(name,
                     "%" PRIu64
                     " cell%s longer than the 32,767 characters that Excel keeps, the first "
                     "in row %" PRIu64 "; the CSV itself is whole",
                     csv->long_cells, csv->long_cells == 1 ? " is" : "s are", csv->first_long_row);
    if (csv->rows > RENDER_CSV_ROWS)
        console_note(name, "the CSV has more than the 1,048,576 rows that Excel keeps; filter it");
}
