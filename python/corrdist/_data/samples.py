"""Reading raw observations: their types, their missing values and their precision."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from .._arrays.checks import Flags, Floats, require_choice, whole_number
from .._arrays.kinds import is_pandas, is_xarray
from .._arrays.values import real_array

NanPolicy = Literal["propagate", "omit", "raise"]

EPS = float(np.finfo(float).eps)
# Values that differ by no more than this many roundings are one value, as 0.1 + 0.2 and 0.3 are.
_CONSTANT_ROUNDINGS = 4


@dataclass(frozen=True)
class Sample:
    """Variables whose observations run along the last axis."""

    values: Floats
    absent: Flags
    """The observations to leave out: masked ones, and NaN if the policy is to omit it."""
    eps: Floats
    """The relative precision in which each value was stored."""

    def __getitem__(self, index: Any) -> "Sample":
        return Sample(self.values[index], self.absent[index], self.eps[index])

    def broadcast_to(self, shape: tuple[int, ...]) -> "Sample":
        parts: tuple[Any, ...] = self.values, self.absent, self.eps
        return Sample(*(np.broadcast_to(part, shape) for part in parts))


@dataclass(frozen=True)
class Centred:
    """Variables with mean 0 and length 1 along the last axis. A constant one is all zeros."""

    unit: Floats
    constant: Flags
    rounding: Floats
    """A bound on the length of the error that storing the data put into `unit`."""


def read(name: str, data: Any, axis: int, nan_policy: str) -> Sample:
    """Convert the user's data. A vector is a single variable, whatever `axis` is."""
    require_choice("nan_policy", nan_policy, get_args(NanPolicy))
    axis = whole_number("axis", axis)
    if is_pandas(data) and data.ndim == 2 and axis in (0, -2) and data.shape[1]:
        # Column by column, because each has its own dtype.
        columns = [
            read(f"column {label!r} of {name}", column, 0, nan_policy)
            for label, column in data.items()
        ]
        eps = np.array([column.eps.max(initial=EPS) for column in columns])[:, None]
        values = np.stack([column.values for column in columns])
        return Sample(values, np.stack([c.absent for c in columns]), eps).broadcast_to(values.shape)

    array, masked = _numbers(name, data)
    if array.ndim == 0:
        raise ValueError(f"{name} must be an array of observations, got the single value {array}")
    if array.ndim > 1:
        if not -array.ndim <= axis < array.ndim:
            raise ValueError(f"axis {axis} is out of range for {name}, of shape {array.shape}")
        array, masked = np.moveaxis(array, axis, -1), np.moveaxis(masked, axis, -1)
    eps = np.array(max(EPS, float(np.finfo(array.dtype).eps)) if array.dtype.kind == "f" else EPS)
    with np.errstate(all="ignore"):
        values = np.ascontiguousarray(_without_integer_offset(array, masked), np.float64)

    if (np.isinf(values) & ~masked).any():
        raise ValueError(f"{name} must be finite, got {values[np.isinf(values) & ~masked][0]}")
    missing = np.isnan(values) & ~masked
    if nan_policy == "raise" and missing.any():
        raise ValueError(f"{name} has missing values (NaN); nan_policy='omit' leaves them out")
    absent = masked | missing if nan_policy == "omit" else masked
    return Sample(values, absent, eps).broadcast_to(values.shape)


def _numbers(name: str, data: Any) -> tuple[np.ndarray[Any, Any], Flags]:
    """Return the numbers, with pandas's missing values as NaN, and a masked array's mask."""
    if is_pandas(data):
        missing = data.isna().to_numpy(dtype=bool)
        data = data.to_numpy()
        if data.dtype == object:
            data = np.where(missing, np.nan, data)
    array = real_array(name, data)
    masked = np.ma.getmaskarray(data) if np.ma.isMaskedArray(data) else False
    return np.asarray(array), np.broadcast_to(masked, array.shape)


def _without_integer_offset(array: np.ndarray[Any, Any], masked: Flags) -> np.ndarray[Any, Any]:
    """Shift 64-bit integers, such as timestamps, before conversion can round them."""
    if array.dtype.kind not in "iu" or array.dtype.itemsize < 8:
        return array
    least = array.min(axis=-1, keepdims=True, where=~masked, initial=np.iinfo(array.dtype).max)
    # The difference may wrap round as a signed integer, and is exact as an unsigned one.
    return np.asarray((array - least).astype(np.uint64))


def require_paired(names: Sequence[str], labels: Sequence[Any], samples: Sequence[Sample]) -> None:
    """Raise ValueError unless two samples hold the same cases in the same order."""
    both = " and ".join(names)
    first, second = (sample.values.shape[-1] for sample in samples)
    if first != second:
        raise ValueError(
            f"{both} must have equal numbers of observations, got {first} and {second}"
        )
    if all(index is not None for index in labels) and not labels[0].equals(labels[1]):
        raise ValueError(
            f"the labels of {both} differ; align them, or pass arrays to pair by position"
        )


def axis_labels(data: Any, axis: int) -> tuple[Any, Any]:
    """Return the labels of the observations and of the variables, each None if there are none."""
    if is_xarray(data):
        return getattr(data, "indexes", {}).get(data.dims[axis if data.ndim > 1 else 0]), None
    if not is_pandas(data):
        return None, None
    return (data.index, None) if data.ndim == 1 else (data.axes[axis], data.axes[1 - axis % 2])


def centre(sample: Sample, used: Flags) -> Centred:
    """Standardise the `used` observations, whatever their scale and offset. Others become 0."""
    count = used.sum(axis=-1, keepdims=True)
    values = np.where(used, sample.values, 0.0)
    # A power of two scales without rounding, and after it no sum of squares can overflow.
    size, exponent = np.frexp(np.abs(values).max(axis=-1, keepdims=True, initial=0))
    values = np.ldexp(values, -exponent)
    # The second pass removes the rounding error of the first mean.
    for _ in range(2):
        values = np.where(used, values - values.sum(axis=-1, keepdims=True) / count, 0.0)

    step = size * sample.eps[..., :1].max(axis=-1, keepdims=True, initial=EPS)
    spread = values.max(axis=-1, initial=0) - values.min(axis=-1, initial=0)
    constant = spread <= _CONSTANT_ROUNDINGS * step[..., 0]
    length = np.sqrt((values**2).sum(axis=-1, keepdims=True))
    unit = np.where(constant[..., None], 0.0, values / length)
    return Centred(unit, constant, (step * np.sqrt(count) / length)[..., 0])
