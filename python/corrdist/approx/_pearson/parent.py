"""A bivariate population that need not be normal, described by its moments."""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping
from typing import Self

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike
from scipy import special

from ..._arrays.checks import Flags, Floats, float_array, require_choice, show
from ..._arrays.errors import warn
from ..._arrays.reading.observations import loaded, observe
from ..._arrays.reading.rows import on_same_rows
from ..._text.names import public
from .._special import tilde
from .._warnings import AccuracyWarning
from . import delta_method
from .delta_method import Series

Table = Mapping[tuple[int, int], float]

_FULL_ORDER, _LEAST_ORDER = 8, 6
_POWERS = np.arange(_FULL_ORDER + 1)
_ORDER_OF = np.add.outer(_POWERS, _POWERS)
# D₃ is of size (1 − ρ²)⁴ and comes from moments of size 100, so nearer 1 rounding swamps it.
_MAX_RHO = 0.999
# Moments quoted to six digits may make a singular moment matrix this far from positive.
_ROUNDED_INPUT = 1e-5
# Centring may cost the highest moments this share of their size. They enter only the last terms
# of the series, so the cdf then moves by about 1e-4.
_CENTRING_LOSS = 0.01
# Estimating the parent from m pairs moves the cdf of r by about 0.27√(n/m), as measured by
# tools/estimated_parent_cost.py. At this m/n, that is 0.03.
_LEAST_PAIRS_PER_N = 100


