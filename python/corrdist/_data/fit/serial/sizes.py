"""The n and k of independent rows whose statistic would vary as much as that of some series.

X and Y are the cosine coefficients of two residuals, each of length 1, so that r = ΣXY. U and V are
X + Y and X - Y with length 1, and K is `smooth`. docs/series.md has the method and its evidence.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...._arrays.checks import Floats
from . import slow
from .cosines import smooth
from .gaps import Spans

# Beyond this |r| the sums of a table have lost six digits to cancellation.
NEARLY_PARALLEL = 0.999
# A residual with a smaller share of the sum of squares is mostly rounding error.
_PERFECT = 1e-20

# These were chosen on Gaussian models, never on real series: run tools/measure_series.py after a
# change. Covariates of leverage h leave 1 - h of a frequency's power in a residual. A power of -1/4
# would undo that in a flat spectrum, but in a steep one they take more.
_RESTORING_POWER, _LEAST_SHARE_LEFT = -3 / 8, 0.05
# The lowest frequencies stand in for frequency 0: their number and their weight.
_LOWEST, _WEIGHT_OF_LOWEST = 12, 1 / 9


class Sizes(NamedTuple):
    n: Floats
    """Without the covariates."""
    k: Floats
    attenuation: Floats


class Part(NamedTuple):
    """Some coefficients of regressions. The leading axes broadcast."""

    design: Floats
    """Orthonormal vectors for the g covariates and then the k predictors: (..., g + k, count)."""
    y: Floats
    """What the covariates leave of the response, of length 1."""


class _Sums(NamedTuple):
    uu: Floats
    """ΣU²·K(U²), which estimates the variance of ΣU²."""
    vv: Floats
    uv: Floats
    """2ΣUV·K(UV) - ΣV²·K(U²), which estimates the covariance of ΣU² and ΣV²."""
    lowest: Floats
    """Σ(U² - V²) over the lowest frequencies."""


def _restoring_weights(covariates: Floats) -> Floats:
    """A factor for each coefficient of a residual, given orthonormal vectors of the covariates."""
    leverage = np.einsum("...gi,...gi->...i", covariates, covariates)
    return np.asarray(np.maximum(smooth(1 - leverage), _LEAST_SHARE_LEFT) ** _RESTORING_POWER)


def of_regressions(
    parts: Iterable[Part], coordinates: Floats, residual_share: Floats, spans: Spans, g: int
) -> Sizes:
    """The `coordinates` of y on the k predictors have a row each. A pair is the case k = 1."""
    k, r = coordinates.shape[1], np.sqrt(_inner(coordinates, coordinates))
    direction = np.where(r[:, None] > 0, coordinates / r[:, None], np.eye(1, k))[:, None]
    u_scale = 1 / np.sqrt(2 * (1 + r))[:, None]
    v_scale = np.where(residual_share > _PERFECT, np.sqrt((1 + r) / (2 * residual_share)), 0)
    uu, vv, uv = np.zeros((3, r.size))
    # The covariance of the coordinates, if y is unrelated to the predictors.
    covariance = np.zeros((r.size, k, k))
    low, slowest = spans.lowest(_LOWEST), spans.lowest(slow.SLOWEST)
    for design, y in parts:
        predictors = design[..., g:, :]
        if g:
            weights = _restoring_weights(design[..., :g, :])
            predictors, y = predictors * weights[..., None, :], y * weights  # noqa: PLW2901
        fitted = (
            (direction @ predictors)[:, 0] if k > 1 else direction[:, 0] * predictors[..., 0, :]
        )
        u, v = (fitted + y) * u_scale, (fitted - y) * v_scale[:, None]
        product, u, v = u * v, u * u, v * v
        uu += _smoothed_inner(u, u)
        vv += _smoothed_inner(v, v)
        uv += 2 * _smoothed_inner(product, product) - _smoothed_inner(u, v)
        if k > 1:
            covariance += (predictors * smooth(y * y)[:, None]) @ predictors.swapaxes(-1, -2)
    # The last part has the lowest frequencies.
    of_pair = _pair_size(_Sums(uu, vv, uv, (u[:, low] - v[:, low]).sum(axis=1)), r, spans, g)
    shares = slow.Shares(*(own[:, slowest].sum(axis=1) for own in (u, v, product)))
    attenuation = slow.attenuation(shares, (design[..., :g, slowest] ** 2).sum((-2, -1)), spans)
    if k == 1:
        return Sizes(of_pair, np.ones_like(r), attenuation)
    # The explained sum of squares is a weighted sum of χ² variables. Its mean gives the ratio of n
    # to k, and its variance their size, as in Satterthwaite's approximation.
    trace = np.einsum("bii->b", covariance)
    by_mean = _size(trace / (k + r * r), spans, g)
    evenness = trace**2 / (k * np.einsum("bij,bij->b", covariance, covariance))
    size = np.fmin(by_mean * np.fmin(evenness, 1), of_pair)
    count = np.maximum(k * (size / by_mean), 1)
    return Sizes(np.maximum(size, count + 2), count, attenuation)


def of_table(parts: Iterable[tuple[Floats, ...]], r: Floats, spans: Spans, g: int) -> Sizes:
    """Each row of X against each of Y, by matrix products. A part is X, Y and any covariates.

    With S = X² + Y², U² and V² are (S ± 2XY)/(2 ± 2r), and UV is (X² - Y²)/(2√(1 - r²)).
    """
    # Each is Σa·K(b): for X² and X², Y² and Y², X² and Y², S and XY, and XY and XY.
    xx, yy = np.zeros((len(r), 1)), np.zeros(r.shape[1])
    xy, mixed, products = np.zeros((3, *r.shape))
    for x, y, *covariates in parts:
        for weights in map(_restoring_weights, covariates):
            x, y = x * weights, y * weights  # noqa: PLW2901
        x_squares, y_squares = x * x, y * y
        x_power, y_power = smooth(x_squares), smooth(y_squares)
        xx += _inner(x_squares, x_power)[:, None]
        yy += _inner(y_squares, y_power)
        xy += x_squares @ y_power.T
        x_power *= x
        mixed += x_power @ y.T + x @ (y * y_power).T
        # K counts an end as its own neighbour.
        y_squares[:, 0] += y[:, 0] ** 2 / 2
        y_squares[:, -1] += y[:, -1] ** 2 / 2
        x_neighbours = np.multiply(x[:, 1:], x[:, :-1], out=x_power[:, 1:])
        products += (x_squares @ y_squares.T + x_neighbours @ (y[:, 1:] * y[:, :-1]).T) / 2
    own, unexplained = xx + yy, (1 - r) * (1 + r)
    even = (own + 2 * xy) / 4 + products
    # The last part has the lowest frequencies.
    low, slowest = spans.lowest(_LOWEST), spans.lowest(slow.SLOWEST)
    lowest = _shares(x[:, low], y[:, low], r)
    sums = _Sums(
        uu=(even + mixed) / (1 + r) ** 2,
        vv=(even - mixed) / (1 - r) ** 2,
        uv=((own - 6 * xy) / 4 + products) / unexplained,
        lowest=lowest.uu - lowest.vv,
    )
    leverage = np.sum([own[:, slowest] ** 2 for own in covariates])
    attenuation = slow.attenuation(_shares(x[:, slowest], y[:, slowest], r), leverage, spans)
    return Sizes(_pair_size(sums, r, spans, g), np.ones_like(r), attenuation)


def _shares(x: Floats, y: Floats, r: Floats) -> slow.Shares:
    xx, yy, xy = _inner(x, x)[:, None] / 2, _inner(y, y) / 2, x @ y.T
    plus, minus, both = 1 + r, 1 - r, xx + yy
    return slow.Shares((both + xy) / plus, (both - xy) / minus, (xx - yy) / np.sqrt(plus * minus))


def _pair_size(sums: _Sums, r: Floats, spans: Spans, g: int) -> Floats:
    """1/n is the greatest of s(0), s(r) and s(-r), and more if the slowest changes call for it.

    s(d) = [(1 + d)²uu + (1 - d)²vv - 2(1 - d²)uv] / [4(1 + d²)]. Of these s(0) is the variance of
    Fisher's z, and s(r) is nearly that of r between unrelated series with these spectra.
    """
    both, square = sums.uu + sums.vv, r * r
    tilted = 2 * (np.abs(r * (sums.uu - sums.vv)) - (1 - square) * sums.uv) / (1 + square)
    variance = (both + np.maximum(tilted, -2 * sums.uv)) / 4
    # Centring removes frequency 0. That biases z if U and V have unequal power there.
    variance += _WEIGHT_OF_LOWEST * np.maximum(sums.lowest**2 - variance, 0)
    return np.maximum(_size(variance, spans, g), 3)


def _size(variance: Floats, spans: Spans, g: int) -> Floats:
    return np.asarray(np.minimum(1 / np.maximum(spans.correct(variance), 0), spans.n - g))


def _inner(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def _smoothed_inner(a: Floats, b: Floats) -> Floats:
    """Σa·K(b), without forming K(b)."""
    beside = _inner(a[:, 1:], b[:, :-1])
    beside += beside if a is b else _inner(a[:, :-1], b[:, 1:])
    return (2 * _inner(a, b) + beside + a[:, 0] * b[:, 0] + a[:, -1] * b[:, -1]) / 4
