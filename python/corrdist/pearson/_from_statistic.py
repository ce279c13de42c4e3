"""Exact inference about ρ, and the planning of studies of it."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arrays.annotations import Counts, Values
from .._inference import estimation, interval_table, planning, rejection, significance, widths
from .._inference.driver import Alternative
from .._inference.equivalence import Claim
from .._inference.estimation import Method
from .._inference.interval_table import IntervalTable
from .._inference.rejection import Side
from .._inference.significance import ConfidenceInterval
from .._laws.law import PEARSON
from ._words import described

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def pvalue(x: ArrayLike, n: ArrayLike, *, null: ArrayLike = 0.0, alternative: Claim = "two-sided",
           margin: ArrayLike | None = None, n_covariates: ArrayLike = 0,
           workers: int | None = 1) -> Values:
    """Exact p-value of an observed r, against ρ = `null`.

    >>> print(f"{pearson.pvalue(0.9, 50):.6e}")
    6.207067e-19
    """
    return significance.pvalue(PEARSON, alternative, workers, x=x, n=n, null=null, margin=margin,
                               n_covariates=n_covariates)


@described
def confidence_interval(x: ArrayLike, n: ArrayLike, *, confidence_level: ArrayLike = 0.95,
                        alternative: Alternative = "two-sided", n_covariates: ArrayLike = 0,
                        workers: int | None = 1) -> ConfidenceInterval[Values]:
    """Exact confidence interval for ρ, from an observed r.

    >>> print("{:.7f} {:.7f}".format(*pearson.confidence_interval(0.5, 200)))
    0.3873358 0.5963240
    """
    return significance.confidence_interval(
        PEARSON, alternative, workers, x=x, n=n, confidence_level=confidence_level,
        n_covariates=n_covariates
    )


@described
def estimate(x: ArrayLike, n: ArrayLike, *, method: Method = "olkin-pratt",
             n_covariates: ArrayLike = 0, workers: int | None = 1) -> Values:
    """Estimate ρ from an observed r.

    >>> print(f"{pearson.estimate(0.5, 10):.4f}")
    0.5290
    """
    return estimation.estimate(PEARSON, method, workers, x=x, n=n, n_covariates=n_covariates)


@described
def power(n: ArrayLike, rho: ArrayLike, *, null: ArrayLike = 0.0, alpha: ArrayLike = 0.05,
          alternative: Claim = "two-sided", margin: ArrayLike | None = None,
          n_covariates: ArrayLike = 0, workers: int | None = 1) -> Values:
    """Probability that the exact test rejects ρ = `null` when ρ is really `rho`.

    >>> print(f"{pearson.power(46, 0.5):.7f}")
    0.9535111
    """
    return rejection.power(PEARSON, alternative, workers, n=n, rho=rho, null=null, alpha=alpha,
                           margin=margin, n_covariates=n_covariates)


@described
def sample_size(rho: ArrayLike, *, power: ArrayLike = 0.8, null: ArrayLike = 0.0,
                alpha: ArrayLike = 0.05, alternative: Claim = "two-sided",
                margin: ArrayLike | None = None, n_covariates: ArrayLike = 0,
                workers: int | None = 1) -> Counts:
    """Smallest whole n at which the exact test has at least the given power.

    >>> print(pearson.sample_size([0.2, 0.3, 0.5]))
    [193  84  29]
    """
    return planning.sample_size(PEARSON, alternative, workers, rho=rho, power=power, null=null,
                                alpha=alpha, margin=margin, n_covariates=n_covariates)


@described
def detectable_effect(n: ArrayLike, *, power: ArrayLike = 0.8, null: ArrayLike = 0.0,
                      alpha: ArrayLike = 0.05, alternative: Alternative = "two-sided",
                      side: Side | None = None, n_covariates: ArrayLike = 0,
                      workers: int | None = 1) -> Values:
    """The ρ nearest to the null that the exact test detects with the given power.

    >>> print(f"{pearson.detectable_effect(4, power=0.95):.7f}")
    0.9921287
    """
    return rejection.detectable_effect(PEARSON, alternative, side, workers, n=n, power=power,
                                       null=null, alpha=alpha, n_covariates=n_covariates)


@described
def sample_size_for_width(rho: ArrayLike, width: ArrayLike, *, confidence_level: ArrayLike = 0.95,
                          assurance: ArrayLike | None = None, n_covariates: ArrayLike = 0,
                          workers: int | None = 1) -> Counts:
    """Smallest whole n at which the two-sided interval for ρ is narrow enough.

    >>> print(pearson.sample_size_for_width(0.5, 0.2, assurance=0.9))
    253
    """
    return widths.sample_size_for_width(PEARSON, workers, rho=rho, width=width,
                                        confidence_level=confidence_level, assurance=assurance,
                                        n_covariates=n_covariates)


@described
def tabulate_interval(n: float, *, confidence_level: float = 0.95,
                      alternative: Alternative = "two-sided",
                      n_covariates: float = 0) -> IntervalTable:
    """A table of the confidence limits for ρ, for large batches with one design and level.

    >>> limits = pearson.tabulate_interval(n=200)
    >>> print("{:.4f} {:.4f}".format(*limits(0.5)))
    0.3873 0.5963
    """
    return interval_table.tabulate_interval(PEARSON, alternative, n=n, n_covariates=n_covariates,
                                            confidence_level=confidence_level)
