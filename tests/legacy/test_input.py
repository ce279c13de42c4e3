"""The kinds of input that the routines take, and those that they refuse."""

import pickle

import dask.array as da
import numpy as np
import pandas as pd
import pytest
from corrdist import legacy

X = np.array([0.25, 0.5, 0.75])


def one_by_one(function, *arguments, **options):
    calls = [function(*scalars, **options) for scalars in np.broadcast(*arguments)]
    return [list(field) for field in zip(*calls, strict=True)]


def test_scalars_give_scalars():
    value, ifault = legacy.sqmcq(0.5, 4, 20.0, 0.3)
    assert isinstance(value, float)
    assert isinstance(ifault, np.integer)


def test_arguments_broadcast():
    arguments = X, 4, np.array([[20], [4], [300]]), 0.5
    result = legacy.sqmcq(*arguments)
    assert result.value.shape == result.ifault.shape == (3, 3)
    assert [field.ravel().tolist() for field in result] == one_by_one(legacy.sqmcq, *arguments)


@pytest.mark.parametrize(
    ("function", "arguments", "options"),
    [
        (
            legacy.sqmcor,
            (np.linspace(0.4, 0.6, 9), 5, [3000, 3000, 20] * 3, 0.5),
            {"itrmax": 10**6},
        ),
        (legacy.sqmcq, (np.linspace(0.5, 0.6, 9), 5, [3000, 3000, 20] * 3, 0.5), {"itrmax": 10**6}),
        (legacy.betain, (np.linspace(1e-5, 2e-5, 9), 0.5, 6e4, -4.9287), {}),
    ],
)
def test_a_batch_resumes_where_the_fortran_loop_paused(function, arguments, options):
    result = function(*arguments, **options)
    assert [field.tolist() for field in result] == one_by_one(function, *arguments, **options)


@pytest.mark.parametrize(
    "x",
    [X.tolist(), X.astype("f4"), X.astype(">f8"), X.repeat(2)[::2], np.broadcast_to(X, 3)],
    ids=["list", "float32", "big-endian", "strided", "read-only"],
)
def test_layout_and_type_do_not_matter(x):
    value = legacy.sqmcor(x, np.int8(4), np.array(20, ">u8"), 0.3).value
    np.testing.assert_array_equal(value, legacy.sqmcor(X, 4, 20, 0.3).value)


def test_empty_input():
    assert [field.shape for field in legacy.sqmcq(np.empty((0, 2)), 4, 20, 0.3)] == [(0, 2)] * 2


def test_containers_come_back_in_kind():
    plain = legacy.sqmcor(X, 4, 20, 0.3).value
    series = legacy.sqmcor(pd.Series(X, index=list("abc")), 4, 20, 0.3)
    assert series.value.to_dict() == dict(zip("abc", plain, strict=True))
    masked = legacy.sqmcor(X, 4, np.ma.array([20, 2.5, 20], mask=[0, 1, 0]), 0.3)
    assert masked.value.tolist() == [plain[0], None, plain[2]]
    lazy = legacy.sqmcor(da.from_array(X, chunks=2), 4, 20, 0.3)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(lazy.value)).compute(), plain)


@pytest.mark.parametrize("function", [legacy.sqmcor, legacy.sqmcq, legacy.trace_sqmcor])
@pytest.mark.parametrize("bad", [20.5, 2**31, -(2**31) - 1, 2**64 + 20, 10**400, np.inf])
@pytest.mark.parametrize("name", ["ip", "n"])
def test_integers_are_never_truncated(function, name, bad):
    with pytest.raises(ValueError, match=f"{name} must be a whole number .* got {name} = "):
        function(0.5, **{"ip": 4, "n": 20, "rho2": 0.3, name: bad})


@pytest.mark.parametrize("itrmax", [1.5, np.inf])
def test_itrmax_must_be_whole(itrmax):
    with pytest.raises(ValueError, match="itrmax must be a whole number"):
        legacy.sqmcor(0.5, 4, 20, 0.3, itrmax=itrmax)


@pytest.mark.parametrize("function", [legacy.sqmcq, legacy.trace_sqmcq])
@pytest.mark.parametrize("bad", ["0.5", None, 0.5 + 0j])
@pytest.mark.parametrize("name", ["cdf", "n", "eps"])
def test_what_is_not_a_real_number_is_refused(function, name, bad):
    with pytest.raises(TypeError, match=f"{name} must be real"):
        function(**{"cdf": 0.5, "ip": 4, "n": 20, "rho2": 0.3, name: bad})


def test_an_element_that_is_already_nan_does_not_fail_its_batch():
    value, ifault = legacy.sqmcor([0.5, np.nan], 4, [20, 20.5], 0.3)
    assert value[0] == legacy.sqmcor(0.5, 4, 20, 0.3).value
    assert ifault.tolist() == [0, 2]
