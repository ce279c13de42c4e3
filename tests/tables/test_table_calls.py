"""Tables take what the plain functions take, refuse what they refuse, and pickle small."""

import copy
import pickle
import pickletools

import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import (
    ConfidenceInterval,
    DomainWarning,
    IntervalTable,
    QuantileTable,
    coherence,
    pearson,
    r2,
)
from numpy.testing import assert_allclose, assert_array_equal

PARAMETERS = {"n": 50, "k": 4, "rho2": 0.3}
DESIGN = {"n": 50, "k": 4, "confidence_level": 0.95}
VALUES = np.random.default_rng(1).random(150_000)


@pytest.fixture(scope="module")
def table():
    return QuantileTable("r2", PARAMETERS)


@pytest.fixture(scope="module")
def limits():
    return IntervalTable("r2", DESIGN)


@pytest.fixture(params=["ppf", "isf", "low", "high"])
def call(request, table, limits):
    if request.param in ("ppf", "isf"):
        return getattr(table, request.param)
    return lambda *given, **options: getattr(limits(*given, **options), request.param)


@pytest.mark.usefixtures("_every_level")
def test_bits_do_not_depend_on_the_batch_its_layout_or_the_threads(call):
    whole = call(VALUES)
    assert_array_equal(call(VALUES, workers=2), whole)
    assert_array_equal(call(VALUES[::-3]), whole[::-3])
    assert_array_equal(call(VALUES.reshape(300, -1).T), whole.reshape(300, -1).T)
    for length in range(1, 20):
        assert_array_equal(call(VALUES[length : 2 * length]), whole[length : 2 * length])
        assert call(float(VALUES[length])) == whole[length]
    unaligned = np.frombuffer(b"\0" + VALUES[:50].tobytes(), offset=1)
    assert_array_equal(call(unaligned), whole[:50])


def test_containers_come_back(call):
    values = VALUES[:6]
    expected = call(values)
    series = call(pd.Series(values, index=list("abcdef")))
    assert list(series.index) == list("abcdef")
    labelled = call(xr.DataArray(values, dims="site"))
    assert labelled.dims == ("site",)
    lazy = call(da.from_array(values, chunks=4))
    assert isinstance(lazy, da.Array)
    for found in series, labelled, lazy, call(list(values)):
        assert_array_equal(np.asarray(found), expected)
    masked = call(np.ma.MaskedArray([0.5, 7.0], [False, True]))
    assert masked.mask.tolist() == [False, True]
    assert type(call(1)) is type(call(np.float32(0.5))) is np.float64
    assert call(np.empty((0, 3))).shape == (0, 3)


def test_quantiles_go_to_out_even_in_place(table):
    q = np.r_[VALUES, 1e-40]
    expected, single = table.ppf(q), np.empty(q.size, np.float32)
    assert table.ppf(q, out=single) is single
    assert_array_equal(single, expected.astype(np.float32))
    assert table.ppf(q, out=q) is q
    assert_array_equal(q, expected)


def test_limits_go_to_a_pair_even_in_place(limits):
    x = np.r_[VALUES, 1 - 1e-14, 1 + 2e-16]
    expected, other = limits(x), np.empty_like(x)
    found = limits(x, out=(x, other))
    assert type(found) is ConfidenceInterval
    assert found.low is x
    assert found.high is other
    assert_array_equal(found, expected)


def message_of(kind, function, *given, **options):
    expect = pytest.warns if issubclass(kind, Warning) else pytest.raises
    with expect(kind) as caught:
        function(*given, **options)
    return [str(w.message) for w in caught] if issubclass(kind, Warning) else str(caught.value)


@pytest.mark.parametrize("bad", [-0.1, 1.5, np.inf, -np.inf, 10**400])
def test_a_bad_probability_is_nan_with_the_plain_warning(table, bad):
    for q in bad, [0.5, bad]:
        expected = message_of(DomainWarning, r2.ppf, q, **PARAMETERS)
        assert message_of(DomainWarning, table.ppf, q) == expected
    with pytest.warns(DomainWarning):
        assert_array_equal(table.isf([bad, 0.5]), [np.nan, table.isf(0.5)])


@pytest.mark.parametrize("bad", [-0.1, 1.5, np.inf, -np.inf, 10**400])
def test_a_bad_observed_value_raises_the_plain_error(limits, bad):
    for x in bad, [0.5, bad]:
        expected = message_of(ValueError, r2.confidence_interval, x, **DESIGN)
        assert message_of(ValueError, limits, x) == expected


