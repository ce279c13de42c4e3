"""Each method of finding the effective sizes, against the definition."""

import tracemalloc

import numpy as np
import pytest
from corrdist import DomainWarning, pearson, r2
from corrdist._data.fit.serial import cosines
from corrdist._data.fit.serial.gaps import Spans
from numpy.testing import assert_allclose, assert_array_equal
from series_reference import ar, sizes

N = 90
SERIES = {"autocorrelated": True, "nan_policy": "omit"}


def with_gaps(rng, values, share=0.05):
    return np.where(rng.random(values.shape) < share, np.nan, values)


def covariates_of(kind, rng):
    return {
        "none": None,
        "trend": np.arange(N),
        "redundant": np.c_[np.eye(4)[np.arange(N) % 4], np.ones(N)],
        "gaps": with_gaps(rng, ar(rng, 0.9, N, 2)),
    }[kind]


COVARIATES = pytest.mark.parametrize("kind", ["none", "trend", "redundant", "gaps"])


@COVARIATES
@pytest.mark.parametrize("robust", [False, True])
def test_a_table_with_gaps_and_nearly_equal_columns(kind, robust):
    rng = np.random.default_rng(0)
    data = np.c_[ar(rng, 0.9, N, 10), ar(rng, 0.3, N, 4)]
    data[:, 1] = 1e-5 * data[:, -1] - data[:, 0]
    data[:, 2] = 0.08 * data[:, -2] + data[:, 0]
    data[:, 3:5] = with_gaps(rng, data[:, 3:5])
    given = {"covariates": covariates_of(kind, rng), "robust": robust}
    table = pearson.pairwise(data, **given, **SERIES)
    assert_array_equal(table.statistic, pearson.pairwise(data, **given).statistic)
    found = table._fit.independent_n + table.n_covariates
    assert_array_equal(found, found.T)
    for i, j in zip(*np.triu_indices(6, 1), strict=True):
        assert_allclose(found[i, j], sizes(data[:, i], data[:, j], given["covariates"])[0], 1e-8)


@COVARIATES
@pytest.mark.parametrize("index_has_gaps", [False, True])
def test_many_series_against_one_on_either_side(kind, index_has_gaps):
    rng = np.random.default_rng(1)
    field, index, given = ar(rng, 0.8, N, 120), ar(rng, 0.6, N), covariates_of(kind, rng)
    field[:, 0] = with_gaps(rng, field[:, 0])
    field[:, 1] = index + 1e-4 * field[:, 1]
    index = with_gaps(rng, index, 0.1 * index_has_gaps)
    field[np.isnan(index), 2] = np.nan
    chosen = [0, 1, 2, 3, 119]
    expected = [sizes(field[:, place], index, given)[0] for place in chosen]
    for pair in (field, index), (index, field):
        result = pearson.analyze(*pair, covariates=given, **SERIES)
        assert_allclose(result.effective_n[chosen], expected, 1e-8)
        plain = pearson.analyze(*pair, covariates=given, nan_policy="omit")
        assert_array_equal(result.statistic, plain.statistic)


@COVARIATES
def test_regressions_alone_on_one_design_and_on_their_own(kind):
    rng = np.random.default_rng(2)
    X, y, given = ar(rng, 0.7, N, 4), ar(rng, 0.7, N, 60), covariates_of(kind, rng)
    X[:, 3] = X[:, 0] - X[:, 1]
    y[:, 0], y[:, 1] = with_gaps(rng, y[:, 0]), X[:, 0] + 1e-4 * y[:, 1]
    expected = np.array([sizes(X, y[:, place], given) for place in range(4)])
    for design, responses in (X, y), (np.stack([X] * 4), y[:, :4]), (X, y[:, 0]):
        result = r2.analyze(design, responses, covariates=given, **SERIES)
        found = np.c_[result.effective_n, result._fit.independent_k][:4]
        assert_allclose(found, expected[: len(found)], 1e-8)
        plain = r2.analyze(design, responses, covariates=given, nan_policy="omit")
        assert_array_equal(result.statistic, plain.statistic)


@pytest.mark.parametrize("n", [3, 4, 5, 13, 200])
def test_one_pair_is_the_same_swapped_reversed_rescaled_and_as_a_regression(n):
    x, y = ar(np.random.default_rng(n), 0.7, n, 2).T
    result = pearson.analyze(x, y, **SERIES)
    assert result.statistic == pearson.analyze(x, y).statistic
    assert result.effective_n == pytest.approx(sizes(x, y)[0], rel=1e-10)
    for other in (
        pearson.analyze(y, x, **SERIES),
        pearson.analyze(x[::-1], -y[::-1], **SERIES),
        pearson.analyze(1e200 * x, 1e-200 * (y + 1e4), **SERIES),
        r2.analyze(x, y, **SERIES),
    ):
        assert other.pvalue == pytest.approx(result.pvalue, rel=1e-9)


