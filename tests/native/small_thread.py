"""Call every compiled function in a thread with three quarters of musl's default stack."""

import threading

import numpy as np
from corrdist import legacy, pearson, r2
from corrdist._laws import engine


def everything():
    results = []
    for x in 0.3, np.linspace(0.01, 0.99, 2100):
        for kernels in map(engine.load, engine.levels):
            for ufunc in filter(lambda value: isinstance(value, np.ufunc), vars(kernels).values()):
                design = [20, 3][: ufunc.nin - 2]
                rest = [0.4, *design] if "effect" in ufunc.__name__ else [*design, 0.4]
                results.append(ufunc(x, *rest))
        results += [r2.ppf(x, 20, 3, 0.3), *pearson.confidence_interval(x, 20)]
        results += [*r2.stats(5, 3, x), *pearson.stats(3, x)]
        results += [r2.tabulate(20, 3, 0.3).ppf(x), pearson.tabulate(20, 0.3).isf(x * 1e-13)]
        results += [*r2.tabulate_interval(20, 3)(x), *pearson.tabulate_interval(20)(x)]
        results += [legacy.alogam(x).value, legacy.betain(x, 2, 3, 0).value]
        results += [legacy.sqmcor(x, 4, 20, 0.3).value, legacy.sqmcq(x, 4, 20, 0.3).value]
    results.append(legacy.trace_betain(0.3, 2, 3, 0).value)
    results.append(legacy.trace_sqmcor(0.3, 4, 20, 0.3).value)
    results.append(legacy.trace_sqmcq(0.3, 4, 20, 0.3).value)
    return np.hstack(results)


def compare():
    print("same" if np.array_equal(everything(), expected) else "different")


expected = everything()
try:
    threading.stack_size(96 * 1024)
except ValueError:  # the least that glibc allows on ARM
    threading.stack_size(128 * 1024)
threading.Thread(target=compare).start()
