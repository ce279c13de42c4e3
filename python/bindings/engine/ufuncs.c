/* The module _ufuncs: the CPU levels that can run here, and NumPy ufuncs for each of them. */
#define PY_SSIZE_T_CLEAN
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <Python.h>
#include <numpy/ndarraytypes.h>
#include <numpy/ufuncobject.h>

#include "corrdist.h"
#include "dispatch/dispatch.h"
#include "exact/entries.h"

enum { FIRST, DESIGN1, DESIGN2, LAST, VALUE, OPERANDS };
enum { FUNCTIONS = CORRDIST_EFFECT_FROM_SF + 1, MAX_LEVELS = 3 };

typedef struct {
    int level, law, function;
    const int *places; /* where the ufunc has each of the engine's operands */
    char name[32];
    void *self; /* NumPy wants an array of pointers to each loop's data */
} Kernel;

#define DESCRIBE_LAW(name, parameters) {#name, parameters},
static const struct {
    const char *name;
    int parameters;
} LAWS[] = {CORRDIST_LAWS(DESCRIBE_LAW)};

/* For a design of one parameter, and of two. The ufuncs that seek the effect take (p, x, design);
 * the engine takes x last. */
static const int PLACES[2][2][OPERANDS] = {
    {{0, 1, 1, 2, 3}, {0, 2, 2, 1, 3}},
    {{0, 1, 2, 3, 4}, {0, 2, 3, 1, 4}},
};

/* The engine reads and writes NumPy's arrays where they lie, so this needs no buffers. */
static void loop(char **args, const npy_intp *dimensions, const npy_intp *strides, void *data) {
    const Kernel *kernel = data;
    const npy_intp size = sizeof(double);
    npy_intp count = dimensions[0];
    /* Only where doubles are aligned to 4 bytes can a stride be no whole number of them. */
    for (int j = 0; j <= kernel->places[VALUE]; j++)
        if (strides[j] % size) count = 1;

    for (npy_intp start = 0; start < dimensions[0]; start += count) {
        double *at[OPERANDS] = {NULL};
        ptrdiff_t steps[OPERANDS] = {0};
        for (int j = 0; j < OPERANDS; j++) {
            const int place = kernel->places[j];
            const npy_intp stride = strides[place];
            at[j] = (double *)(args[place] + (stride < 0 ? start + count - 1 : start) * stride);
            steps[j] = stride / size;
        }
        corrdist_evaluate_at(kernel->level, kernel->law, kernel->function, count, at[FIRST],
                             at[DESIGN1], at[DESIGN2], at[LAST], at[VALUE], NULL, steps);
    }
}

static const char *const VERBS[FUNCTIONS] = {
    "cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf",
    "effect_from_cdf", "effect_from_sf",
};
static PyUFuncGenericFunction loops[] = {loop};
static char types[] = {NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE};
static Kernel kernels[MAX_LEVELS][CORRDIST_LAW_COUNT * FUNCTIONS];
static int level_count;

static void describe(Kernel *kernel, int level, int law, int function) {
    kernel->level = level;
    kernel->law = law;
    kernel->function = function;
    kernel->places = PLACES[LAWS[law].parameters - 1][function >= CORRDIST_EFFECT_FROM_CDF];
    kernel->self = kernel;
    PyOS_snprintf(kernel->name, sizeof kernel->name, "%s_%s", LAWS[law].name, VERBS[function]);
}

static PyObject *add_ufuncs(PyObject *Py_UNUSED(self), PyObject *arguments) {
    PyObject *module;
    int level;
    if (!PyArg_ParseTuple(arguments, "O!i", &PyModule_Type, &module, &level)) return NULL;
    if (level < 0 || level >= level_count)
        return PyErr_Format(PyExc_ValueError, "this processor has no level %d", level);
    for (int i = 0; i < CORRDIST_LAW_COUNT * FUNCTIONS; i++) {
        Kernel *kernel = &kernels[level][i];
        PyObject *ufunc =
            PyUFunc_FromFuncAndData(loops, &kernel->self, types, 1, kernel->places[VALUE], 1,
                                    PyUFunc_None, kernel->name, NULL, 0);
        const int failed = PyModule_AddObjectRef(module, kernel->name, ufunc) < 0;
        Py_XDECREF(ufunc);
        if (failed) return NULL;
    }
    Py_RETURN_NONE;
}

static PyMethodDef methods[] = {
    {"add_ufuncs", add_ufuncs, METH_VARARGS, "Give a module the ufuncs of levels[level]."},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_ufuncs", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__ufuncs(void) {
    import_umath();
    level_count = corrdist_level_count();
    PyObject *levels = PyTuple_New(level_count);
    for (int level = 0; levels && level < level_count; level++) {
        for (int i = 0; i < CORRDIST_LAW_COUNT * FUNCTIONS; i++)
            describe(&kernels[level][i], level, i / FUNCTIONS, i % FUNCTIONS);
        PyObject *name = PyUnicode_FromString(corrdist_level_name(level));
        if (!name || PyTuple_SetItem(levels, level, name) < 0) Py_CLEAR(levels);
    }
    PyObject *module = levels ? PyModule_Create(&definition) : NULL;
    if (module && PyModule_AddObjectRef(module, "levels", levels) < 0) Py_CLEAR(module);
    Py_XDECREF(levels);
#ifdef Py_GIL_DISABLED /* safe, since the statics are written only here */
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0) Py_CLEAR(module);
#endif
    return module;
}