def test_a_perfect_fit_and_no_fit_at_all():
    x = ar(np.random.default_rng(3), 0.8, 40)
    perfect = pearson.analyze(x, 1 - 3 * x, **SERIES)
    assert (perfect.pvalue, *perfect.confidence_interval()) == (0, -1, -1)
    waves = np.tile([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]], (4, 1))
    assert r2.analyze(waves[:, :2], waves[:, 2], **SERIES).pvalue == pytest.approx(1)


def test_bad_series_spare_the_others():
    rng = np.random.default_rng(4)
    field, index = ar(rng, 0.8, N, 200), ar(rng, 0.8, N)
    expected = pearson.analyze(field, index, autocorrelated=True).pvalue
    field[:, 0], field[5, 1], field[:, 2] = 7, np.nan, 1e250 * field[:, 2]
    expected[:2] = np.nan
    with pytest.warns(DomainWarning, match="constant"):
        result = pearson.analyze(field, index, autocorrelated=True)
    assert_allclose(result.pvalue, expected, 1e-10)


def test_the_coefficients_of_segments_are_orthonormal(monkeypatch):
    monkeypatch.setattr(cosines, "LONGEST_SEGMENT", 25)
    centred = np.eye(96) - 1 / 96
    blocks = np.array_split(centred.copy(), [0, 7, 7, 80], axis=1)
    matrix = np.hstack(list(cosines.coefficients(blocks, Spans.of((), np.array([96]), 96), 1)))
    assert_allclose(matrix.T @ matrix, np.eye(95), atol=1e-14)


def test_long_series_meet_the_theory_by_every_method():
    rng, n = np.random.default_rng(5), 70_000
    data, time = ar(rng, 0.8, n, 4), with_gaps(rng, np.arange(n), 0.002)
    table = pearson.pairwise(data, covariates=time, **SERIES).effective_n[0, 1:]
    # Bartlett's formula, for two AR(1) series.
    assert_allclose(table, n * (1 - 0.64) / (1 + 0.64), rtol=0.05)
    shared = r2.analyze(data[:, 0], data[:, 1:], covariates=time, **SERIES)
    assert_allclose(shared.effective_n, table, 1e-9)
    alone = pearson.analyze(*data[:, :2].T, covariates=time, **SERIES)
    assert alone.effective_n == pytest.approx(table[0], rel=1e-9)


@pytest.mark.parametrize(("n", "lead"), [(60, 7), (60, 500), (40_000, 70_000)])
def test_gaps_before_and_after_a_series_change_nothing(n, lead):
    rng = np.random.default_rng(n)
    x, y = ar(rng, 0.8, n, 2).T
    x = with_gaps(rng, x)
    expected = pearson.analyze(x, y, **SERIES).effective_n
    early, late = (
        [np.pad(own, ends, constant_values=filler) for own, filler in ((x, np.nan), (y, 1))]
        for ends in ((1, lead), (lead, 1))
    )
    for pair in late, np.stack([early, late], axis=-1), (late[0], np.stack([late[1]] * 3, axis=1)):
        assert_allclose(pearson.analyze(*pair, **SERIES).effective_n, expected, 1e-9)


@pytest.mark.parametrize("phi", [-0.8, 0.8])
@pytest.mark.parametrize("gaps", ["scattered", "in runs", "weekends"])
def test_series_with_gaps_meet_the_theory(phi, gaps):
    rng, n = np.random.default_rng(7), 150_000
    used = {
        "scattered": rng.random(n) > 0.3,
        "in runs": np.repeat(rng.random(n // 100) > 0.3, 100),
        "weekends": np.arange(n) % 7 < 5,
    }[gaps]
    x, y = ar(rng, phi, n, 2).T
    found = pearson.analyze(np.where(used, x, np.nan), y, **SERIES).effective_n
    # Bartlett's formula, over the pairs of rows that are both there.
    products = sum(phi ** (2 * lag) * np.sum(used[lag:] & used[:-lag]) for lag in range(1, 60))
    assert found == pytest.approx(used.sum() ** 2 / (used.sum() + 2 * products), rel=0.1)


def test_segments_keep_the_size_on_random_walks(monkeypatch):
    monkeypatch.setattr(cosines, "LONGEST_SEGMENT", 50)
    for n in 100, 150, 400:
        x, y = np.random.default_rng(n).standard_normal((2, n, 1500)).cumsum(axis=1)
        assert np.mean(pearson.analyze(x, y, **SERIES).pvalue < 0.05) < 0.06


def test_a_long_series_is_not_held_whole():
    x, y = np.random.default_rng(6).standard_normal((2, 2**21), np.float32)
    pearson.analyze(x[:9], y[:9], **SERIES)
    tracemalloc.start()
    try:
        result = pearson.analyze(x, y, **SERIES)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.effective_n == pytest.approx(x.size, rel=0.01)
    assert peak < 8 * x.size
