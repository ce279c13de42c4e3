"""From the user's arguments to checked chunks: inference raises where a distribution warns."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike

from .._arrays.alignment import Arguments
from .._arrays.annotations import Counts, Values
from .._arrays.checks import Floats, first_flagged, refuse, require_choice, snap
from .._arrays.elementwise import apply, is_batch_with_nan
from .._arrays.errors import ConvergenceWarning, warn
from .._laws.evaluate import PLAIN_NUMBERS
from .._laws.law import Law
from . import domain
from .domain import naming_elements, require_valid_chunk
from .study import Study

Alternative = Literal["two-sided", "less", "greater"]

# For functions that call the kernels dozens of times, since Ctrl-C waits for a chunk.
SLOW_CHUNK_SIZE = 4096
_TAILS = {"two-sided": (False, True), "less": (False,), "greater": (True,)}


def rejecting_tails(alternative: str) -> tuple[bool, ...]:
    """The tails in which a test rejects, True for the upper one. They share alpha equally."""
    require_choice("alternative", alternative, _TAILS)
    return _TAILS[alternative]


def evaluate(
    function: Callable[..., Floats | Sequence[Floats]],
    law: Law,
    arguments: Arguments,
    *,
    workers: int | None,
    dtypes: tuple[DTypeLike, ...] = (np.float64,),
    chunk_size: int = SLOW_CHUNK_SIZE,
) -> Any:
    """Call ``function(study, **others)`` on chunks of the valid elements of `arguments`.

    An argument's name decides its domain. The design and any `n_covariates` go into the study,
    which has the smallest possible whole size if none is given. The law's population value is
    passed as `effect`, and each other argument under its own name.
    """
    arguments = _without_zero_covariates(arguments)
    job = _CheckedCall(function, law, dtypes)
    # The general path costs several times what most functions do on one element.
    plain = type(workers) is int and PLAIN_NUMBERS.issuperset(map(type, arguments.values()))
    if plain and workers == 1 and (results := job.on_numbers(arguments)) is not None:
        return results
    with naming_elements(law, arguments):
        return apply(job, arguments, dtypes=dtypes, workers=workers, chunk_size=chunk_size)


def evaluate_values(
    function: Callable[..., Floats],
    law: Law,
    arguments: Arguments,
    *,
    workers: int | None,
    chunk_size: int = SLOW_CHUNK_SIZE,
) -> Values:
    """`evaluate`, for one real result."""
    values: Values = evaluate(function, law, arguments, workers=workers, chunk_size=chunk_size)
    return values


def evaluate_sizes(
    function: Callable[..., Floats],
    law: Law,
    arguments: Arguments,
    *,
    workers: int | None,
    chunk_size: int,
) -> Counts:
    """`evaluate`, for sample sizes. They are integers, unless a batch has to hold a NaN.

    One size has no others to spare, and a lazy batch cannot change its type, so those raise.
    """
    dtype = np.float64 if is_batch_with_nan(_without_zero_covariates(arguments)) else np.int64
    sizes: Counts = evaluate(
        function, law, arguments, workers=workers, dtypes=(dtype,), chunk_size=chunk_size
    )
    return sizes


def _without_zero_covariates(arguments: Arguments) -> Arguments:
    covariates = arguments.get("n_covariates")
    if type(covariates) in PLAIN_NUMBERS and covariates == 0:
        return {name: v for name, v in arguments.items() if name != "n_covariates"}
    return arguments


@dataclass(frozen=True)
class _CheckedCall:
    function: Callable[..., Floats | Sequence[Floats]]
    law: Law
    dtypes: tuple[DTypeLike, ...]

    def __call__(self, /, **values: Floats) -> Floats | list[Floats]:
        least = {name: float(value.min()) for name, value in values.items()}
        most = {name: float(value.max()) for name, value in values.items()}
        if domain.surely_holds(self.law, least, most):
            results = self._on_valid(values)
        else:
            results = self._on_doubtful(values)
        return results if len(results) > 1 else results[0]

    def on_numbers(self, numbers: Arguments) -> Any:
        """The result for one valid element, or None if it needs the general path."""
        try:
            given = {name: float(number) for name, number in numbers.items()}
        except OverflowError:
            return None
        if not domain.surely_holds(self.law, given, given):
            return None
        columns = np.array(list(given.values()))[:, None]
        with np.errstate(all="ignore"):
            results = self._on_valid(dict(zip(given, columns, strict=True)))
        scalars = [np.dtype(t).type(r[0]) for r, t in zip(results, self.dtypes, strict=True)]
        return tuple(scalars) if len(scalars) > 1 else scalars[0]

    def _on_doubtful(self, values: dict[str, Floats]) -> list[Floats]:
        missing = np.logical_or.reduce([np.isnan(value) for value in values.values()])
        if self.dtypes == (np.int64,):
            refuse(missing, "a sample size cannot be computed from NaN", values)
        results = [np.full(missing.shape, np.nan) for _ in self.dtypes]
        if missing.all():
            return results
        known = {name: value[~missing] for name, value in values.items()}
        if "x" in known:
            known["x"] = snap(known["x"], *self.law.support)
        require_valid_chunk(self.law, known)
        for result, part in zip(results, self._on_valid(known), strict=True):
            result[~missing] = part
        return results

    def _on_valid(self, values: dict[str, Floats]) -> list[Floats]:
        law, others = self.law, dict(values)
        if law.size_rule.name not in values:
            others[law.size_rule.name] = domain.smallest_size(law, values)
        design = {name: others.pop(name) for name in law.design}
        if "n_covariates" in others:
            design["n_covariates"] = others.pop("n_covariates")
        if law.effect in others:
            others["effect"] = others.pop(law.effect)
        answer = self.function(Study(law, design), **others)
        results = list(answer) if len(self.dtypes) > 1 else [np.asarray(answer)]
        failed = functools.reduce(np.logical_or, map(np.isnan, results))
        if np.count_nonzero(failed):
            where = first_flagged(values, failed)
            warn(f"no convergence at {where}; the result is NaN there", ConvergenceWarning)
        return results
