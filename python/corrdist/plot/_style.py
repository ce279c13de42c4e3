"""The axes to draw on, and a look that survives printing in black and white."""

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Enough for a curve to look smooth at any usual size.
POINTS = 401
GUIDE: dict[str, Any] = {"color": "0.6", "linewidth": 0.8, "zorder": 1}

# Okabe and Ito's darker colours, which colour-blind readers tell apart. The two lists differ in
# length, so that the pairs take long to repeat.
_COLORS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7")
_DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)), (0, (9, 3)))


def axes(ax: "Axes | None") -> "Axes":
    """Return `ax`, or the axes of a new figure."""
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
    return plt.subplots(layout="constrained")[1]


def line_styles(ax: "Axes") -> Iterator[dict[str, Any]]:
    """Yield a colour and dash pattern for each curve, going on from those that `ax` has."""
    used = sum(not str(line.get_label()).startswith("_") for line in ax.lines)
    pairs = zip(itertools.cycle(_COLORS), itertools.cycle(_DASHES))
    for color, dashes in itertools.islice(pairs, used, None):
        yield {"color": color, "linestyle": dashes, "linewidth": 1.6}
