"""Bayes factors of r, as a ratio to the yardstick."""

from functools import partial

from corrdist import pearson
from throughput import HEADER, SIZE, report
from workloads import best_times, workload, yardstick

TARGET = 15


def bayes_factors() -> None:
    print(HEADER)
    calls = {}
    for kind in ("mixed", "large", "small"):
        q, n, rho = workload("pearson", kind, SIZE)
        factor = partial(pearson.bayes_factor, pearson.ppf(q, n, rho), n, log=True)
        calls["bayes_factor", kind] = factor
        calls["bayes_factor, one-sided", kind] = partial(factor, alternative="greater")
    unit, *times = best_times([yardstick("pearson", SIZE), *calls.values()])
    for (verb, kind), seconds in zip(calls, times, strict=True):
        report("pearson", verb, kind, seconds, unit, TARGET)
