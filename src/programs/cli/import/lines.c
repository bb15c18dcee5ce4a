/* The first pass gives each line its place in a tree. The second writes the items in the order of
 * their numbers, so that lines which were not edited keep them, and an item that hangs in several
 * places is stored once. */
#include "programs/cli/import/lines.h"

#include "programs/cli/import/tree.h"
#include "programs/common/numbers.h"

#include <stdlib.h>

typedef struct line {
    uint32_t offset, size; /* in the text */
    sdtf_index item, place;
} line;

typedef struct listing {
    import_job *job;
    import_records records;
    import_tree tree;
    render_buffer lines, places;
    bool unsorted;
} listing;

/* Where the value at `at` ends, if it is sound. If it is not, sdtf_value_parse will say why. */
static const char *find_value_end(const char *at)
{
    if (*at != '{' && *at != '[')
        return at + strcspn(at, "\r\n");
    for (size_t depth = 0; *at; at++) {
        if (*at == '"')
            while (*++at != '"') {
                at += *at == '\\';
                if (!*at)
                    return at;
            }
        depth += *at == '{' || *at == '[';
        if ((*at == '}' || *at == ']') && --depth == 0)
            return at + 1;
    }
    return at;
}

static bool place_line(listing *all, const sdtf_value *object)
{
    import_job *job = all->job;
    import_records *records = &all->records;
    import_members members;
    const sdtf_value *of = members.of;
    if (object->kind != SDTF_OBJECT)
        return import_fail(job, object->data, 0,
                           "%s is not an object, as 'sdtf items' prints one for each item",
                           import_quote(object->data, object->size).text);
    records->line = object->data;
    if (!import_read_members(records, object, IMPORT_MEMBERS, &members))
        return false;
    if (of[IMPORT_PATH].kind != SDTF_ARRAY)
        return import_fail(job, object->data, 0,
                           "needs a \"path\" of a chunk and a branch, such as [\"Areas\",\"[0]\"]");
    line found = {(uint32_t)(object->data - job->text), (uint32_t)object->size,
                  .place = (sdtf_index)(all->lines.size / sizeof found)};
    import_place place = {0};
    sdtf_index chunk, position;
    if (!import_read_index(records, &of[IMPORT_CHUNK], "chunk", &chunk) ||
        !import_read_index(records, &of[IMPORT_POSITION], "position", &position) ||
        !import_read_index(records, &of[IMPORT_ITEM], "item", &found.item))
        return false;
    all->unsorted |=
        found.place > 0 && ((line *)all->lines.data)[found.place - 1].item > found.item;
    return import_find_node(&all->tree, chunk, &of[IMPORT_PATH], position, &place.node) &&
           import_want_views(records, &members) &&
           import_append(job, &all->lines, &found, sizeof found) &&
           import_append(job, &all->places, &place, sizeof place);
}

/* The library counts lines from the start of the value, so its own place is cut off. */
static bool refuse_json(import_job *job, const char *begin, const char *end, sdtf_error *error)
{
    const char *at = error->offset < (uint64_t)(end - begin) ? begin + error->offset : end;
    if (error->status == SDTF_ERROR_MEMORY)
        return import_has_memory(job, false);
    size_t first = import_line(job, begin);
    if (first == import_line(job, at))
        return import_fail(job, at, 0, "%s", error->cause);
    return import_fail(job, at, 0, "%s, in the value that starts on line %zu", error->cause, first);
}

static bool place_lines(listing *all)
{
    static const char spaces[] = " \t\r\n\x1e"; /* jq --seq starts each value with the last */
    import_job *job = all->job;
    for (const char *at = job->text, *end; import_ok(job) && *(at += strspn(at, spaces));
         at = end) {
        sdtf_value value, element;
        sdtf_error error;
        end = find_value_end(at);
        if (sdtf_value_parse(at, (size_t)(end - at), &job->options.reading, &value, &error))
            return refuse_json(job, at, end, &error);
        if (value.kind != SDTF_ARRAY)
            place_line(all, &value);
        else
            for (sdtf_iterator each = sdtf_value_iterate(&value);
                 sdtf_iterator_next(&each, NULL, &element);)
                if (!place_line(all, &element))
                    return false;
    }
    return import_ok(job);
}

static int by_item_then_place(const void *left, const void *right)
{
    const line *a = left, *b = right;
    if (a->item != b->item)
        return a->item < b->item ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

static bool same_content(const import_members *a, const import_members *b)
{
    for (size_t i = 0; i < IMPORT_ITEM; i++)
        if (a->of[i].size != b->of[i].size ||
            (a->of[i].size && memcmp(a->of[i].data, b->of[i].data, a->of[i].size) != 0))
            return false;
    return true;
}

static bool write_items(listing *all, size_t count)
{
    line *lines = (line *)all->lines.data;
    import_place *places = (import_place *)all->places.data;
    import_members members[2]; /* of this line and the last, by turns */
    sdtf_index written = SDTF_NONE;
    if (all->unsorted)
        qsort(lines, count, sizeof *lines, by_item_then_place);
    for (size_t i = 0; i < count; i++) {
        sdtf_value object = {
            .data = all->job->text + lines[i].offset, .size = lines[i].size, .kind = SDTF_OBJECT};
        all->records.line = object.data;
        import_read_members(&all->records, &object, IMPORT_MEMBERS, &members[i % 2]);
        bool shared = i > 0 && lines[i].item != SDTF_NONE && lines[i].item == lines[i - 1].item &&
                      same_content(&members[0], &members[1]);
        if (!shared && !import_write_item(&all->records, &members[i % 2], &written))
            return false;
        places[lines[i].place].item = written;
    }
    return true;
}

static bool write_listing(listing *all)
{
    import_job *job = all->job;
    size_t count = all->lines.size / sizeof(line);
    if (count == 0 && job->options.needs_lines)
        return import_fail(job, NULL, 0, "has no lines, so the output is left as it is");
    if (!import_write_views(&all->records) || !write_items(all, count) ||
        !import_write_tree(&all->tree, &all->records, (import_place *)all->places.data, count))
        return false;
    if (count == 0)
        import_note(job, NULL, 0, "has no lines, so the asset has no items");
    if (all->records.untyped)
        import_note(job, NULL, 0, "inferred the type of %s that had none",
                    spell_count(all->records.untyped, "value").text);
    return true;
}

bool import_jsonl(import_job *job)
{
    listing all = {.job = job, .records.job = job, .tree.job = job};
    bool done = import_begin_tree(&all.tree) && place_lines(&all) && write_listing(&all);
    import_free_records(&all.records);
    import_free_tree(&all.tree);
    render_free(&all.lines);
    render_free(&all.places);
    return done;
}
