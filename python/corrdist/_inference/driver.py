"""From the user's arguments to checked chunks: inference raises where a distribution warns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import DTypeLike

from .._arrays.batch import apply
from .._arrays.checks import Flags, Floats, Rule, first_flagged, require, require_choice, snap
from .._arrays.errors import ConvergenceWarning, warn
from .._laws.law import Law, inner_probability
from .study import Study

Alternative = Literal["two-sided", "less", "greater"]

# For functions that call the kernels dozens of times, since Ctrl-C waits for a chunk.
_CHUNK_SIZE = 4096
_PROBABILITIES = ("alpha", "power", "confidence_level", "assurance")


def rejecting_tails(alternative: str) -> tuple[bool, ...]:
    """The tails in which a test rejects, True for the upper one. They share alpha equally."""
    require_choice("alternative", alternative, get_args(Alternative))
    return {"two-sided": (False, True), "less": (False,), "greater": (True,)}[alternative]


def evaluate(
    function: Callable[..., Any],
    law: Law,
    arguments: Mapping[str, Any],
    *,
    workers: int | None,
    dtypes: tuple[DTypeLike, ...] = (np.float64,),
    chunk_size: int = _CHUNK_SIZE,
) -> Any:
    """Call ``function(study, *others)`` on chunks of the valid elements of `arguments`.

    An argument's name decides its domain. Without an n, the study has the smallest possible one.
    """
    job = _CheckedCall(function, law, tuple(arguments), dtypes)
    return apply(job, arguments, dtypes=dtypes, workers=workers, chunk_size=chunk_size)


def refuse(flags: Flags, reason: str, values: Mapping[str, Floats]) -> None:
    """Raise ValueError if any element is flagged, quoting the first."""
    if flags.any():
        raise ValueError(f"{reason}, got {first_flagged(values, flags)}")


def _rules(law: Law, names: tuple[str, ...]) -> list[Rule]:
    low, high = law.support
    rules = [
        *law.design_rules,
        *(law.in_support(name) for name in ("x", "null", law.effect)),
        *(inner_probability(name) for name in _PROBABILITIES),
        Rule("width", 0, high - low, open_low=True),
    ]
    return [rule for rule in rules if rule.name in names]


@dataclass(frozen=True)
class _CheckedCall:
    function: Callable[..., Any]
    law: Law
    names: tuple[str, ...]
    dtypes: tuple[DTypeLike, ...]

    def __call__(self, *columns: Floats) -> Any:
        values = dict(zip(self.names, columns, strict=True))
        if "x" in values:
            values["x"] = snap(values["x"], *self.law.support)
        require(_rules(self.law, self.names), values)
        missing = np.asarray(np.isnan(columns).any(axis=0))
        if not missing.any():
            results = self._on_complete(values)
        else:
            if self.dtypes == (np.int64,):
                refuse(missing, "a sample size cannot be computed from NaN", values)
            results = [np.full(missing.shape, np.nan) for _ in self.dtypes]
            if not missing.all():
                known = self._on_complete({name: v[~missing] for name, v in values.items()})
                for result, part in zip(results, known, strict=True):
                    result[~missing] = part
        return results if len(results) > 1 else results[0]

    def _on_complete(self, values: dict[str, Floats]) -> list[Floats]:
        others = [value for name, value in values.items() if name not in self.law.design]
        k = values["k"] if "k" in values else np.ones_like(others[0])
        n = values["n"] if "n" in values else np.ceil(k + 2)
        answer = self.function(Study(self.law, n, k), *others)
        results = list(answer) if len(self.dtypes) > 1 else [answer]
        failed = np.asarray(np.isnan(results).any(axis=0))
        if failed.any():
            where = first_flagged(values, failed)
            warn(f"no convergence at {where}; the result is NaN there", ConvergenceWarning)
        return results
