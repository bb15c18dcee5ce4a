/* An open file that may change at any moment.
 *
 * Its mapping is only ever handed to the kernel's send, which fails with EFAULT where a read of our
 * own would raise SIGBUS. Whatever the server itself looks at comes through pread. */
#ifndef SERVE_FILE_H
#define SERVE_FILE_H

#include "programs/serve/headers.h"
#include "reader/os/os.h"
#include "sdtf.h"

#define SERVE_TAG_SIZE 104

/* One state of a file as HTTP tells it from others. It is made of the size and the time alone, so
 * that copies of the server on other machines agree. */
typedef struct serve_version {
    char etag[SERVE_TAG_SIZE];
    char date[SERVE_DATE_SIZE];
    time_t modified;
} serve_version;

serve_version serve_version_of(const sdtf_os_info *file);

/* FNV-1a, going on from `hash`. */
static inline uint64_t serve_hash(uint64_t hash, const char *text)
{
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * UINT64_C(1099511628211);
    return hash;
}

typedef struct serve_mapping {
    void *start; /* NULL for none */
    size_t size;
} serve_mapping;

void serve_unmap(serve_mapping *mapping);

typedef struct serve_file {
    int fd; /* the caller's */
    sdtf_os_info status;
    serve_version version;
    serve_mapping whole;
} serve_file;

/* Returns 0 or an errno. */
int serve_file_init(serve_file *file, int fd);

/* Whether `now` describes this file, unchanged. */
bool serve_file_is(const serve_file *file, const sdtf_os_info *now);

/* Whether the file behind the descriptor was written to, replaced or deleted. */
bool serve_file_changed(const serve_file *file);

/* Whether its bytes may differ from those that it had. A file that only lost its name to another
 * one is intact, so what was read from it holds. */
bool serve_file_written(const serve_file *file);

/* The address of a part of the file, for sending; NULL if it cannot be mapped. Where the whole file
 * is not kept mapped, `window` gets a mapping for the caller to remove. */
const void *serve_file_address(const serve_file *file, uint64_t offset, uint64_t length,
                               serve_mapping *window);

sdtf_status serve_file_read(const serve_file *file, uint64_t offset, void *buffer, size_t size,
                            sdtf_error *error);

/* Fills `error` from an errno, and returns SDTF_ERROR_IO. */
sdtf_status serve_system_error(sdtf_error *error, int number);

#endif
