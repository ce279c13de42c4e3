/* NumPy ufuncs over the Fortran engine. Built once for each CPU level, as the module MODULE. */
#define PY_SSIZE_T_CLEAN
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <Python.h>
#include <fenv.h>
#include <numpy/ndarraytypes.h>
#include <numpy/ufuncobject.h>

#include "corrdist.h"

#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define QUOTE_(a) #a
#define QUOTE(a) QUOTE_(a)

/* As many as the engine sorts together. The five buffers take 80 KB of the stack. */
enum { BUFFER = 2048, MAX_INPUTS = 4, FUNCTIONS = CORRDIST_EFFECT_FROM_SF + 1 };

typedef struct {
    int function;
    int inputs; /* 4 for R^2 and 3 for r */
    char name[32];
    void *self; /* NumPy wants an array of pointers to each loop's data */
} Kernel;

static void loop(char **args, const npy_intp *dimensions, const npy_intp *strides, void *data) {
    const Kernel *kernel = data;
    const int inputs = kernel->inputs;
    double in[MAX_INPUTS][BUFFER], out[BUFFER];
    /* The ufuncs that seek the population value take (p, x, n, k); the engine takes x last. */
    const int seeks_effect = kernel->function >= CORRDIST_EFFECT_FROM_CDF;
    const double *n = in[1 + seeks_effect], *k = in[2 + seeks_effect];
    const double *last = in[seeks_effect ? 1 : inputs - 1];

    for (npy_intp start = 0; start < dimensions[0]; start += BUFFER) {
        const npy_intp left = dimensions[0] - start, count = left < BUFFER ? left : BUFFER;
        for (int j = 0; j < inputs; j++)
            for (npy_intp i = 0; i < count; i++)
                in[j][i] = *(const double *)(args[j] + (start + i) * strides[j]);
        if (inputs == MAX_INPUTS)
            corrdist_r2(kernel->function, count, in[0], n, k, last, out, NULL);
        else
            corrdist_pearson(kernel->function, count, in[0], n, last, out, NULL);
        for (npy_intp i = 0; i < count; i++)
            *(double *)(args[inputs] + (start + i) * strides[inputs]) = out[i];
    }
    /* Branch-free code also computes values that it discards, and NumPy would warn of them. */
    feclearexcept(FE_ALL_EXCEPT);
}

static const char *const VERBS[FUNCTIONS] = {
    "cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf",
    "effect_from_cdf", "effect_from_sf",
};
static PyUFuncGenericFunction loops[] = {loop};
static char types[] = {NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE, NPY_DOUBLE};
static Kernel kernels[2 * FUNCTIONS];
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = QUOTE(MODULE), .m_size = -1};

PyMODINIT_FUNC JOIN(PyInit_, MODULE)(void) {
    import_umath();
    PyObject *module = PyModule_Create(&definition);
    for (int i = 0; module && i < 2 * FUNCTIONS; i++) {
        Kernel *kernel = &kernels[i];
        const int is_r2 = i < FUNCTIONS;
        kernel->function = i % FUNCTIONS;
        kernel->inputs = is_r2 ? MAX_INPUTS : MAX_INPUTS - 1;
        kernel->self = kernel;
        PyOS_snprintf(kernel->name, sizeof kernel->name, "%s_%s", is_r2 ? "r2" : "pearson",
                      VERBS[kernel->function]);
        PyObject *ufunc = PyUFunc_FromFuncAndData(loops, &kernel->self, types, 1, kernel->inputs, 1,
                                                  PyUFunc_None, kernel->name, NULL, 0);
        if (PyModule_AddObjectRef(module, kernel->name, ufunc) < 0) Py_CLEAR(module);
        Py_XDECREF(ufunc);
    }
    return module;
}
