"""AS 261 at work, and where AS 260 can be trusted."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .. import legacy
from .._arrays.checks import Rule, require
from .._laws.law import R2, inner_probability
from ._curves import describe, number
from ._style import GUIDE, POINTS, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Later steps fall on top of each other, so a step is numbered only if it is this share of the
# picture away from those numbered before it.
_LABEL_DISTANCE = 0.025

# Cells of the map across and up, and its extent.
_MAP_CELLS = (150, 100)
_LARGEST_N = 10_000
_SMALLEST_PROBABILITY = 1e-12
# Light, middle and dark, so that they differ in grey too.
_VERDICTS = {"works": "#f7f7f7", "gives up": "#92c5de", "silently wrong": "#8c1c13"}


def illinois_steps(
    cdf: float, ip: int, n: int, rho2: float, *, ax: "Axes | None" = None, **tolerances: Any
) -> "Axes":
    """Draw the chords by which AS 261 closes in on a quantile, from its own trace.

    Parameters
    ----------
    cdf, ip, n, rho2
        As in `corrdist.legacy.sqmcq`: `ip` counts the response too.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    **tolerances
        ``eps``, ``errmax`` and ``itrmax``, as in `corrdist.legacy.sqmcq`.

    Examples
    --------
    >>> from corrdist import plot
    >>> print(plot.illinois_steps(0.95, ip=4, n=20, rho2=0.3).get_title())
    AS 261: cdf = 0.95, ip = 4, n = 20, ρ² = 0.3
    x = 0.660731 at step 9
    """
    trace = legacy.trace_sqmcq(cdf, ip, n, rho2, **tolerances)
    call = describe({name: trace.arguments[name] for name in ("cdf", "ip", "n", "rho2")})
    rows = trace.rows
    if not len(rows):
        reason = legacy.explain("sqmcq", trace.ifault) if trace.ifault else "it returns cdf at once"
        raise ValueError(f"SQMCQ takes no step at {call}: {reason}")

    errmax, itrmax = trace.arguments["errmax"], trace.arguments["itrmax"]
    x = np.union1d(np.linspace(0, 1, POINTS), rows["x"][:POINTS])
    probability, ifault = legacy.sqmcor(x, ip, n, rho2, errmax=errmax, itrmax=itrmax)

    ax = axes(ax)
    ax.axhline(0, **GUIDE)
    ax.plot(x, np.where(ifault == 0, probability - cdf, np.nan), "k-", lw=1.8, label="f(x)")
    if (ifault == 1).any():
        partial = np.where(ifault == 1, probability - cdf, np.nan)
        ax.plot(x, partial, "k:", lw=1.8, label="f(x) from an unfinished sum")

    def segments(*ends: Any) -> Any:
        return np.column_stack([*ends, np.full(len(rows), np.nan)]).ravel()

    chords = segments(rows["x_a"], rows["x_b"]), segments(rows["f_a"], rows["f_b"])
    ax.plot(*chords, "--", color="#0072b2", lw=0.9, label="chords")
    ax.plot(segments(rows["x"], rows["x"]), segments(np.zeros(len(rows)), rows["f"]), **GUIDE)
    halved = rows[1:][rows["rule"][:-1] == "halve f_a"]
    if len(halved):
        ax.plot(halved["x_a"], halved["f_a"], "s", mec="#0072b2", mfc="white", label="halved f_a")
    ax.plot(rows["x"], rows["f"], "o", color="#d55e00", ms=5, label="steps")
    _number_steps(ax, rows)

    outcome = f"IFAULT = {trace.ifault}" if trace.ifault else f"x = {trace.value:.6g}"
    ax.set(xlabel="x, a value of R²", ylabel="f(x) = SQMCOR(x) − cdf")
    ax.set_title(f"AS 261: {call}\n{outcome} at step {trace.length}")
    ax.margins(y=0.09)
    ax.legend()
    return ax


def _number_steps(ax: "Axes", rows: Any) -> None:
    numbered: list[complex] = []
    for step, x, f in rows[["step", "x", "f"]].tolist():
        point = complex(x, f)
        if all(abs(point - other) > _LABEL_DISTANCE for other in numbered):
            numbered.append(point)
            ax.annotate(str(step), (x, f), (-3, 5), textcoords="offset points", ha="right")


def as260_map(
    ip: int = 5,
    *,
    rho2: float | None = None,
    probability: float | None = None,
    errmax: float = 1e-6,
    itrmax: int = 100,
    rtol: float = 1e-3,
    ax: "Axes | None" = None,
) -> "Axes":
    """Map where AS 260 works, gives up, or is wrong with IFAULT = 0.

    Each cell runs `corrdist.legacy.check` on SQMCOR at the exact quantile of a probability. The
    horizontal axis is n.

    Parameters
    ----------
    ip : int
        Number of variables, the response included.
    rho2, probability : float, optional
        Fix one, and the other is the vertical axis. With neither, ``rho2`` is 0.5.
    errmax, itrmax
        As in `corrdist.legacy.sqmcor`.
    rtol : float
        The relative error above which a result counts as wrong.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.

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
    verdicts = np.select([found.ifault != 0, found.silently_wrong], [1, 2], 0)

    ax = axes(ax)
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch

    colors = ListedColormap(list(_VERDICTS.values()))
    ax.pcolormesh(ends + 0.5, edges, verdicts, cmap=colors, vmin=-0.5, vmax=2.5, rasterized=True)
    ax.set(xscale="log", xlabel="sample size n")
    if probability is None:
        ax.set(yscale="log", ylabel="true probability P(R² ≤ x)")
    else:
        ax.set(ylabel="population ρ²")
    ax.set_title(f"AS 260: {describe(fixed)}\n{describe(series)}")
    patches = [Patch(fc=color, ec="black", label=label) for label, color in _VERDICTS.items()]
    ax.legend(
        handles=patches, title=f"tolerance {100 * rtol:g} %", loc="center right", framealpha=1
    )
    return ax
