# Written by tools/make_stubs.py from the signatures beside it. Do not edit.
# A number is an array-like too, so the overloads overlap, and the first that fits is right.
# mypy: disable-error-code="overload-overlap"
# ruff: noqa: I001
# fmt: off

from .._arrays.annotations import Labelled
from .._arrays.annotations import Number
from .._arrays.annotations import Plain
from .._arrays.checks import Floats
from .._data.results.comparison import Comparison
from .._inference.driver import Alternative
from numpy import float64
from numpy import int64
from numpy.typing import NDArray
from typing import overload

__all__ = ["independent", "nonoverlapping", "overlapping", "power", "sample_size"]

@overload
def independent(r1: Number, n1: Number, r2: Number, n2: Number, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[float]: ...
@overload
def independent(r1: Plain, n1: Plain, r2: Plain, n2: Plain, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Floats]: ...
@overload
def independent(r1: Labelled | Plain, n1: Labelled | Plain, r2: Labelled | Plain,
                n2: Labelled | Plain, *, alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Labelled]: ...

@overload
def nonoverlapping(r12: Number, r34: Number, r13: Number, r14: Number, r23: Number, r24: Number,
                   n: Number, *, alternative: Alternative = "two-sided",
                   workers: int | None = 1) -> Comparison[float]: ...
@overload
def nonoverlapping(r12: Plain, r34: Plain, r13: Plain, r14: Plain, r23: Plain, r24: Plain, n: Plain,
                   *, alternative: Alternative = "two-sided",
                   workers: int | None = 1) -> Comparison[Floats]: ...
@overload
def nonoverlapping(r12: Labelled | Plain, r34: Labelled | Plain, r13: Labelled | Plain,
                   r14: Labelled | Plain, r23: Labelled | Plain, r24: Labelled | Plain,
                   n: Labelled | Plain, *, alternative: Alternative = "two-sided",
                   workers: int | None = 1) -> Comparison[Labelled]: ...

@overload
def overlapping(r12: Number, r13: Number, r23: Number, n: Number, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[float]: ...
@overload
def overlapping(r12: Plain, r13: Plain, r23: Plain, n: Plain, *,
                alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Floats]: ...
@overload
def overlapping(r12: Labelled | Plain, r13: Labelled | Plain, r23: Labelled | Plain,
                n: Labelled | Plain, *, alternative: Alternative = "two-sided",
                workers: int | None = 1) -> Comparison[Labelled]: ...

@overload
def power(rho1: Number, n1: Number, rho2: Number, n2: Number, *, alpha: Number = 0.05,
          alternative: Alternative = "two-sided", workers: int | None = 1) -> float: ...
@overload
def power(rho1: Plain, n1: Plain, rho2: Plain, n2: Plain, *, alpha: Plain = 0.05,
          alternative: Alternative = "two-sided", workers: int | None = 1) -> Floats: ...
@overload
def power(rho1: Labelled | Plain, n1: Labelled | Plain, rho2: Labelled | Plain,
          n2: Labelled | Plain, *, alpha: Labelled | Plain = 0.05,
          alternative: Alternative = "two-sided", workers: int | None = 1) -> Labelled: ...

@overload
def sample_size(rho1: Number, rho2: Number, *, power: Number = 0.8, ratio: Number = 1,
                alpha: Number = 0.05, alternative: Alternative = "two-sided",
                workers: int | None = 1) -> int64: ...
@overload
def sample_size(rho1: Plain, rho2: Plain, *, power: Plain = 0.8, ratio: Plain = 1,
                alpha: Plain = 0.05, alternative: Alternative = "two-sided",
                workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size(rho1: Labelled | Plain, rho2: Labelled | Plain, *, power: Labelled | Plain = 0.8,
                ratio: Labelled | Plain = 1, alpha: Labelled | Plain = 0.05,
                alternative: Alternative = "two-sided", workers: int | None = 1) -> Labelled: ...
