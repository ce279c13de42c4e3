"""How a result of raw data shows: as text, as a table in a notebook, and as a frame."""

import math
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays.checks import single_number
from ..._laws.law import Law
from ..._text.tables import aligned, html_table, printable
from .inference import Hypothesis, Inference

# A summary of a batch stops after this many analyses.
ROWS_SHOWN = 10
# What a title says where the elements of a batch have their own.
_UNSTATED = {"null": "null", "margin": "the margin"}

NAN_NOTE = 'NaN comes from missing values: nan_policy="omit" leaves their rows out.'
AUTOCORRELATION_NOTE = (
    "Neighbouring rows are correlated, as in a time series, so the test and the interval claim "
    "too much. Use autocorrelated=True."
)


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


def title(inference: Inference, tested: Hypothesis, *, partial: bool) -> str:
    effect = "partial " * partial + inference.law.words.effect
    words = {
        name: _UNSTATED[name] if np.ndim(value) else f"{single_number(name, value):g}"
        for name, value in tested.numbers.items()
    }
    kind = inference.method.replace("autocorrelated", "autocorrelation-adjusted").capitalize()
    test = f"{kind} test"
    if tested.margin is not None:
        claim = f"{effect} is within {words['margin']} of {words['null']}"
        return f"{test} of equivalence, that {claim}, and the interval that matches it at 5%"
    test += f" of {effect} = {words['null']} ({tested.alternative})"
    if tested.alternative == "two-sided":
        return f"{test}, and interval for {effect}"
    return f"{test}: one-sided, with a two-sided interval for {effect}"


def shown_level(tested: Hypothesis) -> float:
    """Two one-sided tests at 5 % reject when the 90 % interval is within their bounds."""
    return 0.95 if tested.margin is None else 0.9


def columns(inference: Inference, tested: Hypothesis, level: ArrayLike) -> dict[str, Any]:
    """All the numbers of each analysis, from flat arrays."""
    fit = inference.fit
    found = {"statistic": fit.statistic, **{n: getattr(fit, n) for n in inference.law.design}}
    found["n_covariates"] = np.full(np.shape(fit.statistic), fit.n_covariates)
    if not inference.is_exact:
        found["effective_n"] = inference.effective_n()
    found["pvalue"] = inference.pvalue(tested)
    found["log_pvalue"] = inference.pvalue(tested, log=True)
    found["low"], found["high"] = inference.interval(level, "two-sided")
    return found


def settings(inference: Inference, tested: Hypothesis, level: ArrayLike) -> dict[str, Any]:
    """The columns by which a frame that has left its result still says what it holds."""
    asked = {
        "confidence_level": level,
        **tested.numbers,
        "alternative": tested.alternative,
        "method": inference.method,
    }
    if not inference.law.is_default:
        asked["predictors"] = inference.law.predictors
    shape = np.shape(inference.fit.statistic)
    return {
        name: np.full(shape, v, object if isinstance(v, str) else float)
        for name, v in asked.items()
    }


def summarise(heading: str, law: Law, shown: Rows, notes: Sequence[str], level: float) -> Summary:
    found = shown.columns
    partial = bool(np.any(found["n_covariates"]))
    cells = {"partial " * partial + law.words.statistic: map(near_one, found["statistic"])}
    counts = {"n": "n", "k": "k", **({"n_covariates": "covariates"} if partial else {})}
    cells |= {head: map(str, found[name]) for name, head in counts.items() if name in found}
    if "effective_n" in found:
        cells["effective n"] = map("{:.1f}".format, found["effective_n"])
    cells["p-value"] = map(probability, found["pvalue"], found["log_pvalue"])
    cells |= {f"{level:.0%} {end}": map(near_one, found[end]) for end in ("low", "high")}
    if "k" in found and partial:
        cells["full R²"] = map(near_one, found["r2_full"])
        cells["reduced R²"] = map(near_one, found["r2_reduced"])
    return labelled(heading, cells, shown, notes)


def labelled(
    heading: str, cells: Mapping[str, Iterable[str]], shown: Rows, notes: Sequence[str]
) -> Summary:
    """The summary with those columns, after one that says what each row is about."""
    keys, total = shown.keys, shown.total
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
