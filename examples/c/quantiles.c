/* The 95th percentile of R^2 at three sample sizes, and a tail of Pearson's r. */
#include <corrdist.h>
#include <stdio.h>

enum { COUNT = 3 };

int main(void) {
    const double q[COUNT] = {0.95, 0.95, 0.95}, k[COUNT] = {3, 3, 3};
    const double n[COUNT] = {20, 500, 4}; /* the last is too small for k = 3 */
    const double rho2[COUNT] = {0.3, 0.3, 0.3};
    double x[COUNT];
    int status[COUNT];

    corrdist_r2(CORRDIST_PPF, COUNT, q, n, k, rho2, x, status);
    for (int i = 0; i < COUNT; i++) printf("r2 %.12f %d\n", x[i], status[i]);

    const double r = 0, pairs = 11, rho = -0.5;
    double tail;
    int worst = corrdist_pearson(CORRDIST_SF, 1, &r, &pairs, &rho, &tail, NULL);
    printf("pearson %.12f %d\n", tail, worst);
    return worst != CORRDIST_OK;
}
