/* Records, walks and the bytes of views. */
#include "bindings/python/native/values.h"

#include <string.h>

enum { STEPS_A_CALL = 128 };

typedef union record {
    sdtf_item item;
    sdtf_attributes set;
    sdtf_accessor accessor;
    sdtf_view view;
} record;

/* Reads the record that the arguments (asset, index) name, and gives the asset. */
static py_handle *read_record(PyObject *arguments, sdtf_array array, record *out)
{
    PyObject *handle;
    sdtf_index index;
    py_handle *from;
    if (!PyArg_ParseTuple(arguments, "OI", &handle, &index) ||
        !(from = py_handle_of(handle, PY_ASSET)))
        return NULL;
    const sdtf_asset *asset = from->asset;
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED_IF(
        from->remote,
        status = array == SDTF_ITEMS        ? sdtf_get_item(asset, index, &out->item, &error)
                 : array == SDTF_ATTRIBUTES ? sdtf_get_attributes(asset, index, &out->set, &error)
                 : array == SDTF_ACCESSORS ? sdtf_get_accessor(asset, index, &out->accessor, &error)
                                           : sdtf_get_view(asset, index, &out->view, &error));
    if (status == SDTF_OK)
        return from;
    py_fail(from, &error);
    return NULL;
}

static PyObject *get_info(PyObject *module, PyObject *asset)
{
    (void)module;
    py_handle *from = py_handle_of(asset, PY_ASSET);
    sdtf_info info;
    sdtf_error error;
    sdtf_status status;
    if (!from)
        return NULL;
    PY_UNLOCKED_IF(from->remote, status = sdtf_get_info(from->asset, &info, &error));
    return status ? py_fail(from, &error) : py_value(&info.json, SDTF_TYPE_NONE);
}

static PyObject *count(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset;
    int array;
    py_handle *from;
    if (!PyArg_ParseTuple(arguments, "Oi", &asset, &array) ||
        !(from = py_handle_of(asset, PY_ASSET)))
        return NULL;
    return PyLong_FromUnsignedLong(sdtf_count(from->asset, (sdtf_array)array));
}

/* ---- Items ---- */

/* The name of a hint, which may be SDTF_NONE. */
static PyObject *name_hint(const py_handle *from, sdtf_index index, sdtf_type *type)
{
    sdtf_type_hint hint = {0};
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED_IF(from->remote, status = sdtf_get_type(from->asset, index, type, &error));
    if (status == SDTF_OK && *type == SDTF_TYPE_UNKNOWN)
        status = sdtf_get_type_hint(from->asset, index, &hint, &error);
    if (status != SDTF_OK)
        return py_fail(from, &error);
    return sdtf_type_name(*type) ? PyUnicode_InternFromString(sdtf_type_name(*type))
                                 : py_string(&hint.name);
}

/* (index, type, value, accessor, attributes) */
static PyObject *from_item(const py_handle *from, const sdtf_item *item)
{
    sdtf_type type;
    PyObject *hint = name_hint(from, item->type_hint, &type);
    PyObject *value = hint ? py_value(&item->value, type) : NULL;
    if (!value) {
        Py_XDECREF(hint);
        return NULL;
    }
    return Py_BuildValue("NNNNN", py_index(item->index), hint, value, py_index(item->accessor),
                         py_index(item->attributes));
}

static PyObject *get_item(PyObject *module, PyObject *arguments)
{
    (void)module;
    record found;
    const py_handle *from = read_record(arguments, SDTF_ITEMS, &found);
    return from ? from_item(from, &found.item) : NULL;
}

static PyObject *get_attributes(PyObject *module, PyObject *arguments)
{
    (void)module;
    record found;
    const py_handle *from = read_record(arguments, SDTF_ATTRIBUTES, &found);
    PyObject *all = from ? PyDict_New() : NULL;
    for (sdtf_attribute each; all && sdtf_attributes_next(&found.set, &each);) {
        PyObject *name = py_string(&each.name), *item = name ? from_item(from, &each.item) : NULL;
        if (!item || PyDict_SetItem(all, name, item) != 0)
            Py_CLEAR(all);
        Py_XDECREF(name);
        Py_XDECREF(item);
    }
    return all;
}

/* ---- Trees ---- */

/* Bytes that hold a uint32 for each. */
static PyObject *from_indices(sdtf_indices list)
{
    PyObject *bytes =
        PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(list.count * sizeof(sdtf_index)));
    char *at = bytes ? PyBytes_AsString(bytes) : NULL;
    for (sdtf_index index; at && sdtf_indices_next(&list, &index); at += sizeof index)
        memcpy(at, &index, sizeof index);
    return bytes;
}

static sdtf_status read_node(const sdtf_asset *asset, const char *chunk, sdtf_index index,
                             sdtf_node *node, sdtf_string *label, sdtf_error *error)
{
    sdtf_status status = chunk ? sdtf_find_chunk(asset, chunk, node, error)
                               : (node->array == SDTF_CHUNKS ? sdtf_get_chunk : sdtf_get_node)(
                                     asset, index, node, error);
    return status != SDTF_OK ? status : sdtf_node_label(asset, node, label, error);
}

