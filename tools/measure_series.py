"""The tables of docs/series.md: `autocorrelated=True` beside the two usual corrections.

measure_coverage.py runs this. A table's function takes a factor for its number of samples.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import real_series
from corrdist import Analysis, pearson, r2
from doc_tables import markdown
from populations import Floats, generator
from real_series import Series
from scipy import signal

PAGE = Path(__file__).parents[1] / "docs" / "series.md"
N = 200
METHODS = ["exact", "lag 1", "Pyper–Peterman", "`autocorrelated`"]
CORRELATIONS = (0.0, 0.3, 0.6, 0.9, 0.99)
# Windows from each real series, and samples from each Gaussian model.
WINDOWS, SAMPLES = 60, 4000
BURN_IN = 300

# The coefficients of a Gaussian process's moving average, and those of its autoregression.
Model = tuple[tuple[float, ...], tuple[float, ...]]


def ar(*phi: float) -> Model:
    return (1.0,), phi


WHITE, RUNNING_MEAN = ar(), ((1.0,) * 10, ())
# The processes x and e of y = ρx + √(1 - ρ²)·e.
MODELS: dict[str, tuple[Model, Model]] = {
    "both white": (WHITE, WHITE),
    **{f"both AR {phi}": (ar(phi), ar(phi)) for phi in (0.5, 0.8, 0.95, -0.7, -0.9)},
    "both AR 1.2, −0.8": (ar(1.2, -0.8),) * 2,
    "both MA −0.9": (((1.0, -0.9), ()),) * 2,
    "both means of 10": (RUNNING_MEAN, RUNNING_MEAN),
    "mean of 10; white": (RUNNING_MEAN, WHITE),
    "AR 0.9; white": (ar(0.9), WHITE),
    "white; AR 0.9": (WHITE, ar(0.9)),
    "AR 0.9; AR 0.5": (ar(0.9), ar(0.5)),
    "AR 0.95; white": (ar(0.95), WHITE),
    "AR 0.95; AR 0.8": (ar(0.95), ar(0.8)),
    "AR 0.8; AR 0.95": (ar(0.8), ar(0.95)),
    "mean of 50; white": (((1.0,) * 50, ()), WHITE),
    "AR 0.98; white": (ar(0.98), WHITE),
    "AR 0.98; AR 0.8": (ar(0.98), ar(0.8)),
    # The next two are beyond the method. The second is AR 0.95 under white noise of equal variance.
    "AR 0.99; white": (ar(0.99), WHITE),
    "AR 0.95 + white; white": (((1.0, -0.724), (0.95,)), WHITE),
}


def simulate(rng: np.random.Generator, model: Model, *shape: int) -> Floats:
    """Series of variance 1, with time last. A random walk has steps of one size instead."""
    numerator, denominator = model[0], [1, *np.negative(model[1])]
    response = signal.lfilter(numerator, denominator, np.eye(1, BURN_IN)[0])
    noise = rng.standard_normal((*shape[:-1], BURN_IN + shape[-1]))
    return signal.lfilter(numerator, denominator, noise)[..., BURN_IN:] / np.linalg.norm(response)


def mixed(x: Floats, e: Floats, rho: float) -> Floats:
    return rho * x + math.sqrt(1 - rho**2) * e


def autocorrelations(series: Floats) -> Floats:
    """At lags 1 to n/5, with sums of products divided by the whole sum of squares."""
    n = series.shape[-1]
    power = np.abs(np.fft.rfft(series - series.mean(axis=-1, keepdims=True), 2 * n)) ** 2
    sums = np.fft.irfft(power)
    return sums[..., 1 : n // 5 + 1] / sums[..., :1]


def usual_sizes(of_x: Floats, of_y: Floats, n: int) -> list[Floats]:
    """The n of the exact test and of the two corrections, from `autocorrelations`."""
    first = of_x[..., 0] * of_y[..., 0]
    # Each autocorrelation is scaled by n/(n - lag), and their product by the inverse of that.
    weights = n / (n - np.arange(1, of_x.shape[-1] + 1))
    inflation = 1 + 2 * np.einsum("...j,...j->...", of_x * weights, of_y)
    sizes = np.full_like(first, n), n * (1 - first) / (1 + first), n / np.maximum(inflation, 1)
    return [np.clip(size, 3, n) for size in sizes]


def percent(share: float, digits: int = 1) -> str:
    return f"{100 * share:.{digits}f}"


@functools.cache
def of_kind(source: str, kind: str) -> list[Series]:
    return [own for own in real_series.load(real_series.LISTS[source]) if own.kind == kind]


def unrelated_pairs(series: list[Series]) -> list[tuple[Series, Series]]:
    return [(a, b) for a, b in itertools.combinations(series, 2) if a.subject != b.subject]


def rejections(series: list[Series], count: int) -> Floats:
    """Shares of shape (pairs, methods, levels), over all pairs of the two series' windows."""
    found = []
    for a, b in unrelated_pairs(series):
        rng = generator(a.name, b.name)
        x, y = a.windows(rng, count, N), b.windows(rng, count, N)
        table = pearson.pairwise(x.T, y.T, autocorrelated=True)
        sizes = usual_sizes(autocorrelations(x)[:, None], autocorrelations(y), N)
        pvalues = [*(pearson.pvalue(table.statistic, size) for size in sizes), table.pvalue]
        found.append([[np.mean(p < level) for level in (0.05, 0.001)] for p in pvalues])
    return np.array(found)


