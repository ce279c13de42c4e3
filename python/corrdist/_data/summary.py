"""How a result of raw data shows: as text, as a table in a notebook, and as a frame."""

import math
import sys
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._laws.law import PEARSON, Law
from .._text.tables import aligned, html_table, printable
from .evidence import Evidence

# A summary of a batch stops after this many analyses.
ROWS_SHOWN = 10

NAN_NOTE = 'NaN comes from missing values: nan_policy="omit" leaves their rows out.'


class Summary(NamedTuple):
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str]

    def text(self) -> str:
        table = [aligned([self.heads, *self.rows])] if self.heads else []
        return printable("\n".join([self.title, *table, *self.notes]))

    def html(self) -> str:
        return html_table(self.heads, self.rows, caption=self.title, notes=self.notes)


def title(law: Law, null: float | None, alternative: str, *, robust: bool, partial: bool) -> str:
    effect = "partial " * partial + ("ρ" if law == PEARSON else "ρ²")
    against = "null" if null is None else f"{null:g}"
    test = f"{'Robust' if robust else 'Exact'} test of {effect} = {against} ({alternative})"
    if alternative == "two-sided":
        return f"{test}, and interval for {effect}"
    return f"{test}: one-sided, with a two-sided interval for {effect}"


def columns(evidence: Evidence, null: Any, alternative: str, level: Any) -> dict[str, Any]:
    """All the numbers of each analysis, from flat arrays."""
    size = np.shape(evidence.x)
    found = {"statistic": evidence.x, "n": evidence.n}
    if evidence.law != PEARSON:
        found["k"] = evidence.k
    found["n_covariates"] = np.full(size, evidence.n_covariates)
    if evidence.spread:
        found["effective_n"] = evidence.effective_n()
    found["pvalue"] = evidence.pvalue(null, alternative)
    found["log_pvalue"] = evidence.pvalue(null, alternative, log=True)
    found["low"], found["high"] = evidence.interval(level, "two-sided")
    return found


def settings(evidence: Evidence, null: Any, alternative: str, level: Any) -> dict[str, Any]:
    """The columns by which a frame that has left its result still says what it holds."""
    method = "robust" if evidence.spread else "exact"
    asked = {"confidence_level": level, "null": null, "alternative": alternative, "method": method}
    shape = np.shape(evidence.x)
    return {
        name: np.full(shape, v, object if isinstance(v, str) else float)
        for name, v in asked.items()
    }


def summarise(
    heading: str,
    law: Law,
    keys: Mapping[Any, Any],
    found: Mapping[str, Any],
    total: int,
    notes: Sequence[str],
) -> Summary:
    symbol = "r" if law == PEARSON else "R²"
    partial = bool(np.any(found["n_covariates"]))
    cells = {"partial " * partial + symbol: map(near_one, found["statistic"])}
    counts = {"n": "n", "k": "k", **({"n_covariates": "covariates"} if partial else {})}
    cells |= {head: map(str, found[name]) for name, head in counts.items() if name in found}
    if "effective_n" in found:
        cells["effective n"] = map("{:.1f}".format, found["effective_n"])
    cells["p-value"] = map(probability, found["pvalue"], found["log_pvalue"])
    cells["95% low"], cells["95% high"] = (map(near_one, found[end]) for end in ("low", "high"))
    if law != PEARSON and partial:
        cells["full R²"] = map(near_one, found["r2_full"])
        cells["reduced R²"] = map(near_one, found["r2_reduced"])
    heads, rows = list(cells), [list(row) for row in zip(*cells.values(), strict=True)]
    if keys:
        labels = (", ".join(map(_label, key)) for key in zip(*keys.values(), strict=True))
        heads, rows = ["", *heads], [[label, *row] for label, row in zip(labels, rows, strict=True)]
    more = [f"and {total - len(rows)} more"] * (total > len(rows))
    return Summary(heading, heads, rows, [*more, *notes])


def probability(p: float, log_p: float) -> str:
    """Four digits, or two from the logarithm where a double cannot hold the value."""
    if p >= sys.float_info.min or not math.isfinite(log_p):
        return f"{p:.4g}"
    exponent, fraction = divmod(log_p / math.log(10), 1)
    mantissa, carry = f"{10**fraction:.1e}".split("e")
    return f"{mantissa}e{int(exponent) + int(carry)}"


def near_one(value: float) -> str:
    """Four digits, and more where those would round a value up to ±1."""
    gap = 1 - abs(value)
    return f"{value:.{max(4, 1 - int(np.floor(np.log10(gap)))) if gap > 0 else 4}g}"


def _label(label: Any) -> str:
    return ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)
