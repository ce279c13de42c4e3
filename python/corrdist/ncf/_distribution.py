"""The distribution functions, moments and sampler of the noncentral F."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.imports import IMPORTING
from .._laws import moments, sampling
from .._laws.evaluate import evaluate
from .._laws.law import NCF
from .._laws.sampling import Seed, Size
from ._words import described

if TYPE_CHECKING:
    from .._laws.frozen import Distribution

# One signature follows another, so they are packed to be read as a list.
# fmt: off


@described
def cdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The probability that F is at most x.

    >>> print(f"{ncf.cdf(2, dfn=3, dfd=20, nc=5):.6g}")
    0.40313
    """
    return evaluate(NCF, "cdf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def sf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
       workers: int | None = 1) -> Values:
    """The probability that F exceeds x, accurate where 1 - cdf is not.

    >>> print(f"{ncf.sf(100, dfn=3, dfd=20, nc=5):.6g}")
    1.10723e-09
    """
    return evaluate(NCF, "sf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def pdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The density of F.

    >>> print(f"{ncf.pdf(2, dfn=3, dfd=20, nc=5):.6g}")
    0.240123
    """
    return evaluate(NCF, "pdf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def logcdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the probability that F is at most x, however small.

    >>> print(f"{ncf.logcdf(0.01, dfn=3, dfd=20, nc=5):.6g}")
    -9.04111
    """
    return evaluate(NCF, "logcdf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def logsf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
          workers: int | None = 1) -> Values:
    """The natural log of the probability that F exceeds x, however small.

    >>> print(f"{ncf.logsf(100, dfn=3, dfd=20, nc=5):.6g}")
    -20.6214
    """
    return evaluate(NCF, "logsf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def logpdf(x: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
           workers: int | None = 1) -> Values:
    """The natural log of the density of F, however small.

    >>> print(f"{ncf.logpdf(2, dfn=3, dfd=20, nc=5):.6g}")
    -1.4266
    """
    return evaluate(NCF, "logpdf", out, workers, x=x, dfn=dfn, dfd=dfd, nc=nc)


@described
def ppf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The quantile: the value that F stays below with probability q.

    >>> print(f"{ncf.ppf(0.95, dfn=3, dfd=20, nc=5):.6g}")
    7.24916
    """
    return evaluate(NCF, "ppf", out, workers, q=q, dfn=dfn, dfd=dfd, nc=nc)


@described
def isf(q: ArrayLike, dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The value that F exceeds with probability q, accurate however small q is.

    >>> print(f"{ncf.isf(0.0001, dfn=3, dfd=20, nc=5):.6g}")
    24.3084
    """
    return evaluate(NCF, "isf", out, workers, q=q, dfn=dfn, dfd=dfd, nc=nc)


@described
def mean(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
         workers: int | None = 1) -> Values:
    """The expected value of F, which is infinite for dfd <= 2.

    >>> print(f"{ncf.mean(dfn=3, dfd=20, nc=5):.6g}")
    2.96296
    """
    return moments.moment(NCF, 1, out, workers, dfn=dfn, dfd=dfd, nc=nc)


@described
def var(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, *, out: Out | None = None,
        workers: int | None = 1) -> Values:
    """The variance of F, which is infinite for dfd <= 4.

    >>> print(f"{ncf.var(dfn=3, dfd=20, nc=5):.6g}")
    5.10974
    """
    return moments.variance(NCF, out, workers, dfn=dfn, dfd=dfd, nc=nc)


@described
def rvs(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike, size: Size | None = None,
        rng: Seed = None) -> Values:
    """Draw random values of F.

    >>> draws = ncf.rvs(dfn=3, dfd=20, nc=5, size=100_000, rng=1)
    >>> print(f"{draws.mean():.1f}")
    3.0
    """
    return sampling.sample(NCF, size, rng, dfn=dfn, dfd=dfd, nc=nc)


@described
def distribution(dfn: ArrayLike, dfd: ArrayLike, nc: ArrayLike) -> Distribution:
    """The distribution of F as a frozen scipy.stats object.

    >>> low, high = ncf.distribution(dfn=3, dfd=20, nc=5).interval(0.9)
    >>> print(f"{low:.4f} {high:.4f}")
    0.4906 7.2492
    """
    with IMPORTING:
        from .._laws.frozen import freeze

    return freeze(NCF, dfn=dfn, dfd=dfd, nc=nc)
