"""corrdist.compare against cocor, multiple precision and simulation."""

import csv
import inspect

import mpmath
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from commands import ROOT
from corrdist import DomainWarning, compare, pearson
from numpy.testing import assert_allclose
from scipy import integrate, stats

PUBLISHED = list(csv.DictReader((ROOT / "tests/data/compare.csv").read_text().splitlines()))
COLUMNS = {"r1": "r12", "r2": "r34", "n1": "n"}
DATA = pd.DataFrame(np.random.default_rng(3).normal(size=(60, 6)).cumsum(1), columns=[*"abcdef"])


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['design']} {row['r12']}")
def test_cocor_agrees(row):
    function = getattr(compare, row["design"])
    names = list(inspect.signature(function).parameters)[:-2]
    result = function(
        *(float(row[COLUMNS.get(n, n)]) for n in names), alternative=row["alternative"]
    )
    level = float(row["confidence_level"])
    expected = [float(row[name]) for name in ("statistic", "low", "high")]
    assert_allclose([result.statistic, *result.confidence_interval(level)], expected, 1e-11)
    assert_allclose(result.to_frame(level)[["statistic", "low", "high"]], [expected], 1e-11)
    # cocor gets an upper tail by subtraction, so small ones are checked against its statistic.
    assert result.pvalue == pytest.approx(float(row["pvalue"]), rel=1e-11, abs=3e-16)
    law = stats.t(float(row["n"]) - 3) if row["design"] == "overlapping" else stats.norm
    tails = {"less": law.logcdf(expected[0]), "greater": law.logsf(expected[0])}
    log = tails.get(row["alternative"], min(tails.values()) + np.log(2))
    assert_allclose([result.log_pvalue, np.log(result.pvalue)], log, rtol=1e-10, atol=3e-16)
    assert result.difference == float(row["r12"]) - float(row["r34"] or row["r13"])


def test_a_result_names_its_method_and_says_that_it_is_approximate():
    for result, name in [
        (compare.independent(0.5, 30, 0.2, 40), "Fisher"),
        (compare.overlapping(0.5, 0.2, 0.1, 40), "Williams"),
        (compare.nonoverlapping(0.5, 0.2, 0, 0, 0, 0, 40), "Steiger"),
    ]:
        for text in (repr(result), result._repr_html_(), result.to_frame()["method"][0]):
            assert name in text
            assert "approximate" in text.lower()


def test_a_pvalue_that_underflows_keeps_its_log():
    normal, t = compare.independent(0.9, 5000, 0, 5000), compare.overlapping(0.9, 0, 0, 2003)
    assert (normal.pvalue, t.pvalue) == (0, 0)
    assert normal.log_pvalue == pytest.approx(mpmath.log(2 * mpmath.ncdf(-normal.statistic)), 1e-13)
    tail = mpmath.betainc(1000, 0.5, 0, 2000 / (2000 + t.statistic**2), regularized=True)
    assert t.log_pvalue == pytest.approx(mpmath.log(tail), 1e-12)
    assert f"e{int(mpmath.floor(mpmath.log10(tail)))}" in repr(t)


