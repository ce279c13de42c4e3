/* The exact laws at a chosen level. Private to the library and its Python bindings. */
#ifndef CORRDIST_EXACT_ENTRIES_H
#define CORRDIST_EXACT_ENTRIES_H

#include <stddef.h>

#include "laws.h"

/* `first` is the statistic or a probability, and `last` the effect or, where that is sought, the
 * statistic. `steps` holds the distance between elements for the four arguments and for `value`.
 * A step of 0 repeats one element, and with a negative step the pointer is to the last element, as
 * in the BLAS. Returns the highest status. */
int corrdist_evaluate_at(int level, int law, int function, size_t count, const double *first,
                         const double *design1, const double *design2, const double *last,
                         double *value, int *status, const ptrdiff_t steps[5]);

#endif
