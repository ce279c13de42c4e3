#include "entries.h"

#include "../dispatch/dispatch.h"

CORRDIST_KERNEL(jackknife, size_t, size_t, bool, const double *, const double *, const double *,
                const double *, const double *, const double *, double *, bool *);
CORRDIST_KERNEL(project, const corrdist_projection_sizes *, const double *, const double *,
                const double *, const int8_t *, const double *, const int8_t *, size_t,
                const ptrdiff_t *, const ptrdiff_t *, double *, double *, double *);
CORRDIST_KERNEL(autocorrelation, size_t, int, const double *, const double *, bool *);

void corrdist_jackknife_at(int level, size_t count, size_t length, bool is_signed,
                           const double *statistic, const double *residual_share, const double *y,
                           const double *other, const double *reduced_leverage,
                           const double *full_leverage, double *sums, bool *dominant) {
    CORRDIST_RUN(level, jackknife, count, length, is_signed, statistic, residual_share, y, other,
                 reduced_leverage, full_leverage, sums, dominant);
}

void corrdist_project_at(int level, const corrdist_projection_sizes *sizes, const double *basis,
                         const double *used, const double *x, const int8_t *x_absent,
                         const double *y, const int8_t *y_absent, size_t count,
                         const ptrdiff_t *x_columns, const ptrdiff_t *y_columns, double *found,
                         double *rows, double *small) {
    CORRDIST_RUN(level, project, sizes, basis, used, x, x_absent, y, y_absent, count, x_columns,
                 y_columns, found, rows, small);
}

bool corrdist_autocorrelation_at(int level, size_t length, int covariates, const double *x,
                                 const double *y) {
    bool found;
    CORRDIST_RUN(level, autocorrelation, length, covariates, x, y, &found);
    return found;
}
