"""The squared multiple correlation R² of n normal observations on k predictors.

`k` counts neither the response nor the intercept, and `rho2` is the population value. The
predictors are random, unless a function is given ``predictors="fixed"``.
"""

from ._bayes import bayes_factor
from ._distribution import (
    cdf,
    distribution,
    isf,
    logcdf,
    logpdf,
    logsf,
    mean,
    moment,
    pdf,
    ppf,
    rvs,
    sf,
    stats,
    tabulate,
    var,
)
from ._from_data import analyze
from ._from_statistic import (
    confidence_interval,
    detectable_effect,
    estimate,
    power,
    pvalue,
    sample_size,
    sample_size_for_width,
    tabulate_interval,
)

__all__ = [
    "analyze",
    "bayes_factor",
    "cdf",
    "confidence_interval",
    "detectable_effect",
    "distribution",
    "estimate",
    "isf",
    "logcdf",
    "logpdf",
    "logsf",
    "mean",
    "moment",
    "pdf",
    "power",
    "ppf",
    "pvalue",
    "rvs",
    "sample_size",
    "sample_size_for_width",
    "sf",
    "stats",
    "tabulate",
    "tabulate_interval",
    "var",
]
