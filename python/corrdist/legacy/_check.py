"""A published routine's result beside the exact one."""

from __future__ import annotations

import inspect
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._arrays.checks import Columns, Floats, Rule, first_flagged, require
from .._arrays.elementwise import apply
from .._arrays.errors import DomainWarning, warn
from .._arrays.imports import IMPORTING
from .._laws.incomplete_beta import incomplete_beta
from .._laws.law import R2
from .._text.names import public
from . import _routines
from ._calls import run
from ._faults import Routine, routine_name

# After these codes there is no true value to compare with.
_DOMAIN_FAULTS = {"alogam": (1,), "betain": (1, 2), "sqmcor": (2, 3), "sqmcq": (2, 3)}


@public("corrdist.legacy")
class Check(NamedTuple):
    """A published routine's result and the exact value. Every field has the broadcast shape.

    Attributes
    ----------
    value : float or array
        The value that the routine returned.
    ifault : int or array
        The fault code that it returned, or 0.
    exact : float or array
        The true value. It is NaN after a domain fault, and, with a `DomainWarning`, where it
        cannot be computed, as for an ``ip`` above 1e9 + 1.
    error : float or array
        ``abs(value - exact) / exact``. For ALOGAM, whose value passes through zero, the divisor
        is ``max(1, abs(exact))``. The divisor is never below the smallest normal double.
    silently_wrong : bool or array
        Whether ``ifault`` is 0 although ``error`` is not within ``rtol``. A value that could not
        be checked counts as wrong.
    """

    value: Any
    ifault: Any
    exact: Any
    error: Any
    silently_wrong: Any


def check(
    routine: Routine, /, *args: ArrayLike, rtol: ArrayLike = 1e-3, **kwargs: ArrayLike
) -> Check:
    """Run a published routine and compare its result with the exact value.

    For SQMCOR and SQMCQ the exact value is that of `corrdist.r2`. For ALOGAM and BETAIN it comes
    from `scipy.special`, except far in the tail of BETAIN, where corrdist computes it too.

    Parameters
    ----------
    routine : str or function
        One of the four routines, or its name.
    *args, **kwargs
        The routine's own arguments.
    rtol : array_like
        The relative error above which a result counts as wrong.

    Returns
    -------
    Check
        The routine's `value` and `ifault`, the `exact` value, the relative `error`, and
        `silently_wrong`.

    See Also
    --------
    corrdist.plot.as260_map : This check of SQMCOR over a grid of parameters.
    corrdist.legacy.explain : The meaning of a fault code.

    Examples
    --------
    >>> from corrdist import legacy
    >>> found = legacy.check(legacy.sqmcor, 0.3, ip=5, n=200, rho2=0.6)
    >>> print(found.ifault, f"{found.exact:.4e} {found.error:.0%}", found.silently_wrong)
    0 1.3707e-09 5% True
    """
    name = routine_name(routine)
    call = inspect.signature(getattr(_routines, name)).bind(*args, **kwargs)
    call.apply_defaults()
    arguments = dict(call.arguments)
    raise_on_fault = arguments.pop("raise_on_fault")
    function = partial(_compare, name, raise_on_fault)
    dtypes = (np.float64, np.intc, np.float64, np.float64, np.bool_)
    return Check(*apply(function, {"rtol": rtol, **arguments}, dtypes=dtypes))


def _compare(
    routine: str, raise_on_fault: bool, /, rtol: Floats, **arguments: Floats
) -> tuple[NDArray[np.generic], ...]:
    # A NaN tolerance would pass every result, so it is refused like a negative one.
    if np.isnan(rtol).any():
        raise ValueError("rtol must be a number, got rtol = nan")
    require([Rule("rtol", 0, np.inf)], {"rtol": rtol})
    value, ifault = run(routine, raise_on_fault, **arguments)
    exact = np.where(np.isin(ifault, _DOMAIN_FAULTS[routine]), np.nan, _exact(routine, arguments))
    unchecked = (ifault == 0) & np.isnan(exact)
    if unchecked.any():
        where = first_flagged(arguments, unchecked)
        warn(
            f"there is no exact value to check {routine.upper()} against at {where}; it is NaN "
            "there, and the result counts as silently wrong",
            DomainWarning,
        )
    scale = np.maximum(np.abs(exact), 1 if routine == "alogam" else np.finfo(float).tiny)
    error = np.where(value == exact, 0.0, np.abs(value - exact) / scale)
    return value, ifault, exact, error, (ifault == 0) & ~(error <= rtol)


def _exact(routine: str, arguments: Columns) -> Floats:
    x = arguments["cdf" if routine == "sqmcq" else "x"]
    if routine in ("sqmcor", "sqmcq"):
        ip, n, rho2 = arguments["ip"], arguments["n"], arguments["rho2"]
        exact = R2.kernel("cdf" if routine == "sqmcor" else "ppf")(x, n, ip - 1, rho2)
        # Both routines fix 0 and 1, rightly even at ρ² = 1, where every x below 1 has cdf 0.
        return np.where((x == 0) | (x == 1), x, exact)
    if routine == "betain":
        return incomplete_beta(arguments["p"], arguments["q"], x, 1 - x)

    with IMPORTING:
        from scipy import special

    # gammaln overflows on a subnormal x, where log Γ(x) is -log(x) to the last bit.
    return np.where(x < np.finfo(float).tiny, -np.log(x), special.gammaln(x))
