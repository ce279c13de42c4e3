"""What `analyze` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.containers.labels import Labels
from ..._arrays.results import as_rows, computed, is_lazy, snapshot, to_frame, with_names
from ..._inference.driver import Alternative
from ..._inference.significance import ConfidenceInterval
from ..._laws.law import Law, Predictors, named
from ..._text.names import public
from ..adjustment import Adjustment, adjusted
from ..fit import jackknife
from ..fit.record import Fit
from . import summary
from .base import Result, stored_spread
from .inference import Hypothesis, Inference

# The fields of the fit that are attributes too.
_SHOWN = ("statistic", "n", "k", "n_covariates")


@public()
@dataclass(frozen=True, repr=False, eq=False)
class Analysis(Result):
    """An observed r or R², with its test, its confidence interval and its estimates.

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
    pvalue, null, alternative, margin
        The p-value, and the test to which it belongs. Only a test of equivalence has a margin.
    robust
        Whether the test and the interval allow for data that are not normal. If not, they are
        exact for normal data, unless the analysis is `autocorrelated`.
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
    dropped: tuple[Hashable, ...]
    _law: Law
    n_covariates: Any = 0
    dropped_covariates: tuple[Hashable, ...] = ()
    robust: bool = False
    _: KW_ONLY
    margin: Any = None
    # An exact analysis of one sample may have the jackknife's fields too, as a check.
    _fit: Fit[Any]
    # The names of a batch from polars or Arrow, whose arrays cannot carry them.
    _names: Labels = None
    _library: str | None = None
    _has_nan: bool = False
    _looks_autocorrelated: bool = False
    # If a variable of the batch met itself, NaN there and 0 elsewhere, labelled as the statistic.
    _self_pairs: Any = None

    _EDITABLE = ("pvalue", "null", "margin")

    def __post_init__(self) -> None:
        super().__post_init__()
        shown = {name: snapshot(getattr(self, name)) for name in _SHOWN}
        vars(self)["_fit"] = Fit(**{**self._fit.by_name(), **shown})

    @property
    def log_pvalue(self) -> Any:
        """The natural log of `pvalue`, which keeps its digits where that underflows."""
        return self._inference.pvalue(self._hypothesis, log=True)

    @property
    def predictors(self) -> Predictors:
        """Whether the inference takes the predictors as "random" or as "fixed"."""
        return self._law.predictors

    @property
    def autocorrelated(self) -> bool:
        """Whether the test and the interval allow for rows that are a time series."""
        return self._fit.independent_n is not None

    @cached_property
    def effective_n(self) -> Any:
        """How many independent normal rows would be as precise. For an exact analysis, `n`."""
        inference = self._inference
        return snapshot(self._fit.n) if inference.is_exact else inference.effective_n()

    @property
    def r2_reduced(self) -> Any:
        """The R² of the response on the covariates alone."""
        return 1 - self._fit.unexplained + 0 * self._fit.statistic

    @property
    def r2_change(self) -> Any:
        """What the predictors add to `r2_reduced`. It has no exact interval."""
        return self._fit.unexplained * self._fit.statistic**self._power

    @property
    def r2_full(self) -> Any:
        """The R² of the response on the covariates and the predictors together."""
        return (1 - self._fit.unexplained) + self.r2_change

    @property
    def semipartial(self) -> Any:
        """The semipartial correlation: the square root of `r2_change`, with the sign of r.

        It is the correlation of y with the residual of x on the covariates.
        """
        return self._fit.unexplained**0.5 * self._fit.statistic ** (self._power / 2)

    def confidence_interval(
        self, confidence_level: ArrayLike = 0.95, *, alternative: Alternative = "two-sided"
    ) -> ConfidenceInterval:
        """The limits (low, high) for the population value, by the same method as the test.

        They are two-sided by default, whatever the test was. "greater" gives only a lower limit,
        and "less" only an upper one.
        """
        return self._inference.interval(confidence_level, alternative)

    def estimate(self, method: str = "olkin-pratt") -> Any:
        """Estimate the population value, by the normal theory even if the test is robust.

        The methods are "olkin-pratt", which is unbiased, "median-unbiased", "maximum-likelihood"
        and, for R², "adjusted". With fixed predictors no unbiased estimate exists, so name another.
        Time series use their effective sample size. Where that is 3, R² has no unbiased estimate.
        """
        return self._inference.estimate(method)

    def bayes_factor(
        self,
        *,
        scale: ArrayLike | None = None,
        alternative: Alternative | None = None,
        log: bool = False,
    ) -> Any:
        """The Bayes factor against 0, or its natural log, for a result that is exact.

        The prior and its default `scale` are those of `pearson.bayes_factor`, a stretched beta, or
        of `r2.bayes_factor`, Zellner and Siow's. For r it is one-sided by default if the test was.
        """
        return self._inference.bayes_factor(
            self._hypothesis, scale=scale, alternative=alternative, log=log
        )

    def adjusted_pvalue(self, method: Adjustment = "holm") -> Any:
        """The p-values of a batch or a map, adjusted for the number of them.

        "holm" and "bonferroni" bound the chance of any false rejection. "bh" and "by" bound the
        false discovery rate. An element without a p-value does not count. Nor does a variable
        against itself, which is NaN, unless the result was lazy. A lazy result is computed.
        """
        pvalue = self._original["pvalue"]
        if self._self_pairs is not None:
            pvalue = pvalue + self._self_pairs
        return adjusted(pvalue, method)

    def to_frame(self, confidence_level: ArrayLike = 0.95) -> Any:
        """A row for each analysis, with all its numbers and its two-sided interval.

        The frame is polars's or Arrow's if the data were, and otherwise pandas's.
        """
        rows = self._rows(confidence_level, None, complete=True)
        return to_frame(rows.columns, self._library, rows.keys)

    def compute(self) -> Analysis:
        """A copy of this result with its Dask arrays computed, in one pass over the data."""
        given = {"pvalue": self._original["pvalue"], **self._hypothesis.numbers}
        lazy = {**self._fit.by_name(), **given}
        found = dict(zip(lazy, computed(*lazy.values()), strict=True))
        shown = {name: found[name] for name in _SHOWN}
        test = {name: found.pop(name) for name in given}
        return replace(self, **shown, **test, _fit=Fit(**found))

    @property
    def _power(self) -> int:
        """The power of the statistic that is a share of variance."""
        return 2 if self._law.symmetric else 1

    @property
    def _hypothesis(self) -> Hypothesis:
        return Hypothesis(self._original["null"], self.alternative, self._original.get("margin"))

    @property
    def _inference(self) -> Inference:
        return inference_of(self._law, self._fit, self._names, self.robust)

    def _rows(self, level: ArrayLike, most: int | None, *, complete: bool) -> summary.Rows:
        asked = {**self._hypothesis.numbers, "confidence_level": level}
        keys, flat, total = as_rows({**self._inference.fit.by_name(), **asked}, most)
        tested = Hypothesis(flat.pop("null"), self.alternative, flat.pop("margin", None))
        level = flat.pop("confidence_level")
        fit = Fit(**flat)
        inference = Inference(self._law, fit)
        columns = summary.columns(inference, tested, level)
        if np.any(fit.n_covariates):
            plain = replace(self, statistic=fit.statistic, _fit=fit)
            extras = ["r2_full", "r2_reduced", "r2_change", "semipartial"]
            columns |= {name: getattr(plain, name) for name in extras}
        if complete and "olkin-pratt" in self._law.estimators:
            columns["estimate"] = inference.unbiased_estimate()
        if complete:
            columns |= summary.settings(inference, tested, level)
        return summary.Rows(keys, columns, total)

    def _summary(self) -> summary.Summary:
        level = summary.shown_level(self._hypothesis)
        partial = is_lazy(self._fit.n_covariates) or bool(np.any(self._fit.n_covariates))
        title = summary.title(self._inference, self._hypothesis, partial=partial)
        if model := self._law.words.model:
            title = f"{model.capitalize()}. {title}"
        if is_lazy(self.pvalue):
            waiting = (
                f"Not yet computed, of shape {self.pvalue.shape}: call compute() or to_frame()."
            )
            return summary.Summary(title, [], [], [waiting])
        rows = self._rows(level, summary.ROWS_SHOWN, complete=False)
        return summary.summarise(title, self._law, rows, self._notes(), level)

    def _notes(self) -> list[str]:
        notes = []
        if self.dropped:
            notes.append(f"Constant or collinear, so not counted in k: {list(self.dropped)}")
        if self.dropped_covariates:
            listed = list(self.dropped_covariates)
            notes.append(f"Constant or collinear, so not counted as covariates: {listed}")
        if self._has_nan and np.isnan(np.asarray(self._fit.statistic)).any():
            notes.append(summary.NAN_NOTE)
        if self._looks_autocorrelated and not self.autocorrelated:
            notes.append(summary.AUTOCORRELATION_NOTE)
        checked = self._fit.inflation is not None and not self.robust
        if checked and jackknife.contradicts_normality(self._fit.map(np.asarray)):
            size = float(Inference(self._law, self._fit).effective_n())
            notes.append(
                "These data contradict the normal theory: their effective sample size is about "
                f"{size:.0f}. Use robust=True."
            )
        return notes

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_law": self._law.name, "_fit": self._fit.by_name()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Version 1 stored the law itself, and no field that has a default. Version 2 lacks `_fit`.
        fit = state.get("_fit") or {
            **{name: state.get(name, 0) for name in _SHOWN},
            **stored_spread(state),
            "unexplained": state.pop("_left", 1.0),
        }
        law = named(getattr(state["_law"], "name", state["_law"]))
        super().__setstate__({**state, "_law": law, "_fit": Fit(**fit)})


def inference_of(law: Law, fit: Fit[object], names: Labels, robust: bool) -> Inference:
    """That of an analysis, which uses the jackknife only if it is robust."""
    if not robust and fit.inflation is not None:
        fit = replace(fit, inflation=None, unseen=None, df=None)
    return Inference(law, fit if names is None else fit.map(lambda v: with_names(v, names)))