/* (index, name, label, type, attributes, nodes, items), by index or, for a chunk, by name. */
static PyObject *get_node(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset, *hint;
    int is_chunk;
    sdtf_index index;
    const char *name;
    py_handle *from;
    if (!PyArg_ParseTuple(arguments, "OpIz", &asset, &is_chunk, &index, &name) ||
        !(from = py_handle_of(asset, PY_ASSET)))
        return NULL;
    sdtf_node node = {.array = is_chunk ? SDTF_CHUNKS : SDTF_NODES};
    sdtf_string label;
    sdtf_type type;
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED_IF(from->remote,
                   status = read_node(from->asset, name, index, &node, &label, &error));
    if (!(hint = status ? py_fail(from, &error) : name_hint(from, node.type_hint, &type)))
        return NULL;
    return Py_BuildValue("INNNNNN", node.index, py_string(&node.name), py_string(&label), hint,
                         py_index(node.attributes), from_indices(node.nodes),
                         from_indices(node.items));
}

static PyObject *open_walk(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset, *conditions;
    py_handle *from;
    sdtf_filter filter;
    if (!PyArg_ParseTuple(arguments, "OO", &asset, &conditions) ||
        !(from = py_handle_of(asset, PY_ASSET)) || !py_filter(conditions, &filter))
        return NULL;
    /* The arguments hold the asset, and the list that takes the notes. */
    py_handle *walk = py_handle_new(PY_WALK, arguments, from->name);
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    if (walk)
        PY_UNLOCKED(status = sdtf_walk_open(from->asset, NULL, &filter, &walk->walk, &error));
    PyMem_Free((void *)filter.where);
    return walk ? py_opened(walk, status, &error) : NULL;
}

typedef struct place {
    sdtf_item item;
    sdtf_string branch;
    sdtf_index chunk;
    uint32_t position;
} place;

static sdtf_status find_places(sdtf_walk *walk, place *found, size_t *count, sdtf_error *error)
{
    sdtf_status status = SDTF_OK;
    for (sdtf_step step; *count < STEPS_A_CALL && !(status = sdtf_walk_next(walk, &step, error));)
        if (step.kind == SDTF_STEP_ITEM)
            found[(*count)++] = (place){step.item, step.depth ? step.node->name : (sdtf_string){0},
                                        step.chunk, step.position};
    return status;
}

/* ([(item, chunk, branch, position), ...], what follows them): True for more, False for the end, or
 * an exception. */
static PyObject *next_places(PyObject *module, PyObject *handle)
{
    (void)module;
    py_handle *walk = py_handle_of(handle, PY_WALK);
    if (!walk)
        return NULL;
    const py_handle *from = (py_handle *)PyTuple_GetItem(walk->owner, 0);
    place found[STEPS_A_CALL];
    size_t count = 0;
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED(status = find_places(walk->walk, found, &count, &error));
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list && i < count; i++) {
        PyObject *item = from_item(from, &found[i].item);
        PyObject *each = item ? Py_BuildValue("NINI", item, found[i].chunk,
                                              py_string(&found[i].branch), found[i].position)
                              : NULL;
        if (!each || PyList_SetItem(list, (Py_ssize_t)i, each) != 0)
            Py_CLEAR(list);
    }
    if (!list)
        return NULL;
    return Py_BuildValue("NN", list,
                         status > SDTF_END ? py_exception(from, &error) : PyBool_FromLong(!status));
}

/* ---- Views ---- */

/* (view, id) */
static PyObject *get_accessor(PyObject *module, PyObject *arguments)
{
    (void)module;
    record found;
    if (!read_record(arguments, SDTF_ACCESSORS, &found))
        return NULL;
    return Py_BuildValue("IN", found.accessor.view, py_string(&found.accessor.id));
}

/* (name, content type, content encoding, stored length) */
static PyObject *get_view(PyObject *module, PyObject *arguments)
{
    (void)module;
    record found;
    const sdtf_view *view = &found.view;
    if (!read_record(arguments, SDTF_VIEWS, &found))
        return NULL;
    return Py_BuildValue("NNNK", py_string(&view->name), py_string(&view->content_type),
                         py_string(&view->content_encoding), (unsigned long long)view->length);
}

static PyObject *read_view(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *asset;
    sdtf_index index;
    int decoded;
    py_handle *from, *held;
    if (!PyArg_ParseTuple(arguments, "OIp", &asset, &index, &decoded) ||
        !(from = py_handle_of(asset, PY_ASSET)) ||
        !(held = py_handle_new(PY_BLOB, asset, from->name)))
        return NULL;
    sdtf_error error;
    sdtf_status status;
    PY_UNLOCKED(status = decoded ? sdtf_view_decode(from->asset, index, &held->blob, &error)
                                 : sdtf_view_bytes(from->asset, index, &held->bytes, &error));
    sdtf_bytes bytes = decoded ? (sdtf_bytes){held->blob.data, held->blob.size} : held->bytes;
    PyObject *view = status
                         ? py_fail(from, &error)
                         : py_memory(held, bytes.size ? (const void *)bytes.data : "", bytes.size);
    Py_DECREF(&held->head);
    return view;
}

PyMethodDef py_record_functions[] = {{"info", get_info, METH_O, NULL},
                                     {"count", count, METH_VARARGS, NULL},
                                     {"item", get_item, METH_VARARGS, NULL},
                                     {"attributes", get_attributes, METH_VARARGS, NULL},
                                     {"node", get_node, METH_VARARGS, NULL},
                                     {"walk", open_walk, METH_VARARGS, NULL},
                                     {"places", next_places, METH_O, NULL},
                                     {"accessor", get_accessor, METH_VARARGS, NULL},
                                     {"view", get_view, METH_VARARGS, NULL},
                                     {"view_bytes", read_view, METH_VARARGS, NULL},
                                     {0}};
