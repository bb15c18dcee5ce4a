/* Writing an editor's model in the released layout, with its keys in the gs-json library's order.
 */
#include "layers/gs/edit/saver.h"
#include "layers/write/collector.h"
#include "reader/values/spellings.h"

/* Neighbours in a model mostly share coordinates, and finding the shortest digits is slow. */
SDTF_INLINE char *print_coordinate(gs_saver *s, char *at, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    gs_spelling *known = &s->spellings[bits * UINT64_C(0x9e3779b97f4a7c15) >> 56];
    if (known->bits == bits && known->size > 0) {
        memcpy(at, known->text, sizeof known->text);
    } else {
        known->bits = bits;
        known->size = (uint8_t)sdtf_without_point(at, sdtf_print_double(number + 0.0, at));
        memcpy(known->text, at, sizeof known->text);
    }
    at[known->size] = ',';
    return at + known->size + 1;
}

static void put_xyz(gs_saver *s, sdtf_xyz xyz)
{
    char *at = gs_room(s);
    *at++ = ',';
    *at++ = '[';
    at = print_coordinate(s, print_coordinate(s, print_coordinate(s, at, xyz.x), xyz.y), xyz.z);
    at[-1] = ']';
    gs_advance(s, at);
}

/* A UUID of version 8 from the points, so that the same calls give the same bytes. */
static void put_uuid(gs_saver *s)
{
    const sdtf_gs_editor *e = s->editor;
    uint64_t lanes[3] = {e->points.count, e->bodies.count, 1}, bits[3];
    for (sdtf_index i = 0; i < e->points.count; i++) {
        memcpy(bits, &e->points.data[i], sizeof bits);
        for (int k = 0; k < 3 && gs_is_live(e, i); k++)
            lanes[k] = sdtf_scramble(lanes[k] + bits[k]);
    }
    sdtf_guid guid;
    for (size_t i = 0; i < sizeof guid.bytes; i++)
        guid.bytes[i] = (uint8_t)sdtf_scramble(
            sdtf_scramble(sdtf_scramble(lanes[0] + i) + lanes[1]) + lanes[2]);
    guid.bytes[6] = (guid.bytes[6] & 0x0f) | 0x80;
    guid.bytes[8] = (guid.bytes[8] & 0x3f) | 0x80;
    char text[SDTF_GUID_ROOM];
    sdtf_print_guid(&guid, text);
    sdtf_spool_text(&s->out, text);
}

/* It gets what the library gives a new model, where it lacks that. */
static void put_metadata(gs_saver *s)
{
    static const char *const needed[][2] = {
        {"filetype", "gs-json"}, {"version", "0.1.8"}, {"uuid", NULL}};
    gs_facts facts = gs_facts_of(s, GS_METADATA);
    const char *before = "";
    for (size_t i = 0; i < SDTF_COUNT(needed); i++) {
        bool has = false;
        for (const gs_fact *fact = facts.first; fact != facts.end; fact++) {
            sdtf_string name = sdtf_gs_word_name(s->editor, fact->key);
            has |= sdtf_string_equals(&name, needed[i][0]);
        }
        if (has)
            continue;
        sdtf_spool_member(&s->out, before, needed[i][0], "");
        sdtf_spool_text(&s->out, ":\"");
        if (needed[i][1])
            sdtf_spool_text(&s->out, needed[i][1]);
        else
            put_uuid(s);
        sdtf_spool_text(&s->out, "\"");
        before = ",";
    }
    sdtf_gs_put_fields(s, GS_METADATA, before);
}

static void put_points(gs_saver *s)
{
    const sdtf_gs_editor *e = s->editor;
    uint32_t *numbers = sdtf_gs_find_twins(&s->job.task, e->points.data, e->points.count, 0);
    if (!numbers)
        return;
    /* Each twin gives way to the number of its position. Position 0 is null. */
    uint32_t count = 0;
    for (sdtf_index i = 0; i < e->points.count; i++) {
        numbers[i] = !gs_is_live(e, i) ? 0 : numbers[i] == i ? ++count : numbers[numbers[i]];
        if (numbers[i])
            gs_put_number(s, i > 0, numbers[i]);
        else
            sdtf_spool_text(&s->out, i ? ",null" : "null");
    }
    sdtf_spool_text(&s->out, "],[null");
    for (uint32_t i = 0, next = 1; next <= count; i++) {
        if (numbers[i] == next) {
            put_xyz(s, e->points.data[i]);
            next++;
        }
    }
    sdtf_free(numbers);
}

