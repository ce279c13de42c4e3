"""Noticing where an approximate cdf has stopped being a distribution function."""

from collections.abc import Callable, Sequence
from typing import ClassVar

import numpy as np

from .._arrays.checks import Flags, Floats, first_flagged
from .._arrays.errors import held_warnings, warn
from ._warnings import AccuracyWarning

# A tail of exactly 0 is reported where the true one is at least this.
_BODY = 0.01
# A cdf that runs backwards is reported where both of its own tails are at least this.
_OWN_BODY = 1e-3
# A smaller fall may be rounding error.
_LEAST_FALL = 1e-7


class Audited:
    """The part of `Method` that checks its answers. A method fills in `_turns` and `_true_cdf`."""

    name: ClassVar[str]
    _parameters: ClassVar[tuple[str, ...]]
    _support: ClassVar[tuple[float, float]]
    _tail: Callable[..., Floats]

    def _turns(self, *parameters: Floats) -> Floats | None:
        """Rows of points that include the peaks and troughs of the cdf, if it can have any."""
        return None

    def _true_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        """The exact cdf, or failing that a sound approximation. NaN if there is neither."""
        return np.full(x.shape, np.nan)

    def _audit(self, x: Floats, *parameters: Floats, cdf: Floats | None = None) -> None:
        """Warn if x lies in the body of the law, and the formula is no distribution there."""
        low, high = self._support
        inside = (low < x) & (x < high)
        if not inside.any():
            return
        x, parameters = x[inside], tuple(value[inside] for value in parameters)
        # What the formula says of other points than the user's is of no concern to the user.
        with held_warnings():
            cdf = self._clipped_cdf(x, *parameters) if cdf is None else cdf[inside]
            smaller = np.minimum(cdf, 1 - cdf)
            spent = smaller == 0
            if spent.any():
                true = self._true_cdf(x[spent], *(value[spent] for value in parameters))
                spent[spent] = np.minimum(true, 1 - true) >= _BODY
            falls = (smaller >= _OWN_BODY) & self._is_out_of_order(x, cdf, parameters)
        for flags, fault in (falls, "runs backwards"), (spent, "has already reached 0 or 1"):
            if flags.any():
                values = {"x": x, **dict(zip(self._parameters, parameters, strict=True))}
                warn(
                    f"the cdf of {self.name} {fault} in the body of the distribution "
                    f"(got {first_flagged(values, flags)}); do not trust the result there",
                    AccuracyWarning,
                )

    def _clipped_cdf(self, x: Floats, *parameters: Floats) -> Floats:
        return np.clip(self._tail(x, *parameters, upper=False), 0, 1)

    def _is_out_of_order(self, x: Floats, cdf: Floats, parameters: Sequence[Floats]) -> Flags:
        """Whether the cdf is higher somewhere to the left of x, or lower somewhere to the right."""
        if all((value == value[0]).all() for value in parameters):
            parameters = [value[:1] for value in parameters]
        turns = self._turns(*parameters)
        if turns is None:
            return np.zeros(x.shape, bool)
        turns = np.clip(turns, *np.nextafter(self._support, self._support[::-1]))
        columns = (value.ravel() for value in np.broadcast_arrays(turns, *parameters))
        excess = self._clipped_cdf(*columns).reshape(turns.shape) - cdf
        return np.asarray((excess * np.sign(x - turns) > _LEAST_FALL).any(axis=0))
