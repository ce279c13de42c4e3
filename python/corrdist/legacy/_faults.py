"""What each value of IFAULT means."""

from __future__ import annotations

from collections.abc import Callable

from .._arrays.checks import require_choice, whole_number
from .._text.names import public

Routine = str | Callable[..., object]

_PARAMETERS = "2 <= ip < n, 0 <= rho2 <= 1, itrmax >= 1"
_MEANINGS = {
    "alogam": ("no fault", "x must be positive and finite"),
    "betain": (
        "no fault",
        "p and q must be positive, and p, q and beta finite",
        "x must lie in [0, 1]",
        "the series did not converge within its limit on terms, or the result overflowed",
    ),
    "sqmcor": (
        "no fault",
        "the series did not converge within itrmax terms",
        f"the parameters must satisfy {_PARAMETERS} and 0 <= errmax < inf",
        "x must lie in [0, 1]",
        "BETAIN's series did not converge within its limit on terms",
    ),
    "sqmcq": (
        "no fault",
        "SQMCOR's series did not converge within itrmax terms",
        f"the parameters must satisfy {_PARAMETERS}, 0 <= errmax < inf and 0 <= eps < inf",
        "cdf must lie in [0, 1]",
        "the Illinois iteration, or BETAIN's series within it, reached its limit on steps",
    ),
}


@public("corrdist.legacy")
class FaultError(ValueError):
    """A routine called with ``raise_on_fault=True`` set IFAULT.

    Attributes
    ----------
    routine : str
        The routine's name, in lower case.
    ifault : int
        The code of the first element that failed.
    """

    def __init__(self, routine: str, ifault: int, where: str) -> None:
        super().__init__(routine, ifault, where)
        self.routine = routine
        self.ifault = ifault

    def __str__(self) -> str:
        meaning = explain(self.routine, self.ifault)
        return f"{self.routine.upper()} set IFAULT = {self.ifault} at {self.args[2]}: {meaning}"


def routine_name(routine: Routine) -> str:
    """Return the lower-case name of a routine given by name or as the function itself."""
    name = getattr(routine, "__name__", routine)
    name = name.lower() if isinstance(name, str) else name
    require_choice("routine", name, _MEANINGS)
    return str(name)


def explain(routine: Routine, ifault: int) -> str:
    """Say what a fault code means.

    Parameters
    ----------
    routine : str or function
        One of the four routines, or its name in either case.
    ifault : int
        A code that it returned.

    Returns
    -------
    str
        The cause of the fault.

    See Also
    --------
    corrdist.legacy.check : Find results that are wrong without a fault code.

    Examples
    --------
    >>> from corrdist import legacy
    >>> legacy.explain("sqmcor", 1)
    'the series did not converge within itrmax terms'
    """
    name = routine_name(routine)
    meanings = _MEANINGS[name]
    code = whole_number("ifault", ifault)
    if not 0 <= code < len(meanings):
        raise ValueError(f"ifault of {name} must be from 0 to {len(meanings) - 1}, got {code}")
    return meanings[code]
