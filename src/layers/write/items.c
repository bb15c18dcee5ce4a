/* Items, sets of attributes and accessors. */
#include "layers/write/datum.h"
#include "layers/write/writer.h"
#include "reader/json/repeats.h"

/* The brackets around a value: the root, its array, the record, and for an attribute one more. */
enum { ITEM_DEPTH = 3, ATTRIBUTE_DEPTH = 4 };

/* Writes what an item and an attribute have in common, and returns the type hint. */
static sdtf_index put_datum(sdtf_writer *writer, sdtf_spool *spool, const sdtf_datum *datum,
                            uint32_t depth)
{
    sdtf_index hint = sdtf_writer_hint(writer, datum);
    if (hint == SDTF_NONE)
        return hint;
    if (datum->kind != SDTF_DATUM_NULL) {
        sdtf_spool_text(spool, "\"value\":");
        sdtf_spool_datum(spool, datum, depth);
        sdtf_spool_text(spool, ",");
    }
    if (datum->accessor != SDTF_NONE) {
        sdtf_record_link(writer, spool, "\"accessor\":", SDTF_ACCESSORS, datum->accessor);
        sdtf_spool_text(spool, ",");
    }
    sdtf_record_link(writer, spool, "\"typeHint\":", SDTF_TYPE_HINTS, hint);
    return hint;
}

sdtf_status sdtf_writer_item(sdtf_writer *writer, sdtf_datum value, sdtf_index attributes,
                             sdtf_index *out, sdtf_error *error)
{
    sdtf_spool *spool = sdtf_record_begin(writer, SDTF_ITEMS);
    if (!spool)
        return sdtf_record_refused(writer, out, error);
    sdtf_index hint = put_datum(writer, spool, &value, ITEM_DEPTH);
    sdtf_record_link(writer, spool, ",\"attributes\":", SDTF_ATTRIBUTES, attributes);
    sdtf_job_append(&writer->job, &writer->item_hints, &hint, sizeof hint);
    return sdtf_record_end(writer, SDTF_ITEMS, out, error);
}

static void require_distinct_names(sdtf_job *job, const sdtf_new_attribute *list, size_t count)
{
    sdtf_repeats repeats;
    sdtf_repeats_start(&repeats, job->task.context, &job->task.error);
    for (size_t i = 0; i < count && list[i].name; i++)
        sdtf_repeats_add(&repeats, &(sdtf_string){list[i].name, strlen(list[i].name), false});
    job->task.status = sdtf_repeats_finish(&repeats);
    /* They come in the order of their addresses, on which no message should depend. */
    const sdtf_string *found = repeats.found.data, *first = found;
    for (size_t i = 1; i < repeats.found.count; i++)
        first = strcmp(found[i].data, first->data) < 0 ? &found[i] : first;
    if (repeats.found.count > 0)
        sdtf_job_fail(job, SDTF_ERROR_ARGUMENT, "has two attributes named \"%s\"", first->data);
    sdtf_repeats_free(&repeats);
}

static void put_attribute(sdtf_writer *writer, sdtf_spool *spool, const sdtf_new_attribute *each)
{
    sdtf_job *job = &writer->job;
    sdtf_spool_string(spool, each->name, strlen(each->name), "the name");
    sdtf_spool_text(spool, ":{");
    put_datum(writer, spool, &each->value, ATTRIBUTE_DEPTH);
    sdtf_spool_text(spool, "}");
    if (!sdtf_job_ok(job)) {
        sdtf_error inner = job->task.error;
        sdtf_error_format(&job->task.error, inner.status, "\"%.60s\": %s", each->name, inner.cause);
        job->task.error.system_error = inner.system_error;
    }
}

sdtf_status sdtf_writer_attributes(sdtf_writer *writer, const sdtf_new_attribute *list,
                                   size_t count, sdtf_index *out, sdtf_error *error)
{
    sdtf_job *job = &writer->job;
    sdtf_spool *spool = sdtf_record_begin(writer, SDTF_ATTRIBUTES);
    if (!spool)
        return sdtf_record_refused(writer, out, error);
    for (size_t i = 0; i < count && sdtf_job_ok(job); i++) {
        sdtf_spool_put(spool, ",", i > 0);
        if (list[i].name)
            put_attribute(writer, spool, &list[i]);
        else
            sdtf_job_fail(job, SDTF_ERROR_ARGUMENT, "attribute %zu has no name", i);
    }
    if (sdtf_job_ok(job))
        require_distinct_names(job, list, count);
    return sdtf_record_end(writer, SDTF_ATTRIBUTES, out, error);
}

sdtf_status sdtf_writer_accessor(sdtf_writer *writer, sdtf_index view, const char *id,
                                 sdtf_index *out, sdtf_error *error)
{
    sdtf_spool *spool = sdtf_record_begin(writer, SDTF_ACCESSORS);
    if (!spool)
        return sdtf_record_refused(writer, out, error);
    if (sdtf_record_exists(writer, SDTF_VIEWS, view))
        sdtf_spool_natural(spool, "\"bufferView\":", view);
    sdtf_spool_member(spool, ",\"id\":", id, "the id");
    return sdtf_record_end(writer, SDTF_ACCESSORS, out, error);
}
