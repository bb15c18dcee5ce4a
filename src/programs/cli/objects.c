#include "programs/cli/objects.h"

#include "programs/cli/input.h"
#include "programs/cli/report.h"
#include "programs/common/numbers.h"
#include "programs/system/system.h"
#include "sdtf_geometry.h"

typedef struct job {
    sdtf_writer *writer;
    sdtf_index view;
    const char *name;
    size_t count;
    uint64_t faults, repeats;
} job;

static int order_texts(const void *left, const void *right)
{
    const sdtf_user_string *a = *(const sdtf_user_string *const *)left;
    const sdtf_user_string *b = *(const sdtf_user_string *const *)right;
    int order = strcmp(a->key, b->key);
    return order ? order : a < b ? -1 : a > b;
}

/* Rhino keeps two lists of user strings, which may share a key. The first of each key stays. */
static size_t list_attributes(job *j, sdtf_user_string *texts, const sdtf_user_string **sorted,
                              size_t count, sdtf_new_attribute *out)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        sorted[i] = &texts[i];
    qsort((void *)sorted, count, sizeof(sdtf_user_string *), order_texts);
    for (size_t i = 1; i < count; i++)
        if (strcmp(sorted[i]->key, sorted[i - 1]->key) == 0)
            texts[sorted[i] - texts].value = NULL;
    for (size_t i = 0; i < count; i++)
        if (texts[i].value)
            out[kept++] = (sdtf_new_attribute){texts[i].key, sdtf_datum_string(texts[i].value)};
    j->repeats += count - kept;
    return kept;
}

static size_t list_texts(const sdtf_rhino_object *object, sdtf_user_string *out)
{
    size_t count = 0;
    if (*object->name)
        out[count++] = (sdtf_user_string){"Name", object->name};
    if (*object->layer)
        out[count++] = (sdtf_user_string){"Layer", object->layer};
    for (size_t i = 0; i < object->user_string_count; i++) {
        sdtf_user_string own = object->user_strings[i];
        if (*object->name && strcmp(own.key, "Name") == 0)
            own.key = "user:Name";
        else if (*object->layer && strcmp(own.key, "Layer") == 0)
            own.key = "user:Layer";
        out[count++] = own;
    }
    return count;
}

static sdtf_status add_object(void *user, const sdtf_rhino_object *object, sdtf_error *error)
{
    job *j = user;
    size_t most = object->user_string_count + 2;
    sdtf_user_string *texts = calloc(most, sizeof *texts);
    const sdtf_user_string **sorted = calloc(most, sizeof(sdtf_user_string *));
    sdtf_new_attribute *list = calloc(most, sizeof *list);
    sdtf_index accessor, attributes = SDTF_NONE;
    bool room = texts && sorted && list;
    size_t count = room ? list_attributes(j, texts, sorted, list_texts(object, texts), list) : 0;
    if (count > 0)
        sdtf_writer_attributes(j->writer, list, count, &attributes, NULL);
    free(texts);
    free((void *)sorted);
    free(list);
    if (!room)
        return render_no_memory(error);
    if (*object->fault && j->faults++ == 0)
        console_note(j->name, "object %s: %s", object->id, object->fault);
    j->count++;
    sdtf_writer_accessor(j->writer, j->view, object->id, &accessor, NULL);
    return sdtf_writer_item(j->writer, sdtf_datum_accessor(object->type, accessor), attributes,
                            NULL, error);
}

static sdtf_status add_objects(job *j, const sdtf_new_view *view, sdtf_bytes file,
                               const sdtf_options *options, sdtf_error *error)
{
    static const sdtf_rhino_object whole = {SDTF_TYPE_DATA, .name = "", .layer = "", .fault = ""};
    sdtf_status status = sdtf_writer_view(j->writer, view, file.data, file.size, &j->view, error);
    if (!status)
        status = sdtf_describe_3dm(file, options, add_object, j, error);
    return status || j->count > 0 ? status : add_object(j, &whole, error);
}

int cli_pack_objects(sdtf_writer *writer, const sdtf_new_view *view, int fd, const char *name,
                     const sdtf_options *options, size_t *count)
{
    job j = {.writer = writer, .name = name};
    render_buffer file = {0};
    sdtf_error error;
    int failure = cli_read_whole(fd, UINT32_MAX, &file), result = CLI_OK;
    if (failure)
        result = console_fail(name, "cannot read: %s", system_reason(failure));
    else if (add_objects(&j, view, (sdtf_bytes){(const uint8_t *)file.data, file.size}, options,
                         &error))
        result = cli_error(name, &error);
    render_free(&file);
    if (result == CLI_OK && j.faults > 1)
        console_note(name, "%s could not be read in full", spell_count(j.faults, "object").text);
    if (result == CLI_OK && j.repeats > 0)
        console_note(name, "left out %s whose key the object already has",
                     spell_count(j.repeats, "user string").text);
    *count = j.count;
    return result;
}
