"""What `coherence.analyze` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, float_array
from ..._arrays.results import to_frame
from ..._inference import estimation, significance
from ..._inference.driver import Alternative, evaluate
from ..._inference.estimation import R2Method
from ..._inference.significance import ConfidenceInterval
from ..._inference.study import Study
from ..._laws.law import R2
from ..._text.names import public
from ..adjustment import Adjustment, adjusted
from ..results.base import Result
from ..results.summary import Rows, Summary, labelled, near_one, probability

_ROWS_SHOWN = 8

# A value for each channel and frequency, in the signals' own kind of container.
Spectrum: TypeAlias = Any


@public("corrdist.coherence")
@dataclass(frozen=True, repr=False, eq=False)
class CoherenceAnalysis(Result):
    """A coherence spectrum, with its test, its confidence limits, its threshold and its estimates.

    Tests and limits hold for each frequency alone. They are NaN where no distribution applies,
    as at frequency 0 after detrending, and where a signal holds only rounding error.

    Attributes
    ----------
    frequency
        The frequencies, in the units of `fs`.
    statistic
        The magnitude-squared coherence, with the frequencies in place of the signals' times.
    pvalue, null
        The p-value of γ² = `null` against a greater γ², shaped like `statistic`.
    n_segments
        The effective number of independent segments. There is one for each channel if
        missing samples were left out, or if silence leaves the channels unequal numbers.
    """

    frequency: Floats
    statistic: Spectrum
    pvalue: Spectrum
    n_segments: Any
    null: float
    _design: dict[str, Floats]
    _frequency_axis: int
    _channels: dict[Hashable, Any]
    _library: str | None
    # Older pickles lack these, which only choose the notes of the summary.
    _has_nan: bool = True
    _has_silence: bool = False
    _only_rounding: bool = False

    _EDITABLE = ("frequency", "statistic", "pvalue", "n_segments")

    @property
    def log_pvalue(self) -> Spectrum:
        """The natural log of the p-value, which keeps its digits where that underflows."""
        return significance.log_pvalue(R2, "greater", 1, **self._observed, null=self.null)

    def adjusted_pvalue(self, method: Adjustment = "holm") -> Spectrum:
        """The p-values, adjusted for the number of them in all channels and at all frequencies.

        "holm" and "bonferroni" bound the chance of any false rejection. "bh" and "by" bound the
        false discovery rate. A NaN does not count as a test.
        """
        return adjusted(self._original["pvalue"], method)

    def confidence_interval(
        self, confidence_level: ArrayLike = 0.95, *, alternative: Alternative = "two-sided"
    ) -> ConfidenceInterval:
        """The limits (low, high) for γ². "greater" gives (low, 1) and "less" gives (0, high)."""
        return significance.confidence_interval(
            R2, alternative, 1, **self._observed, confidence_level=confidence_level
        )

    def threshold(self, alpha: ArrayLike = 0.05) -> Spectrum:
        """The coherence above which the p-value is below `alpha`, shaped like `statistic`."""
        arguments = {**self._observed, "null": self.null, "alpha": alpha}
        return evaluate(_threshold, R2, arguments, workers=1)

    def estimate(self, method: R2Method = "olkin-pratt") -> Spectrum:
        """Estimate γ²: "olkin-pratt", "median-unbiased", "maximum-likelihood" or "adjusted"."""
        observed = self._observed
        if method == "olkin-pratt":
            # Two real transforms allow no unbiased estimate.
            observed["n"] = np.where(observed["n"] > 3, observed["n"], np.nan)
        return estimation.estimate(R2, method, 1, **observed)

    def to_frame(self, confidence_level: float = 0.95, alpha: float = 0.05) -> Any:
        """A data frame with a row for each channel and frequency.

        Its columns are frequency, statistic, n_segments, pvalue, log_pvalue, threshold, low and
        high. It is of the signals' library, and by default of pandas. The channels' labels are
        pandas's index, and otherwise the first columns.
        """
        table = columns(self, confidence_level, alpha)
        rows = np.repeat(np.arange(len(table["statistic"])), self.frequency.size)
        keys = {title: labels[rows] for title, labels in self._channels.items()}
        flat = {name: values.ravel() for name, values in table.items()}
        return to_frame(flat, self._library, keys)

    @property
    def _observed(self) -> dict[str, Spectrum]:
        return {"x": self._original["statistic"], **self._design}

    def _by_channel(self, values: Spectrum) -> Floats:
        """Values shaped like `statistic`, as plain rows of one channel each."""
        plain = np.moveaxis(float_array("values", values), self._frequency_axis, -1)
        return plain.reshape(-1, self.frequency.size)

    def _summary(self) -> Summary:
        statistic, pvalue = (self._by_channel(self._original[n]) for n in ("statistic", "pvalue"))
        first = {n: self._by_channel(own).flat[:_ROWS_SHOWN] for n, own in self._observed.items()}
        logs = significance.log_pvalue(R2, "greater", 1, **first, null=self.null)
        low, high = np.asarray(
            significance.confidence_interval(R2, "two-sided", 1, **first, confidence_level=0.95)
        )
        channels, places = np.divmod(np.arange(low.size), self.frequency.size)
        names = channel_names(self, _ROWS_SHOWN)
        cells = {
            **({"channel": map(names.__getitem__, channels)} if self._channels else {}),
            "frequency": map("{:g}".format, self._original["frequency"][places]),
            "coherence": map(near_one, first["x"]),
            "95% low": map(near_one, low),
            "95% high": map(near_one, high),
            "p-value": map(probability, pvalue[channels, places], np.asarray(logs)),
        }
        tested = np.count_nonzero(~np.isnan(pvalue))
        notes = [f"p < 0.05 in {np.count_nonzero(pvalue < 0.05)} of {tested} tests, unadjusted"]
        if (np.isnan(pvalue) & ~np.isnan(statistic)).any():
            notes.append("No test (nan) at or next to an end of the spectrum, where none is valid")
        if self._only_rounding:
            notes.append("No test (nan) at frequencies where x or y holds only rounding error")
        if self._has_silence:
            notes.append("Stretches in which x or y is silent or constant do not count")
        if self._has_nan and np.isnan(statistic).all(axis=1).any():
            notes.append("For signals with NaN, nan_policy='omit' leaves out the broken segments")
        caption = f"Test of coherence = {self.null:g} (greater), from {segments_in_words(self)}"
        return labelled(caption, cells, Rows({}, {}, pvalue.size), notes)


def columns(result: CoherenceAnalysis, level: float, alpha: float) -> dict[str, Floats]:
    """Every figure of a result, as plain arrays with a row for each channel."""
    for name, value in ("confidence_level", level), ("alpha", alpha):
        if np.ndim(value):
            raise ValueError(f"{name} must be one number, got shape {np.shape(value)}")
    low, high = result.confidence_interval(level)
    shaped = {
        "statistic": result._original["statistic"],
        "n_segments": (result._design["n"] - 1) / result._design["k"],
        "pvalue": result._original["pvalue"],
        "log_pvalue": result.log_pvalue,
        "threshold": result.threshold(alpha),
        "low": low,
        "high": high,
    }
    rows = {name: result._by_channel(values) for name, values in shaped.items()}
    return {"frequency": np.broadcast_to(result._original["frequency"], rows["low"].shape), **rows}


def channel_names(result: CoherenceAnalysis, most: int) -> list[str]:
    """The labels of the first channels, as text. A lone pair of signals has an empty one."""
    labels = zip(*(own[:most] for own in result._channels.values()), strict=True)
    flat = (
        [p for own in parts for p in (own if isinstance(own, tuple) else [own])] for parts in labels
    )
    return [", ".join(map(str, parts)) for parts in flat] or [""]


def segments_in_words(result: CoherenceAnalysis) -> str:
    counts = float_array("n_segments", result._original["n_segments"])
    if not counts.size:
        return "no signals"
    ends = dict.fromkeys(f"{round(float(count), 1):g}" for count in (counts.min(), counts.max()))
    return f"{' to '.join(ends)} effective segments"


def _threshold(study: Study, x: Floats, null: Floats, alpha: Floats) -> Floats:
    """`x` only lends the result its labels and its NaNs."""
    return study.quantile(True, alpha, null)
