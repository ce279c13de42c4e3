"""AS 261 at work."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import legacy
from .._arrays.checks import Floats
from ._captions import describe
from ._style import GUIDE, POINTS, axes, plain_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The last steps are magnified once they lie within this share of a view's width and height.
_CROWDED = 0.06
_MOST_ZOOMS = 3
# Steps that are this close, relative to their size, differ by rounding alone.
_RESOLUTION = 1e-13
# A step is numbered only if it is this share of the view away from those numbered before it.
_LABEL_DISTANCE = 0.045

# The zooms and the legend lie within the axes, to the right of the curve and above it, so that they
# need nothing of the figure's layout. These are the shares of the axes that the curve keeps.
_MAIN_WIDTH = 0.64
_MAIN_HEIGHT = 0.88
# The shares of the axes that a zoom leaves for its title and for its tick labels.
_TITLE_ROOM, _X_LABEL_ROOM, _Y_LABEL_ROOM = 0.06, 0.06, 0.08

_BLUE, _RED = "#0072b2", "#d55e00"


def illinois_steps(
    cdf: float, ip: int, n: int, rho2: float, *, ax: Axes | None = None, **tolerances: Any
) -> Axes:
    """Draw the chords by which AS 261 converges to a quantile.

    The last steps lie too close together to be seen, so they are magnified in up to three panels,
    which are the ``child_axes`` of the result.

    Parameters
    ----------
    cdf : float
        The probability below the quantile.
    ip : int
        Number of variables, the response included.
    n : int
        Sample size.
    rho2 : float
        Population R².
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    **tolerances
        ``eps``, the root finder's tolerance; ``errmax``, the bound on the rest of AS 260's series;
        and ``itrmax``, the limit on its terms. The defaults are the published 1e-6, 1e-6 and 100.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.legacy.trace_sqmcq : The same steps as a table.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 261: Quantiles of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 199–202.

    Dowell, M. and Jarratt, P. (1971). A modified regula falsi method for computing the root of an
    equation. BIT 11, 168–174.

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
    starts = _zoom_starts(rows)

    ax = axes(ax, (7.2, 4.8))
    _draw(ax, trace, 0, (0, 1))
    _number_steps(ax, rows, starts[0] if starts else len(rows), (1, 1))
    _frame(ax, trace.arguments["cdf"], _MAIN_WIDTH if starts else 1)
    outcome = f"IFAULT = {trace.ifault}" if trace.ifault else f"x = {trace.value:.6g}"
    ax.set_title(f"AS 261: {call}\n{outcome} at step {trace.length}")
    ax.legend(loc="upper left", ncols=4, frameon=False, fontsize="small", borderaxespad=0.2)

    shown = starts if len(starts) <= _MOST_ZOOMS else [*starts[: _MOST_ZOOMS - 1], starts[-1]]
    height = _MAIN_HEIGHT / max(len(shown), 2)
    for place, start in enumerate(shown, 1):
        left, bottom = _MAIN_WIDTH + 0.03, _MAIN_HEIGHT - place * height
        size = 1 - left - _Y_LABEL_ROOM, height - _TITLE_ROOM - _X_LABEL_ROOM
        panel = ax.inset_axes((left, bottom + _X_LABEL_ROOM, *size))
        later = [other for other in starts if other > start]
        _zoom(panel, trace, start, later[0] if later else len(rows))
    return ax


def _zoom_starts(rows: NDArray[np.void]) -> list[int]:
    """The first row of each ever closer crowd of last steps."""
    starts: list[int] = []
    x, f = rows["x"], rows["f"]
    width = height = 1.0
    while True:
        apart = (abs(x - x[-1]) > _CROWDED * width) | (abs(f - f[-1]) > _CROWDED * height)
        start = int(np.flatnonzero(apart)[-1]) + 1 if apart.any() else 0
        if start in starts or np.ptp(x[start:]) <= _RESOLUTION * x[-1]:
            return starts
        starts.append(start)
        width, height = np.ptp(x[start:]), np.ptp(np.append(f[start:], 0))


