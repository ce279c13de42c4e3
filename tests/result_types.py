"""The types of results, for each kind of container. A release promises them to later ones."""

import contextlib
import warnings

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import xarray as xr
from corrdist import approx, coherence, legacy, pearson, r2

TABLE = np.random.RandomState(1).uniform(0.1, 0.9, size=(16, 3))
Y = TABLE.sum(axis=1) ** 2

# How each kind holds a vector, and a table.
CONTAINERS = {
    "NumPy": (np.asarray, np.asarray),
    "masked": (np.ma.array, np.ma.array),
    "pandas": (pd.Series, pd.DataFrame),
    "polars": (pl.Series, pl.DataFrame),
    "Arrow": (pa.array, lambda table: pa.table(dict(zip("abc", table.T, strict=True)))),
    "xarray": (xr.DataArray, xr.DataArray),
    "Dask": (da.from_array, da.from_array),
}


def _of_analysis(result):
    limits = result.confidence_interval()
    return result.statistic, result.n, result.k, result.pvalue, limits.low, result.estimate()


def _of_law(law, x):
    return law.cdf(x), law.mean(), law.interval(0.9)[0], law.rvs(random_state=1), law.args[-1]


# Each takes a vector and a table, and gives some results.
CALLS = {
    "cdf": lambda v, t: [pearson.cdf(v, 9, 0.3), r2.cdf(t, 9, 2, 0.3)],
    "stats": lambda v, _: [pearson.stats(9, v).mean],
    "rvs": lambda v, _: [pearson.rvs(9, v, rng=1)],
    "interval": lambda v, _: [pearson.confidence_interval(v, 9).low, pearson.pvalue(v, 9)],
    "sample size": lambda v, _: [pearson.sample_size(v)],
    "legacy": lambda v, _: [legacy.sqmcor(v, 4, 20, 0.3).value],
    "approximation": lambda v, _: [approx.lee.cdf(v, 20, 3, 0.3)],
    "coefficients": lambda v, _: approx.dasgupta.coefficients(20, v)[-1:],
    "common rho": lambda _, t: approx.ruben.common_rho_test(t, 20, 0.5),
    "one pair": lambda v, _: _of_analysis(pearson.analyze(v, Y)),
    "several pairs": lambda _, t: _of_analysis(pearson.analyze(t, Y)),
    "regression": lambda _, t: _of_analysis(r2.analyze(t, Y)),
    "several responses": lambda _, t: _of_analysis(r2.analyze(Y, t)),
    "frozen parameters": lambda v, _: _of_law(pearson.distribution(9, v), 0.2),
    "frozen argument": lambda v, _: [pearson.distribution(9, 0.3).ppf(v)],
    "pairwise": lambda _, t: [pearson.pairwise(t).statistic, pearson.pairwise(t).to_frame()],
    "spectrum": lambda _, t: [coherence.analyze(t, Y, nperseg=4, axis=0).statistic],
}


def results(container):
    """By name, every result that this release gives for that kind of container."""
    vector, table = CONTAINERS[container]
    found = {}
    for name, call in CALLS.items():
        with contextlib.suppress(AttributeError, TypeError, ValueError), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for place, result in enumerate(call(vector(TABLE[:, 0]), table(TABLE))):
                found[f"{name} {place}"] = result
    return found


def type_name(result):
    """The library and the name of its type, or of the nearest base that is not ours."""
    kind = next(own for own in type(result).__mro__ if own.__module__ != "corrdist")
    return f"{kind.__module__.partition('.')[0]}.{kind.__name__}"
