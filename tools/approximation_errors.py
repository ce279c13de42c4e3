"""Measure each approximation against the true law: python tools/approximation_errors.py [--write].

It prints the error tables of docs/approximations.md, or with --write puts them there.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from corrdist import approx, pearson, r2
from doc_tables import figure, markdown, publish, rounded
from nonnormal_parents import POPULATIONS, percentiles
from scipy import stats

# Errors are taken at the true quantiles of these probabilities.
TAIL = np.geomspace(1e-12, 0.01, 200)
LEVELS = np.r_[TAIL, np.linspace(0.01, 0.99, 500), 1 - TAIL]
FAR_TAIL = 1e-6
SIMULATED_SAMPLES = 1_000_000

R2_CASES = [
    (10, 3, 0.25),
    (50, 1, 0),
    (50, 7, 0.25),
    (50, 7, 0.81),
    (50, 39, 0.25),
    (1000, 7, 0.25),
]
PEARSON_CASES = [(5, 0.5), (11, 0), (11, 0.5), (11, 0.9), (25, 0.5), (100, 0.9), (400, 0.99)]
F_CASES = [(1, 10), (2, 1), (6, 3), (2, 10), (5, 5), (10, 10), (30, 30)]
VARIANTS = {
    "moschopoulos_mudholkar": [{}, {"order": 3}, {"cumulants": "exact"}],
    "ruben_edgeworth": [{}, {"order": 1}, {"order": 0}, {"expansion": "cornish-fisher"}],
    "dasgupta": [{}, {"moments": "cumulant"}, {"moments": "exact"}],
}
PARENT_VARIANTS = {
    "dasgupta": [{}, {"moments": "series"}, {"terms": 2}],
    "ruben_edgeworth": [{}, {"order": 0}],
}


def variants(name: str, choices: dict, verb: str) -> Iterator[tuple[str, Callable]]:
    for options in choices.get(name, [{}]):
        words = "".join(f", `{key}={value!r}`".replace("'", '"') for key, value in options.items())
        yield f"`{name}`{words}", partial(getattr(approx.methods()[name], verb), **options)


def heading(case: tuple) -> str:
    return ", ".join(map(str, case))


def cdf_errors(exact, law: str, corner: str, cases: list[tuple]) -> str:
    points = [exact.ppf(LEVELS, *case) for case in cases]
    truths = [exact.cdf(x, *case) for x, case in zip(points, cases, strict=True)]
    rows = [
        [label]
        + [
            figure(np.abs(cdf(x, *case) - truth).max())
            for x, case, truth in zip(points, cases, truths, strict=True)
        ]
        for name in approx.methods(law)
        for label, cdf in variants(name, VARIANTS, "cdf")
    ]
    return markdown([corner, *map(heading, cases)], rows)


def tail_ratios(exact, law: str, corner: str, cases: list[tuple]) -> str:
    def ratio(method, case):
        return rounded(method.sf(exact.isf(FAR_TAIL, *case), *case) / FAR_TAIL, 3)

    methods = approx.methods(law).items()
    rows = [[f"`{name}`", *(ratio(method, case) for case in cases)] for name, method in methods]
    return markdown([corner, *map(heading, cases)], rows)


def f_errors() -> str:
    def percent(method, q, case):
        return rounded(100 * (method.ppf(q, *case) / stats.f.ppf(q, *case) - 1), 2)

    rows = [
        [f"`{name}`, q = {q}", *(percent(method, q, case) for case in F_CASES)]
        for q in (0.95, 0.999)
        for name, method in approx.methods("f").items()
    ]
    return markdown(["dfn, dfd", *map(heading, F_CASES)], rows)


def nonnormal_errors() -> str:
    cdfs = {"`pearson` (normal theory)": lambda x, n, parent: pearson.cdf(x, n, parent.rho)}
    for name in PARENT_VARIANTS:
        cdfs.update(variants(name, PARENT_VARIANTS, "cdf"))
    cases = [(name, n) for name in POPULATIONS for n in (25, 100)]
    rows = [[label] for label in cdfs]
    rng = np.random.default_rng(1968)
    for name, n in cases:
        population = POPULATIONS[name]
        levels, x = percentiles(population.correlations(n, SIMULATED_SAMPLES, rng))
        for row, cdf in zip(rows, cdfs.values(), strict=True):
            row.append(f"{np.abs(cdf(x, n, population.parent) - levels).max():.3f}")
    return markdown(["parent, n", *map(heading, cases)], rows)


TABLES = {
    "r2 errors": partial(cdf_errors, r2, "r2", "n, k, ρ²", R2_CASES),
    "r2 tails": partial(tail_ratios, r2, "r2", "n, k, ρ²", R2_CASES),
    "pearson errors": partial(cdf_errors, pearson, "pearson", "n, ρ", PEARSON_CASES),
    "pearson tails": partial(tail_ratios, pearson, "pearson", "n, ρ", PEARSON_CASES),
    "f errors": f_errors,
    "nonnormal errors": nonnormal_errors,
}

if __name__ == "__main__":
    warnings.simplefilter("ignore", approx.NoAnswerWarning)
    warnings.simplefilter("ignore", approx.AccuracyWarning)
    publish(__doc__, TABLES)
