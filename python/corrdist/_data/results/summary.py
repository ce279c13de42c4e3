"""How a result of raw data shows: as text, as a table in a notebook, and as a frame."""

import math
import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._laws.law import Law
from ..._text.tables import aligned, html_table, printable
from .inference import Inference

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


class Rows(NamedTuple):
    """The first analyses of a result, as columns."""

    keys: Mapping[Any, Any]
    """What each one is about."""
    columns: dict[str, Any]
    total: int


def title(inference: Inference, null: float | None, alternative: str, *, partial: bool) -> str:
    effect = "partial " * partial + inference.law.words.effect
    against = "null" if null is None else f"{null:g}"
    test = f"{inference.method.capitalize()} test of {effect} = {against} ({alternative})"
    if alternative == "two-sided":
        return f"{test}, and interval for {effect}"
    return f"{test}: one-sided, with a two-sided interval for {effect}"


def columns(
    inference: Inference, null: ArrayLike, alternative: str, level: ArrayLike
) -> dict[str, Any]:
    """All the numbers of each analysis, from flat arrays."""
    fit = inference.fit
    found = {"statistic": fit.statistic, **{n: getattr(fit, n) for n in inference.law.design}}
    found["n_covariates"] = np.full(np.shape(fit.statistic), fit.n_covariates)
    if not inference.is_exact:
        found["effective_n"] = inference.effective_n()
    found["pvalue"] = inference.pvalue(null, alternative)
    found["log_pvalue"] = inference.pvalue(null, alternative, log=True)
    found["low"], found["high"] = inference.interval(level, "two-sided")
    return found


def settings(
    inference: Inference, null: ArrayLike, alternative: str, level: ArrayLike
) -> dict[str, Any]:
    """The columns by which a frame that has left its result still says what it holds."""
    method = inference.method
    asked = {"confidence_level": level, "null": null, "alternative": alternative, "method": method}
    if not inference.law.is_default:
        asked["predictors"] = inference.law.predictors
    shape = np.shape(inference.fit.statistic)
    return {
        name: np.full(shape, v, object if isinstance(v, str) else float)
        for name, v in asked.items()
    }


def summarise(heading: str, law: Law, shown: Rows, notes: Sequence[str]) -> Summary:
    keys, found, total = shown.keys, shown.columns, shown.total
    partial = bool(np.any(found["n_covariates"]))
    cells = {"partial " * partial + law.words.statistic: map(near_one, found["statistic"])}
    counts = {"n": "n", "k": "k", **({"n_covariates": "covariates"} if partial else {})}
    cells |= {head: map(str, found[name]) for name, head in counts.items() if name in found}
    if "effective_n" in found:
        cells["effective n"] = map("{:.1f}".format, found["effective_n"])
    cells["p-value"] = map(probability, found["pvalue"], found["log_pvalue"])
    cells["95% low"], cells["95% high"] = (map(near_one, found[end]) for end in ("low", "high"))
    if "k" in found and partial:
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


def _label(label: Hashable) -> str:
    return ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)
