/* CRC-32 without a carry-less product, which WebAssembly lacks. libdeflate's tables would take a
 * sixth of the time that Rhino meshes need; .ci/wasm builds them under another name.
 *
 * x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial, and so is its eighth
 * power, in which the same exponents count bytes. Adding that cancels a byte, and adds it to those
 * 145, 183, 211 and 300 places later. So all but the last 300 bytes fold away by XOR alone
 * (Russell, "Chorba: A novel CRC32 implementation", 2024). */
#include "reader/os/compiler.h"

#include <libdeflate.h>
#include <string.h>

uint32_t libdeflate_crc32_by_table(uint32_t crc, const void *buffer, size_t size);

typedef uint8_t lanes SDTF_VECTOR_OF(16);

enum { REACH = 300, PADDED = REACH + 20, STRETCH = 4096, WORTH_FOLDING = 512 };

SDTF_INLINE lanes load(const uint8_t *at)
{
    lanes bytes;
    memcpy(&bytes, at, sizeof bytes);
    return bytes;
}

/* `folded` has REACH bytes before it. The size is a multiple of 16. */
static void fold(const uint8_t *bytes, size_t size, const uint8_t *folded, uint8_t *to)
{
    for (size_t i = 0; i < size; i += sizeof(lanes)) {
        const uint8_t *at = folded + i;
        lanes sum =
            load(bytes + i) ^ load(at - 145) ^ load(at - 183) ^ load(at - 211) ^ load(at - REACH);
        memcpy(to + i, &sum, sizeof sum);
    }
}

uint32_t libdeflate_crc32(uint32_t crc, const void *buffer, size_t len)
{
    if (len < WORTH_FOLDING || !buffer)
        return libdeflate_crc32_by_table(crc, buffer, len);
    uint8_t window[REACH + STRETCH], *const folded = window + REACH, tail[PADDED] = {0};
    /* The register's first value is added to the first four bytes, as if from REACH before them. */
    memset(window, 0, REACH);
    memcpy(window, &(uint32_t){~crc}, sizeof crc);
    const uint8_t *bytes = buffer;
    for (size_t size; (size = (len - REACH) & ~(sizeof(lanes) - 1)) > 0; len -= size) {
        size = size < STRETCH ? size : STRETCH;
        fold(bytes, size, folded, folded);
        memmove(window, window + size, REACH);
        bytes += size;
    }
    memset(folded, 0, PADDED);
    fold(memcpy(tail, bytes, len), PADDED, folded, tail);
    return libdeflate_crc32_by_table(UINT32_MAX, tail, len);
}
