/* The one type of the module, and what all its functions share. */
#ifndef PY_HANDLE_H
#define PY_HANDLE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "sdtf_arrow.h"
#include "sdtf_gs.h"

typedef enum py_kind {
    PY_BYTES,
    PY_ASSET,
    PY_WALK,
    PY_BLOB,
    PY_GEOMETRY,
    PY_SHAPES,
    PY_TABLE,
    PY_STREAM,
    PY_WRITER,
    PY_MODEL,
    PY_EDITOR
} py_kind;

/* Holds one of the library's objects, and keeps alive what that needs. Its `bytes` are what a
 * memoryview of it shows. */
typedef struct py_handle {
    PyObject head;
    py_kind kind;
    bool remote;     /* reading a record may wait for the network */
    bool busy;       /* an editor is in a call */
    PyObject *owner; /* or NULL */
    PyObject *name;  /* of the file, for errors */
    sdtf_bytes bytes;
    union {
        sdtf_asset *asset;
        sdtf_walk *walk;
        sdtf_blob blob;
        sdtf_geometry *geometry;
        sdtf_shapes shapes;
        sdtf_table *table;
        sdtf_writer *writer;
        sdtf_gs_model *model;
        sdtf_gs_editor *editor;
        struct {
            struct ArrowArrayStream stream;
            sdtf_error *failure; /* from malloc; or NULL */
        };
    };
} py_handle;

bool py_add_handle_type(PyObject *module);

/* Each function that returns a pointer gives NULL with an exception set, if it fails. */

/* A zeroed handle. `owner` may be NULL. */
py_handle *py_handle_new(py_kind kind, PyObject *owner, PyObject *name);

/* The object as a handle of that kind. It adds no reference. */
py_handle *py_handle_of(PyObject *object, py_kind kind);

/* A read-only memoryview that keeps `owner` alive; None if `data` is NULL. */
PyObject *py_memory(py_handle *owner, const void *data, size_t size);

/* The exception for an error, and the same raised, with NULL as the result. One that a callback has
 * raised already stays. */
PyObject *py_exception(const py_handle *about, const sdtf_error *error);
PyObject *py_fail(const py_handle *about, const sdtf_error *error);

/* Returns the handle, or else drops it and raises the error. */
PyObject *py_opened(py_handle *handle, sdtf_status status, const sdtf_error *error);

/* For the format "O&": an sdtf_output from a path as bytes, or from a function that takes all of
 * the bytes that it is given. It points into the target. */
int py_output(PyObject *target, void *out);

/* An sdtf_note_fn that appends to a Python list. It takes the GIL. */
void py_note(void *list, const char *note);

/* The UTF-8 of a tuple's strings, and then NULL. Free the array with PyMem_Free. */
const char **py_texts(PyObject *tuple);

/* From (chunk, branch, type, where, limit, notes), into which it points. Free `where` with
 * PyMem_Free. */
bool py_filter(PyObject *tuple, sdtf_filter *out);

/* Lets other Python threads run during a statement, always or only if it may be slow. */
#define PY_UNLOCKED_IF(slow, statement)                                                            \
    do {                                                                                           \
        PyThreadState *saved = (slow) ? PyEval_SaveThread() : NULL;                                \
        statement;                                                                                 \
        if (saved)                                                                                 \
            PyEval_RestoreThread(saved);                                                           \
    } while (0)
#define PY_UNLOCKED(statement) PY_UNLOCKED_IF(true, statement)

#endif
