/* How an entry point reaches a Fortran kernel: at a CPU level, in the default floating-point
 * environment. Private to the library and its Python bindings. */
#ifndef CORRDIST_DISPATCH_H
#define CORRDIST_DISPATCH_H

#include <stdint.h>

/* Levels count from 0, the baseline. This processor runs those below corrdist_level_count(). */
int corrdist_level_count(void);
const char *corrdist_level_name(int level);
/* The one that CORRDIST_CPU_LEVEL names, if it can run; otherwise the highest. */
int corrdist_chosen_level(void);

/* Opaque. environment.f90 declares the same. */
typedef struct {
    int64_t words[16];
} corrdist_environment;

/* Round to nearest, trap nothing and keep denormal numbers; then put all back, flags included. */
void corrdist_enter(corrdist_environment *callers);
void corrdist_leave(const corrdist_environment *callers);

#ifdef CORRDIST_X86_LEVELS
#define CORRDIST_BUILDS(name) \
    corrdist_kernel_##name, corrdist_v3_kernel_##name, corrdist_v4_kernel_##name
#else
#define CORRDIST_BUILDS(name) corrdist_kernel_##name
#endif

/* Declares the subroutine with bind(c, name="corrdist_kernel_NAME"), given its parameters. The
 * table is volatile so that link-time optimisation cannot move arithmetic out of the guard. */
#define CORRDIST_KERNEL(name, ...)           \
    typedef void name##_kernel(__VA_ARGS__); \
    name##_kernel CORRDIST_BUILDS(name);     \
    static name##_kernel *const volatile name##_builds[] = {CORRDIST_BUILDS(name)}

#define CORRDIST_RUN(level, name, ...)     \
    do {                                   \
        corrdist_environment callers;      \
        corrdist_enter(&callers);          \
        name##_builds[level](__VA_ARGS__); \
        corrdist_leave(&callers);          \
    } while (0)

#endif
