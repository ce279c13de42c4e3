"""Which arguments a comparison accepts. As in `driver`, NaN passes and a bad value raises."""

import itertools
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..._arrays.checks import Floats, Rule, refuse, require, snap
from ..._laws.law import inner_probability
from ..._laws.law.correlation import MAX_N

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


def checked(
    function: Callable[..., Sequence[Floats]], outputs: int, /, **values: Floats
) -> Floats | list[Floats]:
    """Call `function` on the elements without a NaN, unless one of them breaks a rule."""
    known = ~np.logical_or.reduce([np.isnan(value) for value in values.values()])
    values = {k: snap(v[known], -1, 1) if k in _OBSERVED else v[known] for k, v in values.items()}
    require([rule for rule in _RULES if rule.name in values], values)
    results = [np.full(known.shape, np.nan) for _ in range(outputs)]
    if known.any():
        for result, part in zip(results, function(**values), strict=True):
            result[known] = part
    return results if outputs > 1 else results[0]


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
