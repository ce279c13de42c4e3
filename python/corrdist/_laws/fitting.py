"""Starting values and a search for SciPy's `fit`. Importing this module loads SciPy.

SciPy would start every shape at 1, outside the domain, and then step through the shapes
themselves, in which a narrow law's likelihood is a thin, curved ridge. This search moves the log
of the design and the median of the law, which are nearly independent.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, stats

from .._arrays.checks import Floats, show
from .._arrays.elementwise import whole_arrays
from .law import Law
from .scipy_private import stand_ins

Data: TypeAlias = ArrayLike | stats.CensoredData
_Shape = float | Floats
_Chart = Callable[[Floats], list[_Shape]]

# The coarse grid of designs steps by this much in the log, and is scored on so many quantiles.
_GRID_STEP = 1.0
_SCORED_QUANTILES = 24
# A simplex can collapse on the way, so the search starts afresh until it gains less than this.
_LEAST_GAIN = 1e-6
_MAX_SEARCHES = 8
_SIMPLEX_SIZE = 0.3


def fit(
    law: Law,
    scipy_fit: Callable[..., tuple[float, ...]],
    data: Data,
    starts: Sequence[float],
    kwds: dict[str, Any],
) -> tuple[float, ...]:
    """Call `scipy_fit` with whatever the user's `starts` and keywords leave open."""
    kwds = dict(kwds)
    placement: list[float] = []
    for name, default in ("loc", 0.0), ("scale", 1.0):
        if name not in kwds:
            kwds.setdefault(f"f{name}", default)
        placement.append(kwds[f"f{name}" if f"f{name}" in kwds else name])
    placed = "floc" in kwds and "fscale" in kwds
    loc, scale = placement
    if not scale > 0:
        raise ValueError(f"scale must be positive, got scale = {show(scale)}")

    censored = isinstance(data, stats.CensoredData)
    values = stand_ins(data) if isinstance(data, stats.CensoredData) else _present(data)
    standard = (values - loc) / scale
    _require_usable(law, values, standard, placed)
    held = {
        name: float(kwds[key])
        for i, name in enumerate(law.parameters)
        for key in (f"f{i}", f"f{name}", f"fix_{name}")
        if key in kwds
    }
    if law.size_rule.name not in held and values.min() == values.max():
        raise ValueError(
            f"data must vary if {law.size_rule.name} is to be estimated, got one value"
        )

    search = _Search(law, held, np.clip(standard, *np.nextafter(law.support, law.support[::-1])))
    guess = search.guess()
    if placed:
        kwds.setdefault("optimizer", search.minimise)
    kwds |= {"loc": loc, "scale": scale}
    return scipy_fit(data if censored else values, *starts, *guess[len(starts) :], **kwds)


def _present(data: ArrayLike) -> Floats:
    whole = whole_arrays({"data": data})
    values = whole.arrays["data"]
    return values.ravel() if whole.mask is None else values[~whole.mask]


def _require_usable(law: Law, values: Floats, standard: Floats, placed: bool) -> None:
    if not values.size:
        raise ValueError("data must hold at least one value, got none")
    if not np.isfinite(values).all():
        raise ValueError(f"data must be finite, got {show(values[~np.isfinite(values)][0])}")
    low, high = law.support
    outside = (standard < low) | (standard > high)
    if placed and outside.any():
        raise ValueError(
            f"data must lie in the support, got {show(values[outside][0])}; to estimate loc and "
            "scale as well, give them starting values"
        )


