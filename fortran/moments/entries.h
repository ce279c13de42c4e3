/* The moments at a chosen level. Private to the library and its Python bindings. */
#ifndef CORRDIST_MOMENTS_ENTRIES_H
#define CORRDIST_MOMENTS_ENTRIES_H

#include <stddef.h>

#include "../exact/laws.h"

/* A result that is not wanted is NULL. `raw` is the moment of that `order` about zero. Returns the
 * highest status, which is CORRDIST_BAD_CALL for a law whose moments are not computed here. */
int corrdist_moments_at(int level, int law, size_t count, const double *design1,
                        const double *design2, const double *effect, int order, double *raw,
                        double *mean, double *variance, double *skewness, double *kurtosis,
                        int *status);

#endif
