"""Results past the range of a double, grids past the limit, and counts given as shares."""

import json

import mpmath
import pytest
from corrdist import cli


def beta_tail(a, b, x):
    return mpmath.betainc(a, b, 0, x, regularized=True)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pearson pvalue 0.9 --n 5000", beta_tail(2499, 0.5, 1 - 0.9**2)),
        ("pearson pvalue 0.9 --n 5003 --n-covariates 3", beta_tail(2499, 0.5, 1 - 0.9**2)),
        ("pearson pvalue -0.9 --n 5000 --alternative less", beta_tail(2499, 0.5, 1 - 0.9**2) / 2),
        ("pearson cdf -0.9 --n 5000 --rho 0", beta_tail(2499, 0.5, 1 - 0.9**2) / 2),
        ("r2 sf 0.5 --n 2141 --k 2 --rho2 0", mpmath.mpf(2) ** -1069),
        ("r2 pdf 0.5 --n 4003 --k 2 --rho2 0", 2000 * mpmath.mpf(2) ** -1999),
        ("r2 pvalue 0.5 --n 4003 --k 2", mpmath.mpf(2) ** -2000),
        ("coherence pvalue 0.5 --n-segments 3001", mpmath.mpf(2) ** -3000),
    ],
)
def test_text_shows_what_underflows_and_data_formats_stay_doubles(run, line, expected):
    status, out, err = run(line)
    assert (status, err) == (0, "")
    assert abs(mpmath.mpf(out.strip()) / expected - 1) < 1e-8
    assert [*json.loads(run(f"{line} --format json")[1])[0].values()][-1] == float(expected)
    assert run(f"{line} --format csv")[1].split(",")[-1] == f"{float(expected)}\n"


def test_only_known_digits_are_shown_and_a_true_zero_stays(run):
    """2 to the power of 1 - 1e11 is 7.9967e-30102999567."""
    assert run("coherence sf 0.5 --n-segments 1e11 --gamma2 0")[1] == "8.0e-30102999567\n"
    assert run("pearson pvalue 1 --n 20")[1] == "0\n"


def test_an_approximation_that_underflows_says_so(run):
    status, out, err = run("pearson sf 0.9 --n 5000 --rho 0 --method fisher")
    assert (status, out) == (0, "0\n")
    assert "exact value is " in err
    assert "e-1805" in err


@pytest.mark.parametrize(
    "command", ["pearson power --rho {0} --alpha {0}", "table --q {0} --rho {0}"]
)
def test_a_huge_grid_is_refused_at_once(run, command):
    status, out, err = run(command.format("0.1 " * 1000) + " --n " + "20 " * 1000)
    assert (status, out) == (2, "")
    assert "1,000,000,000 combinations, and the limit is 1,000,000" in err


def test_running_out_of_memory_is_said_in_words(run, monkeypatch):
    def render(report, form):
        raise MemoryError

    monkeypatch.setattr(cli, "render", render)
    status, out, err = run("pearson mean --n 20 --rho 0")
    assert (status, out) == (1, "")
    assert "not enough memory" in err


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--noverlap 50%", "number of samples; with --nperseg 256, write 128"),
        ("--noverlap 0.75", "number of samples; with --nperseg 256, write 192"),
        ("--noverlap 100%", "give a count"),
        ("--nperseg 10%", "give a count"),
        ("--length 10%", "give a count"),
        ("--nperseg 1e10", "past the limit of 4194304 samples"),
    ],
)
def test_advice_on_a_count_can_be_followed(run, option, message):
    status, out, err = run(f"coherence effective-segments --length 4096 {option}")
    assert (status, out) == (2, "")
    assert message in err
