/* Calls every entry point in each floating-point environment, and on a small stack. Prints a line
 * for each: its name, the results whose bits changed, and whether the environment did. */
#define _GNU_SOURCE
#include <corrdist.h>
#include <fenv.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif
#ifndef _WIN32
#include <pthread.h>
#endif

/* In surroundings.f90. */
enum { PER_FORTRAN_CALL = 22, FORTRAN_MOMENTS = 4 };
void call_from_fortran(const double *x, const double *n, const double *effect, double *results);
void moments_from_fortran(const double *n, const double *effect, double *results);
void tables_from_fortran(const double *q, int count, double *results);

static double xs[] = {0.9, 0.05, 1e-300, 4e-320, 0, 1, -0.5, 1e308, NAN, NAN};
static const double ns[] = {3, 20, 2000, 1e9, NAN}, effects[] = {0, 0.3, 1 - 1e-9, 1, NAN};
enum { XS = 10, NS = 5, EFFECTS = 5, COUNT = XS * NS * EFFECTS, FUNCTIONS = 10 };
static double x[COUNT], n[COUNT], k[COUNT], effect[COUNT];

enum { RESULTS = (3 * FUNCTIONS + PER_FORTRAN_CALL + 4) * COUNT }; /* room for all */
static double expected[RESULTS], found[RESULTS];

static double *call_moments(double *next) {
    for (int i = 0; i < COUNT; i += XS, next += 10 + FORTRAN_MOMENTS) {
        corrdist_r2_stats(1, n + i, k, effect + i, next, next + 1, next + 2, next + 3, NULL);
        corrdist_pearson_stats(1, n + i, effect + i, next + 4, next + 5, next + 6, next + 7, NULL);
        corrdist_r2_moment(4, 1, n + i, k, effect + i, next + 8, NULL);
        corrdist_pearson_moment(3, 1, n + i, effect + i, next + 9, NULL);
        moments_from_fortran(n + i, effect + i, next + 10);
    }
    return next;
}

static void call_tables(double *next) {
    static corrdist_quantile_table table;
    corrdist_r2_tabulate(20, 3, 0.3, &table);
    corrdist_look_up(&table, CORRDIST_PPF, XS, xs, next, NULL);
    corrdist_pearson_tabulate(20, xs[XS - 1], &table);
    corrdist_look_up(&table, CORRDIST_ISF, XS, xs, next + XS, NULL);
    tables_from_fortran(xs, XS, next + 2 * XS);
}

static void *call_everything(void *results) {
    double *next = results;
    for (int function = 0; function < FUNCTIONS; function++, next += 3 * COUNT) {
        corrdist_r2(function, COUNT, x, n, k, effect, next, NULL);
        corrdist_pearson(function, COUNT, x, n, effect, next + COUNT, NULL);
        corrdist_ncf(function, COUNT, x, k, n, effect, next + 2 * COUNT, NULL);
    }
    for (int i = 0; i < COUNT; i++, next += PER_FORTRAN_CALL)
        call_from_fortran(&x[i], &n[i], &effect[i], next);
    call_tables(call_moments(next));
    return NULL;
}

static void report(const char *name, int disturbed) {
    int changed = 0;
    for (int i = 0; i < RESULTS; i++) changed += memcmp(&found[i], &expected[i], sizeof *found) != 0;
    printf("%s %d %d\n", name, changed, disturbed);
    memset(found, 0, sizeof found);
}

/* The register with the traps and the handling of denormals, which <fenv.h> cannot reach. */
#ifdef __x86_64__
static uint64_t control(void) { return _mm_getcsr(); }
static void flush_denormals(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }
static void trap_everything(void) { _mm_setcsr(_mm_getcsr() & ~0x1f80); }
#elif defined(__aarch64__)
static uint64_t control(void) {
    uint64_t fpcr;
    __asm__ volatile("mrs %0, fpcr" : "=r"(fpcr));
    return fpcr;
}
static void flush_denormals(void) { __asm__ volatile("msr fpcr, %0" ::"r"(control() | 1 << 24)); }
static void trap_everything(void) { __asm__ volatile("msr fpcr, %0" ::"r"(control() | 0x9f00)); }
#else
static uint64_t control(void) { return 0; }
static void flush_denormals(void) {}
static void trap_everything(void) { feenableexcept(FE_ALL_EXCEPT); }
#endif
static void as_it_starts(void) {}
static void round_up(void) { fesetround(FE_UPWARD); }
static void round_down(void) { fesetround(FE_DOWNWARD); }
static void round_to_zero(void) { fesetround(FE_TOWARDZERO); }
static void raise_flags(void) { feraiseexcept(FE_DIVBYZERO | FE_INVALID); }

static void try(const char *name, void (*change)(void)) {
    fesetenv(FE_DFL_ENV);
    feclearexcept(FE_ALL_EXCEPT);
    change();
    const uint64_t before = control();
    const int flags = fetestexcept(FE_ALL_EXCEPT), rounding = fegetround();
    call_everything(found);
    const int disturbed =
        control() != before || fetestexcept(FE_ALL_EXCEPT) != flags || fegetround() != rounding;
    fesetenv(FE_DFL_ENV);
    report(name, disturbed);
}
#define TRY(change) try(#change, change)

#ifndef _WIN32
/* The line "stack" ends with the bytes that were used, found by painting them all first. */
static void try_a_small_stack(void) {
    enum { PAINT = 0xa5, PAGE = 64 * 1024, SIZE = 128 * 1024 };
    unsigned char *stack = aligned_alloc(PAGE, SIZE); /* Mach-O aligns no variable this far */
    pthread_attr_t attributes;
    pthread_t thread;
    if (!stack) return;
    memset(stack, PAINT, SIZE);
    if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stack, SIZE) ||
        pthread_create(&thread, &attributes, call_everything, found) || pthread_join(thread, NULL))
        return;
    size_t untouched = 0;
    while (stack[untouched] == PAINT) untouched++;
    report("stack", (int)(SIZE - untouched));
    free(stack);
}
#endif

int main(void) {
    const uint64_t signalling_nan = 0x7ff4000000000000;
    memcpy(&xs[XS - 1], &signalling_nan, sizeof *xs);
    for (int i = 0; i < COUNT; i++)
        x[i] = xs[i % XS], n[i] = ns[i / XS % NS], k[i] = 1, effect[i] = effects[i / XS / NS];
    call_everything(expected);

    TRY(as_it_starts);
    TRY(round_up);
    TRY(round_down);
    TRY(round_to_zero);
    TRY(flush_denormals);
    TRY(raise_flags);
    TRY(trap_everything);
#ifndef _WIN32
    try_a_small_stack();
#endif
    return 0;
}
