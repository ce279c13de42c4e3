/* The exact laws at a chosen level. Private to the library and its Python bindings. */
#ifndef CORRDIST_EXACT_ENTRIES_H
#define CORRDIST_EXACT_ENTRIES_H

#include <stddef.h>

/* `steps` holds the distance between elements for first, n, k, last and value. A step of 0 repeats
 * one element, and with a negative step the pointer is to the last element, as in the BLAS.
 * k is NULL for Pearson's r. Returns the highest status. */
int corrdist_evaluate_at(int level, int function, size_t count, const double *first,
                         const double *n, const double *k, const double *last, double *value,
                         int *status, const ptrdiff_t steps[5]);

#endif
