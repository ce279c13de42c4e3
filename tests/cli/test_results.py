"""The command prints the right numbers, and never passes a failure off as one."""

import csv
import dataclasses
import json
import math

import pytest
from corrdist import approx, legacy, r2
from scipy import special, stats


def answer(run, line):
    status, out, err = run(line)
    assert (status, err) == (0, "")
    return out


def rows(run, line):
    return json.loads(answer(run, f"{line} --format json"))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("r2 ppf 0.95 --n 20 --k 3 --rho2 0", stats.beta.ppf(0.95, 1.5, 8)),
        ("r2 logsf 0.9 --n 20 --k 3 --rho2 0", stats.beta.logsf(0.9, 1.5, 8)),
        ("r2 mean --n 21 --k 4 --rho2 0", 0.2),
        ("pearson sf 0 --n 11 --rho -0.5", stats.t.sf(math.sqrt(10 / 3), 10)),
        ("pearson sf -0 --n 3 --rho=-1e-3", 0.4995),
        ("pearson cdf --n 4 --rho 0 -1e-3", 0.4995),
        ("pearson cdf -.5 --n 4 --rho -0e0", 0.25),
        ("pearson cdf \N{MINUS SIGN}0.5 --n 4 --rho 0", 0.25),
        ("pearson pvalue 0.9 --n 50", 6.207067394041578e-19),
        ("r2 power --n 95 --k 5 --rho2 0.1", 0.6626269743254595),
        ("r2 detectable-effect --n 95 --k 5", 0.12891871756770795),
        ("r2 sample-size --k 5 --rho2 0.05 --null 0.2 --power 0.9 --alternative less", 153),
        ("pearson sample_size --rho -0.2", 193),
        ("r2 estimate 0.5 --n 11 --k 2 --method adjusted", 0.375),
        ("pearson cdf 0.5 --n 12 --rho 0 --method fisher", special.ndtr(3 * math.atanh(0.5))),
    ],
)
def test_one_result_is_a_bare_number(run, line, expected):
    assert float(answer(run, line)) == pytest.approx(expected, rel=1e-9, abs=0)


def test_interval(run):
    assert answer(run, "pearson interval 0.5 --n 200").split() == [
        *("low", "high", "0.3873358393", "0.5963240004")
    ]


def test_text_never_rounds_up_to_one(run):
    assert 1 - float(answer(run, "pearson isf 1e-12 --n 4 --rho 0")) == pytest.approx(
        2e-12, 1e-3, 0
    )


def test_csv_and_json_have_every_digit(run):
    line = "r2 ppf 0.05 0.95 --n 20 --k 3 --rho2 0.3"
    expected = r2.ppf([0.05, 0.95], 20, 3, 0.3).tolist()
    inputs = {"q": 0.05, "n": 20, "k": 3, "rho2": 0.3, "method": "exact"}
    assert rows(run, line)[0] == {**inputs, "ppf": expected[0]}
    table = csv.DictReader(answer(run, f"{line} --format csv").splitlines())
    assert [float(row["ppf"]) for row in table] == expected


def test_json_holds_no_bare_infinity(run):
    assert rows(run, "r2 logcdf 0 --n 20 --k 3 --rho2 0.3")[0]["logcdf"] == "-Infinity"


def test_methods_take_their_options(run):
    line = "r2 cdf 0.5 --n 20 --k 3 --rho2 0.3 --method"
    (row,) = rows(run, f"{line} moschopoulos_mudholkar --option order=3")
    assert row["cdf"] == approx.moschopoulos_mudholkar.cdf(0.5, 20, 3, 0.3, order=3)
    (row,) = rows(run, f"{line} legacy --option errmax=1e-9")
    assert row["cdf"] == legacy.sqmcor(0.5, 4, 20, 0.3, errmax=1e-9).value


