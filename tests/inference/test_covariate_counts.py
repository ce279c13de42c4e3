"""`n_covariates`: the laws of a partial r and a partial R², with n the total sample size."""

import csv
from pathlib import Path

import numpy as np
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

with (Path(__file__).parents[1] / "data" / "partial.csv").open() as file:
    ROWS = list(csv.DictReader(file))

COUNTS = np.array([0, 1, 7, 2.5])
AT_A_SIZE = {
    "r2.pvalue": lambda n, **kw: r2.pvalue(0.4, n, 3, null=0.1, alternative="two-sided", **kw),
    "r2.interval": lambda n, **kw: r2.confidence_interval(0.6, n, 3, **kw),
    "r2.unbiased": lambda n, **kw: r2.estimate(0.4, n, 3, **kw),
    "r2.adjusted": lambda n, **kw: r2.estimate(0.4, n, 3, method="adjusted", **kw),
    "r2.likeliest": lambda n, **kw: r2.estimate(0.4, n, 3, method="maximum-likelihood", **kw),
    "r2.power": lambda n, **kw: r2.power(n, 3, 0.3, **kw),
    "r2.detectable": lambda n, **kw: r2.detectable_effect(n, 3, **kw),
    "r.pvalue": lambda n, **kw: pearson.pvalue(0.4, n, **kw),
    "r.interval": lambda n, **kw: pearson.confidence_interval(0.4, n, **kw),
    "r.unbiased": lambda n, **kw: pearson.estimate(0.4, n, **kw),
    "r.power": lambda n, **kw: pearson.power(n, 0.3, **kw),
    "r.detectable": lambda n, **kw: pearson.detectable_effect(n, **kw),
}
SIZES = {
    "r2": lambda **kw: r2.sample_size(3, 0.2, **kw),
    "r": lambda **kw: pearson.sample_size(0.3, **kw),
    "smallest": lambda **kw: pearson.sample_size(0.999999, **kw),
    "r2 width": lambda **kw: r2.sample_size_for_width(3, 0.4, 0.4, **kw),
    "r assured": lambda **kw: pearson.sample_size_for_width(0.5, 0.5, assurance=0.8, **kw),
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['quantity']}-{row['published']}")
def test_published_values(row):
    function = getattr({"r2": r2, "pearson": pearson}[row["statistic"]], row["quantity"])
    options = {name: float(row[name]) for name in ("n_covariates", "alpha", "power") if row[name]}
    design = [float(row[name]) for name in ("n", "k") if row[name]]
    effect = float(row["effect"])
    if row["quantity"] == "pvalue":
        # The observed r was printed to seven decimals.
        low, high = function([effect + 5e-8, effect - 5e-8], *design, **options)
        assert low < float(row["published"]) < high
    else:
        decimals = len(row["published"].partition(".")[2])
        assert f"{function(*design, effect, **options):.{decimals}f}" == row["published"]


def test_the_tests_of_zero_are_the_t_test_and_the_f_test_of_a_change():
    df = 30 - COUNTS - 2
    t = 0.4 * np.sqrt(df / (1 - 0.4**2))
    assert_allclose(pearson.pvalue(-0.4, 30, n_covariates=COUNTS), 2 * stats.t.sf(t, df), 1e-12)
    df = 30 - COUNTS - 4
    f = (0.4 / 3) / (0.6 / df)
    assert_allclose(r2.pvalue(0.4, 30, 3, n_covariates=COUNTS), stats.f.sf(f, 3, df), 1e-12)


@pytest.mark.parametrize("name", AT_A_SIZE)
def test_each_covariate_costs_one_observation(name):
    call = AT_A_SIZE[name]
    assert_array_equal(call(30, n_covariates=COUNTS), call(30 - COUNTS))
    assert_array_equal(call(30, n_covariates=7), call(23))


@pytest.mark.parametrize(("face", "k"), [(pearson, []), (r2, [3])])
def test_a_table_of_limits_takes_the_count(face, k):
    limits = face.tabulate_interval(30, *k, n_covariates=7)
    assert_allclose(limits(0.7), face.confidence_interval(0.7, 23, *k), rtol=1e-11)


@pytest.mark.parametrize("name", SIZES)
def test_a_planned_size_is_the_total(name):
    counts = np.array([0, 1, 400])
    assert_array_equal(SIZES[name](n_covariates=counts), SIZES[name]() + counts)


@pytest.mark.parametrize("count", [0.1, 0.9, 2.3])
def test_a_fractional_count_still_gives_the_first_whole_size(count):
    n = pearson.sample_size(0.3, n_covariates=count)
    short, enough = pearson.power([n - 1 - count, n - count], 0.3)
    assert short < 0.8 <= enough


def test_rounding_does_not_lose_the_smallest_design():
    counts = np.arange(1, 200) / 10
    found = r2.pvalue(0.4, 1.3 + counts + 2, 1.3, n_covariates=counts)
    assert_allclose(found, stats.beta.sf(0.4, 0.65, 0.5), 1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: pearson.pvalue(0.3, [30, 10], n_covariates=8),
            r"n_covariates \+ 3 <= n .* got n = 10, n_covariates = 8",
        ),
        (
            lambda: r2.power(10, 3, 0.3, n_covariates=6),
            r"k \+ n_covariates \+ 2 <= n .* got n = 10, k \+ n_covariates = 9",
        ),
        (lambda: r2.sample_size(3, 0.3, n_covariates=-1), "0 <= n_covariates .* = -1"),
        (lambda: pearson.sample_size(0.3, n_covariates=np.inf), "n_covariates = inf"),
        (
            lambda: r2.estimate(0.3, 8, 1, n_covariates=5),
            r"n > n_covariates \+ 3, got n = 8, k = 1, n_covariates = 5",
        ),
        (
            lambda: r2.detectable_effect(9, 2, null=0.01, alternative="less", n_covariates=4),
            "got n = 9, k = 2, n_covariates = 4",
        ),
    ],
)
def test_messages_give_the_total(call, message):
    with pytest.raises(ValueError, match=message):
        call()
