"""The noncentral F distribution, with the parameters of scipy.stats.ncf.

It is the distribution of an F statistic with fixed predictors, as in an analysis of variance. For
answers in terms of R², use `corrdist.r2` with ``predictors="fixed"``.
"""

from ._distribution import (
    cdf,
    distribution,
    isf,
    logcdf,
    logpdf,
    logsf,
    mean,
    pdf,
    ppf,
    rvs,
    sf,
    var,
)
from ._from_statistic import confidence_interval, power

__all__ = [
    "cdf",
    "confidence_interval",
    "distribution",
    "isf",
    "logcdf",
    "logpdf",
    "logsf",
    "mean",
    "pdf",
    "power",
    "ppf",
    "rvs",
    "sf",
    "var",
]
