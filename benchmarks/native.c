/* Usage: native r2|pearson COUNT ARGUMENTS RESULTS. Reads the arrays of ppf's arguments from a file
 * of doubles, writes the quantiles to another, and prints the seconds of the faster of two calls. */
#include <corrdist.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int argc, char **argv) {
    if (argc != 5) return 1;
    const int is_r2 = strcmp(argv[1], "r2") == 0;
    const size_t count = strtoul(argv[2], NULL, 10), given = (is_r2 ? 4 : 3) * count;
    double *q = malloc((given + count) * sizeof *q), best = 1e9;
    FILE *arguments = fopen(argv[3], "rb"), *results = fopen(argv[4], "wb");
    if (!q || !arguments || !results || fread(q, sizeof *q, given, arguments) != given) return 1;

    double *x = q + given;
    for (int call = 0; call < 2; call++) {
        const double start = now();
        if (is_r2)
            corrdist_r2(CORRDIST_PPF, count, q, q + count, q + 2 * count, q + 3 * count, x, NULL);
        else
            corrdist_pearson(CORRDIST_PPF, count, q, q + count, q + 2 * count, x, NULL);
        const double seconds = now() - start;
        if (seconds < best) best = seconds;
    }
    printf("%.9f\n", best);
    return fwrite(x, sizeof *x, count, results) != count || fclose(results) != 0;
}
