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
from .._inference.estimation import R2Method
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import Predictors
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
from ._distribution import tabulate as tabulate
from ._from_statistic import tabulate_interval as tabulate_interval

__all__ = ["analyze", "bayes_factor", "cdf", "confidence_interval", "detectable_effect",
           "distribution", "estimate", "isf", "logcdf", "logpdf", "logsf", "mean", "moment", "pdf",
           "power", "ppf", "pvalue", "rvs", "sample_size", "sample_size_for_width", "sf", "stats",
           "tabulate", "tabulate_interval", "var"]

@overload
def bayes_factor(x: Number, n: Number, k: Number, *, scale: Number = 2 ** 0.5 / 4,
                 log: bool = False, n_covariates: Number = 0, workers: int | None = 1) -> float: ...
@overload
def bayes_factor(x: Plain, n: Plain, k: Plain, *, scale: Plain = 2 ** 0.5 / 4, log: bool = False,
                 n_covariates: Plain = 0, workers: int | None = 1) -> Floats: ...
@overload
def bayes_factor(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, *,
                 scale: Labelled | Plain = 2 ** 0.5 / 4, log: bool = False,
                 n_covariates: Labelled | Plain = 0, workers: int | None = 1) -> Labelled: ...

@overload
def cdf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
        out: None = None, workers: int | None = 1) -> float: ...
@overload
def cdf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def cdf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
        predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def cdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def confidence_interval(x: Number, n: Number, k: Number, *, confidence_level: Number = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Number = 0,
                        predictors: Predictors = "random",
                        workers: int | None = 1) -> ConfidenceInterval[float]: ...
@overload
def confidence_interval(x: Plain, n: Plain, k: Plain, *, confidence_level: Plain = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Plain = 0,
                        predictors: Predictors = "random",
                        workers: int | None = 1) -> ConfidenceInterval[Floats]: ...
@overload
def confidence_interval(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, *,
                        confidence_level: Labelled | Plain = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: Labelled | Plain = 0,
                        predictors: Predictors = "random",
                        workers: int | None = 1) -> ConfidenceInterval[Labelled]: ...

@overload
def detectable_effect(n: Number, k: Number, *, power: Number = 0.8, null: Number = 0.0,
                      alpha: Number = 0.05, alternative: Alternative = "greater",
                      side: Side | None = None, n_covariates: Number = 0,
                      predictors: Predictors = "random", workers: int | None = 1) -> float: ...
@overload
def detectable_effect(n: Plain, k: Plain, *, power: Plain = 0.8, null: Plain = 0.0,
                      alpha: Plain = 0.05, alternative: Alternative = "greater",
                      side: Side | None = None, n_covariates: Plain = 0,
                      predictors: Predictors = "random", workers: int | None = 1) -> Floats: ...
@overload
def detectable_effect(n: Labelled | Plain, k: Labelled | Plain, *, power: Labelled | Plain = 0.8,
                      null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
                      alternative: Alternative = "greater", side: Side | None = None,
                      n_covariates: Labelled | Plain = 0, predictors: Predictors = "random",
                      workers: int | None = 1) -> Labelled: ...

@overload
def estimate(x: Number, n: Number, k: Number, *, method: R2Method = "olkin-pratt",
             n_covariates: Number = 0, predictors: Predictors = "random",
             workers: int | None = 1) -> float: ...
@overload
def estimate(x: Plain, n: Plain, k: Plain, *, method: R2Method = "olkin-pratt",
             n_covariates: Plain = 0, predictors: Predictors = "random",
             workers: int | None = 1) -> Floats: ...
@overload
def estimate(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, *,
             method: R2Method = "olkin-pratt", n_covariates: Labelled | Plain = 0,
             predictors: Predictors = "random", workers: int | None = 1) -> Labelled: ...

@overload
def isf(q: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
        out: None = None, workers: int | None = 1) -> float: ...
@overload
def isf(q: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def isf(q: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
        predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def isf(q: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logcdf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
           out: None = None, workers: int | None = 1) -> float: ...
@overload
def logcdf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logcdf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
           predictors: Predictors = "random", out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logcdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logpdf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
           out: None = None, workers: int | None = 1) -> float: ...
@overload
def logpdf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logpdf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
           predictors: Predictors = "random", out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def logpdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def logsf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
          out: None = None, workers: int | None = 1) -> float: ...
@overload
def logsf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
          out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def logsf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
          predictors: Predictors = "random", out: None = None,
          workers: int | None = 1) -> Labelled: ...
@overload
def logsf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
          predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def mean(n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random", out: None = None,
         workers: int | None = 1) -> float: ...
