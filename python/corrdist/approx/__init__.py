"""Published approximations to the distributions of R², r and F, and the tables of their papers.

Each method is an object with functions such as `cdf` and `ppf`, which have the signatures of the
exact functions. Where a method is not defined, the result is NaN, with a `NoAnswerWarning` that
says why. Where it is known to be inaccurate, it gives an `AccuracyWarning`. `methods` lists them.

Examples
--------
>>> from corrdist import approx
>>> print(f"{approx.ruben.cdf(0.8, n=11, rho=0.5):.4f}")
0.9292
"""

from ._catalogue import (
    ashby,
    dasgupta,
    fisher,
    fisher_corrected,
    harley,
    hotelling,
    lee,
    methods,
    moschopoulos_mudholkar,
    normal,
    paulson,
    ruben,
    ruben_beta,
    ruben_edgeworth,
    saddlepoint,
)
from ._method import Method
from ._pearson.dasgupta import Coefficients, GivenMoments
from ._pearson.parent import Parent
from ._pearson.ruben import CommonRhoTest
from ._published.comparison import Cell, Table, reproduce, tables
from ._warnings import AccuracyWarning, NoAnswerWarning

__all__ = [
    "AccuracyWarning",
    "Cell",
    "Coefficients",
    "CommonRhoTest",
    "GivenMoments",
    "Method",
    "NoAnswerWarning",
    "Parent",
    "Table",
    "ashby",
    "dasgupta",
    "fisher",
    "fisher_corrected",
    "harley",
    "hotelling",
    "lee",
    "methods",
    "moschopoulos_mudholkar",
    "normal",
    "paulson",
    "reproduce",
    "ruben",
    "ruben_beta",
    "ruben_edgeworth",
    "saddlepoint",
    "tables",
]
