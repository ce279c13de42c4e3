"""What every approximation shares: options, checks, the ends of the support and inversion.

A method's own file holds only its formulas. They see one-dimensional arrays of valid parameters,
with the statistic or the probability strictly inside its range.
"""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, DTypeLike
from scipy import special

from .._arrays.annotations import Out
from .._arrays.checks import Flags, Floats, Rule
from .._arrays.elementwise import apply
from .._laws.law import probability
from .._text.names import public
from ._audit import Audited
from ._roots import nearest_root
from ._warnings import refuse

Obstacles = Iterator[tuple[Flags, str]]
Formula = Callable[..., Floats]

_PUBLIC_MODULE = "corrdist.approx"
VERB_NAMES = ("cdf", "sf", "pdf", "ppf", "isf", "confidence_interval")
# The normal deviate of the smallest double is 38.5.
_DEVIATE_OF_ZERO = 39.0
# The slowest formulas take a few milliseconds an element, and Ctrl-C waits for a chunk.
_CHUNK_SIZE = 512


@public(_PUBLIC_MODULE)
class Method(Audited):
    """An approximation to a distribution. `corrdist.approx.methods` lists them.

    Attributes
    ----------
    name : str
        Its name in `corrdist.approx`.
    law : str
        What it approximates: "r2", "pearson" or "f".
    summary : str
        A description in one line.
    verbs : tuple of str
        The functions that it has, out of cdf, sf, pdf, ppf, isf and confidence_interval.
    options : mapping
        The keywords that its functions take, each with its choices. The first is the default.

    Examples
    --------
    >>> from corrdist import approx
    >>> approx.paulson.law, approx.paulson.verbs
    ('f', ('cdf', 'sf', 'ppf', 'isf'))
    """

    name: ClassVar[str]
    law: ClassVar[str]
    summary: ClassVar[str]
    options: ClassVar[Mapping[str, tuple[str | int, ...]]] = {}

    _parameters: ClassVar[tuple[str, ...]]
    _rules: ClassVar[tuple[Rule, ...]]
    _support: ClassVar[tuple[float, float]]

    # The formulas. The parameters of the law follow the first argument, and `upper` comes last.
    _tail: Formula
    """P(X ≤ x), or P(X > x) if `upper`."""
    _quantile: Formula
    """The x at which `_tail` is q."""

    def __init__(self) -> None:
        self._chosen = {name: choices[0] for name, choices in self.options.items()}
        # Where a pickle looks for the instance that `__reduce_ex__` names.
        self.__module__ = _PUBLIC_MODULE

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[object, ...]:
        exported = getattr(sys.modules[_PUBLIC_MODULE], self.name, None) is self
        return self.name if exported else super().__reduce_ex__(protocol)

    @property
    def verbs(self) -> tuple[str, ...]:
        return tuple(verb for verb in VERB_NAMES if hasattr(self, verb))

    def __repr__(self) -> str:
        return f"<corrdist.approx.{self.name}: {', '.join(self.verbs)}>"

    def _obstacles(self, values: Mapping[str, Floats]) -> Obstacles:
        """Flag valid input for which the method is not defined, and say what it needs."""
        yield from ()

    def _review(self, *parameters: Floats) -> None:
        """Warn if an answer for these parameters is poor."""

    def _with(self, options: Mapping[str, object]) -> Self:
        """Return a copy that has the user's options."""
        for name, value in options.items():
            if name not in self.options:
                known = ", ".join(self.options) or "none"
                raise TypeError(f"{self.name} has no option {name!r}; its options: {known}")
            if not isinstance(value, str | int | np.integer) or value not in self.options[name]:
                choices = ", ".join(map(repr, self.options[name]))
                raise ValueError(f"{name} must be one of {choices}, got {value!r}")
        method = object.__new__(type(self))
        vars(method).update(vars(self), _chosen={**self._chosen, **options})
        return method

    def _apply(
        self,
        function: Callable[..., Floats | Sequence[Floats]],
        arguments: Mapping[str, ArrayLike],
        *,
        domain: Sequence[Rule] | None = None,
        dtypes: Sequence[DTypeLike] = (np.float64,),
        out: Out | None = None,
        workers: int | None = 1,
    ) -> Any:
        return apply(
            function,
            arguments,
            domain=domain,
            dtypes=dtypes,
            out=out,
            workers=workers,
            chunk_size=_CHUNK_SIZE,
        )

    def _call(
        self, verb: str, arguments: Sequence[ArrayLike], out: Out | None, workers: int | None
    ) -> Any:
        """Evaluate cdf, sf, ppf or isf on the user's arguments."""
        inverse = verb in ("ppf", "isf")
        function = self._quantiles if inverse else self._tails
        return self._apply(
            functools.partial(function, upper=verb in ("sf", "isf")),
            dict(zip(("q" if inverse else "x", *self._parameters), arguments, strict=True)),
            domain=(probability("q"), *self._rules) if inverse else self._rules,
            out=out,
            workers=workers,
        )

    def _in_order(self, values: Mapping[str, Floats]) -> list[Floats]:
        """The arguments of a formula: its variable, the parameters it is given, and any level."""
        names = ("x", "q", "t", *self._parameters, "confidence_level")
        return [values[name] for name in names if name in values]

    def _tails(self, *, upper: bool, **values: Floats) -> Floats:
        x, *parameters = self._in_order(values)
        low, high = self._support
        self._review(*parameters)
        tail = functools.partial(self._tail, upper=upper)
        at_ends = ((x >= high) != upper).astype(float)
        result = np.clip(self._answer(tail, values, (low < x) & (x < high), at_ends), 0, 1)
        self._audit(x, *parameters, cdf=1 - result if upper else result)
        return result

    def _quantiles(self, *, upper: bool, **values: Floats) -> Floats:
        q, *parameters = self._in_order(values)
        low, high = self._support
        self._review(*parameters)
        quantile = functools.partial(on_smaller_tail, self._quantile, upper=upper)
        at_ends = np.where((q == 1) != upper, high, low)
        result = self._answer(quantile, values, (q > 0) & (q < 1), at_ends)
        self._audit(result, *parameters, cdf=1 - q if upper else q)
        return result

    def _answer(
        self,
        formula: Formula,
        values: Mapping[str, Floats],
        inside: Flags | bool = True,
        elsewhere: Floats | float = 0.0,
    ) -> Floats:
        """Apply `formula` to the elements `inside`. No NaN leaves here without a warning."""
        result = np.full(next(iter(values.values())).shape, elsewhere)
        for blocked, need in self._obstacles(values):
            result = refuse(result, blocked, f"{self.name} needs {need}", **values)
        wanted = inside & ~np.isnan(result)
        if wanted.any():
            result[wanted] = formula(*(value[wanted] for value in self._in_order(values)))
        # Only a call's first warning is issued, so this speaks only if the formula did not.
        reason = f"{self.name} breaks down in double precision"
        return refuse(result, np.isnan(result), reason, **values)


def on_smaller_tail(inverse: Formula, q: Floats, *others: Floats, upper: bool) -> Floats:
    """Call an inverse of `_tail` with probabilities of at most ½, where they keep their digits."""
    result = np.empty(q.shape)
    for chosen, tail, side in ((q <= 0.5, q, upper), (q > 0.5, 1 - q, not upper)):
        if chosen.any():
            result[chosen] = inverse(tail[chosen], *(v[chosen] for v in others), upper=side)
    return result


def solve_tail(
    tail: Formula,
    q: Floats,
    others: Sequence[Floats],
    *,
    rising: bool,
    start: Floats,
    step: Floats,
    bounds: tuple[float, float],
) -> Floats:
    """Solve `tail(z, *others) = q` in normal deviates, in which it is almost a straight line."""

    def excess(z: Floats, target: Floats, *rest: Floats) -> Floats:
        deviate = special.ndtri(np.clip(tail(z, *rest), 0, 1))
        difference = np.clip(deviate, -_DEVIATE_OF_ZERO, _DEVIATE_OF_ZERO) - target
        return difference if rising else -difference

    return nearest_root(excess, start, step, bounds, (special.ndtri(q), *others))
