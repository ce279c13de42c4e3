/* The exact distributions of R^2, of Pearson's r and of the noncentral F. Link with -lcorrdist.
 * The functions keep no state, allocate nothing, and may be called from any thread. They
 * neither depend on the caller's floating-point environment nor change it. */
#ifndef CORRDIST_H
#define CORRDIST_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum corrdist_function {
    CORRDIST_CDF = 0,
    CORRDIST_SF = 1,
    CORRDIST_PDF = 2,
    CORRDIST_LOGCDF = 3,
    CORRDIST_LOGSF = 4,
    CORRDIST_LOGPDF = 5,
    /* For these four, x is a probability. */
    CORRDIST_PPF = 6,
    CORRDIST_ISF = 7,
    /* The population value at which an observed value has that cdf, or that sf: a confidence
     * limit. The observed value is passed in the place of rho2, rho or nc. */
    CORRDIST_EFFECT_FROM_CDF = 8,
    CORRDIST_EFFECT_FROM_SF = 9
};

/* With any status but the first, the element's value is NaN. */
enum corrdist_status {
    CORRDIST_OK = 0,
    CORRDIST_NAN_INPUT = 1,
    CORRDIST_DOMAIN_ERROR = 2,
    CORRDIST_NOT_CONVERGED = 3,
    CORRDIST_BAD_CALL = 4 /* no such function */
};

/* Each array has `count` elements, and `value` overlaps no other. `status` may be NULL.
 * The return value is the highest status of any element.
 *
 * n is the sample size and k the number of predictors: 1 <= k <= 1e9, k + 2 <= n <= 1e12. */
int corrdist_r2(int function, size_t count, const double *x, const double *n, const double *k,
                const double *rho2, double *value, int *status);

/* 3 <= n <= 1e12. */
int corrdist_pearson(int function, size_t count, const double *x, const double *n,
                     const double *rho, double *value, int *status);

/* The noncentral F, with SciPy's parameters: 1 <= dfn <= 1e9, 1 <= dfd <= 1e12, 0 <= nc <= 1e100.
 * A confidence limit of nc takes any observed value from 0 to infinity. It is 0 where no positive
 * nc solves the equation, and it may exceed 1e100. */
int corrdist_ncf(int function, size_t count, const double *x, const double *dfn, const double *dfd,
                 const double *nc, double *value, int *status);

/* The build of the kernels in use: "baseline", "x86-64-v3" or "x86-64-v4". */
const char *corrdist_cpu_level(void);

#ifdef __cplusplus
}
#endif

#include "corrdist_moments.h"
#include "corrdist_tables.h"

#endif
