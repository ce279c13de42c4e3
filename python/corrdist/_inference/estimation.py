"""Point estimates of the population value."""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

from .._arrays.checks import Floats, require_choice
from .._laws.law import Law
from .driver import evaluate, refuse
from .hypergeometric import scaled_excess
from .likelihood import pearson_maximum, r2_maximum
from .study import Study

Method = Literal["olkin-pratt", "median-unbiased", "maximum-likelihood"]
R2Method = Literal[Method, "adjusted"]


def estimate(law: Law, method: str, workers: int | None, /, **arguments: Any) -> Any:
    methods = METHODS[law.base.name]
    require_choice("method", method, methods)
    return evaluate(methods[method], law, arguments, workers=workers)


def _median_unbiased(study: Study, x: Floats) -> Floats:
    return study.effect(False, np.full_like(x, 0.5), x)


def _adjusted(study: Study, x: Floats) -> Floats:
    return x - (1 - x) * study.k / (study.n - study.k - 1)


def _r2_olkin_pratt(study: Study, x: Floats) -> Floats:
    """1 - (n - 3)/(n - k - 1) · (1 - x) · ₂F₁(1, 1; (n - k + 1)/2; 1 - x), without the 1s."""
    n, k = study.n, study.k
    least = "3" if study.n_covariates is None else "n_covariates + 3"
    refuse(n == 3, f"an unbiased estimate of rho2 exists only for n > {least}", study.design)
    residual_df = n - k - 1
    # Gauss's sum gives the value at x = 0.
    excess = np.where(residual_df > 2, 2 / (residual_df - 2), np.inf)
    inner = x > 0
    gamma, seen = residual_df[inner] / 2 + 1, x[inner]
    excess[inner] = scaled_excess(1, gamma, 1 - seen, np.log(seen), np.ones_like(seen))
    return x - (1 - x) * (k - 2 + (n - 3) * excess) / residual_df


def _pearson_olkin_pratt(study: Study, x: Floats) -> Floats:
    """r · ₂F₁(½, ½; (n - 2)/2; 1 - r²), which at n = 3 is the sign of r."""
    result = np.sign(x)
    inner = (x != 0) & (study.n > 3)
    r, gamma = np.abs(x[inner]), study.n[inner] / 2 - 1
    excess = scaled_excess(0.5, gamma, (1 - r) * (1 + r), 2 * np.log(r), r)
    result[inner] *= np.minimum(r + excess, 1)
    return result


METHODS: dict[str, dict[str, Callable[[Study, Floats], Floats]]] = {
    "r2": {
        "olkin-pratt": _r2_olkin_pratt,
        "median-unbiased": _median_unbiased,
        "maximum-likelihood": r2_maximum,
        "adjusted": _adjusted,
    },
    "pearson": {
        "olkin-pratt": _pearson_olkin_pratt,
        "median-unbiased": _median_unbiased,
        "maximum-likelihood": pearson_maximum,
    },
}
