/* Many quantiles of one distribution from a table, and its moments. */
#include <corrdist_moments.h>
#include <corrdist_tables.h>
#include <stdio.h>

static corrdist_quantile_table table;

int main(void) {
    const double n = 20, k = 3, rho2 = 0.3;
    const double q[3] = {0.05, 0.95, 1.5}; /* the last is no probability */
    double x[3], mean, variance;
    int status[3];

    if (corrdist_r2_tabulate(n, k, rho2, &table) != CORRDIST_OK) return 1;
    corrdist_look_up(&table, CORRDIST_PPF, 3, q, x, status);
    for (int i = 0; i < 3; i++) printf("quantile %.15f %d\n", x[i], status[i]);

    corrdist_r2_stats(1, &n, &k, &rho2, &mean, &variance, NULL, NULL, status);
    printf("mean %.15f %d\nvariance %.15f %d\n", mean, status[0], variance, status[0]);
    return 0;
}
