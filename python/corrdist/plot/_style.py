"""The axes to draw on, and a look that survives printing in black and white."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend
    from matplotlib.lines import Line2D
    from matplotlib.transforms import Bbox
    from matplotlib.typing import LineStyleType

_Item = TypeVar("_Item")


class Style(TypedDict, total=False):
    """Keywords of `Axes.plot`."""

    color: str
    linestyle: LineStyleType
    linewidth: float
    marker: str
    markersize: float
    zorder: float


class _Parsing(TypedDict):
    parse_math: bool
    usetex: bool


# Enough for a curve to look smooth at any usual size.
POINTS = 401
GUIDE = Style(color="0.6", linewidth=0.8, zorder=1)

# Okabe and Ito's darker colours, which colour-blind readers tell apart. The two lists differ in
# length, so that the pairs take long to repeat.
_COLORS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7")
_DASHES: tuple[LineStyleType, ...] = (
    "-",
    "--",
    "-.",
    ":",
    (0, (6, 1.5, 1, 1.5, 1, 1.5)),
    (0, (9, 3)),
)

# Users' labels are text: neither Matplotlib's mathematics nor TeX may read them.
VERBATIM = _Parsing(parse_math=False, usetex=False)

# The entries in one column of a legend beside the axes. Two columns hold every line style.
_LEGEND_ROWS = 15


def axes(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    """Return `ax`, or the axes of a new figure, whose size in inches may be given."""
    if ax is not None:
        return ax
    try:
        import matplotlib.pyplot as plt
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] != "matplotlib":
            raise
        raise ModuleNotFoundError(
            "corrdist.plot needs Matplotlib: run `python -m pip install matplotlib`, "
            "or install corrdist with its extra `plot`",
            name="matplotlib",
        ) from None
    return plt.subplots(figsize=size, layout="constrained")[1]


def styled(ax: Axes, items: Iterable[_Item]) -> Iterator[tuple[_Item, Style]]:
    """Pair each item with a colour and dash pattern, going on from those that `ax` has."""
    used = sum(not str(line.get_label()).startswith("_child") for line in ax.lines)
    for place, item in enumerate(items, used):
        color, dashes = _COLORS[place % len(_COLORS)], _DASHES[place % len(_DASHES)]
        yield item, Style(color=color, linestyle=dashes, linewidth=1.6)


def plain_ticks(ax: Axes, *, whole: bool = False) -> None:
    """Give the linear axes full tick labels that fit, at whole numbers across if `whole`."""
    from . import _ticks

    _ticks.plain_ticks(ax, whole=whole)


def legend(ax: Axes, handles: Sequence[Artist], *, beside: bool = False, title: str = "") -> None:
    """Add a legend where it hides no line: within the axes if there is room, or else beside."""
    if len(handles) > 2 * _LEGEND_ROWS:
        title = f"{_LEGEND_ROWS} of {len(handles)} curves"
        step = (len(handles) - 1) / (_LEGEND_ROWS - 1)
        handles, beside = [handles[round(row * step)] for row in range(_LEGEND_ROWS)], True

    def place(**where: Any) -> Legend:
        # Matplotlib would drop a label that starts with an underscore.
        box = ax.legend(handles, ["label"] * len(handles), title=title or None, **where)
        for text, handle in zip(box.get_texts(), handles, strict=True):
            text.set(text=handle.get_label(), **VERBATIM)
        return box

    ax.autoscale_view()
    if not beside and len(handles) < _LEGEND_ROWS / 2:
        corners = [f"{y} {x}" for y in ("upper", "lower", "center") for x in ("right", "left")]
        for corner in (*corners, "upper center", "lower center"):
            if _is_clear(ax, place(loc=corner).get_window_extent()):
                return
    box = place(
        loc="upper left",
        bbox_to_anchor=(1, 1),
        borderaxespad=0.3,
        frameon=False,
        fontsize="small",
        ncols=1 + (len(handles) > _LEGEND_ROWS),
    )
    figure: Any = ax.figure
    if figure.get_layout_engine() is None:
        # Nothing else will make room, and the legend would be cut off or cover its neighbour.
        cell = ax.get_subplotspec()
        place_of_axes = cell.get_position(figure) if cell else ax.get_position()
        x, y, width, height = place_of_axes.bounds
        needed = box.get_window_extent().width / figure.bbox.width
        ax.set_position((x, y, max(width - needed, width / 3), height))
        ax.set_in_layout(True)


def _is_guide(line: Line2D) -> bool:
    # The colour of a user's line may be an array.
    color = line.get_color()
    return isinstance(color, str) and color == GUIDE["color"]


def _is_clear(ax: Axes, box: Bbox) -> bool:
    """Whether a box on the screen lies within the axes and touches no line but a guide."""
    lines = [line for line in ax.lines if not _is_guide(line)]
    paths = (line.get_transform().transform_path(line.get_path()) for line in lines)
    within = all(ax.bbox.contains(*corner) for corner in box.corners())
    return within and not any(path.intersects_bbox(box, filled=False) for path in paths)
