"""The confidence belt, and power curves."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, require, snap
from .._laws.law import Law, inner_probability
from ._curves import SYMBOLS, LawLike, Parameters, curves, describe, number, resolve
from ._style import GUIDE, POINTS, axes, line_styles

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A curve against n ends at this power.
_FULL_POWER = 0.99
# A curve against the effect spans the null law out to this share of alpha in each tail. That is
# some four standard deviations past the critical values, where the power is all but 1.
_SHARE_OF_ALPHA = 1e-7


def _level(name: str, value: float) -> float:
    level = number(name, value)
    require([inner_probability(name)], {name: np.asarray(level)})
    return level


def confidence_belt(
    law: LawLike,
    *,
    confidence_level: float = 0.95,
    observed: float | None = None,
    ax: "Axes | None" = None,
    **design: ArrayLike,
) -> "Axes":
    """Draw the belt from which exact two-sided confidence intervals are read.

    A horizontal cut holds the central values of the statistic for one population value. A
    vertical cut is the confidence interval for one observed value.

    Parameters
    ----------
    law : module or str
        `corrdist.r2` or `corrdist.pearson`, or its name.
    confidence_level : float
        The probability within the belt.
    observed : float, optional
        An observed R² or r whose interval to mark.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    **design : array_like
        ``n``, and for R² ``k``. They broadcast, to a belt for each element.

    Examples
    --------
    >>> from corrdist import pearson, plot
    >>> ax = plot.confidence_belt(pearson, n=200, observed=0.5)
    >>> ax.get_legend_handles_labels()[1]
    ['n = 200: 0.387 to 0.596']
    """
    description, module = resolve(law)
    family = curves(description, description.design, design)
    level = _level("confidence_level", confidence_level)
    low, high = description.support
    # Cosine spacing, because the edges of a small sample's belt bend sharply near the corners.
    effect = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, POINTS))) / 2
    if observed is not None:
        observed = number("observed", observed)
        require(
            [description.in_support("observed")],
            {"observed": snap(np.asarray(observed), low, high)},
        )
    intervals = [
        None
        if observed is None
        else module.confidence_interval(observed, **each, confidence_level=level)
        for each in family.parameters
    ]

    ax = axes(ax)
    for each, interval, style in zip(family.parameters, intervals, line_styles(ax), strict=False):
        case = {**each, description.effect: effect}
        left, right = module.ppf((1 - level) / 2, **case), module.isf((1 - level) / 2, **case)
        label = family.label(each)
        if interval is not None:
            label += f": {interval.low:.3f} to {interval.high:.3f}"
            ax.plot(np.full(2, observed), interval, "o-", color=style["color"], ms=5, lw=1)
        ax.plot(left, effect, label=label, **style)
        ax.plot(right, effect, **style)
        ax.fill_betweenx(effect, left, right, color="black", alpha=0.07, linewidth=0)
    ax.set(xlabel=f"observed {SYMBOLS[description.name]}", xlim=(low, high))
    ax.set(ylabel=f"population {SYMBOLS[description.effect]}", ylim=(low, high))
    ax.set_title(family.title(f"{100 * level:.10g} % confidence belt"))
    ax.legend(loc="upper left")
    return ax


def power_curves(
    law: LawLike,
    *,
    null: float = 0.0,
    alpha: float = 0.05,
    alternative: str | None = None,
    ax: "Axes | None" = None,
    **parameters: ArrayLike,
) -> "Axes":
    """Draw the power of the exact test against the population value, or against n.

    Parameters
    ----------
    law : module or str
        `corrdist.r2` or `corrdist.pearson`, or its name.
    null, alpha : float
        The population value under the null hypothesis, and the level of the test.
    alternative : {"greater", "less", "two-sided"}, optional
        By default that of the law's ``power``: "greater" for R², "two-sided" for r.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    **parameters : array_like
        The law's parameters less one, ``n`` or the population value, which becomes the horizontal
        axis. They broadcast, to a curve for each element.

    Examples
    --------
    >>> from corrdist import plot, r2
    >>> plot.power_curves(r2, n=[20, 50], k=3).get_xlabel()
    'population ρ²'
    >>> plot.power_curves(r2, k=3, rho2=[0.1, 0.2]).get_xlabel()
    'sample size n'
    """
    description, module = resolve(law)
    if ("n" in parameters) == (description.effect in parameters):
        raise TypeError(f"give either n or {description.effect}; the other is the horizontal axis")
    free = description.effect if "n" in parameters else "n"
    names = [name for name in description.parameters if name != free]
    family = curves(description, names, parameters)
    null, alpha = number("null", null), _level("alpha", alpha)
    require([description.in_support("null")], {"null": np.asarray(null)})
    if alternative is None:
        alternative = "greater" if description.name == "r2" else "two-sided"
    test = {"null": null, "alpha": alpha, "alternative": alternative}

    if free == "n":
        largest = max(
            module.sample_size(**each, power=max(_FULL_POWER, (1 + alpha) / 2), **test)
            for each in family.parameters
        )
        grids = [_sample_sizes(each, largest) for each in family.parameters]
    else:
        effects = _effects(description, module, family.parameters, null, alpha)
        grids = [effects] * len(family.parameters)
    powers = [
        module.power(**each, **{free: grid}, **test)
        for each, grid in zip(family.parameters, grids, strict=True)
    ]

    ax = axes(ax)
    for each, x, power, style in zip(
        family.parameters, grids, powers, line_styles(ax), strict=False
    ):
        ax.plot(x, power, label=family.label(each), **style)
    ax.axhline(alpha, **GUIDE)
    ax.set_xlabel("sample size n" if free == "n" else f"population {SYMBOLS[free]}")
    ax.set(ylabel="power", ylim=(0, 1.02))
    hypothesis = describe({description.effect: null})
    ax.set_title(f"{family.title('Power')}\nnull {hypothesis}, {alternative}, α = {alpha:g}")
    ax.grid(color="0.9")
    ax.legend(loc="lower left" if alternative == "less" and free != "n" else "lower right")
    return ax


def _sample_sizes(parameters: Parameters, largest: float) -> Floats:
    smallest = np.ceil(parameters.get("k", 1) + 2)
    end = max(largest, smallest + 1)
    # Geometric steps as well, for a strong effect drawn beside a weak one.
    sizes = np.append(np.linspace(smallest, end, POINTS), np.geomspace(smallest, end, POINTS))
    return np.unique(sizes.round())


def _effects(law: Law, module: Any, designs: list[Parameters], null: float, alpha: float) -> Floats:
    """Return population values that resolve the rise of every design's curve."""
    grids = [np.array([null])]
    for design in designs:
        case = {**design, law.effect: null}
        low = module.ppf(alpha * _SHARE_OF_ALPHA, **case)
        high = module.isf(alpha * _SHARE_OF_ALPHA, **case)
        # R² is biased upwards, so with many predictors even its lower tail lies above the null.
        grids.append(
            np.linspace(max(min(low, null - (high - low) / 2), law.support[0]), high, POINTS)
        )
    return np.unique(np.concatenate(grids))
