"""The papers' tables, set beside what this package computes for them."""

from __future__ import annotations

import csv
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from importlib import resources
from typing import Literal

from ..._arrays.checks import require_choice
from ..._text.names import public
from ..._text.tables import aligned, html_table
from .recipes import RECIPES, Recipe

Status = Literal["ok", "misprint", "mismatch"]


@public("corrdist.approx")
@dataclass(frozen=True)
class Cell:
    """One entry of a published table.

    Attributes
    ----------
    inputs : mapping
        Its place in the table, in the paper's letters. In Moschopoulos & Mudholkar's, N is the
        sample size, p is k + 1, and rho, x and the quantiles are on the scale of R, not R².
    quantity : str
        The name of the tabulated quantity.
    printed : float
        The value in our copy of the paper.
    printed_text : str
        The same, with its digits as printed.
    recomputed : float
        The value that this package computes.
    reference : float
        The value that an AI model computed with independent code. It is stored with the table.
    tolerance : float
        How far `printed` may lie from the true value and count as right. NaN for Ashby's
        constants, which count as right if they bring G within 1 % of F.
    status : {"ok", "misprint", "mismatch"}
        "misprint" is a known fault in the paper or in our scan of it. "mismatch" is a fault in
        this package: `recomputed` disagrees with `reference`, or with a correct printed value.
    note : str
        What is known about the cell.
    """

    inputs: Mapping[str, float]
    quantity: str
    printed: float
    printed_text: str
    recomputed: float
    reference: float
    tolerance: float
    status: Status
    note: str


@public("corrdist.approx")
@dataclass(frozen=True, repr=False)
class Table:
    """A published table, recomputed. `print` shows every cell, and so does a notebook.

    Attributes
    ----------
    name : str
        Its name in `tables`.
    title : str
        The paper, the number of the table and its subject.
    cells : tuple of Cell
        Every entry.
    misprints, mismatches : tuple of Cell
        The entries with each of these statuses. A correct installation has no mismatches.
    """

    name: str
    title: str
    cells: tuple[Cell, ...]

    @property
    def misprints(self) -> tuple[Cell, ...]:
        return tuple(cell for cell in self.cells if cell.status == "misprint")

    @property
    def mismatches(self) -> tuple[Cell, ...]:
        return tuple(cell for cell in self.cells if cell.status == "mismatch")

    def __repr__(self) -> str:
        return f"<Table {self.name}: {self._counts()}>"

    def __str__(self) -> str:
        rows, remarks = self._rows()
        lines = [
            f"{line}  {remark}".rstrip()
            for line, remark in zip(aligned(rows).splitlines(), remarks, strict=True)
        ]
        return "\n".join([self.title, *lines, self._counts()])

    def _repr_html_(self) -> str:
        heads, *rows = ([*row, remark] for row, remark in zip(*self._rows(), strict=True))
        return html_table(heads, rows, caption=self.title, notes=[self._counts()])

    def _rows(self) -> tuple[list[list[str]], list[str]]:
        """The headings and a row for each cell, and the remark that goes with each of those."""
        names = list(dict.fromkeys(name for cell in self.cells for name in cell.inputs))
        rows = [[*names, "quantity", "printed", "recomputed"]]
        remarks = [""]
        for cell in self.cells:
            inputs = [f"{cell.inputs[name]:g}" if name in cell.inputs else "" for name in names]
            decimals = len(cell.printed_text.partition(".")[2]) + 2
            rows.append(
                [*inputs, cell.quantity, cell.printed_text, f"{cell.recomputed:.{decimals}f}"]
            )
            remarks.append(
                {
                    "ok": "",
                    "misprint": f"misprint: {cell.note}",
                    "mismatch": f"MISMATCH: the reference value is {cell.reference}",
                }[cell.status]
            )
        return rows, remarks

    def _counts(self) -> str:
        counts = Counter(cell.status for cell in self.cells)
        return ", ".join(f"{counts[status]} {status}" for status in ("ok", "misprint", "mismatch"))


def tables() -> dict[str, str]:
    """Return the name and title of every published table that `reproduce` can recompute.

    Returns
    -------
    dict
        The title of each table, by name.

    See Also
    --------
    corrdist.approx.reproduce : Recompute one of them.

    Examples
    --------
    >>> from corrdist import approx
    >>> approx.tables()["ashby_1968_table1"]
    'Ashby (1968), Table 1: exact percentage points of F'
    """
    return {name: recipe.title for name, recipe in RECIPES.items()}


def reproduce(name: str) -> Table:
    """Recompute a published table with this package's exact distributions and approximations.

    Parameters
    ----------
    name : str
        One of the names in `tables()`.

    Returns
    -------
    Table
        Each printed value with its recomputed value, marked "ok", "misprint" or "mismatch".

    See Also
    --------
    corrdist.approx.tables : List the tables.

    References
    ----------
    Ashby, T. (1968). A modification to Paulson's approximation to the variance ratio distribution.

    Dasgupta, P. (1968). An approximation to the distribution of sample correlation coefficient,
    when the population is non-normal. Sankhyā, Series B.

    Moschopoulos, P. G. and Mudholkar, G. S. (1983). A likelihood-ratio-based normal approximation
    for the non-null distribution of the multiple correlation coefficient.

    Ruben, H. (1965). Some new results on the distribution of the sample correlation coefficient.
    Technical Report 59, University of Minnesota.

    Examples
    --------
    >>> from corrdist import approx
    >>> table = approx.reproduce("ashby_1968_table2")
    >>> table
    <Table ashby_1968_table2: 53 ok, 1 misprint, 0 mismatch>
    >>> print(*(f"{cell.printed} for {cell.recomputed:.1f}" for cell in table.misprints))
    560.2 for 561.0
    """
    require_choice("name", name, RECIPES)
    recipe, rows = RECIPES[name], read_rows(name)
    return Table(name, recipe.title, tuple(_cell(recipe, row) for row in rows))


def read_rows(name: str) -> list[dict[str, str]]:
    """The stored table, a row for each cell."""
    text = (resources.files(__package__) / "tables" / f"{name}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


def _cell(recipe: Recipe, row: Mapping[str, str]) -> Cell:
    inputs = {name: float(row[name]) for name in recipe.inputs if row[name]}
    printed, reference = float(row["printed"]), Decimal(row["recomputed"])
    tolerance = float(row["tolerance"] or "nan")
    recomputed = float(recipe.compute(row["quantity"], **inputs))

    last_place = 10.0 ** int(reference.as_tuple().exponent)
    slack = recipe.reference_precision * abs(float(reference)) or last_place
    agrees = abs(recomputed - float(reference)) <= slack
    if row["status"] == "misprint":
        status: Status = "misprint" if agrees else "mismatch"
    elif recipe.confirms is not None:
        sound = recipe.confirms(row["quantity"], printed, **inputs)
        status = "ok" if agrees and sound else "mismatch"
    else:
        status = "ok" if agrees and abs(recomputed - printed) <= tolerance else "mismatch"
    return Cell(
        inputs=inputs,
        quantity=row["quantity"],
        printed=printed,
        printed_text=row["printed"],
        recomputed=recomputed,
        reference=float(reference),
        tolerance=tolerance,
        status=status,
        note=row["note"],
    )
