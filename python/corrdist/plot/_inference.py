"""The confidence belt, and power curves."""

from __future__ import annotations

from types import ModuleType
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, require, snap
from .._inference import planning, rejection, significance
from .._laws.law import CORRELATIONS, Law, Predictors, inner_probability
from ._captions import Curve, caption, describe, draw, shared_setting
from ._curves import Parameters, curves, exact, number, resolve, smallest_size
from ._style import GUIDE, POINTS, axes, plain_ticks, styled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A curve against n ends at this power.
_FULL_POWER = 0.99
# A curve against the effect spans the null law out to this share of alpha in each tail. That is
# some four standard deviations past the critical values, where the power is all but 1.
_SHARE_OF_ALPHA = 1e-7
# A belt narrower than this share of the whole range would look like one line, so it is magnified.
_THINNEST_BELT = 0.02
# Curves that rise over lengths in more than this ratio get a logarithmic axis.
_LINEAR_RATIO = 50


def _level(name: str, value: float) -> float:
    level = number(name, value)
    require([inner_probability(name)], {name: np.asarray(level)})
    return level


def confidence_belt(
    law: ModuleType | str,
    *,
    confidence_level: float = 0.95,
    observed: float | None = None,
    predictors: Predictors = "random",
    ax: Axes | None = None,
    **design: ArrayLike,
) -> Axes:
    """Draw the belt from which exact two-sided confidence intervals are read.

    A horizontal section of the belt is the central range of the statistic for one population
    value. A vertical section is the confidence interval for one observed value. A belt that is too
    thin to see is magnified around `observed`, or else around its middle.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson` or `corrdist.coherence`, or its name.
    confidence_level : float
        The probability within the belt.
    observed : float, optional
        An observed value of the statistic. Its interval is marked.
    predictors : {"random", "fixed"}
        For R², whether the predictors are sampled with the response or set by design.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    **design : array_like
        ``n`` and ``k`` for R²; ``n`` for r; ``n_segments`` and optionally ``n_inputs`` for
        coherence. They are broadcast, and each element gives one belt.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.r2.confidence_interval, corrdist.pearson.confidence_interval
    corrdist.coherence.confidence_interval

    Examples
    --------
    >>> from corrdist import pearson, plot
    >>> ax = plot.confidence_belt(pearson, n=200, observed=0.5)
    >>> print(ax.get_title())
    95 % confidence belt: n = 200
    0.387 to 0.596
    """
    description = resolve(law, CORRELATIONS, predictors)
    family = curves(description, description.design, design)
    level = _level("confidence_level", confidence_level)
    low, high = description.support
    if observed is not None:
        observed = number("observed", observed)
        require(
            [description.in_support("observed")],
            {"observed": snap(np.asarray(observed), low, high)},
        )
    middle = {**family[0], description.effect: (low + high) / 2}
    cut = exact(description, "ppf", 0.5, middle) if observed is None else observed
    intervals = [_interval(description, cut, each, level) for each in family]
    # Cosine spacing, because the edges of a small sample's belt bend sharply near the corners.
    effect = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, POINTS))) / 2
    span = np.ptp(intervals)
    magnified = 0 < span < _THINNEST_BELT * (high - low) and not (ax and ax.has_data())
    if magnified:
        ends = np.clip([np.min(intervals) - span, np.max(intervals) + span], low, high)
        effect = np.union1d(effect, np.linspace(ends[0], ends[1], POINTS))

    ax = axes(ax)
    edges = []
    for (each, interval), style in styled(ax, zip(family, intervals, strict=True)):
        case: dict[str, ArrayLike] = {**each, description.effect: effect}
        left, right = (exact(description, verb, (1 - level) / 2, case) for verb in ("ppf", "isf"))
        edges += [left, right]
        curve = Curve(each, description, setting=f"{100 * level:.10g} %")
        if observed is not None:
            curve.result = _limits(*interval)
            ax.plot(np.full(2, observed), interval, "o-", color=style["color"], ms=5, lw=1)
        draw(ax, left, effect, curve, style)
        ax.plot(right, effect, **style)
        shade = min(0.07, 0.3 / len(family))
        ax.fill_betweenx(effect, left, right, color="black", alpha=shade, linewidth=0)
    ax.set(xlabel=f"observed {description.words.statistic}", xlim=(low, high))
    ax.set(ylabel=f"population {description.words.effect}", ylim=(low, high))
    if magnified:
        shown = np.append(np.array(edges)[:, (ends[0] <= effect) & (effect <= ends[1])], cut)
        ax.set(xlim=(shown.min(), shown.max()), ylim=ends)
    plain_ticks(ax)
    caption(ax, f"{shared_setting(ax)} confidence belt".strip().capitalize())
    return ax


def _interval(law: Law, x: ArrayLike, design: Parameters, level: float) -> Floats:
    arguments = {"x": x, **law.defaults, **design, "confidence_level": level}
    return np.array(significance.confidence_interval(law, "two-sided", 1, **arguments))


