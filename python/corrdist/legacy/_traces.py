"""The steps of one call, as the Fortran routine recorded them while it ran."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .._arrays.checks import show, whole_number
from .._arrays.elementwise import plain_arrays, whole_arrays
from .._text.names import public
from .._text.tables import html_table
from . import _fortran
from ._calls import INTEGER_ARGUMENTS, fortran_arguments
from ._faults import explain

# Rows kept. This is every step that SQMCQ may take, and holds a runaway series to a few megabytes.
_ROOM = 100_000
# Rows shown: all that SQMCOR takes with its published ITRMAX.
_MAX_ROWS = 120

# The fields of a trace entry, in the order of the Fortran source.
_COLUMNS = {
    "betain": ("i", "phase", "term", "partial_sum", "value"),
    "sqmcor": ("j", "weight", "beta_ratio", "term", "partial_sum", "bound"),
    "sqmcq": ("step", "x_a", "f_a", "x_b", "f_b", "x", "f", "rule"),
}
# The words for the fields that Fortran records as codes.
_WORDS = {
    "phase": ("first term", "by parts", "changeover", "raising p"),
    "rule": ("halve f_a", "b becomes a", "stop: small f", "stop: small step", "SQMCOR fault"),
}


@public("corrdist.legacy")
@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """The steps of one call of a published routine. It prints as a table, also in a notebook.

    Attributes
    ----------
    routine : str
        The routine's name, in lower case.
    arguments : dict
        The arguments of the call, by name.
    value : float
        The value that the call returned, which is the same as without a trace.
    ifault : int
        The fault code that it returned, or 0.
    rows : structured array
        A record for each of the first 100,000 steps. ``rows["x"]`` is a column, and
        ``pandas.DataFrame(rows)`` a data frame.
    length : int
        The number of steps taken, recorded or not.
    """

    routine: str
    arguments: dict[str, float]
    value: float
    ifault: int
    rows: NDArray[np.void]
    length: int

    def table(self, max_rows: int | None = _MAX_ROWS) -> str:
        """Format the trace as a text table.

        Parameters
        ----------
        max_rows : int or None
            The most rows to show. The middle of a longer trace is left out. None shows every row.

        Returns
        -------
        str

        Examples
        --------
        >>> from corrdist import legacy
        >>> print(legacy.trace_sqmcor(0.5, 5, 300, 0.5).table(max_rows=2))  # doctest: +ELLIPSIS
        SQMCOR(x=0.5, ip=5, n=300, rho2=0.5, errmax=1e-06, itrmax=100)
        ...
        (99 rows not shown)
        ...
        """
        rows, gap, notes = self._cells(max_rows)
        lines = _aligned(self.rows.dtype, rows) if len(self.rows) else []
        if gap is not None:
            lines.insert(1 + gap, f"({len(self.rows) - len(rows)} rows not shown)")
        return "\n".join([self._call(), *lines, *notes])

    def __repr__(self) -> str:
        return self.table()

    def _repr_html_(self) -> str:
        heads = self.rows.dtype.names or ()
        rows, gap, notes = self._cells(_MAX_ROWS)
        if gap is not None:
            notes.insert(0, f"({len(self.rows) - len(rows)} rows not shown)")
            rows.insert(gap, ["..."] * len(heads))
        return html_table(heads, rows, caption=self._call(), notes=notes)

    def _call(self) -> str:
        call = ", ".join(f"{name}={show(value)}" for name, value in self.arguments.items())
        return f"{self.routine.upper()}({call})"

    def _cells(self, max_rows: int | None) -> tuple[list[list[str]], int | None, list[str]]:
        """The rows shown, the place of any that are left out, and the closing lines."""
        count = len(self.rows)
        shown = count if max_rows is None else min(count, whole_number("max_rows", max_rows))
        if shown < 0:
            raise ValueError(f"max_rows must not be negative, got {max_rows}")
        tail = shown // 2
        head = shown - tail
        rows = [
            [format(cell, "#.7g" if isinstance(cell, float) else "") for cell in row]
            for row in (*self.rows[:head].tolist(), *self.rows[count - tail :].tolist())
        ]
        notes = [f"({self.length - count} further rows not recorded)"] * (self.length > count)
        meaning = explain(self.routine, self.ifault)
        notes.append(f"value = {self.value:.10g}, IFAULT = {self.ifault}: {meaning}")
        return rows, head if shown < count else None, notes


def _aligned(fields: np.dtype[np.void], rows: list[list[str]]) -> list[str]:
    """Write a heading and a line for each row, with words flush left and numbers flush right."""
    columns = []
    for cells in zip(fields.names or (), *rows, strict=True):
        pad = str.ljust if fields[cells[0]].kind == "U" else str.rjust
        width = max(map(len, cells))
        columns.append([pad(cell, width) for cell in cells])
    return ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]


def _trace(routine: str, **arguments: float) -> Trace:
    values = plain_arrays(arguments)
    for name, value in values.items():
        if value.ndim:
            raise ValueError(f"{name} must be one number in a trace, got shape {value.shape}")
        if np.isnan(value) and whole_arrays({name: arguments[name]}).mask:
            raise ValueError(f"{name} must be one number in a trace, got a masked value")
    scalars = {name: array.item() for name, array in fortran_arguments(values).items()}
    answer, ifault, fields, length = getattr(_fortran, f"{routine}_trace")(_ROOM, **scalars)

    names = _COLUMNS[routine]
    columns: dict[str, NDArray[np.generic]] = dict(zip(names, fields[:, :length], strict=True))
    columns[names[0]] = columns[names[0]].astype(int)
    for name in columns.keys() & _WORDS:
        columns[name] = np.array(_WORDS[name])[columns[name].astype(int)]
    rows = np.empty(min(length, _ROOM), [(name, column.dtype) for name, column in columns.items()])
    for name, column in columns.items():
        rows[name] = column

    given = {name: value.item() for name, value in values.items()}
    for name in given.keys() & INTEGER_ARGUMENTS:
        if given[name].is_integer():  # NaN is not
            given[name] = int(given[name])
    return Trace(routine, given, answer, ifault, rows, length)


def trace_betain(x: float, p: float, q: float, beta: float) -> Trace:
    """Compute I_x(p, q) by AS 63, and return every term of Soper's reduction.

    Parameters
    ----------
    x : float
        Upper limit of the integral, from 0 to 1.
    p, q : float
        Positive shape parameters.
    beta : float
        The **logarithm** of the complete beta function B(p, q).

    Returns
    -------
    Trace
        Its columns are ``i``; ``phase``, the recurrence that gave the term; ``term``;
        ``partial_sum``; and ``value``, the result if the series had ended there. Where `x` is
        above p/(p + q), the terms are those of the complement, I_(1-x)(q, p).

    See Also
    --------
    corrdist.legacy.betain : The result alone, for arrays too.

    References
    ----------
    Majumder, K. L. and Bhattacharjee, G. P. (1973). Algorithm AS 63: The incomplete beta integral.
    Applied Statistics 22, 409–411.

    Examples
    --------
    >>> import math
    >>> from corrdist import legacy
    >>> legacy.trace_betain(0.3, 2, 3, math.log(1 / 12)).rows["value"].round(4).tolist()
    [0.2646, 0.3402, 0.3483, 0.3483]
    """
    return _trace("betain", x=x, p=p, q=q, beta=beta)


def trace_sqmcor(
    x: float, ip: int, n: int, rho2: float, *, errmax: float = 1e-6, itrmax: int = 100
) -> Trace:
    """Compute P(R² <= x) by AS 260, and return every term of its series.

    Parameters
    ----------
    x : float
        Value of R², from 0 to 1.
    ip, n : int
        Number of variables, the response included, and the sample size.
    rho2 : float
        Squared multiple correlation of the population.
    errmax : float
        Absolute bound on the terms left out of the series for the cdf.
    itrmax : int
        Maximum number of terms after the first.

    Returns
    -------
    Trace
        Its columns are ``j``; the negative binomial ``weight``; the incomplete ``beta_ratio``;
        ``term``, their product; ``partial_sum``; and the ``bound`` on the remaining terms.

    See Also
    --------
    corrdist.legacy.sqmcor : The result alone, for arrays too.
    corrdist.plot.series_weights : A plot of the weights.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 260: Evaluation of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 195–198.

    Examples
    --------
    >>> from corrdist import legacy
    >>> trace = legacy.trace_sqmcor(0.5, ip=4, n=20, rho2=0.3)
    >>> trace.rows["partial_sum"][[0, 5, -1]].round(5).tolist()
    [0.03343, 0.62467, 0.73101]
    """
    return _trace("sqmcor", x=x, ip=ip, n=n, rho2=rho2, errmax=errmax, itrmax=itrmax)


def trace_sqmcq(
    cdf: float,
    ip: int,
    n: int,
    rho2: float,
    *,
    eps: float = 1e-6,
    errmax: float = 1e-6,
    itrmax: int = 100,
) -> Trace:
    """Compute a quantile of R² by AS 261, and return every step of the Illinois method.

    Parameters
    ----------
    cdf : float
        Probability below the quantile, from 0 to 1.
    ip, n : int
        Number of variables, the response included, and the sample size.
    rho2 : float
        Squared multiple correlation of the population.
    eps : float
        The iteration stops at a residual of at most ``eps * cdf``, or a step of at most
        ``eps * x``.
    errmax : float
        Absolute bound on the terms left out of the series for the cdf.
    itrmax : int
        Maximum number of terms after the first.

    Returns
    -------
    Trace
        Its columns are ``step``; the bracket that the step starts from, as an older point
        ``x_a``, ``f_a`` and a newer one ``x_b``, ``f_b``; the point ``x`` where their chord
        crosses zero; ``f``, which is SQMCOR(x) - cdf; and the ``rule`` that was then applied.

    See Also
    --------
    corrdist.legacy.sqmcq : The result alone, for arrays too.
    corrdist.plot.illinois_steps : A plot of the steps.

    References
    ----------
    Ding, C. G. and Bargmann, R. E. (1991). Algorithm AS 261: Quantiles of the distribution of the
    square of the sample multiple-correlation coefficient. Applied Statistics 40, 199–202.

    Dowell, M. and Jarratt, P. (1971). A modified regula falsi method for computing the root of an
    equation. BIT 11, 168–174.

    Examples
    --------
    >>> from corrdist import legacy
    >>> legacy.trace_sqmcq(0.95, ip=4, n=20, rho2=0.3).rows["rule"][[0, 1, -1]].tolist()
    ['b becomes a', 'halve f_a', 'stop: small f']
    """
    return _trace("sqmcq", cdf=cdf, ip=ip, n=n, rho2=rho2, eps=eps, errmax=errmax, itrmax=itrmax)
