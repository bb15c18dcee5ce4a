/* A run of bytes of known size: in memory, or behind range callbacks. It knows nothing of sdTF. */
#ifndef SDTF_SOURCE_SOURCE_H
#define SDTF_SOURCE_SOURCE_H

#include "reader/base/context.h"
#include "reader/json/lines.h"
#include "reader/source/header.h"

struct sdtf_source {
    sdtf_context *context;
    uint64_t size;
    const uint8_t *data;      /* all the bytes; NULL if they come through the transport */
    sdtf_transport transport; /* its resolver outlasts the loading of `data` */
    void *owned;              /* `data`, if it was allocated */
    bool unfinished;          /* `fd` is a pipe, of which `data` is only the start */
    atomic_uint *announced;   /* if `data` is mapped, a bit for each stretch already asked for */
    int fd;                   /* of a local file that holds the bytes as they are, or -1 */
    uint64_t modified;        /* of that file, when it was opened */
    uint64_t identity;        /* the same for every name of that file; 0 for other sources */
    char *folder;             /* absolute; where relative URIs start, or NULL */
    const char *name;         /* of the file in `folder`; empty if the options gave the folder */
    bool remote;              /* it came through a transport of the caller's */
    bool streamed;            /* the attached buffer passes by and is not kept */
    sdtf_document document;   /* its format is 0 until it is found */
    void *content;            /* the document's content, if it had to be copied */
    struct sdtf_stored_index *index;                      /* NULL unless it is fit for use */
    void (*close_index)(struct sdtf_stored_index *index); /* set once it has been looked for */
    sdtf_lines lines;                                     /* of the content, if the file is text */
};

/* An empty source, with a context of its own and the options' folder. */
sdtf_status sdtf_source_create(const sdtf_options *options, sdtf_source **out, sdtf_error *error);

/* Sets the folder to the first `length` bytes of `path`, taken from the working directory, and the
 * name to the rest. */
sdtf_status sdtf_source_set_folder(sdtf_source *source, const char *path, size_t length,
                                   sdtf_error *error);

/* Replaces the source's bytes with an allocation, which it takes. */
void sdtf_source_adopt(sdtf_source *source, void *allocation, size_t size);

/* Maps `fd`. Leaves `data` NULL, which is no failure, if the system does not allow that. */
sdtf_status sdtf_source_map(sdtf_source *source, sdtf_error *error);

/* Makes `data` hold all the bytes. */
sdtf_status sdtf_source_load(sdtf_source *source, sdtf_context *context, sdtf_error *error);

/* The rest take a range that lies inside the source, and may be called from any thread. */

/* As sdtf_os_announce, if the source is mapped. The second is for ranges that are asked for often.
 */
void sdtf_source_announce(const sdtf_source *source, uint64_t offset, uint64_t size, bool at_once);
void sdtf_source_expect(const sdtf_source *source, uint64_t offset, uint64_t size);

/* Gives exactly that range to the sink, whatever the transport does. */
sdtf_status sdtf_source_read(const sdtf_source *source, uint64_t offset, uint64_t size,
                             sdtf_sink_fn sink, void *user, sdtf_error *error);
sdtf_status sdtf_source_copy(const sdtf_source *source, uint64_t offset, size_t size, void *to,
                             sdtf_error *error);

/* Points at the range, or copies it into `*allocation`, which the caller then frees. */
sdtf_status sdtf_source_fetch(const sdtf_source *source, sdtf_context *context, uint64_t offset,
                              uint64_t size, sdtf_bytes *out, void **allocation, sdtf_error *error);

#endif
