/* libsdtf: a zero-copy reader for sdTF, the Structured Data Transfer Format.
 *
 * Rules that hold for every function here:
 *
 *  - A call that can fail returns an sdtf_status and, on failure, fills `error`, which may be NULL.
 *    A handle that a failed call should have made is set to NULL. Closing NULL does nothing.
 *  - Strings, values and bytes point into the asset and are valid until sdtf_close. They are not
 *    NUL-terminated.
 *  - Any number of threads may read one asset at once. A cursor, walk or stream belongs to one
 *    thread at a time, and is closed before its asset.
 *  - Opening checks the header and the outline. A record is checked in full when it is read. What
 *    looks only for some attributes, or for a branch, need not check the values that it skips.
 *  - An asset with a stored index is loaded as it is read. So reading a record can fail as opening
 *    can, with SDTF_ERROR_NETWORK for one. Under SDTF_NO_MAP or a transport, room for all of
 *    its content is reserved; if that comes from your own allocator, it is also cleared.
 *  - Zero a struct that you fill in, so that `reserved` is zero: later versions give it meaning.
 *    Members marked private are the library's own. Enumerations may gain values.
 *
 * SPDX-License-Identifier: MIT */
#ifndef SDTF_H
#define SDTF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(SDTF_BUILDING)
#define SDTF_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define SDTF_API __attribute__((visibility("default")))
#else
#define SDTF_API
#endif

#define SDTF_VERSION_MAJOR 1
#define SDTF_VERSION_MINOR 1
#define SDTF_VERSION_PATCH 0

/* The version of the library in use, as "1.1.0". */
SDTF_API const char *sdtf_version(void);

/* ---- Errors --------------------------------------------------------------------------------- */

typedef enum sdtf_status {
    SDTF_OK = 0,
    SDTF_END = 1,                /* a cursor or walk has no more; not a failure */
    SDTF_ERROR_ARGUMENT = 2,     /* the call itself is wrong */
    SDTF_ERROR_IO = 3,           /* the system refused; see system_error */
    SDTF_ERROR_MEMORY = 4,       /* the allocator refused */
    SDTF_ERROR_LIMIT = 5,        /* past one of sdtf_limits, or a limit of the format */
    SDTF_ERROR_FORMAT = 6,       /* empty, or not a file of this format */
    SDTF_ERROR_HEADER = 7,       /* the 20-byte header disagrees with itself or with the file */
    SDTF_ERROR_JSON = 8,         /* not RFC 8259, or not UTF-8 */
    SDTF_ERROR_RECORD = 9,       /* a property is missing or of the wrong kind */
    SDTF_ERROR_RANGE = 10,       /* an index or a byte range points outside its target */
    SDTF_ERROR_TYPE = 11,        /* a value is not what its hint or the caller expects */
    SDTF_ERROR_GZIP = 12,        /* damaged gzip data */
    SDTF_ERROR_CYCLE = 13,       /* a node is its own descendant */
    SDTF_ERROR_NOT_FOUND = 14,   /* nothing has that name */
    SDTF_ERROR_SPACE = 15,       /* the caller's buffer is too short */
    SDTF_ERROR_UNSUPPORTED = 16, /* a version, encoding or request that cannot be served */
    SDTF_ERROR_DENIED = 17,      /* a URI leads somewhere that the options do not allow */
    SDTF_ERROR_NETWORK = 18,     /* a transfer failed */
    SDTF_ERROR_CHANGED = 19,     /* the file changed while it was open */
    SDTF_ERROR_CANCELLED = 20    /* for callbacks that want to stop a call */
} sdtf_status;

#define SDTF_NO_OFFSET UINT64_MAX

/* The texts are NUL-terminated UTF-8 without control characters, and end in "..." where cut. */
typedef struct sdtf_error {
    sdtf_status status;
    int system_error;  /* errno, or 0 */
    uint64_t offset;   /* in the file, or SDTF_NO_OFFSET */
    char message[640]; /* the place and the cause in one line, ready to show */
    char cause[384];   /* the sentence alone */
    char pointer[192]; /* a JSON pointer such as /items/17/accessor, or empty */
    uint64_t reserved[4];
} sdtf_error;

/* A stable lower-case name such as "range", for logs and JSON replies. */
SDTF_API const char *sdtf_status_name(sdtf_status status);

/* Fills `error` with a cause that has no place, and returns `status`. For callbacks. */
SDTF_API sdtf_status sdtf_set_error(sdtf_error *error, sdtf_status status, const char *cause);

/* Takes one line for a person to read, about something that a call left out, mended or did not
 * find. It is no failure. The text is valid during the callback, and has no control characters. */
typedef void (*sdtf_note_fn)(void *user, const char *note);

/* ---- Options -------------------------------------------------------------------------------- */

typedef struct sdtf_source sdtf_source;
typedef struct sdtf_asset sdtf_asset;

/* Set both functions or neither. They are called from every thread that uses the asset. Only
 * libdeflate's own state, whose size is fixed, comes from malloc: libdeflate cannot pass `user`. */
typedef struct sdtf_allocator {
    void *(*allocate)(void *user, size_t size); /* aligned as malloc aligns; NULL on failure */
    void (*release)(void *user, void *memory, size_t size);
    void *user;
} sdtf_allocator;

/* Zero means the default, and SDTF_UNLIMITED no limit. */
typedef struct sdtf_limits {
    uint64_t max_depth;    /* nesting of JSON arrays and objects; 256 */
    uint64_t max_inflated; /* bytes of one inflated view or file; 1 GiB */
    uint64_t max_visits;   /* steps of one walk; a million plus the content's size in bytes */
    uint64_t max_memory;   /* bytes allocated for one asset at any moment; 8 GiB */
    uint64_t max_findings; /* findings of one validation; 1,000 */
    uint64_t reserved[7];
} sdtf_limits;

