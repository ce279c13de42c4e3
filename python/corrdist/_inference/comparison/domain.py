"""Which arguments a comparison accepts. As in `driver`, NaN passes and a bad value raises."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from ..._arrays.alignment import Arguments
from ..._arrays.checks import Floats, Rule, refuse, require, snap
from ..._arrays.elementwise import CHUNK_SIZE, apply
from ..._laws.law import inner_probability
from ..._laws.law.correlation import MAX_N
from ..bad_elements import Domain, InvalidElement, naming_bad_elements

# Fisher's z has the variance 1/(n - 3).
LOST_BY_Z = 3

_OBSERVED = ("r1", "r2", "r12", "r13", "r14", "r23", "r24", "r34")
_RULES = (
    *(Rule(name, -1, 1) for name in _OBSERVED),
    *(Rule(name, -1, 1, open_low=True, open_high=True) for name in ("rho1", "rho2")),
    *(Rule(name, LOST_BY_Z, MAX_N, open_low=True) for name in ("n", "n1", "n2")),
    *map(inner_probability, ("alpha", "power", "confidence_level")),
    Rule("ratio", 1e-6, 1e6),
)
# How far below 0 rounding may carry an eigenvalue, in double and in single precision.
_SLACK, _SLACK_OF_SINGLES = 1e-12, 1e-6


def evaluate(
    function: Callable[..., Sequence[Floats]],
    arguments: Arguments,
    *,
    dtypes: Sequence[DTypeLike],
    workers: int | None = 1,
    chunk_size: int = CHUNK_SIZE,
) -> Any:
    """Call `function` on chunks of the elements without a NaN, unless one breaks a rule."""
    job = partial(_checked, function, dtypes)
    with naming_bad_elements(arguments, _domain):
        return apply(job, arguments, dtypes=dtypes, workers=workers, chunk_size=chunk_size)


def _domain(given: Mapping[str, Floats]) -> Domain:
    values = {name: snap(v, -1, 1) if name in _OBSERVED else v for name, v in given.items()}
    return Domain([rule for rule in _RULES if rule.name in values], values)


def _checked(
    function: Callable[..., Sequence[Floats]], dtypes: Sequence[DTypeLike], /, **given: Floats
) -> Floats | list[Floats]:
    rules, values = _domain(given)
    known = ~reduce(np.logical_or, map(np.isnan, values.values()))
    if dtypes[0] is np.int64:
        refuse(~known, "a sample size cannot be computed from NaN", values)
    values = {name: value[known] for name, value in values.items()}
    try:
        require(rules, values)
    except ValueError as error:
        raise InvalidElement(*error.args) from None
    results = [np.full(known.shape, np.nan) for _ in dtypes]
    if known.any():
        for result, part in zip(results, function(**values), strict=True):
            result[known] = part
    return results if len(results) > 1 else results[0]


def require_possible(correlations: Mapping[str, Floats], variables: int) -> None:
    """Raise for the fewest correlations, named as "r12" is, that no matrix can have together."""
    for size in range(3, variables + 1):
        for chosen in itertools.combinations(range(1, variables + 1), size):
            names = [f"r{i}{j}" for i, j in itertools.combinations(chosen, 2)]
            values = np.stack([correlations[name] for name in names], axis=1)
            matrices = np.tile(np.eye(size), (len(values), 1, 1))
            matrices[(slice(None), *np.triu_indices(size, 1))] = values
            single = (values.astype(np.float32) == values).all(axis=1)
            least = np.linalg.eigvalsh(matrices, "U")[:, 0]
            refuse(
                least < -np.where(single, _SLACK_OF_SINGLES, _SLACK),
                f"no correlation matrix has these {', '.join(names[:-1])} and {names[-1]} "
                "together; they must come from the same rows",
                {name: correlations[name] for name in names},
            )
