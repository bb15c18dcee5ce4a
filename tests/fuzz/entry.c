/* What libFuzzer calls. EXERCISE names the target. */
#include "fuzz/targets.h"

#include <string.h>

enum { HEADER_SIZE = 20, TOTAL_AT = 8, CONTENT_AT = 12 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    trial_run(EXERCISE, (sdtf_bytes){data, size});
    return 0;
}

static uint32_t get_u32(const uint8_t *at)
{
    return at[0] | at[1] << 8 | at[2] << 16 | (uint32_t)at[3] << 24;
}

static void put_u32(uint8_t *at, size_t value)
{
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(value >> i * 8);
}

/* A blind change of length would stop at the header. So most changes of a binary sdTF are made to
 * its content or its attached buffer alone, and the header is then made to fit. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (seed % 8 == 0 || size <= HEADER_SIZE || size > capacity || memcmp(data, "sdtf", 4) != 0)
        return LLVMFuzzerMutate(data, size, capacity);
    size_t content = get_u32(data + CONTENT_AT);
    if (content == 0 || content > size - HEADER_SIZE)
        return LLVMFuzzerMutate(data, size, capacity);
    uint8_t *body = data + HEADER_SIZE;
    size_t attached = size - HEADER_SIZE - content;
    if (seed % 8 == 1 && attached > 0) {
        attached = LLVMFuzzerMutate(body + content, attached, capacity - HEADER_SIZE - content);
    } else {
        uint8_t *parked = memmove(data + capacity - attached, body + content, attached);
        content = LLVMFuzzerMutate(body, content, (size_t)(parked - body));
        memmove(body + content, parked, attached);
    }
    put_u32(data + TOTAL_AT, HEADER_SIZE + content + attached);
    put_u32(data + CONTENT_AT, content);
    return HEADER_SIZE + content + attached;
}
