/* libsdtf: writing sdTF, and converting between its forms. The rules of sdtf.h hold here, and:
 *
 *  - Records are added from the leaves up: a record names only records that are already there.
 *  - A writer belongs to one thread at a time. It keeps no pointer that it is given, except for the
 *    bytes of a view marked SDTF_VIEW_BORROW, and the `user` of an output or allocator.
 *  - A writer's first failure is final: every later call gives the same error. So it is enough to
 *    check sdtf_writer_finish.
 *  - `out`, the index of the new record, may be NULL. After a failure it is SDTF_NONE.
 *  - The same calls give the same bytes.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_WRITE_H
#define SDTF_WRITE_H

#include "sdtf.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Where the bytes go --------------------------------------------------------------------- */

/* Make one with the functions below. A zeroed output is none. */
typedef struct sdtf_output {
    uint32_t kind;     /* private */
    int fd;            /* private */
    const char *path;  /* private */
    sdtf_sink_fn sink; /* private */
    void *user;        /* private */
    uint64_t reserved[2];
} sdtf_output;

/* A file, replaced atomically: after a failure or a kill the old one is whole. Its permissions and
 * ACL are kept (on plain POSIX, only its owner's), and a symbolic link is followed. A device, a
 * named pipe, or a name for an open descriptor such as /dev/stdout, is written to as it is. */
SDTF_API sdtf_output sdtf_output_path(const char *path);

/* Both get the bytes in order, with no seeking. The descriptor stays the caller's. */
SDTF_API sdtf_output sdtf_output_fd(int fd);
SDTF_API sdtf_output sdtf_output_sink(sdtf_sink_fn sink, void *user);

typedef enum sdtf_write_form {
    SDTF_WRITE_AUTO = 0,    /* JSON for a path that ends in .jsdtf, in any case; else binary */
    SDTF_WRITE_BINARY = 1,  /* .sdtf: the views are attached */
    SDTF_WRITE_JSON = 2,    /* .jsdtf: the views, if there are any, are in an external buffer */
    SDTF_WRITE_EMBEDDED = 3 /* .jsdtf: the views are in a data URI */
} sdtf_write_form;

/* What becomes of the encoding of each view. */
typedef enum sdtf_recode {
    SDTF_RECODE_KEEP = 0,
    SDTF_RECODE_GZIP = 1, /* compress every view that has no encoding */
    SDTF_RECODE_PLAIN = 2 /* inflate every gzip view */
} sdtf_recode;

/* Zeroed options, or NULL, mean the defaults. */
typedef struct sdtf_write_options {
    sdtf_write_form form;
    sdtf_recode recode;
    uint32_t gzip_level;   /* 1 to 12; 6 */
    const char *generator; /* "libsdtf"; sdtf_convert keeps the asset's own */
    const char *copyright; /* none; sdtf_convert keeps the asset's own */
    /* The external buffer of SDTF_WRITE_JSON, and the URI by which the asset names it. Set both or
     * neither. For a path such as a.jsdtf the default is a.bin beside it, or a-1.bin and so on if
     * that is a file which the old a.jsdtf does not own. Other outputs have none. */
    sdtf_output buffer;
    const char *buffer_uri;
    /* Where what outgrows a few MiB waits, in files without a name, until the asset is finished.
     * By default the folder of the path, else $TMPDIR, else the system's own. */
    const char *spool_folder;
    sdtf_limits limits; /* max_depth for raw JSON, max_inflated for gzip, and max_memory */
    sdtf_allocator allocator;
    sdtf_note_fn note; /* optional: told what was mended, and of a buffer that got another name */
    void *note_user;
    uint64_t index; /* not 0: store an index, as sdtf_store_index does */
    uint64_t reserved[5];
} sdtf_write_options;

/* ---- Values --------------------------------------------------------------------------------- */

/* The value of an item or attribute, with its type. Make one with the functions below. They cannot
 * fail and copy nothing: the value is read and checked by the call that it is passed to. */
typedef struct sdtf_datum {
    sdtf_index accessor; /* SDTF_NONE; set it to make the value a preview of that accessor */
    sdtf_type type;      /* private */
    uint32_t kind;       /* private */
    const char *hint;    /* private */
    const void *data;    /* private */
    uint64_t words[2];   /* private */
    uint64_t reserved[2];
} sdtf_datum;

/* No value: a null of that type, or what an accessor names (data, image, rhino.*). */
SDTF_API sdtf_datum sdtf_datum_null(sdtf_type type);
SDTF_API sdtf_datum sdtf_datum_accessor(sdtf_type type, sdtf_index accessor);

SDTF_API sdtf_datum sdtf_datum_boolean(bool value);
SDTF_API sdtf_datum sdtf_datum_char(uint32_t code_point);

/* `type` is any of int8 to uint64, and the value must fit it. */
SDTF_API sdtf_datum sdtf_datum_integer(sdtf_type type, int64_t value);
SDTF_API sdtf_datum sdtf_datum_natural(sdtf_type type, uint64_t value);