@public("corrdist.approx")
class Parent:
    """A bivariate population. `dasgupta` and `ruben_edgeworth` take one in place of `rho`.

    Make it with `from_cumulants`, `from_moments` or `from_sample`.

    Attributes
    ----------
    rho : float
        Its correlation, from -0.999 to 0.999.
    order : int
        The highest order of its moments, 6 or 8. The fourth cumulant of r needs 8.
    moments : ndarray
        The standardised moments E xⁱyʲ at [i, j], with NaN where i + j > order.

    See Also
    --------
    corrdist.approx.dasgupta, corrdist.approx.ruben_edgeworth

    Examples
    --------
    >>> from corrdist import approx
    >>> parent = approx.Parent.from_cumulants({(1, 1): 0.5, (4, 0): 1.0, (0, 4): 1.0})
    >>> print(f"{approx.dasgupta.cdf(0.4, 100, parent):.3f}")
    0.115
    """

    _pairs: float = math.inf

    def __init__(self, moments: Table) -> None:
        raw = _as_array("moments", moments, missing=np.nan)
        raw[0, 0] = moments.get((0, 0), 1)
        if raw[0, 0] != 1:
            raise ValueError(f"moments[0, 0] must be 1, got {show(raw[0, 0])}")
        beyond = (_ORDER_OF > _LEAST_ORDER) & ~np.isnan(raw)
        self.order = _FULL_ORDER if beyond[_ORDER_OF == _FULL_ORDER].any() else _LEAST_ORDER
        used = self.order >= _ORDER_OF
        for i, j in np.argwhere(used & np.isnan(raw)):
            raise ValueError(
                f"moments must hold every (i, j) with 1 <= i + j <= {self.order}, got no ({i}, {j})"
            )
        self.moments = _standardised(raw, used)
        self.moments.flags.writeable = False
        self.rho = float(self.moments[1, 1])
        _require_possible(self.moments, self.order)
        if abs(self.rho) > _MAX_RHO:
            raise ValueError(f"a Parent must have |rho| <= {_MAX_RHO}, got {show(self.rho)}")

    def __getstate__(self) -> dict[str, object]:
        # The cached series are cheap to make again, and would tie a pickle to private classes.
        return {name: getattr(self, name) for name in ("rho", "order", "moments", "_pairs")}

    def __repr__(self) -> str:
        return f"<Parent with rho = {self.rho:.6g} and moments to order {self.order}>"

    @classmethod
    def from_moments(cls, moments: Table) -> Self:
        """Describe a parent by `moments[i, j]` = E xⁱyʲ, for every 1 ≤ i + j ≤ 6 or 8.

        The scales of x and y do not matter. Moments about a point far from the means lose digits,
        and if rounding error swamps the highest of them, `ValueError` is raised.

        See Also
        --------
        corrdist.approx.Parent.from_cumulants, corrdist.approx.Parent.from_sample

        Examples
        --------
        >>> from corrdist.approx import Parent
        >>> points = [(0, 0), (1, 2), (1, -1), (3, 2)]
        >>> keys = [(i, j) for i in range(9) for j in range(9 - i)]
        >>> Parent.from_moments({(i, j): sum(x**i * y**j for x, y in points) / 4 for i, j in keys})
        <Parent with rho = 0.573964 and moments to order 8>
        """
        return cls(moments)

    @classmethod
    def from_cumulants(cls, cumulants: Table) -> Self:
        """Describe a parent by its cumulants `cumulants[i, j]`, to order i + j = 8.

        The variances (2, 0) and (0, 2) are 1 unless given. Any other that is left out is 0.

        See Also
        --------
        corrdist.approx.Parent.from_moments, corrdist.approx.Parent.from_sample

        Examples
        --------
        >>> from corrdist.approx import Parent
        >>> Parent.from_cumulants({(2, 0): 4, (1, 1): 1})  # a normal parent
        <Parent with rho = 0.5 and moments to order 8>
        """
        kappa = _as_array("cumulants", cumulants, missing=0.0)
        kappa[2, 0], kappa[0, 2] = cumulants.get((2, 0), 1), cumulants.get((0, 2), 1)
        kappa[1, 0] = kappa[0, 1] = 0
        moments = {(0, 0): 1.0}
        for i, j in np.argwhere((_ORDER_OF > 0) & (_ORDER_OF <= _FULL_ORDER)).tolist():
            # Differentiate M = exp(K) once, in x if there is an x, and apply Leibniz's rule.
            di, dj = (1, 0) if i else (0, 1)
            moments[i, j] = sum(
                math.comb(i - di, s)
                * math.comb(j - dj, t)
                * float(kappa[s + di, t + dj])
                * moments[i - di - s, j - dj - t]
                for s in range(i - di + 1)
                for t in range(j - dj + 1)
            )
        return cls(moments)

    @classmethod
    def from_sample(cls, x: ArrayLike, y: ArrayLike, *, nan_policy: str = "raise") -> Self:
        """Estimate a parent from a large sample of pairs.

        The sampling error carries over to the distribution of r at sample size n. It is about 0.01
        in probability with 1000n pairs, and fewer than 100n pairs give an `AccuracyWarning`.

        Parameters
        ----------
        x, y : array_like
            Two vectors of the same cases. Labels must agree, and a masked pair is left out.
        nan_policy : {"raise", "omit"}
            Whether a missing value (NaN, None or a null) is an error, or its pair is left out.

        See Also
        --------
        corrdist.approx.Parent.from_moments, corrdist.approx.Parent.from_cumulants

        Examples
        --------
        >>> import numpy as np
        >>> from corrdist.approx import Parent
        >>> common, own_x, own_y = np.random.default_rng(1).exponential(size=(3, 100_000))
        >>> print(f"{Parent.from_sample(common + own_x, common + own_y).rho:.1f}")
        0.5
        """
        require_choice("nan_policy", nan_policy, ("raise", "omit"))
        policy = "omit" if nan_policy == "omit" else "propagate"
        samples = [observe("x", x, 0, policy), observe("y", y, 0, policy)]
        labelled = all(sample.cases is not None for sample in samples)
        shapes = [(sample.length, *sample.shape) for sample in samples]
        if (shapes[0] != shapes[1] and not labelled) or any(own.shape for own in samples):
            raise ValueError(f"x and y must be 1-D and of one length, got shapes {shapes}")
        samples = on_same_rows(samples)
        blocks = {sample.name: sample.whole() for sample in loaded(samples)}
        kept = np.ones(samples[0].length, bool)
        for block in blocks.values():
            kept &= True if block.absent is None else ~block.absent
        u, v = (_scaled_powers(name, block.values[kept]) for name, block in blocks.items())
        means = u.T @ v / len(u)
        parent = cls({(i, j): means[i, j] for i, j in np.argwhere(_ORDER_OF <= _FULL_ORDER)})
        parent._pairs = len(u)
        return parent

    def _review(self, n: Floats) -> None:
        if self._pairs < _LEAST_PAIRS_PER_N * n.max():
            warn(
                f"a Parent estimated from {self._pairs} pairs is too uncertain for "
                f"n = {show(n.max())}; it takes at least {_LEAST_PAIRS_PER_N} times n",
                AccuracyWarning,
            )

    def _require_order_8(self, needing: str, instead: str) -> None:
        if self.order < _FULL_ORDER:
            raise ValueError(
                f"{needing} needs a Parent with moments to order 8, got order {self.order}; "
                f"use {instead}"
            )

    @functools.cached_property
    def _z_cumulants(self) -> tuple[Floats, Floats, Floats]:
        return delta_method.cumulants_of_z(self.moments)

    @functools.cached_property
    def _series(self) -> Series:
        """The cumulants of r. D₃ is NaN if the moments stop at order 6."""
        return delta_method.series(delta_method.statistics(self.rho)[0], self._z_cumulants)

    @functools.cached_property
    def _pivot_polynomials(self) -> list[Floats]:
        """Each coefficient of `Series` for Ruben's L, as a polynomial in x̃√(1 − ρ²) − ρ.

        L is linear in x̃, so its m-th cumulant is of degree m, and m + 1 values of x̃ fix it.
        """
        _, explained, residual = delta_method.statistics(self.rho)
        nodes = np.array([0.0, 1, -1, 2, -2])
        forms = [
            delta_method.combination((1, explained), (-(self.rho + node) / residual[()], residual))
            for node in nodes
        ]
        values = np.array([delta_method.series(form, self._z_cumulants) for form in forms])
        return [
            np.linalg.solve(polynomial.polyvander(nodes[: m + 1], m), column[: m + 1])
            for m, column in zip((1, 1, 2, 2, 3, 4), values.T, strict=True)
        ]

    def _pivot_cumulants(self, x: Floats, n: Floats) -> Floats:
        """The cumulants of Ruben's L, which is ≤ 0 exactly when r ≤ x."""
        offset = tilde(x) * math.sqrt(1 - self.rho**2) - self.rho
        series = Series._make(polynomial.polyval(offset, p) for p in self._pivot_polynomials)
        return series.cumulants(-offset, n)


