"""What the functions that take raw data say alike of their arguments."""

import inspect
import re
from collections.abc import Callable
from typing import TypeVar

from .further_reading import references

_Function = TypeVar("_Function", bound=Callable[..., object])

_ENTRIES = {
    "covariates": """\
covariates : array_like, shape (n,), (n, g) or (..., n, g), optional
    Variables to hold constant, which need not be normal. The result is then the partial
    statistic: Fisher (1924). Constant and collinear ones are not counted. A frame, a dict or a
    list of series will do, and a categorical column counts as its indicators.""",
    "robust": """\
robust : bool
    Allow for data that are not normal, by estimating their effective sample size with the
    jackknife. The test and the interval are then approximate, and still agree.""",
    "autocorrelated": """\
autocorrelated : bool
    Allow for rows that are a time series, in order and about evenly spaced, by estimating their
    effective sample size, and by widening the interval for changes too slow for the sample to
    show. The test and the interval are then approximate, and still agree.
    Leave a missing observation in its place as NaN, with ``nan_policy="omit"``.""",
    "dim": """\
dim : str or list of str, optional
    For xarray input, the dimension or dimensions of the observations, in place of `axis`. The
    others broadcast by name, and a result on Dask stays lazy.""",
    "nan_policy": """\
nan_policy : {"propagate", "omit", "raise"}
    Whether a missing value (NaN, None, NA or null) gives NaN, has its row left out, or is an
    error. Masked rows are always left out. Labelled rows are aligned on their labels, and if
    those only overlap, "omit" uses the shared rows.""",
    "alternative": """\
alternative : {"two-sided", "greater", "less", "equivalent"}
    Where the population value lies if the null is false. "two-sided" doubles the smaller tail.""",
    "margin": """\
margin : float, optional
    With alternative="equivalent", the claim is that the population value lies within this of
    `null`. The p-value is the larger of two one-sided ones.""",
    "result": """\
Analysis
    It prints as a summary, and has `statistic`, `n`, `pvalue`, `confidence_interval()`,
    `estimate()` and `to_frame()`.""",
}


def with_shared_entries(function: _Function) -> _Function:
    """Replace each docstring line `{name}` with that entry, and name the public module.

    `{references}` stands for the works that the docstring then cites.
    """
    function.__module__ = function.__module__.rpartition(".")[0]
    if function.__doc__:
        text = inspect.cleandoc(function.__doc__) + "\n"
        text = re.sub(r"^\{(\w+)\}$", lambda m: _ENTRIES.get(m[1], m[0]), text, flags=re.M)
        function.__doc__ = text.replace("{references}", references(text))
    return function
