/* Tabulated quantiles of R^2 and of Pearson's r, for many probabilities at one set of parameters.
 * Link with -lcorrdist. corrdist.h gives the domains and the statuses. */
#ifndef CORRDIST_TABLES_H
#define CORRDIST_TABLES_H

#include "corrdist.h"

#ifdef __cplusplus
extern "C" {
#endif

/* 82 KB that the caller owns: static, from malloc, or on a roomy stack. A table points to nothing
 * and needs no release. It may be copied, and read by many threads at once. */
typedef struct corrdist_quantile_table {
    double opaque[10288];
} corrdist_quantile_table;

/* Fill a table, and return the status of the parameters. If that is not CORRDIST_OK, the table
 * answers every probability with NaN. */
int corrdist_r2_tabulate(double n, double k, double rho2, corrdist_quantile_table *table);
int corrdist_pearson_tabulate(double n, double rho, corrdist_quantile_table *table);

/* `function` is CORRDIST_PPF or CORRDIST_ISF. Another, or storage that holds no table, yields NaN
 * and CORRDIST_BAD_CALL. Each array has `count` elements, and `value` overlaps no other. `status`
 * may be NULL. The return value is the highest status of any element. */
int corrdist_look_up(const corrdist_quantile_table *table, int function, size_t count,
                     const double *q, double *value, int *status);

#ifdef __cplusplus
}
#endif

#endif
