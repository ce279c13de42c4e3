/* The module _calls: the tables and the moments, which take whole arrays and so are no ufuncs.
 * _calls.pyi describes the functions. */
#define PY_SSIZE_T_CLEAN
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>

#include "dispatch/dispatch.h"
#include "moments/entries.h"
#include "tables/entries.h"

static int level_count;

/* The data of an array that the kernels can take as it lies. */
typedef struct {
    double *data;
    npy_intp count;
} Vector;

static int as_level(PyObject *object, void *address) {
    const long level = PyLong_AsLong(object);
    if (level >= 0 && level < level_count) {
        *(int *)address = (int)level;
        return 1;
    }
    if (!PyErr_Occurred()) PyErr_Format(PyExc_ValueError, "this processor has no level %ld", level);
    return 0;
}

static int as_input(PyObject *object, void *address) {
    PyArrayObject *array = (PyArrayObject *)object;
    if (!PyArray_Check(object) || PyArray_TYPE(array) != NPY_DOUBLE || !PyArray_ISCARRAY_RO(array)) {
        PyErr_SetString(PyExc_TypeError, "expected an aligned and contiguous array of float64");
        return 0;
    }
    *(Vector *)address = (Vector){PyArray_DATA(array), PyArray_SIZE(array)};
    return 1;
}

static int as_output(PyObject *object, void *address) {
    return as_input(object, address) &&
           PyArray_FailUnlessWriteable((PyArrayObject *)object, "a result") == 0;
}

static int as_law(PyObject *object, void *address) {
#define NAME(name, parameters) #name,
    static const char *const names[] = {CORRDIST_LAWS(NAME)};
    for (int law = 0; PyUnicode_Check(object) && law < CORRDIST_LAW_COUNT; law++)
        if (PyUnicode_CompareWithASCIIString(object, names[law]) == 0) {
            *(int *)address = law;
            return 1;
        }
    PyErr_Format(PyExc_ValueError, "the engine has no law %R", object);
    return 0;
}

static PyObject *unequal_sizes(void) {
    return PyErr_Format(PyExc_ValueError, "the arrays must have one size");
}

static PyObject *tabulate(PyObject *Py_UNUSED(self), PyObject *arguments) {
    int level, law, function, binades;
    double design[2], fixed;
    if (!PyArg_ParseTuple(arguments, "O&O&idddi", as_level, &level, as_law, &law, &function,
                          &design[0], &design[1], &fixed, &binades))
        return NULL;
    if (binades < 1 || binades > CORRDIST_MAX_BINADES)
        return PyErr_Format(PyExc_ValueError, "a table cannot have %d binades", binades);

    const npy_intp room = CORRDIST_TABLE_ROOM(binades);
    PyObject *table = PyArray_ZEROS(1, &room, NPY_DOUBLE, 0);
    if (!table) return NULL;
    double *data = PyArray_DATA((PyArrayObject *)table);
    Py_BEGIN_ALLOW_THREADS
    corrdist_tabulate_at(level, law, function, design, fixed, room, data);
    Py_END_ALLOW_THREADS
    return table;
}

static PyObject *look_up(PyObject *Py_UNUSED(self), PyObject *arguments) {
    int level, function, worst;
    Vector table, argument, value;
    if (!PyArg_ParseTuple(arguments, "O&O&iO&O&", as_level, &level, as_input, &table, &function,
                          as_input, &argument, as_output, &value))
        return NULL;
    if ((size_t)table.count < CORRDIST_TABLE_ROOM(1))
        return PyErr_Format(PyExc_ValueError, "that is too short to be a table");
    if (argument.count != value.count) return unequal_sizes();
    Py_BEGIN_ALLOW_THREADS
    worst = corrdist_look_up_at(level, table.data, function, value.count, argument.data, value.data,
                                NULL);
    Py_END_ALLOW_THREADS
    return PyLong_FromLong(worst);
}

static PyObject *moments(PyObject *Py_UNUSED(self), PyObject *arguments, PyObject *keywords) {
    enum { DESIGN1, DESIGN2, EFFECT, RAW, MEAN, VAR, SKEWNESS, KURTOSIS, ARRAYS };
    static char *names[] = {"", "", "", "", "", "order", "raw", "mean", "var", "skewness",
                            "kurtosis", NULL};
    int level, law, order = 0, worst;
    Vector v[ARRAYS] = {{NULL, 0}};
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O&O&O&O&O&|$iO&O&O&O&O&", names,
                                     as_level, &level, as_law, &law, as_input, &v[DESIGN1],
                                     as_input, &v[DESIGN2], as_input, &v[EFFECT], &order,
                                     as_output, &v[RAW], as_output, &v[MEAN], as_output, &v[VAR],
                                     as_output, &v[SKEWNESS], as_output, &v[KURTOSIS]))
        return NULL;
    for (int i = 0; i < ARRAYS; i++)
        if (v[i].data && v[i].count != v[EFFECT].count) return unequal_sizes();
    Py_BEGIN_ALLOW_THREADS
    worst = corrdist_moments_at(level, law, v[EFFECT].count, v[DESIGN1].data, v[DESIGN2].data,
                                v[EFFECT].data, order, v[RAW].data, v[MEAN].data, v[VAR].data,
                                v[SKEWNESS].data, v[KURTOSIS].data, NULL);
    Py_END_ALLOW_THREADS
    return PyLong_FromLong(worst);
}

static PyMethodDef methods[] = {
    {"tabulate", tabulate, METH_VARARGS, NULL},
    {"look_up", look_up, METH_VARARGS, NULL},
    {"moments", (PyCFunction)(void (*)(void))moments, METH_VARARGS | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_calls", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__calls(void) {
    import_array();
    level_count = corrdist_level_count();
    PyObject *module = PyModule_Create(&definition);
#ifdef Py_GIL_DISABLED /* safe, since level_count is written only here */
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0) Py_CLEAR(module);
#endif
    return module;
}
