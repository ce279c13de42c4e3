"""The tables on one thread: look-ups against a normal quantile, and what a table costs to build."""

from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any

import corrdist
import numpy as np
from scipy import special
from scipy.stats import sampling
from workloads import Floats, best_times

SIZE = 2**20
ROUNDS = 20
PARAMETERS = {"r2": (50, 4, 0.3), "pearson": (50, 0.3)}
PPF_TARGET, INTERVAL_TARGET, BUILD_TARGET = 0.5, 1.2, 30_000
TAILS = (1e-3, 1e-6, 1e-9, 1e-12, 1e-15)
RESOLUTION = 1e-14


def tables(size: int = SIZE, rounds: int = ROUNDS) -> None:
    q = np.random.default_rng(0).random(size)
    for part in _look_ups, _builds, _inverse_polynomial:
        part(q, rounds)
        print()


def _verdict(figure: float, target: float) -> str:
    return f"{target:,}{'' if figure <= target else ' (missed)'}"


def _look_ups(q: Floats, rounds: int) -> None:
    """Whole calls, which allocate their results as ndtri does."""
    print("| Statistic | Tabulated | ns per element | Over ndtri | Target |\n|---|---|---|---|---|")
    for name, parameters in PARAMETERS.items():
        law = getattr(corrdist, name)
        table, limits = law.tabulate(*parameters), law.tabulate_interval(*parameters[:-1])
        calls = partial(special.ndtri, q), partial(table.ppf, q), partial(limits, table.ppf(q))
        unit, *times = best_times(calls, rounds)
        print(f"| | ndtri | {unit / q.size * 1e9:.1f} | 1 | |")
        rows = zip(("ppf", "interval"), times, (PPF_TARGET, INTERVAL_TARGET), strict=True)
        for verb, seconds, target in rows:
            print(
                f"| {name} | {verb} | {seconds / q.size * 1e9:.1f} | {seconds / unit:.2f} "
                f"| {_verdict(seconds / unit, target)} |"
            )


def _builds(q: Floats, rounds: int) -> None:
    """The build in plain calls at the same parameters, and the batch size that repays it."""
    print("| Statistic | Table | Build, ms | In plain elements | Target | Pays from |")
    print("|---|---|---|---|---|---|")
    q = q[: 2**15]
    for name, parameters in PARAMETERS.items():
        law, design = getattr(corrdist, name), parameters[:-1]
        x = law.ppf(q, *parameters)
        routes: dict[str, list[Callable[[], Any]]] = {
            "ppf": [
                partial(law.tabulate, *parameters),
                partial(law.ppf, q, *parameters),
                partial(law.tabulate(*parameters).ppf, q),
            ],
            "interval": [
                partial(law.tabulate_interval, *design),
                partial(law.confidence_interval, x, *design),
                partial(law.tabulate_interval(*design), x),
            ],
        }
        for verb, calls in routes.items():
            build, plain, tabulated = best_times(calls, rounds)
            cost, repaid = build / plain * q.size, build / (plain - tabulated) * q.size
            target = _verdict(cost, BUILD_TARGET) if (name, verb) == ("r2", "ppf") else ""
            print(
                f"| {name} | {verb} | {build * 1e3:.1f} | {cost:,.0f} | {target} | {repaid:,.0f} |"
            )


def _inverse_polynomial(q: Floats, rounds: int) -> None:
    """SciPy's table of our density. The error is that of the worse tail, by `cdf` and `sf`."""
    law, parameters = corrdist.r2, PARAMETERS["r2"]
    theirs = partial(
        sampling.NumericalInversePolynomial,
        SimpleNamespace(pdf=lambda x: law.pdf(x, *parameters)),
        center=law.mean(*parameters),
        domain=(0, 1),
        u_resolution=RESOLUTION,
    )
    builders = {"r2.tabulate": partial(law.tabulate, *parameters), theirs.func.__name__: theirs}
    # Tails whose complements are exact, so that both routes are asked the same question.
    tails = 1 - (1 - np.array(TAILS))
    headings = "".join(f" Relative error of a tail of {tail:.0e} |" for tail in TAILS[:1])
    headings += "".join(f" {tail:.0e} |" for tail in TAILS[1:])
    print(f"| Quantiles of R² | Build, ms | ns per element |{headings}")
    print("|---" * (3 + len(TAILS)) + "|")
    for name, build in builders.items():
        ppf = build().ppf
        setup, seconds = best_times([build, partial(ppf, q)], min(rounds, 5))
        found = law.cdf(ppf(tails), *parameters), law.sf(ppf(1 - tails), *parameters)
        errors = "".join(f" {error:.0e} |" for error in np.abs(found / tails - 1).max(axis=0))
        print(f"| {name} | {setup * 1e3:.1f} | {seconds / q.size * 1e9:.1f} |{errors}")
