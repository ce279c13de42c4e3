"""Every cell of every published table."""

import functools
from decimal import Decimal
from importlib import resources

import numpy as np
import pytest
from corrdist import approx, pearson
from corrdist.approx._f import paulson_ashby as _paulson_ashby
from corrdist.approx._published import recipes as _table_recipes
from corrdist.approx._published.comparison import read_rows
from scipy import stats

ASHBY_CONSTANTS = "ashby_1968_table4"
# Cells and misprints.
COUNTS = {
    "moschopoulos_mudholkar_1983_example": (11, 0),
    "moschopoulos_mudholkar_1983_table1": (114, 1),
    "moschopoulos_mudholkar_1983_table2": (160, 0),
    "moschopoulos_mudholkar_1983_table3": (160, 1),
    "moschopoulos_mudholkar_1983_table4": (24, 3),
    "ashby_1968_table1": (54, 0),
    "ashby_1968_table2": (54, 1),
    "ashby_1968_table3": (54, 0),
    ASHBY_CONSTANTS: (60, 0),
    "ruben_1965_table1": (60, 0),
    "ruben_1965_table2": (135, 8),
    "ruben_1965_table3": (20, 0),
    "ruben_1965_table4": (45, 9),
    "ruben_1965_table5": (45, 20),
    "ruben_1965_table6": (45, 1),
    "dasgupta_1968_table1": (33, 24),
}
reproduced = functools.cache(approx.reproduce)


def numbers(rows, *columns):
    return [np.array([float(row[column]) for row in rows]) for column in columns]


@pytest.mark.parametrize(
    ("name", "index"), [(name, i) for name, (cells, _) in COUNTS.items() for i in range(cells)]
)
def test_cell(name, index):
    cell, row = reproduced(name).cells[index], read_rows(name)[index]
    reference = Decimal(row["recomputed"])
    unit = 10.0 ** reference.as_tuple().exponent
    if name.startswith("ashby") and name != ASHBY_CONSTANTS:
        unit = 1e-9 * abs(float(reference))
    assert abs(cell.recomputed - float(reference)) <= unit
    if name != ASHBY_CONSTANTS:
        near_printed = abs(cell.recomputed - float(row["printed"])) <= float(row["tolerance"])
        assert near_printed == (row["status"] == "ok")
    assert cell.status == row["status"]


def test_every_shipped_table_is_listed_and_counted():
    shipped = {path.name for path in (resources.files(approx) / "_published" / "tables").iterdir()}
    assert shipped == {f"{name}.csv" for name in approx.tables()}
    tables = map(reproduced, approx.tables())
    assert {t.name: (len(t.cells), len(t.misprints)) for t in tables} == COUNTS


@pytest.mark.parametrize("row", read_rows(ASHBY_CONSTANTS)[::2])
def test_ashbys_constants_have_their_recorded_errors(row):
    prob, dfd = float(row["prob"]), float(row["n2"])

    def percent(dfn):
        return 100 * np.abs(approx.ashby.ppf(prob, dfn, dfd) / stats.f.ppf(prob, dfn, dfd) - 1)

    worst = percent(np.r_[2:200, 1e3, 1e6]).max()
    assert worst == pytest.approx(float(row["max_pct_error_n1_ge_2"]), abs=1e-3)
    if row["pct_error_n1_eq_1"]:
        assert percent(1) == pytest.approx(float(row["pct_error_n1_eq_1"]), abs=1e-3)


def test_the_extra_columns_of_table_iv():
    rows = read_rows("moschopoulos_mudholkar_1983_table4")
    prob, n, p, rho, order4 = numbers(rows, "prob", "N", "p", "rho", "approx_quantile_order4")
    found = approx.moschopoulos_mudholkar.ppf(prob, n, p - 1, rho**2) ** 0.5
    np.testing.assert_allclose(found, order4, atol=1e-8, rtol=0)


def test_dasguptas_table_follows_the_wrong_sign():
    rows = [row for row in read_rows("dasgupta_1968_table1") if row["quantity"] == "jacobi_cdf"]
    *case, printed = numbers(rows, "r", "n", "rho", "printed")
    wrong_sign, exact_moments = numbers(rows, "recomputed_wrong_sign", "recomputed_exact_moments")
    flipped = 2 * approx.dasgupta.cdf(*case, terms=2) - approx.dasgupta.cdf(*case)
    np.testing.assert_allclose(flipped, wrong_sign, atol=1e-8, rtol=0)
    assert np.sum(np.abs(flipped - printed) <= 3e-4) == 5
    found = approx.dasgupta.cdf(*case, moments="exact")
    np.testing.assert_allclose(found, exact_moments, atol=1e-8, rtol=0)
    assert np.abs(found - pearson.cdf(*case)).max() == pytest.approx(0.0035, abs=1e-4)


@pytest.mark.parametrize("fault", [1e-7, np.nan])
def test_a_fault_is_a_mismatch_even_in_a_misprinted_cell(monkeypatch, fault):
    exact = pearson.cdf
    monkeypatch.setattr(_table_recipes.pearson, "cdf", lambda *case: exact(*case) + fault)
    table = approx.reproduce("ruben_1965_table5")
    assert len(table.mismatches) == 45
    assert not table.misprints
    assert str(table).count("MISMATCH") == 45


def test_a_changed_constant_is_a_mismatch(monkeypatch):
    changed = _paulson_ashby.CORRECTIONS.copy()
    changed[2, 0, 1] += 0.001
    monkeypatch.setattr(_table_recipes, "CORRECTIONS", changed)
    (cell,) = approx.reproduce(ASHBY_CONSTANTS).mismatches
    assert (cell.inputs, cell.quantity) == ({"prob": 0.95, "n2": 3}, "c")


def test_a_printed_table_marks_its_misprints():
    lines = str(reproduced("moschopoulos_mudholkar_1983_table3")).splitlines()
    (marked,) = [" ".join(line.split()) for line in lines if "misprint:" in line]
    assert marked.startswith("0.95 205 5 0.7 exact_quantile 0.7397 0.759651 misprint:")
    assert lines[-1] == "159 ok, 1 misprint, 0 mismatch"


def test_an_unknown_table_is_refused():
    with pytest.raises(ValueError, match="name must be one of .*ruben_1965_table1"):
        approx.reproduce("ruben")
