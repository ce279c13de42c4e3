"""Bayes factors against an effect of 0, and the credible interval for ρ."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.annotations import Values
from ..._arrays.checks import Floats, require_flag
from ..._laws.law import FIXED_R2, PEARSON, R2, Law
from ..driver import evaluate, evaluate_values, rejecting_tails
from ..significance import ConfidenceInterval
from . import stretched_beta, zellner_siow


class Prior(NamedTuple):
    default_scale: float
    words: str
    log_factor: Callable[..., Floats]


PRIORS: dict[Law, Prior] = {
    PEARSON: Prior(1.0, "stretched beta(1/scale, 1/scale) on rho", stretched_beta.log_factor),
    R2: Prior(2**0.5 / 4, "Zellner-Siow on the slopes", zellner_siow.log_factor),
}
# The factor of a regression is conditional on its predictors.
PRIORS[FIXED_R2] = PRIORS[R2]


def bayes_factor(
    law: Law, alternative: str, workers: int | None, /, *, log: bool, **arguments: ArrayLike
) -> Values:
    log_factor = partial(PRIORS[law].log_factor, tails=rejecting_tails(alternative))
    function = log_factor if require_flag("log", log) else partial(_exponential, log_factor)
    return evaluate_values(function, law, arguments, workers=workers)


def credible_interval(workers: int | None, /, **arguments: ArrayLike) -> ConfidenceInterval[Values]:
    limits = evaluate(
        stretched_beta.credible_limits,
        PEARSON,
        arguments,
        workers=workers,
        dtypes=(np.float64, np.float64),
    )
    return ConfidenceInterval(*limits)


def _exponential(function: Callable[..., Floats], /, *study: object, **values: Floats) -> Floats:
    return np.exp(function(*study, **values))
