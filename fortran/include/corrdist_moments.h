/* The moments of R^2 and of Pearson's r. Link with -lcorrdist.
 * corrdist.h gives the domains and the statuses. The functions keep no state, allocate nothing, and
 * may be called from any thread. */
#ifndef CORRDIST_MOMENTS_H
#define CORRDIST_MOMENTS_H

#include "corrdist.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each array has `count` elements, and no result overlaps another array. Any result may be NULL,
 * as may `status`; the skewness and the excess kurtosis cost more than the other two.
 * The return value is the highest status of any element.
 *
 * At a population value of 1 or -1 the statistic is constant. The mean and the variance are then
 * given, but asking for either of the others yields NaN and CORRDIST_DOMAIN_ERROR. */
int corrdist_r2_stats(size_t count, const double *n, const double *k, const double *rho2,
                      double *mean, double *variance, double *skewness, double *kurtosis,
                      int *status);
int corrdist_pearson_stats(size_t count, const double *n, const double *rho, double *mean,
                           double *variance, double *skewness, double *kurtosis, int *status);

/* A moment about zero. An order outside 0 to 4 yields NaN and CORRDIST_BAD_CALL. */
int corrdist_r2_moment(int order, size_t count, const double *n, const double *k,
                       const double *rho2, double *value, int *status);
int corrdist_pearson_moment(int order, size_t count, const double *n, const double *rho,
                            double *value, int *status);

#ifdef __cplusplus
}
#endif

#endif
