"""What `analyze` returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._inference.driver import Alternative
from .._inference.estimation import estimate
from .._inference.significance import ConfidenceInterval, confidence_interval
from .._laws.law import Law
from .._text.names import public
from .._text.tables import aligned

# A summary of a batch stops after this many analyses.
_ROWS_SHOWN = 10


@public()
@dataclass(frozen=True, repr=False, eq=False)
class Analysis:
    """An observed r or R², its exact test, and the way to its interval and estimates.

    Attributes
    ----------
    statistic
        r or R².
    n
        The number of observations used.
    k
        The number of linearly independent predictors, without the intercept; 1 for r.
    pvalue, null, alternative
        The exact p-value, and the test to which it belongs.
    dropped
        The positions, or the pandas names, of the columns of X that were constant or were
        combinations of the others. For a batch, those dropped from any of its regressions.
    """

    statistic: Any
    n: Any
    k: Any
    pvalue: Any
    null: Any
    alternative: str
    dropped: tuple[Any, ...]
    _law: Law

    def confidence_interval(
        self, confidence_level: ArrayLike = 0.95, *, alternative: Alternative = "two-sided"
    ) -> ConfidenceInterval:
        """Exact limits for the population value: two-sided by default, whatever the test was."""
        return confidence_interval(
            self._law, alternative, 1, **self._observed(), confidence_level=confidence_level
        )

    def estimate(self, method: str = "olkin-pratt") -> Any:
        """Estimate the population value, by any method of the module's `estimate`."""
        return estimate(self._law, method, 1, **self._observed())

    def _observed(self) -> dict[str, Any]:
        return observed(self._law, self.statistic, self.n, self.k)

    def __repr__(self) -> str:
        symbol, effect = ("R²", "ρ²") if "k" in self._law.design else ("r", "ρ")
        heads = [symbol, *self._law.design, "p-value", "95% low", "95% high"]
        shape = np.shape(self.pvalue)
        statistic, n, k, p = (
            np.broadcast_to(v, shape).flat[:_ROWS_SHOWN]
            for v in map(np.asarray, (self.statistic, self.n, self.k, _plain(self.pvalue)))
        )
        limits = confidence_interval(
            self._law, "two-sided", 1, **observed(self._law, statistic, n, k), confidence_level=0.95
        )
        sizes = [n, k][: len(self._law.design)]
        rows = [
            [_near_one(x), *map(str, design), f"{p_value:.4g}", _near_one(low), _near_one(high)]
            for x, *design, p_value, low, high in zip(statistic, *sizes, p, *limits, strict=True)
        ]
        if shape:
            labels = getattr(self.pvalue, "index", np.ndindex(shape))
            heads = ["", *heads]
            rows = [[_label(label), *row] for row, label in zip(rows, labels, strict=False)]
        against = "null" if np.ndim(self.null) else f"{float(_plain(self.null)):g}"
        lines = [
            f"Exact test of {effect} = {against} ({self.alternative}), and interval for {effect}",
            aligned([heads, *rows]),
        ]
        if np.size(self.pvalue) > _ROWS_SHOWN:
            lines.append(f"and {np.size(self.pvalue) - _ROWS_SHOWN} more")
        if self.dropped:
            lines.append(f"Constant or collinear, so not counted in k: {list(self.dropped)}")
        return "\n".join(lines)


def observed(law: Law, statistic: Any, n: Any, k: Any) -> dict[str, Any]:
    """The arguments of an inference function. Where the statistic is NaN, so are the sizes."""
    sizes = {"n": n, "k": k}
    return {"x": statistic, **{name: sizes[name] + 0 * statistic for name in law.design}}


def _plain(values: Any) -> Any:
    """Floats, with NaN in place of whatever a mask hides."""
    return np.ma.filled(np.ma.asarray(values, float), np.nan)


def _near_one(value: float) -> str:
    """Four digits, and more where those would round a value up to ±1."""
    gap = 1 - abs(value)
    return f"{value:.{max(4, 1 - int(np.floor(np.log10(gap)))) if gap > 0 else 4}g}"


def _label(label: Any) -> str:
    return ",".join(map(str, label)) if isinstance(label, tuple) else str(label)
