"""Exact sampling distributions of R² and of Pearson's r, for any population value.

Start with the one that fits what you have:

    data            pearson.analyze(x, y), pearson.pairwise(table), r2.analyze(X, y)
    a statistic     pearson.confidence_interval(r, n), r2.pvalue(x, n, k)
    a study to plan pearson.sample_size(rho), r2.power(n, k, rho2)
    a distribution  r2.cdf(x, n, k, rho2), pearson.ppf(q, n, rho), r2.tabulate(n, k, rho2)
    an experiment   r2.power(n, k, rho2, predictors="fixed"), ncf.confidence_interval(x, dfn, dfd)
    two r's         compare.independent(r1, n1, r2, n2), compare.overlapping(r12, r13, r23, n)
    signals         coherence.analyze(x, y, fs)

n is the sample size, and k the number of predictors without the intercept. `legacy` holds the
published Fortran routines, `approx` the published approximations, and `plot` draws all of these.

Examples
--------
>>> from corrdist import pearson
>>> low, high = pearson.analyze([1, 2, 3, 4, 5, 6], [2, 1, 4, 3, 6, 5]).confidence_interval()
>>> print(f"{low:.3f} {high:.3f}")
0.046 0.970
"""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import _old_paths, coherence, compare, legacy, ncf, pearson, r2  # noqa: F401
from ._arrays.errors import ConvergenceWarning, DomainWarning
from ._arrays.imports import IMPORTING as _IMPORTING
from ._data.results.analysis import Analysis
from ._data.results.comparison import Comparison
from ._data.results.table import CorrelationTable
from ._inference.interval_table import IntervalTable
from ._inference.significance import ConfidenceInterval
from ._laws.engine import cpu_level
from ._laws.moments import Stats
from ._laws.tables import QuantileTable

if TYPE_CHECKING:
    from . import approx as approx
    from . import plot as plot
    from ._laws.frozen import Distribution

__all__ = [
    "Analysis",
    "Comparison",
    "ConfidenceInterval",
    "ConvergenceWarning",
    "CorrelationTable",
    "Distribution",
    "DomainWarning",
    "IntervalTable",
    "QuantileTable",
    "Stats",
    "approx",
    "coherence",
    "cpu_level",
    "compare",
    "legacy",
    "ncf",
    "pearson",
    "r2",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> ModuleType | type | str:
        # On first use, because these load SciPy, Matplotlib and the package metadata.
        if name in ("approx", "plot"):
            with _IMPORTING:
                return importlib.import_module(f".{name}", __name__)
        if name == "Distribution":
            with _IMPORTING:
                return importlib.import_module("._laws.frozen", __name__).Distribution
        if name == "_DataArray":  # which pickles name
            return importlib.import_module("._arrays.containers.data_array", __name__).DataArray
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

else:
    __version__: str
