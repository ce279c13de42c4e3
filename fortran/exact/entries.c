/* Every caller's way to the exact laws. */
#include "entries.h"

#include "../dispatch/dispatch.h"
#include "corrdist.h"

CORRDIST_KERNEL(evaluate, int, size_t, const double *, const double *, const double *,
                const double *, double *, int *, int *, const ptrdiff_t *);

static const ptrdiff_t CONTIGUOUS[5] = {1, 1, 1, 1, 1};

int corrdist_evaluate_at(int level, int function, size_t count, const double *first,
                         const double *n, const double *k, const double *last, double *value,
                         int *status, const ptrdiff_t steps[5]) {
    int worst;
    CORRDIST_RUN(level, evaluate, function, count, first, n, k, last, value, status, &worst, steps);
    return worst;
}

/* For exact.f90, whose procedures are pure and so can call only a subroutine. */
void corrdist_evaluate(int function, size_t count, const double *first, const double *n,
                       const double *k, const double *last, double *value, int *status, int *worst,
                       const ptrdiff_t steps[5]) {
    *worst = corrdist_evaluate_at(corrdist_chosen_level(), function, count, first, n, k, last,
                                  value, status, steps);
}

int corrdist_r2(int function, size_t count, const double *x, const double *n, const double *k,
                const double *rho2, double *value, int *status) {
    return corrdist_evaluate_at(corrdist_chosen_level(), function, count, x, n, k, rho2, value,
                                status, CONTIGUOUS);
}

int corrdist_pearson(int function, size_t count, const double *x, const double *n,
                     const double *rho, double *value, int *status) {
    return corrdist_evaluate_at(corrdist_chosen_level(), function, count, x, n, NULL, rho, value,
                                status, CONTIGUOUS);
}

const char *corrdist_cpu_level(void) { return corrdist_level_name(corrdist_chosen_level()); }
