#include "bindings/python/native/handle.h"

#include <stdlib.h>

static PyTypeObject *handle_type;

static void close_handle(py_handle *handle)
{
    switch (handle->kind) {
    case PY_ASSET:
        PY_UNLOCKED_IF(handle->remote, sdtf_close(handle->asset));
        break;
    case PY_WALK:
        sdtf_walk_close(handle->walk);
        break;
    case PY_BLOB:
        sdtf_blob_free(&handle->blob);
        break;
    case PY_GEOMETRY:
        sdtf_geometry_close(handle->geometry);
        break;
    case PY_SHAPES:
        sdtf_shapes_free(&handle->shapes);
        break;
    case PY_TABLE:
        sdtf_table_close(handle->table);
        break;
    case PY_STREAM:
        if (handle->stream.release)
            handle->stream.release(&handle->stream);
        free(handle->failure);
        break;
    case PY_WRITER:
        sdtf_writer_close(handle->writer);
        break;
    case PY_MODEL:
        PY_UNLOCKED_IF(handle->remote, sdtf_gs_close(handle->model));
        break;
    case PY_EDITOR:
        sdtf_gs_editor_close(handle->editor);
        break;
    case PY_BYTES:
        break;
    }
}

static void free_handle(PyObject *object)
{
    py_handle *handle = (py_handle *)object;
    close_handle(handle);
    Py_XDECREF(handle->owner);
    Py_XDECREF(handle->name);
    PyObject_Free(object);
    Py_DECREF(handle_type);
}

static int get_buffer(PyObject *object, Py_buffer *view, int flags)
{
    const sdtf_bytes *bytes = &((py_handle *)object)->bytes;
    return PyBuffer_FillInfo(view, object, (void *)bytes->data, (Py_ssize_t)bytes->size, 1, flags);
}

bool py_add_handle_type(PyObject *module)
{
    static PyType_Slot slots[] = {
        {Py_tp_dealloc, (void *)free_handle}, {Py_bf_getbuffer, (void *)get_buffer}, {0, NULL}};
    static PyType_Spec spec = {"sdtf._native.Handle", sizeof(py_handle), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    if (!handle_type)
        handle_type = (PyTypeObject *)PyType_FromSpec(&spec);
    return handle_type && PyModule_AddType(module, handle_type) == 0;
}

py_handle *py_handle_new(py_kind kind, PyObject *owner, PyObject *name)
{
    py_handle *handle = (py_handle *)PyType_GenericAlloc(handle_type, 0);
    if (handle) {
        handle->kind = kind;
        handle->owner = Py_XNewRef(owner);
        handle->name = Py_NewRef(name);
    }
    return handle;
}

py_handle *py_handle_of(PyObject *object, py_kind kind)
{
    if (Py_IS_TYPE(object, handle_type) && ((py_handle *)object)->kind == kind)
        return (py_handle *)object;
    PyErr_SetString(PyExc_TypeError, "this is not the handle that the call takes");
    return NULL;
}

PyObject *py_memory(py_handle *owner, const void *data, size_t size)
{
    if (!data)
        Py_RETURN_NONE;
    py_handle *exporter = py_handle_new(PY_BYTES, &owner->head, owner->name);
    if (!exporter)
        return NULL;
    exporter->bytes = (sdtf_bytes){data, size};
    PyObject *view = PyMemoryView_FromObject(&exporter->head);
    Py_DECREF(&exporter->head);
    return view;
}

PyObject *py_exception(const py_handle *about, const sdtf_error *error)
{
    PyObject *module = PyErr_Occurred() ? NULL : PyImport_ImportModule("sdtf._errors");
    if (!module)
        return NULL;
    PyObject *made =
        PyObject_CallMethod(module, "from_library", "OsisssL", about->name,
                            sdtf_status_name(error->status), error->system_error, error->message,
                            error->cause, error->pointer, (long long)error->offset);
    Py_DECREF(module);
    return made;
}

PyObject *py_fail(const py_handle *about, const sdtf_error *error)
{
    PyObject *exception = py_exception(about, error);
    if (exception)
        PyErr_SetObject((PyObject *)Py_TYPE(exception), exception);
    Py_XDECREF(exception);
    return NULL;
}

PyObject *py_opened(py_handle *handle, sdtf_status status, const sdtf_error *error)
{
    if (status == SDTF_OK)
        return &handle->head;
    py_fail(handle, error);
    Py_DECREF(&handle->head);
    return NULL;
}

static sdtf_status write_to_python(void *write, const void *data, size_t size, sdtf_error *error)
{
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *result = PyObject_CallFunction(write, "y#", data, (Py_ssize_t)size);
    sdtf_status status = result ? SDTF_OK : sdtf_set_error(error, SDTF_ERROR_CANCELLED, "no write");
    Py_XDECREF(result);
    PyGILState_Release(state);
    return status;
}

int py_output(PyObject *target, void *out)
{
    const char *path = NULL;
    if (PyBytes_Check(target) && !PyArg_Parse(target, "y", &path))
        return 0;
    *(sdtf_output *)out = path ? sdtf_output_path(path) : sdtf_output_sink(write_to_python, target);
    return 1;
}

void py_note(void *list, const char *note)
{
    PyGILState_STATE state = PyGILState_Ensure();
    PyObject *text = PyUnicode_FromString(note);
    if (!text || PyList_Append(list, text) != 0)
        PyErr_WriteUnraisable(list);
    Py_XDECREF(text);
    PyGILState_Release(state);
}

const char **py_texts(PyObject *tuple)
{
    Py_ssize_t count = PyTuple_Size(tuple);
    if (count < 0)
        return NULL;
    const char **texts = (const char **)PyMem_Calloc((size_t)count + 1, sizeof(const char *));
    if (!texts)
        PyErr_NoMemory();
    for (Py_ssize_t i = 0; texts && i < count; i++) {
        if (!PyArg_Parse(PyTuple_GetItem(tuple, i), "s", &texts[i])) {
            PyMem_Free((void *)texts);
            return NULL;
        }
    }
    return texts;
}

bool py_filter(PyObject *tuple, sdtf_filter *out)
{
    PyObject *where;
    unsigned long long limit;
    *out = (sdtf_filter){.note = py_note};
    if (!PyArg_ParseTuple(tuple, "zzzOKO!:filter", &out->chunk, &out->branch, &out->type, &where,
                          &limit, &PyList_Type, &out->note_user) ||
        !(out->where = py_texts(where)))
        return false;
    out->where_count = (size_t)PyTuple_Size(where);
    out->limit = limit;
    return true;
}