def _as_array(name: str, table: Table, missing: float) -> Floats:
    if not isinstance(table, Mapping):
        raise TypeError(f"{name} must map pairs (i, j) to numbers, got {type(table).__name__}")
    array = np.full(_ORDER_OF.shape, missing)
    for key, item in table.items():
        pair = isinstance(key, tuple) and len(key) == 2
        if not pair or not all(isinstance(i, int | np.integer) and i >= 0 for i in key):
            raise ValueError(f"a key of {name} must be two whole numbers (i, j) >= 0, got {key!r}")
        label = f"{name}[{key[0]}, {key[1]}]"
        value = float_array(label, item)
        if value.ndim or not np.isfinite(value):
            raise ValueError(f"{label} must be one finite number, got {item}")
        if sum(key) <= _FULL_ORDER:
            array[key] = value
    return array


def _scaled_powers(name: str, column: Floats) -> Floats:
    """Powers 0 to 8 of the column, centred and scaled first so that none cancels or overflows."""
    if np.isnan(column).any():
        raise ValueError(f"{name} must be finite, got nan; nan_policy='omit' leaves such pairs out")
    if column.size == 0 or column.min() == column.max():
        raise ValueError(f"{name} must vary, got {column.size} values and no two that differ")
    with np.errstate(under="ignore"):
        # A power of two rounds nothing, so a small spread about a large mean keeps its digits.
        centred = np.ldexp(column, -np.frexp(np.abs(column).max())[1])
        centred -= centred.mean()
        centred -= centred.mean()
        return np.vander(centred / centred.std(), _POWERS.size, increasing=True)


def _standardised(raw: Floats, used: Flags) -> Floats:
    """The moments about the means, in units of the standard deviations. NaN where not `used`."""

    def change(name: str, mean: float, square: float) -> Floats:
        variance = square - mean**2
        if not variance > 0:
            raise ValueError(f"the variance of {name} must be positive, got {show(variance)}")
        power = _POWERS[:, None]
        shift = special.binom(power, _POWERS) * (-mean) ** np.maximum(power - _POWERS, 0)
        return np.asarray(shift / variance ** (power / 2))

    raw = np.where(used, raw, 0)
    with np.errstate(all="ignore"):
        left, right = change("x", *raw[1:3, 0]), change("y", *raw[0, 1:3]).T
        moments = left @ raw @ right
        rounding = np.finfo(float).eps * (np.abs(left) @ np.abs(raw) @ np.abs(right))
    if rounding[used].max() > _CENTRING_LOSS * np.abs(moments[used]).max():
        raise ValueError(
            "moments must be taken about a point near the means, or rounding swamps them; got "
            f"means {abs(left[1, 0]):.3g} and {abs(right[0, 1]):.3g} standard deviations from it"
        )
    return np.where(used, moments, np.nan)


def _require_possible(moments: Floats, order: int) -> None:
    """No polynomial in x and y may have a negative mean square."""
    i, j = np.nonzero(order // 2 >= _ORDER_OF)
    gram = moments[np.add.outer(i, i), np.add.outer(j, j)]
    squares = np.diag(gram)
    if np.isfinite(gram).all() and (squares >= -_ROUNDED_INPUT).all():
        scale = np.sqrt(np.maximum(squares, 1))
        if np.linalg.eigvalsh(gram / np.outer(scale, scale))[0] >= -_ROUNDED_INPUT:
            return
    raise ValueError(
        "no population has these moments: they give some polynomial in x and y a negative mean "
        "square (a cumulant that is left out counts as 0)"
    )
