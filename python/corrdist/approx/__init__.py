"""Published approximations to the laws of R², r and F, and the tables of their papers.

Each method has the verbs that it defines, with the signatures of the exact functions. Where it
has no answer the result is NaN, with a `NoAnswerWarning` that says why.

Examples
--------
>>> from corrdist import approx
>>> print(f"{approx.ruben.cdf(0.8, n=11, rho=0.5):.4f}")
0.9292
"""

from .._arrays import checks as _checks
from ._f import paulson_ashby as _paulson_ashby
from ._method import Method
from ._pearson import classical as _classical
from ._pearson import dasgupta as _dasgupta
from ._pearson import harley as _harley
from ._pearson import ruben as _ruben
from ._pearson import ruben_edgeworth as _ruben_edgeworth
from ._pearson.parent import Parent
from ._published.comparison import Cell, Table, reproduce, tables
from ._r2 import lee as _lee
from ._r2 import moschopoulos_mudholkar as _moschopoulos_mudholkar
from ._r2 import saddlepoint as _saddlepoint
from ._warnings import AccuracyWarning, NoAnswerWarning

__all__ = [
    "AccuracyWarning",
    "Cell",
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

_METHODS = (
    moschopoulos_mudholkar := _moschopoulos_mudholkar.MoschopoulosMudholkar(),
    lee := _lee.Lee(),
    saddlepoint := _saddlepoint.Saddlepoint(),
    ruben := _ruben.Ruben(),
    ruben_edgeworth := _ruben_edgeworth.RubenEdgeworth(),
    ruben_beta := _ruben.RubenBeta(),
    harley := _harley.Harley(),
    fisher := _classical.Fisher(),
    fisher_corrected := _classical.FisherCorrected(),
    hotelling := _classical.Hotelling(),
    normal := _classical.Normal(),
    dasgupta := _dasgupta.Dasgupta(),
    paulson := _paulson_ashby.Paulson(),
    ashby := _paulson_ashby.Ashby(),
)


def methods(law: str | None = None) -> dict[str, Method]:
    """Return the approximations by name.

    Parameters
    ----------
    law : {"r2", "pearson", "f"}, optional
        List only the methods for this law.

    Returns
    -------
    dict
        Each `Method` tells its `law`, `verbs`, `options` and `summary`.

    Examples
    --------
    >>> from corrdist import approx
    >>> list(approx.methods("r2"))
    ['moschopoulos_mudholkar', 'lee', 'saddlepoint']
    """
    if law is not None:
        _checks.require_choice("law", law, dict.fromkeys(method.law for method in _METHODS))
    return {method.name: method for method in _METHODS if law in (None, method.law)}
