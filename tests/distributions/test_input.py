"""Bad input, unusual arrays and `out`."""

import itertools
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._arrays import checks as _checks
from corrdist._arrays.elementwise import CHUNK_SIZE
from corrdist._arrays.errors import ConvergenceWarning, DomainWarning
from corrdist._laws import law as _laws
from numpy.testing import assert_array_equal

VERBS = ["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"]
# Each function with valid arguments.
CALLS = [
    *((getattr(r2, verb), (0.4, 20, 3, 0.3)) for verb in VERBS),
    *((getattr(pearson, verb), (0.4, 20, 0.3)) for verb in VERBS),
    *((function, (20, 3, 0.3)) for function in (r2.mean, r2.var)),
    *((function, (20, 0.3)) for function in (pearson.mean, pearson.var, pearson.prob_positive)),
]
every_call = pytest.mark.parametrize(("function", "valid"), CALLS)


def with_each_replaced(valid, replace):
    for i, value in enumerate(valid):
        yield (*valid[:i], replace(value), *valid[i + 1 :])


@every_call
def test_scalars_give_the_scalar_that_a_batch_holds(function, valid):
    for arguments in with_each_replaced(valid, lambda value: [value]):
        assert_array_equal(function(*arguments), [function(*valid)], strict=True)
    for arguments in [valid, *with_each_replaced(valid, np.array)]:
        assert type(function(*arguments)) is np.float64


@every_call
def test_nan_passes_through_silently(function, valid):
    for arguments in with_each_replaced(valid, lambda value: [np.nan, value]):
        assert_array_equal(function(*arguments), [np.nan, function(*valid)])
    for arguments in with_each_replaced(valid, lambda value: np.nan):
        assert np.isnan(function(*arguments))


@every_call
def test_one_warning_points_at_the_caller_and_good_elements_survive(function, valid):
    effects = np.full(3 * CHUNK_SIZE, np.nan)
    effects[[0, CHUNK_SIZE + 9, 2 * CHUNK_SIZE - 9, -1]] = valid[-1], 7, 8, 9
    with pytest.warns(DomainWarning, match=r"got rho2? = 7;") as caught:
        result = function(*valid[:-1], effects, workers=2)
    assert [warning.filename for warning in caught] == [__file__]
    assert result[0] == function(*valid)
    assert np.isnan(result[1:]).all()


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (r2.cdf, (0.5, 4, 3, 0.3), "n must satisfy k + 2 <= n <= 1e12, got n = 4, k = 3"),
        (r2.cdf, (0.5, 9, 0, 0.3), "k must satisfy 1 <= k <= 1e9, got k = 0"),
        (r2.sf, (0.5, 9, 3, -1e-300), "rho2 must satisfy 0 <= rho2 <= 1, got rho2 = -1e-300"),
        (r2.ppf, (95, 9, 3, 0.3), "q must satisfy 0 <= q <= 1, got q = 95"),
        (r2.var, (2e12, 3, 0.3), "got n = 2e12"),
        (pearson.pdf, (0.5, 2.5, 0.3), "n must satisfy 3 <= n <= 1e12, got n = 2.5"),
        (pearson.pdf, (0.5, 10**400, 0.3), "got n = inf"),
        (pearson.isf, (0.5, 9, -1.5), "rho must satisfy -1 <= rho <= 1, got rho = -1.5"),
    ],
)
def test_a_message_names_the_argument_the_rule_and_the_value(function, arguments, message):
    with pytest.warns(DomainWarning) as caught:
        assert np.isnan(function(*arguments))
    assert len(caught) == 1
    assert message in str(caught[0].message)


@pytest.mark.parametrize("bad", ["0.5", b"1", None, 1j, [0.5, None], [1, "a"], np.array(["1"]), {}])
@pytest.mark.parametrize("function", [pearson.mean, pearson.rvs, pearson.distribution])
def test_what_is_not_a_real_number_is_a_type_error(function, bad):
    with pytest.raises(TypeError, match="rho must be real"):
        function(10, bad)
    with pytest.raises(TypeError, match="x must be real"):
        r2.cdf(bad, 10, 3, 0.5)


@pytest.mark.parametrize("dtype", ["datetime64[ns]", "timedelta64[ns]", "complex64", "U1"])
@pytest.mark.parametrize("length", [0, 2])
def test_arrays_of_other_types_are_refused_even_when_empty(dtype, length):
    with pytest.raises(TypeError, match="x must be real"):
        r2.cdf(np.zeros(length, dtype), 10, 3, 0.5)


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(ValueError, match=r"x \(2,\), n \(3,\), rho \(\)"):
        pearson.cdf([0.1, 0.2], [5, 6, 7], 0.3)
    with pytest.raises(ValueError, match="x must be a number or a rectangular array"):
        pearson.cdf([[0.1], [0.2, 0.3]], 5, 0.3)


