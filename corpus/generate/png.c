/* A PNG of four colours. Its data is stored, not compressed, so no library's version shows in it.
 */
#include "corpus.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

typedef struct png {
    uint8_t bytes[2048];
    size_t size;
} png;

static void put(png *file, const void *data, size_t size)
{
    if (size > sizeof file->bytes - file->size)
        abort();
    memcpy(file->bytes + file->size, data, size);
    file->size += size;
}

static void put_word(png *file, uint32_t word)
{
    const uint8_t bytes[] = {word >> 24, word >> 16 & 255, word >> 8 & 255, word & 255};
    put(file, bytes, sizeof bytes);
}

static void put_chunk(png *file, const char *type, const void *data, size_t size)
{
    put_word(file, (uint32_t)size);
    size_t start = file->size;
    put(file, type, 4);
    put(file, data, size);
    put_word(file, libdeflate_crc32(0, file->bytes + start, size + 4));
}

static unsigned shade(uint32_t column, uint32_t row, uint32_t side)
{
    int x = (int)(2 * column + 1 - side), y = (int)(2 * row + 1 - side), size = (int)side;
    if (4 * abs(x) < size && 4 * abs(y) < size)
        return 3;
    if (3 * abs(4 * x + 3 * y) < 8 * size && 3 * abs(4 * y - 3 * x) < 8 * size)
        return 2;
    return 5 * abs(x) < 4 * size && 5 * abs(y) < 4 * size;
}

sdtf_index add_png(sdtf_writer *writer, const char *name, uint32_t side)
{
    static const uint8_t palette[] = {245, 243, 238, 43, 108, 176, 237, 137, 54, 45, 55, 72};
    png rows = {0}, header = {0}, data = {0}, file = {0};
    for (uint32_t row = 0; row < side; row++) {
        put(&rows, "", 1);
        for (uint32_t column = 0; column < side; column += 4) {
            uint8_t pixels = 0;
            for (uint32_t i = 0; i < 4; i++)
                pixels = (uint8_t)(pixels << 2 | shade(column + i, row, side));
            put(&rows, &pixels, 1);
        }
    }
    put_word(&header, side);
    put_word(&header, side);
    put(&header, "\2\3\0\0\0", 5);
    uint8_t low = rows.size & 255, high = (uint8_t)(rows.size >> 8);
    put(&data, (uint8_t[]){0x78, 1, 1, low, high, 255 - low, 255 - high}, 7);
    put(&data, rows.bytes, rows.size);
    put_word(&data, libdeflate_adler32(1, rows.bytes, rows.size));

    put(&file, "\x89PNG\r\n\x1a\n", 8);
    put_chunk(&file, "IHDR", header.bytes, header.size);
    put_chunk(&file, "PLTE", palette, sizeof palette);
    put_chunk(&file, "IDAT", data.bytes, data.size);
    put_chunk(&file, "IEND", "", 0);
    return add_view(writer, (sdtf_new_view){.content_type = "image/png", .name = name}, file.bytes,
                    file.size);
}
