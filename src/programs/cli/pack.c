#include "programs/cli/destination.h"
#include "programs/cli/objects.h"
#include "programs/cli/report.h"
#include "programs/common/media.h"
#include "programs/system/system.h"
#include "reader/os/os.h"

/* A large file stays open and is copied once, at the end. The rest go through the writer's spool,
 * so that no number of files runs out of descriptors. */
enum { LARGE_FILE = 1 << 20, MOST_HELD = 200 };

typedef struct packing {
    const cli_call *call;
    sdtf_writer *writer;
    int held[MOST_HELD];
    size_t held_count;
    sdtf_os_info old; /* of the file that OUT replaces; else zeroed */
    bool packs_out;
} packing;

static sdtf_new_view describe(const cli_call *call, const char *file)
{
    sdtf_new_view view = {.content_type = cli_text(call, "content-type")};
    if (strcmp(file, "-") == 0 && !view.content_type && cli_has(call, "objects"))
        view.content_type = RENDER_3DM;
    if (strcmp(file, "-") == 0)
        return view;
    view.name = file + sdtf_os_folder_length(file);
    if (!view.content_type)
        view.content_type = render_content_type(view.name);
    return view;
}

/* CAD drawings are registered as image/vnd.*, but are no pictures. */
static bool is_picture(const char *type)
{
    return type && strncmp(type, "image/", 6) == 0 && strncmp(type, "image/vnd.", 10) != 0;
}

static sdtf_status add_records(sdtf_writer *writer, const sdtf_new_view *view, int fd,
                               uint64_t offset, sdtf_error *error)
{
    sdtf_index index, accessor, attributes = SDTF_NONE;
    sdtf_writer_view_fd(writer, view, fd, offset, SDTF_UNLIMITED, &index, NULL);
    sdtf_writer_accessor(writer, index, NULL, &accessor, NULL);
    if (view->name)
        sdtf_writer_attributes(writer, &(sdtf_new_attribute){"Name", sdtf_datum_string(view->name)},
                               1, &attributes, NULL);
    sdtf_type type = is_picture(view->content_type) ? SDTF_TYPE_IMAGE : SDTF_TYPE_DATA;
    return sdtf_writer_item(writer, sdtf_datum_accessor(type, accessor), attributes, NULL, error);
}

/* `count` is that of its items. */
static int add_file(packing *pack, const char *file, size_t *count)
{
    sdtf_new_view view = describe(pack->call, file);
    if (!view.name && system_is_terminal(STDIN_FILENO))
        return cli_usage(pack->call, "standard input is a terminal; pipe a file in, or name one");
    const char *name = view.name ? file : "standard input";
    int fd, failure = view.name ? sdtf_os_open(file, &fd) : sdtf_os_duplicate(STDIN_FILENO, &fd);
    if (failure)
        return console_fail(name, "cannot open: %s", system_reason(failure));
    sdtf_os_info about;
    sdtf_os_examine(fd, NULL, &about);
    pack->packs_out |= about.regular && about.identity == pack->old.identity;
    bool opens = cli_has(pack->call, "objects") && view.content_type &&
                 strcmp(view.content_type, RENDER_3DM) == 0;
    bool hold = !opens && about.regular && about.size >= LARGE_FILE && pack->held_count < MOST_HELD;
    view.flags = hold ? SDTF_VIEW_BORROW : 0;
    uint64_t offset = about.regular ? system_position(fd) : 0;
    sdtf_error error;
    int result = CLI_OK;
    if (about.folder)
        result = console_fail(name, "is a folder; name the files in it");
    else if (opens)
        result = cli_pack_objects(pack->writer, &view, fd, name, &pack->call->options, count);
    else if (add_records(pack->writer, &view, fd, offset, &error))
        result = console_fail(name, "%s", error.cause);
    if (hold)
        pack->held[pack->held_count++] = fd;
    else
        sdtf_os_close(fd);
    return result;
}

/* With --objects each file has a branch. Else they all name the same, which joins them. */
static int pack_files(packing *pack, sdtf_branch *branches)
{
    const cli_call *call = pack->call;
    size_t count = call->operand_count - 1, items = 0;
    for (size_t i = 0; i < count; items += branches[i++].items.count) {
        branches[i] = (sdtf_branch){.path = {1, {cli_has(call, "objects") ? (int32_t)i : 0}},
                                    .items = {.first = (sdtf_index)items, .count = 1}};
        int result = add_file(pack, call->operands[i + 1], &branches[i].items.count);
        if (result != CLI_OK)
            return result;
    }
    if (pack->packs_out)
        return console_fail(call->operands[0], "is also a FILE to pack; give OUT another name");
    const char *name = cli_has(call, "name") ? cli_text(call, "name") : "files";
    sdtf_writer_tree(pack->writer, name, branches, count, SDTF_NONE, NULL, NULL);
    sdtf_error error;
    return cli_written(NULL, sdtf_writer_finish(pack->writer, &error), &error);
}

static int run(const cli_call *call)
{
    cli_destination to;
    int result = cli_choose_destination(call, call->operands[0], false, &to);
    if (result != CLI_OK)
        return result;
    packing pack = {.call = call};
    if (!cli_would_replace(&to, &pack.old))
        pack.old = (sdtf_os_info){0};
    sdtf_error error;
    if (sdtf_writer_open(to.output, &to.options, &pack.writer, &error))
        return cli_error(NULL, &error);
    sdtf_branch *branches = calloc(call->operand_count, sizeof *branches);
    result = branches ? pack_files(&pack, branches) : console_fail(NULL, "out of memory");
    free(branches);
    sdtf_writer_close(pack.writer);
    while (pack.held_count > 0)
        sdtf_os_close(pack.held[--pack.held_count]);
    return result;
}

const cli_command cli_command_pack = {
    .name = "pack",
    .summary = "make an asset from ordinary files",
    .operands = "OUT FILE...",
    .description =
        "Stores each FILE as a buffer view, with its name and the content type of its extension. "
        "Item N is the Nth file: an image or data, with a Name attribute. 'sdtf extract' gives the "
        "files back.\n"
        "With --objects each FILE is a branch, and a 3dm file gives an item for each object, with "
        "its Name, Layer and user strings as attributes.\n"
        "OUT is a .sdtf or a .jsdtf, and is replaced atomically. An OUT of - is standard output, "
        "and a FILE of - standard input.",
    .flags =
        (const cli_flag[]){
            CLI_DESTINATION_FLAGS("sdtf or jsdtf"),
            {"name", CLI_TEXT, "NAME", "the name of the chunk (default: files)", 0, 0},
            {"objects", CLI_SWITCH, NULL, "make an item of each object in a 3dm file", 0, 0},
            {"content-type", CLI_TEXT, "TYPE", "the type of every FILE (default: by its extension)",
             0, 0},
            {0}},
    .groups = CLI_LIMITS,
    .examples =
        (const cli_example[]){
            {"sdtf pack site.sdtf plan.png model.3dm --gzip", "Pack two files, compressed."},
            {"sdtf pack parts.sdtf model.3dm --objects", "An item for each Rhino object."},
            {0}},
    .run = run,
};
