"""Editing the arrays of a result changes those arrays and nothing else."""

import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import coherence, pearson, r2
from numpy.testing import assert_equal

VALUES = np.random.default_rng(51).normal(size=(128, 5))
CONTAINERS = {
    "numpy": np.array,
    "pandas": pd.DataFrame,
    "xarray": lambda a: xr.DataArray(a, dims=("time", "item")),
}
RESULTS = {
    "table": lambda data: pearson.pairwise(data),
    "robust table": lambda data: pearson.pairwise(data, covariates=VALUES[:, 4], robust=True),
    "pairs": lambda data: pearson.analyze(data, VALUES[:, 3], null=np.full(3, 0.1)),
    "regressions": lambda data: r2.analyze(VALUES[:, 3], data, covariates=VALUES[:, 4]),
    "spectrum": lambda data: coherence.analyze(data, VALUES[:, 3], nperseg=16, axis=0),
}
STORED = ["statistic", "n", "k", "n_covariates", "effective_n", "pvalue", "null", "frequency"]
ARRAYS = [*STORED, "log_pvalue", "r2_full"]


def overwrite(array):
    if isinstance(array, pd.Series | pd.DataFrame):
        array.iloc[:] = 0
    else:
        array[...] = 0


def answers(result, but):
    found = {name: getattr(result, name, None) for name in ARRAYS if name not in but}
    found |= {"limits": result.confidence_interval(), "estimate": result.estimate()}
    found |= {"adjusted": result.adjusted_pvalue(), **result.to_frame()}
    return {name: np.array(values) for name, values in found.items()}, repr(result)


@pytest.mark.parametrize("container", CONTAINERS)
@pytest.mark.parametrize("kind", RESULTS)
def test_an_edit_reaches_no_other_answer(kind, container):
    pristine, result = (RESULTS[kind](CONTAINERS[container](VALUES[:, :3])) for _ in range(2))
    edited = [name for name in ARRAYS if np.ndim(getattr(result, name, None))]
    for name in edited:
        overwrite(getattr(result, name))
    assert not np.any(result.statistic)
    assert result.statistic is result.statistic
    wanted = answers(pristine, STORED)
    for own in result, pickle.loads(pickle.dumps(result)):
        assert_equal(answers(own, STORED), wanted)


def test_one_array_is_not_another():
    for result in pearson.pairwise(VALUES), pearson.analyze(VALUES[:, 1:], VALUES[:, 0]):
        result.effective_n[...] = 0
        assert (result.n == 128).all()
