/* libsdtf: the places of an asset as a table, through Arrow's C stream interface. No Arrow library
 * is needed. It is part of the table layer, and the rules of sdtf.h hold here.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_ARROW_H
#define SDTF_ARROW_H

#include "sdtf.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Arrow fixes these names and layouts, and the guards that let any header declare them:
 * https://arrow.apache.org/docs/format/CDataInterface.html */
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};
#endif

#ifndef ARROW_C_STREAM_INTERFACE
#define ARROW_C_STREAM_INTERFACE

struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *out);
    int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *out);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
};
#endif

typedef enum sdtf_column_type {
    SDTF_COLUMN_AUTO = 0, /* the first of the others that holds all of the column's values */
    SDTF_COLUMN_NULL = 1,
    SDTF_COLUMN_BOOLEAN = 2,
    SDTF_COLUMN_INT64 = 3,
    SDTF_COLUMN_UINT64 = 4,
    SDTF_COLUMN_DOUBLE = 5,
    SDTF_COLUMN_NUMBERS = 6, /* a list of doubles */
    SDTF_COLUMN_TEXT = 7     /* a string's own text, and the JSON of any other value */
} sdtf_column_type;

/* The name is "chunk" (its label), "branch", "position", "item", "type", "value", "shape_length",
 * "shape_area", "shape_volume", or that of an attribute, which may have "attributes." in front. */
typedef struct sdtf_table_column {
    const char *name;
    sdtf_column_type type;
    const char *attribute; /* in an open table: the attribute's own name, else NULL */
    uint64_t reserved[2];
} sdtf_table_column;

enum { SDTF_TABLE_ALL_COLUMNS = 1 << 0 /* `columns` only sets types, and leaves nothing out */ };

/* Zeroed options, or NULL, mean the defaults. */
typedef struct sdtf_table_options {
    uint32_t flags;
    uint32_t batch_rows; /* at most so many in a batch; 4,096, and fewer if the table is wide */
    /* By default the first six above, the shapes' three if there is a `geometry`, and the items'
     * attributes in the order in which they are met. An attribute that nothing in the asset has is
     * SDTF_ERROR_NOT_FOUND, unless its type is set. */
    const sdtf_table_column *columns;
    size_t column_count;
    struct sdtf_geometry *geometry; /* of the same asset; it measures the shapes */
    sdtf_note_fn note; /* optional: told of attributes that mix types, and so become text */
    void *note_user;
    uint64_t reserved[6];
} sdtf_table_options;

/* A row for each place that sdtf_walk_open would visit, in that order. No two columns have names
 * that differ only in letter case: later ones get "attributes.", "attributes2." and so on in front.
 * A NUL in a name becomes U+FFFD. It is read-only, so threads can share it. */
typedef struct sdtf_table {
    const sdtf_table_column *columns; /* 16,384 at most */
    size_t column_count;
    uint64_t row_count;
    uint64_t reserved[4];
} sdtf_table;

/* Finds the rows, measures the shapes and, unless every type is set, reads the rows once to settle
 * the columns. It keeps 8 bytes a row, 24 more for measures, and up to 32 MiB that speed its
 * streams up. `filter` and `options` may be NULL, and need not outlive the call. Close the table
 * after its streams and before its asset. */
SDTF_API sdtf_status sdtf_table_open(const sdtf_asset *asset, const sdtf_filter *filter,
                                     const sdtf_table_options *options, sdtf_table **out,
                                     sdtf_error *error);
SDTF_API void sdtf_table_close(sdtf_table *table);

/* Starts a stream of all rows. Its batches are made on the asset's threads as they are asked for.
 * They and the schema own their memory, and may outlive the asset. */
SDTF_API sdtf_status sdtf_table_stream(const sdtf_table *table, struct ArrowArrayStream *out,
                                       sdtf_error *error);

/* Why a call of that stream has failed, in more detail than its get_last_error gives: a value that
 * does not fit the type that was set is SDTF_ERROR_TYPE, for one. SDTF_OK if none has failed. */
SDTF_API sdtf_status sdtf_table_stream_error(const struct ArrowArrayStream *stream,
                                             sdtf_error *error);

#ifdef __cplusplus
}
#endif

#endif
