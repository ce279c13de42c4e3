/* Names its CPU level, then answers requests until its input ends. A request is doubles: the law (R^2,
 * r or the noncentral F), the function, the count, and the four arrays of arguments. */
#include <corrdist.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

int main(void) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    printf("%s\n", corrdist_cpu_level());
    for (double head[3]; fflush(stdout) == 0 && fread(head, sizeof head, 1, stdin) == 1;) {
        const size_t count = (size_t)head[2];
        double *x = malloc(5 * count * sizeof *x);
        if (x == NULL || fread(x, sizeof *x, 4 * count, stdin) != 4 * count) return 1;
        double *n = x + count, *k = n + count, *last = k + count, *value = last + count;
        if (head[0] == 2)
            corrdist_ncf((int)head[1], count, x, n, k, last, value, NULL);
        else if (head[0] == 1)
            corrdist_pearson((int)head[1], count, x, n, last, value, NULL);
        else
            corrdist_r2((int)head[1], count, x, n, k, last, value, NULL);
        fwrite(value, sizeof *value, count, stdout);
        free(x);
    }
    return 0;
}
