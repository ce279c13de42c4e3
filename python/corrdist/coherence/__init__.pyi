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
from .._inference.estimation import R2Method
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.moments import Stats
from .._laws.sampling import Seed
from .._laws.sampling import Size
from ._from_data import Window
from numpy import float64
from numpy import int64
from numpy.typing import ArrayLike
from numpy.typing import NDArray
from typing import overload
from .._data.spectra.result import CoherenceAnalysis as CoherenceAnalysis
from ._from_data import analyze as analyze
from ._distribution import distribution as distribution
from ._distribution import tabulate as tabulate
from ._from_statistic import tabulate_interval as tabulate_interval

__all__ = ["CoherenceAnalysis", "analyze", "cdf", "confidence_interval", "detectable_effect",
           "distribution", "effective_segments", "estimate", "isf", "logcdf", "logpdf", "logsf",
           "mean", "moment", "pdf", "power", "ppf", "pvalue", "rvs", "sample_size",
           "sample_size_for_width", "sf", "stats", "tabulate", "tabulate_interval", "var"]

@overload
def cdf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def cdf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def cdf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
        n_inputs: Labelled | Plain = 1, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def cdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out, workers: int | None = 1) -> Floats: ...

@overload
def confidence_interval(x: Number, n_segments: Number, *, n_inputs: Number = 1,
                        confidence_level: Number = 0.95, alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[float]: ...
@overload
def confidence_interval(x: Plain, n_segments: Plain, *, n_inputs: Plain = 1,
                        confidence_level: Plain = 0.95, alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Floats]: ...
@overload
def confidence_interval(x: Labelled | Plain, n_segments: Labelled | Plain, *,
                        n_inputs: Labelled | Plain = 1, confidence_level: Labelled | Plain = 0.95,
                        alternative: Alternative = "two-sided",
                        workers: int | None = 1) -> ConfidenceInterval[Labelled]: ...

@overload
def detectable_effect(n_segments: Number, *, n_inputs: Number = 1, power: Number = 0.8,
                      null: Number = 0.0, alpha: Number = 0.05,
                      alternative: Alternative = "greater", side: Side | None = None,
                      workers: int | None = 1) -> float: ...
@overload
def detectable_effect(n_segments: Plain, *, n_inputs: Plain = 1, power: Plain = 0.8,
                      null: Plain = 0.0, alpha: Plain = 0.05, alternative: Alternative = "greater",
                      side: Side | None = None, workers: int | None = 1) -> Floats: ...
@overload
def detectable_effect(n_segments: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
                      power: Labelled | Plain = 0.8, null: Labelled | Plain = 0.0,
                      alpha: Labelled | Plain = 0.05, alternative: Alternative = "greater",
                      side: Side | None = None, workers: int | None = 1) -> Labelled: ...

@overload
def effective_segments(length: Number, window: Window = "hann", nperseg: int | None = None,
                       noverlap: int | None = None) -> float: ...
@overload
def effective_segments(length: Plain, window: Window = "hann", nperseg: int | None = None,
                       noverlap: int | None = None) -> Floats: ...
@overload
def effective_segments(length: Labelled | Plain, window: Window = "hann",
                       nperseg: int | None = None, noverlap: int | None = None) -> Labelled: ...

@overload
def estimate(x: Number, n_segments: Number, *, n_inputs: Number = 1,
             method: R2Method = "olkin-pratt", workers: int | None = 1) -> float: ...
@overload
def estimate(x: Plain, n_segments: Plain, *, n_inputs: Plain = 1, method: R2Method = "olkin-pratt",
             workers: int | None = 1) -> Floats: ...
@overload
def estimate(x: Labelled | Plain, n_segments: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
             method: R2Method = "olkin-pratt", workers: int | None = 1) -> Labelled: ...

@overload
def isf(q: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def isf(q: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def isf(q: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
        n_inputs: Labelled | Plain = 1, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def isf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logcdf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logcdf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1,
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logcdf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
           n_inputs: Labelled | Plain = 1, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logcdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logpdf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logpdf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1,
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logpdf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
           n_inputs: Labelled | Plain = 1, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logpdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logsf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
          workers: int | None = 1) -> float: ...
@overload
def logsf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1,
          out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logsf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
          n_inputs: Labelled | Plain = 1, out: None = None,
          workers: int | None = 1) -> Labelled: ...
@overload
def logsf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
          out: Out, workers: int | None = 1) -> Floats: ...

@overload
def mean(n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
         workers: int | None = 1) -> float: ...
@overload
def mean(n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
         workers: int | None = 1) -> Floats: ...
@overload
def mean(n_segments: Labelled | Plain, gamma2: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
         out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def mean(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1, out: Out,
         workers: int | None = 1) -> Floats: ...

@overload
def moment(order: int, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1,
           out: None = None, workers: int | None = 1) -> float: ...
@overload
def moment(order: int, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1,
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def moment(order: int, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
           n_inputs: Labelled | Plain = 1, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def moment(order: int, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
           out: Out, workers: int | None = 1) -> Floats: ...

@overload
def pdf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def pdf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def pdf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
        n_inputs: Labelled | Plain = 1, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def pdf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out, workers: int | None = 1) -> Floats: ...

@overload
def power(n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, null: Number = 0.0,
          alpha: Number = 0.05, alternative: Alternative = "greater",
          workers: int | None = 1) -> float: ...
@overload
def power(n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, null: Plain = 0.0,
          alpha: Plain = 0.05, alternative: Alternative = "greater",
          workers: int | None = 1) -> Floats: ...
@overload
def power(n_segments: Labelled | Plain, gamma2: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
          null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
          alternative: Alternative = "greater", workers: int | None = 1) -> Labelled: ...

@overload
def ppf(q: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def ppf(q: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def ppf(q: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
        n_inputs: Labelled | Plain = 1, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def ppf(q: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1,
        out: Out, workers: int | None = 1) -> Floats: ...

@overload
def pvalue(x: Number, n_segments: Number, *, n_inputs: Number = 1, null: Number = 0.0,
           alternative: Alternative = "greater", workers: int | None = 1) -> float: ...
@overload
def pvalue(x: Plain, n_segments: Plain, *, n_inputs: Plain = 1, null: Plain = 0.0,
           alternative: Alternative = "greater", workers: int | None = 1) -> Floats: ...
@overload
def pvalue(x: Labelled | Plain, n_segments: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
           null: Labelled | Plain = 0.0, alternative: Alternative = "greater",
           workers: int | None = 1) -> Labelled: ...

@overload
def rvs(n_segments: Number, gamma2: Number, size: None = None, rng: Seed = None, *,
        n_inputs: Number = 1) -> float: ...
@overload
def rvs(n_segments: Plain, gamma2: Plain, size: Size | None = None, rng: Seed = None, *,
        n_inputs: Plain = 1) -> Floats: ...
@overload
def rvs(n_segments: Labelled | Plain, gamma2: Labelled | Plain, size: Size | None = None,
        rng: Seed = None, *, n_inputs: Labelled | Plain = 1) -> Labelled: ...

@overload
def sample_size(gamma2: Number, *, n_inputs: Number = 1, power: Number = 0.8, null: Number = 0.0,
                alpha: Number = 0.05, alternative: Alternative = "greater",
                workers: int | None = 1) -> int64: ...
@overload
def sample_size(gamma2: Plain, *, n_inputs: Plain = 1, power: Plain = 0.8, null: Plain = 0.0,
                alpha: Plain = 0.05, alternative: Alternative = "greater",
                workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size(gamma2: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
                power: Labelled | Plain = 0.8, null: Labelled | Plain = 0.0,
                alpha: Labelled | Plain = 0.05, alternative: Alternative = "greater",
                workers: int | None = 1) -> Labelled: ...

@overload
def sample_size_for_width(gamma2: Number, width: Number, *, n_inputs: Number = 1,
                          confidence_level: Number = 0.95, assurance: Number | None = None,
                          workers: int | None = 1) -> int64: ...
@overload
def sample_size_for_width(gamma2: Plain, width: Plain, *, n_inputs: Plain = 1,
                          confidence_level: Plain = 0.95, assurance: Plain | None = None,
                          workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size_for_width(gamma2: Labelled | Plain, width: Labelled | Plain, *,
                          n_inputs: Labelled | Plain = 1, confidence_level: Labelled | Plain = 0.95,
                          assurance: Labelled | Plain | None = None,
                          workers: int | None = 1) -> Labelled: ...

@overload
def sf(x: Number, n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
       workers: int | None = 1) -> float: ...
@overload
def sf(x: Plain, n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
       workers: int | None = 1) -> Floats: ...
@overload
def sf(x: Labelled | Plain, n_segments: Labelled | Plain, gamma2: Labelled | Plain, *,
       n_inputs: Labelled | Plain = 1, out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def sf(x: ArrayLike, n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1, out: Out,
       workers: int | None = 1) -> Floats: ...

@overload
def stats(n_segments: Number, gamma2: Number, *, n_inputs: Number = 1,
          workers: int | None = 1) -> Stats[float]: ...
@overload
def stats(n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1,
          workers: int | None = 1) -> Stats[Floats]: ...
@overload
def stats(n_segments: Labelled | Plain, gamma2: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
          workers: int | None = 1) -> Stats[Labelled]: ...

@overload
def var(n_segments: Number, gamma2: Number, *, n_inputs: Number = 1, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def var(n_segments: Plain, gamma2: Plain, *, n_inputs: Plain = 1, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def var(n_segments: Labelled | Plain, gamma2: Labelled | Plain, *, n_inputs: Labelled | Plain = 1,
        out: None = None, workers: int | None = 1) -> Labelled: ...
@overload
def var(n_segments: ArrayLike, gamma2: ArrayLike, *, n_inputs: ArrayLike = 1, out: Out,
        workers: int | None = 1) -> Floats: ...
