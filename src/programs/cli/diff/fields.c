#include "programs/cli/diff/fields.h"

#include "programs/cli/describe.h"
#include "programs/cli/diff/content.h"
#include "programs/common/text.h"

#include <assert.h>

enum { DEEPEST_SHOWN = 4 };

#define ARROW " -> "
#define NOTHING "(none)"

/* A field is `attribute`, or if that is NULL, `name`. Returns whether a person is told more. */
static bool begin_field(diff_fields *f, const char *name, const sdtf_string *attribute)
{
    render_text(f->out, f->count++ == 0 ? (f->json ? "" : "  ") : f->json ? "," : "; ");
    if (f->json && !attribute) {
        render_quoted(f->out, name);
    } else if (f->json) {
        render_text(f->out, "\"attributes.");
        render_characters(f->out, attribute);
        render_char(f->out, '"');
    } else if (!attribute) {
        render_text(f->out, name);
    } else {
        render_label(f->out, attribute, CLI_LABEL_BYTES);
    }
    return !f->json;
}

static void show_strings(render_buffer *out, const sdtf_string *a, const sdtf_string *b)
{
    for (int s = 0; s < 2; s++) {
        const sdtf_string *own = s == 0 ? a : b;
        render_text(out, s == 0 ? ": " : ARROW);
        render_text(out, own->data ? "" : NOTHING);
        render_label(out, own, CLI_LABEL_BYTES);
    }
}

void diff_print_names(diff_fields *f, const sdtf_string *a, const sdtf_string *b)
{
    if (sdtf_string_compare(a, b) != 0 && begin_field(f, "name", NULL))
        show_strings(f->out, a, b);
}

/* ---- Values ---- */

/* Goes on to the first elements or members that differ, if both have one there, and says which. */
static bool descend(const diff_fields *f, sdtf_value *values, sdtf_type type)
{
    diff_pool *pool = f->sides->pool;
    sdtf_iterator all[] = {sdtf_value_iterate(&values[0]), sdtf_value_iterate(&values[1])};
    sdtf_string names[2];
    sdtf_value parts[2];
    for (uint64_t i = 0;
         values[0].kind == values[1].kind && sdtf_iterator_next(&all[0], &names[0], &parts[0]) &&
         sdtf_iterator_next(&all[1], &names[1], &parts[1]) &&
         sdtf_string_compare(&names[0], &names[1]) == 0;
         i++) {
        diff_digest a = diff_digest_value(pool, &parts[0], type);
        diff_digest b = diff_digest_value(pool, &parts[1], type);
        if (diff_near(pool, &a, &b))
            continue;
        if (names[0].data) {
            render_char(f->out, '.');
            render_label(f->out, &names[0], CLI_LABEL_BYTES);
        } else {
            render_uint_after(f->out, "[", i);
            render_char(f->out, ']');
        }
        memcpy(values, parts, sizeof parts);
        return true;
    }
    return false;
}

/* The start of a long text is left out as far as both have it. */
static bool show_texts(render_buffer *out, const sdtf_value *values)
{
    sdtf_string texts[2];
    if (sdtf_value_string(&values[0], &texts[0], NULL) ||
        sdtf_value_string(&values[1], &texts[1], NULL))
        return false;
    size_t cut = 0; /* after a space, which is in no escape and no longer character */
    for (size_t i = 0;
         i < texts[0].size && i < texts[1].size && texts[0].data[i] == texts[1].data[i]; i++)
        cut = texts[0].data[i] == ' ' ? i + 1 : cut;
    for (int s = 0; s < 2 && cut > 0; s++) {
        texts[s].data += cut;
        texts[s].size -= cut;
        render_text(out, s == 0 ? ": \"..." : ARROW "\"...");
        render_label(out, &texts[s], CLI_LABEL_BYTES);
        render_char(out, '"');
    }
    return cut > 0;
}

static bool is_long(const sdtf_value *values)
{
    return values[0].size > CLI_LABEL_BYTES || values[1].size > CLI_LABEL_BYTES;
}

/* Of values too long to show, the first difference is shown. */
static void show_values(const diff_fields *f, sdtf_value a, sdtf_value b, sdtf_type type)
{
    sdtf_value values[] = {a, b};
    for (int depth = 0; depth < DEEPEST_SHOWN && is_long(values) && descend(f, values, type);)
        depth++;
    if (is_long(values) && show_texts(f->out, values))
        return;
    for (int s = 0; s < 2; s++) {
        render_text(f->out, s == 0 ? ": " : ARROW);
        render_preview(f->out, &values[s], CLI_LABEL_BYTES);
        if (values[s].kind == SDTF_ARRAY && values[s].size > CLI_LABEL_BYTES)
            render_format(f->out, " (%s)",
                          spell_count(sdtf_value_count(&values[s]), "element").text);
    }
}

