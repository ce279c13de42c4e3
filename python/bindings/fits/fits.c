/* The module _fits: the kernels that fit raw data. Arrays come as contiguous buffers, whose types
 * are the business of kernels.py. Their sizes are checked here. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "dispatch/dispatch.h"
#include "fits/entries.h"

static int level_count;

static size_t doubles(const Py_buffer *buffer) { return (size_t)buffer->len / sizeof(double); }

static PyObject *finish(Py_buffer *buffers, int count, bool consistent) {
    for (int i = 0; i < count; i++) PyBuffer_Release(&buffers[i]);
    if (!consistent) PyErr_SetString(PyExc_ValueError, "the sizes of the arrays do not agree");
    return PyErr_Occurred() ? NULL : Py_NewRef(Py_None);
}

static PyObject *jackknife(PyObject *Py_UNUSED(self), PyObject *arguments) {
    enum { STATISTIC, SHARE, Y, OTHER, REDUCED, FULL, SUMS, DOMINANT, ARRAYS };
    int level, is_signed;
    Py_buffer b[ARRAYS];
    if (!PyArg_ParseTuple(arguments, "ipy*y*y*y*y*y*w*w*", &level, &is_signed, &b[STATISTIC],
                          &b[SHARE], &b[Y], &b[OTHER], &b[REDUCED], &b[FULL], &b[SUMS],
                          &b[DOMINANT]))
        return NULL;
    const size_t count = doubles(&b[STATISTIC]), size = (size_t)b[DOMINANT].len;
    bool consistent = level >= 0 && level < level_count && count && size % count == 0 &&
                      doubles(&b[SHARE]) == count && doubles(&b[SUMS]) == CORRDIST_SUMS * count;
    for (int i = Y; i <= FULL; i++) consistent = consistent && doubles(&b[i]) == size;
    if (consistent) {
        Py_BEGIN_ALLOW_THREADS
        corrdist_jackknife_at(level, count, size / count, is_signed, b[STATISTIC].buf, b[SHARE].buf,
                              b[Y].buf, b[OTHER].buf, b[REDUCED].buf, b[FULL].buf, b[SUMS].buf,
                              b[DOMINANT].buf);
        Py_END_ALLOW_THREADS
    }
    return finish(b, ARRAYS, consistent);
}

/* Whether the values have a flag each, and hold all the columns that `columns` lists. */
static bool holds(const Py_buffer *values, const Py_buffer *absent, const Py_buffer *columns,
                  size_t count, size_t length) {
    if (doubles(values) != (size_t)absent->len) return false;
    if ((size_t)columns->len != count * sizeof(ptrdiff_t)) return false;
    const size_t width = doubles(values) / length;
    for (size_t i = 0; i < count; i++)
        if ((size_t)((const ptrdiff_t *)columns->buf)[i] >= width) return false;
    return true;
}

static PyObject *project(PyObject *Py_UNUSED(self), PyObject *arguments) {
    enum { BASIS, USED, X, X_ABSENT, X_COLUMNS, Y, Y_ABSENT, Y_COLUMNS, FOUND, ARRAYS };
    int level, reduced, is_signed, with_jackknife;
    Py_ssize_t length;
    Py_buffer b[ARRAYS];
    if (!PyArg_ParseTuple(arguments, "inippy*y*y*y*y*y*y*y*w*", &level, &length, &reduced,
                          &is_signed, &with_jackknife, &b[BASIS], &b[USED], &b[X], &b[X_ABSENT],
                          &b[X_COLUMNS], &b[Y], &b[Y_ABSENT], &b[Y_COLUMNS], &b[FOUND]))
        return NULL;
    const size_t padded = doubles(&b[USED]), count = doubles(&b[FOUND]) / CORRDIST_FINDINGS;
    const size_t width = padded ? doubles(&b[BASIS]) / padded : 0;
    const bool consistent = level >= 0 && level < level_count && length > 0 &&
                            (size_t)length <= padded && padded % CORRDIST_LANES == 0 &&
                            reduced > 0 && (size_t)reduced <= width &&
                            holds(&b[X], &b[X_ABSENT], &b[X_COLUMNS], count, length) &&
                            holds(&b[Y], &b[Y_ABSENT], &b[Y_COLUMNS], count, length);
    if (consistent) {
        const corrdist_projection_sizes sizes = {
            length, doubles(&b[X]) / length, doubles(&b[Y]) / length, padded / CORRDIST_LANES,
            (int)width, reduced, is_signed, with_jackknife};
        const size_t rows = CORRDIST_WORK_COLUMNS * padded;
        double *work = PyMem_Malloc((rows + width * (2 * width + 2)) * sizeof(double));
        if (work) {
            Py_BEGIN_ALLOW_THREADS
            corrdist_project_at(level, &sizes, b[BASIS].buf, b[USED].buf, b[X].buf, b[X_ABSENT].buf,
                                b[Y].buf, b[Y_ABSENT].buf, count, b[X_COLUMNS].buf,
                                b[Y_COLUMNS].buf, b[FOUND].buf, work, work + rows);
            Py_END_ALLOW_THREADS
            PyMem_Free(work);
        } else {
            PyErr_NoMemory();
        }
    }
    return finish(b, ARRAYS, consistent);
}

static PyObject *autocorrelation(PyObject *Py_UNUSED(self), PyObject *arguments) {
    enum { X, Y, ARRAYS };
    int level, covariates;
    Py_buffer b[ARRAYS];
    if (!PyArg_ParseTuple(arguments, "iiy*y*", &level, &covariates, &b[X], &b[Y])) return NULL;
    const bool consistent =
        level >= 0 && level < level_count && covariates >= 0 && b[X].len == b[Y].len;
    const bool found = consistent && corrdist_autocorrelation_at(level, doubles(&b[X]), covariates,
                                                                 b[X].buf, b[Y].buf);
    PyObject *none = finish(b, ARRAYS, consistent);
    if (!none) return NULL;
    Py_DECREF(none);
    return PyBool_FromLong(found);
}

static PyMethodDef methods[] = {
    {"jackknife", jackknife, METH_VARARGS, NULL},
    {"project", project, METH_VARARGS, NULL},
    {"autocorrelation", autocorrelation, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_fits", .m_size = -1,
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__fits(void) {
    level_count = corrdist_level_count();
    PyObject *module = PyModule_Create(&definition);
#ifdef Py_GIL_DISABLED /* safe, since level_count is written only here */
    if (module && PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED) < 0) Py_CLEAR(module);
#endif
    return module;
}