@overload
def mean(n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
         out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def mean(n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
         predictors: Predictors = "random", out: None = None,
         workers: int | None = 1) -> Labelled: ...
@overload
def mean(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, predictors: Predictors = "random",
         out: Out, workers: int | None = 1) -> Floats: ...

@overload
def moment(order: int, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
           out: None = None, workers: int | None = 1) -> float: ...
@overload
def moment(order: int, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
           out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def moment(order: int, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
           predictors: Predictors = "random", out: None = None,
           workers: int | None = 1) -> Labelled: ...
@overload
def moment(order: int, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
           predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def pdf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
        out: None = None, workers: int | None = 1) -> float: ...
@overload
def pdf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def pdf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
        predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def pdf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def power(n: Number, k: Number, rho2: Number, *, null: Number = 0.0, alpha: Number = 0.05,
          alternative: Claim = "greater", margin: Number | None = None, n_covariates: Number = 0,
          predictors: Predictors = "random", workers: int | None = 1) -> float: ...
@overload
def power(n: Plain, k: Plain, rho2: Plain, *, null: Plain = 0.0, alpha: Plain = 0.05,
          alternative: Claim = "greater", margin: Plain | None = None, n_covariates: Plain = 0,
          predictors: Predictors = "random", workers: int | None = 1) -> Floats: ...
@overload
def power(n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
          null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
          alternative: Claim = "greater", margin: Labelled | Plain | None = None,
          n_covariates: Labelled | Plain = 0, predictors: Predictors = "random",
          workers: int | None = 1) -> Labelled: ...

@overload
def ppf(q: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
        out: None = None, workers: int | None = 1) -> float: ...
@overload
def ppf(q: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def ppf(q: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
        predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def ppf(q: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
        predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def pvalue(x: Number, n: Number, k: Number, *, null: Number = 0.0, alternative: Claim = "greater",
           margin: Number | None = None, n_covariates: Number = 0,
           predictors: Predictors = "random", workers: int | None = 1) -> float: ...
@overload
def pvalue(x: Plain, n: Plain, k: Plain, *, null: Plain = 0.0, alternative: Claim = "greater",
           margin: Plain | None = None, n_covariates: Plain = 0, predictors: Predictors = "random",
           workers: int | None = 1) -> Floats: ...
@overload
def pvalue(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, *,
           null: Labelled | Plain = 0.0, alternative: Claim = "greater",
           margin: Labelled | Plain | None = None, n_covariates: Labelled | Plain = 0,
           predictors: Predictors = "random", workers: int | None = 1) -> Labelled: ...

@overload
def rvs(n: Number, k: Number, rho2: Number, size: None = None, rng: Seed = None, *,
        predictors: Predictors = "random") -> float: ...
@overload
def rvs(n: Plain, k: Plain, rho2: Plain, size: Size | None = None, rng: Seed = None, *,
        predictors: Predictors = "random") -> Floats: ...
@overload
def rvs(n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, size: Size | None = None,
        rng: Seed = None, *, predictors: Predictors = "random") -> Labelled: ...

@overload
def sample_size(k: Number, rho2: Number, *, power: Number = 0.8, null: Number = 0.0,
                alpha: Number = 0.05, alternative: Claim = "greater", margin: Number | None = None,
                n_covariates: Number = 0, predictors: Predictors = "random",
                workers: int | None = 1) -> int64: ...
@overload
def sample_size(k: Plain, rho2: Plain, *, power: Plain = 0.8, null: Plain = 0.0,
                alpha: Plain = 0.05, alternative: Claim = "greater", margin: Plain | None = None,
                n_covariates: Plain = 0, predictors: Predictors = "random",
                workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size(k: Labelled | Plain, rho2: Labelled | Plain, *, power: Labelled | Plain = 0.8,
                null: Labelled | Plain = 0.0, alpha: Labelled | Plain = 0.05,
                alternative: Claim = "greater", margin: Labelled | Plain | None = None,
                n_covariates: Labelled | Plain = 0, predictors: Predictors = "random",
                workers: int | None = 1) -> Labelled: ...

@overload
def sample_size_for_width(k: Number, rho2: Number, width: Number, *,
                          confidence_level: Number = 0.95, assurance: Number | None = None,
                          n_covariates: Number = 0, predictors: Predictors = "random",
                          workers: int | None = 1) -> int64: ...
@overload
def sample_size_for_width(k: Plain, rho2: Plain, width: Plain, *, confidence_level: Plain = 0.95,
                          assurance: Plain | None = None, n_covariates: Plain = 0,
                          predictors: Predictors = "random",
                          workers: int | None = 1) -> NDArray[int64 | float64]: ...
@overload
def sample_size_for_width(k: Labelled | Plain, rho2: Labelled | Plain, width: Labelled | Plain, *,
                          confidence_level: Labelled | Plain = 0.95,
                          assurance: Labelled | Plain | None = None,
                          n_covariates: Labelled | Plain = 0, predictors: Predictors = "random",
                          workers: int | None = 1) -> Labelled: ...

@overload
def sf(x: Number, n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
       out: None = None, workers: int | None = 1) -> float: ...
@overload
def sf(x: Plain, n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
       out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def sf(x: Labelled | Plain, n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
       predictors: Predictors = "random", out: None = None,
       workers: int | None = 1) -> Labelled: ...
@overload
def sf(x: ArrayLike, n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *,
       predictors: Predictors = "random", out: Out, workers: int | None = 1) -> Floats: ...

@overload
def stats(n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random",
          workers: int | None = 1) -> Stats[float]: ...
@overload
def stats(n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
          workers: int | None = 1) -> Stats[Floats]: ...
@overload
def stats(n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
          predictors: Predictors = "random", workers: int | None = 1) -> Stats[Labelled]: ...

@overload
def var(n: Number, k: Number, rho2: Number, *, predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> float: ...
@overload
def var(n: Plain, k: Plain, rho2: Plain, *, predictors: Predictors = "random",
        out: Out | None = None, workers: int | None = 1) -> Floats: ...
@overload
def var(n: Labelled | Plain, k: Labelled | Plain, rho2: Labelled | Plain, *,
        predictors: Predictors = "random", out: None = None,
        workers: int | None = 1) -> Labelled: ...
@overload
def var(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, predictors: Predictors = "random", out: Out,
        workers: int | None = 1) -> Floats: ...
