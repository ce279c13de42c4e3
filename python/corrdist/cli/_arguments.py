"""How the value of each argument is read and described."""

import argparse
import math
import re
from decimal import Decimal
from typing import Any

from ._parsing import Parser

# A value this little past 1 is rounding, which the library judges, and not a percentage.
_PAST_ONE = 1.001
# The window is held in memory, with its transform.
_LONGEST_WINDOW = 2**22


def number(text: str) -> float:
    """Read a finite number. A whole one is returned as an int, so that it prints as one."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    try:
        value = float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number{_advice(text)}") from None
    if not math.isfinite(value):
        raise argparse.ArgumentTypeError(f"{text!r} is not a finite number")
    if value == 0 and re.search("[1-9]", text.lower().partition("e")[0]):
        raise argparse.ArgumentTypeError(f"{text!r} is too small for double precision")
    return int(value) if value.is_integer() and abs(value) <= 2**53 else value


def count(text: str) -> float:
    """Read a number of things, which need not be whole."""
    if text.strip().endswith("%"):
        raise argparse.ArgumentTypeError(f"{text.strip()!r} is a percentage; give a count")
    return number(text)


def whole(text: str) -> int:
    """Read a whole number of things."""
    value = count(text)
    if not isinstance(value, int):
        raise argparse.ArgumentTypeError(f"{text.strip()!r} is not a whole number below 9e15")
    return value


def window_length(text: str) -> int:
    if (value := whole(text)) > _LONGEST_WINDOW:
        raise argparse.ArgumentTypeError(f"{value} is past the limit of {_LONGEST_WINDOW} samples")
    return value


def overlap(text: str) -> int:
    """Read a number of samples, and recognise a share of the segment."""
    text = text.strip()
    share = number(text[:-1]) / 100 if text.endswith("%") else number(text)
    if 0 < share < 1:
        raise argparse.ArgumentTypeError(
            f"{text!r} is a share, but the overlap is a number of samples; "
            f"with --nperseg 256, write {int(256 * share)}"
        )
    return whole(text)


def proportion(text: str) -> float:
    """Read a probability or a correlation, and recognise a percentage."""
    value = number(text)
    if _PAST_ONE < abs(value) <= 100:
        raise argparse.ArgumentTypeError(
            f"{value} is out of range; if it is a percentage, write {Decimal(str(value)) / 100}"
        )
    return value


def _advice(text: str) -> str:
    if re.fullmatch(r"[-+]?\d+(\.\d+)?%", text):
        return f"; write a percentage as a proportion, {Decimal(text[:-1]) / 100}"
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text):
        return "; write no thousands separator, and a point for a decimal comma"
    if re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?", text):
        return f"; write a point for the decimal comma, {text.replace(',', '.')}"
    return "; separate values with spaces, and use a decimal point" if "," in text else ""


# How each argument is read and described, in whichever command it appears.
ARGUMENTS: dict[str, dict[str, Any]] = {
    "x": {"type": proportion, "help": "value of the statistic"},
    "q": {"type": proportion, "help": "probability"},
    "n": {"type": count, "help": "sample size"},
    "k": {"type": count, "help": "number of predictors, without the intercept"},
    "n_covariates": {
        "type": count,
        "help": "number of covariates, for a partial statistic; n counts all cases (default: 0)",
        "metavar": "COUNT",
    },
    "rho2": {"type": proportion, "help": "population R-squared"},
    "rho": {"type": proportion, "help": "population correlation"},
    "n_segments": {
        "type": count,
        "help": "number of independent segments, which need not be whole",
        "metavar": "COUNT",
    },
    "n_inputs": {"type": count, "help": "number of input signals", "metavar": "COUNT"},
    "gamma2": {"type": proportion, "help": "true magnitude-squared coherence"},
    "predictors": {"choices": ("random", "fixed"), "help": "their model, by default random"},
    "dfn": {"type": number, "help": "degrees of freedom of the numerator"},
    "dfd": {"type": number, "help": "degrees of freedom of the denominator"},
    "nc": {"type": number, "help": "noncentrality"},
    "length": {"type": count, "help": "samples in each signal"},
    "window": {"type": str.lower, "help": "a window that scipy.signal.get_window knows by name"},
    "nperseg": {"type": window_length, "help": "samples in a segment (default: 256)"},
    "noverlap": {"type": overlap, "help": "samples that neighbours share (default: half)"},
    "null": {"type": proportion, "help": "population value under the null hypothesis"},
    "alpha": {"type": proportion, "help": "level of the test"},
    "power": {"type": proportion, "help": "power wanted"},
    "confidence_level": {"type": proportion, "help": "level of the interval", "metavar": "LEVEL"},
    "credible_level": {"type": proportion, "help": "level of the interval", "metavar": "LEVEL"},
    "scale": {"type": number, "help": "scale of the prior"},
    "margin": {
        "type": proportion,
        "help": "largest negligible distance from the null, for --alternative equivalent",
    },
    "width": {"type": number, "help": "full width of the interval"},
    "assurance": {
        "type": proportion,
        "help": "chance that the interval is no wider; without it, the mean width is used",
    },
    "alternative": {"choices": ("two-sided", "greater", "less"), "help": "alternative hypothesis"},
    "side": {"choices": ("above", "below"), "help": "side of the null, for a two-sided test"},
    "ip": {"type": count, "help": "number of variables, which is k + 1"},
    "eps": {"type": number, "help": "tolerance of the root finder"},
    "errmax": {"type": number, "help": "bound on the error of the series"},
    "itrmax": {"type": count, "help": "most terms of the series"},
}

REQUIRED = object()


def add_option(parser: Parser, name: str, default: object = REQUIRED, **details: Any) -> None:
    """Add ``--name``, as `ARGUMENTS` describes it unless `details` say otherwise."""
    details = {**ARGUMENTS.get(name, {}), **details}
    if "choices" in details:
        details |= {
            "metavar": "NAME",
            "help": f"{details['help']}: {', '.join(details['choices'])}",
        }
    if default is REQUIRED:
        details["required"] = True
    elif default is not None:
        shown = " ".join(map(str, default)) if isinstance(default, list) else default
        details |= {"default": default, "help": f"{details['help']} (default: {shown})"}
    parser.add_argument(f"--{name.replace('_', '-')}", **details)
