"""Densities, and how far an approximation strays from the exact distribution function."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.checks import Floats, Rule, require
from .._laws.law import LAWS, Law, Predictors
from ._captions import Curve, caption, draw
from ._curves import Parameters, curves, exact, resolve
from ._heights import Density, fit_heights
from ._style import GUIDE, POINTS, axes, plain_ticks, styled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Cdf: TypeAlias = Callable[..., ArrayLike]


class _HasCdf(Protocol):
    @property
    def cdf(self) -> Cdf: ...


Approximation: TypeAlias = str | _HasCdf | Cdf
Methods: TypeAlias = Approximation | Sequence[Approximation] | Mapping[str, Approximation]

# The probability left off the picture at each end.
_TAIL = 1e-4
# A density is drawn out to an end of its support that lies within this share of its span.
_NEAR_END = 0.05


def _central_grid(law: Law, parameters: Parameters) -> Floats:
    """Span nearly all of the probability, however narrow the density is."""
    # Where the population correlation is perfect, so is the sample's: there is no curve to draw.
    open_low, open_high = law.is_perfect(law.effect_range)
    spread = Rule(law.effect, *law.effect_range, open_low, open_high)
    require([spread], {law.effect: np.asarray(parameters[law.effect])})
    low, high = (exact(law, verb, _TAIL, parameters) for verb in ("ppf", "isf"))
    # Quantiles fill in a sharp peak at the foot of a long tail.
    quantiles = exact(law, "ppf", np.linspace(0.01, 0.99, 99), parameters)
    return np.union1d(np.linspace(low, high, POINTS), quantiles)


def _density_grid(law: Law, parameters: Parameters) -> Floats:
    """The central grid, continued to a nearby end so that the curve does not start in mid-air."""
    x = _central_grid(law, parameters)
    for end, edge in zip(law.support, x[[0, -1]], strict=True):
        near = abs(end - edge) <= _NEAR_END * np.ptp(x)
        if near and np.isfinite(exact(law, "pdf", end, parameters)):
            x = np.union1d(x, np.linspace(end, edge, 9))
    return x


def density(
    law: ModuleType | str,
    *,
    predictors: Predictors = "random",
    ax: Axes | None = None,
    **parameters: ArrayLike,
) -> Axes:
    """Draw exact densities of R², r, coherence or the noncentral F.

    A density that is infinite at an end of its range is cut off. If the peaks differ greatly in
    height, the vertical axis is logarithmic.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson`, `corrdist.coherence` or `corrdist.ncf`, or its name.
    predictors : {"random", "fixed"}
        For R², whether the predictors are sampled with the response or set by design.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    **parameters : array_like
        ``n``, ``k`` and ``rho2`` for R²; ``n`` and ``rho`` for r; ``n_segments``, ``gamma2`` and
        optionally ``n_inputs`` for coherence; ``dfn``, ``dfd`` and ``nc`` for F. They are
        broadcast, and each element gives one curve.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.r2.pdf, corrdist.pearson.pdf, corrdist.coherence.pdf, corrdist.ncf.pdf

    Examples
    --------
    >>> from corrdist import plot, r2
    >>> plot.density(r2, n=20, k=3, rho2=[0, 0.3, 0.6]).get_title()
    'Density of R²: n = 20, k = 3'
    """
    description = resolve(law, LAWS.values(), predictors)
    family = curves(description, description.parameters, parameters)
    grids = [_density_grid(description, each) for each in family]

    ax = axes(ax)
    for (each, x), style in styled(ax, zip(family, grids, strict=True)):
        has_pole = np.isinf(exact(description, "pdf", description.support, each)).any()
        at_median = float(exact(description, "pdf", exact(description, "ppf", 0.5, each), each))
        curve = Density(each, description, pole_height=at_median if has_pole else None)
        draw(ax, x, exact(description, "pdf", x, each), curve, style)
    symbol = description.words.statistic
    ax.set(xlabel=symbol, ylabel="probability density")
    fit_heights(ax)
    plain_ticks(ax)
    caption(ax, f"Density of {symbol}")
    return ax


def approximation_error(
    law: ModuleType | str,
    methods: Methods,
    *,
    relative: bool = False,
    predictors: Predictors = "random",
    ax: Axes | None = None,
    **parameters: float,
) -> Axes:
    """Draw the error of approximate distribution functions against the exact one.

    Parameters
    ----------
    law : module or str
        `corrdist.r2`, `corrdist.pearson`, `corrdist.coherence` or `corrdist.ncf`, or its name.
    methods : method, list of methods, or dict
        Members of `corrdist.approx`, or their names. A dict maps labels to such methods, or to any
        function with the signature of the exact ``cdf``.
    relative : bool
        Draw the absolute error divided by the smaller exact tail probability, on a logarithmic
        axis, instead of the signed difference. This shows the error of a small p-value.
    predictors : {"random", "fixed"}
        For R², whether the predictors are sampled with the response or set by design.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    **parameters : float
        ``n``, ``k`` and ``rho2`` for R²; ``n`` and ``rho`` for r; ``n_segments``, ``gamma2`` and
        optionally ``n_inputs`` for coherence; ``dfn``, ``dfd`` and ``nc`` for F.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    corrdist.approx.methods : List the approximations.

    Examples
    --------
    >>> from corrdist import pearson, plot
    >>> ax = plot.approximation_error(pearson, ["fisher", "ruben"], n=11, rho=0.5)
    >>> ax.get_legend_handles_labels()[1]
    ['fisher', 'ruben']
    """
    description = resolve(law, LAWS.values(), predictors)
    family = curves(description, description.parameters, parameters)
    if len(family) > 1:
        raise ValueError(f"{', '.join(parameters)} must each be one number in this plot")
    case = family[0]
    x = _central_grid(description, case)
    truth = exact(description, "cdf", x, case)
    cdfs = _labelled_cdfs(description, methods)
    errors = {label: np.asarray(cdf(x, **case)) - truth for label, cdf in cdfs.items()}
    # A very narrow law has quantiles that round to an end of the support, where a tail is 0.
    tail = np.where((truth > 0) & (truth < 1), np.minimum(truth, 1 - truth), np.nan)

    ax = axes(ax)
    for (label, error), style in styled(ax, errors.items()):
        shown = np.abs(error) / tail if relative else error
        draw(ax, x, shown, Curve(case, description, name=label), style)
    if relative:
        ax.set_ylabel("|approximate − exact| / smaller tail")
        ax.set_yscale("log", nonpositive="mask")
    else:
        ax.set_ylabel("approximate − exact probability")
        ax.axhline(0, **GUIDE)
    ax.set_xlabel(description.words.statistic)
    plain_ticks(ax)
    caption(ax, "Error of the cdf")
    return ax


def _labelled_cdfs(law: Law, methods: Methods) -> dict[str, Cdf]:
    if not isinstance(methods, Mapping):
        listed = (
            methods if isinstance(methods, Sequence) and not isinstance(methods, str) else [methods]
        )
        methods = {_name(method): method for method in listed}
        if len(methods) < len(listed):
            raise ValueError("methods must have distinct names; pass a dict to label them")
    if not methods:
        raise ValueError("methods must name at least one approximation, got none")
    return {str(label): _cdf(law, method) for label, method in methods.items()}


def _name(method: object) -> str:
    return str(getattr(method, "name", None) or getattr(method, "__name__", method))


def _cdf(law: Law, method: object) -> Cdf:
    found: object = method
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
