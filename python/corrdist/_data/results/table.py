"""What `pearson.pairwise` returns."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._arrays.checks import Floats, require_choice, single_number
from ..._arrays.containers import labels
from ..._arrays.containers.labels import Positions
from ..._arrays.results import MatrixLabels, to_frame
from ..._inference.driver import Alternative
from ..._inference.significance import ConfidenceInterval
from ..._laws.law import PEARSON
from ..._text.names import public
from .. import adjustment
from ..adjustment import Adjustment
from ..blocks import cut
from ..fit.collect import CONSTANTS
from ..fit.record import Fit, Numbers
from . import summary
from .base import Result, stored_spread
from .compared_pairs import Pair, compare_pairs
from .comparison import Comparison
from .inference import Hypothesis, Inference

# The side of a square that is worked on at once.
_SIDE = 256
_BELOW_DIAGONAL = np.tri(_SIDE, k=-1, dtype=bool)


@public()
@dataclass(frozen=True, repr=False, eq=False)
class CorrelationTable(Result):
    """The correlations of many pairs of variables, each with its own n, test and interval.

    It comes from `pearson.pairwise`, and prints as a summary. Its matrices have a row for each
    column of `data`, and a column for each of `other`. They are frames or DataArrays if the data
    were.

    Attributes
    ----------
    null, alternative, margin
        The test of every pair. Only a test of equivalence has a margin.
    symmetric
        Whether the pairs are those of one table. Its diagonal then has r = 1, and is no pair.
    robust
        Whether the tests and intervals allow for data that are not normal. If not, they are
        exact for normal data, unless the table is `autocorrelated`.
    """

    null: float
    alternative: str
    symmetric: bool
    robust: bool
    _fit: Fit[Numbers]
    _pvalue: Floats
    _labels: MatrixLabels
    _has_nan: bool
    # The rows and the columns of the variables that two tables share.
    _shared: tuple[Positions, Positions] | None = None
    margin: float | None = None

    @cached_property
    def statistic(self) -> Any:
        """The matrix of r. With covariates, of the partial r."""
        return self._matrix(self._fit.statistic)

    @cached_property
    def n(self) -> Any:
        """The matrix of the number of rows that each pair has used."""
        return self._matrix(self._fit.n)

    @property
    def n_covariates(self) -> Any:
        """The matrix of the number of covariates that are independent in each pair's rows."""
        return self._matrix(self._fit.n_covariates)

    @property
    def autocorrelated(self) -> bool:
        """Whether the tests and intervals allow for rows that are a time series."""
        return self._fit.independent_n is not None

    @cached_property
    def effective_n(self) -> Any:
        """How many independent normal rows would be as precise as each pair. If exact, `n`."""
        if Inference(PEARSON, self._fit).is_exact:
            return self._matrix(self._fit.n)
        return self._each(lambda pairs: [pairs.effective_n()])[0]

    @cached_property
    def pvalue(self) -> Any:
        """The matrix of p-values, not adjusted."""
        return self._matrix(self._pvalue)

    @property
    def log_pvalue(self) -> Any:
        """The natural log of `pvalue`, which keeps its digits where that underflows."""
        return self._each(lambda pairs: [pairs.pvalue(self._hypothesis, log=True)])[0]

    @property
    def rows(self) -> tuple[Hashable, ...]:
        """The names, or else the positions, of the variables down the side."""
        return self._names(0)

    @property
    def columns(self) -> tuple[Hashable, ...]:
        """The names, or else the positions, of the variables along the top."""
        return self._names(1)

    def confidence_interval(
        self, confidence_level: float = 0.95, *, alternative: Alternative = "two-sided"
    ) -> ConfidenceInterval:
        """The matrices (low, high) of each pair's own limits, by the same method as the tests.

        They are two-sided by default, whatever the tests were. "greater" gives only lower limits,
        and "less" only upper ones.
        """
        level = single_number("confidence_level", confidence_level)
        return ConfidenceInterval(*self._each(lambda pairs: pairs.interval(level, alternative)))

    def estimate(self, method: str = "olkin-pratt") -> Any:
        """The matrix of estimates of ρ, by the normal theory.

        The methods are "olkin-pratt", which is unbiased, "median-unbiased" and
        "maximum-likelihood".
        """
        return self._each(lambda pairs: [pairs.estimate(method)])[0]

    def bayes_factor(
        self, *, scale: float = 1.0, alternative: Alternative | None = None, log: bool = False
    ) -> Any:
        """The matrix of Bayes factors against 0, or of their natural logs, for an exact table.

        The prior is the stretched beta of `pearson.bayes_factor`. By default it is one-sided if
        the tests were.
        """
        scale, tested = single_number("scale", scale), self._hypothesis
        return self._each(
            lambda pairs: [
                pairs.bayes_factor(tested, scale=scale, alternative=alternative, log=log)
            ]
        )[0]

    def compare(
        self, first: Pair, second: Pair, *, alternative: Alternative = "two-sided"
    ) -> Comparison[float]:
        """Test whether the correlations of two pairs differ, such as ("a", "b") and ("a", "c").

        It is `compare.overlapping` or `compare.nonoverlapping`, as the names require. The table
        must be exact and of one set of variables, and the pairs must have the same rows.
        """
        if not self.symmetric:
            raise ValueError(
                "a comparison needs the correlations between all its variables; pass them to "
                "pairwise as one table, without other"
            )
        if not (inference := Inference(PEARSON, self._fit)).is_exact:
            raise ValueError(
                f"this table is {inference.method}, and an effective n does not say how two "
                "correlations vary together; bootstrap their difference (in blocks, for time "
                "series), or use an exact table if the rows are independent and close to normal"
            )
        found: Comparison = compare_pairs(
            self._fit, self.rows, first=first, second=second, alternative=alternative
        )
        return found

    def adjusted_pvalue(self, method: Adjustment = "holm") -> Any:
        """The matrix of p-values, adjusted for the number of distinct pairs that have one.

        "holm" and "bonferroni" bound the chance of any false rejection. "bh", Benjamini and
        Hochberg's method, bounds the false discovery rate for tests that are independent or
        positively dependent, and "by", Benjamini and Yekutieli's, for any tests.

        Where two tables share variables, a pair that stands twice counts once, and a variable
        against itself is NaN.
        """
        require_choice("method", method, adjustment.METHODS)
        return self._labels.wrap(self._adjusted(method))

    def _adjusted(self, method: Adjustment) -> Floats:
        result = self._pvalue.copy()
        if self.symmetric:
            halves = [row[place + 1 :] for place, row in enumerate(result)]
            distinct = np.concatenate([np.empty(0), *halves])
            adjustment.adjust(distinct, method)
            start = 0
            for half in halves:
                half[:], start = distinct[start : start + half.size], start + half.size
            mirror(result)
            return result
        rows, columns = self._shared or np.empty((2, 0), np.intp)
        for place, row in enumerate(rows):
            result[row, columns[: place + 1]] = np.nan
        adjustment.adjust(result.reshape(-1), method)
        for place, row in enumerate(rows):
            result[row, columns[:place]] = result[rows[:place], columns[place]]
        return result

    def to_frame(self, confidence_level: float = 0.95, *, adjust: Adjustment = "holm") -> Any:
        """A row for each pair, with its names, its numbers and its two-sided interval.

        The pairs of one table come once each, and those of two tables row by row.
        `adjust` is the method of the column "adjusted_pvalue". The frame is polars's or Arrow's
        if the data were, and otherwise pandas's.
        """
        require_choice("adjust", adjust, adjustment.METHODS)
        level = single_number("confidence_level", confidence_level)
        index = self._distinct(None)
        inference = self._inference(index)
        found = summary.columns(inference, self._hypothesis, level)
        found["estimate"] = inference.estimate("olkin-pratt")
        found["adjusted_pvalue"] = self._adjusted(adjust)[index]
        found["adjustment"] = np.full(index[0].size, adjust, object)
        found |= summary.settings(inference, self._hypothesis, level)
        return to_frame({**self._keys(index), **found}, self._labels.library)

    @property
    def _hypothesis(self) -> Hypothesis:
        return Hypothesis(self.null, self.alternative, self.margin)

    def _matrix(self, values: Numbers) -> object:
        """A copy, so that an edit of it changes no other answer."""
        return self._labels.wrap(np.full(self._pvalue.shape, values))

    def _names(self, axis: int) -> tuple[Hashable, ...]:
        return self._labels.names(axis, self._pvalue.shape[axis])

    def _keys(self, index: tuple[Positions, Positions]) -> dict[str, object]:
        return {name: labels.take(self._names(axis), index[axis]) for axis, name in enumerate("xy")}

    def _inference(self, index: tuple[slice, slice] | tuple[Positions, Positions]) -> Inference:
        fit = self._fit.map(lambda own: own[index] if isinstance(own, np.ndarray) else own)
        return Inference(PEARSON, fit)

    def _each(self, function: Callable[[Inference], Iterable[Floats]]) -> list[object]:
        """The matrices that `function` gives. Of one table's, only a half is computed."""
        height, width = self._pvalue.shape
        results: list[Floats] = []
        for rows in cut(height, max(min(_SIDE**2 // max(width, 1), _SIDE // 4), 1)):
            index = rows, slice(rows.start if self.symmetric else 0, None)
            parts = function(self._inference(index))
            results = results or [np.empty((height, width)) for _ in parts]
            for result, part in zip(results, parts, strict=True):
                result[index] = part
        for result in results if self.symmetric else ():
            mirror(result)
        return list(map(self._labels.wrap, results))

    def _distinct(self, most: int | None) -> tuple[Positions, Positions]:
        """The rows and columns of the first distinct pairs."""
        height, width = self._pvalue.shape
        if most is not None:
            height, width = min(height, most), min(width, most + self.symmetric)
        index = np.triu_indices(height, 1, width) if self.symmetric else np.indices((height, width))
        return index[0].ravel()[:most], index[1].ravel()[:most]

    def _summary(self) -> summary.Summary:
        index, (height, width) = self._distinct(summary.ROWS_SHOWN), self._pvalue.shape
        inference, level = self._inference(index), summary.shown_level(self._hypothesis)
        found = summary.columns(inference, self._hypothesis, level)
        partial = bool(np.any(self._fit.n_covariates))
        title = summary.title(inference, self._hypothesis, partial=partial)
        total = height * (height - 1) // 2 if self.symmetric else height * width
        notes = ["The p-values are not adjusted: see adjusted_pvalue() and to_frame()."] * (
            total > 1
        )
        notes += [summary.NAN_NOTE] * self._has_nan
        return summary.summarise(
            title, PEARSON, summary.Rows(self._keys(index), found, total), notes, level
        )

    def __getstate__(self) -> dict[str, object]:
        stored = {field.name: getattr(self, field.name) for field in fields(self)}
        return {**stored, "_labels": self._labels._asdict(), "_fit": self._fit.by_name()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Version 2 stored the fields of the fit one by one.
        fit = state.get("_fit") or {
            **CONSTANTS,
            **{name: state.pop(f"_{name}") for name in ("statistic", "n", "n_covariates")},
            **stored_spread(state),
        }
        vars(self).update(state, _labels=MatrixLabels(**state["_labels"]), _fit=Fit(**fit))


def mirror(matrix: NDArray[np.generic]) -> None:
    """Copy the upper triangle of a square matrix onto the lower."""
    strips = cut(len(matrix), _SIDE)
    for number, rows in enumerate(strips):
        for columns in strips[:number]:
            matrix[rows, columns] = matrix[columns, rows].T
        square = matrix[rows, rows]
        np.copyto(square, square.T.copy(), where=_BELOW_DIAGONAL[: len(square), : len(square)])
