"""Exact sampling distributions of R² and of Pearson's r, for any population value."""

import importlib
from types import ModuleType
from typing import TYPE_CHECKING

from . import _old_paths, coherence, legacy, pearson, r2  # noqa: F401
from ._arrays.errors import ConvergenceWarning, DomainWarning
from ._data.result import Analysis
from ._inference.interval_table import IntervalTable
from ._inference.significance import ConfidenceInterval
from ._laws.moments import Stats
from ._laws.tables import QuantileTable

if TYPE_CHECKING:
    from . import approx as approx
    from . import plot as plot

__all__ = [
    "Analysis",
    "ConfidenceInterval",
    "ConvergenceWarning",
    "DomainWarning",
    "IntervalTable",
    "QuantileTable",
    "Stats",
    "approx",
    "coherence",
    "legacy",
    "pearson",
    "r2",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> ModuleType | str:
        # On first use, because these load SciPy, Matplotlib and the package metadata.
        if name in ("approx", "plot"):
            return importlib.import_module(f".{name}", __name__)
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

else:
    __version__: str
