"""The weights of AS 260's series, and where the routine can be trusted."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import legacy
from .._arrays.checks import Rule, require, show
from .._arrays.imports import IMPORTING
from .._laws.law import MAX_K, MAX_N, R2, inner_probability
from ._captions import caption, describe, draw, drawn
from ._curves import broadcast, number
from ._heights import Density, fit_heights
from ._style import POINTS, axes, legend, plain_ticks, styled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The weight left off the picture at each end.
_TAIL = 1e-4
# Up to this many terms, each is marked.
_MARKED_TERMS = 40
# Past this the terms could not be counted in a double.
_MOST_TERMS = 1e15

# Cells of the map across and up, and its extent.
_MAP_CELLS = (150, 100)
_LARGEST_N = 10_000
_SMALLEST_PROBABILITY = 1e-12
# They differ in lightness, so that they can be told apart in grey too.
_VERDICTS = {
    "works": "#f7f7f7",
    "gives up": "#92c5de",
    "silently wrong": "#8c1c13",
    "works: two terms\nare enough": "#f3dfa2",
}


def series_weights(
    ip: ArrayLike, n: ArrayLike, rho2: ArrayLike, *, itrmax: int = 100, ax: Axes | None = None
) -> Axes:
    """Draw the weights of AS 260's series, and mark the term at which the routine gives up.

    The weights are negative binomial, with mean (n - 1)/2 * rho2/(1 - rho2). The true weights are
    drawn, even where the routine's own have underflowed to 0.

    Parameters
    ----------
    ip : array_like
        Number of variables, the response included. It limits n, and does not change the weights.
    n : array_like
        Sample size.
    rho2 : array_like
        Population R², below 1. The three are broadcast, and each element gives one curve.
    itrmax : int
        The last term that the routine may add. Those beyond it are shaded.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.legacy.trace_sqmcor : The terms of one call as a table.
    corrdist.plot.as260_map : Where the routine works.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 260: Evaluation of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 195–198.

    Examples
    --------
    >>> from corrdist import plot
    >>> print(plot.series_weights(ip=5, n=[30, 300], rho2=0.5).get_title())
    Weights of AS 260: ip = 5, ρ² = 0.5
    shaded: beyond itrmax = 100
    """
    with IMPORTING:
        from scipy import stats

    rules = [
        Rule("ip", 2, MAX_K),
        Rule("n", 1, MAX_N, above="ip"),
        Rule("rho2", 0, 1, open_high=True),
    ]
    family = broadcast({"ip": ip, "n": n, "rho2": rho2}, rules)
    last = number("itrmax", itrmax)
    require([Rule("itrmax", 1, np.inf)], {"itrmax": np.asarray(last)})
    laws = [stats.nbinom((each["n"] - 1) / 2, 1 - each["rho2"]) for each in family]
    for each, law in zip(family, laws, strict=True):
        if law.mean() > _MOST_TERMS:
            where = f"n = {show(each['n'])}, rho2 = {show(each['rho2'])}"
            raise ValueError(f"the series is too long to draw at {where}")

    ax = axes(ax)
    for (each, law), style in styled(ax, zip(family, laws, strict=True)):
        first, end = law.ppf(_TAIL), max(law.isf(_TAIL), 3)
        terms = np.union1d(np.linspace(0, first, POINTS), np.linspace(first, end, POINTS)).round()
        terms = np.unique(terms)
        if end <= _MARKED_TERMS:
            style |= {"marker": "o", "markersize": 3}
        draw(ax, terms, law.pmf(terms), Density(each), style)
    for patch in [patch for patch in ax.patches if patch.get_gid() == "beyond-itrmax"]:
        patch.remove()
    fit_heights(ax)
    right = 1.03 * max(np.asarray(line.get_xdata())[-1] for line in drawn(ax))
    if right > last:
        ax.axvspan(last, right, color="0.9", zorder=0, gid="beyond-itrmax")
    ax.set(xlabel="term j", ylabel="weight", xlim=(-0.01 * right, right))
    plain_ticks(ax, whole=True)
    note = "shaded: beyond" if right > last else f"{100 * (1 - _TAIL):g} % lies within"
    caption(ax, "Weights of AS 260", f"{note} {describe({'itrmax': last})}")
    return ax


def as260_map(
    ip: int = 5,
    *,
    rho2: float | None = None,
    probability: float | None = None,
    errmax: float = 1e-6,
    itrmax: int = 100,
    rtol: float = 1e-3,
    ax: Axes | None = None,
) -> Axes:
    """Map where AS 260 works, gives up, or is wrong with IFAULT = 0.

    Each cell runs `corrdist.legacy.check` on SQMCOR at the exact quantile of a probability. The
    horizontal axis is n. The routine stops on an absolute bound, so a small probability is usually
    wrong. The exception has its own colour: at a small enough x the terms fall so fast that the
    first two, which are always added, are enough.

    Parameters
    ----------
    ip : int
        Number of variables, the response included.
    rho2, probability : float, optional
        Give one of them, and the other is the vertical axis. With neither, ``rho2`` is 0.5.
    errmax : float
        The routine stops once the rest of its series is at most this.
    itrmax : int
        It gives up after this many terms.
    rtol : float
        The relative error above which a result counts as wrong.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.legacy.check : Compare one result with the exact value.
    corrdist.plot.series_weights : Why the routine gives up at a large n.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 260: Evaluation of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 195–198.

    Examples
    --------
    >>> from corrdist import plot
    >>> plot.as260_map(ip=5, probability=0.5).get_ylabel()
    'population ρ²'
    """
    if rho2 is not None and probability is not None:
        raise TypeError("give either rho2 or probability; the other is the vertical axis")
    fixed = {"ip": number("ip", ip)}
    if probability is None:
        fixed["rho2"] = number("rho2", 0.5 if rho2 is None else rho2)
    else:
        fixed["probability"] = number("probability", probability)
    series = {"errmax": number("errmax", errmax), "itrmax": number("itrmax", itrmax)}
    rules = [
        Rule("ip", 2, 1e7),
        Rule("rho2", 0, 1, open_high=True),
        inner_probability("probability"),
        Rule("errmax", 0, np.inf, open_high=True),
        Rule("itrmax", 1, np.inf),
    ]
    given = {name: np.asarray(value) for name, value in {**fixed, **series}.items()}
    require([rule for rule in rules if rule.name in given], given)

    across, up = _MAP_CELLS
    # The cell of each whole n runs from half a step below it to half a step above.
    ends = np.unique(np.geomspace(ip, max(_LARGEST_N, 100 * ip), across + 1).round())
    n = np.ceil((ends[:-1] + ends[1:]) / 2)
    if probability is None:
        edges = np.geomspace(_SMALLEST_PROBABILITY, 1, up + 1)
        level, effect = np.sqrt(edges[:-1] * edges[1:])[:, None], np.array(fixed["rho2"])
    else:
        edges = np.linspace(0, 1, up + 1)
        level, effect = np.array(probability), (edges[:-1] + edges[1:])[:, None] / 2
    x = R2.kernel("ppf")(level, n, ip - 1, effect)
    found = legacy.check("sqmcor", x, ip, n, effect, rtol=number("rtol", rtol), **series)
    # The bound on the remaining terms never exceeds 1, so this stops at the earliest: j = 1.
    two_terms = legacy.sqmcor(x, ip, n, effect, errmax=1).value
    enough = np.abs(two_terms - found.exact) <= rtol * found.exact
    verdicts = np.select([found.ifault != 0, found.silently_wrong, enough], [1, 2, 3], 0)

    ax = axes(ax)
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    colors = ListedColormap(list(_VERDICTS.values()))
    ax.pcolormesh(ends + 0.5, edges, verdicts, cmap=colors, vmin=-0.5, vmax=3.5, rasterized=True)
    ax.set(xscale="log", xlabel="sample size n")
    if probability is None:
        ax.set(yscale="log", ylabel="true probability P(R² ≤ x)")
    else:
        ax.set(ylabel="population ρ²")
    ax.set_title(f"AS 260: {describe(fixed)}\n{describe(series)}")
    patches = [Patch(fc=color, ec="black", label=label) for label, color in _VERDICTS.items()]
    legend(ax, patches, beside=True, title=f"tolerance {100 * rtol:g} %")
    return ax
