"""The four routines, on scalars and arrays."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.elementwise import apply
from .._text.names import public
from ._calls import run


@public("corrdist.legacy")
class Result(NamedTuple):
    """What a published routine returns. Both fields have the shape of the broadcast arguments.

    Attributes
    ----------
    value : float or array
        The routine's value. After a fault it is a placeholder or a partial sum, not an answer.
    ifault : int or array
        0, or the fault code, which `explain` puts into words.
    """

    value: Any
    ifault: Any


def _evaluate(routine: str, raise_on_fault: bool, **arguments: ArrayLike) -> Result:
    function = partial(run, routine, raise_on_fault)
    return Result(*apply(function, arguments, dtypes=(np.float64, np.intc)))


def alogam(x: ArrayLike, *, raise_on_fault: bool = False) -> Result:
    """Logarithm of the gamma function, by CACM Algorithm 291 (Pike & Hill, 1966).

    Parameters
    ----------
    x : array_like
        Positive and finite.
    raise_on_fault : bool
        Raise `FaultError` rather than return a non-zero ``ifault``.

    Returns
    -------
    Result
        ``ifault`` is 1, and ``value`` 0, where `x` is outside its domain.

    See Also
    --------
    scipy.special.gammaln : The same function, to full precision.
    corrdist.legacy.check : Compare a result with the exact value.

    References
    ----------
    Pike, M. C. and Hill, I. D. (1966). Algorithm 291: Logarithm of gamma function. Communications
    of the ACM 9, 684.

    Examples
    --------
    >>> from corrdist import legacy
    >>> value, ifault = legacy.alogam(0.5)
    >>> print(f"{value:.10f}", ifault)
    0.5723649429 0
    """
    return _evaluate("alogam", raise_on_fault, x=x)


def betain(
    x: ArrayLike, p: ArrayLike, q: ArrayLike, beta: ArrayLike, *, raise_on_fault: bool = False
) -> Result:
    """Incomplete beta ratio I_x(p, q), by AS 63 (Majumder & Bhattacharjee, 1973).

    Parameters
    ----------
    x : array_like
        Upper limit of the integral, from 0 to 1.
    p, q : array_like
        Positive shape parameters.
    beta : array_like
        The **logarithm** of the complete beta function B(p, q). It is not checked against p and q.
    raise_on_fault : bool
        Raise `FaultError` rather than return a non-zero ``ifault``.

    Returns
    -------
    Result
        ``ifault`` is 1 for a bad parameter, 2 for a bad `x`, and 3 if the series does not
        converge or overflows. ``value`` is then `x`.

    See Also
    --------
    scipy.special.betainc : The same function, without the argument `beta`.
    corrdist.legacy.trace_betain : Every term of one call.

    References
    ----------
    Majumder, K. L. and Bhattacharjee, G. P. (1973). Algorithm AS 63: The incomplete beta integral.
    Applied Statistics 22, 409–411.

    Examples
    --------
    >>> import math
    >>> from corrdist import legacy
    >>> value, ifault = legacy.betain(0.3, 2, 3, math.log(1 / 12))
    >>> print(f"{value:.10f}", ifault)
    0.3483000000 0
    """
    return _evaluate("betain", raise_on_fault, x=x, p=p, q=q, beta=beta)


def sqmcor(
    x: ArrayLike,
    ip: ArrayLike,
    n: ArrayLike,
    rho2: ArrayLike,
    *,
    errmax: ArrayLike = 1e-6,
    itrmax: ArrayLike = 100,
    raise_on_fault: bool = False,
) -> Result:
    """Distribution function P(R² <= x), by AS 260 (Ding & Bargmann, 1991).

    Parameters
    ----------
    x : array_like
        Value of R², from 0 to 1.
    ip : array_like
        Number of variables, **the response included**: one more than `corrdist.r2`'s ``k``.
    n : array_like
        Sample size, a whole number above `ip`.
    rho2 : array_like
        Squared multiple correlation of the population, from 0 to 1.
    errmax : array_like
        Absolute bound on the sum of the omitted terms. A small probability can meet it and still
        have a large relative error.
    itrmax : array_like
        Maximum number of terms after the first. A value above 10,000,000 is reduced to that.
    raise_on_fault : bool
        Raise `FaultError` rather than return a non-zero ``ifault``.

    Returns
    -------
    Result
        ``ifault`` is 1, and ``value`` the partial sum, if `itrmax` terms are too few. It is 2 for
        a bad parameter, 3 for a bad `x` and 4 if BETAIN gives up; ``value`` is then `x`.

    See Also
    --------
    corrdist.r2.cdf : The same probability, accurate for all parameters.
    corrdist.legacy.check : Compare a result with the exact value.
    corrdist.legacy.trace_sqmcor : Every term of one call.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 260: Evaluation of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 195–198.

    Examples
    --------
    >>> from corrdist import legacy
    >>> value, ifault = legacy.sqmcor(0.5, ip=5, n=[30, 300], rho2=0.5)
    >>> print(value.round(5), ifault)
    [0.31337 0.00104] [0 1]
    """
    return _evaluate(
        "sqmcor", raise_on_fault, x=x, ip=ip, n=n, rho2=rho2, errmax=errmax, itrmax=itrmax
    )


def sqmcq(
    cdf: ArrayLike,
    ip: ArrayLike,
    n: ArrayLike,
    rho2: ArrayLike,
    *,
    eps: ArrayLike = 1e-6,
    errmax: ArrayLike = 1e-6,
    itrmax: ArrayLike = 100,
    raise_on_fault: bool = False,
) -> Result:
    """Quantile of R², by AS 261 (Ding & Bargmann, 1991).

    It solves SQMCOR(x) = cdf by the Illinois method of Dowell & Jarratt (1971).

    Parameters
    ----------
    cdf : array_like
        Probability below the quantile, from 0 to 1.
    ip : array_like
        Number of variables, **the response included**: one more than the number of predictors.
    n : array_like
        Sample size, a whole number above `ip`.
    rho2 : array_like
        Squared multiple correlation of the population, from 0 to 1.
    eps : array_like
        The iteration stops at a residual of at most ``eps * cdf``, or a step of at most
        ``eps * x``.
    errmax, itrmax : array_like
        For the series of the cdf at each step: the absolute bound on the terms left out, and the
        maximum number of terms after the first.
    raise_on_fault : bool
        Raise `FaultError` rather than return a non-zero ``ifault``.

    Returns
    -------
    Result
        ``ifault`` is 1 if SQMCOR runs out of terms, 2 for a bad parameter, 3 for a bad `cdf` and
        4 at the limit on iterations. ``value`` is then `cdf`, and not a quantile.

    See Also
    --------
    corrdist.r2.ppf : The same quantile, accurate for all parameters.
    corrdist.legacy.check : Compare a result with the exact value.
    corrdist.legacy.trace_sqmcq : Every step of one call.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 261: Quantiles of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 199–202.

    Dowell, M. and Jarratt, P. (1971). A modified regula falsi method for computing the root of an
    equation. BIT 11, 168–174.

    Examples
    --------
    >>> from corrdist import legacy
    >>> value, ifault = legacy.sqmcq(0.95, ip=4, n=20, rho2=0.3)
    >>> print(f"{value:.6f}", ifault)
    0.660731 0
    """
    tolerances = {"eps": eps, "errmax": errmax, "itrmax": itrmax}
    return _evaluate("sqmcq", raise_on_fault, cdf=cdf, ip=ip, n=n, rho2=rho2, **tolerances)
