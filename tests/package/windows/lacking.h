/* What the tests of tests/reader/asset use and Windows lacks. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline char *copy_to_end(char *to, const char *text)
{
    return strcpy(to, text) + strlen(text);
}

/* One at a time: a file in the working folder, which is read back when it is closed. */
static struct {
    FILE *file;
    char **text;
    size_t *size;
} memory_stream;

static inline FILE *open_memstream(char **text, size_t *size)
{
    memory_stream.text = text;
    memory_stream.size = size;
    return memory_stream.file = fopen("stream", "w+bTD");
}

static inline int close_and_keep(FILE *file)
{
    if (file == memory_stream.file) {
        size_t size = (size_t)ftell(file);
        rewind(file);
        *memory_stream.text = calloc(size + 1, 1);
        *memory_stream.size = fread(*memory_stream.text, 1, size, file);
        memory_stream.file = NULL;
    }
    return fclose(file);
}

#define stpcpy copy_to_end
#define fclose close_and_keep
