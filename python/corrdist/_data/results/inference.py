"""From a fit to its tests, limits and estimates. Every result and summary asks here."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import Floats
from ..._arrays.elementwise import apply
from ..._inference import estimation, robust, significance
from ..._inference.driver import evaluate, rejecting_tails
from ..._inference.significance import ConfidenceInterval
from ..._laws.law import Law
from ..fit.record import Fit


class Inference(NamedTuple):
    """The fields of the fit are any containers that broadcast, and the answers are of their kind.

    It is exact unless the fit has the jackknife's fields.
    """

    law: Law
    fit: Fit[Any]

    @property
    def is_exact(self) -> bool:
        return not self._spread

    @property
    def method(self) -> str:
        return "exact" if self.is_exact else "robust"

    @property
    def arguments(self) -> dict[str, ArrayLike]:
        """The statistic and its design, by the names that the law's functions give them."""
        design = {name: getattr(self.fit, name) for name in self.law.design}
        return {"x": self.fit.statistic, **design, "n_covariates": self.fit.n_covariates}

    def pvalue(self, null: ArrayLike, alternative: str, *, log: bool = False) -> Any:
        if self._spread:
            test = partial(robust.pvalue, log=log)
            return self._robustly(test, alternative, outputs=1, null=null)
        exact = significance.log_pvalue if log else significance.pvalue
        return exact(self.law, alternative, 1, **self.arguments, null=null)

    def interval(self, level: ArrayLike, alternative: str) -> ConfidenceInterval:
        if self._spread:
            limits = self._robustly(robust.limits, alternative, outputs=2, confidence_level=level)
            return ConfidenceInterval(*limits)
        return significance.confidence_interval(
            self.law, alternative, 1, **self.arguments, confidence_level=level
        )

    def estimate(self, method: str) -> Any:
        return estimation.estimate(self.law, method, 1, **self.arguments)

    def effective_n(self) -> Any:
        """The size of a normal sample whose statistic would vary as much, covariates included."""
        fit = self.fit
        sizes = {"n": fit.n, "k": fit.k, "n_covariates": fit.n_covariates}
        return apply(_effective_n, {**sizes, "inflation": fit.inflation}, domain=())

    @property
    def _spread(self) -> dict[str, ArrayLike]:
        if self.fit.inflation is None:
            return {}
        return {name: getattr(self.fit, name) for name in robust.Spread._fields}

    def _robustly(
        self,
        function: Callable[..., Floats | Sequence[Floats]],
        alternative: str,
        outputs: int,
        **asked: ArrayLike,
    ) -> Any:
        return evaluate(
            partial(function, tails=rejecting_tails(alternative)),
            self.law,
            {**self.arguments, **asked, **self._spread},
            workers=1,
            dtypes=(np.float64,) * outputs,
        )


def _effective_n(n: Floats, k: Floats, n_covariates: Floats, inflation: Floats) -> Floats:
    return n_covariates + robust.effective_n(n - n_covariates, k, inflation)
