"""From a fit to its tests, limits and estimates. Every result and summary asks here."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats, float_array
from ..._arrays.elementwise import apply
from ..._inference import attenuation, bayes, estimation, robust, significance
from ..._inference.significance import ConfidenceInterval, Procedure
from ..._laws.law import Law
from ..fit.record import Fit


class Hypothesis(NamedTuple):
    """What a result tests. Only a claim of equivalence has a margin."""

    null: ArrayLike
    alternative: str
    margin: ArrayLike | None = None

    @property
    def numbers(self) -> dict[str, ArrayLike]:
        """Those that broadcast with the statistic, by name."""
        return {"null": self.null} | ({} if self.margin is None else {"margin": self.margin})


class Inference(NamedTuple):
    """The fields of the fit are any containers that broadcast, and the answers are of their kind.

    It is exact unless the fit has the jackknife's fields or those of a time series. The latter
    take the place of n and k, and the former then work on those as on any others.
    """

    law: Law
    fit: Fit[Any]

    @property
    def is_exact(self) -> bool:
        return not (self.is_robust or self.is_autocorrelated)

    @property
    def is_robust(self) -> bool:
        return self.fit.inflation is not None

    @property
    def is_autocorrelated(self) -> bool:
        return self.fit.independent_n is not None

    @property
    def method(self) -> str:
        steps = ["robust"] * self.is_robust + ["autocorrelated"] * self.is_autocorrelated
        return ", ".join(steps) or "exact"

    @property
    def arguments(self) -> dict[str, ArrayLike]:
        """The statistic and its design, by the names that the law's functions give them."""
        fit = self.fit if self.fit.independent_n is None else self._of_independent_rows
        design = {name: getattr(fit, name) for name in self.law.design}
        return {"x": fit.statistic, **design, "n_covariates": fit.n_covariates}

    def pvalue(self, hypothesis: Hypothesis, *, log: bool = False) -> Any:
        procedure, arguments = self._procedure()
        arguments["null"] = hypothesis.null
        alternative, margin = hypothesis.alternative, hypothesis.margin
        return significance.pvalue_by(
            procedure, self.law, alternative, 1, arguments, margin=margin, log=log
        )

    def interval(self, level: ArrayLike, alternative: str) -> ConfidenceInterval:
        procedure, arguments = self._procedure()
        arguments["confidence_level"] = level
        return significance.interval_by(procedure, self.law, alternative, 1, arguments)

    def estimate(self, method: str) -> Any:
        lenient = self.is_autocorrelated and method == "olkin-pratt"
        arguments = self._with_unbiased_estimate() if lenient else self.arguments
        return estimation.estimate(self.law, method, 1, **arguments)

    def unbiased_estimate(self) -> Any:
        """Olkin and Pratt's, or NaN where it does not exist."""
        return estimation.estimate(self.law, "olkin-pratt", 1, **self._with_unbiased_estimate())

    def bayes_factor(
        self, tested: Hypothesis, *, scale: ArrayLike | None, alternative: str | None, log: bool
    ) -> Any:
        """By default it has the law's usual prior, on the side of 0 on which the test looked."""
        call = f"{self.law.module}.bayes_factor"
        if not self.is_exact:
            raise ValueError(
                f"a Bayes factor rests on the normal likelihood, and this result is {self.method}; "
                f"for a rough one, pass its statistic and its effective_n to {call}"
            )
        if np.any(float_array("null", tested.null)):
            raise ValueError(
                f"a Bayes factor is against 0, but this result has another null; use {call}"
            )
        if alternative not in (None, "greater") and not self.law.symmetric:
            raise ValueError(f"{self.law.words.ascii} has no sign, so leave out alternative")
        if alternative is None:
            alternative = tested.alternative if tested.margin is None else "two-sided"
        scale = bayes.PRIORS[self.law].default_scale if scale is None else scale
        return bayes.bayes_factor(self.law, alternative, 1, log=log, **self.arguments, scale=scale)

    def effective_n(self) -> Any:
        """The number of independent normal rows that would be as precise, covariates included."""
        fit = self._of_independent_rows if self.is_autocorrelated else self.fit
        sizes = {"n": fit.n, "k": fit.k, "taken": fit.n_covariates, "given": self.fit.n_covariates}
        inflation = fit.inflation if self.is_robust else 1.0
        return apply(_effective_n, {**sizes, "inflation": inflation}, domain=())

    @property
    def _of_independent_rows(self) -> Fit[Any]:
        fit = self.fit
        k = fit.k if fit.independent_k is None else fit.independent_k
        return replace(fit, n=fit.independent_n, k=k, n_covariates=0)

    def _with_unbiased_estimate(self) -> dict[str, ArrayLike]:
        """The arguments, with NaN where the sample is too small for ρ² to have one."""
        arguments = self.arguments
        if not self.law.symmetric:
            needed = {name: arguments[name] for name in ("x", "n", "n_covariates")}
            arguments["x"] = apply(_above_least_size, needed, domain=())
        return arguments

    def _procedure(self) -> tuple[Procedure, dict[str, ArrayLike]]:
        """The method of the tests and intervals, and all that it takes from the fit."""
        procedure, arguments = significance.EXACT, self.arguments
        if self.is_robust:
            procedure = robust.ROBUST
            arguments |= {name: getattr(self.fit, name) for name in robust.Spread._fields}
        if self.fit.attenuation is not None:
            procedure = attenuation.allowed_for(procedure)
            arguments["attenuation"] = self.fit.attenuation
        return procedure, arguments


def _effective_n(n: Floats, k: Floats, taken: Floats, given: Floats, inflation: Floats) -> Floats:
    """`n` counts `taken` covariates, and the result those that were `given`."""
    return given + robust.effective_n(n - taken, k, inflation)


def _above_least_size(x: Floats, n: Floats, n_covariates: Floats) -> Floats:
    return np.where(n - n_covariates > 3, x, np.nan)