#define SDTF_UNLIMITED UINT64_MAX

/* The vector code that outlines large content. All give the same result. */
typedef enum sdtf_kernel {
    SDTF_KERNEL_AUTO = 0, /* the fastest that this processor runs */
    SDTF_KERNEL_PORTABLE = 1,
    SDTF_KERNEL_AVX2 = 2,
    SDTF_KERNEL_AVX512 = 3,
    SDTF_KERNEL_NEON = 4,
    SDTF_KERNEL_SIMD128 = 5 /* WebAssembly */
} sdtf_kernel;

/* "auto", "portable", "avx2", "avx512", "neon" or "simd128"; NULL past the last kernel. */
SDTF_API const char *sdtf_kernel_name(sdtf_kernel kernel);
SDTF_API bool sdtf_kernel_available(sdtf_kernel kernel);

enum {
    /* Read files instead of mapping them. A file that shrinks is then SDTF_ERROR_CHANGED; under a
     * mapping it raises SIGBUS. The content is copied once (with a stored index, page by page as it
     * is read), and views on demand. */
    SDTF_NO_MAP = 1 << 0,
    /* Let a buffer's URI name a local file outside the asset's folder. */
    SDTF_ALLOW_OUTSIDE = 1 << 1,
    /* For tests and benchmarks: outline even small content; read every record through jsmn. */
    SDTF_FORCE_PAGED = 1 << 2,
    SDTF_FORCE_PLAIN = 1 << 3,
    /* Validation opens no external buffer and inflates no view; all else is checked. */
    SDTF_VALIDATE_CONTENT_ONLY = 1 << 4,
    /* Outline the content even if the file has a stored index. */
    SDTF_NO_INDEX = 1 << 5
};

/* Opens the buffer that `uri` names: NUL-terminated, still percent-encoded, never a data URI. The
 * asset takes `*out`. Returning SDTF_OK with `*out` left NULL hands the URI to the next resolver:
 * the options' one is asked first, then the transport's, then the asset's folder. */
typedef sdtf_status (*sdtf_resolve_fn)(void *user, const char *uri, sdtf_source **out,
                                       sdtf_error *error);

#define SDTF_ALL_CORES UINT32_MAX

/* Zeroed options, or NULL, mean the defaults. The library keeps a copy. */
typedef struct sdtf_options {
    uint32_t flags;
    uint32_t threads; /* to open, sum and validate; 0 and 1 start none. Results are the same. */
    sdtf_kernel kernel;
    sdtf_limits limits;
    sdtf_allocator allocator;
    const char *folder; /* where relative URIs start; by default the path's folder, else nowhere */
    sdtf_resolve_fn resolve;
    void *resolve_user;
    uint64_t reserved[8];
} sdtf_options;

/* ---- Opening -------------------------------------------------------------------------------- */

/* Open a binary or JSON sdTF, told apart by its bytes. A file is mapped, unless it has at most
 * 16 KiB, which is quicker to copy. A pipe is read to its end (see sdtf_stream for a way that keeps
 * less). The descriptor stays the caller's, who may close it at once; a regular file is read from
 * its start. Memory is not copied, needs no padding, and must outlive the asset. */
SDTF_API sdtf_status sdtf_open(const char *path, const sdtf_options *options, sdtf_asset **out,
                               sdtf_error *error);
SDTF_API sdtf_status sdtf_open_fd(int fd, const sdtf_options *options, sdtf_asset **out,
                                  sdtf_error *error);
SDTF_API sdtf_status sdtf_open_memory(const void *data, size_t size, const sdtf_options *options,
                                      sdtf_asset **out, sdtf_error *error);

/* Opens with the options that the source was made with. Takes the source, even on failure. */
SDTF_API sdtf_status sdtf_open_source(sdtf_source *source, sdtf_asset **out, sdtf_error *error);

SDTF_API void sdtf_close(sdtf_asset *asset);

/* ---- Sources: bytes whose format is not yet known, and transports of your own --------------- */

typedef struct sdtf_bytes {
    const uint8_t *data;
    size_t size;
} sdtf_bytes;

/* Takes the next bytes. Any status but SDTF_OK stops the transfer and becomes its result. */
typedef sdtf_status (*sdtf_sink_fn)(void *user, const void *data, size_t size, sdtf_error *error);

/* Range callbacks. They are called from every thread that uses the asset. */
typedef struct sdtf_transport {
    void *user;
    uint64_t size; /* of the whole file */
    /* Gives exactly `size` bytes from `offset` to the sink, in order, in pieces of any length. */
    sdtf_status (*read)(void *user, uint64_t offset, uint64_t size, sdtf_sink_fn sink,
                        void *sink_user, sdtf_error *error);
    sdtf_resolve_fn resolve;   /* optional: opens the external buffers; it gets `user` */
    void (*close)(void *user); /* optional: called once, also if sdtf_source_transport fails */
    uint64_t reserved[4];
} sdtf_transport;

/* The first three treat their input as sdtf_open, sdtf_open_fd and sdtf_open_memory do. */
SDTF_API sdtf_status sdtf_source_path(const char *path, const sdtf_options *options,
                                      sdtf_source **out, sdtf_error *error);
SDTF_API sdtf_status sdtf_source_fd(int fd, const sdtf_options *options, sdtf_source **out,
                                    sdtf_error *error);
SDTF_API sdtf_status sdtf_source_memory(const void *data, size_t size, const sdtf_options *options,
                                        sdtf_source **out, sdtf_error *error);
SDTF_API sdtf_status sdtf_source_transport(const sdtf_transport *transport,
                                           const sdtf_options *options, sdtf_source **out,
                                           sdtf_error *error);
SDTF_API void sdtf_source_close(sdtf_source *source);

typedef enum sdtf_format {
    SDTF_FORMAT_BINARY = 1, /* .sdtf */
    SDTF_FORMAT_JSON = 2,   /* .jsdtf */
    SDTF_FORMAT_GS_JSON = 3 /* read it through sdtf_gs.h */
} sdtf_format;

