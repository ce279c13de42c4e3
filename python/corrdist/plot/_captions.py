"""Titles and legends: what all the curves on the axes share, and what tells them apart."""

from __future__ import annotations

import math
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._arrays.checks import Floats, show
from .._laws.law import LAWS, Law
from ._style import VERBATIM, Style, legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.lines import Line2D

_SYMBOLS = {
    name: symbol
    for law in LAWS.values()
    for name, symbol in {law.effect: law.words.effect, **law.words.parameters}.items()
}

_DIGITS = 6
# The characters of a title that fit above axes of the usual width.
_TITLE_LENGTH = 52


def describe(parameters: Mapping[str, float], digits: int = _DIGITS) -> str:
    """Write parameters for a title or a legend, as in "n = 20, ρ² = 0.3"."""
    return ", ".join(
        f"{_SYMBOLS.get(name, name)} = {_rounded(value, digits)}".replace("= -", "= −")
        for name, value in parameters.items()
    )


def _rounded(value: float, digits: int) -> str:
    """Round to `digits` digits after any leading nines, since the distance from ±1 matters."""
    if 0 < abs(value) < 1:
        digits += int(-math.log10(1 - abs(value)))
    return show(value if float(value).is_integer() else float(f"{value:.{digits}g}"))


@dataclass
class Curve:
    """What a line stands for."""

    parameters: Mapping[str, float]
    law: Law | None = None
    name: str = ""
    """The user's name for it."""
    setting: str = ""
    """The test or the level, in words."""
    result: str = ""
    """What is to be read off it."""
    label: str | None = None
    """The last label that we gave it. Any other is the user's, and stays."""


# A later call on the same axes must still describe the earlier curves truly.
_CURVES: weakref.WeakKeyDictionary[Line2D, Curve] = weakref.WeakKeyDictionary()


def draw(ax: Axes, x: Floats, y: Floats, curve: Curve, style: Style) -> None:
    """Draw a line that `caption` will name."""
    (line,) = ax.plot(x, y, **style)
    curve.label = str(line.get_label())
    _CURVES[line] = curve


def drawn(ax: Axes) -> dict[Line2D, Curve]:
    """The lines that `draw` has put on the axes."""
    return {line: _CURVES[line] for line in ax.lines if line in _CURVES}


def shared_setting(ax: Axes) -> str:
    """The setting of all the curves, for the title. If they differ, their labels have it."""
    settings = {curve.setting for curve in drawn(ax).values()}
    return settings.pop() if len(settings) == 1 else ""


def caption(ax: Axes, subject: str, *notes: str) -> None:
    """Title the axes, and add a legend unless the title can say it all. Call this last."""
    curves = drawn(ax)
    sets = [curve.parameters for curve in curves.values()]
    shared = {name: v for name, v in sets[0].items() if all(s.get(name) == v for s in sets)}
    own = [{name: v for name, v in each.items() if name not in shared} for each in sets]
    laws = {curve.law for curve in curves.values() if curve.law}
    # The usual law of a module goes without saying.
    models = {law: law.words.model for law in laws if not all(o.is_default for o in laws)}
    if len(models) == 1:
        subject += f", {models.popitem()[1]}"
    for (line, curve), words in zip(curves.items(), _distinct(own), strict=True):
        if line.get_label() == curve.label:
            model = models.get(curve.law) if curve.law else None
            parts = curve.name, model, words, "" if shared_setting(ax) else curve.setting
            name = ", ".join(filter(None, parts)) or describe(shared)
            curve.label = f"{name}: {curve.result}" if curve.result else name
            line.set_label(curve.label)

    handles = [*curves, *(h for h in ax.get_legend_handles_labels()[0] if h not in curves)]
    if len(handles) == 1:
        (lone,) = curves.values()
        subject += f" ({lone.name})" if lone.name else ""
        notes = (*notes, lone.result)
    setting = describe(shared)
    joint = "\n" if len(subject + setting) > _TITLE_LENGTH else " "
    title = f"{subject}:{joint}{setting}" if shared else subject
    ax.set_title("\n".join(filter(None, [title, *notes])), **VERBATIM)
    if len(handles) > 1:
        legend(ax, handles)


def _distinct(sets: Sequence[Mapping[str, float]]) -> list[str]:
    """Describe each set, in as many digits as keep different sets apart."""
    rounded, full = ([describe(each, digits) for each in sets] for digits in (_DIGITS, 17))
    return rounded if len(set(rounded)) == len(set(full)) else full
