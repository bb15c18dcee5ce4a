/* Tables, and their streams in the capsules of Arrow's PyCapsule interface. */
#include "bindings/python/native/handle.h"

#include <stdlib.h>

static const char stream_name[] = "arrow_array_stream", schema_name[] = "arrow_schema";

/* From a tuple of (name, type), into which they point. Free them with PyMem_Free. */
static sdtf_table_column *take_columns(PyObject *tuple, size_t count)
{
    sdtf_table_column *columns = PyMem_Calloc(count + 1, sizeof *columns);
    if (!columns)
        PyErr_NoMemory();
    for (size_t i = 0; columns && i < count; i++) {
        int type;
        if (!PyArg_ParseTuple(PyTuple_GetItem(tuple, (Py_ssize_t)i), "si:column", &columns[i].name,
                              &type)) {
            PyMem_Free(columns);
            return NULL;
        }
        columns[i].type = (sdtf_column_type)type;
    }
    return columns;
}

static PyObject *open_table(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset, *conditions, *columns, *geometry;
    sdtf_table_options options = {.note = py_note};
    sdtf_filter filter;
    int all;
    py_handle *from, *shapes = NULL;
    if (!PyArg_ParseTuple(arguments, "OOO!pOI", &asset, &conditions, &PyTuple_Type, &columns, &all,
                          &geometry, &options.batch_rows) ||
        !(from = py_handle_of(asset, PY_ASSET)) ||
        (geometry != Py_None && !(shapes = py_handle_of(geometry, PY_GEOMETRY))) ||
        !py_filter(conditions, &filter))
        return NULL;
    options.flags = all ? SDTF_TABLE_ALL_COLUMNS : 0;
    options.column_count = (size_t)PyTuple_Size(columns);
    options.columns = take_columns(columns, options.column_count);
    options.geometry = shapes ? shapes->geometry : NULL;
    options.note_user = filter.note_user;
    py_handle *made = options.columns ? py_handle_new(PY_TABLE, asset, from->name) : NULL;
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    if (made)
        PY_UNLOCKED(status = sdtf_table_open(from->asset, &filter, &options, &made->table, &error));
    PyMem_Free((void *)options.columns);
    PyMem_Free((void *)filter.where);
    return made ? py_opened(made, status, &error) : NULL;
}

/* (rows, [(name, type, attribute), ...]) */
static PyObject *describe(PyObject *module, PyObject *handle)
{
    (void)module;
    const py_handle *from = py_handle_of(handle, PY_TABLE);
    PyObject *list = from ? PyList_New((Py_ssize_t)from->table->column_count) : NULL;
    for (size_t i = 0; list && i < from->table->column_count; i++) {
        const sdtf_table_column *column = &from->table->columns[i];
        PyObject *each = Py_BuildValue("siz", column->name, (int)column->type, column->attribute);
        if (!each || PyList_SetItem(list, (Py_ssize_t)i, each) != 0)
            Py_CLEAR(list);
    }
    return list ? Py_BuildValue("KN", (unsigned long long)from->table->row_count, list) : NULL;
}

/* ---- The stream that a consumer gets. It holds a reference to the handle of the library's own,
 * and so to the table and the asset. It may be used on any thread, without the GIL. ---- */

static int keep_failure(py_handle *held, int result)
{
    if (result != 0 && !held->failure && (held->failure = malloc(sizeof *held->failure)))
        sdtf_table_stream_error(&held->stream, held->failure);
    return result;
}

static int get_schema(struct ArrowArrayStream *from, struct ArrowSchema *out)
{
    py_handle *held = from->private_data;
    return keep_failure(held, held->stream.get_schema(&held->stream, out));
}

static int get_next(struct ArrowArrayStream *from, struct ArrowArray *out)
{
    py_handle *held = from->private_data;
    return keep_failure(held, held->stream.get_next(&held->stream, out));
}

static const char *get_last_error(struct ArrowArrayStream *from)
{
    py_handle *held = from->private_data;
    return held->stream.get_last_error(&held->stream);
}

static void release(struct ArrowArrayStream *from)
{
    py_handle *held = from->private_data;
    held->stream.release(&held->stream);
    from->release = NULL;
    /* A consumer may let go only after Python has ended. */
    if (!Py_IsInitialized())
        return;
    PyGILState_STATE state = PyGILState_Ensure();
    Py_DECREF(&held->head);
    PyGILState_Release(state);
}

static void free_stream(PyObject *capsule)
{
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, stream_name);
    if (stream->release)
        stream->release(stream);
    free(stream);
}

static void free_schema(PyObject *capsule)
{
    struct ArrowSchema *schema = PyCapsule_GetPointer(capsule, schema_name);
    if (schema->release)
        schema->release(schema);
    free(schema);
}

static PyObject *new_capsule(size_t size, const char *name, PyCapsule_Destructor destructor)
{
    void *memory = calloc(1, size);
    PyObject *capsule = memory ? PyCapsule_New(memory, name, destructor) : PyErr_NoMemory();
    if (!capsule)
        free(memory);
    return capsule;
}

static py_handle *start_stream(PyObject *table)
{
    py_handle *from = py_handle_of(table, PY_TABLE);
    py_handle *held = from ? py_handle_new(PY_STREAM, table, from->name) : NULL;
    sdtf_error error;
    if (!held)
        return NULL;
    return (py_handle *)py_opened(held, sdtf_table_stream(from->table, &held->stream, &error),
                                  &error);
}

/* (the capsule, a handle for `check`) */
static PyObject *export_stream(PyObject *module, PyObject *table)
{
    (void)module;
    py_handle *held = start_stream(table);
    PyObject *capsule =
        held ? new_capsule(sizeof(struct ArrowArrayStream), stream_name, free_stream) : NULL;
    if (!capsule) {
        Py_XDECREF((PyObject *)held);
        return NULL;
    }
    *(struct ArrowArrayStream *)PyCapsule_GetPointer(capsule, stream_name) =
        (struct ArrowArrayStream){get_schema, get_next, get_last_error, release, held};
    return Py_BuildValue("NO", capsule, held);
}

static PyObject *export_schema(PyObject *module, PyObject *table)
{
    (void)module;
    py_handle *held = start_stream(table);
    PyObject *capsule =
        held ? new_capsule(sizeof(struct ArrowSchema), schema_name, free_schema) : NULL;
    if (capsule &&
        held->stream.get_schema(&held->stream, PyCapsule_GetPointer(capsule, schema_name)) != 0) {
        Py_CLEAR(capsule);
        PyErr_NoMemory();
    }
    Py_XDECREF((PyObject *)held);
    return capsule;
}

/* Raises what made a stream fail, if anything did. */
static PyObject *check(PyObject *module, PyObject *handle)
{
    (void)module;
    py_handle *held = py_handle_of(handle, PY_STREAM);
    if (!held)
        return NULL;
    return held->failure ? py_fail(held, held->failure) : Py_NewRef(Py_None);
}

PyMethodDef py_table_functions[] = {{"table", open_table, METH_VARARGS, NULL},
                                    {"describe", describe, METH_O, NULL},
                                    {"stream", export_stream, METH_O, NULL},
                                    {"schema", export_schema, METH_O, NULL},
                                    {"check", check, METH_O, NULL},
                                    {0}};
