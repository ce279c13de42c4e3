"""Time per element on one thread, as a ratio to the yardstick."""

from functools import partial

import corrdist
import numpy as np
from corrdist._laws.engine import kernels
from peers import as261, scipy_recipe
from scipy import special
from workloads import WORKLOADS, best_times, workload, yardstick

SIZE = 2**16
# Many short turns find the quiet moments of a shared machine.
ROUNDS = 40
# For R² and for r, with AVX-512.
TARGETS = {
    ("ppf", "mixed"): (0.22, 0.6),
    ("cdf", "mixed"): (0.16, 0.35),
    ("ppf", "large"): (0.4, 0.4),
    ("ppf", "tails"): (1.5, 1.5),
    ("ppf", "small"): (3, 3),
    ("confidence_interval", "mixed"): (1, 8),
}
ALLOWANCE = 1.35 if corrdist.cpu_level() == "x86-64-v3" else 1
MOMENT_TARGET = 1
NULL_TARGET = 0.5  # over betainc, at every level
HEADER = (
    "| Statistic | Call | Workload | ns per element | Ratio | Target |\n|---|---|---|---|---|---|"
)


def report(name: str, verb: str, kind: str, seconds: float, unit: float, target: float) -> None:
    ratio = seconds / unit
    print(
        f"| {name} | {verb} | {kind} | {seconds / SIZE * 1e9:.0f} | {ratio:.2f} "
        f"| {target:.3g}{'' if ratio <= target else ' (missed)'} |"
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
            report(name, verb, kind, seconds, unit, ALLOWANCE * TARGETS[verb, kind][column])


def noncentral_f() -> None:
    """The engine's ufuncs beside SciPy's, over the yardstick of R²."""
    q, dfn, dfd, nc = workload("ncf", "mixed", SIZE)
    x = kernels.ncf_ppf(q, dfn, dfd, nc)
    few = slice(SIZE // 16)  # enough of SciPy's slow searches
    rows = {
        "cdf": (
            0.3,
            lambda: kernels.ncf_cdf(x, dfn, dfd, nc),
            lambda: special.ncfdtr(dfn[few], dfd[few], nc[few], x[few]),
        ),
        "ppf": (
            0.4,
            lambda: kernels.ncf_ppf(q, dfn, dfd, nc),
            lambda: special.ncfdtri(dfn[few], dfd[few], nc[few], q[few]),
        ),
        "both limits": (
            1,
            lambda: [
                limit(0.025, x, dfn, dfd)
                for limit in (kernels.ncf_effect_from_sf, kernels.ncf_effect_from_cdf)
            ],
            lambda: [special.ncfdtrinc(dfn[few], dfd[few], p, x[few]) for p in (0.975, 0.025)],
        ),
    }
    print("| Noncentral F, mixed | ns per element | Ratio | SciPy | Target |" + "\n|" + "---|" * 5)
    for name, (target, ours, theirs) in rows.items():
        unit, seconds, peer = best_times([yardstick("r2", SIZE), ours, theirs], ROUNDS // 2)
        print(
            f"| {name} | {seconds / SIZE * 1e9:.0f} | {seconds / unit:.2f} "
            f"| {peer * SIZE / few.stop / unit:.2f} | {target} |"
        )


def null_pvalues() -> None:
    """P-values without an effect, over betainc, for statistics drawn with and without one."""
    print(HEADER)
    q, n, k, rho2 = workload("r2", "mixed", SIZE)
    for kind, effect in ("mixed", rho2), ("null", 0):
        x = corrdist.r2.ppf(q, n, k, effect)
        peer = partial(special.betainc, (n - k - 1) / 2, k / 2, 1 - x)
        unit, seconds = best_times([peer, partial(corrdist.r2.pvalue, x, n, k)], ROUNDS)
        report("r2", "pvalue", kind, seconds, unit, NULL_TARGET)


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
