/* The moments at a chosen level. Private to the library and its Python bindings. */
#ifndef CORRDIST_MOMENTS_ENTRIES_H
#define CORRDIST_MOMENTS_ENTRIES_H

#include <stddef.h>

/* k is NULL for Pearson's r, and a result that is not wanted is NULL. `raw` is the moment of that
 * `order` about zero. Returns the highest status. */
int corrdist_moments_at(int level, size_t count, const double *n, const double *k,
                        const double *effect, int order, double *raw, double *mean,
                        double *variance, double *skewness, double *kurtosis, int *status);

#endif
