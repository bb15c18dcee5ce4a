#include "bindings/python/native/values.h"

#include <string.h>

PyObject *py_index(sdtf_index index)
{
    return index == SDTF_NONE ? Py_NewRef(Py_None) : PyLong_FromUnsignedLong(index);
}

PyObject *py_result(const py_handle *to, sdtf_status status, sdtf_index index,
                    const sdtf_error *error)
{
    return status ? py_fail(to, error) : py_index(index);
}

PyObject *py_string(const sdtf_string *string)
{
    if (!string->data)
        Py_RETURN_NONE;
    if (!string->escaped)
        return PyUnicode_FromStringAndSize(string->data, (Py_ssize_t)string->size);
    char *decoded = PyMem_Malloc(string->size + 1);
    if (!decoded)
        return PyErr_NoMemory();
    size_t size = sdtf_string_decode(string, decoded, string->size + 1);
    PyObject *text = PyUnicode_FromStringAndSize(decoded, (Py_ssize_t)size);
    PyMem_Free(decoded);
    return text;
}

static PyObject *from_number(const sdtf_value *value)
{
    double real;
    int64_t integer;
    if (memchr(value->data, '.', value->size) || memchr(value->data, 'e', value->size) ||
        memchr(value->data, 'E', value->size)) {
        sdtf_value_double(value, &real, NULL);
        return PyFloat_FromDouble(real);
    }
    if (sdtf_value_int64(value, &integer, NULL) == SDTF_OK)
        return PyLong_FromLongLong(integer);
    return PyObject_CallFunction((PyObject *)&PyLong_Type, "s#", value->data,
                                 (Py_ssize_t)value->size);
}

static PyObject *from_decimal(const sdtf_decimal *decimal)
{
    PyObject *module = PyImport_ImportModule("decimal");
    PyObject *made =
        module ? PyObject_CallMethod(module, "Decimal", "N", py_string(&decimal->digits)) : NULL;
    Py_XDECREF(module);
    return made;
}

/* The reader has held its depth to limits.max_depth, which Python cannot change. */
static PyObject *from_container(const sdtf_value *value) /* NOLINT(misc-no-recursion) */
{
    PyObject *made = value->kind == SDTF_ARRAY ? PyList_New(0) : PyDict_New();
    sdtf_iterator all = sdtf_value_iterate(value);
    sdtf_string name;
    for (sdtf_value each; made && sdtf_iterator_next(&all, &name, &each);) {
        PyObject *key = py_string(&name), *element = key ? py_value(&each, SDTF_TYPE_NONE) : NULL;
        if (!element ||
            (name.data ? PyDict_SetItem(made, key, element) : PyList_Append(made, element)) != 0)
            Py_CLEAR(made);
        Py_XDECREF(key);
        Py_XDECREF(element);
    }
    return made;
}

PyObject *py_value(const sdtf_value *value, sdtf_type type) /* NOLINT(misc-no-recursion) */
{
    bool real = type == SDTF_TYPE_DOUBLE || type == SDTF_TYPE_SINGLE;
    bool whole = (type >= SDTF_TYPE_INT8 && type <= SDTF_TYPE_INT64) ||
                 (type >= SDTF_TYPE_UINT8 && type <= SDTF_TYPE_UINT64);
    sdtf_typed typed;
    if (value->kind <= SDTF_NULL)
        Py_RETURN_NONE;
    if (real && sdtf_value_typed(value, SDTF_TYPE_DOUBLE, &typed, NULL) == SDTF_OK)
        return PyFloat_FromDouble(typed.as.number);
    if (type == SDTF_TYPE_DECIMAL && sdtf_value_typed(value, type, &typed, NULL) == SDTF_OK)
        return from_decimal(&typed.as.decimal);
    if (whole && sdtf_value_int64(value, &typed.as.integer, NULL) == SDTF_OK)
        return PyLong_FromLongLong(typed.as.integer);
    if (value->kind == SDTF_BOOLEAN)
        return PyBool_FromLong(*value->data == 't');
    if (value->kind == SDTF_NUMBER)
        return from_number(value);
    if (value->kind != SDTF_STRING)
        return from_container(value);
    if (type == SDTF_TYPE_COLOR && sdtf_value_typed(value, type, &typed, NULL) == SDTF_OK)
        return Py_BuildValue("[dddd]", typed.as.color.r, typed.as.color.g, typed.as.color.b,
                             typed.as.color.a);
    sdtf_value_string(value, &typed.as.string, NULL);
    return py_string(&typed.as.string);
}
