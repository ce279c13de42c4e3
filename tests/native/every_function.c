/* Usage: every_function r2|pearson FILE. Prints each function's value at each row of the file,
 * which holds doubles: x, n, k, the population value, cdf and sf. */
#include <corrdist.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ROWS = 20000 };
static double x[MOST_ROWS], n[MOST_ROWS], k[MOST_ROWS], effect[MOST_ROWS];
static double cdf[MOST_ROWS], sf[MOST_ROWS], value[MOST_ROWS];

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    if (file == NULL) return 1;
    size_t count = 0;
    for (double row[6]; count < MOST_ROWS && fread(row, sizeof row, 1, file) == 1; count++) {
        x[count] = row[0], n[count] = row[1], k[count] = row[2], effect[count] = row[3];
        cdf[count] = row[4], sf[count] = row[5];
    }
    fclose(file);

    const struct {
        int function;
        const double *first, *last;
    } calls[] = {
        {CORRDIST_CDF, x, effect},          {CORRDIST_SF, x, effect},
        {CORRDIST_PDF, x, effect},          {CORRDIST_LOGCDF, x, effect},
        {CORRDIST_LOGSF, x, effect},        {CORRDIST_LOGPDF, x, effect},
        {CORRDIST_PPF, cdf, effect},        {CORRDIST_ISF, sf, effect},
        {CORRDIST_EFFECT_FROM_CDF, cdf, x}, {CORRDIST_EFFECT_FROM_SF, sf, x},
    };
    for (size_t c = 0; c < sizeof calls / sizeof *calls; c++) {
        const double *first = calls[c].first, *last = calls[c].last;
        if (strcmp(argv[1], "r2") == 0)
            corrdist_r2(calls[c].function, count, first, n, k, last, value, NULL);
        else
            corrdist_pearson(calls[c].function, count, first, n, last, value, NULL);
        for (size_t i = 0; i < count; i++) printf("%.17g\n", value[i]);
    }
    return 0;
}
