"""What `analyze` returns."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import float_array
from .._arrays.results import as_rows, computed, is_lazy, to_frame, with_names
from .._inference.driver import Alternative
from .._inference.robust import Spread
from .._inference.significance import ConfidenceInterval
from .._laws.law import PEARSON, Law, named
from .._text.names import public
from . import jackknife, summary
from .evidence import Evidence


@public()
@dataclass(frozen=True, repr=False, eq=False)
class Analysis:
    """An observed r or R², its test, and the way to its interval and estimates.

    It comes from `pearson.analyze` or `r2.analyze`, and prints as a summary. For a batch the
    numbers are arrays, labelled as the data were.

    Attributes
    ----------
    statistic
        r or R². With covariates, the partial one.
    n
        The number of observations used.
    k
        The number of linearly independent predictors, without the intercept; 1 for r.
    n_covariates
        The number of linearly independent covariates.
    pvalue, null, alternative
        The p-value, and the test to which it belongs.
    robust
        Whether the test and the interval allow for data that are not normal. If not, they are
        exact for normal data.
    dropped, dropped_covariates
        The names, or else the positions, of the predictors and of the covariates that were
        constant or were combinations of earlier ones. For a batch, those dropped from any of its
        analyses. A lazy result does not know them.
    """

    statistic: Any
    n: Any
    k: Any
    pvalue: Any
    null: Any
    alternative: str
    dropped: tuple[Any, ...]
    _law: Law
    n_covariates: Any = 0
    dropped_covariates: tuple[Any, ...] = ()
    robust: bool = False
    # The share of the response's sum of squares that the covariates leave.
    _left: Any = 1.0
    # What the jackknife found. An exact analysis of one sample has it too, as a check.
    _spread: tuple[Any, ...] = ()
    # The names of a batch from polars or Arrow, whose arrays cannot carry them.
    _names: tuple[Any, ...] | None = None
    _library: str | None = None
    _has_nan: bool = False

    @property
    def log_pvalue(self) -> Any:
        """The natural log of `pvalue`, which keeps its digits where that underflows."""
        return self._evidence().pvalue(self.null, self.alternative, log=True)

    @property
    def effective_n(self) -> Any:
        """With `robust`, the size of a normal sample that is worth as much. Otherwise `n`."""
        return self._evidence().effective_n() if self.robust else self.n

    @property
    def r2_reduced(self) -> Any:
        """The R² of the response on the covariates alone."""
        return 1 - self._left + 0 * self.statistic

    @property
    def r2_change(self) -> Any:
        """What the predictors add to `r2_reduced`. It has no exact interval."""
        return self._left * self.statistic ** (2 if self._law == PEARSON else 1)

    @property
    def r2_full(self) -> Any:
        """The R² of the response on the covariates and the predictors together."""
        return (1 - self._left) + self.r2_change

    @property
    def semipartial(self) -> Any:
        """The root of `r2_change`, with the sign of r: y against what the covariates leave of x."""
        return self._left**0.5 * self.statistic ** (1 if self._law == PEARSON else 0.5)

    def confidence_interval(
        self, confidence_level: ArrayLike = 0.95, *, alternative: Alternative = "two-sided"
    ) -> ConfidenceInterval:
        """The limits (low, high) for the population value, exact or robust as the test is.

        They are two-sided by default, whatever the test was. "greater" gives only a lower limit,
        and "less" only an upper one.
        """
        return self._evidence().interval(confidence_level, alternative)

    def estimate(self, method: str = "olkin-pratt") -> Any:
        """Estimate the population value, by the normal theory even if the test is robust.

        The methods are "olkin-pratt", which is unbiased, "median-unbiased", "maximum-likelihood"
        and, for R², "adjusted".
        """
        return self._evidence().estimate(method)

    def to_frame(self, confidence_level: ArrayLike = 0.95) -> Any:
        """A row for each analysis, with all its numbers and its two-sided interval.

        The frame is polars's or Arrow's if the data were, and otherwise pandas's.
        """
        keys, found, _ = self._rows(confidence_level, None, complete=True)
        return to_frame(found, self._library, keys)

    def compute(self) -> Analysis:
        """This result with nothing lazy left in it, from one pass over the data."""
        names = ("statistic", "n", "k", "pvalue", "null", "n_covariates", "_left")
        values = computed(*(getattr(self, name) for name in names), *self._spread)
        return replace(self, **dict(zip(names, values, strict=False)), _spread=values[len(names) :])

    def _labelled(self, values: Any) -> Any:
        return with_names(values, self._names)

    def _evidence(self) -> Evidence:
        x, n, k, g = map(self._labelled, (self.statistic, self.n, self.k, self.n_covariates))
        spread = tuple(map(self._labelled, self._spread)) if self.robust else ()
        return Evidence(self._law, x, n, k, g, spread)

    def _rows(
        self, level: Any, most: int | None, *, complete: bool
    ) -> tuple[dict[Any, Any], dict[str, Any], int]:
        whole, left = self._evidence(), self._labelled(self._left)
        fields = {"x": whole.x, "n": whole.n, "k": whole.k, "g": whole.n_covariates, "left": left}
        spread = dict(zip(Spread._fields, whole.spread, strict=False))
        keys, flat, total = as_rows(
            {**fields, **spread, "null": self.null, "confidence_level": level}, most
        )
        x, n, k, g, left, *rest, null, level = flat.values()
        evidence = Evidence(self._law, x, n, k, g, tuple(rest))
        found = summary.columns(evidence, null, self.alternative, level)
        if np.any(g):
            plain = replace(self, statistic=x, _left=left)
            extras = ["r2_full", "r2_reduced", "r2_change", "semipartial"]
            found |= {name: getattr(plain, name) for name in extras}
        if complete:
            # The unbiased estimate of ρ² does not exist at the least sample size.
            possible = np.where((n - g > 3) | (self._law == PEARSON), x, np.nan)
            found["estimate"] = evidence._replace(x=possible).estimate("olkin-pratt")
            found |= summary.settings(evidence, null, self.alternative, level)
        return keys, found, total

    def _summary(self) -> summary.Summary:
        null = None if np.ndim(self.null) else float(float_array("null", self.null))
        partial = is_lazy(self.n_covariates) or bool(np.any(self.n_covariates))
        title = summary.title(
            self._law, null, self.alternative, robust=self.robust, partial=partial
        )
        if is_lazy(self.pvalue):
            waiting = (
                f"Not yet computed, of shape {self.pvalue.shape}: call compute() or to_frame()."
            )
            return summary.Summary(title, [], [], [waiting])
        keys, found, total = self._rows(0.95, summary.ROWS_SHOWN, complete=False)
        return summary.summarise(title, self._law, keys, found, total, self._notes())

    def _notes(self) -> list[str]:
        notes = []
        if self.dropped:
            notes.append(f"Constant or collinear, so not counted in k: {list(self.dropped)}")
        if self.dropped_covariates:
            listed = list(self.dropped_covariates)
            notes.append(f"Constant or collinear, so not counted as covariates: {listed}")
        if self._has_nan and np.isnan(np.asarray(self.statistic)).any():
            notes.append(summary.NAN_NOTE)
        if self._spread and not self.robust:
            spread = Spread(*map(np.asarray, self._spread))
            if jackknife.contradicts_normality(spread, np.asarray(self.n)):
                worth = float(replace(self, robust=True).effective_n)
                notes.append(
                    f"These data contradict the normal theory: they are worth about {worth:.0f} "
                    "normal observations. Use robust=True."
                )
        return notes

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_law": self._law.name}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # The first release stored the law itself, and none of the fields that have defaults.
        law = state["_law"]
        vars(self).update(state, _law=named(getattr(law, "name", law)))

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()
