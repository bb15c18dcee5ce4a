/* What a command is, and what it is given. To add one named x, define `const cli_command
 * cli_command_x` in x.c, and list it in commands.c and meson.build. The parser, --help, the manual
 * and the shells' completion all come from that descriptor. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "programs/common/buffer.h"

#include <stdlib.h>

enum { CLI_OK = EXIT_SUCCESS, CLI_FAILED = EXIT_FAILURE, CLI_USAGE = 2 }; /* exit statuses */

typedef enum cli_flag_kind {
    CLI_SWITCH = 0,
    CLI_TEXT,
    CLI_TEXTS,  /* text that may be given several times */
    CLI_PATH,   /* text that a shell completes as a file */
    CLI_NUMBER, /* a whole number from `min` to `max` */
    CLI_SIZE    /* the same, with an optional K, M or G; or "unlimited", which is UINT64_MAX */
} cli_flag_kind;

typedef struct cli_flag {
    const char *name; /* without the dashes; NULL ends a table */
    cli_flag_kind kind;
    const char *argument; /* as help shows it, such as "N" */
    const char *help;     /* lower case, with no full stop */
    uint64_t min, max;    /* a `max` of 0 is no limit */
} cli_flag;

/* Groups of flags that commands share. Their values arrive in cli_call. */
enum {
    CLI_FILTERS = 1 << 0, /* --chunk --branch --type --where --limit */
    CLI_INPUT = 1 << 1,   /* --allow-outside --no-map --threads */
    CLI_NETWORK = 1 << 2, /* --allow-network --header --token --timeout --retries ... */
    CLI_LIMITS = 1 << 3,  /* --max-depth and one more for each of sdtf_limits */
    CLI_SHAPES = 1 << 4,  /* --tolerance --angle --max-vertices --max-instances */
    CLI_READS = CLI_INPUT | CLI_NETWORK | CLI_LIMITS
};

typedef struct cli_example {
    const char *line; /* "sdtf info tower.sdtf"; NULL ends a table */
    const char *purpose;
} cli_example;

typedef struct cli_call cli_call;

typedef struct cli_command {
    const char *name;
    const char *summary;     /* one short line, lower case, with no full stop */
    const char *operands;    /* "IN OUT"; their number is checked. "FILE..." is one or more. */
    const char *description; /* sentences, which help wraps; \n begins a paragraph */
    const cli_flag *flags;   /* its own; may be NULL */
    unsigned groups;
    const cli_example *examples;      /* one at least */
    int (*run)(const cli_call *call); /* returns the exit status */
} cli_command;

typedef struct cli_setting {
    const cli_flag *flag;
    const char *text;
    uint64_t number;        /* of a CLI_TEXTS flag: how often it is given */
    const char *const *all; /* and its texts, both in its first setting */
} cli_setting;

struct cli_call {
    const cli_command *command;
    const char **operands;
    size_t operand_count;
    cli_setting *settings; /* every flag that was given, in order */
    size_t setting_count;
    sdtf_options options; /* `threads` is the real number, never SDTF_ALL_CORES */
    sdtf_filter *filter;  /* NULL if no filter was given; its notes name the open input */
    render_buffer *out;   /* standard output; flushed and checked after `run` returns */
};

/* A flag's value by its name without dashes. cli_text is NULL if it was not given. */
bool cli_has(const cli_call *call, const char *name);
const char *cli_text(const cli_call *call, const char *name);
uint64_t cli_number(const cli_call *call, const char *name, uint64_t otherwise);

/* Every text of a CLI_TEXTS flag, and then NULL. cli_number counts them. */
const char *const *cli_texts(const cli_call *call, const char *name);

#endif
