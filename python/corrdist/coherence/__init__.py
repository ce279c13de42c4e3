"""The magnitude-squared coherence of Gaussian signals, estimated from `n_segments` segments.

`x` is a sample coherence and `gamma2` the true one, both squared, as scipy.signal.coherence gives
them. `analyze` starts from the signals. The distribution is that of R² at n = 2·n_segments + 1 and
k = 2·n_inputs: Goodman (1963).
"""

from .._data.spectra.result import CoherenceAnalysis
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
from ._from_data import analyze, effective_segments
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
    "CoherenceAnalysis",
    "analyze",
    "cdf",
    "confidence_interval",
    "detectable_effect",
    "distribution",
    "effective_segments",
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
