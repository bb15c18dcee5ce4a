/* An output buffer that either grows or drains into a sink. Appending never fails: the first
 * failure is kept in `failure`, later bytes are dropped, and the owner looks once at the end. */
#ifndef RENDER_BUFFER_H
#define RENDER_BUFFER_H

#include "reader/os/compiler.h"
#include "sdtf.h"

#include <stdlib.h>
#include <string.h>

/* Takes all the bytes and returns 0, or returns an errno. */
typedef int (*render_sink_fn)(void *user, const void *data, size_t size);

/* Zeroed, it is empty and grows; `data` is from malloc, is not NUL-terminated, and may be taken
 * instead of calling render_free. With a sink it keeps a fixed size. */
typedef struct render_buffer {
    char *data;
    size_t size, capacity;
    render_sink_fn sink;
    void *user;
    uint64_t drained; /* bytes that the sink has had */
    int failure;      /* an errno, or 0 */
} render_buffer;

void render_free(render_buffer *out);

/* Gives the sink, if there is one, what is held. Returns `failure`. */
int render_flush(render_buffer *out);

/* The slow path of render_bytes. */
void render_overflow(render_buffer *out, const void *data, size_t size);

/* Room for `size` bytes at the end, which count once `out->size` is raised. NULL on failure. */
char *render_reserve(render_buffer *out, size_t size);

static inline void render_bytes(render_buffer *out, const void *data, size_t size)
{
    if (size >= out->capacity - out->size) {
        render_overflow(out, data, size);
        return;
    }
    memcpy(out->data + out->size, data, size);
    out->size += size;
}

static inline void render_text(render_buffer *out, const char *text)
{
    render_bytes(out, text, strlen(text));
}

static inline void render_char(render_buffer *out, char character)
{
    render_bytes(out, &character, 1);
}

/* Neither escapes anything: text from a file or a user goes through text.h. */
SDTF_PRINTF(2, 3) void render_format(render_buffer *out, const char *format, ...);
void render_repeat(render_buffer *out, char character, size_t count);

/* render_undo takes back what was appended since render_mark, so that an error leaves no half
 * line. Past 64 KiB a sink may have had some of it, and that stays. */
uint64_t render_mark(render_buffer *out);
void render_undo(render_buffer *out, uint64_t mark);

static inline sdtf_status render_no_memory(sdtf_error *error)
{
    return sdtf_set_error(error, SDTF_ERROR_MEMORY, "out of memory");
}

/* realloc for an array; NULL too if its size does not fit. */
static inline void *render_resize(void *array, size_t count, size_t size)
{
    size_t bytes;
    return SDTF_MULTIPLY_OVERFLOWS(count, size, &bytes) ? NULL : realloc(array, bytes);
}

#endif
