# Written by tools/make_stubs.py from the signatures beside it. Do not edit.
# A number is an array-like too, so the overloads overlap, and the first that fits is right.
# mypy: disable-error-code="overload-overlap"
# ruff: noqa: I001
# fmt: off

from .._arrays.annotations import Labelled
from .._arrays.annotations import Number
from .._arrays.annotations import Out
from .._arrays.annotations import Plain
from .._arrays.checks import Floats
from .._inference.driver import Alternative
from .._inference.significance import ConfidenceInterval
from .._laws.sampling import Seed
from .._laws.sampling import Size
from numpy.typing import ArrayLike
from typing import overload
from ._distribution import distribution as distribution

__all__ = ["cdf", "confidence_interval", "distribution", "isf", "logcdf", "logpdf", "logsf", "mean",
           "pdf", "power", "ppf", "rvs", "sf", "var"]

@overload
def cdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def cdf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def cdf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *,
        out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def cdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def confidence_interval(x: Number, dfn: Number, dfd: Number, *, confidence_level: Number = 0.95,
                        alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[float]: ...
@overload
def confidence_interval(x: Plain, dfn: Plain, dfd: Plain, *, confidence_level: Plain = 0.95,
                        alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Floats]: ...
@overload
def confidence_interval(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, *,
                        confidence_level: Labelled | Plain = 0.95,
                        alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Labelled]: ...

@overload
def isf(q: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def isf(q: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def isf(q: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *,
        out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def isf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def logcdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logcdf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
           workers: int | None = 1) -> Floats: ...
@overload
def logcdf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain,
           *, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def logcdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
           workers: int | None = 1) -> Floats: ...

@overload
def logpdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logpdf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
           workers: int | None = 1) -> Floats: ...
@overload
def logpdf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain,
           *, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def logpdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
           workers: int | None = 1) -> Floats: ...

@overload
def logsf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
          workers: int | None = 1) -> float: ...
@overload
def logsf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
          workers: int | None = 1) -> Floats: ...
@overload
def logsf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain,
          *, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def logsf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
          workers: int | None = 1) -> Floats: ...

@overload
def mean(dfn: Number, dfd: Number, nc: Number, *, out: None = None,
         workers: int | None = 1) -> float: ...
@overload
def mean(dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
         workers: int | None = 1) -> Floats: ...
@overload
def mean(dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *, out: None = None,
         workers: int | None = 1) -> Labelled: ...
@overload
def mean(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
         workers: int | None = 1) -> Floats: ...

@overload
def pdf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def pdf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def pdf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *,
        out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def pdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def power(dfn: Number, dfd: Number, nc: Number, alpha: Number = 0.05, *,
          workers: int | None = 1) -> float: ...
@overload
def power(dfn: Plain, dfd: Plain, nc: Plain, alpha: Plain = 0.05, *,
          workers: int | None = 1) -> Floats: ...
@overload
def power(dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain,
          alpha: Labelled | Plain = 0.05, *, workers: int | None = 1) -> Labelled: ...

@overload
def ppf(q: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def ppf(q: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def ppf(q: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *,
        out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def ppf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def rvs(dfn: Number, dfd: Number, nc: Number, size: None = None, rng: Seed = None) -> float: ...
@overload
def rvs(dfn: Plain, dfd: Plain, nc: Plain, size: Size | None = None,
        rng: Seed = None) -> Floats: ...
@overload
def rvs(dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain,
        size: Size | None = None, rng: Seed = None) -> Labelled: ...

@overload
def sf(x: Number, dfn: Number, dfd: Number, nc: Number, *, out: None = None,
       workers: int | None = 1) -> float: ...
@overload
def sf(x: Plain, dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
       workers: int | None = 1) -> Floats: ...
@overload
def sf(x: Labelled | Plain, dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *,
       out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def sf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
       workers: int | None = 1) -> Floats: ...

@overload
def var(dfn: Number, dfd: Number, nc: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def var(dfn: Plain, dfd: Plain, nc: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def var(dfn: Labelled | Plain, dfd: Labelled | Plain, nc: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def var(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...
