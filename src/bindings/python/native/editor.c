/* The editor of gs-JSON models. Lists of numbers come as bytes: of uint32, or of doubles. */
#include "bindings/python/native/values.h"

#include <string.h>

/* For the format "O&". A call that lets other threads run, or calls a file, marks it as busy. */
static int take_editor(PyObject *object, void *out)
{
    py_handle *handle = *(py_handle **)out = py_handle_of(object, PY_EDITOR);
    if (handle && handle->busy)
        PyErr_SetString(PyExc_RuntimeError, "the model is in use by another call");
    return handle && !handle->busy;
}

#define WHILE_BUSY(handle, statement)                                                              \
    do {                                                                                           \
        (handle)->busy = true;                                                                     \
        PY_UNLOCKED(statement);                                                                    \
        (handle)->busy = false;                                                                    \
    } while (0)

typedef struct numbers {
    const char *bytes;
    Py_ssize_t size;
} numbers;

#define DATA(list) ((const void *)(list).bytes)
#define COUNT(list, type) ((size_t)(list).size / sizeof(type))

static PyObject *open_editor(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *model, *name, *notes;
    py_handle *from = NULL, *made;
    if (!PyArg_ParseTuple(arguments, "OUO!", &model, &name, &PyList_Type, &notes) ||
        (model != Py_None && !(from = py_handle_of(model, PY_MODEL))) ||
        !(made = py_handle_new(PY_EDITOR, notes, name)))
        return NULL;
    sdtf_write_options options = {.note = py_note, .note_user = notes};
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED(
        status = sdtf_gs_editor_open(from ? from->model : NULL, &options, &made->editor, &error));
    return py_opened(made, status, &error);
}

static PyObject *save(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    sdtf_output output;
    sdtf_error error;
    sdtf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O&", take_editor, &e, py_output, &output))
        return NULL;
    WHILE_BUSY(e, status = sdtf_gs_editor_save(e->editor, output, &error));
    return py_result(e, status, SDTF_NONE, &error);
}

static PyObject *write_gs(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *geometry;
    py_handle *from;
    sdtf_output output;
    sdtf_error error;
    sdtf_status status;
    if (!PyArg_ParseTuple(arguments, "OO&", &geometry, py_output, &output) ||
        !(from = py_handle_of(geometry, PY_GEOMETRY)))
        return NULL;
    PY_UNLOCKED(status = sdtf_write_gs(from->geometry, NULL, output, NULL, &error));
    return py_result(from, status, SDTF_NONE, &error);
}

/* Gives (the first point, the first object). */
static PyObject *merge(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *model;
    py_handle *e, *from;
    sdtf_index point, object;
    sdtf_error error;
    sdtf_status status;
    if (!PyArg_ParseTuple(arguments, "O&O", take_editor, &e, &model) ||
        !(from = py_handle_of(model, PY_MODEL)))
        return NULL;
    WHILE_BUSY(e, status = sdtf_gs_merge(e->editor, from->model, &point, &object, &error));
    return status ? py_fail(e, &error) : Py_BuildValue("II", point, object);
}

/* ---- Geometry ---- */

static PyObject *add_points(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    numbers at;
    sdtf_index first;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&y#", take_editor, &e, &at.bytes, &at.size))
        return NULL;
    sdtf_status status =
        sdtf_gs_add_points(e->editor, DATA(at), COUNT(at, sdtf_xyz), &first, &error);
    return py_result(e, status, first, &error);
}

/* `holes` has a byte for each ring, and `frame` two axes and then any angles. */
static PyObject *add_object(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    sdtf_gs_new_object object = {0};
    numbers points, rings, holes, frame;
    int closed;
    if (!PyArg_ParseTuple(arguments, "O&Iy#py#y#y#", take_editor, &e, &object.type, &points.bytes,
                          &points.size, &closed, &rings.bytes, &rings.size, &holes.bytes,
                          &holes.size, &frame.bytes, &frame.size))
        return NULL;
    object.closed = closed;
    object.points = DATA(points);
    object.point_count = COUNT(points, sdtf_index);
    object.rings = DATA(rings);
    object.ring_count = COUNT(rings, uint32_t);
    object.holes = COUNT(holes, bool) == object.ring_count ? DATA(holes) : NULL;
    object.has_angles = (size_t)frame.size == sizeof object.axes + sizeof object.angles;
    if ((size_t)frame.size >= sizeof object.axes)
        memcpy(object.axes, frame.bytes, sizeof object.axes);
    if (object.has_angles)
        memcpy(&object.angles, frame.bytes + sizeof object.axes, sizeof object.angles);
    sdtf_index index;
    sdtf_error error;
    sdtf_status status = sdtf_gs_add_object(e->editor, &object, &index, &error);
    return py_result(e, status, index, &error);
}