def regression_rejections(series: list[Series], count: int) -> list[float]:
    """Of the exact test and ours, for one series on three, all of different subjects."""
    rng, found = generator("one on three"), []
    while len(found) < 10 * count:
        chosen = [series[place] for place in rng.choice(len(series), 4, replace=False)]
        if len({own.subject for own in chosen}) == len(chosen):
            y, *x = (own.windows(rng, 50, N) for own in chosen)
            result = r2.analyze(np.stack(x, axis=-1), y, axis=-1, autocorrelated=True)
            found.append([r2.pvalue(result.statistic, N, result.k), result.pvalue])
    return list(np.mean(np.less(found, 0.05), axis=(0, 2)))


def real_table(effort: float) -> str:
    count, rows = math.ceil(effort * WINDOWS), []
    for source in real_series.LISTS:
        stationary = rejections(of_kind(source, "stationary"), count)
        label = f"stationary ({len(stationary)} pairs)"
        rows += [
            [source, label, *map(percent, stationary[..., 0].mean(axis=0))],
            ["", "at 0.1 %", *(percent(s, 2) for s in stationary[..., 1].mean(axis=0))],
            ["", "pairs over 10 %", *map(percent, np.mean(stationary[..., 0] > 0.1, axis=0))],
        ]
        for kind in "persistent", "monthly":
            shares = rejections(of_kind(source, kind), count)[..., 0]
            label = f"{kind} ({len(shares)} pairs)"
            rows.append(["", label, *map(percent, shares.mean(axis=0))])
        exact, ours = map(percent, regression_rejections(of_kind(source, "stationary"), count))
        rows.append(["", "R², one stationary on three", exact, "–", "–", ours])
    return markdown(["Series", "Rejections, %", *METHODS], rows)


def coverages(rng: np.random.Generator, x: Floats, e: Floats, rho: float) -> Iterator[float]:
    """Of each method, and then of ours in other settings. `x` holds three predictors."""
    y, time = mixed(x[0], e, rho), np.arange(N)

    def analyze(a: Floats, b: Floats, **options: object) -> Floats:
        return pearson.analyze(a, b, axis=-1, autocorrelated=True, null=rho, **options).pvalue

    r = pearson.analyze(x[0], y, axis=-1).statistic
    sizes = usual_sizes(autocorrelations(x[0]), autocorrelations(y), N)
    # The test and the interval agree, and the test costs less.
    pvalues = [
        *(pearson.pvalue(r, size, null=rho) for size in sizes),
        analyze(x[0], y),
        analyze(x[0] + time / 50, y - time / 100, covariates=time),
        analyze(x[0], np.where(rng.random(y.shape) < 0.1, np.nan, y), nan_policy="omit"),
        analyze(x[0], y, robust=True),
    ]
    yield from np.mean(np.greater_equal(pvalues, 0.05), axis=1)
    low, high = r2.analyze(
        np.moveaxis(x, 0, -1), y, axis=-1, autocorrelated=True
    ).confidence_interval()
    yield np.mean((low <= rho**2) & (rho**2 <= high))


def gaussian_table(effort: float) -> str:
    count, rows = math.ceil(effort * SAMPLES), []
    for name, (of_x, of_e) in MODELS.items():
        rng = generator(name)
        x, e = simulate(rng, of_x, 3, count, N), simulate(rng, of_e, count, N)
        least = np.min([list(coverages(rng, x, e, rho)) for rho in CORRELATIONS], axis=0)
        result = pearson.analyze(x[0], mixed(x[0], e, 0.6), axis=-1, autocorrelated=True)
        rows.append([name, *map(percent, least), f"{widening(result, result.effective_n):.2f}"])
    settings = ["with a trend", "with gaps", "robust", "R²"]
    return markdown(["x; e", *METHODS, *settings, "widening"], rows)


