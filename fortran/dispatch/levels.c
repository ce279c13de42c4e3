/* Which builds of the kernels this processor can run, and which one to use. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "dispatch.h"

#ifdef CORRDIST_X86_LEVELS
#include <cpuid.h>

static int has(unsigned found, unsigned wanted) { return (found & wanted) == wanted; }

/* __builtin_cpu_supports knows the levels only from GCC 12 and Clang 18 on. */
int corrdist_level_count(void) {
    /* The registers that the system saves when it switches threads. */
    enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };
    unsigned a, b, c, d, saved;

    if (!__get_cpuid(1, &a, &b, &c, &d) ||
        !has(c, bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_CMPXCHG16B |
                    bit_AVX | bit_F16C | bit_FMA | bit_MOVBE | bit_OSXSAVE))
        return 1;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (!has(saved, SAVES_YMM)) return 1;
    if (!__get_cpuid(0x80000001, &a, &b, &c, &d) || !has(c, bit_LAHF_LM | bit_LZCNT)) return 1;
    if (!__get_cpuid_count(7, 0, &a, &b, &c, &d) || !has(b, bit_AVX2 | bit_BMI | bit_BMI2))
        return 1;
    if (!has(saved, SAVES_ZMM) ||
        !has(b, bit_AVX512F | bit_AVX512BW | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL))
        return 2;
    return 3;
}
#else
int corrdist_level_count(void) { return 1; }
#endif

const char *corrdist_level_name(int level) {
    static const char *const names[] = {"baseline", "x86-64-v3", "x86-64-v4"};
    return names[level];
}

static int choose_level(void) {
    const char *wanted = getenv("CORRDIST_CPU_LEVEL");
    const int highest = corrdist_level_count() - 1;
    for (int level = 0; wanted && level < highest; level++)
        if (strcmp(wanted, corrdist_level_name(level)) == 0) return level;
    return highest;
}

int corrdist_chosen_level(void) {
    /* Threads that meet here at the first call all store the same number. */
    static atomic_int chosen = -1;
    int level = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (level < 0) {
        level = choose_level();
        atomic_store_explicit(&chosen, level, memory_order_relaxed);
    }
    return level;
}
