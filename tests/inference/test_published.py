"""Figures printed by other programs, and inputs on which other packages fail."""

import csv
from pathlib import Path

import numpy as np
import pytest
from corrdist import pearson, r2
from scipy import stats

with (Path(__file__).parents[1] / "data" / "power_programs.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def compute(row):
    module = {"r2": r2, "pearson": pearson}[row["statistic"]]

    def given(*names):
        return [float(row[name]) for name in names if row[name]]

    alpha, side = float(row["alpha"]), {"alternative": row["alternative"]}
    if row["quantity"] == "high":
        observed = given("observed", "n", "k")
        return module.confidence_interval(*observed, confidence_level=1 - alpha, **side).high
    test = {"null": float(row["null"]), "alpha": alpha, **side}
    if row["quantity"] != "power":
        test["power"] = float(row["power"])
    return getattr(module, row["quantity"])(*given("n", "k", "effect"), **test)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['quantity']}-{row['published']}")
def test_power_programs(row):
    value = compute(row)
    decimals = len(row["published"].partition(".")[2])
    assert f"{value:.{decimals}f}" == row["published"]
    assert value == pytest.approx(float(row["recomputed"]), rel=1e-10)


@pytest.mark.parametrize("row", [r for r in ROWS if r["quantity"] == "power" and r["power"]])
def test_power_was_printed_at_the_required_sample_size(row):
    assert compute({**row, "quantity": "sample_size", "n": ""}) == int(row["n"])


def test_intervals_that_other_packages_get_wrong():
    assert r2.confidence_interval(0.01, 50, 5) == (0, 0)
    large = (0.8996269766401518, 0.9003707372438609)
    assert r2.confidence_interval(0.9, 1e6, 5) == pytest.approx(large, rel=1e-13)
    usual = (0.3873358393409551, 0.5963240004413676)
    assert pearson.confidence_interval(0.5, 200) == pytest.approx(usual, rel=1e-13)


def test_tiny_pvalue():
    assert pearson.pvalue(0.9, 50) == pytest.approx(6.207067394041578e-19, rel=1e-12, abs=0)


def test_critical_value_of_three_pairs():
    assert pearson.ppf(0.95, 3, 0) == pytest.approx(0.98768834059514, rel=1e-13)
    assert pearson.pvalue(0.98768834059514, 3) == pytest.approx(0.1, rel=1e-11)


@pytest.mark.parametrize(("n", "k"), [(3, 1), (7, 5), (50, 5), (1e4, 300), (1e9, 20)])
def test_a_limit_is_zero_exactly_when_no_positive_value_solves_it(n, k):
    x = stats.beta.ppf([0.001, 0.024, 0.026, 0.974, 0.976], k / 2, (n - k - 1) / 2)
    low, high = r2.confidence_interval(x, n, k)
    assert (low > 0).tolist() == [False, False, False, False, True]
    assert (high > 0).tolist() == [False, False, True, True, True]
    assert np.all(low >= 0)


@pytest.mark.parametrize("n", [3, 4, 50, 1e9])
def test_observed_value_on_its_bound_gives_the_limiting_interval(n):
    for x in (0, 1):
        assert r2.confidence_interval(x, n, 1) == (x, x)
        assert r2.confidence_interval(x, n, 1, alternative="greater") == (x, 1)
        assert r2.confidence_interval(x, n, 1, alternative="less") == (0, x)
    for x in (-1, 1):
        assert pearson.confidence_interval(x, n) == (x, x)
        assert pearson.confidence_interval(x * (1 + 4e-16), n) == (x, x)