def widening(result: Analysis, n: Floats | int) -> float:
    """The mean width of the result's intervals, over that of exact ones from n rows."""
    limits = result.confidence_interval(), pearson.confidence_interval(result.statistic, n)
    ours, exact = (np.mean(high - low) for low, high in limits)
    return ours / exact


def covariate_table(effort: float) -> str:
    count, rows = math.ceil(effort * SAMPLES), []
    for name in "a trend", "month indicators", "3 series like x and y", "8 series like x and y":
        cells = []
        for n, phi in itertools.product((N, 50), (0.8, 0.95, 1.0)):
            rng, time = generator(name, n, phi), np.arange(n)
            x, y = simulate(rng, ar(phi), 2, count, n)
            if name[0].isdigit():
                covariates = simulate(rng, ar(phi), count, int(name[0]), n).swapaxes(1, 2)
            else:
                covariates = time if name == "a trend" else np.eye(12)[time % 12]
            result = pearson.analyze(x, y, covariates=covariates, axis=-1, autocorrelated=True)
            cells.append(percent(np.mean(result.pvalue < 0.05)))
        rows.append([name, *cells])
    header = ["n = 200, φ = 0.8", "0.95", "1", "n = 50, φ = 0.8", "0.95", "1"]
    return markdown(["Covariates", *header], rows)


def price_table(effort: float) -> str:
    rows = []
    for n in 50, 200, 1000:
        x, e = generator("price", n).standard_normal((2, math.ceil(effort * SAMPLES), n))
        ratios = []
        for rho in CORRELATIONS:
            result = pearson.analyze(x, mixed(x, e, rho), axis=-1, autocorrelated=True)
            ratios.append(f"{widening(result, n):.3f}")
        result = pearson.analyze(x, mixed(x, e, 2.8 / n**0.5), axis=-1, autocorrelated=True)
        pvalues = pearson.pvalue(result.statistic, n), result.pvalue
        power = " → ".join(percent(np.mean(p < 0.05)) for p in pvalues)
        rows.append([str(n), *ratios, power])
    widths = ["Width at ρ = 0", *map(str, CORRELATIONS[1:])]
    return markdown(["n", *widths, "Power at ρ = 2.8/√n, %"], rows)


def mixture_table(effort: float) -> str:
    count, rows = math.ceil(effort * WINDOWS / 2), []
    for source, rho in itertools.product(real_series.LISTS, (0.3, 0.6, 0.9)):
        rng = generator(source, rho)
        pairs = unrelated_pairs(of_kind(source, "stationary"))
        x, e = (
            np.concatenate([own.windows(rng, count, N) / own.values.std() for own in side])
            for side in zip(*pairs, strict=True)
        )
        cells = []
        for robust, autocorrelated in (False, False), (False, True), (True, True):
            options = {"robust": robust, "autocorrelated": autocorrelated}
            result = pearson.analyze(x, mixed(x, e, rho), axis=-1, null=rho, **options)
            cells.append(percent(np.mean(result.pvalue >= 0.05)))
        rows.append([source, str(rho), *cells])
    return markdown(["Series", "ρ", "exact", "`autocorrelated`", "and `robust`"], rows)


def notice_table(effort: float) -> str:
    count, rng = math.ceil(effort * SAMPLES), generator("notice")
    x, e, third = rng.standard_normal((3, count, N))

    def sorted_by(key: Floats, *variables: Floats) -> list[Floats]:
        return [np.take_along_axis(own, key.argsort(), axis=-1) for own in variables]

    cases = {
        **{f"AR {phi}": simulate(rng, ar(phi), 2, count, N) for phi in (0.3, 0.5, 0.9, -0.5)},
        "independent rows": (x, mixed(x, e, 0.6)),
        "sorted by x": sorted_by(x, x, mixed(x, e, 0.6)),
        "sorted by x, lognormal": np.exp(sorted_by(x, x, mixed(x, e, 0.6))),
        "sorted by x, y = x² + e": sorted_by(x, x, x**2 + e),
        "sorted by a cause of both": sorted_by(third, third + x, third + e),
    }
    rows = []
    for name, (first, second) in cases.items():
        named = [
            pearson.analyze(a, b)._looks_autocorrelated for a, b in zip(first, second, strict=True)
        ]
        rows.append([name, percent(np.mean(named))])
    return markdown(["Rows", "Summaries with the notice, %"], rows)


TABLES: dict[str, Callable[[float], str]] = {
    "real": real_table,
    "gaussian": gaussian_table,
    "covariates": covariate_table,
    "price": price_table,
    "mixtures": mixture_table,
    "notice": notice_table,
}