def test_nan_passes_quietly_and_text_is_refused(call):
    assert_array_equal(call([np.nan, 0.5, -np.nan]), [np.nan, call(0.5), np.nan])
    assert np.isnan(call(np.nan))
    with pytest.raises(TypeError, match="must be real"):
        call(["0.5"])
    with pytest.raises(ValueError, match="workers must be"):
        call(0.5, workers=0)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
def test_rounding_past_a_bound_and_nan_are_as_in_the_plain_interval(alternative):
    x = [1 + 4e-16, -1 - 4e-16, np.nan, 1, -1]
    limits = IntervalTable("pearson", {"n": 9, "confidence_level": 0.95}, alternative)
    assert_array_equal(limits(x), pearson.confidence_interval(x, 9, alternative=alternative))


@pytest.mark.parametrize("change", [{"n": 5}, {"k": 0}, {"rho2": -0.1}, {"n": np.inf}])
def test_bad_parameters_warn_and_give_nan(change):
    parameters = PARAMETERS | change
    with pytest.warns(DomainWarning) as caught:
        table = QuantileTable("r2", parameters)
    assert [str(w.message) for w in caught] == message_of(DomainWarning, r2.ppf, 0.5, **parameters)
    with pytest.warns(DomainWarning):
        assert np.isnan(table.ppf([0, 0.5, 1])).all()


def test_coherence_is_judged_by_its_own_parameters():
    with pytest.warns(DomainWarning, match="n_segments must satisfy"):
        table = QuantileTable("coherence", {"n_segments": 1, "n_inputs": 1, "gamma2": 0.5})
    with pytest.warns(DomainWarning, match="n_segments must satisfy"):
        assert np.isnan(table.ppf(0.5))


@pytest.mark.parametrize("change", [{"n": 5}, {"confidence_level": 1}, {"n_covariates": 45}])
def test_a_bad_design_raises_the_plain_error(change):
    expected = message_of(ValueError, r2.confidence_interval, 0.5, **DESIGN | change)
    assert message_of(ValueError, IntervalTable, "r2", DESIGN | change) == expected


def test_a_nan_parameter_gives_nan():
    assert np.isnan(QuantileTable("r2", PARAMETERS | {"n": np.nan}).ppf([0, 0.5])).all()
    for name in DESIGN:
        assert np.isnan(IntervalTable("r2", DESIGN | {name: np.nan}, "less")([0, 0.5])).all()


def test_parameters_are_single_numbers_of_a_known_law():
    with pytest.raises(ValueError, match=r"n must be a single number, got shape \(2,\)"):
        QuantileTable("r2", PARAMETERS | {"n": [50, 60]})
    with pytest.raises(TypeError, match="k must be real"):
        IntervalTable("r2", DESIGN | {"k": "4"})
    with pytest.raises(TypeError, match="the parameters must be n, rho, got n, k, rho2"):
        QuantileTable("pearson", PARAMETERS)
    with pytest.raises(ValueError, match="law must be one of"):
        QuantileTable("normal", {})
    with pytest.raises(ValueError, match="alternative must be one of"):
        IntervalTable("r2", DESIGN, "both")


def test_a_pickle_holds_public_names_and_parameters(table):
    limits = IntervalTable("pearson", {"n": 9, "confidence_level": 0.8}, "less")
    for original, use in (table, QuantileTable.ppf), (limits, IntervalTable.__call__):
        stored = pickle.dumps(original)
        words = [word for _, word, _ in pickletools.genops(stored) if isinstance(word, str)]
        assert len(stored) < 200
        assert words[:2] == ["corrdist", type(original).__name__]
        for again in pickle.loads(stored), copy.deepcopy(original):
            assert_array_equal(use(again, VALUES[:99]), use(original, VALUES[:99]))


def test_a_table_shows_how_to_make_it(table, limits):
    assert repr(table) == "r2.tabulate(n=50, k=4, rho2=0.3)"
    assert repr(limits) == (
        "r2.tabulate_interval(n=50, k=4, confidence_level=0.95, alternative='two-sided')"
    )


def test_each_law_makes_its_tables_from_its_own_arguments():
    x = [0.02, 0.5, 0.97]
    for law, design, options in (
        (r2, (50, 4), {}),
        (pearson, (50,), {}),
        (coherence, (12,), {"n_inputs": 3}),
    ):
        table = law.tabulate(*design, 0.3, **options)
        assert_allclose(table.isf(x), law.isf(x, *design, 0.3, **options), rtol=1e-13)
        options = options or {"n_covariates": 2}
        options |= {"confidence_level": 0.8, "alternative": "less"}
        expected = law.confidence_interval(x, *design, **options)
        assert_allclose(law.tabulate_interval(*design, **options)(x), expected, rtol=1e-12)
