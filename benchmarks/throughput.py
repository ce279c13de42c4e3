"""Time per element on one thread, as a ratio to the yardstick."""

from functools import partial

import corrdist
import numpy as np
from peers import as261, scipy_recipe
from workloads import WORKLOADS, best_times, workload, yardstick

SIZE = 2**16
# Many short turns find the quiet moments of a shared machine.
ROUNDS = 40
# For R² and for r, with AVX-512.
TARGETS = {
    ("ppf", "mixed"): (0.3, 0.6),
    ("cdf", "mixed"): (0.22, 0.35),
    ("ppf", "large"): (0.4, 0.4),
    ("ppf", "tails"): (1.5, 1.5),
    ("ppf", "small"): (3, 3),
    ("confidence_interval", "mixed"): (1, 8),
}
MOMENT_TARGET = 1
HEADER = (
    "| Statistic | Call | Workload | ns per element | Ratio | Target |\n|---|---|---|---|---|---|"
)


def report(name: str, verb: str, kind: str, seconds: float, unit: float, target: float) -> None:
    ratio = seconds / unit
    print(
        f"| {name} | {verb} | {kind} | {seconds / SIZE * 1e9:.0f} | {ratio:.2f} "
        f"| {target}{'' if ratio <= target else ' (missed)'} |"
    )


def exact() -> None:
    print(HEADER)
    for column, name in enumerate(("r2", "pearson")):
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
            report(name, verb, kind, seconds, unit, TARGETS[verb, kind][column])


def moments() -> None:
    print(HEADER)
    verbs = ("mean", "var")
    for name in ("r2", "pearson"):
        _, *parameters = workload(name, "mixed", SIZE)
        calls = [partial(getattr(getattr(corrdist, name), verb), *parameters) for verb in verbs]
        unit, *times = best_times([yardstick(name, SIZE), *calls], ROUNDS)
        for verb, seconds in zip(verbs, times, strict=True):
            report(name, verb, "mixed", seconds, unit, MOMENT_TARGET)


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