def _draw(ax: Axes, trace: legacy.Trace, start: int, view: tuple[float, float]) -> None:
    """Draw f between the ends of `view`, and the steps from row `start` on."""
    given: dict[str, Any] = dict(trace.arguments)
    rows = trace.rows[start:]
    cdf, _ = given.pop("cdf"), given.pop("eps")
    x = np.union1d(np.linspace(max(view[0], 0), min(view[1], 1), POINTS), rows["x"][:POINTS])
    probability, ifault = legacy.sqmcor(x, **given)
    ax.plot(view, (0, 0), **GUIDE)
    ax.plot(x, np.where(ifault == 0, probability - cdf, np.nan), "k-", lw=1.6, label="f(x)")
    if (ifault == 1).any():
        unfinished = np.where(ifault == 1, probability - cdf, np.nan)
        ax.plot(x, unfinished, "k:", lw=1.6, label="f(x) from an unfinished sum")

    def segments(*ends: Floats) -> Floats:
        return np.column_stack([*ends, np.full(len(rows), np.nan)]).ravel()

    chords = segments(rows["x_a"], rows["x_b"]), segments(rows["f_a"], rows["f_b"])
    ax.plot(*chords, "--", color=_BLUE, lw=0.9, label="chords")
    ax.plot(segments(rows["x"], rows["x"]), segments(np.zeros(len(rows)), rows["f"]), **GUIDE)
    halved = trace.rows[1:][trace.rows["rule"][:-1] == "halve f_a"]
    halved = halved[halved["step"] > start]
    if len(halved):
        ax.plot(halved["x_a"], halved["f_a"], "s", mec=_BLUE, mfc="white", ms=5, label="halved f_a")
    ax.plot(rows["x"], rows["f"], "o", color=_RED, ms=4, label="steps")


def _frame(ax: Axes, cdf: float, width: float) -> None:
    """Put the axes' frame around the curve alone."""
    left, bottom, top = -0.05, -cdf - 0.05, 1.05 - cdf
    ax.set_xticks(np.linspace(0, 1, 6))
    ax.set_yticks([tick for tick in np.arange(-5, 6) / 5 if bottom <= tick <= top])
    ax.set(xlim=(left, left + 1.1 / width), ylim=(bottom, bottom + 1.12 / _MAIN_HEIGHT))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines["bottom"].set_bounds(left, 1.05)
    ax.spines["left"].set_bounds(bottom, top)
    ax.set_xlabel("x, a value of R²", x=width / 2)
    ax.set_ylabel("f(x) = SQMCOR(x) − cdf", y=_MAIN_HEIGHT / 2)


def _zoom(panel: Axes, trace: legacy.Trace, start: int, crowd: int) -> None:
    rows = trace.rows[start:]
    x, f = rows["x"], np.append(rows["f"], 0)
    width, height = np.ptp(x), np.ptp(f) or np.ptp(x)
    view = x.min() - 0.25 * width, x.max() + 0.15 * width
    _draw(panel, trace, start, view)
    panel.set(xlim=view, ylim=(f.min() - 0.4 * height, f.max() + 0.4 * height))
    panel.tick_params(labelsize="x-small", length=2, pad=1.5)
    plain_ticks(panel)
    panel.yaxis.tick_right()
    panel.yaxis.set_major_formatter(lambda value, _: f"{value:z.2g}".replace("-", "−"))
    panel.locator_params(axis="y", nbins=3, steps=[1, 2, 5, 10])
    _number_steps(panel, rows, crowd - start, (2 * width, 3 * height))
    panel.set_title(f"steps {_span(rows)}", fontsize="small", pad=3)


def _span(rows: NDArray[np.void]) -> str:
    return f"{rows['step'][0]}\N{EN DASH}{rows['step'][-1]}"


def _number_steps(ax: Axes, rows: NDArray[np.void], crowd: int, size: tuple[float, float]) -> None:
    """Number the steps that stand apart, and those from row `crowd` on as one."""
    annotate = partial(ax.annotate, textcoords="offset points", fontsize="small")
    numbered: list[complex] = []
    for step, x, f in rows[["step", "x", "f"]][:crowd].tolist():
        point = complex(x / size[0], f / size[1])
        if all(abs(point - other) > _LABEL_DISTANCE for other in numbered):
            numbered.append(point)
            annotate(str(step), (x, f), (-2, 4), ha="right")
    if crowd < len(rows):
        # f rises, so the corner below and to the right is free of the curve and of other numbers.
        corner = rows["x"][-1], rows["f"][-1]
        annotate(_span(rows[crowd:]), corner, (4, -4), va="top")