def _limits(low: float, high: float) -> str:
    """Write an interval with at least two digits of its width."""
    decimals = max(3, 1 - int(np.floor(np.log10(high - low)))) if high > low else 3
    return f"{low:.{decimals}f} to {high:.{decimals}f}".replace("-", "−")


def power_curves(
    law: ModuleType | str,
    *,
    null: float = 0.0,
    alpha: float = 0.05,
    alternative: str | None = None,
    predictors: Predictors = "random",
    ax: Axes | None = None,
    **parameters: ArrayLike,
) -> Axes:
    """Draw the power of the exact test against the population value, or against n.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson` or `corrdist.coherence`, or its name.
    null, alpha : float
        The population value under the null hypothesis, and the level of the test.
    alternative : {"greater", "less", "two-sided"}, optional
        By default "two-sided" for r, and "greater" for R² and coherence.
    predictors : {"random", "fixed"}
        For R², whether the predictors are sampled with the response or set by design.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    **parameters : array_like
        ``n``, ``k`` and ``rho2`` for R²; ``n`` and ``rho`` for r; ``n_segments``, ``gamma2`` and
        optionally ``n_inputs`` for coherence. Leave out either the sample size or the population
        value, and it becomes the horizontal axis. The others are broadcast, and each element gives
        one curve.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.r2.power, corrdist.pearson.power, corrdist.coherence.power

    Examples
    --------
    >>> from corrdist import plot, r2
    >>> plot.power_curves(r2, n=[20, 50], k=3).get_xlabel()
    'population ρ²'
    >>> plot.power_curves(r2, k=3, rho2=[0.1, 0.2]).get_xlabel()
    'sample size n'
    """
    description = resolve(law, CORRELATIONS, predictors)
    size, effect = description.size_rule.name, description.effect
    if (size in parameters) == (effect in parameters):
        raise TypeError(f"give either {size} or {effect}; the other is the horizontal axis")
    free = effect if size in parameters else size
    names = [name for name in description.parameters if name != free]
    family = curves(description, names, parameters)
    null, alpha = number("null", null), _level("alpha", alpha)
    require([description.in_effect_range("null")], {"null": np.asarray(null)})
    if alternative is None:
        alternative = "two-sided" if description.symmetric else "greater"
    test = {**description.defaults, "null": null, "alpha": alpha}

    if free == size:
        full = max(_FULL_POWER, (1 + alpha) / 2)
        reaches = [
            np.asarray(
                planning.sample_size(description, alternative, 1, **(test | each), power=full)
            ).item()
            for each in family
        ]
        grids = [_sample_sizes(smallest_size(description, each), max(reaches)) for each in family]
    else:
        own = [_effects(description, each, null, alpha) for each in family]
        reaches = [np.ptp(grid) for grid in own]
        grids = [np.unique(np.concatenate([[null], *own]))] * len(family)
    powers = [
        np.asarray(rejection.power(description, alternative, 1, **(test | each), **{free: grid}))
        for each, grid in zip(family, grids, strict=True)
    ]

    ax = axes(ax)
    setting = f"null {describe({effect: null})}, {alternative}, α = {alpha:g}"
    for (each, x, power), style in styled(ax, zip(family, grids, powers, strict=True)):
        draw(ax, x, power, Curve(each, description, setting=setting), style)
    ax.axhline(alpha, **GUIDE)
    if max(reaches) > _LINEAR_RATIO * min(reaches):
        if free == size:
            ax.set_xscale("log")
        elif null == 0:
            ax.set_xscale("symlog", linthresh=10 ** np.floor(np.log10(min(reaches) / 2)))
            ax.set_xlim(grids[0][0], grids[0][-1])
    ax.set_xlabel(
        description.words.size if free == size else f"population {description.words.effect}"
    )
    ax.set(ylabel="power", ylim=(0, 1.02))
    ax.grid(color="0.9")
    plain_ticks(ax, whole=free == size)
    caption(ax, "Power", shared_setting(ax))
    return ax


def _sample_sizes(smallest: float, largest: float) -> Floats:
    end = max(largest, smallest + 1)
    # Geometric steps as well, for a strong effect drawn beside a weak one.
    sizes = np.append(np.linspace(smallest, end, POINTS), np.geomspace(smallest, end, POINTS))
    return np.unique(sizes.round())


def _effects(law: Law, design: Parameters, null: float, alpha: float) -> Floats:
    """Return population values that resolve the rise of one design's curve."""
    case = {**design, law.effect: null}
    low, high = (float(exact(law, verb, alpha * _SHARE_OF_ALPHA, case)) for verb in ("ppf", "isf"))
    # R² is biased upwards, so with many predictors even its lower tail lies above the null.
    return np.linspace(max(min(low, null - (high - low) / 2), law.effect_range[0]), high, POINTS)
