/* An item's shapes, as memoryviews of the library's own arrays. */
#include "bindings/python/native/handle.h"

/* The list takes the notes of tables that are measured with it. */
static PyObject *open_geometry(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset;
    sdtf_geometry_options options = {.note = py_note};
    int doubles, remesh, edges;
    py_handle *from, *made;
    if (!PyArg_ParseTuple(arguments, "OO!dppp", &asset, &PyList_Type, &options.user,
                          &options.tolerance, &doubles, &remesh, &edges) ||
        !(from = py_handle_of(asset, PY_ASSET)) ||
        !(made = py_handle_new(PY_GEOMETRY, arguments, from->name)))
        return NULL;
    options.flags = (doubles ? SDTF_GEOMETRY_DOUBLES : 0) | (remesh ? SDTF_GEOMETRY_REMESH : 0) |
                    (edges ? SDTF_GEOMETRY_EDGES : 0);
    sdtf_error error;
    return py_opened(made, sdtf_geometry_open(from->asset, &options, &made->geometry, &error),
                     &error);
}

/* The members of sdtf.Shape, in order, with each array as plain bytes. */
static PyObject *from_shape(py_handle *held, const sdtf_shape *shape)
{
    const size_t vertices = shape->vertex_count, numbers = 3 * vertices;
    const sdtf_color *color = &shape->color;
    return Py_BuildValue(
        "i(ddd)sN(NNNNNNNN)", (int)shape->kind, shape->origin.x, shape->origin.y, shape->origin.z,
        shape->name,
        shape->has_color ? Py_BuildValue("dddd", color->r, color->g, color->b, color->a)
                         : Py_NewRef(Py_None),
        py_memory(held, shape->positions, numbers * sizeof(float)),
        py_memory(held, shape->doubles, numbers * sizeof(double)),
        py_memory(held, shape->normals, numbers * sizeof(float)),
        py_memory(held, shape->colors, 4 * vertices),
        py_memory(held, shape->uvs, 2 * vertices * sizeof(float)),
        py_memory(held, shape->triangle_count ? shape->indices : NULL,
                  3 * sizeof(uint32_t) * shape->triangle_count),
        py_memory(held, shape->polyline_count ? shape->starts : NULL,
                  sizeof(uint32_t) * (shape->polyline_count + (size_t)1)),
        py_memory(held, shape->instances, sizeof(sdtf_transform) * shape->instance_count));
}

/* A tuple for each shape, and then the cause of each skip. */
static PyObject *get_shapes(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *geometry;
    sdtf_index item;
    py_handle *from, *held;
    if (!PyArg_ParseTuple(arguments, "OI", &geometry, &item) ||
        !(from = py_handle_of(geometry, PY_GEOMETRY)) ||
        !(held = py_handle_new(PY_SHAPES, NULL, from->name)))
        return NULL;
    const sdtf_shapes *all = &held->shapes;
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED(status = sdtf_get_shapes(from->geometry, item, &held->shapes, &error));
    size_t count = all->count + all->skip_count;
    PyObject *list = status ? py_fail(from, &error) : PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list && i < count; i++) {
        PyObject *each = i < all->count ? from_shape(held, &all->shapes[i])
                                        : PyUnicode_FromString(all->skips[i - all->count].cause);
        if (!each || PyList_SetItem(list, (Py_ssize_t)i, each) != 0)
            Py_CLEAR(list);
    }
    Py_DECREF(&held->head);
    return list;
}

PyMethodDef py_shape_functions[] = {{"geometry", open_geometry, METH_VARARGS, NULL},
                                    {"shapes", get_shapes, METH_VARARGS, NULL},
                                    {0}};
