"""The type of results that were plain arrays in the first release. Importing this loads xarray."""

import xarray
from numpy import ufunc

from .kinds import Array


class DataArray(xarray.DataArray):
    """A DataArray with the methods of a NumPy array that xarray lacks. They drop the labels."""

    __slots__ = ()

    def tolist(self) -> object:
        return self.values.tolist()

    def ravel(self, *args: object, **options: object) -> Array:
        return self._as_numpy("ravel", args, options)

    def flatten(self, *args: object, **options: object) -> Array:
        return self._as_numpy("flatten", args, options)

    def reshape(self, *args: object, **options: object) -> Array:
        return self._as_numpy("reshape", args, options)

    def _as_numpy(self, method: str, args: tuple[object, ...], options: dict[str, object]) -> Array:
        result: Array = getattr(self.values, method)(*args, **options)
        return result

    def __array_ufunc__(
        self, ufunc: ufunc, method: str, *inputs: object, **kwargs: object
    ) -> object:
        result = xarray.DataArray.__array_ufunc__(self, ufunc, method, *inputs, **kwargs)
        return DataArray(result) if type(result) is xarray.DataArray else result


# Pickles name it so, and xarray's summaries by its own name.
DataArray.__module__, DataArray.__qualname__ = "corrdist", "_DataArray"
