/* One state of one served file, and the asset in it once somebody has asked for that. Requests hold
 * references, so each sees one state from start to end whatever happens to the path. */
#ifndef SERVE_ENTRY_H
#define SERVE_ENTRY_H

#include <stdatomic.h>
#include <sys/queue.h>

#include "programs/common/records.h"
#include "programs/serve/file.h"
#include "programs/serve/root.h"
#include "programs/serve/scene/parts.h"
#include "programs/serve/walks.h"
#include "reader/os/os.h"

typedef struct serve_entry {
    atomic_size_t references;
    char *path, *folder, *home;
    serve_file file; /* `fd` is -1 for an asset that came from a pipe or a URL */

    const sdtf_asset *_Atomic asset; /* NULL until serve_entry_load has succeeded */
    render_reader reader;            /* knows the first type hints; each request works on a copy */
    bool converted;                  /* from gs-JSON */
    atomic_size_t memory;            /* that the asset has allocated */
    atomic_uint externals;           /* how often the asset has asked for an external buffer */
    bool allows_outside;
    bool is_linked; /* its buffers may be in `home`, which is not `folder` */
    time_t opened;
    serve_walks walks;
    serve_parts parts;
    uint64_t serial; /* no other entry has had it */

    sdtf_os_mutex lock; /* for loading, and for adding to `buffers` */
    sdtf_asset *owned;
    sdtf_error failure;           /* kept, so that a bad file is not read again for each request */
    serve_file *_Atomic *buffers; /* by index; NULL until first used */

    sdtf_index *_Atomic probes; /* a view of each buffer, or SDTF_NONE; NULL until first used */

    bool cached;        /* this and all below belong to the cache */
    uint64_t confirmed; /* a moment after which the path was seen to name this file */
    LIST_ENTRY(serve_entry) bucket;
    TAILQ_ENTRY(serve_entry) by_use;
} serve_entry;

/* Each gives the first reference. */
sdtf_status serve_entry_open(const serve_root *root, const char *path, serve_entry **out,
                             sdtf_error *error);

/* For what has no file: an asset that outlives the entry, or else a source, which is taken. */
sdtf_status serve_entry_adopt(const char *path, const sdtf_asset *asset, sdtf_source *source,
                              serve_entry **out, sdtf_error *error);

serve_entry *serve_entry_retain(serve_entry *entry);
void serve_entry_release(serve_entry *entry);

/* Reads the asset, or waits for the thread that is doing so. */
sdtf_status serve_entry_load(serve_entry *entry, const sdtf_options *options, sdtf_error *error);

/* The file that holds a view, and the offset in it. `*file` is NULL if the view is in none.
 * SDTF_ERROR_CHANGED means that an external buffer has changed, and the entry is of no more use. */
sdtf_status serve_entry_locate(serve_entry *entry, const sdtf_view *view, const serve_file **file,
                               uint64_t *offset, sdtf_error *error);

/* The state of the asset and all its buffers. Its tag is empty if a buffer is missing, or if there
 * are too many to watch. It fails as serve_entry_locate does if one has changed. */
sdtf_status serve_entry_version(serve_entry *entry, serve_version *out, sdtf_error *error);

/* Whether the file should be opened anew after a request that ended with `status`, because the
 * entry may remember a failure that has passed, or holds too many files. */
bool serve_entry_is_spent(const serve_entry *entry, sdtf_status status);

#endif
