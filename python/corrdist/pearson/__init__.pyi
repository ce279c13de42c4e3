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
from .._inference.equivalence import Claim
from .._inference.estimation import Method
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.moments import Stats
from .._laws.sampling import Seed
from .._laws.sampling import Size
from numpy import float64
from numpy import int64
from numpy.typing import ArrayLike
from numpy.typing import NDArray
from typing import overload
from ._from_data import analyze as analyze
from ._distribution import distribution as distribution
from ._from_data import pairwise as pairwise
from ._distribution import tabulate as tabulate
from ._from_statistic import tabulate_interval as tabulate_interval

__all__ = ["analyze", "bayes_factor", "cdf", "confidence_interval", "credible_interval",
           "detectable_effect", "distribution", "estimate", "isf", "logcdf", "logpdf", "logsf",
           "mean", "moment", "pairwise", "pdf", "power", "ppf", "prob_positive", "pvalue", "rvs",
           "sample_size", "sample_size_for_width", "sf", "stats", "tabulate", "tabulate_interval",
           "tilde_moment", "var"]

@overload
def bayes_factor(x: Number, n: Number, *, scale: Number = 1.0,
                 alternative: Alternative = "two-sided", log: bool = False,
                 n_covariates: Number = 0, workers: int | None = 1) -> float: ...
@overload
def bayes_factor(x: Plain, n: Plain, *, scale: Plain = 1.0, alternative: Alternative = "two-sided",
                 log: bool = False, n_covariates: Plain = 0, workers: int | None = 1) -> Floats: ...
