/* Opening an asset or a model from a path, a URL or memory, in any format. */
#include "bindings/python/native/handle.h"
#include "sdtf_http.h"

/* Takes the source. A gs-JSON model becomes the sdTF that it converts to. */
static sdtf_status open_source(sdtf_source *source, sdtf_asset **out, sdtf_gs_info *model_info,
                               sdtf_error *error)
{
    sdtf_format format;
    sdtf_status status = sdtf_source_format(source, &format, error);
    if (status != SDTF_OK) {
        sdtf_source_close(source);
        return status;
    }
    if (format != SDTF_FORMAT_GS_JSON)
        return sdtf_open_source(source, out, error);
    sdtf_gs_model *model;
    if ((status = sdtf_gs_open_source(source, &model, error)) == SDTF_OK) {
        sdtf_gs_get_info(model, model_info);
        status = sdtf_gs_to_asset(model, out, error);
    }
    sdtf_gs_close(model);
    return status;
}

static sdtf_status open_place(py_handle *handle, const char *place, const sdtf_http_options *http,
                              const sdtf_options *options, sdtf_gs_info *model_info,
                              sdtf_error *error)
{
    sdtf_source *source = NULL;
    sdtf_status status;
    if (!place) {
        status =
            sdtf_source_memory(handle->bytes.data, handle->bytes.size, options, &source, error);
    } else if (!handle->remote) {
        status = sdtf_source_path(place, options, &source, error);
    } else {
#ifdef PY_WITH_HTTP
        status = sdtf_http_source(place, http, options, &source, error);
#else
        (void)http;
        status = sdtf_set_error(error, SDTF_ERROR_UNSUPPORTED, "this build has no HTTP support");
#endif
    }
    if (status == SDTF_OK && handle->kind == PY_ASSET)
        return open_source(source, &handle->asset, model_info, error);
    if (status == SDTF_OK &&
        (status = sdtf_gs_open_source(source, &handle->model, error)) == SDTF_OK)
        sdtf_gs_get_info(handle->model, model_info);
    return status;
}

/* `place` is a URL as a str, a path as bytes, or a read-only memoryview that nothing else uses.
 * Gives (the asset or model, the omissions of a gs-JSON model). */
static PyObject *open_asset(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *place, *name, *headers;
    sdtf_options options = {0};
    sdtf_http_options http = {0};
    unsigned long long limits[3];
    int as_model, mapped, outside;
    Py_ssize_t ignored;
    if (!PyArg_ParseTuple(arguments, "OUpIppz#(KKK)zOz#:open", &place, &name, &as_model,
                          &options.threads, &mapped, &outside, &options.folder, &ignored,
                          &limits[0], &limits[1], &limits[2], &http.bearer_token, &headers,
                          &http.ca_file, &ignored))
        return NULL;
    options.flags = (mapped ? 0 : SDTF_NO_MAP) | (outside ? SDTF_ALLOW_OUTSIDE : 0);
    options.limits =
        (sdtf_limits){.max_inflated = limits[0], .max_memory = limits[1], .max_visits = limits[2]};
    const char *text = NULL;
    Py_buffer memory = {0};
    bool remote = PyUnicode_Check(place);
    if (!(remote || PyBytes_Check(place) ? PyArg_Parse(place, remote ? "s" : "y", &text)
                                         : PyArg_Parse(place, "y*", &memory)))
        return NULL;
    sdtf_bytes bytes = {memory.buf, (size_t)memory.len};
    PyBuffer_Release(&memory); /* the memoryview holds it */
    http.headers = py_texts(headers);
    py_handle *handle =
        http.headers ? py_handle_new(as_model ? PY_MODEL : PY_ASSET, place, name) : NULL;
    sdtf_gs_info model_info = {0};
    sdtf_error error;
    sdtf_status status = SDTF_OK;
    if (handle) {
        handle->remote = remote;
        handle->bytes = bytes;
        PY_UNLOCKED(status = open_place(handle, text, &http, &options, &model_info, &error));
    }
    PyMem_Free((void *)http.headers);
    return Py_BuildValue("NK", handle ? py_opened(handle, status, &error) : NULL,
                         (unsigned long long)model_info.omissions);
}

PyMethodDef py_open_functions[] = {{"open", open_asset, METH_VARARGS, NULL}, {0}};
