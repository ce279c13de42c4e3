"""Densities, and how far an approximation strays from the exact distribution function."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Rule, require
from .._laws.law import Law
from ._captions import SYMBOLS, Curve, caption, draw
from ._curves import Parameters, curves, resolve
from ._heights import Density, fit_heights
from ._style import GUIDE, POINTS, axes, line_styles, plain_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The probability left off the picture at each end.
_TAIL = 1e-4


def _central_grid(law: Law, module: Any, parameters: Parameters) -> Floats:
    """Span nearly all of the probability, however narrow the density is."""
    # Where the population correlation is perfect, so is the sample's: there is no curve to draw.
    spread = Rule(law.effect, *law.support, open_low=law.support[0] < 0, open_high=True)
    require([spread], {law.effect: np.asarray(parameters[law.effect])})
    low, high = module.ppf(_TAIL, **parameters), module.isf(_TAIL, **parameters)
    # Quantiles fill in a sharp peak at the foot of a long tail.
    quantiles = module.ppf(np.linspace(0.01, 0.99, 99), **parameters)
    return np.union1d(np.linspace(low, high, POINTS), quantiles)


def density(law: ModuleType | str, *, ax: Axes | None = None, **parameters: ArrayLike) -> Axes:
    """Draw exact densities of R², r or coherence.

    A density that is infinite at an end is cut off. Peaks of very different heights get a
    logarithmic axis.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson` or `corrdist.coherence`, or its name.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    **parameters : array_like
        ``n``, ``k`` and ``rho2`` for R²; ``n`` and ``rho`` for r; ``n_segments``, ``gamma2`` and
        perhaps ``n_inputs`` for coherence. They broadcast, a curve to an element.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from corrdist import plot, r2
    >>> plot.density(r2, n=20, k=3, rho2=[0, 0.3, 0.6]).get_title()
    'Density of R²: n = 20, k = 3'
    """
    description, module = resolve(law)
    family = curves(description, description.parameters, parameters)
    grids = [_central_grid(description, module, each) for each in family]

    ax = axes(ax)
    for each, x, style in zip(family, grids, line_styles(ax), strict=False):
        has_pole = np.isinf(module.pdf(description.support, **each)).any()
        at_median = float(module.pdf(module.ppf(0.5, **each), **each))
        curve = Density(each, pole_height=at_median if has_pole else None)
        draw(ax, x, module.pdf(x, **each), curve, **style)
    symbol = SYMBOLS[description.name]
    ax.set(xlabel=symbol, ylabel="probability density")
    fit_heights(ax)
    plain_ticks(ax)
    caption(ax, f"Density of {symbol}")
    return ax


def approximation_error(
    law: ModuleType | str,
    methods: Any,
    *,
    relative: bool = False,
    ax: Axes | None = None,
    **parameters: float,
) -> Axes:
    """Draw the error of approximate distribution functions against the exact one.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson` or `corrdist.coherence`, or its name.
    methods : method, list of methods, or dict
        Members of `corrdist.approx`, or their names. A dict maps labels to those, or to any
        function with the signature of the exact ``cdf``.
    relative : bool
        Draw the size of the error as a share of the smaller exact tail, on a logarithmic axis,
        instead of the signed difference. This is the one to look at for p-values.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default a new figure.
    **parameters : float
        ``n``, ``k`` and ``rho2`` for R²; ``n`` and ``rho`` for r; ``n_segments``, ``gamma2`` and
        perhaps ``n_inputs`` for coherence.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from corrdist import pearson, plot
    >>> ax = plot.approximation_error(pearson, ["fisher", "ruben"], n=11, rho=0.5)
    >>> ax.get_legend_handles_labels()[1]
    ['fisher', 'ruben']
    """
    description, module = resolve(law)
    family = curves(description, description.parameters, parameters)
    if len(family) > 1:
        raise ValueError(f"{', '.join(parameters)} must each be one number in this plot")
    case = family[0]
    x = _central_grid(description, module, case)
    exact = module.cdf(x, **case)
    cdfs = _labelled_cdfs(description, methods)
    errors = {label: cdf(x, **case) - exact for label, cdf in cdfs.items()}
    # A very narrow law has quantiles that round to an end of the support, where a tail is 0.
    tail = np.where((exact > 0) & (exact < 1), np.minimum(exact, 1 - exact), np.nan)

    ax = axes(ax)
    for (label, error), style in zip(errors.items(), line_styles(ax), strict=False):
        shown = np.abs(error) / tail if relative else error
        draw(ax, x, shown, Curve(case, name=label), **style)
    if relative:
        ax.set_ylabel("|approximate − exact| / smaller tail")
        ax.set_yscale("log", nonpositive="mask")
    else:
        ax.set_ylabel("approximate − exact probability")
        ax.axhline(0, **GUIDE)
    ax.set_xlabel(SYMBOLS[description.name])
    plain_ticks(ax)
    caption(ax, "Error of the cdf")
    return ax


def _labelled_cdfs(law: Law, methods: Any) -> dict[str, Callable[..., Any]]:
    if not isinstance(methods, Mapping):
        several = isinstance(methods, Sequence) and not isinstance(methods, str)
        listed = methods if several else [methods]
        methods = {_name(method): method for method in listed}
        if len(methods) < len(listed):
            raise ValueError("methods must have distinct names; pass a dict to label them")
    if not methods:
        raise ValueError("methods must name at least one approximation, got none")
    return {str(label): _cdf(law, method) for label, method in methods.items()}


def _name(method: Any) -> str:
    return str(getattr(method, "name", None) or getattr(method, "__name__", method))


def _cdf(law: Law, method: Any) -> Any:
    found = method
    if isinstance(method, str):
        found = getattr(importlib.import_module("corrdist.approx"), method, None)
    cdf = getattr(found, "cdf", None if isinstance(method, str) else found)
    if not callable(cdf):
        raise ValueError(f"methods must be approximations with a cdf, got {method!r}")
    its_law = getattr(getattr(cdf, "__self__", None), "law", law.name)
    if its_law != law.name:
        raise ValueError(
            f"methods must approximate {law.name}, got {method!r}, which is for {its_law}"
        )
    return cdf
