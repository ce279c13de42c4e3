/* The module _cpu, whose `levels` are the builds of the engine that can run here, slowest first. */
#include <Python.h>

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_cpu", .m_size = -1};

PyMODINIT_FUNC PyInit__cpu(void) {
    int count = 1;
#ifdef HAS_X86_LEVELS
    count += !!__builtin_cpu_supports("x86-64-v3") + !!__builtin_cpu_supports("x86-64-v4");
#endif
    PyObject *all = Py_BuildValue("(sss)", "baseline", "x86-64-v3", "x86-64-v4");
    PyObject *levels = all ? PyTuple_GetSlice(all, 0, count) : NULL;
    PyObject *module = levels ? PyModule_Create(&definition) : NULL;
    if (module && PyModule_AddObjectRef(module, "levels", levels) < 0) Py_CLEAR(module);
    Py_XDECREF(levels);
    Py_XDECREF(all);
    return module;
}
