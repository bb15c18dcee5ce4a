#include "layers/write/spool.h"

#include "reader/base/hex.h"
#include "reader/base/utf8.h"

#include <assert.h>

enum { FIRST_CAPACITY = 1 << 10, LAST_CAPACITY = 1 << 20 };

/* Takes the result of a call on a scratch file in `folder`. */
static void note_scratch(sdtf_job *job, int failure, const char *folder)
{
    if (failure)
        job->task.status = sdtf_fail_system(&job->task.error, failure,
                                            "cannot write a temporary file in %s", folder);
}

int sdtf_open_scratch(sdtf_job *job)
{
    const char *folder = job->spool_folder;
    int fd = -1, failure = sdtf_job_ok(job) ? sdtf_os_open_scratch(&folder, false, &fd) : 0;
    note_scratch(job, failure, folder);
    return fd;
}

static void move_on(sdtf_spool *spool, const void *data, size_t size)
{
    sdtf_job *job = spool->job;
    if (!sdtf_job_ok(job) || size == 0)
        return;
    if (spool->moved == 0)
        spool->folder = job->spool_folder;
    int failure = 0;
    if (spool->target)
        job->task.status = sdtf_target_write(spool->target, data, size, &job->task.error);
    else if (spool->moved > 0 ||
             !(failure = sdtf_os_open_scratch(&spool->folder, false, &spool->fd)))
        failure = sdtf_os_write(spool->fd, data, size);
    spool->moved += size;
    note_scratch(job, failure, spool->folder);
}

static void flush(sdtf_spool *spool)
{
    move_on(spool, spool->data, spool->used);
    spool->used = 0;
}

void sdtf_spool_end(sdtf_spool *spool)
{
    if (spool->target)
        flush(spool);
    else if (spool->moved > 0)
        sdtf_os_close(spool->fd);
    sdtf_free(spool->data);
}

sdtf_status sdtf_spool_commit(sdtf_spool *spool, sdtf_error *error)
{
    sdtf_job *job = spool->job;
    sdtf_spool_end(spool);
    (void)SDTF_JOB_DO(job, sdtf_target_commit(job->target, &job->task.error));
    sdtf_job_end(job);
    return sdtf_task_result(&job->task, error);
}

bool sdtf_spool_make_room(sdtf_spool *spool, size_t size)
{
    sdtf_job *job = spool->job;
    size_t most = spool->target ? SDTF_TARGET_PIECE : LAST_CAPACITY;
    if (size > most - spool->used)
        flush(spool);
    if (size > most || !sdtf_job_ok(job))
        return false;
    size_t capacity = spool->capacity ? spool->capacity : FIRST_CAPACITY;
    while (capacity < spool->used + size)
        capacity *= 4;
    assert(capacity <= most);
    char *data = capacity == spool->capacity
                     ? spool->data
                     : sdtf_reallocate(job->task.context, spool->data, capacity, 1,
                                       &job->task.status, &job->task.error);
    if (data) {
        spool->data = data;
        spool->capacity = capacity;
    }
    return data != NULL;
}

void sdtf_spool_overflow(sdtf_spool *spool, const void *data, size_t size)
{
    if (sdtf_spool_make_room(spool, size)) {
        memcpy(spool->data + spool->used, data, size);
        spool->used += size;
    } else {
        move_on(spool, data, size);
    }
}

bool sdtf_read_part(sdtf_job *job, int fd, uint64_t offset, size_t size, char *to)
{
    if (!sdtf_job_ok(job))
        return false;
    size_t got;
    int failure = sdtf_os_fill(fd, offset, to, size, &got);
    if (failure)
        job->task.status =
            sdtf_fail_system(&job->task.error, failure, "cannot read the bytes to copy");
    else if (got < size)
        sdtf_job_fail(job, SDTF_ERROR_CHANGED, "a file shrank while it was copied");
    return sdtf_job_ok(job);
}

void sdtf_spool_copy(sdtf_spool *spool, int fd, uint64_t offset, uint64_t length)
{
    uint64_t done = 0;
    if (length >= SDTF_TARGET_PIECE && !spool->target->output.sink) {
        flush(spool);
        if (sdtf_job_ok(spool->job))
            spool->moved += done = sdtf_os_copy(fd, offset, length, spool->target->output.fd);
    }
    for (size_t size; done < length; done += size, spool->used += size) {
        size = length - done < SDTF_TARGET_PIECE ? (size_t)(length - done) : SDTF_TARGET_PIECE;
        if (!sdtf_spool_make_room(spool, size) ||
            !sdtf_read_part(spool->job, fd, offset + done, size, spool->data + spool->used))
            return;
    }
}

static void put_digits(sdtf_spool *spool, const char *before, const char *digits, size_t size)
{
    sdtf_spool_text(spool, before);
    sdtf_spool_put(spool, digits, sdtf_without_point(digits, size));
}

void sdtf_put_double(sdtf_spool *spool, const char *before, double number)
{
    char digits[SDTF_DIGITS_ROOM];
    put_digits(spool, before, digits, sdtf_print_double(number + 0.0, digits));
}

void sdtf_put_float(sdtf_spool *spool, const char *before, float number)
{
    char digits[SDTF_DIGITS_ROOM];
    put_digits(spool, before, digits, sdtf_print_float(number + 0.0F, digits));
}

static void put_escape(sdtf_spool *spool, uint8_t byte)
{
    static const char letters[] = {['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n', ['\f'] = 'f',
                                   ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\'};
    char text[] = {'\\', 'u', '0', '0', sdtf_hex_lower(byte >> 4), sdtf_hex_lower(byte)};
    if (letters[byte])
        text[1] = letters[byte];
    sdtf_spool_put(spool, text, letters[byte] ? 2 : sizeof text);
}

void sdtf_spool_string(sdtf_spool *spool, const char *text, size_t size, const char *what)
{
    sdtf_spool_text(spool, "\"");
    size_t written = 0;
    for (size_t at = 0, length; at < size; at += length) {
        uint32_t code;
        if (!(length = sdtf_utf8_read(text + at, text + size, &code))) {
            sdtf_job_fail(spool->job, SDTF_ERROR_JSON, "%s is not UTF-8: its byte %s is 0x%02x",
                          what, sdtf_grouped(at).text, (uint8_t)text[at]);
            return;
        }
        if (code < 0x20 || code == '"' || code == '\\') {
            sdtf_spool_put(spool, text + written, at - written);
            put_escape(spool, (uint8_t)code);
            written = at + 1;
        }
    }
    if (written < size)
        sdtf_spool_put(spool, text + written, size - written);
    sdtf_spool_text(spool, "\"");
}

void sdtf_spool_member(sdtf_spool *spool, const char *key, const char *text, const char *what)
{
    if (text) {
        sdtf_spool_text(spool, key);
        sdtf_spool_string(spool, text, strlen(text), what);
    }
}