def test_outside_the_support():
    for module, parameters in (r2, (10, 3, 0.5)), (pearson, (10, 0.5)):
        x = [-np.inf, -1.5, 1.5, np.inf]
        assert_array_equal(module.cdf(x, *parameters), [0, 0, 1, 1])
        assert_array_equal(module.logsf(x, *parameters), [0, 0, -np.inf, -np.inf])
        assert_array_equal(module.pdf(x, *parameters), 0)


@pytest.mark.parametrize("verb", VERBS)
def test_extreme_valid_input_gives_a_number_and_no_warning(verb):
    unit = np.array([0, 5e-324, 1e-300, 0.5, 1 - 2**-53, 1])
    first, effect = unit[:, None], unit
    with np.errstate(all="raise"):
        for k, extra in itertools.product([1, 1.1, 1e9], [2, 2.5, 1e12 - 1e9]):
            assert not np.isnan(getattr(r2, verb)(first, k + extra, k, effect)).any()
        for n, sign in itertools.product([3, 4, 1e12], [-1, 1]):
            assert not np.isnan(getattr(pearson, verb)(first, n, sign * effect)).any()


def test_a_nan_from_valid_input_is_never_silent(monkeypatch):
    monkeypatch.setattr(_laws.Law, "kernel", lambda *_: lambda x, *_: x * np.nan)
    monkeypatch.setattr("corrdist._laws.evaluate._CALLS", {})
    for x in 0.25, [np.nan, 0.25]:
        with pytest.warns(ConvergenceWarning, match="r2.sf .* x = 0.25, n = 9, k = 3, rho2 = 0.5"):
            r2.sf(x, 9, 3, 0.5)


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    "convert",
    [
        lambda n: n.astype(np.float32),
        lambda n: n.astype(np.uint8),
        lambda n: n.astype(">f8"),
        lambda n: n.astype(np.longdouble),
        lambda n: n.astype(object),
        lambda n: np.repeat(n, 2, axis=1)[:, ::2],
        lambda n: n[::-1].copy()[::-1],
        lambda n: [[Fraction(a), Decimal(b)] for a, b in n],
        np.asfortranarray,
        read_only,
    ],
)
def test_every_layout_and_real_type_gives_the_same_result(convert):
    n = np.array([[5.0, 17.0], [100.0, 255.0]])
    assert_array_equal(r2.cdf(0.4, convert(n), 3, 0.3), r2.cdf(0.4, n, 3, 0.3), strict=True)


def test_empty_input():
    assert r2.ppf(np.empty((0, 1)), [10, 20], 3, 0.5, workers=2).shape == (0, 2)
    assert pearson.stats([], 0.5).kurtosis.shape == (0,)


def test_out_is_filled_and_returned():
    expected = pearson.cdf([0.1, 0.2], 10, 0.3)
    for out in np.empty(2), np.empty((3, 2)), np.empty(4)[::-2], np.empty(2, np.float32):
        assert pearson.cdf([0.1, 0.2], 10, 0.3, out=out) is out
        assert_array_equal(out, np.broadcast_to(expected.astype(out.dtype), out.shape))
    out = np.empty(())
    assert pearson.cdf(0.1, 10, 0.3, out=out) is out
    assert out == expected[0]


def test_a_bad_value_is_reported_though_out_overwrites_it():
    q = np.array([0.5, 95])
    with pytest.warns(DomainWarning, match="got q = 95"):
        r2.ppf(q, 10, 3, 0.5, out=q)
    assert_array_equal(q, [r2.ppf(0.5, 10, 3, 0.5), np.nan])


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"out": [0, 0]}, TypeError, "out must be a NumPy array of floats, got list"),
        ({"out": np.zeros(2, int)}, TypeError, "got an array of int"),
        ({"out": np.zeros(3)}, ValueError, r"shape \(2,\), got \(3,\)"),
        ({"out": read_only(np.zeros(2))}, ValueError, "out must be writeable"),
        ({"workers": 0}, ValueError, "workers must be positive.* got 0"),
        ({"workers": -100_000}, ValueError, "got -100000"),
        ({"workers": 1.5}, TypeError, "workers must be an integer, got 1.5"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=message):
        pearson.cdf([0.1, 0.2], 10, 0.3, **options)


def test_snapping_forgives_rounding_and_nothing_more():
    x = np.array([1 + 2**-51, np.float32(1.0000001), -1e-17, 1.0000001, -1e-9, 0.3, np.inf, np.nan])
    assert_array_equal(_checks.snap(x, 0, 1), [1, 1, 0, *x[3:]])


def test_docstrings_are_filled_in():
    for function, _ in CALLS:
        assert "\n    {" not in function.__doc__
        assert "n : array_like" in function.__doc__


def test_ordinary_use_loads_no_heavy_library():
    script = """
import sys
from corrdist import pearson, r2
r2.ppf([0.1, 0.9], 10, 3, 0.5), pearson.stats([10, 1000], 0.5), r2.rvs(10, 3, 0.5)
print(*{"scipy", "matplotlib", "pandas", "xarray", "dask"} & set(sys.modules))
"""
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert loaded.stdout.split() == []