/* Tells the format from the bytes, through gzip, a byte-order mark and UTF-16. For anything else
 * it fails with SDTF_ERROR_FORMAT and says what the file looks like. */
SDTF_API sdtf_status sdtf_source_format(sdtf_source *source, sdtf_format *out, sdtf_error *error);

/* ---- Strings and JSON values ---------------------------------------------------------------- */

/* What stands between the quotes: valid UTF-8, with JSON escapes in it if `escaped`. `data` is
 * NULL where the property is absent. */
typedef struct sdtf_string {
    const char *data;
    size_t size;
    bool escaped;
} sdtf_string;

/* Whether the decoded string is `text`. An absent string equals nothing. */
SDTF_API bool sdtf_string_equals(const sdtf_string *string, const char *text);

/* Orders decoded strings by their bytes, as strcmp does. Absent counts as empty. */
SDTF_API int sdtf_string_compare(const sdtf_string *a, const sdtf_string *b);

/* Decodes as snprintf prints: returns the whole length, and stores as many whole characters as fit
 * before a NUL. `string->size + 1` bytes always suffice. Half a surrogate pair becomes U+FFFD. */
SDTF_API size_t sdtf_string_decode(const sdtf_string *string, char *buffer, size_t capacity);

typedef enum sdtf_kind {
    SDTF_ABSENT = 0,
    SDTF_NULL = 1,
    SDTF_BOOLEAN = 2,
    SDTF_NUMBER = 3,
    SDTF_STRING = 4,
    SDTF_ARRAY = 5,
    SDTF_OBJECT = 6
} sdtf_kind;

/* The raw text of one JSON value, already held to RFC 8259 and UTF-8. */
typedef struct sdtf_value {
    const char *data;
    size_t size;
    sdtf_kind kind;
    const struct sdtf_text *origin; /* private */
} sdtf_value;

/* Checks JSON text of the caller's own; `out` points into it. */
SDTF_API sdtf_status sdtf_value_parse(const char *text, size_t size, const sdtf_options *options,
                                      sdtf_value *out, sdtf_error *error);

/* Each fails with SDTF_ERROR_TYPE on another kind of value. Integers are exact, may be written as
 * 7.0 or 7e3, and fail if they do not fit. Floating-point numbers are correctly rounded in any
 * locale, and overflow to infinity. */
