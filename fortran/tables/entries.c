/* Every caller's way to the tables. */
#include "entries.h"

#include "../dispatch/dispatch.h"
#include "corrdist_tables.h"

CORRDIST_KERNEL(tabulate, int, int, const double *, double, size_t, void *, double *, int *);
CORRDIST_KERNEL(look_up, const void *, const double *, int, size_t, const double *, double *, int *,
                int *);

enum { QUANTILE_ROOM = sizeof(corrdist_quantile_table) / sizeof(double) };
_Static_assert(QUANTILE_ROOM == CORRDIST_TABLE_ROOM(40), "the header's size is part of the ABI");

int corrdist_tabulate_at(int level, int law, int function, const double design[2], double fixed,
                         size_t room, double *table) {
    int status;
    CORRDIST_RUN(level, tabulate, law, function, design, fixed, room, table,
                 table + CORRDIST_TABLE_ROW, &status);
    return status;
}

int corrdist_look_up_at(int level, const double *table, int function, size_t count,
                        const double *argument, double *value, int *status) {
    int worst;
    CORRDIST_RUN(level, look_up, table, table + CORRDIST_TABLE_ROW, function, count, argument,
                 value, status, &worst);
    return worst;
}

int corrdist_r2_tabulate(double n, double k, double rho2, corrdist_quantile_table *table) {
    return corrdist_tabulate_at(corrdist_chosen_level(), CORRDIST_LAW_r2, CORRDIST_PPF,
                                (double[]){n, k}, rho2, QUANTILE_ROOM, table->opaque);
}

int corrdist_pearson_tabulate(double n, double rho, corrdist_quantile_table *table) {
    return corrdist_tabulate_at(corrdist_chosen_level(), CORRDIST_LAW_pearson, CORRDIST_PPF,
                                (double[]){n, n}, rho, QUANTILE_ROOM, table->opaque);
}

int corrdist_look_up(const corrdist_quantile_table *table, int function, size_t count,
                     const double *q, double *value, int *status) {
    return corrdist_look_up_at(corrdist_chosen_level(), table->opaque, function, count, q, value,
                               status);
}

/* For tables.f90, whose procedures are pure and so can call only subroutines. */
void corrdist_fill_table(int law, const double design[2], double effect,
                         corrdist_quantile_table *table, int *status) {
    const int code = corrdist_tabulate_at(corrdist_chosen_level(), law, CORRDIST_PPF, design, effect,
                                          QUANTILE_ROOM, table->opaque);
    if (status) *status = code;
}

void corrdist_read_table(const corrdist_quantile_table *table, int function, size_t count,
                         const double *q, double *value, int *status) {
    corrdist_look_up(table, function, count, q, value, status);
}