/* Of two items, or of two attributes that have this name. */
static void print_content(diff_fields *f, const sdtf_item *a, const sdtf_item *b,
                          const sdtf_string *attribute)
{
    diff_content one = diff_read_content(&f->sides[0], a);
    diff_content other = diff_read_content(&f->sides[1], b);
    bool type = one.hint != other.hint, view = one.view != other.view;
    bool value = !diff_near(f->sides->pool, &one.value, &other.value);
    if (attribute && f->json) {
        if (type || value || view)
            begin_field(f, NULL, attribute);
        return;
    }
    if (type && begin_field(f, "type", attribute))
        show_strings(f->out, &one.links.type, &other.links.type);
    if (value && begin_field(f, "value", attribute))
        show_values(f, a->value, b->value, one.type);
    if (view && begin_field(f, "bytes", attribute)) {
        for (int s = 0; s < 2; s++) {
            sdtf_index index = s == 0 ? one.links.view : other.links.view;
            render_text(f->out, s == 0 ? ": " : ARROW);
            if (index == SDTF_NONE)
                render_text(f->out, NOTHING);
            else
                render_uint_after(f->out, "view ", index);
        }
    }
}

/* ---- Attributes and Rhino objects ---- */

static void print_lone_attribute(diff_fields *f, const sdtf_attribute *attribute, bool added)
{
    if (!begin_field(f, NULL, &attribute->name))
        return;
    render_text(f->out, added ? ": " NOTHING ARROW : ": ");
    if (attribute->item.value.kind <= SDTF_NULL && attribute->item.accessor != SDTF_NONE)
        render_text(f->out, "(a view)");
    else
        render_preview(f->out, &attribute->item.value, CLI_LABEL_BYTES);
    render_text(f->out, added ? "" : ARROW NOTHING);
}

static void print_attributes(diff_fields *f, sdtf_index one, sdtf_index other)
{
    if (diff_near(f->sides->pool, &diff_set_of(&f->sides[0], one)->all,
                  &diff_set_of(&f->sides[1], other)->all))
        return;
    size_t n, m;
    const sdtf_attribute *a = diff_list_attributes(&f->sides[0], one, &n);
    const sdtf_attribute *b = diff_list_attributes(&f->sides[1], other, &m);
    assert((a || n == 0) && (b || m == 0));
    for (size_t i = 0, j = 0; i < n || j < m;) {
        int order = i == n ? 1 : j == m ? -1 : sdtf_string_compare(&a[i].name, &b[j].name);
        if (order == 0)
            print_content(f, &a[i].item, &b[j].item, &a[i].name);
        else
            print_lone_attribute(f, order < 0 ? &a[i] : &b[j], order > 0);
        i += order <= 0;
        j += order >= 0;
    }
}

static const diff_object *object_of(const diff_side *side, const sdtf_item *item)
{
    uint32_t object = item->index == SDTF_NONE ? SDTF_NONE : side->items[item->index].object;
    return object == SDTF_NONE ? NULL : &side->objects[object];
}

static void print_objects(diff_fields *f, const diff_object *a, const diff_object *b)
{
    static const char *const names[DIFF_FACTS] = {"rhino.name", "rhino.layer", "rhino.color",
                                                  "rhino.userStrings", "undecoded"};
    if (a && b ? !diff_near(f->sides->pool, &a->geometry, &b->geometry) : a || b)
        begin_field(f, "geometry", NULL);
    for (size_t i = 0; a && b && i < DIFF_FACTS; i++)
        if (a->facts[i] != b->facts[i] && begin_field(f, names[i], NULL) && i == DIFF_UNDECODED)
            render_text(f->out, ": may differ, as its view does");
}

void diff_print_fields(diff_fields *f, const sdtf_item *items)
{
    render_buffer *numbers = &f->sides->pool->numbers;
    size_t kept = numbers->size;
    print_content(f, &items[0], &items[1], NULL);
    print_objects(f, object_of(&f->sides[0], &items[0]), object_of(&f->sides[1], &items[1]));
    print_attributes(f, items[0].attributes, items[1].attributes);
    numbers->size = kept;
}
