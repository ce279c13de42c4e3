"""A table of correlations as a grid of colours."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Flags, Floats, float_array, require, require_choice
from .._arrays.imports import IMPORTING
from .._data.adjustment import Adjustment
from .._data.results.table import CorrelationTable
from .._laws.law import inner_probability
from ._captions import describe
from ._curves import number
from ._style import GUIDE, VERBATIM, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

_ADJUSTMENTS = {
    "holm": "Holm's",
    "bonferroni": "Bonferroni's",
    "bh": "Benjamini-Hochberg",
    "by": "Benjamini-Yekutieli",
}
_MISSING = "0.55"

# In points: the largest and the smallest type, and the side of a cell in a new figure.
_FONTS = (10.0, 6.0)
_CELL = 42
# The limits of each side of a new figure's grid.
_GRID = (110, 680)
# The smallest cell in which a dot can be seen and still leaves the colour plain.
_DOTTED_CELL = 4
# A character's width and a line's height, as shares of the font size.
_CHARACTER = 0.6
_LINE = 1.25
_LONGEST_NAME = 30


def correlation_table(
    pairs: CorrelationTable,
    *,
    alpha: float | None = 0.05,
    adjust: Adjustment | None = "holm",
    cluster: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw a table of correlations as a grid of colours, with the significant pairs marked.

    Each cell shows r, with a star if it is significant. If the cells are too small for numbers, a
    dot marks significance, and the smallest cells have no mark. An undefined correlation is grey,
    and the diagonal of a symmetric table is blank. Long names are shortened, and if the names would
    overlap, only some are shown.

    Parameters
    ----------
    pairs : CorrelationTable
        A result of `corrdist.pearson.pairwise`.
    alpha : float or None
        A pair is significant if its p-value is at most this. None marks no pair.
    adjust : {"holm", "bonferroni", "bh", "by", None}
        The adjustment of the p-values for multiple testing. None leaves them unadjusted.
    cluster : bool
        Order the variables by hierarchical clustering, which shows the structure of a large
        table. By default they keep their order.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made, of a size that suits the table.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.pearson.pairwise : Compute the table from data.

    Examples
    --------
    >>> from corrdist import pearson, plot
    >>> data = [[1, 2, 5], [2, 4, 1], [3, 5, 4], [4, 8, 2], [5, 10, 3]]
    >>> print(plot.correlation_table(pearson.pairwise(data)).get_title())
    Correlations, n = 5
    * Holm's p ≤ 0.05 in 1 of 3 pairs
    """
    if not isinstance(pairs, CorrelationTable):
        raise TypeError(f"pairs must be a result of pearson.pairwise, got {type(pairs).__name__}")
    r = float_array("statistic", pairs._fit.statistic)
    if not r.size:
        raise ValueError(f"pairs must hold at least one pair, got shape {r.shape}")
    diagonal = np.eye(len(r), r.shape[1], dtype=np.bool_) & pairs.symmetric
    tested = np.isfinite(r) & ~diagonal
    significant, note = _significance(pairs, tested, alpha, adjust)
    rows = _clustered(r) if cluster else np.arange(len(r))
    columns = rows if pairs.symmetric else _clustered(r.T) if cluster else np.arange(r.shape[1])
    r, significant = r[np.ix_(rows, columns)], significant[np.ix_(rows, columns)]
    names = _shortened(pairs.columns, columns), _shortened(pairs.rows, rows)

    # The points that the names, the title and the colour bar take from the width and the height.
    across, down = (_CHARACTER * 9 * max(map(len, side)) for side in names)
    margins = np.array([down + 90, across + 60])
    grid = np.clip(_CELL * np.array(r.shape[::-1]), *_GRID)
    width, height = grid + margins
    given = ax is not None
    ax = axes(ax, (max(width, 360) / 72, height / 72))
    if given:
        room = np.array(ax.bbox.size) * 72 / ax.figure.dpi
        grid = np.maximum(room - np.array([down + 20, across]), room / 3)
    cell = grid / np.array(r.shape[::-1])

    import matplotlib

    colors = matplotlib.colormaps["RdBu_r"].with_extremes(bad=_MISSING)
    image = ax.imshow(r, cmap=colors, vmin=-1, vmax=1, aspect="auto", interpolation="nearest")
    bar = {"aspect": grid[1] / 12, "pad": 10 / grid[0], "ticks": np.linspace(-1, 1, 5)}
    ax.figure.colorbar(image, ax=ax, label="r", **bar)
    if pairs.symmetric:
        # The diagonal says nothing. A line through its blank cells tells them from r = 0.
        image.set_alpha(np.where(diagonal, 0.0, 1.0))
        ax.plot((0, 1), (1, 0), transform=ax.transAxes, **GUIDE)
    _name_the_cells(ax.xaxis, names[0], cell[0], upright=across > 0.9 * cell[0])
    _name_the_cells(ax.yaxis, names[1], cell[1], upright=False)
    mark = _mark_the_cells(ax, np.where(diagonal, np.nan, r), significant, cell)
    lines = [_heading(pairs, tested, bool(np.isnan(r).any())), note and f"{mark}{note}"]
    ax.set_title("\n".join(filter(None, lines)), fontsize="medium")
    return ax