static PyObject *delete_entities(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    int level;
    numbers list;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&iy#", take_editor, &e, &level, &list.bytes, &list.size))
        return NULL;
    return py_result(e,
                     sdtf_gs_delete(e->editor, level, DATA(list), COUNT(list, sdtf_index), &error),
                     SDTF_NONE, &error);
}

/* Points to positions, or objects by the 16 numbers of a transform. */
static PyObject *move(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    int objects;
    numbers list, to;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&py#y#", take_editor, &e, &objects, &list.bytes, &list.size,
                          &to.bytes, &to.size))
        return NULL;
    size_t count = COUNT(list, sdtf_index);
    if (objects ? (size_t)to.size != sizeof(sdtf_transform) : COUNT(to, sdtf_xyz) != count)
        return PyErr_Format(PyExc_ValueError, objects ? "the matrix must be 4 by 4"
                                                      : "each point needs one position");
    sdtf_status status = objects
                             ? sdtf_gs_transform(e->editor, DATA(list), count, DATA(to), &error)
                             : sdtf_gs_move_points(e->editor, DATA(list), DATA(to), count, &error);
    return py_result(e, status, SDTF_NONE, &error);
}

/* Welds, or without a tolerance purges. */
static PyObject *thin_out(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    double tolerance = 0;
    uint32_t count;
    sdtf_error error;
    sdtf_status status;
    if (!PyArg_ParseTuple(arguments, "O&|d", take_editor, &e, &tolerance))
        return NULL;
    bool weld = PyTuple_Size(arguments) > 1;
    WHILE_BUSY(e, status = weld ? sdtf_gs_weld(e->editor, tolerance, &count, &error)
                                : sdtf_gs_purge(e->editor, &count, &error));
    return py_result(e, status, count, &error);
}

/* ---- Attributes and groups ---- */

/* Type 0 deletes it. */
static PyObject *set_attribute(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    int level, type;
    const char *name;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&isi", take_editor, &e, &level, &name, &type))
        return NULL;
    return py_result(e,
                     type ? sdtf_gs_define_attribute(e->editor, level, name, type, &error)
                          : sdtf_gs_delete_attribute(e->editor, level, name, &error),
                     SDTF_NONE, &error);
}

/* With JSON, the value of an attribute; with a bool, whether the entity is in a group. */
static PyObject *set_entity(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    int level;
    sdtf_gs_entity entity;
    const char *name, *json = NULL;
    PyObject *value;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&(iII)sO", take_editor, &e, &level, &entity.index,
                          &entity.part, &name, &value) ||
        (!PyBool_Check(value) && !PyArg_Parse(value, "s", &json)))
        return NULL;
    entity.level = level;
    return py_result(e,
                     json ? sdtf_gs_set_value(e->editor, entity, name,
                                              sdtf_datum_raw(NULL, json, strlen(json)), &error)
                          : sdtf_gs_set_member(e->editor, name, entity, value == Py_True, &error),
                     SDTF_NONE, &error);
}

static PyObject *set_group(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    const char *name, *parent;
    int wanted;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&szp", take_editor, &e, &name, &parent, &wanted))
        return NULL;
    return py_result(e,
                     wanted ? sdtf_gs_set_group(e->editor, name, parent, &error)
                            : sdtf_gs_delete_group(e->editor, name, &error),
                     SDTF_NONE, &error);
}

/* None in place of the JSON deletes it. */
static PyObject *set_property(PyObject *module, PyObject *arguments)
{
    (void)module;
    py_handle *e;
    const char *group, *name, *json;
    sdtf_error error;
    if (!PyArg_ParseTuple(arguments, "O&zsz", take_editor, &e, &group, &name, &json))
        return NULL;
    return py_result(e,
                     json ? sdtf_gs_set_property(e->editor, group, name,
                                                 sdtf_datum_raw(NULL, json, strlen(json)), &error)
                          : sdtf_gs_delete_property(e->editor, group, name, &error),
                     SDTF_NONE, &error);
}

PyMethodDef py_editor_functions[] = {{"editor", open_editor, METH_VARARGS, NULL},
                                     {"save", save, METH_VARARGS, NULL},
                                     {"write_gs", write_gs, METH_VARARGS, NULL},
                                     {"merge", merge, METH_VARARGS, NULL},
                                     {"add_points", add_points, METH_VARARGS, NULL},
                                     {"add_object", add_object, METH_VARARGS, NULL},
                                     {"delete", delete_entities, METH_VARARGS, NULL},
                                     {"move", move, METH_VARARGS, NULL},
                                     {"thin_out", thin_out, METH_VARARGS, NULL},
                                     {"set_attribute", set_attribute, METH_VARARGS, NULL},
                                     {"set_entity", set_entity, METH_VARARGS, NULL},
                                     {"set_group", set_group, METH_VARARGS, NULL},
                                     {"set_property", set_property, METH_VARARGS, NULL},
                                     {0}};
