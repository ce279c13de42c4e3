"""What counts as valid input, and the messages for input that does not."""

import math
import operator
import os
import reprlib
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .containers.values import is_masked, real_array
from .errors import DomainWarning, warn

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Columns = Mapping[str, Floats]

# How far rounding may carry a computed r or R² past its bound, in units of the last place of 1.
_ROUNDING_UNITS = 8


def float_array(name: str, value: object) -> Floats:
    """Return the whole of `value` as a float64 array, with NaN where it is masked or null.

    This drops its labels. Several arguments are aligned first, by `elementwise.plain_arrays`.
    """
    array = real_array(name, value)
    with np.errstate(all="ignore"):
        floats = array.astype(np.float64, copy=False)
    return np.ma.filled(floats, np.nan) if is_masked(floats) else floats


def single_number(name: str, value: object) -> float:
    """Return an argument that must be one real number."""
    array = float_array(name, value)
    if array.ndim:
        raise TypeError(f"{name} must be a single number, got shape {array.shape}")
    return float(array)


def show(number: float) -> str:
    """Write a number for a message, as briefly as is exact: 3, 0.95, 1e12."""
    mantissa, exponent = f"{number:.0e}".split("e") if math.isfinite(number) else ("0", "0")
    if int(exponent) >= 6 and float(f"{mantissa}e{exponent}") == number:
        return f"{mantissa}e{int(exponent)}"
    return repr(float(number)).removesuffix(".0")


@dataclass(frozen=True)
class Rule:
    """The interval in which the argument `name` must lie. NaN breaks no rule.

    With `above`, the lower limit is `low` plus the argument of that name.
    """

    name: str
    low: float
    high: float
    open_low: bool = False
    open_high: bool = False
    above: str | None = None

    def broken(self, values: Columns) -> Flags:
        """Flag the elements that lie outside the interval."""
        value = values[self.name]
        low = self.low if self.above is None else values[self.above] + self.low
        too_low = value <= low if self.open_low else value < low
        too_high = value >= self.high if self.open_high else value > self.high
        return too_low | too_high

    def complaint(self, values: Columns, broken: Flags) -> str:
        """Name the argument, the rule and the first value that `broken` flags."""
        low = show(self.low) if self.above is None else f"{self.above} + {show(self.low)}"
        rule = (
            f"{low} {'<' if self.open_low else '<='} {self.name} "
            f"{'<' if self.open_high else '<='} {show(self.high)}"
        )
        names = [self.name] if self.above is None else [self.name, self.above]
        return f"{self.name} must satisfy {rule}, got {first_flagged(values, broken, names)}"


def first_flagged(values: Columns, flags: Flags, names: Iterable[str] | None = None) -> str:
    """Describe the first flagged element, as in "n = 4, k = 3"."""
    first = int(np.argmax(flags))
    return ", ".join(
        f"{name} = {show(np.broadcast_to(values[name], np.shape(flags)).flat[first])}"
        for name in (values if names is None else names)
    )


def require(rules: Iterable[Rule], values: Columns) -> None:
    """Raise ValueError if any element breaks a rule."""
    for rule in rules:
        broken = rule.broken(values)
        if broken.any():
            raise ValueError(rule.complaint(values, broken))


def refuse(flags: Flags, reason: str, values: Columns) -> None:
    """Raise ValueError if any element is flagged, quoting the first."""
    if flags.any():
        raise ValueError(f"{reason}, got {first_flagged(values, flags)}")


def screen(rules: Iterable[Rule], values: Columns) -> Flags:
    """Flag the elements that can be computed: those with no NaN that break no rule.

    A broken rule gives one DomainWarning. The values must have equal shapes.
    """
    unusable: Flags = np.logical_or.reduce([np.isnan(value) for value in values.values()])
    complaint = None
    for rule in rules:
        broken = rule.broken(values)
        if broken.any():
            complaint = complaint or rule.complaint(values, broken)
            unusable = unusable | broken
    if complaint:
        warn(f"{complaint}; the result is NaN there", DomainWarning)
    return ~unusable


def snap(x: Floats, low: float, high: float) -> Floats:
    """Move onto its bound an observed value that rounding has carried just past it.

    A value that single precision holds exactly is allowed single precision's rounding.
    """
    with np.errstate(all="ignore"):
        unit = np.where(x.astype(np.float32) == x, np.finfo(np.float32).eps, np.finfo(float).eps)
        inside = np.clip(x, low, high)
        return np.where(np.abs(x - inside) <= _ROUNDING_UNITS * unit, inside, x)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Raise ValueError unless `value` is one of the words in `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {listed}, got {reprlib.repr(value)}")


def require_flag(name: str, value: object) -> bool:
    """Return an option that must be True or False, or raise TypeError."""
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, got {reprlib.repr(value)}")
    return bool(value)


def whole_number(name: str, value: object) -> int:
    """Return an option that must be an integer, or raise TypeError."""
    if hasattr(value, "__index__"):
        # An array has the method whatever it holds.
        with suppress(TypeError):
            return operator.index(value)
    raise TypeError(f"{name} must be an integer, got {reprlib.repr(value)}")


def thread_count(workers: int | None) -> int:
    """Resolve `workers` as scipy.fft does: -1 is every usable core, -2 all but one."""
    count = 1 if workers is None else whole_number("workers", workers)
    if count > 0:
        return count
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cores = cores or 1
    if count == 0 or count < -cores:
        raise ValueError(f"workers must be positive, or from -{cores} to -1, got {count}")
    return cores + 1 + count
