"""Traces hold what the mathematics says that each step computes."""

from xml.etree import ElementTree

import numpy as np
import pytest
from corrdist import legacy
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats


@pytest.mark.parametrize("routine", ["betain", "sqmcor", "sqmcq"])
def test_tracing_changes_no_bit_of_the_result(routine):
    rng = np.random.default_rng(260)
    codes = set()
    for _ in range(40):
        arguments = rng.uniform(-0.1, 1), rng.integers(1, 9), rng.integers(5, 99), rng.uniform()
        trace = getattr(legacy, f"trace_{routine}")(*arguments)
        assert (trace.value, trace.ifault) == getattr(legacy, routine)(*arguments)
        codes.add(trace.ifault)
    assert codes >= {0, 2}


def test_sqmcor_rows_are_the_negative_binomial_mixture():
    trace = legacy.trace_sqmcor(0.5, 4, 20, 0.3)
    rows, j = trace.rows, np.arange(trace.length)
    weights = stats.nbinom(9.5, 0.7)
    terms = weights.pmf(j) * special.betainc(1.5 + j, 8, 0.5)
    assert_array_equal(rows["j"], j)
    assert_allclose(rows["weight"], weights.pmf(j), rtol=1e-12)
    assert_allclose(rows["beta_ratio"], special.betainc(1.5 + j, 8, 0.5), rtol=1e-8)
    assert_allclose(rows["term"], terms, rtol=1e-8)
    assert_allclose(rows["partial_sum"], terms.cumsum(), rtol=1e-9)
    assert_allclose(rows["bound"], special.betainc(2.5 + j, 8, 0.5) * weights.sf(j), rtol=1e-7)
    assert rows["bound"][-1] <= 1e-6 < rows["bound"][-2]
    assert rows["partial_sum"][-1] == trace.value


@pytest.mark.parametrize("x", [0.3, 0.8])
def test_betain_rows_add_up_to_the_ratio(x):
    rows = legacy.trace_betain(x, 2.5, 3.5, special.betaln(2.5, 3.5)).rows
    parts = int(3.5 + 0.7 * 6) if x == 0.3 else int(2.5 + 0.8 * 6)
    phases = ["first term", *["by parts"] * parts, "changeover"]
    assert rows["phase"].tolist() == phases + ["raising p"] * (len(rows) - len(phases))
    assert_array_equal(rows["partial_sum"], rows["term"].cumsum())
    assert abs(rows["term"][-1]) <= 1e-15 < abs(rows["term"][-2])
    assert rows["value"][-1] == pytest.approx(special.betainc(2.5, 3.5, x), rel=1e-13)


def test_sqmcq_rows_follow_the_illinois_rules():
    trace = legacy.trace_sqmcq(0.95, 4, 20, 0.3)
    rows = trace.rows
    assert rows[0].tolist()[:5] == (1, 1, 1 - 0.95, 0, -0.95)
    assert (rows["f_a"] * rows["f_b"] < 0).all()
    chord = (rows["x_a"] * rows["f_b"] - rows["x_b"] * rows["f_a"]) / (rows["f_b"] - rows["f_a"])
    assert_allclose(rows["x"], chord, rtol=1e-14)
    assert_array_equal(rows["f"], legacy.sqmcor(rows["x"], 4, 20, 0.3).value - 0.95)
    for row, following in zip(rows[:-1], rows[1:], strict=True):
        if row["f"] * row["f_b"] > 0:
            expected = "halve f_a", row["x_a"], row["f_a"] / 2
        else:
            expected = "b becomes a", row["x_b"], row["f_b"]
        assert (row["rule"], following["x_a"], following["f_a"]) == expected
        assert (following["x_b"], following["f_b"]) == (row["x"], row["f"])
    assert (rows["rule"][-1], rows["x"][-1]) == ("stop: small f", trace.value)


def test_sqmcq_names_its_other_endings():
    assert legacy.trace_sqmcq(0.5, 5, 300, 0.5).rows["rule"].tolist() == ["SQMCOR fault"]
    last = legacy.trace_sqmcq(0.01, 30, 40, 0.1, eps=1e-2).rows[-1]
    assert last["rule"] == "stop: small step"
    assert abs(last["x"] - last["x_b"]) <= 1e-2 * last["x"]


def test_a_runaway_series_is_counted_but_not_all_kept():
    trace = legacy.trace_sqmcor(0.5, 5, 3000, 0.5, itrmax=2**31 - 1)
    assert (len(trace.rows), trace.length) == (100_000, 10_000_001)
    assert "(9900001 further rows not recorded)" in str(trace)


def test_table_shows_the_call_the_rows_and_the_verdict():
    trace = legacy.trace_sqmcor(0.5, 5, 300, 0.5)
    call, heading, *body, verdict = str(trace).splitlines()
    assert call == "SQMCOR(x=0.5, ip=5, n=300, rho2=0.5, errmax=1e-06, itrmax=100)"
    assert tuple(heading.split()) == trace.rows.dtype.names
    assert_allclose(np.loadtxt(body), trace.rows.tolist(), rtol=5e-7)
    assert verdict.endswith("IFAULT = 1: the series did not converge within itrmax terms")
    short = trace.table(max_rows=3).splitlines()[2:-1]
    assert [line.split()[0] for line in short] == ["0", "1", "(98", "100"]


def test_a_domain_fault_has_no_rows():
    trace = legacy.trace_sqmcq(0.5, 4, np.nan, 0.3)
    assert (trace.ifault, trace.length, len(trace.rows)) == (2, 0, 0)
    assert len(str(trace).splitlines()) == 2


@pytest.mark.parametrize("n", [[20, 30], np.ma.masked])
def test_a_trace_is_of_one_call(n):
    with pytest.raises(ValueError, match="n must be one number"):
        legacy.trace_sqmcor(0.5, 4, n, 0.3)


def test_a_notebook_shows_the_same_cells():
    trace = legacy.trace_sqmcor(0.5, 5, 300, 0.5, itrmax=1000)
    page = ElementTree.fromstring(trace._repr_html_())
    call, heading, *body, verdict = trace.table().splitlines()
    rows = [[cell.text for cell in row] for row in page.iter("tr")]
    assert rows.pop(61) == ["..."] * 6
    assert [note.text for note in page.iter("p")] == [body.pop(60), verdict]
    assert rows == [line.split() for line in (heading, *body)]
    assert page.find(".//caption").text == call
    assert "2 &lt;= ip &lt; n" in legacy.trace_sqmcq(0.5, 1, 9, 0.3)._repr_html_()


def test_a_negative_number_of_rows_is_refused():
    with pytest.raises(ValueError, match="max_rows must not be negative"):
        legacy.trace_sqmcor(0.5, 4, 20, 0.3).table(-1)
