#include "layers/write/compress.h"

#include <libdeflate.h>

bool sdtf_compressible(sdtf_job *job, uint64_t size)
{
    uint64_t limit = job->task.context->options.limits.max_inflated;
    if (size > limit)
        sdtf_job_fail(job, SDTF_ERROR_LIMIT,
                      "as gzip, the view would pass the limit of %s inflated bytes; store it as "
                      "it is, or raise limits.max_inflated",
                      sdtf_grouped(limit).text);
    return sdtf_job_ok(job);
}

void sdtf_spool_gzip(sdtf_spool *spool, sdtf_bytes plain)
{
    sdtf_job *job = spool->job;
    if (!sdtf_compressible(job, plain.size))
        return;
    if (!job->compressor &&
        !(job->compressor = libdeflate_alloc_compressor((int)job->gzip_level))) {
        sdtf_job_fail(job, SDTF_ERROR_MEMORY, "out of memory");
        return;
    }
    /* Not zeroed: the memory pages that compression saves are never touched. */
    size_t room = libdeflate_gzip_compress_bound(job->compressor, plain.size);
    void *packed = sdtf_allocate(job->task.context, room, 1, &job->task.status, &job->task.error);
    if (packed)
        sdtf_spool_put(spool, packed,
                       libdeflate_gzip_compress(job->compressor, plain.size ? plain.data : packed,
                                                plain.size, packed, room));
    sdtf_free(packed);
}
