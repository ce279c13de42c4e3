"""Quantiles at one set of parameters, looked up in a table that fortran/tables builds."""

# A number is an array-like too, so the overloads overlap, and the first that fits is right.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.checks import Floats, float_array, screen, show
from .._arrays.elementwise import apply
from .._text.names import public
from .evaluate import evaluate, is_number
from .law import CORRELATIONS, CorrelationLaw, Law, Predictors, of_module

if TYPE_CHECKING:
    from .._arrays.annotations import Labelled, Number, Plain

# A look-up takes nanoseconds, so a chunk must be long to hide the Python round it. Ctrl-C still
# waits well under a second if every element goes to the engine.
CHUNK_SIZE = 65_536

# Tails down to 5e-13, as in the C library's table.
_BINADES = 40


def tabulate(law: CorrelationLaw, /, **parameters: float) -> QuantileTable:
    return QuantileTable(law.module, parameters, law.predictors)


@public()
class QuantileTable:
    """The quantiles of one distribution at fixed parameters, as `tabulate` returns them.

    A look-up is one short polynomial. It is as accurate as the plain `ppf` but for a few
    more units in the last place, so the two need not agree in every bit. A table may be shared
    between threads, and it pickles as its parameters.

    Parameters
    ----------
    law : {"r2", "pearson", "coherence"}
        The module whose distribution is tabulated.
    parameters : mapping
        One number for each parameter of that module, by name. If they lie outside its domain there
        is a DomainWarning, and every quantile is NaN.
    predictors : {"random", "fixed"}, default "random"
        The model of the predictors, for "r2".

    Examples
    --------
    >>> from corrdist import QuantileTable
    >>> table = QuantileTable("r2", {"n": 50, "k": 4, "rho2": 0.3})
    >>> table.ppf([0.05, 0.95]).round(6)
    array([0.175871, 0.524822])
    """

    def __init__(
        self, law: str, parameters: Mapping[str, float], predictors: Predictors = "random"
    ) -> None:
        self._law = of_module(law, CORRELATIONS, predictors)
        self._parameters = single_numbers(parameters, self._law.parameters)
        columns = {name: np.array([value]) for name, value in self._parameters.items()}
        if not screen(self._law.rules, columns).all():
            columns = dict.fromkeys(columns, np.array([np.nan]))
        effect = columns.pop(self._law.effect).item()
        self._table = self._law.tabulate("ppf", columns, effect, _BINADES)

    @property
    def law(self) -> str:
        """The name of the module whose distribution is tabulated."""
        return self._law.module

    @property
    def predictors(self) -> Predictors:
        """The model of the predictors: "random" or "fixed"."""
        return self._law.predictors

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters of the distribution, by name."""
        return dict(self._parameters)

    @overload
    def ppf(self, q: Number, out: None = None, workers: int | None = 1) -> float: ...
    @overload
    def ppf(self, q: Plain, out: Out | None = None, workers: int | None = 1) -> Floats: ...
    @overload
    def ppf(self, q: Labelled, out: None = None, workers: int | None = 1) -> Labelled: ...
    @overload
    def ppf(self, q: ArrayLike, out: Out, workers: int | None = 1) -> Floats: ...
    def ppf(self, q: ArrayLike | Plain, out: Out | None = None, workers: int | None = 1) -> Values:
        """The value at or below which the statistic falls with probability q.

        Parameters
        ----------
        q : array_like
            Probabilities. Outside [0, 1] the result is NaN, with a DomainWarning.
        out : ndarray, optional
            An array of floats to hold the result. It may be `q` itself.
        workers : int, default 1
            The number of threads; -1 uses every core.

        Returns
        -------
        float or array
            The quantiles, in the same kind of container as `q`.
        """
        return self._look_up("ppf", q, out, workers)

    @overload
    def isf(self, q: Number, out: None = None, workers: int | None = 1) -> float: ...
    @overload
    def isf(self, q: Plain, out: Out | None = None, workers: int | None = 1) -> Floats: ...
    @overload
    def isf(self, q: Labelled, out: None = None, workers: int | None = 1) -> Labelled: ...
    @overload
    def isf(self, q: ArrayLike, out: Out, workers: int | None = 1) -> Floats: ...
    def isf(self, q: ArrayLike | Plain, out: Out | None = None, workers: int | None = 1) -> Values:
        """The value above which the statistic falls with probability q.

        Parameters
        ----------
        q : array_like
            Upper-tail probabilities. Outside [0, 1] the result is NaN, with a DomainWarning.
        out : ndarray, optional
            An array of floats to hold the result. It may be `q` itself.
        workers : int, default 1
            The number of threads; -1 uses every core.

        Returns
        -------
        float or array
            The quantiles, in the same kind of container as `q`.
        """
        return self._look_up("isf", q, out, workers)

    def __reduce__(self) -> tuple[type[Self], tuple[str, dict[str, float], Predictors]]:
        return type(self), (self.law, self.parameters, self.predictors)

    def __repr__(self) -> str:
        return f"{self.law}.tabulate({as_keywords(self._law, self._parameters)})"

    def _look_up(
        self, verb: str, q: ArrayLike | Plain, out: Out | None, workers: int | None
    ) -> Values:
        # The general path costs many times what one look-up does.
        if out is None and type(workers) is int and workers == 1 and is_number(q) and 0 <= q <= 1:
            number: float = self._on_chunk(verb, np.array([float(q)]))[0]
            return number
        function = partial(self._on_chunk, verb)
        quantiles: Values = apply(
            function, {"q": q}, out=out, workers=workers, chunk_size=CHUNK_SIZE, fills=True
        )
        return quantiles

    def _on_chunk(self, verb: str, q: Floats, out: tuple[Floats] | None = None) -> Floats:
        from .engine import direct

        (x,) = out or (np.empty(q.size),)
        if not direct.look_up(self._table, verb, q, x):
            # The plain function knows what to say about these.
            missing = np.isnan(x)
            x[missing] = evaluate(self._law, verb, None, 1, q=q[missing], **self._parameters)
        return x


def single_numbers(values: Mapping[str, float], names: tuple[str, ...]) -> dict[str, float]:
    """Return a table's parameters as floats in the order of `names`, or raise."""
    if set(values) != set(names):
        raise TypeError(f"the parameters must be {', '.join(names)}, got {', '.join(values)}")
    numbers = {name: float_array(name, values[name]) for name in names}
    for name, number in numbers.items():
        if number.ndim:
            raise ValueError(
                f"{name} must be a single number, got shape {number.shape}: "
                "a table holds one set of parameters"
            )
    return {name: float(number) for name, number in numbers.items()}


def as_keywords(law: Law, values: Mapping[str, float]) -> str:
    choice = [] if law.is_default else [f"predictors={law.predictors!r}"]
    return ", ".join([*(f"{name}={show(value)}" for name, value in values.items()), *choice])
