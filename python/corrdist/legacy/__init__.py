"""The published Fortran routines for R²: AS 260 and AS 261, which call AS 63 and CACM 291.

They keep their published arguments, constants, fault codes and weaknesses, for reproducing old
results and for teaching. For new work use `corrdist.r2`.

``ip`` counts all variables, the response too: it is ``k + 1`` for `corrdist.r2`'s ``k``.
"""

from ._check import Check, check
from ._faults import FaultError, explain
from ._routines import Result, alogam, betain, sqmcor, sqmcq
from ._traces import Trace, trace_betain, trace_sqmcor, trace_sqmcq

__all__ = [
    "Check",
    "FaultError",
    "Result",
    "Trace",
    "alogam",
    "betain",
    "check",
    "explain",
    "sqmcor",
    "sqmcq",
    "trace_betain",
    "trace_sqmcor",
    "trace_sqmcq",
]