@pytest.mark.slow
def test_every_listed_method_runs(run):
    listed = rows(run, "methods")
    assert {row["method"] for row in listed} >= {"legacy", "lee", "ruben", "dasgupta"}
    for row in listed:
        k, effect = ((3,), "--rho2") if row["law"] == "r2" else ((), "--rho")
        for verb in row["verbs"].split():
            line = f"{row['law']} {verb} 0.85 --n 12 {'--k 3' * len(k)} --method {row['method']}"
            if row["method"] == "legacy":
                found = answer(run, f"{line} {effect} 0.5")
                expected = pytest.approx(getattr(r2, verb)(0.85, 12, 3, 0.5), abs=1e-5)
            elif verb == "interval":
                found = answer(run, line).split()[-1]
                limits = getattr(approx, row["method"]).confidence_interval(0.85, 12, *k)
                expected = pytest.approx(limits.high, rel=1e-9)
            else:
                found = answer(run, f"{line} {effect} 0.5")
                value = getattr(getattr(approx, row["method"]), verb)(0.85, 12, *k, 0.5)
                expected = pytest.approx(value, rel=1e-9)
            assert float(found) == expected, line


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("r2 ppf 0.95 --n 300 --k 4 --rho2 0.5 --method legacy", "SQMCQ set IFAULT"),
        ("r2 cdf 0.5 --n 300 --k 4 --rho2 0.5 --method legacy", "SQMCOR set IFAULT = 1"),
        ("pearson cdf 0.5 --n 3 --rho 0.2 --method fisher", "fisher needs"),
    ],
)
def test_no_answer_prints_no_number(run, line, reason):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert reason in err
    verb = line.split()[1]
    status, out, _ = run(f"{line} --format json")
    assert (status, json.loads(out)[0][verb]) == (1, None)
    status, out, _ = run(f"{line} --format csv")
    assert (status, next(csv.DictReader(out.splitlines()))[verb]) == (1, "")


def test_silently_wrong_legacy_result_comes_with_the_exact_one(run):
    status, out, err = run("r2 cdf 0.3 --n 200 --k 4 --rho2 0.6 --method legacy")
    assert status == 0
    assert float(out) != pytest.approx(1.3707e-9, rel=0.01, abs=0)
    assert "the exact value is 1.370" in err


def test_table(run):
    line = "table --q 0.95 0.99 --n 5 20 --k 2 6 --rho2 0 --root"
    found = rows(run, line)
    assert [(row["k"], row["n"]) for row in found] == [(2, 5), (2, 20), (6, 20)] * 2
    text = answer(run, line)
    for row in found:
        point = math.sqrt(stats.beta.ppf(row["q"], row["k"] / 2, (row["n"] - row["k"] - 1) / 2))
        assert row["R"] == pytest.approx(point, rel=1e-12)
        assert f"{point:.7f}" in text
    assert len(rows(run, "table")) == 36
    assert rows(run, "table --q 0.25 --n 4 --rho -1e-300")[0]["r"] == pytest.approx(-0.5)


def test_table_marks_the_cells_that_fail(run):
    status, out, err = run("table --n 20 300 --k 4 --rho2 0.5 --method legacy")
    assert status == 1
    assert ["no answer" in line for line in out.splitlines()[2:]] == [False, True]
    assert "n = 300" in err


def test_traces(run):
    line = "trace sqmcq 0.95 --ip 4 --n 20 --rho2 0.3"
    assert answer(run, line).rstrip() == legacy.trace_sqmcq(0.95, 4, 20, 0.3).table()
    last = rows(run, "trace sqmcor 0.5 --ip 4 --n 20 --rho2 0.3 --errmax 1e-10")[-1]
    assert last["partial_sum"] == pytest.approx(r2.cdf(0.5, 20, 3, 0.3), abs=1e-8)
    last = rows(run, "trace betain 0.3 --p 2.5 --q 4")[-1]
    assert last["value"] == pytest.approx(special.betainc(2.5, 4, 0.3), rel=1e-6)
    status, out, err = run("trace sqmcor 0.5 --ip 5 --n 300 --rho2 0.5")
    assert status == 1
    assert "IFAULT = 1" in out.splitlines()[-1]
    assert "IFAULT = 1" in err


