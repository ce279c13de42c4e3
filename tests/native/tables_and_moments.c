/* Each C function of the tables and the moments, on good and bad calls. Prints name, value, status. */
#include <corrdist_moments.h>
#include <corrdist_tables.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void show(const char *name, double value, int status) {
    printf("%s %.17g %d\n", name, value, status);
}

static void quantile(const char *name, const corrdist_quantile_table *table, int function, double q) {
    double x;
    const int status = corrdist_look_up(table, function, 1, &q, &x, NULL);
    show(name, x, status);
}

int main(void) {
    corrdist_quantile_table *table = calloc(2, sizeof *table), *copy = table + 1;
    if (!table) return 1;
    quantile("unbuilt", table, CORRDIST_PPF, 0.5);
    show("built", 0, corrdist_pearson_tabulate(4, 0, table));
    *copy = *table;
    show("refused", 0, corrdist_r2_tabulate(4, 3, 0.5, table));
    quantile("of_refused", table, CORRDIST_PPF, 0.5);
    quantile("uniform_isf", copy, CORRDIST_ISF, 0.125);
    quantile("nan", copy, CORRDIST_PPF, NAN);
    quantile("cdf", copy, CORRDIST_CDF, 0.5);
    show("empty", 0, corrdist_look_up(copy, CORRDIST_PPF, 0, NULL, NULL, NULL));
    corrdist_r2_tabulate(5, 2, 0, table);
    quantile("far_tail", table, CORRDIST_PPF, 1e-100);
    free(table);

    /* The second element has the largest grid that the moments ever lay. */
    const double n[4] = {4, 3, 2, 9}, k[4] = {1, 1, 1, 2}, rho[4] = {0, 1 - 0x1p-53, 0, 1};
    double mean[4], variance[4], kurtosis[4], raw[4];
    int status[4];
    show("worst", 0, corrdist_pearson_stats(4, n, rho, mean, variance, NULL, kurtosis, status));
    show("variance", variance[0], status[0]);
    show("kurtosis", kurtosis[0], status[0]);
    show("next_to_one", mean[1], status[1]);
    show("small_n", mean[2], status[2]);
    show("point_mean", mean[3], status[3]);
    show("point_kurtosis", kurtosis[3], status[3]);
    corrdist_r2_moment(4, 4, n, k, rho, raw, status);
    show("r2_fourth", raw[0], status[0]);
    show("r2_next_to_one", raw[1], status[1]);
    show("r2_point", raw[3], status[3]);
    corrdist_pearson_moment(5, 4, n, rho, raw, status);
    show("fifth", raw[0], status[0]);
    return 0;
}