@overload
def bayes_factor(x: Labelled | Plain, n: Labelled | Plain, *, scale: Labelled | Plain = 1.0,
                 alternative: Alternative = "two-sided", log: bool = False,
                 n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def cdf(x: Number, n: Number, rho: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def cdf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def cdf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def cdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def confidence_interval(x: Number, n: Number, *, confidence_level: Number = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Number = 0,
                        workers: int | None = 1) -> ConfidenceInterval[float]: ...
@overload
def confidence_interval(x: Plain, n: Plain, *, confidence_level: Plain = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Plain = 0,
                        workers: int | None = 1) -> ConfidenceInterval[Floats]: ...
@overload
def confidence_interval(x: Labelled | Plain, n: Labelled | Plain, *,
                        confidence_level: Labelled | Plain = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Labelled | Plain = 0,
                        workers: int | None = 1) -> ConfidenceInterval[Labelled]: ...

@overload
def credible_interval(x: Number, n: Number, *, scale: Number = 1.0, credible_level: Number = 0.95,
                      n_covariates: Number = 0,
                      workers: int | None = 1) -> ConfidenceInterval[float]: ...
@overload
def credible_interval(x: Plain, n: Plain, *, scale: Plain = 1.0, credible_level: Plain = 0.95,
                      n_covariates: Plain = 0,
                      workers: int | None = 1) -> ConfidenceInterval[Floats]: ...
@overload
def credible_interval(x: Labelled | Plain, n: Labelled | Plain, *, scale: Labelled | Plain = 1.0,
                      credible_level: Labelled | Plain = 0.95, n_covariates: Labelled | Plain = 0,
                      workers: int | None = 1) -> ConfidenceInterval[Labelled]: ...

@overload
def detectable_effect(n: Number, *, power: Number = 0.8, null: Number = 0.0, alpha: Number = 0.05,
                      alternative: Alternative = "two-sided", side: Side | None = None,
                      n_covariates: Number = 0, workers: int | None = 1) -> float: ...
@overload
def detectable_effect(n: Plain, *, power: Plain = 0.8, null: Plain = 0.0, alpha: Plain = 0.05,
                      alternative: Alternative = "two-sided", side: Side | None = None,
                      n_covariates: Plain = 0, workers: int | None = 1) -> Floats: ...
@overload
def detectable_effect(n: Labelled | Plain, *, power: Labelled | Plain = 0.8,
                      null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
                      alternative: Alternative = "two-sided", side: Side | None = None,
                      n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def estimate(x: Number, n: Number, *, method: Method = "olkin-pratt", n_covariates: Number = 0,
             workers: int | None = 1) -> float: ...
@overload
def estimate(x: Plain, n: Plain, *, method: Method = "olkin-pratt", n_covariates: Plain = 0,
             workers: int | None = 1) -> Floats: ...
@overload
def estimate(x: Labelled | Plain, n: Labelled | Plain, *, method: Method = "olkin-pratt",
             n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def isf(q: Number, n: Number, rho: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def isf(q: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def isf(q: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def isf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def logcdf(x: Number, n: Number, rho: Number, *, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logcdf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
           workers: int | None = 1) -> Floats: ...
@overload
def logcdf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logcdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
           workers: int | None = 1) -> Floats: ...

@overload
def logpdf(x: Number, n: Number, rho: Number, *, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def logpdf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
           workers: int | None = 1) -> Floats: ...
@overload
def logpdf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logpdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
           workers: int | None = 1) -> Floats: ...

@overload
def logsf(x: Number, n: Number, rho: Number, *, out: None = None,
          workers: int | None = 1) -> float: ...
@overload
def logsf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
          workers: int | None = 1) -> Floats: ...
@overload
def logsf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
          workers: int | None = 1) -> Labelled: ...
@overload
def logsf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
          workers: int | None = 1) -> Floats: ...

@overload
def mean(n: Number, rho: Number, *, out: None = None, workers: int | None = 1) -> float: ...
@overload
def mean(n: Plain, rho: Plain, *, out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def mean(n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
         workers: int | None = 1) -> Labelled: ...
@overload
def mean(n: ArrayLike, rho: ArrayLike, *, out: Out, workers: int | None = 1) -> Floats: ...

@overload
def moment(order: int, n: Number, rho: Number, *, out: None = None,
           workers: int | None = 1) -> float: ...
@overload
def moment(order: int, n: Plain, rho: Plain, *, out: Out | None = None,
           workers: int | None = 1) -> Floats: ...
@overload
def moment(order: int, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: Out,
           workers: int | None = 1) -> Floats: ...

@overload
def pdf(x: Number, n: Number, rho: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def pdf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def pdf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def pdf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def power(n: Number, rho: Number, *, null: Number = 0.0, alpha: Number = 0.05,
          alternative: Claim = "two-sided", margin: Number | None = None, n_covariates: Number = 0,
          workers: int | None = 1) -> float: ...
@overload
def power(n: Plain, rho: Plain, *, null: Plain = 0.0, alpha: Plain = 0.05,
          alternative: Claim = "two-sided", margin: Plain | None = None, n_covariates: Plain = 0,
          workers: int | None = 1) -> Floats: ...
@overload
def power(n: Labelled | Plain, rho: Labelled | Plain, *, null: Labelled | Plain = 0.0,
          alpha: Labelled | Plain = 0.05, alternative: Claim = "two-sided",
          margin: Labelled | Plain | None = None, n_covariates: Labelled | Plain = 0,
          workers: int | None = 1) -> Labelled: ...

@overload
def ppf(q: Number, n: Number, rho: Number, *, out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def ppf(q: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
        workers: int | None = 1) -> Floats: ...
@overload
def ppf(q: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def ppf(q: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
        workers: int | None = 1) -> Floats: ...

@overload
def prob_positive(n: Number, rho: Number, *, out: None = None,
                  workers: int | None = 1) -> float: ...
@overload
def prob_positive(n: Plain, rho: Plain, *, out: Out | None = None,
                  workers: int | None = 1) -> Floats: ...
@overload
def prob_positive(n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
                  workers: int | None = 1) -> Labelled: ...
@overload
def prob_positive(n: ArrayLike, rho: ArrayLike, *, out: Out, workers: int | None = 1) -> Floats: ...

@overload
def pvalue(x: Number, n: Number, *, null: Number = 0.0, alternative: Claim = "two-sided",
           margin: Number | None = None, n_covariates: Number = 0,
           workers: int | None = 1) -> float: ...
@overload
def pvalue(x: Plain, n: Plain, *, null: Plain = 0.0, alternative: Claim = "two-sided",
           margin: Plain | None = None, n_covariates: Plain = 0,
           workers: int | None = 1) -> Floats: ...
@overload
def pvalue(x: Labelled | Plain, n: Labelled | Plain, *, null: Labelled | Plain = 0.0,
           alternative: Claim = "two-sided", margin: Labelled | Plain | None = None,
           n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def rvs(n: Number, rho: Number, size: None = None, rng: Seed = None) -> float: ...
@overload
def rvs(n: Plain, rho: Plain, size: Size | None = None, rng: Seed = None) -> Floats: ...
@overload
def rvs(n: Labelled | Plain, rho: Labelled | Plain, size: Size | None = None,
        rng: Seed = None) -> Labelled: ...

@overload
def sample_size(rho: Number, *, power: Number = 0.8, null: Number = 0.0, alpha: Number = 0.05,
                alternative: Claim = "two-sided", margin: Number | None = None,
                n_covariates: Number = 0, workers: int | None = 1) -> int64: ...
@overload
def sample_size(rho: Plain, *, power: Plain = 0.8, null: Plain = 0.0, alpha: Plain = 0.05,
                alternative: Claim = "two-sided", margin: Plain | None = None,
                n_covariates: Plain = 0, workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size(rho: Labelled | Plain, *, power: Labelled | Plain = 0.8,
                null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
                alternative: Claim = "two-sided", margin: Labelled | Plain | None = None,
                n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def sample_size_for_width(rho: Number, width: Number, *, confidence_level: Number = 0.95,
                          assurance: Number | None = None, n_covariates: Number = 0,
                          workers: int | None = 1) -> int64: ...
@overload
def sample_size_for_width(rho: Plain, width: Plain, *, confidence_level: Plain = 0.95,
                          assurance: Plain | None = None, n_covariates: Plain = 0,
                          workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size_for_width(rho: Labelled | Plain, width: Labelled | Plain, *,
                          confidence_level: Labelled | Plain = 0.95,
                          assurance: Labelled | Plain | None = None,
                          n_covariates: Labelled | Plain = 0,
                          workers: int | None = 1) -> Labelled: ...

@overload
def sf(x: Number, n: Number, rho: Number, *, out: None = None,
       workers: int | None = 1) -> float: ...
@overload
def sf(x: Plain, n: Plain, rho: Plain, *, out: Out | None = None,
       workers: int | None = 1) -> Floats: ...
@overload
def sf(x: Labelled | Plain, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
       workers: int | None = 1) -> Labelled: ...
@overload
def sf(x: ArrayLike, n: ArrayLike, rho: ArrayLike, *, out: Out,
       workers: int | None = 1) -> Floats: ...

@overload
def stats(n: Number, rho: Number, *, workers: int | None = 1) -> Stats[float]: ...
@overload
def stats(n: Plain, rho: Plain, *, workers: int | None = 1) -> Stats[Floats]: ...
@overload
def stats(n: Labelled | Plain, rho: Labelled | Plain, *,
          workers: int | None = 1) -> Stats[Labelled]: ...

@overload
def tilde_moment(order: int, n: Number, rho: Number, *, out: None = None,
                 workers: int | None = 1) -> float: ...
@overload
def tilde_moment(order: int, n: Plain, rho: Plain, *, out: Out | None = None,
                 workers: int | None = 1) -> Floats: ...
@overload
def tilde_moment(order: int, n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
                 workers: int | None = 1) -> Labelled: ...
@overload
def tilde_moment(order: int, n: ArrayLike, rho: ArrayLike, *, out: Out,
                 workers: int | None = 1) -> Floats: ...

@overload
def var(n: Number, rho: Number, *, out: None = None, workers: int | None = 1) -> float: ...
@overload
def var(n: Plain, rho: Plain, *, out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def var(n: Labelled | Plain, rho: Labelled | Plain, *, out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def var(n: ArrayLike, rho: ArrayLike, *, out: Out, workers: int | None = 1) -> Floats: ...
