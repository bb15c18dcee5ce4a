#include "programs/serve/made/exports.h"

#include "programs/common/table.h"

static sdtf_status put(void *out, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    render_bytes(out, data, size);
    return ((render_buffer *)out)->failure ? SDTF_ERROR_IO : SDTF_OK;
}

sdtf_status serve_make_glb(serve_order *order, sdtf_error *error)
{
    sdtf_export_options options = {.flags = order->target->merge ? SDTF_EXPORT_MERGE : 0};
    sdtf_geometry *geometry;
    sdtf_status status = serve_order_geometry(order, &geometry, error);
    if (status == SDTF_OK)
        status = sdtf_write_glb(geometry, &order->filter.library, sdtf_output_sink(put, order->out),
                                &options, error);
    sdtf_geometry_close(geometry);
    return status;
}

sdtf_status serve_make_csv(serve_order *order, sdtf_error *error)
{
    render_tour tour = {&order->filter.library, order->limits, &order->filter.reader, order->out,
                        NULL};
    render_csv csv = {.out = order->out, .guards = true, .escapes = true};
    render_names columns = {0};
    sdtf_status status = render_find_columns(tour, &columns, error);
    render_csv_begin(&csv);
    if (status == SDTF_OK)
        status = render_table(&tour, &columns, &csv, error);
    if (csv.long_cells > 0 || csv.rows > RENDER_CSV_ROWS)
        serve_keep_note(&order->filter.note, "it has more rows or longer cells than Excel keeps");
    render_names_free(&columns);
    return status;
}
