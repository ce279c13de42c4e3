"""Matching a name as it was typed, and suggesting one for a typo."""

import difflib
import re
import unicodedata
from collections.abc import Collection

# A message lists at most this many names.
_SHORT_LIST = 10
# difflib's own threshold for a close match.
_CLOSE = 0.6


def _bare(name: str) -> str:
    """What is left without case and separators: "R²" is "r2", and "Two_Sided" is "twosided"."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[-_.^\s\N{EN DASH}\N{EM DASH}]", "", folded)


def find(typed: str, names: Collection[str]) -> str | None:
    """The name of which `typed` is a spelling, if any. It never guesses."""
    return next((name for name in names if _bare(name) == _bare(typed)), None)


def suggestion(typed: str, names: Collection[str]) -> str:
    """A question that offers the nearest name, or the two that tie. Empty if none is near."""
    scores = {name: _likeness(_bare(typed), _bare(name)) for name in names}
    best = max(scores.values(), default=0)
    nearest = [repr(name) for name, score in scores.items() if score == best >= _CLOSE]
    return f"did you mean {' or '.join(nearest[:2])}?" if nearest else ""


def _likeness(typed: str, name: str) -> float:
    if len(typed) < 2:
        return 0
    ratio = difflib.SequenceMatcher(None, typed, name).ratio()
    swapped = sorted(typed) == sorted(name)
    shortened = len(typed) > 2 and typed in name
    # Either is likelier than an equal number of other slips.
    return ratio + _CLOSE if swapped else max(ratio, _CLOSE + ratio / 3) if shortened else ratio


def choose(what: str, typed: str, names: Collection[str], listed_by: str = "--help") -> str:
    """The name of which `typed` is a spelling, or a ValueError that says what it might be."""
    if found := find(typed, names):
        return found
    if question := suggestion(typed, names):
        raise ValueError(f"invalid choice {typed!r} of {what}; {question}")
    listed = ", ".join(map(repr, names))
    allowed = listed if len(names) <= _SHORT_LIST else f"those that '{listed_by}' lists"
    raise ValueError(f"{what} must be one of {allowed}, got {typed!r}")
