"""What the tests of `compare` return."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Generic

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.alignment import unwrap
from ..._arrays.annotations import Value_co, Values
from ..._arrays.results import as_rows, is_lazy, to_frame
from ..._inference.comparison import differences
from ..._inference.comparison.differences import DESIGNS, TEST_FIELDS
from ..._inference.significance import ConfidenceInterval
from ..._text.names import public
from .base import Result
from .summary import ROWS_SHOWN, Rows, Summary, labelled, near_one, probability


@public()
@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Result, Generic[Value_co]):
    """An approximate test of whether two correlations differ, and an interval for the difference.

    It comes from `corrdist.compare` or `CorrelationTable.compare`, and prints as a summary. For a
    batch the numbers are arrays, labelled as the arguments were.

    Attributes
    ----------
    difference
        The first correlation less the second.
    statistic
        z, or for overlapping correlations t on n - 3 degrees of freedom.
    pvalue, log_pvalue, alternative
        The p-value against equal correlations, its natural log, and the test's direction.
    design
        "independent", "overlapping" or "nonoverlapping".
    """

    difference: Value_co
    statistic: Value_co
    pvalue: Value_co
    log_pvalue: Value_co
    alternative: str
    design: str
    _estimates: dict[str, Values] = field(kw_only=True)
    _library: str | None = field(kw_only=True)

    _EDITABLE = TEST_FIELDS

    @property
    def method(self) -> str:
        """The name of the test, which is approximate."""
        return f"{DESIGNS[self.design].method} (approximate)"

    def confidence_interval(
        self, confidence_level: ArrayLike = 0.95
    ) -> ConfidenceInterval[Value_co]:
        """Zou's approximate limits (low, high) for the difference, two-sided whatever the test."""
        limits: ConfidenceInterval = differences.interval(
            {**self._estimates, "confidence_level": confidence_level}
        )
        return limits

    def to_frame(self, confidence_level: ArrayLike = 0.95) -> Any:
        """A row for each comparison, with its numbers, its interval and its method.

        The frame is polars's or Arrow's if the arguments were, and otherwise pandas's.
        """
        rows = self._rows(confidence_level, None)
        words = {"alternative": self.alternative, "design": self.design, "method": self.method}
        settings = {name: np.full(rows.total, word, object) for name, word in words.items()}
        return to_frame(rows.columns | settings, self._library, rows.keys)

    def _rows(self, level: ArrayLike, most: int | None) -> Rows:
        keys, flat, total = as_rows(
            {**self._original, **self._estimates, "confidence_level": level}, most
        )
        columns = {"r1": flat["first"], "r2": flat["second"]}
        columns |= {name: flat.pop(name) for name in TEST_FIELDS}
        columns["low"], columns["high"] = differences.interval(flat)
        columns["confidence_level"] = flat["confidence_level"].astype(float)
        return Rows(keys, columns, total)

    def _summary(self) -> Summary:
        test = DESIGNS[self.design]
        title = (
            f"Approximate test of two {self.design} correlations by {test.method} "
            f"({self.alternative}), and Zou's two-sided interval"
        )
        if is_lazy(self.pvalue):
            return Summary(title, [], [], ["Not yet computed: call to_frame()."])
        rows = self._rows(0.95, ROWS_SHOWN)
        found = rows.columns
        cells = {
            **{name: map(near_one, found[name]) for name in ("r1", "r2")},
            "difference": map("{:.4g}".format, found["difference"]),
            test.statistic: map("{:.4g}".format, found["statistic"]),
            "p-value": map(probability, found["pvalue"], found["log_pvalue"]),
            **{f"95% {end}": map("{:.4g}".format, found[end]) for end in ("low", "high")},
        }
        return labelled(title, cells, rows, [])


def compare(
    design: str, alternative: str, workers: int | None, /, **arguments: ArrayLike
) -> Comparison[Values]:
    found = differences.test(design, alternative, workers, arguments)
    tested = {name: found.pop(name) for name in TEST_FIELDS}
    library = getattr(unwrap({"pvalue": tested["pvalue"]})[1], "library", None)
    return Comparison(
        **tested, alternative=alternative, design=design, _estimates=found, _library=library
    )
