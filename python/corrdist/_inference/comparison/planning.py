"""The exact power of Fisher's test of two independent correlations, and the sizes that give it."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.annotations import Counts, Values
from ..._arrays.checks import Flags, Floats, first_flagged, refuse, show
from ..._arrays.elementwise import is_batch_with_nan
from ..._arrays.imports import IMPORTING
from ..._laws.law import PEARSON
from ..._laws.law.correlation import MAX_N
from ..._laws.roots import Rows, first_integer
from ..driver import rejecting_tails
from ..quadrature import log_cosh, log_integral
from .differences import standard_error
from .domain import LOST_BY_Z, evaluate

# An element is some hundred kernel calls for each power, and Ctrl-C waits for its chunk.
_CHUNK_SIZE = 128
# In standard deviations of Fisher's z. The least power that a double holds has its peak within.
_EDGES = np.arange(-44.0, 45, 4)
# Rounding r near ±1 roughens a far tail, so a power below this is found to absolute accuracy.
_LOG_FLOOR = np.log(1e-6)
# Doubles are too coarse for a sample correlation whose spread is below this.
_LEAST_SPREAD = 2e-9


def power(alternative: str, workers: int | None, /, **arguments: ArrayLike) -> Values:
    function = partial(_power, tails=rejecting_tails(alternative))
    values: Values = evaluate(
        function, arguments, dtypes=[np.float64], workers=workers, chunk_size=_CHUNK_SIZE
    )
    return values


def sample_size(alternative: str, workers: int | None, /, **arguments: ArrayLike) -> Counts:
    """The sizes are integers, unless a batch has to hold a NaN."""
    function = partial(_sample_size, tails=rejecting_tails(alternative))
    dtype = np.float64 if is_batch_with_nan(arguments) else np.int64
    sizes: Counts = evaluate(
        function, arguments, dtypes=[dtype], workers=workers, chunk_size=_CHUNK_SIZE
    )
    return sizes


def _power(
    rho1: Floats, n1: Floats, rho2: Floats, n2: Floats, alpha: Floats, *, tails: tuple[bool, ...]
) -> list[Floats]:
    """Integrate the tail of the smaller group's r over the narrower law of the larger group's z."""
    with IMPORTING:
        from scipy.special import ndtri

    request = {"rho1": rho1, "n1": n1, "rho2": rho2, "n2": n2}
    spread = np.minimum(PEARSON.gap(rho1) / np.sqrt(n1), PEARSON.gap(rho2) / np.sqrt(n2))
    too_close = "double precision cannot resolve the power of correlations so close to 1 in size"
    refuse(spread < _LEAST_SPREAD, too_close, request)
    critical = -ndtri(alpha / len(tails)) * standard_error(n1, n2)
    first_larger = n1 > n2
    large_n, small_n = np.maximum(n1, n2), np.minimum(n1, n2)

    def rejections(sign: Floats) -> Floats:
        """The chance that sign·(z of the smaller group - z of the larger) is past the critical."""
        large_rho, small_rho = sign * np.where(first_larger, [rho1, rho2], [rho2, rho1])

        def integrand(z: Floats, at: Rows) -> Floats:
            r, beyond = (PEARSON.short_of_perfect(np.tanh(own)) for own in (z, z + critical[at]))
            density = PEARSON.kernel("logpdf")(r, large_n[at], large_rho[at]) - 2 * log_cosh(z)
            return density + PEARSON.kernel("logsf")(beyond, small_n[at], small_rho[at])

        edges = np.arctanh(large_rho)[:, None] + _EDGES / np.sqrt(large_n - 2)[:, None]
        return np.exp(log_integral(integrand, edges, floor=_LOG_FLOOR))

    total = np.sum([rejections(np.where(first_larger == upper, -1, 1)) for upper in tails], axis=0)
    if (failed := np.isnan(total)).any():
        raise RuntimeError(f"no convergence at {first_flagged(request, failed)}")
    return [np.minimum(total, 1)]


def _sample_size(
    rho1: Floats,
    rho2: Floats,
    power: Floats,
    ratio: Floats,
    alpha: Floats,
    *,
    tails: tuple[bool, ...],
) -> list[Floats]:
    pair = {"rho1": rho1, "rho2": rho2}
    refuse(rho1 == rho2, "no sample size can detect a difference between equal correlations", pair)
    if tails == (True,):
        refuse(rho1 < rho2, "alternative='greater' needs rho1 above rho2", pair)
    if tails == (False,):
        refuse(rho1 > rho2, "alternative='less' needs rho1 below rho2", pair)
    # 1.1 times 10 is 11, though its double is a little more.
    shrunk = ratio * (1 - 4 * np.finfo(float).eps)

    def suffices(n1: Floats, at: Rows) -> Flags:
        n2 = np.minimum(np.ceil(shrunk[at] * n1), MAX_N)
        return _power(rho1[at], n1, rho2[at], n2, alpha[at], tails=tails)[0] >= power[at]

    n1 = first_integer(suffices, np.floor(LOST_BY_Z / np.minimum(shrunk, 1)) + 1, MAX_N)
    request = {**pair, "power": power, "ratio": ratio, "alpha": alpha}
    too_many = np.maximum(ratio, 1) * n1 > MAX_N
    refuse(too_many, f"a group would have to exceed n = {show(MAX_N)}", request)
    return [n1]