def test_perfect_and_equal_correlations():
    result = compare.independent([1, 1, 1 + 2e-16], 20, [0.5, 1, -1], 30)
    assert result.pvalue.tolist() == [0, 1, 0]
    assert_allclose(np.transpose(result.confidence_interval())[1:], [[0, 0], [2, 2]])
    assert compare.overlapping(0.4, 0.4, 1, 20).pvalue == 1
    with pytest.warns(DomainWarning, match="Williams's t is undefined .* r23 = -1"):
        result = compare.overlapping(0.5, -0.5, [-1, 0], 20)
    assert np.isnan(result.pvalue).tolist() == [True, False]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: compare.overlapping(0.9, -0.9, [-0.9, 0.9], 50),
            "these r12, r13 and r23 .* r23 = 0.9",
        ),
        (lambda: compare.overlapping(0.5, 0.501, 1, 50), "no correlation matrix"),
        (lambda: compare.nonoverlapping(0, 0.9, 0, 0, 0.9, -0.9, 50), "these r23, r24 and r34"),
        (lambda: compare.nonoverlapping(*[-0.4] * 6, 50), "these r12, r13, r14, r23, r24 and r34"),
        (lambda: compare.independent(0.5, 3, 0.2, 40), "3 < n1"),
        (lambda: compare.power(0.5, pd.Series({"a": 9, "b": 2}), 0, 9), "n1 = 2 at 'b'; to skip"),
        (lambda: compare.independent(0.5, 9, 1.2, 40), "-1 <= r2 <= 1"),
        (lambda: compare.independent(0.5, 9, 0, 9, alternative="equivalent"), "alternative must"),
        (lambda: compare.independent(0.5, 9, 0, 9).confidence_interval(95), "confidence_level"),
        (lambda: compare.power(1, 20, 0, 20), "-1 < rho1 < 1"),
        (lambda: compare.power(1 - 1e-12, 20, 0, 20), "cannot resolve"),
        (lambda: compare.sample_size(0.3, 0.3), "equal correlations"),
        (lambda: compare.sample_size(0.2, 0.3, alternative="greater"), "rho1 above rho2"),
        (lambda: compare.sample_size(0.3, 0.2, alternative="less"), "rho1 below rho2"),
        (lambda: compare.sample_size(1e-7, 0), "exceed n = 1e12"),
        (lambda: compare.sample_size(0.3, 0, ratio=0), "ratio"),
        (lambda: compare.sample_size(np.nan, 0), "from NaN"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_labels_gaps_and_laziness_reach_every_answer():
    r1, n1 = pd.Series({"a": 0.5, "b": np.nan, "c": 0.1}), pd.Series({"c": 90, "b": 2, "a": 30})
    plain = compare.independent([0.5, 0.1], [30, 90], 0.2, 40)
    result = compare.independent(r1, n1, 0.2, 40)
    result.difference[:] = 0
    assert_allclose(result.confidence_interval().low[["a", "c"]], plain.confidence_interval().low)
    frame = result.to_frame()
    assert_allclose(frame.loc[["a", "c"], "difference"], [0.3, -0.1])
    assert frame.loc["b", ["pvalue", "high"]].isna().all()
    lazy = compare.independent(xr.DataArray([0.5, 0.1]).chunk(1), [30, 90], 0.2, 40)
    assert "Not yet computed" in repr(lazy)
    assert_allclose(lazy.to_frame()["high"], plain.confidence_interval().high)
    assert isinstance(compare.independent(pl.Series([0.5]), 30, 0.2, 40).to_frame(), pl.DataFrame)


def test_a_table_finds_the_design_in_any_order_of_the_names():
    table, r = pearson.pairwise(DATA), DATA.corr()
    overlapping = compare.overlapping(r.b.a, r.b.d, r.a.d, 60, alternative="less")
    apart = compare.nonoverlapping(r.a.b, r.c.e, r.a.c, r.a.e, r.b.c, r.b.e, 60, alternative="less")
    for expected, pairs in [(overlapping, ["ab", "bd"]), (apart, ["ab", "ce"])]:
        for one, other in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
            result = table.compare(
                tuple(pairs[0][::one]), list(pairs[1][::other]), alternative="less"
            )
            assert result.design == expected.design
            assert result.pvalue == pytest.approx(expected.pvalue, rel=1e-12)
            assert_allclose(result.confidence_interval(), expected.confidence_interval(), 1e-12)
    assert pearson.pairwise(DATA.to_numpy()).compare((3, 1), (0, 1)).statistic == pytest.approx(
        -overlapping.statistic
    )


def test_a_table_with_covariates_compares_residuals_on_fewer_rows():
    z = np.c_[np.ones(60), DATA[["e", "f"]]]
    r = (DATA - z @ np.linalg.lstsq(z, DATA, rcond=None)[0]).corr()
    result = pearson.pairwise(DATA[[*"abc"]], covariates=z).compare(("a", "b"), ("a", "c"))
    assert result.pvalue == pytest.approx(
        compare.overlapping(r.a.b, r.a.c, r.b.c, 58).pvalue, 1e-10
    )


def test_gaps_are_accepted_only_if_the_pairs_have_the_same_rows():
    data = DATA.copy()
    data.loc[:4, [*"abc"]] = data.loc[9, "d"] = np.nan
    expected = pearson.pairwise(DATA[5:]).compare(("a", "b"), ("a", "c"))
    assert pearson.pairwise(data).compare(("a", "b"), ("a", "c")).pvalue == pytest.approx(
        expected.pvalue
    )
    # Each of the three pairs has 58 rows, but not the same ones.
    data = DATA.mask(np.eye(60, 6, dtype=bool))
    with pytest.raises(ValueError, match=r"different rows.* drop the rows"):
        pearson.pairwise(data).compare(("a", "b"), ("a", "c"))
    assert np.isnan(
        pearson.pairwise(data, nan_policy="propagate").compare(("a", "b"), ("a", "c")).pvalue
    )


@pytest.mark.parametrize(
    ("options", "second", "message"),
    [
        ({"robust": True}, ("a", "c"), "robust.* bootstrap"),
        ({"other": DATA}, ("a", "c"), "one table"),
        ({}, ("b", "a"), "same pair"),
        ({}, ("c", "c"), "two different variables"),
        ({}, ("a", "z"), "no variable 'z'"),
        ({}, "ac", "pair of names"),
        ({"data": DATA.rename(columns={"d": "c"})}, ("a", "c"), "several variables named 'c'"),
    ],
)
def test_what_a_table_cannot_compare(options, second, message):
    with pytest.raises((ValueError, TypeError), match=message):
        pearson.pairwise(**{"data": DATA, **options}).compare(("a", "b"), second)


def simulated_r(rng, n, rho, count=40_000):
    x, noise = rng.normal(size=(2, count, n))
    x, y = (v - v.mean(1, keepdims=True) for v in (x, rho * x + np.sqrt(1 - rho**2) * noise))
    return (x * y).sum(1) / np.sqrt((x * x).sum(1) * (y * y).sum(1))


@pytest.mark.parametrize("design", [(0.9, 8, 0.3, 40), (-0.2, 30, 0.5, 12), (0.8, 4, 0.8, 25)])
def test_power_is_the_rate_of_rejection(design):
    rho1, n1, rho2, n2 = design
    rng = np.random.default_rng(23)
    r1, r2 = simulated_r(rng, n1, rho1), simulated_r(rng, n2, rho2)
    for alternative in ("two-sided", "greater", "less"):
        rejected = compare.independent(r1, n1, r2, n2, alternative=alternative).pvalue < 0.1
        power = compare.power(*design, alpha=0.1, alternative=alternative)
        assert stats.binomtest(rejected.sum(), rejected.size, power).pvalue > 1e-3


@pytest.mark.parametrize("design", [(0.75, 51, 0.88, 260), (0.99, 5, 0.5, 4), (0.2, 900, 0.6, 6)])
def test_power_agrees_with_another_quadrature(design):
    rho1, n1, rho2, n2 = design
    critical = stats.norm.isf(0.05) * np.sqrt(1 / (n1 - 3) + 1 / (n2 - 3))

    def integrand(r):
        return pearson.pdf(r, n1, rho1) * pearson.sf(np.tanh(np.arctanh(r) + critical), n2, rho2)

    expected = integrate.quad(integrand, -1, 1, points=[rho1], epsabs=1e-13, epsrel=1e-12)[0]
    assert compare.power(*design, alternative="less") == pytest.approx(expected, rel=1e-9)


def test_power_in_huge_samples_is_the_normal_one():
    shift = np.arctanh(4e-5) / np.sqrt(2e-10)
    expected = stats.norm.sf(stats.norm.isf(0.025) + np.array([-shift, shift])).sum()
    assert compare.power(4e-5, 1e10, 0, 1e10) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("tenths", "alternative"), [(10, "two-sided"), (11, "greater"), (2, "two-sided")]
)
def test_the_sample_size_is_the_first_that_has_the_power(tenths, alternative):
    targets, sizes = np.array([0.3, 0.8, 0.95]), np.arange(16 if tenths < 10 else 4, 130)
    powers = compare.power(0.8, sizes, 0.1, -(-sizes * tenths // 10), alternative=alternative)
    found = compare.sample_size(0.8, 0.1, power=targets, ratio=tenths / 10, alternative=alternative)
    assert found.dtype == np.int64
    assert found.tolist() == [sizes[powers >= target][0] for target in targets]


def test_the_second_group_is_not_rounded_up_past_a_whole_product():
    between = compare.power(0.5, 50, 0, [55, 56]).mean()
    assert 1.1 * 50 > 55
    assert compare.sample_size(0.5, 0, power=between, ratio=1.1) == 51
