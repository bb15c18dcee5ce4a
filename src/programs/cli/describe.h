/* Records in a few words, for the commands that print for a person. */
#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "programs/common/records.h"

enum { CLI_LABEL_BYTES = 60, CLI_TEXT_BYTES = 200, CLI_SHOWN_ROWS = 20 };

/* The name that people know, the type, and how many branches and items it holds itself. */
sdtf_status cli_describe_node(render_buffer *out, render_reader *reader, const sdtf_node *node,
                              sdtf_error *error);

/* Its index, type, the start of its value, `summary`, its view, and its first attributes. */
sdtf_status cli_describe_item(render_buffer *out, render_reader *reader, const sdtf_item *item,
                              const render_buffer *summary, sdtf_error *error);

#endif
