#include "programs/serve/slice.h"

#include <assert.h>

#include "programs/common/text.h"

#define FULL_SIZE (4 << 20)

serve_slice serve_slice_begin(render_buffer *out, const serve_target *target, const char *name)
{
    serve_slice slice = {out, target->offset, target->limit, 0};
    render_uint_after(slice.out, "{\"offset\":", slice.offset);
    render_format(slice.out, ",\"%s\":[", name);
    return slice;
}

bool serve_slice_add(serve_slice *slice)
{
    if (slice->count == slice->limit || slice->out->size >= FULL_SIZE || slice->out->failure)
        return false;
    if (slice->count++ > 0)
        render_char(slice->out, ',');
    return true;
}

void serve_slice_end(serve_slice *slice, uint64_t length, bool more)
{
    render_char(slice->out, ']');
    if (length != SERVE_NO_LENGTH)
        render_uint_after(slice->out, ",\"total\":", length);
    render_text(slice->out, ",\"next\":");
    if (more)
        render_uint(slice->out, slice->offset + slice->count);
    else
        render_text(slice->out, "null");
    render_char(slice->out, '}');
}

void serve_reopen(render_buffer *out)
{
    assert(!out->sink && (out->failure || out->data[out->size - 1] == '}'));
    if (!out->failure)
        out->size--;
}
