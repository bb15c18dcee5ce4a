#include "programs/cli/commands.h"

extern const cli_command cli_command_info, cli_command_tree, cli_command_items, cli_command_get,
    cli_command_cat, cli_command_json, cli_command_totals, cli_command_stats, cli_command_diff,
    cli_command_validate, cli_command_extract, cli_command_convert, cli_command_pack,
    cli_command_index, cli_command_serve, cli_command_view;

const cli_command *const cli_commands[] = {&cli_command_info,
                                           &cli_command_tree,
                                           &cli_command_items,
                                           &cli_command_get,
                                           &cli_command_cat,
                                           &cli_command_json,
                                           &cli_command_totals,
                                           &cli_command_stats,
                                           &cli_command_diff,
                                           &cli_command_validate,
                                           &cli_command_extract,
                                           &cli_command_convert,
                                           &cli_command_pack,
                                           &cli_command_index,
#ifdef CLI_HAS_SERVER
                                           &cli_command_serve,
                                           &cli_command_view,
#endif
                                           NULL};