def test_reproduce(run):
    lines = [line.split() for line in answer(run, "reproduce").splitlines()[1:]]
    assert [line[0] for line in lines] == list(approx.tables())
    assert {line[-1] for line in lines} == {"0"}
    assert "misprint:" in answer(run, "reproduce ashby_1968_table2")


def test_reproduce_fails_on_a_mismatch(run, monkeypatch):
    table = approx.reproduce("ashby_1968_table2")
    spoilt = (dataclasses.replace(table.cells[0], status="mismatch"), *table.cells[1:])
    monkeypatch.setattr(approx, "reproduce", lambda _: dataclasses.replace(table, cells=spoilt))
    status, _, err = run("reproduce ashby_1968_table2 --format csv")
    assert status == 1
    assert "ashby_1968_table2" in err


def test_a_huge_result_shows_only_digits_that_are_known(run):
    """With n = 4 and one predictor, the null density is 1/(2√x)."""
    assert answer(run, "r2 pdf 1e-300 --n 4 --k 1 --rho2 0") == "5.000000000e+149\n"


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("pearson pvalue 0.4926007 --n 30 --n-covariates 3", 0.009044164),  # ppcor
        ("r2 power --n 60 --k 2 --rho2 0.125 --n_covariates 3", 0.6825505),  # DMAR
        ("r2 sample-size --k 4 --rho2 0.0666666667 --alpha 0.01 --n-covariates 5", 250),  # DMAR
        (
            "pearson interval 0.5 --n 30 --n-covariates 2 --method fisher",
            math.tanh(math.atanh(0.5) + special.ndtri(0.975) / 5),
        ),
    ],
)
def test_covariates(run, line, expected):
    assert float(answer(run, line).split()[-1]) == pytest.approx(expected, rel=1e-6)
    assert rows(run, line)[0]["n_covariates"] > 0


@pytest.mark.parametrize("count", [-1, 28])
def test_an_approximation_refuses_a_bad_count_of_covariates(run, count):
    status, out, err = run(f"pearson interval 0.5 --n 30 --n-covariates {count} --method fisher")
    assert (status, out) == (2, "")
    assert f"n_covariates = {count}" in err


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        # Without true coherence, the sample's is Beta(inputs, segments - inputs).
        ("coherence isf 0.05 --n-segments 6.5 --gamma2 0", 1 - 0.05 ** (1 / 5.5)),
        ("coherence pvalue 0.4 --n_segments 10 --n-inputs 3", stats.beta.sf(0.4, 3, 7)),
        ("Coherence power --n-segments 10 --gamma2 0 --alpha 0.01", 0.01),
        ("coherence estimate 0.4 --n-segments 10 --method adjusted", 1 / 3),
    ],
)
def test_coherence(run, line, expected):
    assert float(answer(run, line)) == pytest.approx(expected, rel=1e-9)


def test_coherence_speaks_of_segments(run):
    status, out, err = run("coherence pvalue 0.4 --n-segments 1")
    assert (status, out) == (2, "")
    assert "got n_segments = 1, n_inputs = 1" in err


def test_effective_segments(run):
    """Rectangular segments that share half their samples have c = 1/2, so 3 are worth 9/4."""
    line = "coherence effective-segments --length 200 --nperseg 100 --window Boxcar --noverlap 0 50"
    assert [row["effective_segments"] for row in rows(run, line)] == pytest.approx([2, 2.25])


@pytest.mark.parametrize(
    "arguments", ["9", "999 --nperseg 2.5", "999 --noverlap 256", "999 --window hamm_ing"]
)
def test_effective_segments_refuses_bad_input_in_a_line(run, arguments):
    status, out, err = run(f"coherence effective-segments --length {arguments}")
    assert (status > 0, out, err.count("\n")) == (True, "", 1)
