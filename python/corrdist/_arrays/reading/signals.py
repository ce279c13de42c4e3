"""Real or complex signals from any container, and the labels of their spectra."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..checks import Flags, Floats, whole_number
from ..containers import dask, frames, kinds, narwhals, xarray
from ..containers.kinds import pd
from ..containers.labels import Positions
from .broadcast import Broadcast
from .columns import gathered, warn_of_categories
from .observations import Observations, loaded, observe
from .rows import on_same_rows
from .sample import Sample, listed_dims

_FREQUENCY = "frequency"


class SignalBlock(NamedTuple):
    """Some channels as rows, which the caller may change."""

    values: NDArray[Any]
    gaps: Flags
    """The samples to leave out."""
    eps: Floats
    """The relative precision in which each channel was stored."""


class Signals(NamedTuple):
    """Channels sampled at the same times. `real` has their shape and their labels."""

    real: Observations
    imaginary: Observations | None = None

    def read(self, channels: Positions) -> SignalBlock:
        """Those channels. One that repeats comes once."""
        if (channels == channels[0]).all():
            channels = channels[:1]
        rows = slice(0, self.real.length)
        values, absent, eps = self.real.read(channels, rows)
        gaps = np.zeros(values.shape, bool) if absent is None else absent
        if self.imaginary is None:
            return SignalBlock(values, gaps, eps)
        other, absent, _ = self.imaginary.read(channels, rows)
        return SignalBlock(values + 1j * other, gaps if absent is None else gaps | absent, eps)


def observe_signals(
    x: object, y: object, axis: int, dim: Hashable | None, nan_policy: str
) -> tuple[list[Signals], Sample]:
    """Open two arguments at the same times. The sample, of their real parts, has their labels."""
    x, y = dask.sized(x, y)
    data, axis = {"x": x, "y": y}, whole_number("axis", axis)
    if len(dims := listed_dims(dim, data)) > 1:
        raise ValueError(f"a signal runs along one dimension, but dim lists {dims}")
    if dims:
        data, axis = xarray.transposed(data, dims[0]), 0
    parts = []
    for name, value in data.items():
        kinds.refuse_unsuitable(name, value)
        own = [_part(value, "real"), _part(value, "imag")] if _is_complex(value) else [value]
        parts += [observe(name, gathered(name, part, nan_policy), axis, nan_policy) for part in own]
    # SciPy has nfft in this place, and vectors would otherwise ignore it.
    if axis not in (0, -1) and not any(own.shape for own in parts):
        raise ValueError(f"axis {axis} is out of range for two vectors; give nfft by keyword")
    pair = _paired(parts)
    lengths = [signals.real.length for signals in pair]
    if lengths[0] != lengths[1] and dim is None and (advice := axis_advice(pair, axis)):
        got = " and ".join(map(str, lengths))
        raise ValueError(f"x and y must have equal numbers of samples, got {got}; {advice}")
    for signals in pair:
        warn_of_categories(signals.real)
    pair = _paired(loaded(on_same_rows(parts, signals=True)))
    real = {signals.real.name: signals.real for signals in pair}
    return pair, Sample(real, by_dim=any(own.named is not None for own in parts))


def _paired(parts: Sequence[Observations]) -> list[Signals]:
    return [Signals(*(own for own in parts if own.name == name)) for name in "xy"]


def axis_advice(pair: list[Signals], axis: int) -> str:
    """The cure for signals whose time seems to run along another axis, or else ""."""
    for own in (signals.real for signals in pair):
        if max(own.shape, default=0) > own.length:
            shape = list(own.shape)
            shape.insert(axis % (len(shape) + 1), own.length)
            cure = f"if its longest axis is time, pass axis={shape.index(max(shape))}"
            return f"{own.name} has shape {tuple(shape)}: {cure}"
    return ""


def _is_complex(data: object) -> bool:
    if isinstance(data, list | tuple):
        return not set(map(type, data)) <= {int, float} and any(map(_is_complex, data))
    if isinstance(data, Mapping):
        return any(map(_is_complex, data.values()))
    if kinds.is_frame(data):
        return any(dtype.kind == "c" for dtype in data.dtypes)
    return isinstance(data, complex) or getattr(getattr(data, "dtype", None), "kind", "") == "c"


def _part(data: Any, part: str) -> Any:
    """The real or the imaginary part, in the same container."""
    if isinstance(data, list | tuple):
        return [_part(item, part) for item in data]
    if isinstance(data, Mapping):
        return {name: _part(column, part) for name, column in data.items()}
    if kinds.is_frame(data):
        return data.apply(_part, part=part)
    if kinds.is_series(data):
        values = getattr(data.to_numpy(complex, na_value=np.nan), part)
        return type(data)(values, data.index, name=data.name)
    if narwhals.library_of(data):
        raise TypeError("a list of complex signals cannot also hold polars or Arrow columns")
    if hasattr(data, part) or not hasattr(data, "__array__"):
        return getattr(data, part, data)
    return getattr(np.asanyarray(data), part)


def label_spectra(
    values: Floats, frequency: Floats, place: int, batch: Broadcast, library: str | None
) -> Any:
    """Give `values`, whose axis `place` is frequency, the labels that `batch` has for the rest."""
    layout = batch.layout
    if isinstance(layout, xarray.XarrayLayout):
        template = xarray.as_data_array(layout.template)
        if _FREQUENCY in {*template.dims, *template.coords}:
            raise ValueError(f"the signals already have a coordinate {_FREQUENCY!r}; rename it")
        return template.expand_dims({_FREQUENCY: frequency}, place).copy(data=values)
    if library is None or values.ndim != layout.ndim + 1:
        return values
    axes = list(layout.axes)
    if library == "pandas":
        axes.insert(place, pd.Index(frequency, name=_FREQUENCY))
    elif place == 0:
        axes.insert(0, None)
    else:
        return values
    return frames.FrameLayout(tuple(axes), library).wrap(values)
