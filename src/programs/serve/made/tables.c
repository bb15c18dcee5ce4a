#include "programs/serve/made/tables.h"

#include "programs/common/figures.h"
#include "programs/common/table.h"
#include "programs/common/text.h"
#include "programs/serve/made/packet.h"
#include "programs/serve/slice.h"

#define MOST_COLUMNS 200

typedef struct listing {
    serve_slice slice;
    size_t keys;
    uint64_t rows;
} listing;

static bool begin_row(listing *job, const sdtf_value *group)
{
    if (job->rows++ < job->slice.offset || !serve_slice_add(&job->slice))
        return false;
    render_char(job->slice.out, '{');
    render_group(job->slice.out, group, job->keys);
    return true;
}

static void end_numbers(render_buffer *out, const sdtf_totals_row *row)
{
    render_uint_after(out, "\"items\":", row->places);
    render_uint_after(out, ",\"skipped\":", row->stats.skipped);
    render_char(out, ',');
    render_stats(out, &row->stats);
    render_char(out, '}');
}

static void end_measures(render_buffer *out, const sdtf_measures *row)
{
    render_measures(out, row);
    render_char(out, '}');
}

static sdtf_status add_numbers(void *user, const sdtf_totals_row *row, sdtf_error *error)
{
    (void)error;
    if (begin_row(user, row->group))
        end_numbers(((listing *)user)->slice.out, row);
    return SDTF_OK;
}

static sdtf_status add_measures(void *user, const sdtf_value *group, const sdtf_measures *row,
                                sdtf_error *error)
{
    (void)error;
    if (begin_row(user, group))
        end_measures(((listing *)user)->slice.out, row);
    return SDTF_OK;
}

sdtf_status serve_make_totals(serve_order *order, sdtf_error *error)
{
    const serve_target *target = order->target;
    const sdtf_filter *filter = &order->filter.library;
    render_buffer *out = order->out;
    sdtf_totals_options options = {target->attribute.at[0], target->by.at, target->by.count, {0}};
    listing job = {serve_slice_begin(out, target, "groups"), target->by.count, 0};
    sdtf_geometry *geometry = NULL;
    sdtf_totals_row numbers = {0};
    sdtf_measures measures = {0};
    sdtf_status status =
        target->geometry ? serve_order_geometry(order, &geometry, error)
                         : sdtf_get_totals(order->entry->asset, filter, &options,
                                           job.keys ? add_numbers : NULL, &job, &numbers, error);
    if (geometry)
        status = sdtf_get_measures(geometry, filter, &options, job.keys ? add_measures : NULL, &job,
                                   &measures, error);
    sdtf_geometry_close(geometry);
    serve_slice_end(&job.slice, job.rows,
                    job.rows > target->offset && job.rows - target->offset > job.slice.count);
    serve_reopen(out);
    serve_render_note(out, &order->filter.note);
    render_text(out, ",\"all\":{");
    if (target->geometry)
        end_measures(out, &measures);
    else
        end_numbers(out, &numbers);
    render_text(out, "}\n");
    return status;
}

/* Damage only ends the search early: the items' own listing tells of it. */
sdtf_status serve_make_columns(serve_order *order, sdtf_error *error)
{
    render_buffer *out = order->out;
    render_names names = {0};
    sdtf_status status = render_find_columns(
        (render_tour){NULL, order->limits, &order->filter.reader, out, NULL}, &names, error);
    render_text(out, "{\"names\":[");
    for (uint32_t i = 0; i < names.count && i < MOST_COLUMNS; i++) {
        render_text(out, i > 0 ? "," : "");
        render_string(out, &names.names[i]);
    }
    render_uint_after(out, "],\"total\":", names.count);
    render_text(out, "}\n");
    render_names_free(&names);
    return serve_is_damage(status) || status == SDTF_ERROR_LIMIT ? SDTF_OK : status;
}

typedef struct census {
    uint8_t *bits;
    uint64_t find, found, places, items;
    serve_damage damage; /* which has entries in a listing too */
} census;

static sdtf_status count_place(void *user, const sdtf_step *step, sdtf_error *error)
{
    (void)error;
    census *job = user;
    sdtf_index item = step->item.index;
    job->items += !(job->bits[item / 8] >> item % 8 & 1);
    job->bits[item / 8] |= (uint8_t)(1 << item % 8);
    if (item == job->find && job->found == UINT64_MAX)
        job->found = job->places + job->damage.count;
    job->places++;
    return SDTF_OK;
}

sdtf_status serve_make_matches(serve_order *order, sdtf_error *error)
{
    serve_packet_add(order->out, NULL, sdtf_count(order->entry->asset, SDTF_ITEMS) / 8 + 1);
    if (order->out->failure)
        return render_no_memory(error);
    census job = {(uint8_t *)order->out->data, order->target->find, .found = UINT64_MAX};
    sdtf_status status = serve_each_place(&order->filter, count_place, &job, &job.damage, error);
    size_t first = 0, end = order->target->limit > 0 ? order->out->size : 0;
    while (end > 0 && !job.bits[end - 1])
        end--;
    while (first < end && !job.bits[first])
        first++;
    memmove(job.bits, job.bits + first, order->out->size = end - first);
    render_buffer json = {0};
    render_format(&json, "{\"bytes\":[%zu,%zu]", first, end - first);
    render_uint_after(&json, ",\"entries\":", job.places + job.damage.count);
    render_uint_after(&json, ",\"items\":", job.items);
    if (job.found != UINT64_MAX)
        render_uint_after(&json, ",\"found\":", job.found);
    serve_render_damage(&json, &job.damage);
    serve_render_note(&json, &order->filter.note);
    render_char(&json, '}');
    serve_packet_end(order->out, &json);
    return status;
}