static void put_rings(gs_saver *s, const gs_body *body, const gs_ring *ring, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++, ring++) {
        char *at = gs_room(s);
        *at = ',';
        at += i > 0;
        *at++ = '[';
        const gs_corner *corners = body->corners + ring->first_corner;
        for (uint32_t k = 0, size = ring[1].first_corner - ring->first_corner; k < size; k++) {
            if (k % GS_NUMBERS_IN_ROOM == GS_NUMBERS_IN_ROOM - 1) {
                gs_advance(s, at);
                at = gs_room(s);
            }
            at = gs_print_number(at, corners[k].point);
            *at++ = ',';
        }
        if (gs_is_closed(ring)) {
            *at++ = '-';
            *at = '1';
            at += 2;
        }
        at[-1] = ']';
        gs_advance(s, at);
    }
}

static void put_object(gs_saver *s, const gs_body *body)
{
    sdtf_spool *out = &s->out;
    /* The library's delPoint() can take an origin away. An empty wire says so. */
    bool lost_origin = body->type <= SDTF_GS_ELLIPSE && body->wires + body->faces == 0;
    sdtf_spool_text(out, lost_origin ? "[[[]" : "[[");
    put_rings(s, body, body->rings, body->wires);
    sdtf_spool_text(out, "],[");
    put_rings(s, body, body->rings + body->wires, body->faces);
    sdtf_spool_natural(out, "],[", body->type);
    for (uint32_t i = 0; body->frame && i < gs_axis_count(body->type); i++)
        put_xyz(s, body->frame->axes[i]);
    if (body->frame && body->frame->has_angles) {
        sdtf_put_double(out, ",[", body->frame->angles.from);
        sdtf_put_double(out, ",", body->frame->angles.to);
        sdtf_spool_text(out, "]");
    } else if (body->frame && gs_has_angles(body->type)) {
        sdtf_spool_text(out, ",null");
    }
    if (body->parameters) {
        sdtf_value rest = sdtf_gs_word_value(s->editor, body->parameters);
        sdtf_spool_text(out, ",");
        sdtf_spool_put(out, rest.data + 1, rest.size - 2);
    }
    sdtf_spool_text(out, "]]");
}

static void put_model(gs_saver *s)
{
    const sdtf_gs_editor *e = s->editor;
    sdtf_spool_text(&s->out, "{\"metadata\":{");
    put_metadata(s);
    sdtf_spool_text(&s->out, "},\"geom\":{\"points\":[[");
    put_points(s);
    sdtf_spool_text(&s->out, "]],\"objs\":[");
    for (size_t i = 0; i < e->bodies.count && gs_can_go_on(s); i++) {
        sdtf_spool_put(&s->out, ",", i > 0);
        if (e->bodies.data[i])
            put_object(s, e->bodies.data[i]);
        else
            sdtf_spool_text(&s->out, "null");
    }
    sdtf_spool_text(&s->out, "]");
    sdtf_gs_put_fields(s, GS_IN_GEOM, ",");
    sdtf_spool_text(&s->out, "},\"attribs\":{");
    sdtf_gs_put_attributes(s);
    sdtf_gs_put_fields(s, GS_IN_ATTRIBS, ",");
    sdtf_spool_text(&s->out, "},\"groups\":[");
    sdtf_gs_put_groups(s);
    sdtf_spool_text(&s->out, "]");
    sdtf_gs_put_fields(s, GS_IN_ROOT, ",");
    sdtf_spool_text(&s->out, "}\n");
}

static void find_facts(gs_saver *s)
{
    const sdtf_gs_editor *e = s->editor;
    s->fact_starts = sdtf_job_allocate(&s->job, e->holders.count + 1, sizeof *s->fact_starts);
    for (uint32_t holder = 0, i = 0; s->fact_starts && holder <= e->holders.count; holder++) {
        while (i < e->facts.count && e->facts.data[i].holder < holder)
            i++;
        s->fact_starts[holder] = i;
    }
}

sdtf_status sdtf_gs_editor_save(sdtf_gs_editor *e, sdtf_output output, sdtf_error *error)
{
    sdtf_gs_begin_edit(e);
    sdtf_gs_settle(e);
    sdtf_gs_tidy_facts(e);
    if (!gs_ok(e))
        return sdtf_gs_end_edit(e, error);
    const sdtf_write_options options = sdtf_write_options_of(e->task->context);
    gs_saver s = {.editor = e, .out.job = &s.job};
    sdtf_job_begin(&s.job, &output, &options);
    s.out.target = s.job.target;
    find_facts(&s);
    if (sdtf_job_ok(&s.job))
        put_model(&s);
    gs_can_go_on(&s);
    sdtf_free(s.fact_starts);
    return sdtf_spool_commit(&s.out, error);
}

sdtf_status sdtf_gs_editor_model(sdtf_gs_editor *e, sdtf_gs_model **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_collector text;
    sdtf_status status = sdtf_collector_begin(&text, &e->task->context->options, error);
    if (status != SDTF_OK)
        return status;
    status = sdtf_gs_editor_save(e, sdtf_collector_output(&text), error);
    sdtf_source *source = sdtf_collector_end(&text, status);
    return source ? sdtf_gs_open_source(source, out, error) : status;
}
