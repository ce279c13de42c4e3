"""`corrdist ncf`, and --predictors."""

import json

import pytest
from scipy import stats


def rows(run, line):
    status, output, errors = run(f"{line} --format json")
    assert (status, errors) == (0, "")
    return json.loads(output)


def test_an_f_above_1_is_no_percentage(run):
    (row,) = rows(run, "ncf sf 6.5 --dfn 3 --dfd 20 --nc 5")
    assert row["sf"] == pytest.approx(stats.ncf.sf(6.5, 3, 20, 5), rel=1e-12)
    assert "percentage" in run("ncf ppf 95 --dfn 3 --dfd 20 --nc 5")[2]
    assert "percentage" in run("r2 sf 6.5 --n 20 --k 3 --rho2 0.3")[2]


def test_limits_of_the_noncentrality(run):
    (row,) = rows(run, "ncf interval 6.5 --dfn 3 --dfd 20")
    assert stats.ncf.cdf(6.5, 3, 20, [row["low"], row["high"]]) == pytest.approx([0.975, 0.025])
    status, output, _ = run("ncf interval 6.5 --dfn 3 --dfd 20 --alternative greater")
    assert (status, output.split()[-1]) == (0, "inf")


def test_predictors_make_a_column_only_when_given(run):
    line = "r2 power --n 40 --k 5 --rho2 0.3"
    (plain,), (random, fixed) = rows(run, line), rows(run, f"{line} --predictors random Fixed")
    assert random == {**plain, "predictors": "random"}
    assert "predictors" not in plain
    expected = stats.ncf.sf(stats.f.isf(0.05, 5, 34), 5, 34, 40 * 0.3 / 0.7)
    assert fixed["power"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("method", ["lee", "legacy"])
def test_published_methods_are_for_random_predictors(run, method):
    line = f"r2 cdf 0.5 --n 20 --k 3 --rho2 0.3 --method {method}"
    assert run(f"{line} --predictors random") == run(line)
    status, _, errors = run(f"{line} --predictors fixed")
    assert status == 2
    assert "fixed predictors need --method exact" in errors


def test_a_table_of_points(run):
    line = "table r2 --q 0.9 --n 20 --k 3 --rho2 0.5 --predictors fixed"
    (row,), f = rows(run, line), stats.ncf.ppf(0.9, 3, 16, 20)
    assert row["R2"] == pytest.approx(3 * f / (3 * f + 16), rel=1e-12)
    assert "predictors = fixed" in run(line)[1]
    assert "does not apply" in run("table pearson --predictors fixed")[2]


def test_a_pvalue_that_underflows_keeps_its_model(run):
    test, tail = "pvalue 0.99 --null 0.5", "sf 0.99 --rho2 0.5"
    found = [run(f"r2 {verb} --n 2000 --k 3 --predictors fixed")[1] for verb in (test, tail)]
    assert found[0] == found[1] != run(f"r2 {test} --n 2000 --k 3")[1]
