"""The type of results that were plain arrays in the first release. Importing this loads xarray."""

from functools import partialmethod

import xarray
from numpy import ufunc


class DataArray(xarray.DataArray):
    """A DataArray with the methods of a NumPy array that xarray lacks. They drop the labels."""

    __slots__ = ()

    def _as_numpy(self, method: str, /, *args: object, **options: object) -> object:
        return getattr(self.values, method)(*args, **options)

    tolist = partialmethod(_as_numpy, "tolist")
    ravel = partialmethod(_as_numpy, "ravel")
    flatten = partialmethod(_as_numpy, "flatten")
    reshape = partialmethod(_as_numpy, "reshape")

    def __array_ufunc__(
        self, ufunc: ufunc, method: str, *inputs: object, **kwargs: object
    ) -> object:
        result = xarray.DataArray.__array_ufunc__(self, ufunc, method, *inputs, **kwargs)
        return DataArray(result) if type(result) is xarray.DataArray else result


# Pickles name it so, and xarray's summaries by its own name.
DataArray.__module__, DataArray.__qualname__ = "corrdist", "_DataArray"
