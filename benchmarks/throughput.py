"""Time per element on one thread, as a ratio to the yardstick."""

from functools import partial

import corrdist
import numpy as np
from peers import as261, scipy_recipe
from workloads import WORKLOADS, best_times, workload, yardstick

SIZE = 2**16
# Many short turns find the quiet moments of a shared machine.
ROUNDS = 40
TARGETS = {
    ("ppf", "mixed"): 0.6,
    ("cdf", "mixed"): 0.35,
    ("ppf", "large"): 0.4,
    ("ppf", "tails"): 1.5,
    ("ppf", "small"): 3,
    ("confidence_interval", "mixed"): 8,
}


def exact() -> None:
    print("| Law | Call | Workload | ns per element | Ratio | Target |\n|---|---|---|---|---|---|")
    for name in ("r2", "pearson"):
        law, calls = getattr(corrdist, name), {}
        for kind in WORKLOADS:
            calls["ppf", kind] = partial(law.ppf, *workload(name, kind, SIZE))
        q, *parameters = workload(name, "mixed", SIZE)
        x = law.ppf(q, *parameters)
        calls["cdf", "mixed"] = partial(law.cdf, x, *parameters)
        calls["confidence_interval", "mixed"] = partial(
            law.confidence_interval, x, *parameters[:-1]
        )
        unit, *times = best_times([yardstick(name, SIZE), *calls.values()], ROUNDS)
        print(f"| {name} | yardstick | mixed | {unit / SIZE * 1e9:.0f} | 1 | |")
        for (verb, kind), seconds in zip(calls, times, strict=True):
            ratio, target = seconds / unit, TARGETS[verb, kind]
            print(
                f"| {name} | {verb} | {kind} | {seconds / SIZE * 1e9:.0f} | {ratio:.2f} "
                f"| {target}{'' if ratio <= target else ' (missed)'} |"
            )


def moments() -> None:
    size = 5000
    calls = [
        partial(getattr(corrdist, law).var, *workload(law, "mixed", size)[1:])
        for law in ("r2", "pearson")
    ]
    r2_micros, pearson_micros = (seconds / size * 1e6 for seconds in best_times(calls, rounds=3))
    print(f"var, mixed: {r2_micros:.0f} µs per element for r2, {pearson_micros:.0f} µs for pearson")


def peers() -> None:
    print("| Quantile of R², mixed | Ratio | Answered | Median error |\n|---|---|---|---|")
    for name, peer, size in (("AS 261", as261, 20_000), ("SciPy recipe", scipy_recipe, 200)):
        arguments = workload("r2", "mixed", size)
        unit, seconds = best_times([yardstick("r2", SIZE), partial(peer, *arguments)], rounds=3)
        error = abs(peer(*arguments) / corrdist.r2.ppf(*arguments) - 1)
        print(
            f"| {name} | {seconds / size / (unit / SIZE):.1f} "
            f"| {np.isfinite(error).mean():.0%} | {np.nanmedian(error):.0e} |"
        )
