/* A writer's life, and what all of its records share. */
#include "layers/write/writer.h"

sdtf_status sdtf_writer_open(sdtf_output output, const sdtf_write_options *options,
                             sdtf_writer **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_job job;
    sdtf_job_begin(&job, &output, options);
    sdtf_writer *writer = sdtf_job_allocate(&job, 1, sizeof *writer);
    if (!writer) {
        sdtf_job_end(&job);
        return sdtf_task_result(&job.task, error);
    }
    writer->job = job;
    sdtf_new_asset_init(&writer->made, &writer->job);
    for (size_t i = 0; i < SDTF_WRITER_ARRAYS; i++)
        writer->records[i].job = &writer->job;
    for (size_t i = 0; i < SDTF_KNOWN_TYPES; i++)
        writer->known_hints[i] = SDTF_NONE;
    writer->info.job = &writer->job;
    const char *generator = options && options->generator ? options->generator : "libsdtf";
    sdtf_spool_member(&writer->info, "\"generator\":", generator, "the generator");
    if (options)
        sdtf_spool_member(&writer->info, ",\"copyright\":", options->copyright, "the copyright");
    sdtf_status status = sdtf_task_result(&writer->job.task, error);
    if (status == SDTF_OK)
        *out = writer;
    else
        sdtf_writer_close(writer);
    return status;
}

void sdtf_writer_close(sdtf_writer *writer)
{
    if (!writer)
        return;
    for (size_t i = 0; i < SDTF_WRITER_ARRAYS; i++)
        sdtf_spool_end(&writer->records[i]);
    sdtf_spool_end(&writer->info);
    sdtf_own_hint *hints = writer->own_hints.data;
    for (size_t i = 0; i < writer->own_hints.count; i++)
        sdtf_free(hints[i].name);
    sdtf_free(hints);
    sdtf_free(writer->item_hints.data);
    sdtf_free(writer->node_hints.data);
    sdtf_new_asset_free(&writer->made);
    sdtf_job_end(&writer->job);
    sdtf_free(writer);
}

sdtf_status sdtf_writer_finish(sdtf_writer *writer, sdtf_error *error)
{
    static const sdtf_array plug_in_order[] = {SDTF_ATTRIBUTES, SDTF_TYPE_HINTS, SDTF_CHUNKS,
                                               SDTF_NODES,      SDTF_ITEMS,      SDTF_ACCESSORS,
                                               SDTF_VIEWS};
    sdtf_new_asset *made = &writer->made;
    sdtf_spool *head = &made->head.own, *tail = &made->tail.own;
    if (!sdtf_job_ok(&writer->job))
        return sdtf_task_result(&writer->job.task, error);
    for (size_t i = 0; i < sizeof plug_in_order / sizeof *plug_in_order; i++) {
        sdtf_spool_text(head, i ? "],\"" : "{\"");
        sdtf_spool_text(head, sdtf_array_name(plug_in_order[i]));
        sdtf_spool_text(head, "\":[");
        sdtf_rope_add(&made->head, sdtf_strand_spool(&writer->records[plug_in_order[i]], 0));
    }
    sdtf_spool_text(head, "],\"buffers\":[");
    made->has_buffer = writer->counts[SDTF_VIEWS] > 0;
    if (made->has_buffer) {
        sdtf_spool_natural(head, "{\"byteLength\":", sdtf_rope_align(&made->buffer));
        sdtf_spool_text(tail, "}");
    }
    sdtf_spool_text(tail, "],\"asset\":{");
    sdtf_rope_add(&made->tail, sdtf_strand_spool(&writer->info, 0));
    sdtf_spool_text(tail, ",\"version\":\"1.0\"}}");
    sdtf_new_asset_write(made);
    sdtf_status status = sdtf_task_result(&writer->job.task, error);
    sdtf_job_fail(&writer->job, SDTF_ERROR_ARGUMENT, "the writer is already finished");
    return status;
}

sdtf_spool *sdtf_record_begin(sdtf_writer *writer, sdtf_array array)
{
    if (!sdtf_job_ok(&writer->job))
        return NULL;
    sdtf_spool *spool = &writer->records[array];
    writer->record_start = sdtf_spool_size(spool);
    sdtf_spool_put(spool, ",", writer->counts[array] > 0);
    sdtf_spool_text(spool, "{");
    return spool;
}

sdtf_status sdtf_record_refused(const sdtf_writer *writer, sdtf_index *out, sdtf_error *error)
{
    if (out)
        *out = SDTF_NONE;
    return sdtf_task_result(&writer->job.task, error);
}

sdtf_status sdtf_record_end(sdtf_writer *writer, sdtf_array array, sdtf_index *out,
                            sdtf_error *error)
{
    sdtf_job *job = &writer->job;
    sdtf_spool *spool = &writer->records[array];
    sdtf_spool_text(spool, "}");
    writer->content_size += sdtf_spool_size(spool) - writer->record_start;
    if (!sdtf_form_fits(job, writer->content_size, sdtf_rope_size(&writer->made.buffer))) {
        sdtf_job_place(job, array, writer->counts[array]);
        return sdtf_record_refused(writer, out, error);
    }
    /* The content's limit keeps every count far below SDTF_NONE. */
    if (out)
        *out = writer->counts[array];
    writer->counts[array]++;
    return SDTF_OK;
}

bool sdtf_record_exists(sdtf_writer *writer, sdtf_array array, uint64_t index)
{
    if (index < writer->counts[array])
        return true;
    sdtf_job_fail(&writer->job, SDTF_ERROR_RANGE, "names index %s of %s, which has %s so far",
                  sdtf_grouped(index).text, sdtf_array_name(array),
                  sdtf_grouped(writer->counts[array]).text);
    return false;
}
