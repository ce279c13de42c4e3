/* Fits of raw data, at a chosen level. Private to the library and its Python bindings.
 * The Fortran files beside this one describe the arguments. */
#ifndef CORRDIST_FITS_ENTRIES_H
#define CORRDIST_FITS_ENTRIES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { CORRDIST_LANES = 16, CORRDIST_SUMS = 6, CORRDIST_FINDINGS = 17, CORRDIST_WORK_COLUMNS = 11 };

typedef struct {
    size_t length, x_count, y_count, blocks;
    int width, reduced;
    bool is_signed, jackknife;
} corrdist_projection_sizes;

void corrdist_jackknife_at(int level, size_t count, size_t length, bool is_signed,
                           const double *statistic, const double *residual_share, const double *y,
                           const double *other, const double *reduced_leverage,
                           const double *full_leverage, double *sums, bool *dominant);

void corrdist_project_at(int level, const corrdist_projection_sizes *sizes, const double *basis,
                         const double *used, const double *x, const int8_t *x_absent,
                         const double *y, const int8_t *y_absent, size_t count,
                         const ptrdiff_t *x_columns, const ptrdiff_t *y_columns, double *found,
                         double *rows, double *small);

bool corrdist_autocorrelation_at(int level, size_t length, int covariates, const double *x,
                                 const double *y);

#endif