@dataclass(frozen=True)
class _Search:
    """The shapes that are not `held`, as coordinates in which every point is a valid law."""

    law: Law
    held: Mapping[str, float]
    data: Floats

    def guess(self) -> list[float]:
        """The best of a coarse grid of designs, each with the effect that fits the median."""
        rules = [rule for rule in self.law.design_rules if rule.name not in self.held]
        axes = [np.arange(0, math.log(rule.high), _GRID_STEP) for rule in rules]
        grid = np.array(list(itertools.product(*axes)), float)
        median = np.median(self.data, keepdims=True)
        *shapes, _ = np.broadcast_arrays(*self._shapes(grid.T, median), median)
        levels = (np.arange(_SCORED_QUANTILES) + 0.5) / _SCORED_QUANTILES
        logs = self.law.kernel("logpdf")(np.quantile(self.data, levels)[:, None], *shapes)
        scores = logs.sum(axis=0)
        if np.isnan(scores).all():
            given = ", ".join(f"{name} = {show(value)}" for name, value in self.held.items())
            raise ValueError(f"the shapes held must lie in their domain, got {given}")
        return [float(shape[np.nanargmax(scores)]) for shape in shapes]

    def minimise(
        self,
        objective: Callable[..., float],
        start: Floats,
        args: tuple[object, ...] = (),
        disp: int = 0,
    ) -> Floats:
        """Minimise over the free shapes, with the arguments of `scipy.optimize.fmin`."""
        free = [name for name in self.law.parameters if name not in self.held]
        best, least = np.asarray(start, float), objective(start, *args)
        for _ in range(_MAX_SEARCHES):
            origin, to_shapes = self._chart({**self.held, **dict(zip(free, best, strict=True))})

            def free_shapes(point: Floats, to_shapes: _Chart = to_shapes) -> Floats:
                shapes = dict(zip(self.law.parameters, to_shapes(point), strict=True))
                return np.array([shapes[name] for name in free], float)

            simplex = origin + _SIMPLEX_SIZE * np.eye(origin.size + 1, origin.size, -1)
            # Ends of the support and invalid starts make the objective infinite.
            with np.errstate(invalid="ignore"):
                point, value, *_ = optimize.fmin(
                    lambda point, *rest: objective(free_shapes(point), *rest),  # noqa: B023
                    origin,
                    args,
                    xtol=1e-6,
                    ftol=_LEAST_GAIN,
                    full_output=True,
                    disp=False,
                    initial_simplex=simplex,
                )
            if not value < least:
                break
            best, gain, least = free_shapes(point), least - float(value), float(value)
            if gain < _LEAST_GAIN * min(1, abs(least)):
                break
        return best

    def _chart(self, shapes: Mapping[str, float]) -> tuple[Floats, _Chart]:
        """Coordinates around `shapes`: those of `shapes` itself, and the map back from any."""
        origin = [
            math.log1p(max(shapes[rule.name] - rule.low - shapes.get(rule.above or "", 0), 0))
            for rule in self.law.design_rules
            if rule.name not in self.held
        ]
        if self.law.effect in self.held:
            return np.array(origin), lambda point: self._shapes(point, math.nan)
        # The median moves in units of the law's own spread.
        quartiles = self.law.kernel("ppf")([0.25, 0.5, 0.75], *map(shapes.get, self.law.parameters))
        lower, centre, upper = self.law.to_line(quartiles)
        return np.array([*origin, 0.0]), lambda point: self._shapes(
            point[:-1], self.law.from_line(centre + (upper - lower) * point[-1])
        )

    def _shapes(self, logs: Floats, median: _Shape) -> list[_Shape]:
        """All the shapes, from the coordinates of the free design and the law's median."""
        values: dict[str, _Shape] = dict(self.held)
        free = [rule for rule in self.law.design_rules if rule.name not in self.held]
        size = self.law.size_rule
        for rule, log in zip(free, logs, strict=True):
            high = rule.high
            if rule.name == size.above and size.name in self.held:
                high = min(high, self.held[size.name] - size.low)
            low = rule.low + values.get(rule.above or "", 0)
            values[rule.name] = np.minimum(low + np.expm1(np.minimum(np.abs(log), 30)), high)
        design = [values[name] for name in self.law.design]
        if self.law.effect in self.held:
            return [*design, self.held[self.law.effect]]
        return [*design, self.law.kernel("effect_from_cdf")(0.5, median, *design)]