def _significance(
    pairs: CorrelationTable, tested: Flags, alpha: float | None, adjust: Adjustment | None
) -> tuple[Flags, str]:
    """Which cells are significant, and the words for that."""
    if adjust is not None:
        require_choice("adjust", adjust, _ADJUSTMENTS)
    if alpha is None:
        return np.zeros_like(tested), ""
    level = number("alpha", alpha)
    require([inner_probability("alpha")], {"alpha": np.asarray(level)})
    pvalue = pairs._pvalue if adjust is None else pairs.adjusted_pvalue(adjust)
    significant = tested & (float_array("pvalue", pvalue) <= level)
    count, total = (flags.sum() // (1 + pairs.symmetric) for flags in (significant, tested))
    kind = "unadjusted" if adjust is None else _ADJUSTMENTS[adjust]
    note = f"{kind} p ≤ {level:g} in {count} of {total} {'pair' if total == 1 else 'pairs'}"
    method = ", robust" * pairs.robust + ", autocorrelated" * pairs.autocorrelated
    if method or pairs.null or pairs.alternative != "two-sided":
        test = f"null {describe({'rho': pairs.null})}, {pairs.alternative}"
        test += "" if pairs.margin is None else f" within {pairs.margin:g}"
        note += f"\n{test}{method}"
    return significant, note


def _heading(pairs: CorrelationTable, tested: Flags, has_missing: bool) -> str:
    sizes = float_array("n", pairs.n)[tested]
    ends = dict.fromkeys([sizes.min(), sizes.max()]) if sizes.size else {}
    counted = f", n = {' to '.join(str(int(end)) for end in ends)}" if ends else ""
    partial = float_array("n_covariates", pairs.n_covariates)[tested].any()
    subject = "Partial correlations" if partial else "Correlations"
    return f"{subject}{counted}{'; grey: undefined' * has_missing}"


def _clustered(r: Floats) -> NDArray[np.integer]:
    """The order of the rows in a tree that joins the most alike first."""
    with IMPORTING:
        from scipy.cluster import hierarchy
        from scipy.spatial.distance import pdist

    if len(r) < 3:
        return np.arange(len(r))
    return hierarchy.leaves_list(hierarchy.ward(pdist(np.nan_to_num(r))))


def _shortened(labels: Sequence[object], order: Iterable[int]) -> list[str]:
    """Names on one line and of limited length, which stay different if they were."""
    parts = (label if isinstance(label, tuple) else [label] for label in labels)
    names = [" ".join(", ".join(map(str, part)).split()) for part in parts]
    alike = defaultdict(set)
    for name in names:
        alike[_elided(name)].add(name)
    short = {}
    for elided, group in alike.items():
        # The items of a questionnaire share their openings, so show where they part.
        opening = _shared_opening(group)
        for name in group:
            short[name] = elided if len(group) == 1 else _elided(f"…{name[len(opening) :]}")
    uses = Counter(short.values())
    shown = ((place, short[names[place]]) for place in order)
    return [name if uses[name] == 1 else f"{name} [{place}]" for place, name in shown]


def _shared_opening(names: set[str]) -> str:
    """The whole words with which all the names begin, short of a name's last word."""
    opening = min(names).rpartition(" ")[0]
    while opening and not all(name.startswith(f"{opening} ") for name in names):
        opening = opening.rpartition(" ")[0]
    return opening


def _elided(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}"


def _name_the_cells(axis: Axis, names: list[str], cell: float, *, upright: bool) -> None:
    largest, smallest = _FONTS
    step = math.ceil(_LINE * smallest / cell)
    if step > 2:
        # Names that only give one's bearings may as well be easy to read.
        step = 5 * math.ceil(_LINE * largest / cell / 5)
    font = min(largest - 1, step * cell / _LINE)
    places = range(0, len(names), step)
    axis.set_ticks(places, names[::step], rotation=90 * upright, fontsize=font, **VERBATIM)
    axis.set_tick_params(length=0 if step == 1 else 3)


def _mark_the_cells(ax: Axes, r: Floats, significant: Flags, cell: Floats) -> str:
    """Write numbers or draw dots, as the cells allow, and return the key to the mark."""
    largest, smallest = _FONTS
    dark = np.abs(r) > 0.6
    font = min(largest, cell[0] / (_CHARACTER * len(" -0.00*")), cell[1] / _LINE)
    if font >= smallest:
        for row, column in np.argwhere(np.isfinite(r)):
            text = f"{r[row, column]:z.2f}".replace("-", "−") + "*" * int(significant[row, column])
            color = "white" if dark[row, column] else "black"
            ax.text(column, row, text, ha="center", va="center", fontsize=font, color=color)
        return "* "
    if cell.min() < _DOTTED_CELL:
        return ""
    for color, chosen in ("white", dark), ("black", ~dark):
        rows, columns = np.nonzero(significant & chosen)
        size = min(0.35 * cell.min(), 4)
        ax.plot(columns, rows, "o", ms=size, mew=0, color=color, scalex=False, scaley=False)
    return "• "
