/* sdtf._native: the library's calls, on plain Python values. _native.pyi lists them, and the
 * classes that users see are in the Python files. */
#include "bindings/python/native/handle.h"

/* Each file lists its functions, and ends the list with a zeroed one. */
extern PyMethodDef py_open_functions[], py_record_functions[], py_shape_functions[],
    py_table_functions[], py_writer_functions[], py_editor_functions[];

PyMODINIT_FUNC PyInit__native(void)
{
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "sdtf._native", .m_size = -1};
    PyMethodDef *lists[] = {py_open_functions,
                            py_record_functions,
                            py_shape_functions,
                            py_table_functions,
                            py_writer_functions,
                            py_editor_functions,
                            NULL};
    PyObject *module = PyModule_Create(&definition);
    bool made = module && py_add_handle_type(module) &&
                PyModule_AddStringConstant(module, "version", sdtf_version()) == 0;
    for (PyMethodDef **list = lists; made && *list; list++)
        made = PyModule_AddFunctions(module, *list) == 0;
    if (!made)
        Py_CLEAR(module);
    return module;
}
