/* The reader's values as Python objects. Each gives NULL with an exception set, if it fails. */
#ifndef PY_VALUES_H
#define PY_VALUES_H

#include "bindings/python/native/handle.h"

/* A str; None if it is absent. */
PyObject *py_string(const sdtf_string *string);

/* JSON as json.loads gives it, but numbers and colours as their type says. None if it is absent. */
PyObject *py_value(const sdtf_value *value, sdtf_type type);

/* An int; None for SDTF_NONE. */
PyObject *py_index(sdtf_index index);

/* The same, or else the error of a call that has failed. */
PyObject *py_result(const py_handle *to, sdtf_status status, sdtf_index index,
                    const sdtf_error *error);

#endif
