"""Refusing results that cannot fit in memory, before any work is done."""

import contextlib
import math
import mmap
import os
from pathlib import Path

# Smaller results are not worth a check. The work itself needs about as much again.
_SMALL = 2**26
# A limit on data counts only private mappings.
_ACCESS = mmap.ACCESS_COPY if os.name == "posix" else mmap.ACCESS_DEFAULT
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class _TooLarge(ValueError, MemoryError):
    """It is the request that is at fault, but programs may catch what NumPy would raise."""


def require_memory(size: int, what: str, advice: str) -> None:
    """Raise ValueError unless this process can have `size` more bytes."""
    if size < _SMALL:
        return
    # A system may grant more than it has, and then end the process that uses it.
    if size <= installed_memory():
        with contextlib.suppress(OSError, OverflowError):
            # It is never touched, and unlike an array it does not count in a profile of memory.
            mmap.mmap(-1, size + _SMALL, access=_ACCESS).close()
            return
    problem = f"{what} need {size / 1e9:,.1f} GB, which is more memory than this process can have"
    raise _TooLarge(f"{problem}; {advice}")


def installed_memory() -> float:
    """The bytes of the machine, or of the container if that has fewer."""
    limits = [math.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    for path in _CONTAINER_LIMITS:
        with contextlib.suppress(ValueError, OSError):
            limits.append(int(Path(path).read_text("ascii")))
    return min(limit for limit in limits if limit > 0)
