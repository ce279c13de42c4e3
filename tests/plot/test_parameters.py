"""Labelled parameters meet by label, and a missing one is never drawn."""

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist import pearson, plot, r2
from matplotlib.figure import Figure

DRAW = {
    "density": lambda n, other, ax: plot.density(r2, n=n, k=other, rho2=0.3, ax=ax),
    "confidence_belt": lambda n, other, ax: plot.confidence_belt(r2, n=n, k=other, ax=ax),
    "power_curves": lambda n, other, ax: plot.power_curves(r2, n=n, k=other, ax=ax),
    "series_weights": lambda n, other, ax: plot.series_weights(other, n, 0.3, ax=ax),
}


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.mark.parametrize("name", DRAW)
def test_series_meet_by_label(name, ax):
    DRAW[name](pd.Series({"b": 90, "a": 20}), pd.Series({"a": 2, "b": 7}), ax)
    labels = ax.get_legend_handles_labels()[1]
    found = {frozenset(part.split()[-1] for part in label.split(", ")) for label in labels}
    assert found == {frozenset({"90", "7"}), frozenset({"20", "2"})}


def test_dimensions_of_xarray_cross(ax):
    n, rho = xr.DataArray([10, 20], dims="study"), xr.DataArray([0, 0.5], dims="effect")
    assert len(plot.density(pearson, n=n, rho=rho, ax=ax).lines) == 4


MASKED = np.ma.array([20, 30], mask=[False, True])


@pytest.mark.parametrize("name", DRAW)
@pytest.mark.parametrize(
    "n",
    [MASKED, da.from_array(MASKED), pd.Series([20, None], dtype="Int64"), pl.Series([20, None])],
)
def test_a_missing_parameter_is_refused(name, n, ax):
    with pytest.raises(ValueError, match="n must be a number, got a missing value"):
        DRAW[name](n, 3, ax)


@pytest.mark.parametrize(
    "draw",
    [
        lambda value, ax: plot.confidence_belt(pearson, n=20, observed=value, ax=ax),
        lambda value, ax: plot.power_curves(pearson, n=20, alpha=value, ax=ax),
        lambda value, ax: plot.approximation_error(pearson, "fisher", n=20, rho=value, ax=ax),
        lambda value, ax: plot.as260_map(rho2=value, ax=ax),
        lambda value, ax: plot.illinois_steps(value, 4, 20, 0.3, ax=ax),
    ],
)
def test_a_masked_single_number_is_refused(draw, ax):
    with pytest.raises(ValueError, match="missing|masked|nan"):
        draw(np.ma.array(0.5, mask=True), ax)
    assert not ax.has_data()
