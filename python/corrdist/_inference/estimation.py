"""Point estimates of the population value."""

from functools import partial
from typing import Literal

from numpy.typing import ArrayLike

from .._arrays.annotations import Values
from .._arrays.checks import Floats, require_choice
from .._laws.law import Law
from .driver import evaluate_values
from .study import Study

Method = Literal["olkin-pratt", "median-unbiased", "maximum-likelihood"]
R2Method = Literal[Method, "adjusted"]


def estimate(law: Law, method: str, workers: int | None, /, **arguments: ArrayLike) -> Values:
    if isinstance(method, str) and method in law.lacking_estimators:
        others = ", ".join(map(repr, law.estimators))
        raise ValueError(f"{law.lacking_estimators[method]}: method must be one of {others}")
    require_choice("method", method, law.estimators)
    return evaluate_values(partial(_estimate, method=method), law, arguments, workers=workers)


def _estimate(study: Study, x: Floats, *, method: str) -> Floats:
    return study.law.estimators[method](x, study.design)
