"""Exact inference about ρ², and the planning of studies of it."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Counts, Values
from .._inference import estimation, interval_table, planning, rejection, significance, widths
from .._inference.driver import Alternative
from .._inference.equivalence import Claim
from .._inference.estimation import R2Method
from .._inference.interval_table import IntervalTable
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import Predictors, r2_law
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def pvalue(x: ArrayLike, n: ArrayLike, k: ArrayLike, *, null: ArrayLike = 0.0,
           alternative: Claim = "greater", margin: ArrayLike | None = None,
           n_covariates: ArrayLike = 0, predictors: Predictors = "random",
           workers: int | None = 1) -> Values:
    """Exact p-value of an observed R², against ρ² = `null`.

    >>> print(f"{r2.pvalue(0.3, 50, 5):.5f}")
    0.00628
    """
    return significance.pvalue(r2_law(predictors), alternative, workers, x=x, n=n, k=k, null=null,
                               margin=margin, n_covariates=n_covariates)


@described
def confidence_interval(x: ArrayLike, n: ArrayLike, k: ArrayLike, *,
                        confidence_level: ArrayLike = 0.95, alternative: Alternative = "two-sided",
                        n_covariates: ArrayLike = 0, predictors: Predictors = "random",
                        workers: int | None = 1) -> ConfidenceInterval[Values]:
    """Exact confidence interval for ρ², from an observed R².

    A limit is 0 if the observed R² is below that limit's quantile of the null distribution. So an
    R² far below what chance alone would give has the interval (0, 0).

    >>> print("{:.4f} {:.4f}".format(*r2.confidence_interval(0.3, 50, 5)))
    0.0337 0.4603
    """
    return significance.confidence_interval(r2_law(predictors), alternative, workers, x=x, n=n, k=k,
                                            confidence_level=confidence_level,
                                            n_covariates=n_covariates)


@described
def estimate(x: ArrayLike, n: ArrayLike, k: ArrayLike, *, method: R2Method = "olkin-pratt",
             n_covariates: ArrayLike = 0, predictors: Predictors = "random",
             workers: int | None = 1) -> Values:
    """Estimate ρ² from an observed R².

    The unbiased estimate can be negative. It needs n > 3, and is -inf at R² = 0 if n <= k + 3,
    where n is first reduced by the number of covariates. The median-unbiased estimate is never
    below 0. With fixed predictors no unbiased estimate exists, so you must choose another `method`;
    "adjusted" is then epsilon squared.

    >>> print(f"{r2.estimate(0.3, 50, 5):.4f}")
    0.2281
    """
    return estimation.estimate(r2_law(predictors), method, workers, x=x, n=n, k=k,
                               n_covariates=n_covariates)


@described
def power(n: ArrayLike, k: ArrayLike, rho2: ArrayLike, *, null: ArrayLike = 0.0,
          alpha: ArrayLike = 0.05, alternative: Claim = "greater", margin: ArrayLike | None = None,
          n_covariates: ArrayLike = 0, predictors: Predictors = "random",
          workers: int | None = 1) -> Values:
    """Probability that the exact test rejects ρ² = `null` when ρ² is really `rho2`.

    >>> print(f"{r2.power(95, 5, 0.1):.7f}")
    0.6626270
    """
    return rejection.power(r2_law(predictors), alternative, workers, n=n, k=k, rho2=rho2, null=null,
                           alpha=alpha, margin=margin, n_covariates=n_covariates)


@described
def sample_size(k: ArrayLike, rho2: ArrayLike, *, power: ArrayLike = 0.8, null: ArrayLike = 0.0,
                alpha: ArrayLike = 0.05, alternative: Claim = "greater",
                margin: ArrayLike | None = None, n_covariates: ArrayLike = 0,
                predictors: Predictors = "random", workers: int | None = 1) -> Counts:
    """Smallest whole n at which the exact test has at least the given power.

    >>> print(r2.sample_size(5, 0.05, power=0.9, null=0.2, alternative="less"))
    153
    """
    return planning.sample_size(r2_law(predictors), alternative, workers, k=k, rho2=rho2,
                                power=power, null=null, alpha=alpha, margin=margin,
                                n_covariates=n_covariates)


@described
def detectable_effect(n: ArrayLike, k: ArrayLike, *, power: ArrayLike = 0.8, null: ArrayLike = 0.0,
                      alpha: ArrayLike = 0.05, alternative: Alternative = "greater",
                      side: Side | None = None, n_covariates: ArrayLike = 0,
                      predictors: Predictors = "random", workers: int | None = 1) -> Values:
    """The ρ² nearest to the null that the exact test detects with the given power.

    >>> print(f"{r2.detectable_effect(95, 5):.7f}")
    0.1289187
    """
    return rejection.detectable_effect(r2_law(predictors), alternative, side, workers, n=n, k=k,
                                       power=power, null=null, alpha=alpha,
                                       n_covariates=n_covariates)


@described
def sample_size_for_width(k: ArrayLike, rho2: ArrayLike, width: ArrayLike, *,
                          confidence_level: ArrayLike = 0.95, assurance: ArrayLike | None = None,
                          n_covariates: ArrayLike = 0, predictors: Predictors = "random",
                          workers: int | None = 1) -> Counts:
    """Smallest whole n at which the two-sided interval for ρ² is narrow enough.

    >>> print(r2.sample_size_for_width(5, 0.5, 0.2))
    194
    """
    return widths.sample_size_for_width(r2_law(predictors), workers, k=k, rho2=rho2, width=width,
                                        confidence_level=confidence_level, assurance=assurance,
                                        n_covariates=n_covariates)


@described
def tabulate_interval(n: float, k: float, *, confidence_level: float = 0.95,
                      alternative: Alternative = "two-sided", n_covariates: float = 0,
                      predictors: Predictors = "random") -> IntervalTable:
    """A table of the confidence limits for ρ², for large batches with one design and level.

    >>> limits = r2.tabulate_interval(n=50, k=5)
    >>> print("{:.4f} {:.4f}".format(*limits(0.3)))
    0.0337 0.4603
    """
    return interval_table.tabulate_interval(r2_law(predictors), alternative, n=n, k=k,
                                            n_covariates=n_covariates,
                                            confidence_level=confidence_level)
