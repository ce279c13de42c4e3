import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.errors import DomainWarning
from moment_reference import pearson_moments, r2_moments
from numpy.testing import assert_array_equal


@pytest.mark.parametrize(
    ("module", "reference", "parameters"),
    [
        (r2, r2_moments, (3, 1, 0.5)),
        (r2, r2_moments, (9.5, 1.25, 0.1)),
        (r2, r2_moments, (1e12, 1e6, 0.3)),
        (pearson, pearson_moments, (3, -0.9)),
        (pearson, pearson_moments, (1e9, 1 - 1e-8)),
    ],
)
def test_draws_have_the_exact_mean_and_variance(module, reference, parameters):
    size = 200_000
    mean, var, _, kurtosis = reference(*parameters)[1]
    scores = (module.rvs(*parameters, size=size, rng=1) - mean) / np.sqrt(var)
    assert abs(scores.mean()) < 4 / np.sqrt(size)
    assert abs((scores**2).mean() - 1) < 4 * np.sqrt((kurtosis + 2) / size)


def test_a_seed_repeats_and_a_generator_moves_on():
    rng = np.random.default_rng(2)
    first = r2.rvs(10, 3, 0.5, 10_000, rng)
    assert_array_equal(first, r2.rvs(10, 3, 0.5, 10_000, 2))
    assert np.unique([first, r2.rvs(10, 3, 0.5, 10_000, rng)]).size == 20_000


def test_shapes():
    assert isinstance(pearson.rvs(10, 0.5), float)
    assert pearson.rvs([10, 20], [[0.1], [0.2], [0.3]]).shape == (3, 2)
    assert pearson.rvs([10, 20], 0.5, size=(4, 2)).shape == (4, 2)
    assert pearson.rvs(10, 0.5, size=0).shape == (0,)


@pytest.mark.parametrize(
    ("size", "error", "message"),
    [
        (3, ValueError, r"n of shape \(2,\) does not fit size \(3,\)"),
        (-1, ValueError, "size must not be negative, got -1"),
        (2.0, TypeError, "size must be an integer, got 2.0"),
    ],
)
def test_bad_size(size, error, message):
    with pytest.raises(error, match=message):
        pearson.rvs([10, 20], 0.5, size=size)


def test_a_perfect_correlation_is_always_drawn_exactly():
    assert_array_equal(pearson.rvs(3, [-1, 1], size=(500, 2)), [[-1, 1]] * 500)
    assert_array_equal(r2.rvs(5, 3, 1, size=500), 1)


def test_bad_parameters_spoil_only_their_own_draws():
    with pytest.warns(DomainWarning, match="got n = 2"):
        draws = pearson.rvs([2, 10, np.nan], 0.5, size=(4, 3))
    assert_array_equal(np.isnan(draws), [[True, False, True]] * 4)


def test_labels_and_masks_survive_where_they_fit():
    rho = pd.Series([0.1, 0.9], index=["a", "b"])
    assert list(pearson.rvs(10, rho, size=2).index) == ["a", "b"]
    assert pearson.rvs(10, rho, size=(3, 2)).shape == (3, 2)
    masked = pearson.rvs(10, np.ma.array([0.1, 7], mask=[0, 1]), size=(3, 2))
    assert_array_equal(masked.mask, [[False, True]] * 3)


@pytest.mark.parametrize("wrap", [lambda lazy: lazy, xr.DataArray])
def test_dask_parameters_are_refused(wrap):
    with pytest.raises(TypeError, match="rho is a Dask collection"):
        pearson.rvs(10, wrap(da.zeros(4, chunks=2)))


@pytest.mark.parametrize(("rng", "error"), [("a", TypeError), (1.5, TypeError), (-1, ValueError)])
def test_a_bad_seed_is_named(rng, error):
    with pytest.raises(error, match=f"rng must be .*, got {rng!r}"):
        pearson.rvs(10, 0.5, rng=rng)
