"""An observed statistic with all that its inference needs, whether exact or robust."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._arrays.checks import Floats
from .._arrays.elementwise import apply
from .._inference import estimation, robust, significance
from .._inference.driver import evaluate, rejecting_tails
from .._inference.significance import ConfidenceInterval
from .._inference.study import Study
from .._laws.law import CorrelationLaw, Law


class Evidence(NamedTuple):
    """The fields are any containers that broadcast. Without a `spread` the inference is exact."""

    law: Law
    x: Any
    n: Any
    k: Any
    n_covariates: Any
    spread: tuple[Any, ...] = ()

    @property
    def arguments(self) -> dict[str, Any]:
        sizes = dict(zip(self.law.design, (self.n, self.k), strict=False))
        return {"x": self.x, **sizes, "n_covariates": self.n_covariates}

    def pvalue(self, null: Any, alternative: str, *, log: bool = False) -> Any:
        if self.spread:
            return self._robustly(
                robust.log_pvalue if log else robust.pvalue, alternative, null=null
            )
        exact = significance.log_pvalue if log else significance.pvalue
        return exact(self.law, alternative, 1, **self.arguments, null=null)

    def interval(self, level: Any, alternative: str) -> ConfidenceInterval:
        if self.spread:
            return ConfidenceInterval(
                *self._robustly(robust.limits, alternative, 2, confidence_level=level)
            )
        return significance.confidence_interval(
            self.law, alternative, 1, **self.arguments, confidence_level=level
        )

    def estimate(self, method: str) -> Any:
        return estimation.estimate(self.law, method, 1, **self.arguments)

    def effective_n(self) -> Any:
        sizes = {"n": self.n, "k": self.k, "n_covariates": self.n_covariates}
        return apply(partial(_effective_n, self.law), {**sizes, **self._named_spread}, domain=())

    @property
    def _named_spread(self) -> dict[str, Any]:
        return dict(zip(robust.Spread._fields, self.spread, strict=True))

    def _robustly(
        self, function: Callable[..., Any], alternative: str, outputs: int = 1, **asked: Any
    ) -> Any:
        rejecting_tails(alternative)
        return evaluate(
            partial(_on_study, function, alternative),
            self.law,
            {**self.arguments, **asked, **self._named_spread},
            workers=1,
            dtypes=(np.float64,) * outputs,
        )


def _on_study(
    function: Callable[..., Any],
    alternative: str,
    study: Study[CorrelationLaw],
    x: Floats,
    **named: Floats,
) -> Any:
    spread = [named.pop(name) for name in robust.Spread._fields]
    (asked,) = named.values()
    return function(study.law, alternative, x, study.n, study.k, asked, *spread)


def _effective_n(law: Law, n: Floats, k: Floats, n_covariates: Floats, **spread: Floats) -> Floats:
    return n_covariates + robust.effective_n(law, n - n_covariates, k, *robust.Spread(**spread))
