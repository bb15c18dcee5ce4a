/* The writer. A column of values takes one call, and lists of indices are arrays of uint32. */
#include "bindings/python/native/values.h"

static PyObject *open_writer(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *name;
    sdtf_output output;
    sdtf_write_options options = {.note = py_note};
    int gzip, index;
    py_handle *made;
    if (!PyArg_ParseTuple(arguments, "O&UO!ppz", py_output, &output, &name, &PyList_Type,
                          &options.note_user, &gzip, &index, &options.copyright) ||
        !(made = py_handle_new(PY_WRITER, arguments, name)))
        return NULL;
    options.recode = gzip ? SDTF_RECODE_GZIP : SDTF_RECODE_KEEP;
    options.index = (uint64_t)index;
    sdtf_error error;
    return py_opened(made, sdtf_writer_open(output, &options, &made->writer, &error), &error);
}

/* A cell is None or an int of the column's type, a bool, a float, a str, or (type, JSON, accessor).
 * The datum points into it. */
static bool take_cell(PyObject *cell, const char *hint, sdtf_type type, sdtf_datum *out)
{
    const char *text;
    Py_ssize_t size;
    sdtf_index accessor;
    if (cell == Py_None) {
        *out = sdtf_datum_raw(hint, NULL, 0);
    } else if (PyFloat_Check(cell)) {
        *out = sdtf_datum_double(PyFloat_AsDouble(cell));
    } else if (PyBool_Check(cell)) {
        *out = sdtf_datum_boolean(cell == Py_True);
    } else if (PyLong_Check(cell)) {
        *out = type == SDTF_TYPE_UINT64 ? sdtf_datum_natural(type, PyLong_AsUnsignedLongLong(cell))
                                        : sdtf_datum_integer(type, PyLong_AsLongLong(cell));
    } else if (PyUnicode_Check(cell)) {
        if ((text = PyUnicode_AsUTF8AndSize(cell, &size)))
            *out = sdtf_datum_text(text, (size_t)size);
    } else if (PyArg_ParseTuple(cell, "sz#I:cell", &hint, &text, &size, &accessor)) {
        *out = sdtf_datum_raw(hint, text, (size_t)size);
        out->accessor = accessor;
    }
    return !PyErr_Occurred();
}

typedef struct column {
    const char *name, *hint;
    sdtf_type type;
    PyObject *cells; /* a tuple */
} column;

static bool take_column(PyObject *tuple, column *out)
{
    if (!PyArg_ParseTuple(tuple, "ssO!:column", &out->name, &out->hint, &PyTuple_Type, &out->cells))
        return false;
    out->type = sdtf_type_from_name(out->hint);
    return true;
}

/* The set of a row's cells that are not None; SDTF_NONE if there are none. */
static bool add_set(py_handle *to, const column *columns, size_t count, Py_ssize_t row,
                    sdtf_new_attribute *list, sdtf_index *out)
{
    size_t held = 0;
    for (const column *each = columns; each < columns + count; each++) {
        PyObject *cell = PyTuple_GetItem(each->cells, row);
        list[held].name = each->name;
        if (!cell ||
            (cell != Py_None && !take_cell(cell, each->hint, each->type, &list[held++].value)))
            return false;
    }
    sdtf_error error;
    *out = SDTF_NONE;
    return held == 0 || sdtf_writer_attributes(to->writer, list, held, out, &error) == SDTF_OK ||
           py_fail(to, &error);
}

static bool add_item(py_handle *to, const column *values, Py_ssize_t row, sdtf_index set,
                     sdtf_index *out)
{
    PyObject *cell = PyTuple_GetItem(values->cells, row);
    sdtf_datum datum = {0};
    sdtf_error error;
    return cell && take_cell(cell, values->hint, values->type, &datum) &&
           (sdtf_writer_item(to->writer, datum, set, out, &error) == SDTF_OK ||
            py_fail(to, &error));
}

/* For each row, a set from the columns of attributes and, unless `values` is None, an item that has
 * it. Gives the index of the last item, or else of the last set. */