/* The shortest digits that read back to the same bits. NaN and the infinities become the strings
 * that .NET writes. */
SDTF_API sdtf_datum sdtf_datum_single(float value);
SDTF_API sdtf_datum sdtf_datum_double(double value);

/* The text that sdtf_datum_double writes, in any locale and without quotes: 0.1, 7.0, -0.0, 1e-7,
 * 1.5e+21, NaN, Infinity or -Infinity. It is stored as snprintf stores, and the whole length is
 * returned. 32 bytes always suffice. */
SDTF_API size_t sdtf_double_to_text(double value, char *buffer, size_t capacity);

/* A JSON number such as "19.90", whose digits are kept. */
SDTF_API sdtf_datum sdtf_datum_decimal(const char *digits);

/* A string of UTF-8: up to its NUL, or of that size. */
SDTF_API sdtf_datum sdtf_datum_string(const char *text);
SDTF_API sdtf_datum sdtf_datum_text(const char *text, size_t size);

SDTF_API sdtf_datum sdtf_datum_guid(const sdtf_guid *value);
SDTF_API sdtf_datum sdtf_datum_color(const sdtf_color *value);
SDTF_API sdtf_datum sdtf_datum_path(const sdtf_path *value);

/* Any point or vector type, and any other geometry but a matrix, from its numbers in the order of
 * its JSON. `count` must be one that the type can have. */
SDTF_API sdtf_datum sdtf_datum_numbers(sdtf_type type, const double *numbers, size_t count);

SDTF_API sdtf_datum sdtf_datum_point3d(const sdtf_xyz *value);
SDTF_API sdtf_datum sdtf_datum_vector3d(const sdtf_xyz *value);
SDTF_API sdtf_datum sdtf_datum_arc(const sdtf_arc *value);
SDTF_API sdtf_datum sdtf_datum_bounding_box(const sdtf_bounding_box *value);
SDTF_API sdtf_datum sdtf_datum_box(const sdtf_box *value);
SDTF_API sdtf_datum sdtf_datum_circle(const sdtf_circle *value);
SDTF_API sdtf_datum sdtf_datum_complex(const sdtf_complex *value);
SDTF_API sdtf_datum sdtf_datum_cone(const sdtf_cone *value);
SDTF_API sdtf_datum sdtf_datum_cylinder(const sdtf_cylinder *value);
SDTF_API sdtf_datum sdtf_datum_ellipse(const sdtf_ellipse *value);
SDTF_API sdtf_datum sdtf_datum_interval(const sdtf_interval *value);
SDTF_API sdtf_datum sdtf_datum_interval2(const sdtf_interval2 *value);
SDTF_API sdtf_datum sdtf_datum_line(const sdtf_line *value);
SDTF_API sdtf_datum sdtf_datum_plane(const sdtf_plane *value);
SDTF_API sdtf_datum sdtf_datum_ray(const sdtf_ray *value);
SDTF_API sdtf_datum sdtf_datum_rectangle(const sdtf_rectangle *value);
SDTF_API sdtf_datum sdtf_datum_sphere(const sdtf_sphere *value);
SDTF_API sdtf_datum sdtf_datum_torus(const sdtf_torus *value);
SDTF_API sdtf_datum sdtf_datum_polyline(const sdtf_xyz *points, size_t count);
SDTF_API sdtf_datum sdtf_datum_matrix(const double *row_by_row, size_t rows, size_t columns);

/* A transform is stored column by column; fill it with sdtf_transform_set. */
SDTF_API sdtf_datum sdtf_datum_transform(const sdtf_transform *value);
SDTF_API sdtf_datum sdtf_datum_transform_list(const sdtf_transform *transforms, size_t count);

/* JSON text, written as it stands: an object or array of type json, or a value under any hint, one
 * of your own too. It is held to RFC 8259, and to the hint if that is known. NULL is no value. */
SDTF_API sdtf_datum sdtf_datum_json(const char *json, size_t size);
SDTF_API sdtf_datum sdtf_datum_raw(const char *hint, const char *json, size_t size);

/* A value as the reader gives it, of a known type. Its view is not carried over. */
SDTF_API sdtf_datum sdtf_datum_typed(const sdtf_typed *value);

/* ---- The writer ----------------------------------------------------------------------------- */

typedef struct sdtf_writer sdtf_writer;

/* Close the writer with sdtf_writer_close, finished or not. */
SDTF_API sdtf_status sdtf_writer_open(sdtf_output output, const sdtf_write_options *options,
                                      sdtf_writer **out, sdtf_error *error);

/* Writes the asset out. Nothing reaches the output before this call, and no call but
 * sdtf_writer_close may follow it. */
SDTF_API sdtf_status sdtf_writer_finish(sdtf_writer *writer, sdtf_error *error);

/* If the writer was not finished, its output stays as it was. */
SDTF_API void sdtf_writer_close(sdtf_writer *writer);

