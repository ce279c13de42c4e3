/* Every caller's way to the exact laws. */
#include "entries.h"

#include "../dispatch/dispatch.h"
#include "corrdist.h"

CORRDIST_KERNEL(evaluate, int, int, size_t, const double *, const double *, const double *,
                const double *, double *, int *, int *, const ptrdiff_t *);

static const ptrdiff_t CONTIGUOUS[5] = {1, 1, 1, 1, 1};

int corrdist_evaluate_at(int level, int law, int function, size_t count, const double *first,
                         const double *design1, const double *design2, const double *last,
                         double *value, int *status, const ptrdiff_t steps[5]) {
    int worst;
    CORRDIST_RUN(level, evaluate, law, function, count, first, design1, design2, last, value,
                 status, &worst, steps);
    return worst;
}

/* For exact.f90, whose procedures are pure and so can call only a subroutine. */
void corrdist_evaluate(int law, int function, size_t count, const double *first,
                       const double *design1, const double *design2, const double *last,
                       double *value, int *status, int *worst, const ptrdiff_t steps[5]) {
    *worst = corrdist_evaluate_at(corrdist_chosen_level(), law, function, count, first, design1,
                                  design2, last, value, status, steps);
}

int corrdist_r2(int function, size_t count, const double *x, const double *n, const double *k,
                const double *rho2, double *value, int *status) {
    return corrdist_evaluate_at(corrdist_chosen_level(), CORRDIST_LAW_r2, function, count, x, n, k,
                                rho2, value, status, CONTIGUOUS);
}

int corrdist_pearson(int function, size_t count, const double *x, const double *n,
                     const double *rho, double *value, int *status) {
    return corrdist_evaluate_at(corrdist_chosen_level(), CORRDIST_LAW_pearson, function, count, x,
                                n, n, rho, value, status, CONTIGUOUS);
}

int corrdist_ncf(int function, size_t count, const double *x, const double *dfn, const double *dfd,
                 const double *nc, double *value, int *status) {
    return corrdist_evaluate_at(corrdist_chosen_level(), CORRDIST_LAW_ncf, function, count, x, dfn,
                                dfd, nc, value, status, CONTIGUOUS);
}

const char *corrdist_cpu_level(void) { return corrdist_level_name(corrdist_chosen_level()); }
