"""The one instance of each method, and their listing."""

from __future__ import annotations

from .._arrays.checks import require_choice
from ._f.paulson_ashby import Ashby, Paulson
from ._method import Method
from ._pearson.classical import Fisher, FisherCorrected, Hotelling, Normal
from ._pearson.dasgupta import Dasgupta
from ._pearson.harley import Harley
from ._pearson.ruben import Ruben, RubenBeta
from ._pearson.ruben_edgeworth import RubenEdgeworth
from ._r2.lee import Lee
from ._r2.moschopoulos_mudholkar import MoschopoulosMudholkar
from ._r2.saddlepoint import Saddlepoint

_METHODS = (
    moschopoulos_mudholkar := MoschopoulosMudholkar(),
    lee := Lee(),
    saddlepoint := Saddlepoint(),
    ruben := Ruben(),
    ruben_edgeworth := RubenEdgeworth(),
    ruben_beta := RubenBeta(),
    harley := Harley(),
    fisher := Fisher(),
    fisher_corrected := FisherCorrected(),
    hotelling := Hotelling(),
    normal := Normal(),
    dasgupta := Dasgupta(),
    paulson := Paulson(),
    ashby := Ashby(),
)


def methods(law: str | None = None) -> dict[str, Method]:
    """Return the approximations by name.

    Parameters
    ----------
    law : {"r2", "pearson", "f"}, optional
        List only the methods for this statistic.

    Returns
    -------
    dict
        The `Method` of each name.

    See Also
    --------
    corrdist.plot.approximation_error : Plot the errors of methods.
    corrdist.approx.tables : List the published tables.

    Examples
    --------
    >>> from corrdist import approx
    >>> list(approx.methods("r2"))
    ['moschopoulos_mudholkar', 'lee', 'saddlepoint']
    """
    if law is not None:
        require_choice("law", law, dict.fromkeys(method.law for method in _METHODS))
    return {method.name: method for method in _METHODS if law in (None, method.law)}
