"""From the user's arguments to checked chunks: inference raises where a distribution warns."""

import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import DTypeLike

from .._arrays.checks import Flags, Floats, first_flagged, require_choice, snap
from .._arrays.elementwise import apply, is_batch_with_nan
from .._arrays.errors import ConvergenceWarning, warn
from .._laws.evaluate import PLAIN_NUMBERS
from .._laws.law import Law
from . import domain
from .study import Study

Alternative = Literal["two-sided", "less", "greater"]

# For functions that call the kernels dozens of times, since Ctrl-C waits for a chunk.
_CHUNK_SIZE = 4096
_TAILS = {"two-sided": (False, True), "less": (False,), "greater": (True,)}


def rejecting_tails(alternative: str) -> tuple[bool, ...]:
    """The tails in which a test rejects, True for the upper one. They share alpha equally."""
    require_choice("alternative", alternative, _TAILS)
    return _TAILS[alternative]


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

    An argument's name decides its domain. The design and any `n_covariates` go into the study,
    which has the smallest possible whole size if none is given.
    """
    arguments = _without_zero_covariates(arguments)
    job = _CheckedCall(function, law, tuple(arguments), dtypes)
    # The general path costs several times what most functions do on one element.
    plain = type(workers) is int and PLAIN_NUMBERS.issuperset(map(type, arguments.values()))
    if plain and workers == 1 and (results := job.on_numbers(*arguments.values())) is not None:
        return results
    return apply(job, arguments, dtypes=dtypes, workers=workers, chunk_size=chunk_size)


def evaluate_sizes(
    function: Callable[..., Any], law: Law, arguments: Mapping[str, Any], **options: Any
) -> Any:
    """`evaluate`, for sample sizes. They are integers, unless a batch has to hold a NaN.

    One size has no others to spare, and a lazy batch cannot change its type, so those raise.
    """
    dtype = np.float64 if is_batch_with_nan(_without_zero_covariates(arguments)) else np.int64
    return evaluate(function, law, arguments, dtypes=(dtype,), **options)


def _without_zero_covariates(arguments: Mapping[str, Any]) -> Mapping[str, Any]:
    covariates = arguments.get("n_covariates")
    if type(covariates) in PLAIN_NUMBERS and covariates == 0:
        return {name: v for name, v in arguments.items() if name != "n_covariates"}
    return arguments


def refuse(flags: Flags, reason: str, values: Mapping[str, Floats]) -> None:
    """Raise ValueError if any element is flagged, quoting the first."""
    if flags.any():
        raise ValueError(f"{reason}, got {first_flagged(values, flags)}")


@dataclass(frozen=True)
class _CheckedCall:
    function: Callable[..., Any]
    law: Law
    names: tuple[str, ...]
    dtypes: tuple[DTypeLike, ...]

    def __call__(self, *columns: Floats) -> Any:
        values = dict(zip(self.names, columns, strict=True))
        least = {name: float(value.min()) for name, value in values.items()}
        most = {name: float(value.max()) for name, value in values.items()}
        if domain.surely_holds(self.law, least, most):
            results = self._on_valid(values)
        else:
            results = self._on_doubtful(values)
        return results if len(results) > 1 else results[0]

    def on_numbers(self, *numbers: float) -> Any:
        """The result for one valid element, or None if it needs the general path."""
        try:
            given = dict(zip(self.names, map(float, numbers), strict=True))
        except OverflowError:
            return None
        if not domain.surely_holds(self.law, given, given):
            return None
        columns = np.array(list(given.values()))[:, None]
        with np.errstate(all="ignore"):
            results = self._on_valid(dict(zip(self.names, columns, strict=True)))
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
        domain.require_valid(self.law, known)
        for result, part in zip(results, self._on_valid(known), strict=True):
            result[~missing] = part
        return results

    def _on_valid(self, values: dict[str, Floats]) -> list[Floats]:
        others = dict(values)
        size, *predictors = (others.pop(name, None) for name in self.law.design)
        covariates = others.pop("n_covariates", None)
        if size is None:
            size = domain.smallest_size(self.law, values)
        k = values[self.law.design[1]] if predictors else np.ones(size.shape)
        answer = self.function(Study.of(self.law, size, k, covariates), *others.values())
        results = list(answer) if len(self.dtypes) > 1 else [answer]
        failed = functools.reduce(np.logical_or, map(np.isnan, results))
        if np.count_nonzero(failed):
            where = first_flagged(values, failed)
            warn(f"no convergence at {where}; the result is NaN there", ConvergenceWarning)
        return results
