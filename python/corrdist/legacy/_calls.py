"""Handing checked arrays to the Fortran loops."""

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import Columns, Flags, Floats, first_flagged
from . import _fortran
from ._faults import FaultError

_INTEGER = np.iinfo(np.intc)
INTEGER_ARGUMENTS = ("ip", "n", "itrmax")


def fortran_arguments(values: Columns) -> dict[str, Floats | NDArray[np.intc]]:
    """Give each argument the type that Fortran declares for it."""
    missing = np.asarray(np.isnan(list(values.values())).any(axis=0))
    return {
        name: _fortran_integers(name, value, missing) if name in INTEGER_ARGUMENTS else value
        for name, value in values.items()
    }


def _fortran_integers(name: str, value: Floats, missing: Flags) -> NDArray[np.intc]:
    # Zero is outside the domain of every integer argument, so NaN comes back as a domain fault.
    whole = np.where(np.isnan(value), 0.0, value)
    if name == "itrmax":
        # SQMCOR has a lower cap of its own, so this changes no result.
        whole = np.where(np.isfinite(whole), np.minimum(whole, _INTEGER.max), whole)
    bad = (whole != np.floor(whole)) | (whole < _INTEGER.min) | (whole > _INTEGER.max)
    # An element that is a fault already does not fail its batch.
    whole = np.where(bad & missing, 0.0, whole)
    bad &= ~missing
    if bad.any():
        raise ValueError(
            f"{name} must be a whole number that fits a Fortran integer (at most {_INTEGER.max}), "
            f"got {first_flagged({name: value}, bad)}"
        )
    return whole.astype(np.intc)


def run(routine: str, raise_on_fault: bool, /, **named: Floats) -> tuple[Floats, NDArray[np.intc]]:
    """Return the values and fault codes of `routine` on 1-D arrays of one length."""
    size = next(iter(named.values())).size
    values, ifault = np.empty(size), np.empty(size, np.intc)
    operands = {**fortran_arguments(named), "values": values, "ifault": ifault}
    loop = getattr(_fortran, f"{routine}_loop")
    done = 0
    while done < size:
        # Fortran pauses every few milliseconds, which lets Ctrl-C through.
        done += loop(**{name: operand[done:] for name, operand in operands.items()})
    if raise_on_fault and ifault.any():
        failed = ifault != 0
        raise FaultError(routine, int(ifault[failed][0]), first_flagged(named, failed))
    return values, ifault
