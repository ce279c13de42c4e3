"""Several values for an option give a row for each combination."""

import json

import pytest
from scipy import stats


def test_a_column_for_each_option_that_varies(run):
    """With ρ² = 0, R² has mean k/(n - 1)."""
    assert run("r2 mean --n 11 21 --k 1 4 --rho2 0")[1].splitlines() == [
        " n  k           mean",
        "11  1   0.1000000000",
        "11  4   0.4000000000",
        "21  1  0.05000000000",
        "21  4   0.2000000000",
    ]


def test_a_plan_has_the_published_sample_sizes(run):
    """pwrss gives 193 and 153, and G*Power 84 and 67."""
    status, out, err = run("pearson sample-size --rho 0.2 0.3 --alternative two-sided greater")
    assert (status, err) == (0, "")
    assert [line.split() for line in out.splitlines()] == [
        ["rho", "alternative", "sample_size"],
        ["0.2", "two-sided", "193"],
        ["0.2", "greater", "153"],
        ["0.3", "two-sided", "84"],
        ["0.3", "greater", "67"],
    ]


@pytest.mark.parametrize(
    ("line", "option", "values"),
    [
        ("pearson power --n 30", "--rho", "-0.3 -1e-3 0.2"),
        ("r2 sample-size --k 5", "--rho2", "0.05 0.1 0.2"),
        ("pearson detectable-effect --n 30", "--side", "above below"),
        ("pearson sample-size-for-width --rho 0.3 --width 0.5", "--assurance", "0.5 0.9"),
        ("pearson interval 0.5", "--n", "20 50"),
        ("r2 estimate 0.5 --n 20 --k 3", "--method", "adjusted olkin-pratt"),
    ],
)
def test_each_row_is_that_of_its_own_command(run, line, option, values):
    def rows(given):
        return json.loads(run(f"{line} {option} {given} --format json")[1])

    assert rows(values) == [row for value in values.split() for row in rows(value)]


@pytest.mark.parametrize(
    "arguments",
    [
        "--n 20 --k 3 --rho2 0 0.2 0.5",
        "--rho2 0 --k 3 --n 20 0.2 0.5",
        "--n 20 --k 3 0.2 0.5 --rho2 0",
        "--n=20 --k=3 --rho2 0 -- 0.2 0.5",
        "--n 99 --n 20 -k 3 --method exact --rho2 0 0.2 0.5",
    ],
)
def test_values_after_an_option_are_x_unless_x_came_first(run, arguments):
    rows = json.loads(run(f"r2 cdf --format json {arguments}")[1])
    assert [(row["x"], row["n"], row["rho2"]) for row in rows] == [(0.2, 20, 0), (0.5, 20, 0)]
    assert [row["cdf"] for row in rows] == pytest.approx(stats.beta.cdf([0.2, 0.5], 1.5, 8))


def test_an_impossible_combination_leaves_the_others(run):
    status, out, err = run("r2 mean --n 6 21 --k 5 --rho2 0")
    assert out.split() == ["n", "mean", "6", "no", "answer", "21", "0.2500000000"]
    assert (status, err.count("\n")) == (1, 1)
    assert "n = 6, k = 5" in err


@pytest.mark.parametrize("line", ["r2 mean --n 5 6 --k 5 --rho2 0", "r2 pvalue 0.5 -0.5 -n 9 -k 2"])
def test_no_possible_combination_or_a_bad_x_is_bad_input(run, line):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_the_columns_of_csv_are_those_of_the_first_release(run):
    heads = run("pearson detectable-effect --n 30 --format csv")[1].splitlines()[0]
    assert heads == "n,power,null,alpha,alternative,side,detectable_effect"