enum {
    SDTF_VIEW_GZIP = 1 << 0,    /* compress the bytes */
    SDTF_VIEW_GZIPPED = 1 << 1, /* they are gzip already; it is checked */
    /* Do not copy them now: the memory, or the open descriptor and its file, stay as they are until
     * the writer is finished. */
    SDTF_VIEW_BORROW = 1 << 2
};

typedef struct sdtf_new_view {
    const char *content_type; /* "application/octet-stream" */
    const char *name;         /* optional */
    uint32_t flags;
    uint64_t reserved[4];
} sdtf_new_view;

/* A buffer view. `view` may be NULL. Compressing or checking holds that one view in memory. */
SDTF_API sdtf_status sdtf_writer_view(sdtf_writer *writer, const sdtf_new_view *view,
                                      const void *data, size_t size, sdtf_index *out,
                                      sdtf_error *error);

/* The same from `length` bytes at `offset` of a descriptor; SDTF_UNLIMITED is all that is left. A
 * pipe is read from where it stands, and `offset` must be 0. */
SDTF_API sdtf_status sdtf_writer_view_fd(sdtf_writer *writer, const sdtf_new_view *view, int fd,
                                         uint64_t offset, uint64_t length, sdtf_index *out,
                                         sdtf_error *error);

/* An accessor to a view, or to the object with that `id` inside it. `id` may be NULL. */
SDTF_API sdtf_status sdtf_writer_accessor(sdtf_writer *writer, sdtf_index view, const char *id,
                                          sdtf_index *out, sdtf_error *error);

typedef struct sdtf_new_attribute {
    const char *name;
    sdtf_datum value;
} sdtf_new_attribute;

/* A set of attributes with distinct names, for any number of items, nodes and chunks to share. */
SDTF_API sdtf_status sdtf_writer_attributes(sdtf_writer *writer, const sdtf_new_attribute *list,
                                            size_t count, sdtf_index *out, sdtf_error *error);

/* Here and below, `attributes` is a set or SDTF_NONE. */
SDTF_API sdtf_status sdtf_writer_item(sdtf_writer *writer, sdtf_datum value, sdtf_index attributes,
                                      sdtf_index *out, sdtf_error *error);

/* `count` indices: those of `list` or, if that is NULL, those from `first` on. Each kind of record
 * is numbered from 0 in the order of the calls. */
typedef struct sdtf_children {
    const sdtf_index *list;
    size_t count;
    sdtf_index first;
} sdtf_children;

typedef struct sdtf_new_node {
    const char *name; /* optional for a node; a chunk needs one, as the official SDK does */
    sdtf_children nodes, items;
    uint64_t reserved[4];
} sdtf_new_node;

/* A node or chunk gets a type hint if all of its children have the same. */
SDTF_API sdtf_status sdtf_writer_node(sdtf_writer *writer, const sdtf_new_node *node,
                                      sdtf_index attributes, sdtf_index *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_writer_chunk(sdtf_writer *writer, const sdtf_new_node *chunk,
                                       sdtf_index attributes, sdtf_index *out, sdtf_error *error);

typedef struct sdtf_branch {
    sdtf_path path;
    sdtf_children items;
    uint64_t reserved[2];
} sdtf_branch;

/* A Grasshopper tree: a chunk with a node for each path, named like [0,1], in the order of the
 * paths. Branches with the same path are joined in the order given. `out` is the chunk. */
SDTF_API sdtf_status sdtf_writer_tree(sdtf_writer *writer, const char *name,
                                      const sdtf_branch *branches, size_t count,
                                      sdtf_index attributes, sdtf_index *out, sdtf_error *error);

/* ---- Converting ----------------------------------------------------------------------------- */

/* Writes an open asset in another form, with its buffers joined into one. Unknown properties,
 * digits and, unless they are recoded, the stored bytes of views stay as they are. The output may
 * be the asset's own file, but none that the asset needs. An error that the reader lets pass, such
 * as a missing byteOffset, is mended and told to `note`. What else would not validate is refused.
 *
 * With a `filter` that sets any condition it writes only the items that pass, the nodes above them
 * and the records that those need, renumbered, and reads no other view. If no item passes, it
 * fails with SDTF_ERROR_NOT_FOUND rather than replace the asset's own file. */
SDTF_API sdtf_status sdtf_convert(const sdtf_asset *asset, const sdtf_filter *filter,
                                  sdtf_output output, const sdtf_write_options *options,
                                  sdtf_error *error);

/* ---- The stored index ----------------------------------------------------------------------- */

/* Gives the file an index, through which every later open reads only what it needs; or, unless it
 * is `wanted`, takes its index away. The file is replaced as by sdtf_output_path, if it must
 * change. It keeps its bytes, but for the length in its header or the padding after the last line
 * of JSON. `size`, which may be NULL, gets the size of the index: 0 for content below 256 KiB,
 * which needs none. */
SDTF_API sdtf_status sdtf_store_index(const char *path, bool wanted, const sdtf_options *options,
                                      uint64_t *size, sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