static PyObject *add_rows(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *writer, *values, *attributes;
    Py_ssize_t rows;
    py_handle *to;
    column own = {0};
    if (!PyArg_ParseTuple(arguments, "OnOO!", &writer, &rows, &values, &PyTuple_Type,
                          &attributes) ||
        !(to = py_handle_of(writer, PY_WRITER)) ||
        (values != Py_None && !take_column(values, &own)))
        return NULL;
    size_t count = (size_t)PyTuple_Size(attributes);
    column *columns = PyMem_Calloc(count + 1, sizeof *columns);
    sdtf_new_attribute *list = PyMem_Calloc(count + 1, sizeof *list);
    bool good = columns && list;
    if (!good)
        PyErr_NoMemory();
    for (size_t i = 0; good && i < count; i++)
        good = take_column(PyTuple_GetItem(attributes, (Py_ssize_t)i), &columns[i]);
    sdtf_index last = SDTF_NONE;
    for (Py_ssize_t row = 0; good && row < rows; row++) {
        good = add_set(to, columns, count, row, list, &last) &&
               (!own.cells || add_item(to, &own, row, last, &last));
        /* The cells need the GIL, so other threads and Ctrl-C get turns. */
        if (good && row % 4096 == 4095) {
            PY_UNLOCKED((void)0);
            good = PyErr_CheckSignals() == 0;
        }
    }
    PyMem_Free(columns);
    PyMem_Free(list);
    return good ? py_index(last) : NULL;
}

static sdtf_children children_of(const Py_buffer *array)
{
    return (sdtf_children){array->buf, (size_t)array->len / sizeof(sdtf_index), 0};
}

static PyObject *add_node(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *writer;
    int is_chunk;
    sdtf_new_node node = {0};
    Py_buffer nodes, items;
    sdtf_index set, index = SDTF_NONE;
    if (!PyArg_ParseTuple(arguments, "Opzy*y*I", &writer, &is_chunk, &node.name, &nodes, &items,
                          &set))
        return NULL;
    node.nodes = children_of(&nodes);
    node.items = children_of(&items);
    py_handle *to = py_handle_of(writer, PY_WRITER);
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    if (to)
        status = (is_chunk ? sdtf_writer_chunk : sdtf_writer_node)(to->writer, &node, set, &index,
                                                                   &error);
    PyBuffer_Release(&nodes);
    PyBuffer_Release(&items);
    return to ? py_result(to, status, index, &error) : NULL;
}

static PyObject *add_view(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *writer;
    sdtf_new_view view = {0};
    Py_buffer data;
    int gzipped;
    if (!PyArg_ParseTuple(arguments, "Oy*zzp", &writer, &data, &view.content_type, &view.name,
                          &gzipped))
        return NULL;
    view.flags = gzipped ? SDTF_VIEW_GZIPPED : 0;
    py_handle *to = py_handle_of(writer, PY_WRITER);
    sdtf_index index = SDTF_NONE;
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    if (to)
        PY_UNLOCKED(status = sdtf_writer_view(to->writer, &view, data.buf, (size_t)data.len, &index,
                                              &error));
    PyBuffer_Release(&data);
    return to ? py_result(to, status, index, &error) : NULL;
}

static PyObject *add_accessor(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *writer;
    sdtf_index view, index;
    const char *id;
    py_handle *to;
    if (!PyArg_ParseTuple(arguments, "OIz", &writer, &view, &id) ||
        !(to = py_handle_of(writer, PY_WRITER)))
        return NULL;
    sdtf_error error;
    sdtf_status status = sdtf_writer_accessor(to->writer, view, id, &index, &error);
    return py_result(to, status, index, &error);
}

static PyObject *finish(PyObject *module, PyObject *writer)
{
    (void)module;
    py_handle *to = py_handle_of(writer, PY_WRITER);
    sdtf_error error;
    sdtf_status status;
    if (!to)
        return NULL;
    PY_UNLOCKED(status = sdtf_writer_finish(to->writer, &error));
    return py_result(to, status, SDTF_NONE, &error);
}

PyMethodDef py_writer_functions[] = {{"writer", open_writer, METH_VARARGS, NULL},
                                     {"add_rows", add_rows, METH_VARARGS, NULL},
                                     {"add_node", add_node, METH_VARARGS, NULL},
                                     {"add_view", add_view, METH_VARARGS, NULL},
                                     {"add_accessor", add_accessor, METH_VARARGS, NULL},
                                     {"finish", finish, METH_O, NULL},
                                     {0}};
