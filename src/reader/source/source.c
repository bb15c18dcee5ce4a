#include "reader/source/source.h"

#include "reader/base/error.h"
#include "reader/os/os.h"

#include <assert.h>

/* A size that only a transport vouches for is allocated at once up to here, and then in steps as
 * the bytes arrive. */
enum { TRUSTED_SIZE = 16 << 20 };
enum { STRETCH = 64 << 10, WORD_BITS = 32 };

sdtf_status sdtf_source_set_folder(sdtf_source *source, const char *path, size_t length,
                                   sdtf_error *error)
{
    /* Buffers open on first use, when the working directory may be another. */
    sdtf_os_path base;
    sdtf_os_path_base(path, &base);
    size_t start = strlen(base.text), size = strlen(path);
    sdtf_status status;
    char *folder = sdtf_allocate(source->context, (uint64_t)start + size + 2, 1, &status, error);
    if (!folder)
        return status;
    memcpy(folder, base.text, start + 1);
    memcpy(folder + start, path, length);
    folder[start + length] = '\0';
    source->folder = folder;
    source->name = memcpy(folder + start + length + 1, path + length, size - length + 1);
    return SDTF_OK;
}

sdtf_status sdtf_source_create(const sdtf_options *options, sdtf_source **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_context *context;
    sdtf_status status = sdtf_context_create(options, &context, error);
    if (status != SDTF_OK)
        return status;
    sdtf_source *source = sdtf_allocate(context, 1, sizeof *source, &status, error);
    if (!source) {
        sdtf_context_release(context);
        return status;
    }
    *source = (sdtf_source){.context = context, .fd = -1};
    const char *folder = context->options.folder;
    if (folder)
        status = sdtf_source_set_folder(source, folder, strlen(folder), error);
    if (status == SDTF_OK)
        *out = source;
    else
        sdtf_source_close(source);
    return status;
}

static void drop_bytes(sdtf_source *source)
{
    if (source->announced)
        sdtf_os_unmap(source->data, (size_t)source->size);
    sdtf_free(source->announced);
    source->announced = NULL;
    sdtf_os_close(source->fd);
    source->fd = -1;
    sdtf_free(source->owned);
}

void sdtf_source_adopt(sdtf_source *source, void *allocation, size_t size)
{
    drop_bytes(source);
    source->data = source->owned = allocation;
    source->size = size;
}

void sdtf_source_close(sdtf_source *source)
{
    if (!source)
        return;
    sdtf_context *context = source->context;
    if (source->index)
        source->close_index(source->index);
    if (source->transport.close)
        source->transport.close(source->transport.user);
    drop_bytes(source);
    sdtf_free(source->content);
    sdtf_free(source->folder);
    sdtf_free(source->lines.marks);
    sdtf_free(source);
    sdtf_context_release(context);
}

sdtf_status sdtf_source_memory(const void *data, size_t size, const sdtf_options *options,
                               sdtf_source **out, sdtf_error *error)
{
    *out = NULL;
    if (!data && size > 0)
        return SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "the memory to read is NULL");
    sdtf_status status = sdtf_source_create(options, out, error);
    if (!*out)
        return status;
    (*out)->data = data ? data : (const void *)"";
    (*out)->size = size;
    return SDTF_OK;
}

sdtf_status sdtf_source_transport(const sdtf_transport *transport, const sdtf_options *options,
                                  sdtf_source **out, sdtf_error *error)
{
    *out = NULL;
    sdtf_status status =
        transport && transport->read
            ? sdtf_source_create(options, out, error)
            : SDTF_FAIL(error, SDTF_ERROR_ARGUMENT, "a transport needs a read function");
    if (!*out) {
        if (transport && transport->close)
            transport->close(transport->user);
        return status;
    }
    (*out)->transport = *transport;
    (*out)->size = transport->size;
    (*out)->remote = true;
    return SDTF_OK;
}

sdtf_status sdtf_source_map(sdtf_source *source, sdtf_error *error)
{
    if (source->size > PTRDIFF_MAX)
        return SDTF_OK;
    sdtf_status status;
    void *start;
    atomic_uint *announced = sdtf_allocate_zeroed(
        source->context, source->size / STRETCH / WORD_BITS + 1, sizeof *announced, &status, error);
    if (announced && sdtf_os_map(source->fd, 0, (size_t)source->size, false, &start) == 0) {
        source->data = start;
        source->announced = announced;
    } else {
        sdtf_free(announced);
    }
    return status;
}

void sdtf_source_announce(const sdtf_source *source, uint64_t offset, uint64_t size, bool at_once)
{
    if (source->announced)
        sdtf_os_announce(source->data, (size_t)source->size, (size_t)offset, (size_t)size, at_once);
}

/* Sets a stretch's bit, and says whether it was clear. */
static bool claim(atomic_uint *bits, uint64_t stretch)
{
    atomic_uint *word = &bits[stretch / WORD_BITS];
    unsigned bit = 1U << stretch % WORD_BITS;
    return !(atomic_load_explicit(word, memory_order_relaxed) & bit) &&
           !(atomic_fetch_or_explicit(word, bit, memory_order_relaxed) & bit);
}