SDTF_API sdtf_status sdtf_value_bool(const sdtf_value *value, bool *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_value_int64(const sdtf_value *value, int64_t *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_value_uint64(const sdtf_value *value, uint64_t *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_value_double(const sdtf_value *value, double *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_value_float(const sdtf_value *value, float *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_value_string(const sdtf_value *value, sdtf_string *out,
                                       sdtf_error *error);

/* The elements of an array or members of an object; 0 for anything else. Takes linear time. */
SDTF_API size_t sdtf_value_count(const sdtf_value *value);

/* The member of that name, the last one if it is repeated. Without one: false, and `out` absent. */
SDTF_API bool sdtf_value_member(const sdtf_value *object, const char *name, sdtf_value *out);

/* The file offset of a value's first byte; SDTF_NO_OFFSET if it is absent or from no file. */
SDTF_API uint64_t sdtf_value_offset(const sdtf_value *value);

typedef struct sdtf_iterator {
    const char *at, *end;           /* private */
    const struct sdtf_text *origin; /* private */
    uint64_t reserved[2];
} sdtf_iterator;

/* Goes through an array's elements, or an object's members as they are written, repeated ones too.
 * Any other value has none. `name` may be NULL, and is absent for an element. */
SDTF_API sdtf_iterator sdtf_value_iterate(const sdtf_value *container);
SDTF_API bool sdtf_iterator_next(sdtf_iterator *iterator, sdtf_string *name, sdtf_value *value);

/* Passes a value's JSON to `put`, in pieces that end between characters: with no white space if
 * `indent` is 0, else with a line for each element and member and so many spaces a level. Strings
 * and numbers keep their spelling, and an absent value is null. Stops with false if `put` does. */
SDTF_API bool sdtf_value_print(const sdtf_value *value, uint32_t indent,
                               bool (*put)(void *user, const char *text, size_t size), void *user);

/* Goes through all numbers in a value, at any depth, in the order of the text: the coordinates of
 * a polyline, say. Each read fills up to `capacity` and returns how many; 0 at the end. */
typedef struct sdtf_numbers {
    const char *at, *end; /* private */
    uint64_t reserved[2];
} sdtf_numbers;

SDTF_API sdtf_numbers sdtf_value_numbers(const sdtf_value *value);
SDTF_API size_t sdtf_numbers_doubles(sdtf_numbers *numbers, double *out, size_t capacity);
SDTF_API size_t sdtf_numbers_floats(sdtf_numbers *numbers, float *out, size_t capacity);

/* ---- Type hints ----------------------------------------------------------------------------- */

typedef enum sdtf_type {
    SDTF_TYPE_NONE = 0, /* no hint is given */
    SDTF_TYPE_UNKNOWN,  /* a hint that this version does not know */
    SDTF_TYPE_BOOLEAN,
    SDTF_TYPE_CHAR,
    SDTF_TYPE_COLOR,
    SDTF_TYPE_DATA,
    SDTF_TYPE_DECIMAL,
    SDTF_TYPE_DOUBLE,
    SDTF_TYPE_GUID,
    SDTF_TYPE_IMAGE,
    SDTF_TYPE_INT8,
    SDTF_TYPE_INT16,
    SDTF_TYPE_INT32,
    SDTF_TYPE_INT64,
    SDTF_TYPE_JSON,
    SDTF_TYPE_SINGLE,
    SDTF_TYPE_STRING,
    SDTF_TYPE_UINT8,
    SDTF_TYPE_UINT16,
    SDTF_TYPE_UINT32,
    SDTF_TYPE_UINT64,
    SDTF_TYPE_ARC,
    SDTF_TYPE_BOUNDING_BOX,
    SDTF_TYPE_BOX,
    SDTF_TYPE_CIRCLE,
    SDTF_TYPE_COMPLEX,
    SDTF_TYPE_CONE,
    SDTF_TYPE_CYLINDER,
    SDTF_TYPE_ELLIPSE,
    SDTF_TYPE_INTERVAL,
    SDTF_TYPE_INTERVAL2,
    SDTF_TYPE_LINE,
    SDTF_TYPE_MATRIX,
    SDTF_TYPE_PLANE,
    SDTF_TYPE_POINT,
    SDTF_TYPE_POINT2D,
    SDTF_TYPE_POINT2F,
    SDTF_TYPE_POINT3D,
    SDTF_TYPE_POINT3F,
    SDTF_TYPE_POINT4D,
    SDTF_TYPE_POLYLINE,
    SDTF_TYPE_RAY,
    SDTF_TYPE_RECTANGLE,
    SDTF_TYPE_SPHERE,
    SDTF_TYPE_TORUS,
    SDTF_TYPE_TRANSFORM,
    SDTF_TYPE_TRANSFORM_LIST,
    SDTF_TYPE_VECTOR,
    SDTF_TYPE_VECTOR2D,
    SDTF_TYPE_VECTOR2F,
    SDTF_TYPE_VECTOR3D,
    SDTF_TYPE_VECTOR3F,
    SDTF_TYPE_VECTOR4D,
    SDTF_TYPE_GRASSHOPPER_PATH,
    SDTF_TYPE_RHINO_ARC_CURVE,
    SDTF_TYPE_RHINO_BREP,
    SDTF_TYPE_RHINO_CURVE,
    SDTF_TYPE_RHINO_EXTRUSION,
    SDTF_TYPE_RHINO_LINE_CURVE,
    SDTF_TYPE_RHINO_MESH,
    SDTF_TYPE_RHINO_NURBS_CURVE,
    SDTF_TYPE_RHINO_NURBS_SURFACE,
    SDTF_TYPE_RHINO_PLANE_SURFACE,
    SDTF_TYPE_RHINO_POINT,
    SDTF_TYPE_RHINO_POLY_CURVE,
    SDTF_TYPE_RHINO_POLYLINE_CURVE,
    SDTF_TYPE_RHINO_REV_SURFACE,
    SDTF_TYPE_RHINO_SUBD,
    SDTF_TYPE_RHINO_SURFACE
} sdtf_type;

/* The hint's name, such as "geometry.point3d". NULL for none, unknown, and past the last type. */
SDTF_API const char *sdtf_type_name(sdtf_type type);
SDTF_API sdtf_type sdtf_type_from_name(const char *name);

/* ---- Records -------------------------------------------------------------------------------- */

typedef uint32_t sdtf_index;
#define SDTF_NONE UINT32_MAX /* an index property that is absent */

typedef enum sdtf_array {
    SDTF_CHUNKS = 0,
    SDTF_NODES = 1,
    SDTF_ITEMS = 2,
    SDTF_ATTRIBUTES = 3,
    SDTF_ACCESSORS = 4,
    SDTF_VIEWS = 5,
    SDTF_BUFFERS = 6,
    SDTF_TYPE_HINTS = 7
} sdtf_array;

/* The key in the root object, such as "bufferViews"; NULL past the last array. */
SDTF_API const char *sdtf_array_name(sdtf_array array);

/* The number of records; 0 if the array is absent. */
SDTF_API sdtf_index sdtf_count(const sdtf_asset *asset, sdtf_array array);

/* In every record, `json` is its whole text, with the properties that have no member here. Every
 * index in a record that was read is SDTF_NONE or in range. */

typedef struct sdtf_info {
    sdtf_format format;
    uint64_t file_size;     /* as the header states it; for JSON, the text's */
    uint64_t content_size;  /* of the content string */
    uint64_t attached_size; /* the bytes after the content string */
    sdtf_string version, generator, copyright;
    sdtf_value json;     /* the `asset` property; absent if the file has none */
    uint64_t index_size; /* of the stored index, if the asset was opened through one; else 0 */
    uint64_t reserved[5];
} sdtf_info;

/* A node's list of children. Reading uses it up, so copy it to read twice. */
typedef struct sdtf_indices {
    uint32_t count;       /* how many are left */
    const char *at, *end; /* private */
} sdtf_indices;

SDTF_API bool sdtf_indices_next(sdtf_indices *list, sdtf_index *out);
SDTF_API void sdtf_indices_skip(sdtf_indices *list, uint32_t count);

/* A chunk or a node. */
typedef struct sdtf_node {
    sdtf_array array; /* SDTF_CHUNKS or SDTF_NODES */
    sdtf_index index, type_hint, attributes;
    sdtf_string name;
    sdtf_indices nodes, items;
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_node;

/* With both a value and an accessor, the value is a preview. With neither, the item is a null. */
typedef struct sdtf_item {
    sdtf_index index, type_hint, accessor, attributes;
    sdtf_value value;
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_item;

typedef struct sdtf_attributes {
    sdtf_index index;
    uint32_t count; /* of distinct names */
    sdtf_value json;
    uint64_t state[6]; /* private */
    uint64_t reserved[2];
} sdtf_attributes;

/* An attribute's value is an item whose `index` and `attributes` are SDTF_NONE. */
typedef struct sdtf_attribute {
    sdtf_string name;
    sdtf_item item;
} sdtf_attribute;

typedef struct sdtf_accessor {
    sdtf_index index, view;
    sdtf_string id;
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_accessor;

typedef enum sdtf_encoding {
    SDTF_ENCODING_NONE = 0,
    SDTF_ENCODING_GZIP = 1,
    SDTF_ENCODING_OTHER = 2 /* the stored bytes can be read, but not decoded */
} sdtf_encoding;

typedef struct sdtf_view {
    sdtf_index index, buffer;
    uint64_t offset, length; /* of the stored bytes; held to the buffer when they are asked for */
    sdtf_encoding encoding;
    sdtf_string content_type, content_encoding, name;
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_view;

typedef struct sdtf_buffer {
    sdtf_index index;
    uint64_t length;
    sdtf_string uri; /* absent for the attached buffer */
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_buffer;

typedef struct sdtf_type_hint {
    sdtf_index index;
    sdtf_type type;
    sdtf_string name;
    sdtf_value json;
    uint64_t reserved[2];
} sdtf_type_hint;

/* An index that is out of range, SDTF_NONE too, fails with SDTF_ERROR_RANGE. */
SDTF_API sdtf_status sdtf_get_info(const sdtf_asset *asset, sdtf_info *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_get_chunk(const sdtf_asset *asset, sdtf_index index, sdtf_node *out,
                                    sdtf_error *error);
SDTF_API sdtf_status sdtf_get_node(const sdtf_asset *asset, sdtf_index index, sdtf_node *out,
                                   sdtf_error *error);
SDTF_API sdtf_status sdtf_get_item(const sdtf_asset *asset, sdtf_index index, sdtf_item *out,
                                   sdtf_error *error);
SDTF_API sdtf_status sdtf_get_attributes(const sdtf_asset *asset, sdtf_index index,
                                         sdtf_attributes *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_get_accessor(const sdtf_asset *asset, sdtf_index index,
                                       sdtf_accessor *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_get_view(const sdtf_asset *asset, sdtf_index index, sdtf_view *out,
                                   sdtf_error *error);
SDTF_API sdtf_status sdtf_get_buffer(const sdtf_asset *asset, sdtf_index index, sdtf_buffer *out,
                                     sdtf_error *error);
SDTF_API sdtf_status sdtf_get_type_hint(const sdtf_asset *asset, sdtf_index index,
                                        sdtf_type_hint *out, sdtf_error *error);

/* The next attribute in the file's order. Of a repeated name only the last is given. Reading uses
 * the set up, so copy it to read twice. */
SDTF_API bool sdtf_attributes_next(sdtf_attributes *attributes, sdtf_attribute *out);

/* One attribute by name. SDTF_ERROR_NOT_FOUND if there is none, or if `attributes` is SDTF_NONE. */
SDTF_API sdtf_status sdtf_find_attribute(const sdtf_asset *asset, sdtf_index attributes,
                                         const char *name, sdtf_attribute *out, sdtf_error *error);

/* The content string as stored, padding included, and not checked. With a stored index this loads
 * what is still missing; if that fails `data` is NULL, and sdtf_get_root tells why. */
SDTF_API sdtf_bytes sdtf_content(const sdtf_asset *asset);

/* The root object, after checking the JSON of the whole content. */
SDTF_API sdtf_status sdtf_get_root(const sdtf_asset *asset, sdtf_value *out, sdtf_error *error);

/* ---- Cursors: the fast way through many records of one array -------------------------------- */

typedef struct sdtf_cursor sdtf_cursor;

SDTF_API sdtf_status sdtf_cursor_open(const sdtf_asset *asset, sdtf_array array, sdtf_cursor **out,
                                      sdtf_error *error);
SDTF_API void sdtf_cursor_close(sdtf_cursor *cursor);

/* Makes `index` the next record. It costs nothing if that is the next record already. */
SDTF_API void sdtf_cursor_seek(sdtf_cursor *cursor, sdtf_index index);

/* Each reads the next record, as sdtf_get_* would, and moves on, past a bad record too. They return
 * SDTF_END after the last, and SDTF_ERROR_ARGUMENT on a cursor over another array. */
SDTF_API sdtf_status sdtf_cursor_node(sdtf_cursor *cursor, sdtf_node *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_item(sdtf_cursor *cursor, sdtf_item *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_attributes(sdtf_cursor *cursor, sdtf_attributes *out,
                                            sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_accessor(sdtf_cursor *cursor, sdtf_accessor *out,
                                          sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_view(sdtf_cursor *cursor, sdtf_view *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_buffer(sdtf_cursor *cursor, sdtf_buffer *out, sdtf_error *error);
SDTF_API sdtf_status sdtf_cursor_type_hint(sdtf_cursor *cursor, sdtf_type_hint *out,
                                           sdtf_error *error);

/* One attribute of a set, with `json` absent if the set lacks it or is SDTF_NONE. It works on a
 * cursor over any array, and does not move it. Sets are found fastest in rising order. */
SDTF_API sdtf_status sdtf_cursor_lookup(sdtf_cursor *cursor, sdtf_index attributes,
                                        const char *name, sdtf_item *out, sdtf_error *error);

/* ---- The bytes of buffer views -------------------------------------------------------------- */

/* The stored bytes of a buffer view, still encoded. Nothing is copied from a mapping or from the
 * caller's memory; from other sources the bytes are fetched once and kept. `out` is valid until
 * sdtf_close. Fails with SDTF_ERROR_RANGE if the view reaches past its buffer. */
SDTF_API sdtf_status sdtf_view_bytes(const sdtf_asset *asset, sdtf_index view, sdtf_bytes *out,
                                     sdtf_error *error);

/* The same for the view that an accessor names. */
SDTF_API sdtf_status sdtf_accessor_bytes(const sdtf_asset *asset, sdtf_index accessor,
                                         sdtf_bytes *out, sdtf_error *error);

/* Where the stored bytes lie, for sendfile. The descriptor is the asset's: do not close it. It is
 * -1 if the bytes are not in a local file as they are, or past the first 64 external files. No
 * byte of the view is read. */
typedef struct sdtf_location {
    int fd;
    uint64_t offset, length;
    uint64_t reserved[2];
} sdtf_location;

SDTF_API sdtf_status sdtf_view_location(const sdtf_asset *asset, sdtf_index view,
                                        sdtf_location *out, sdtf_error *error);

/* Decoded bytes. Free them with sdtf_blob_free, whether or not they had to be allocated: those that
 * were may outlive the asset, the others point into it. A failed call leaves nothing to free. */
typedef struct sdtf_blob {
    const uint8_t *data;
    size_t size;
    void *allocation; /* private; NULL if nothing was allocated */
} sdtf_blob;

SDTF_API void sdtf_blob_free(sdtf_blob *blob);

/* A view's bytes with their content encoding undone, under limits.max_inflated. */
SDTF_API sdtf_status sdtf_view_decode(const sdtf_asset *asset, sdtf_index view, sdtf_blob *out,
                                      sdtf_error *error);

/* The same into the caller's buffer. With SDTF_ERROR_SPACE, `*size` is the capacity needed. */
SDTF_API sdtf_status sdtf_view_decode_into(const sdtf_asset *asset, sdtf_index view, void *buffer,
                                           size_t capacity, size_t *size, sdtf_error *error);

/* The same for stored bytes that the caller has collected, from a stream or sdtf_read_views. If the
 * view has no encoding, `out` points into `stored`. */
SDTF_API sdtf_status sdtf_view_decode_stored(const sdtf_asset *asset, sdtf_index view,
                                             sdtf_bytes stored, sdtf_blob *out, sdtf_error *error);

/* Part of a view's stored bytes, valid during the callback. A view's pieces come in order, and
 * those of overlapping views take turns. An empty view has one empty piece. */
typedef struct sdtf_piece {
    sdtf_index view;
    uint64_t offset; /* within the view */
    sdtf_bytes bytes;
    bool last;
    uint64_t reserved[2];
} sdtf_piece;

typedef sdtf_status (*sdtf_piece_fn)(void *user, const sdtf_piece *piece, sdtf_error *error);

/* Passes the listed views (all, if `views` is NULL) to the callback in file order, each once, and
 * keeps none. Neighbours share one read of a transport. If one cannot be located, it fails
 * before the first callback. */
SDTF_API sdtf_status sdtf_read_views(const sdtf_asset *asset, const sdtf_index *views, size_t count,
                                     sdtf_piece_fn callback, void *user, sdtf_error *error);

/* ---- Streams: an asset that arrives in pieces ----------------------------------------------- */

typedef struct sdtf_stream sdtf_stream;

/* Both are optional. Any status but SDTF_OK ends the stream and is returned by the push. */
typedef struct sdtf_stream_handler {
    void *user;
    /* Called once, when the content has arrived. The asset lives until sdtf_stream_close. */
    sdtf_status (*metadata)(void *user, const sdtf_asset *asset, sdtf_error *error);
    /* The views of the attached buffer as they pass. It is not kept, so sdtf_view_bytes fails for
     * them with SDTF_ERROR_UNSUPPORTED. Views of other buffers are read from the asset as ever.
     * A view that is itself bad is passed over; sdtf_view_location tells why. */
    sdtf_piece_fn piece;
    uint64_t reserved[4];
} sdtf_stream_handler;

SDTF_API sdtf_status sdtf_stream_open(const sdtf_stream_handler *handler,
                                      const sdtf_options *options, sdtf_stream **out,
                                      sdtf_error *error);
SDTF_API sdtf_status sdtf_stream_push(sdtf_stream *stream, const void *data, size_t size,
                                      sdtf_error *error);

/* Says that no more will come; fails if the asset is cut short. A JSON or wholly gzipped asset
 * states no length, so it is collected and its callbacks run here. */
SDTF_API sdtf_status sdtf_stream_finish(sdtf_stream *stream, sdtf_error *error);
SDTF_API void sdtf_stream_close(sdtf_stream *stream);

/* ---- Typed values --------------------------------------------------------------------------- */

/* These hold nothing but doubles, in the order of their JSON, and will not grow. */
typedef struct sdtf_xyz {
    double x, y, z;
} sdtf_xyz;
typedef struct sdtf_color {
    double r, g, b, a; /* 0 to 1 */
} sdtf_color;
typedef struct sdtf_complex {
    double real, imaginary;
} sdtf_complex;
typedef struct sdtf_interval {
    double from, to;
} sdtf_interval;
typedef struct sdtf_interval2 {
    sdtf_interval u, v;
} sdtf_interval2;
typedef struct sdtf_line {
    sdtf_xyz from, to;
} sdtf_line;
typedef struct sdtf_ray {
    sdtf_xyz origin, direction;
} sdtf_ray;
typedef struct sdtf_plane {
    sdtf_xyz origin, x_axis, y_axis;
} sdtf_plane;
typedef struct sdtf_arc {
    sdtf_plane plane;
    double radius, angle;
} sdtf_arc;
typedef struct sdtf_circle {
    sdtf_plane plane;
    double radius;
} sdtf_circle;
typedef struct sdtf_ellipse {
    sdtf_plane plane;
    double r1, r2;
} sdtf_ellipse;
typedef struct sdtf_bounding_box {
    sdtf_xyz min, max;
} sdtf_bounding_box;
typedef struct sdtf_box {
    sdtf_plane plane;
    sdtf_interval extents[3];
} sdtf_box;
typedef struct sdtf_rectangle {
    sdtf_plane plane;
    sdtf_interval x, y;
} sdtf_rectangle;
typedef struct sdtf_cone {
    sdtf_plane plane;
    double radius, height;
} sdtf_cone;
typedef struct sdtf_cylinder {
    sdtf_circle base_circle;
    double height;
} sdtf_cylinder;
typedef struct sdtf_sphere {
    sdtf_xyz center;
    double radius;
} sdtf_sphere;
typedef struct sdtf_torus {
    sdtf_plane plane;
    double major_radius, minor_radius;
} sdtf_torus;

/* Despite its name, rows[i] is COLUMN i, as in the file and in OpenGL: the translation is
 * rows[3][0] to rows[3][2]. The two functions below take the row and the column as Rhino does. */
typedef struct sdtf_transform {
    double rows[4][4];
} sdtf_transform;

/* Both count from 0 to 3, and the translation is in column 3. Outside that, the first gives NaN and
 * the second does nothing. */
SDTF_API double sdtf_transform_get(const sdtf_transform *transform, unsigned row, unsigned column);
SDTF_API void sdtf_transform_set(sdtf_transform *transform, unsigned row, unsigned column,
                                 double value);

/* A point or a vector. The coordinates past `dimensions` are 0. */
typedef struct sdtf_point {
    double x, y, z, w;
    uint32_t dimensions;
} sdtf_point;

/* In the order of its hexadecimal digits, as RFC 4122 has it. */
typedef struct sdtf_guid {
    uint8_t bytes[16];
} sdtf_guid;

typedef struct sdtf_decimal {
    sdtf_string digits; /* as the file has them */
    double nearest;
} sdtf_decimal;

/* A polyline (3 columns), a matrix, or a transform list (16 columns: a row is the numbers of one
 * sdtf_transform, column by column). Its shape has been checked. Read it, whole or in pieces, with
 * sdtf_list_doubles or sdtf_list_floats. */
typedef struct sdtf_list {
    size_t rows, columns;
    sdtf_numbers numbers; /* private */
} sdtf_list;

/* Each fills up to `capacity` numbers, row by row, and returns how many; 0 at the end. */
SDTF_API size_t sdtf_list_doubles(sdtf_list *list, double *out, size_t capacity);
SDTF_API size_t sdtf_list_floats(sdtf_list *list, float *out, size_t capacity);

#define SDTF_PATH_MAX_LEVELS 32

typedef struct sdtf_path {
    uint32_t count;
    int32_t levels[SDTF_PATH_MAX_LEVELS];
} sdtf_path;

/* Reads a branch name or a grasshopper.path, spelled [0,1] or {0;1}. False if it is neither. */
SDTF_API bool sdtf_string_path(const sdtf_string *string, sdtf_path *out);

typedef struct sdtf_typed {
    sdtf_type type;
    bool has_value;  /* false for a null, and where there is only an accessor: `as` is then unset */
    sdtf_index view; /* the accessor's buffer view, or SDTF_NONE */
    sdtf_string content_type, id; /* of that view; of the object inside it */
    union {
        bool boolean;
        uint32_t character; /* a code point */
        int64_t integer;    /* int8 to int64 */
        uint64_t natural;   /* uint8 to uint64 */
        float single;
        double number; /* double */
        sdtf_decimal decimal;
        sdtf_string string;
        sdtf_guid guid;
        sdtf_color color;
        sdtf_path path;
        sdtf_value json;  /* json; no hint or an unknown one; a preview of data, image, rhino.* */
        sdtf_point point; /* every point and vector */
        sdtf_list list;   /* polyline, matrix, transformlist */
        sdtf_complex complex_number;
        sdtf_interval interval;
        sdtf_interval2 interval2;
        sdtf_line line;
        sdtf_ray ray;
        sdtf_plane plane;
        sdtf_arc arc;
        sdtf_circle circle;
        sdtf_ellipse ellipse;
        sdtf_bounding_box bounding_box;
        sdtf_box box;
        sdtf_rectangle rectangle;
        sdtf_cone cone;
        sdtf_cylinder cylinder;
        sdtf_sphere sphere;
        sdtf_torus torus;
        sdtf_transform transform;
        uint64_t reserved[24];
    } as;
    uint64_t reserved[4];
} sdtf_typed;

/* The type that a hint's index stands for; SDTF_TYPE_NONE for SDTF_NONE. Remembered, so cheap. */
SDTF_API sdtf_status sdtf_get_type(const sdtf_asset *asset, sdtf_index type_hint, sdtf_type *out,
                                   sdtf_error *error);

/* An item's or attribute's value as its hint says, with no allocation. A value that does not fit
 * fails with SDTF_ERROR_TYPE and says what was expected. */
SDTF_API sdtf_status sdtf_get_typed(const sdtf_asset *asset, const sdtf_item *item, sdtf_typed *out,
                                    sdtf_error *error);

/* Any value as the given type, whatever its hint. `view` is SDTF_NONE. */
SDTF_API sdtf_status sdtf_value_typed(const sdtf_value *value, sdtf_type type, sdtf_typed *out,
                                      sdtf_error *error);

/* ---- Finding things ------------------------------------------------------------------------- */

typedef struct sdtf_step sdtf_step;

/* An item passes if it meets every condition that is set. A chunk, branch, type or attribute that
 * matches nothing in the asset is SDTF_ERROR_NOT_FOUND, and the message lists those that exist. A
 * condition that cannot be parsed is SDTF_ERROR_ARGUMENT.
 *
 * A `where` is NAME, or terms that must all hold: Floor>3 and Name="Slab 4" Layer=Walls* has:Area.
 * The operators are = != < <= > >=, and type:, chunk: and branch: work as the members here. If an
 * attribute has all that follows the first operator as its value, the text is that one condition.
 */
typedef struct sdtf_filter {
    const char *chunk;  /* an index, a name or a Name attribute */
    const char *branch; /* [0,1] or {0;1}, with * for a level; or a node's name */
    const char *type;   /* a hint's name, with * for any text */
    const char *const *where;
    size_t where_count;
    uint64_t limit; /* at most this many items; 0 for all */
    /* Optional. When a selection is made or a walk ends, it is told why no item passed, and of
     * numbers stored as text that could not be compared. `note_user` must last until then. */
    sdtf_note_fn note;
    void *note_user;
    /* Optional: a condition of your own. It sees each chunk and node that a walk enters, and each
     * item that meets the other conditions, in tree order and on one thread at a time. SDTF_END
     * passes over it and all below it; another failure does so too, and is the step's. sdtf_select
     * and sdtf_convert take an item if it passes in any place. */
    sdtf_status (*test)(void *user, const sdtf_step *step, sdtf_error *error);
    void *test_user;
    uint64_t reserved[2];
} sdtf_filter;

/* The first chunk that sdtf_filter.chunk would match. */
SDTF_API sdtf_status sdtf_find_chunk(const sdtf_asset *asset, const char *name, sdtf_node *out,
                                     sdtf_error *error);

/* The first node below `chunk` that sdtf_filter.branch would match. */
SDTF_API sdtf_status sdtf_find_branch(const sdtf_asset *asset, const sdtf_node *chunk,
                                      const char *branch, sdtf_node *out, sdtf_error *error);

/* The name that people know: the Name attribute if it is a string, else the node's own name. */
SDTF_API sdtf_status sdtf_node_label(const sdtf_asset *asset, const sdtf_node *node,
                                     sdtf_string *out, sdtf_error *error);

typedef struct sdtf_walk sdtf_walk;

typedef enum sdtf_step_kind {
    SDTF_STEP_ENTER = 0, /* a chunk or node begins; its items follow, then its nodes */
    SDTF_STEP_ITEM = 1,
    SDTF_STEP_LEAVE = 2
} sdtf_step_kind;

/* `node` and `path` are valid until the next step. */
struct sdtf_step {
    sdtf_step_kind kind;
    sdtf_index chunk;      /* SDTF_NONE if the walk began at a node */
    uint32_t depth;        /* of `node`; 0 where the walk began */
    uint32_t position;     /* of the item among its node's items, or the node among its siblings */
    const sdtf_node *node; /* the one entered or left, or the one that holds the item */
    const sdtf_string *path; /* depth + 1 names, from the top down */
    sdtf_item item;          /* for SDTF_STEP_ITEM */
    uint64_t reserved[4];
};

/* Walks the tree below `from`, or every chunk if that is NULL, without recursion. `filter` may be
 * NULL, and need not outlive this call. Under its `branch` a walk still enters the chunks, and the
 * nodes that have child nodes, but gives none of their own items. At its `limit` the walk leaves
 * every open node and ends. It holds 64 bytes for each level, and up to two bits a node. */
SDTF_API sdtf_status sdtf_walk_open(const sdtf_asset *asset, const sdtf_node *from,
                                    const sdtf_filter *filter, sdtf_walk **out, sdtf_error *error);

/* SDTF_END after the last step. A node inside itself is SDTF_ERROR_CYCLE, and shared nodes that
 * multiply past limits.max_visits are SDTF_ERROR_LIMIT. After a cycle or a bad record the walk goes
 * on with the next sibling. Once out of visits or memory it ends, so SDTF_END always comes. */
SDTF_API sdtf_status sdtf_walk_next(sdtf_walk *walk, sdtf_step *out, sdtf_error *error);

/* Pass over the current node's remaining items, or over all that remains of it but its LEAVE. */
SDTF_API void sdtf_walk_skip_items(sdtf_walk *walk);
SDTF_API void sdtf_walk_skip_node(sdtf_walk *walk);
SDTF_API void sdtf_walk_close(sdtf_walk *walk);

/* The set of items that pass a filter, each once. With no chunk, branch or test, items that hang
 * in no tree count too, and under a limit they come last. Without a test, a shared node is entered
 * once, so neither cycles nor limits.max_visits matter. It is read-only, so threads can share
 * it. */
typedef struct sdtf_selection sdtf_selection;

SDTF_API sdtf_status sdtf_select(const sdtf_asset *asset, const sdtf_filter *filter,
                                 sdtf_selection **out, sdtf_error *error);

/* The set of these items. An index that is out of range is SDTF_ERROR_RANGE. */
SDTF_API sdtf_status sdtf_select_items(const sdtf_asset *asset, const sdtf_index *items,
                                       size_t count, sdtf_selection **out, sdtf_error *error);
SDTF_API sdtf_index sdtf_selection_count(const sdtf_selection *selection);

/* The first selected item at or after `from`, or SDTF_NONE. */
SDTF_API sdtf_index sdtf_selection_next(const sdtf_selection *selection, sdtf_index from);
SDTF_API void sdtf_selection_close(sdtf_selection *selection);

/* ---- Bulk reads ----------------------------------------------------------------------------- */

typedef struct sdtf_extent {
    uint64_t items;   /* that were read */
    uint64_t numbers; /* in all of them */
    uint32_t width;   /* numbers an item, if all have the same; else 0 */
    uint64_t reserved[2];
} sdtf_extent;

/* The numbers, points or other geometry of the items that sdtf_walk_open would visit, packed in
 * tree order. An item that has no such value is SDTF_ERROR_TYPE. With SDTF_ERROR_SPACE `extent`
 * tells the capacity needed; `out` may be NULL to ask only for that, which is SDTF_OK. An item with
 * the hint json, an unknown hint or none must be a number or arrays of numbers. */
SDTF_API sdtf_status sdtf_read_doubles(const sdtf_asset *asset, const sdtf_node *from,
                                       const sdtf_filter *filter, double *out, size_t capacity,
                                       sdtf_extent *extent, sdtf_error *error);
SDTF_API sdtf_status sdtf_read_floats(const sdtf_asset *asset, const sdtf_node *from,
                                      const sdtf_filter *filter, float *out, size_t capacity,
                                      sdtf_extent *extent, sdtf_error *error);

#ifdef __cplusplus
}
#endif

/* Programs may expect these two layers from this header. A build can still leave them out. */
#include "sdtf_table.h"
#include "sdtf_validate.h"

#endif
