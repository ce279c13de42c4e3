"""The first four moments of r and of R².

Both come from the law of r. For 1 - R² is distributed as (1 - r²)·B, where r has the same n and
ρ², and B is an independent Beta((n - k - 1)/2, (k - 1)/2) for the other k - 1 predictors.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._arrays.batch import apply
from ..._arrays.checks import Floats, first_flagged, whole_number
from ..._arrays.errors import DomainWarning, warn
from ..._text.names import public
from ..law import R2, Law
from . import quadrature, series

HIGHEST_ORDER = 4

# The dearest element (n = 3, ρ near 1) takes some 30,000 nodes; this keeps Ctrl-C prompt.
_CHUNK_SIZE = 512

_Method = Callable[[Floats, Floats], Floats]


@public()
class Stats(NamedTuple):
    """The mean, variance, skewness and excess kurtosis (0 for a normal law) of a statistic."""

    mean: Any
    var: Any
    skewness: Any
    kurtosis: Any


def moment(
    law: Law, order: int, values: tuple[Any, ...], out: NDArray[Any] | None, workers: int | None
) -> Any:
    """A moment about zero."""
    order = checked_order(order, HIGHEST_ORDER)
    return _apply(partial(_raw_moment, law, order), law, values, out=out, workers=workers)


def variance(
    law: Law, values: tuple[Any, ...], out: NDArray[Any] | None, workers: int | None
) -> Any:
    return _apply(partial(_variance, law), law, values, out=out, workers=workers)


def stats(law: Law, values: tuple[Any, ...], workers: int | None) -> Stats:
    dtypes = (np.float64,) * len(Stats._fields)
    return Stats(*_apply(partial(_stats, law), law, values, dtypes=dtypes, workers=workers))


def checked_order(order: int, highest: int) -> int:
    order = whole_number("order", order)
    if not 0 <= order <= highest:
        raise ValueError(f"order must satisfy 0 <= order <= {highest}, got order = {order}")
    return order


def _apply(function: Callable[..., Any], law: Law, values: tuple[Any, ...], **options: Any) -> Any:
    arguments = dict(zip(law.parameters, values, strict=True))
    return apply(function, arguments, domain=law.rules, chunk_size=_CHUNK_SIZE, **options)


def _raw_moment(law: Law, order: int, *values: Floats) -> Floats:
    k1, k2, k3, k4 = _cumulants(law, *values)
    moments: list[Floats] = [
        np.ones_like(k1),
        k1,
        k2 + k1**2,
        k3 + k1 * (3 * k2 + k1**2),
        k4 + 4 * k3 * k1 + 3 * k2**2 + k1**2 * (6 * k2 + k1**2),
    ]
    return np.clip(moments[order], -1, 1)


def _variance(law: Law, *values: Floats) -> Floats:
    return _cumulants(law, *values)[1]


def _stats(law: Law, *values: Floats) -> tuple[Floats, ...]:
    k1, k2, k3, k4 = _cumulants(law, *values)
    constant = k2 == 0
    if constant.any():
        warn(
            "skewness and kurtosis are undefined where all the mass is at one point, got "
            f"{first_flagged({law.effect: values[-1]}, constant)}; they are NaN there",
            DomainWarning,
        )
    return k1, k2, k3 / k2 / np.sqrt(k2), k4 / k2**2


def _cumulants(law: Law, *values: Floats) -> tuple[Floats, ...]:
    *design, effect = values
    certain = np.abs(effect) == 1
    of_law: Callable[..., tuple[Floats, ...]] = _r2_cumulants if law == R2 else _r_cumulants
    mean, *higher = of_law(*design, np.where(certain, 0, effect))
    return np.where(certain, effect, mean), *(np.where(certain, 0, k) for k in higher)


def _by_sample_size(small: _Method, large: _Method, n: Floats, effect: Floats) -> Floats:
    cumulants = np.empty((HIGHEST_ORDER, n.size))
    for method, chosen in (small, n < series.SMALLEST_N), (large, n >= series.SMALLEST_N):
        if chosen.any():
            cumulants[:, chosen] = method(n[chosen], effect[chosen])
    return cumulants


def _r_cumulants(n: Floats, rho: Floats) -> tuple[Floats, ...]:
    mean, k2, k3, k4 = _by_sample_size(quadrature.r_cumulants, series.r_cumulants, n, rho)
    q = (1 - rho) * (1 + rho)
    return mean, k2 * q**2, k3 * q**3, k4 * q**4


def _r2_cumulants(n: Floats, k: Floats, rho2: Floats) -> tuple[Floats, ...]:
    u1, u2, u3, u4 = _by_sample_size(
        quadrature.residual_cumulants, series.residual_cumulants, n, rho2
    )
    residual_df = n - k - 1
    k2, k3, k4 = _product_cumulants(
        (u2 / u1**2, u3 / u1**3, u4 / u1**4), _beta_cumulants(residual_df / 2, (k - 1) / 2)
    )
    unexplained = (1 - rho2) * u1 * residual_df / (n - 2)
    mean = 1 - unexplained
    # That subtraction loses a small mean, which E r² gives as a sum of positive terms instead.
    small = mean < 0.5
    r_mean, r_variance, *_ = _r_cumulants(n[small], np.sqrt(rho2[small]))
    mean[small] = (k[small] - 1 + residual_df[small] * (r_variance + r_mean**2)) / (n[small] - 2)
    return mean, k2 * unexplained**2, -k3 * unexplained**3, k4 * unexplained**4


def _beta_cumulants(a: Floats, b: Floats) -> tuple[Floats, ...]:
    """Cumulants 2 to 4 of a Beta(a, b) variable divided by its mean."""
    s = a + b
    k2 = b / (a * (s + 1))
    k3 = 2 * k2 * (b - a) / (a * (s + 2))
    k4 = 6 * k2 * ((a - b) ** 2 / (s + 2) - a * b / (s + 1)) / (a**2 * (s + 3))
    return k2, k3, k4


def _product_cumulants(u: tuple[Floats, ...], v: tuple[Floats, ...]) -> tuple[Floats, ...]:
    """Cumulants 2 to 4 of the product of two independent variables of mean 1, from theirs."""
    (u2, u3, u4), (v2, v3, v4) = u, v
    k2 = u2 + v2 + u2 * v2
    k3 = u3 * (1 + 3 * v2) + v3 * (1 + 3 * u2) + u3 * v3 + 6 * u2 * v2
    k4 = (
        u4 * (1 + 6 * v2 + 4 * v3 + 3 * v2**2)
        + v4 * (1 + 6 * u2 + 4 * u3 + 3 * u2**2)
        + u4 * v4
        + 12 * (u3 * v3 + u3 * v2 * (1 + v2) + v3 * u2 * (1 + u2))
        + 6 * u2 * v2 * (2 * u2 + 2 * v2 + u2 * v2)
    )
    return k2, k3, k4