/* Announcing costs a system call, so each stretch of the file is announced once, for all the small
 * ranges in it. A long range is announced whole, and its last full stretch stands for it. */
void sdtf_source_expect(const sdtf_source *source, uint64_t offset, uint64_t size)
{
    if (!source->announced || size == 0)
        return;
    if (size >= 2 * STRETCH) {
        if (claim(source->announced, (offset + size) / STRETCH - 1))
            sdtf_source_announce(source, offset, size, false);
        return;
    }
    for (uint64_t stretch = offset / STRETCH; stretch * STRETCH < offset + size; stretch++)
        if (claim(source->announced, stretch))
            sdtf_source_announce(source, stretch * STRETCH, STRETCH, false);
}

/* Stands between a transport and a sink, so that no transport can overrun or starve it. */
typedef struct meter {
    sdtf_sink_fn sink;
    void *user;
    uint64_t left;
    sdtf_status status;
} meter;

static sdtf_status pass_metered(void *user, const void *data, size_t size, sdtf_error *error)
{
    meter *flow = user;
    if (flow->status != SDTF_OK || size == 0)
        return flow->status;
    if (size > flow->left)
        return flow->status =
                   SDTF_FAIL(error, SDTF_ERROR_IO, "the transport gave more bytes than were asked");
    flow->left -= size;
    return flow->status = flow->sink(flow->user, data, size, error);
}

sdtf_status sdtf_source_read(const sdtf_source *source, uint64_t offset, uint64_t size,
                             sdtf_sink_fn sink, void *user, sdtf_error *error)
{
    assert(offset <= source->size && size <= source->size - offset);
    if (size == 0)
        return SDTF_OK;
    /* Callbacks are never handed a NULL error, and one that fails without a word gets a cause. */
    sdtf_error cause;
    cause.status = SDTF_OK;
    meter flow = {sink, user, size, SDTF_OK};
    sdtf_status status = SDTF_OK;
    if (source->data) {
        pass_metered(&flow, source->data + offset, (size_t)size, &cause);
    } else {
        const sdtf_transport *transport = &source->transport;
        status = transport->read(transport->user, offset, size, pass_metered, &flow, &cause);
    }
    if (flow.status != SDTF_OK)
        status = flow.status;
    if (status == SDTF_OK && flow.left > 0)
        return SDTF_FAIL_AT(error, SDTF_ERROR_IO, NULL, offset + size - flow.left,
                            "the transport stopped %s bytes short", sdtf_grouped(flow.left).text);
    if (status != SDTF_OK && cause.status != status)
        return sdtf_set_error(error, status, NULL);
    if (status != SDTF_OK && error)
        *error = cause;
    return status;
}

static sdtf_status store(void *user, const void *data, size_t size, sdtf_error *error)
{
    (void)error;
    uint8_t **to = user;
    memcpy(*to, data, size);
    *to += size;
    return SDTF_OK;
}

sdtf_status sdtf_source_copy(const sdtf_source *source, uint64_t offset, size_t size, void *to,
                             sdtf_error *error)
{
    uint8_t *at = to;
    return sdtf_source_read(source, offset, size, store, &at, error);
}

typedef struct collection {
    sdtf_context *context;
    uint8_t *data;
    uint64_t count, capacity, expected;
} collection;

static sdtf_status collect(void *user, const void *data, size_t size, sdtf_error *error)
{
    collection *all = user;
    if (size > all->capacity - all->count) {
        uint64_t needed = all->count + size;
        uint64_t capacity = needed > all->expected / 4 ? all->expected : needed * 4;
        sdtf_status status;
        uint8_t *grown = sdtf_reallocate(all->context, all->data, capacity, 1, &status, error);
        if (!grown)
            return status;
        all->data = grown;
        all->capacity = capacity;
    }
    memcpy(all->data + all->count, data, size);
    all->count += size;
    return SDTF_OK;
}

sdtf_status sdtf_source_fetch(const sdtf_source *source, sdtf_context *context, uint64_t offset,
                              uint64_t size, sdtf_bytes *out, void **allocation, sdtf_error *error)
{
    *allocation = NULL;
    if (source->data) {
        sdtf_source_expect(source, offset, size);
        *out = (sdtf_bytes){source->data + offset, (size_t)size};
        return SDTF_OK;
    }
    collection all = {.context = context, .expected = size};
    all.capacity = source->fd >= 0 || size < TRUSTED_SIZE ? size : TRUSTED_SIZE;
    sdtf_status status;
    all.data = sdtf_allocate(context, all.capacity, 1, &status, error);
    if (all.data)
        status = sdtf_source_read(source, offset, size, collect, &all, error);
    if (status != SDTF_OK) {
        sdtf_free(all.data);
        return status;
    }
    *out = (sdtf_bytes){all.data, (size_t)size};
    *allocation = all.data;
    return SDTF_OK;
}

sdtf_status sdtf_source_load(sdtf_source *source, sdtf_context *context, sdtf_error *error)
{
    if (source->data)
        return SDTF_OK;
    sdtf_bytes bytes;
    sdtf_status status =
        sdtf_source_fetch(source, context, 0, source->size, &bytes, &source->owned, error);
    source->data = source->owned;
    return status;
}
