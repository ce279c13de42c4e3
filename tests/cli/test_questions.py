"""Comparisons, equivalence and Bayes factors on the command line."""

import json
import math

import pytest
from corrdist import pearson


def row(run, line):
    status, out, err = run(f"{line} --format json")
    assert (status, err) == (0, "")
    return json.loads(out)[0]


def test_a_comparison_has_cocors_numbers_and_names_its_method(run):
    line = "compare overlapping --r12 0.148 --r13 -0.425 --r23 0.408 --n 59 --alternative less"
    found = row(run, line)
    expected = [0.573, 4.71761024079318, 0.99999184318129, 0.307656533893449, 0.806892432979629]
    assert list(found.values())[-5:] == pytest.approx(expected, rel=1e-12)
    assert found["method"] == "Williams's t (approximate)"
    assert "Williams's t, and Zou's two-sided interval; both are approximate" in run(line)[1]
    assert "e-1178" in run("compare independent --r1 0.9 --n1 5000 --r2 0 --n2 5000")[1]


def test_an_impossible_matrix_is_bad_input(run):
    status, out, err = run("compare overlapping --r12 0.9 --r13 -0.9 --r23 0.9 --n 59")
    assert (status, out) == (2, "")
    assert "no correlation matrix has these r12, r13 and r23" in err


def test_plans_for_two_groups(run):
    assert run("compare power --rho1 0.9 --n1 8 --rho2 0.3 --n2 40")[1].startswith("0.7512")
    assert run("compare sample-size --rho1 0.9 --rho2 0.3 --ratio 5 --power 0.75")[1] == "8\n"


def test_equivalence_adds_a_column_only_when_used(run):
    found = row(run, "pearson pvalue 0.1 --n 50 --alternative equivalent --margin 0.3")
    assert (found["margin"], found["pvalue"]) == (0.3, pearson.cdf(0.1, 50, 0.3))
    assert "margin" not in row(run, "pearson pvalue 0.1 --n 50")
    assert run("r2 sample-size --k 3 --rho2 0 --alternative equivalent")[0] == 2
    assert "e-" in run("r2 pvalue 0 0.01 --n 1e6 --k 2 --alternative equivalent --margin 0.3")[1]


def test_a_bayes_factor_states_its_prior_and_outlives_overflow(run):
    """The logs are those of bayes.csv."""
    line = "pearson bayes-factor 0.527 --n 5706 --scale 0.333333333333333"
    number, prior = run(line)[1].splitlines()
    mantissa, exponent = map(float, number.split("e"))
    assert math.log(mantissa) + exponent * math.log(10) == pytest.approx(923.4665690395739, 1e-11)
    assert prior == "prior: stretched beta(1/scale, 1/scale) on rho, with scale 0.3333333333"
    assert row(run, line)["bayes_factor"] == "Infinity"
    found = row(run, "r2 bayes-factor 0.148 --n 3851 --k 6 --log")
    assert found["log_bayes_factor"] == pytest.approx(289.45343954718516)
    assert "Zellner-Siow" in found["prior"]
    assert "prior: stretched beta" in run("pearson credible-interval 0.5 --n 200")[1]
