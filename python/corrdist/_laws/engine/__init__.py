"""The compiled engine, in the fastest build that this processor can run."""

import functools
import os
import sys
from types import ModuleType

from ._ufuncs import add_ufuncs, levels

__all__ = ["cpu_level", "kernels", "level", "levels", "load"]


@functools.cache
def load(name: str) -> ModuleType:
    """Return the ufuncs of one CPU level."""
    if name not in levels:
        raise ImportError(
            f"CORRDIST_CPU_LEVEL must be one of {', '.join(levels)} on this machine, got {name!r}"
        )
    module = ModuleType(f"{__name__}._{name.replace('-', '_')}")
    add_ufuncs(module, levels.index(name))
    sys.modules[module.__name__] = module  # where pickle looks for a ufunc
    return module


level = os.environ.get("CORRDIST_CPU_LEVEL") or levels[-1]
kernels = load(level)


def cpu_level() -> str:
    """The build of the kernels that is in use: "baseline", "x86-64-v3" or "x86-64-v4".

    The last two use the vector instructions of AVX2 and of AVX-512. The import chooses the best
    that the processor runs, unless the environment variable CORRDIST_CPU_LEVEL names another.
    """
    return level
