"""A law with its parameters fixed, as scipy.stats freezes one. Importing this loads SciPy."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.alignment import are_plain
from .._arrays.checks import screen
from .._arrays.elementwise import whole_arrays
from .._text.names import public
from .family import _Family
from .law import Law, named
from .law.base import Generator
from .scipy_private import Frozen


def freeze(law: Law, /, **arguments: ArrayLike) -> Distribution:
    """Return the frozen distribution, with a warning now for parameters outside the domain."""
    whole = whole_arrays(arguments)
    stretched = {name: np.broadcast_to(array, whole.shape) for name, array in whole.arrays.items()}
    screen(law.rules, stretched)
    if whole.is_plain:
        parameters = [array.copy()[()] for array in law.in_order(whole.arrays)]
    else:
        parameters = [whole.wrap(array.copy()) for array in law.in_order(stretched)]
    return Distribution(Distribution._family(law.name), *parameters)


@public()
class Distribution(Frozen):
    """A frozen scipy.stats distribution, from `distribution` in any of the laws' modules.

    Its methods are SciPy's. Their arguments are aligned with its parameters on their labels, and
    their results keep labels and masks.
    """

    @classmethod
    def _family(cls, law: str) -> _LabelledFamily:
        """Pickles name this method."""
        return _LabelledFamily.of(named(law))


def _by_label(verb: str, first: str | None = None) -> Callable[..., Any]:
    """SciPy's method, on arguments aligned by label. `first` comes before the shapes."""
    inherited = getattr(_Family, verb)

    @functools.wraps(inherited)
    def method(self: _LabelledFamily, *args: ArrayLike, **options: ArrayLike) -> object:
        names = [*filter(None, [first]), *self.law.parameters, "loc", "scale"]
        by_place = {name: args[place] for place, name in enumerate(names[: len(args)])}
        arguments = dict(by_place)
        arguments |= {name: options[name] for name in names[len(args) :] if name in options}
        arguments.pop("order", None)
        if are_plain(arguments):
            return inherited(self, *args, **options)
        whole = whole_arrays(arguments)
        plain = {name: array[()] for name, array in whole.arrays.items()}
        placed = [plain.pop(name, value) for name, value in by_place.items()]
        found = inherited(self, *placed, *args[len(names) :], **{**options, **plain})

        def wrap(result: ArrayLike) -> object:
            # Labels cannot describe a sample that is larger than its parameters.
            labelled = np.shape(result) == whole.shape or verb != "rvs"
            return whole.wrap(result, labelled=labelled)

        return tuple(map(wrap, found)) if isinstance(found, tuple) else wrap(found)

    return method


class _LabelledFamily(_Family):
    cdf, sf, pdf = (_by_label(verb, "x") for verb in ("cdf", "sf", "pdf"))
    logcdf, logsf, logpdf = (_by_label(verb, "x") for verb in ("logcdf", "logsf", "logpdf"))
    ppf, isf = _by_label("ppf", "q"), _by_label("isf", "q")
    interval, moment = _by_label("interval", "confidence"), _by_label("moment", "order")
    mean, median, var, std = map(_by_label, ("mean", "median", "var", "std"))
    stats, entropy, support, rvs = map(_by_label, ("stats", "entropy", "support", "rvs"))

    def __reduce__(
        self,
    ) -> tuple[Callable[[str], _LabelledFamily], tuple[str], dict[str, Generator]]:
        return Distribution._family, (self.law.name,), {"random_state": self.random_state}

    def __setstate__(self, state: dict[str, Generator]) -> None:
        self.random_state = state["random_state"]
