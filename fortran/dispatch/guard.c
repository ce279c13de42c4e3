/* Sets the caller's floating-point environment aside. The kernels need rounding to nearest and
 * denormal numbers, and being branch-free they raise exceptions in values that they discard. */
#include <string.h>

#include "dispatch.h"

/* On x86-64 one register governs all our arithmetic, and it is much cheaper to reach than
 * <fenv.h>, which also saves the x87 unit. But MinGW's exp and log do use that unit. */
#if defined(__x86_64__)
#define USES_MXCSR 1
#include <xmmintrin.h>
enum { MXCSR_DEFAULT = 0x1f80, MXCSR_FLAGS = 0x3f };
#endif
#if !defined(__x86_64__) || defined(_WIN32)
#define USES_FENV 1
#include <fenv.h>
#endif

typedef struct {
#ifdef USES_MXCSR
    unsigned mxcsr;
#endif
#ifdef USES_FENV
    fenv_t fenv;
#endif
} State;

_Static_assert(sizeof(State) <= sizeof(corrdist_environment), "no room for the environment");

void corrdist_enter(corrdist_environment *callers) {
    State state;
#ifdef USES_MXCSR
    state.mxcsr = _mm_getcsr();
#endif
#ifdef USES_FENV
    fegetenv(&state.fenv);
    fesetenv(FE_DFL_ENV);
#endif
#ifdef USES_MXCSR
    if ((_mm_getcsr() & ~MXCSR_FLAGS) != MXCSR_DEFAULT) _mm_setcsr(MXCSR_DEFAULT);
#endif
    memcpy(callers, &state, sizeof state);
}

void corrdist_leave(const corrdist_environment *callers) {
    State state;
    memcpy(&state, callers, sizeof state);
#ifdef USES_FENV
    fesetenv(&state.fenv);
#endif
#ifdef USES_MXCSR
    if (_mm_getcsr() != state.mxcsr) _mm_setcsr(state.mxcsr);
#endif
}
