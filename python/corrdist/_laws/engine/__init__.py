"""The compiled engine, in the fastest build that this processor can run."""

import importlib
import os
from types import ModuleType

from ._cpu import levels

__all__ = ["kernels", "level", "levels", "load"]


def load(name: str) -> ModuleType:
    """Return the ufuncs of one CPU level."""
    if name not in levels:
        raise ImportError(
            f"CORRDIST_CPU_LEVEL must be one of {', '.join(levels)} on this machine, got {name!r}"
        )
    return importlib.import_module(f"._{name.replace('-', '_')}", __name__)


level = os.environ.get("CORRDIST_CPU_LEVEL") or levels[-1]
kernels = load(level)
