"""Confidence limits at one design and level, looked up in tables that fortran/tables builds."""

# A number is an array-like too, so the overloads overlap, and the first that fits is right.
# mypy: disable-error-code="overload-overlap"

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Self, overload

import numpy as np
from numpy.typing import ArrayLike

from .._arrays.annotations import Out, Values
from .._arrays.checks import Floats, snap
from .._arrays.elementwise import apply
from .._laws.evaluate import is_number
from .._laws.law import CORRELATIONS, CorrelationLaw, Predictors, of_module
from .._laws.tables import CHUNK_SIZE, as_keywords, single_numbers
from .._text.names import public
from .domain import naming_elements, require_valid, require_valid_chunk
from .driver import Alternative, rejecting_tails
from .significance import ConfidenceInterval, confidence_interval
from .study import Study

if TYPE_CHECKING:
    from .._arrays.annotations import Labelled, Number, Plain

# A limit of ρ² changes within about 1/n of where it leaves 0, so a table reaches this many binades
# further than that.
_SPARE_BINADES = 24


def tabulate_interval(
    law: CorrelationLaw, alternative: Alternative, /, n_covariates: float = 0, **parameters: float
) -> IntervalTable:
    if not is_number(n_covariates) or n_covariates != 0:
        parameters["n_covariates"] = n_covariates
    return IntervalTable(law.module, parameters, alternative, law.predictors)


@public()
class IntervalTable:
    """The confidence intervals of one design and level, as `tabulate_interval` returns them.

    Call it with observed values. Each limit is one short polynomial, and is within about 1e-12
    of its own size, or of the observed value's or of 1/n if they are larger. A table may be shared
    between threads, and it pickles as its parameters.

    Parameters
    ----------
    law : {"r2", "pearson", "coherence"}
        The module whose intervals are tabulated.
    parameters : mapping
        One number, by name, for each parameter of the design, for `confidence_level`, and
        optionally for `n_covariates`. One outside its domain raises ValueError.
    alternative : {"two-sided", "less", "greater"}, default "two-sided"
        "less" gives an upper limit alone, and "greater" a lower limit alone. The other end is
        then that of the whole range.
    predictors : {"random", "fixed"}, default "random"
        The model of the predictors, for "r2".

    Examples
    --------
    >>> from corrdist import IntervalTable
    >>> limits = IntervalTable("pearson", {"n": 30, "confidence_level": 0.95})
    >>> print(*(f"{limit:.6f}" for limit in limits(0.5)))
    0.166773 0.722247
    """

    def __init__(
        self,
        law: str,
        parameters: Mapping[str, float],
        alternative: Alternative = "two-sided",
        predictors: Predictors = "random",
    ) -> None:
        self._law, self._alternative = of_module(law, CORRELATIONS, predictors), alternative
        tails = rejecting_tails(alternative)
        covariates = ("n_covariates",) if "n_covariates" in parameters else ()
        names = (*self._law.design, "confidence_level", *covariates)
        self._parameters = single_numbers(parameters, names)
        columns = {name: np.array([value]) for name, value in self._parameters.items()}
        require_valid(self._law, columns)
        design = {name: columns[name] for name in (*self._law.design, *covariates)}
        study = Study(self._law, design)
        level = self._parameters["confidence_level"]
        # The lower limit leaves its probability in the upper tail. A one-sided table has one limit.
        self._limits = [
            _Limit(study, upper, level, two_sided=len(tails) == 2) if upper in tails else None
            for upper in (True, False)
        ]

    @property
    def law(self) -> str:
        """The name of the module whose intervals are tabulated."""
        return self._law.module

    @property
    def predictors(self) -> Predictors:
        """The model of the predictors: "random" or "fixed"."""
        return self._law.predictors

    @property
    def parameters(self) -> dict[str, float]:
        """The design and the confidence level, by name."""
        return dict(self._parameters)

    @property
    def alternative(self) -> Alternative:
        """Which limits are computed: both, the upper ("less") or the lower ("greater")."""
        return self._alternative

    @overload
    def __call__(
        self, x: Number, out: None = None, workers: int | None = 1
    ) -> ConfidenceInterval[float]: ...
    @overload
    def __call__(
        self, x: Plain, out: tuple[Out, Out] | None = None, workers: int | None = 1
    ) -> ConfidenceInterval[Floats]: ...
    @overload
    def __call__(
        self, x: Labelled, out: None = None, workers: int | None = 1
    ) -> ConfidenceInterval[Labelled]: ...
    @overload
    def __call__(
        self, x: ArrayLike, out: tuple[Out, Out], workers: int | None = 1
    ) -> ConfidenceInterval[Floats]: ...
    def __call__(
        self,
        x: ArrayLike | Plain,
        out: tuple[Out, Out] | None = None,
        workers: int | None = 1,
    ) -> ConfidenceInterval[Values]:
        """The confidence interval for the population value, given each observed value.

        Parameters
        ----------
        x : array_like
            Observed values of the statistic. NaN gives NaN, and a value that is outside the
            statistic's range by more than rounding raises ValueError.
        out : pair of ndarrays, optional
            Arrays of floats to hold the lower and the upper limits.
        workers : int, default 1
            The number of threads; -1 uses every core.

        Returns
        -------
        ConfidenceInterval
            `low` and `high`, each in the same kind of container as `x`.
        """
        # The general path costs many times what one look-up does.
        if (
            out is None
            and type(workers) is int
            and workers == 1
            and is_number(x)
            and self._law.support[0] <= x <= 1
        ):
            low, high = self._on_chunk(np.array([x], np.float64))
            return ConfidenceInterval(low[0], high[0])
        with naming_elements(self._law, {"x": x}):
            limits = apply(
                self._on_chunk,
                {"x": x},
                dtypes=(np.float64, np.float64),
                out=out,
                workers=workers,
                chunk_size=CHUNK_SIZE // 2,
                fills=True,
            )
        return ConfidenceInterval(*limits)

    def __reduce__(
        self,
    ) -> tuple[type[Self], tuple[str, dict[str, float], Alternative, Predictors]]:
        return type(self), (self.law, self.parameters, self.alternative, self.predictors)

    def __repr__(self) -> str:
        keywords = f"{as_keywords(self._law, self._parameters)}, alternative={self._alternative!r}"
        return f"{self.law}.tabulate_interval({keywords})"

    def _on_chunk(self, x: Floats, out: tuple[Floats, ...] | None = None) -> tuple[Floats, Floats]:
        low, high = out or np.empty((2, x.size))
        complete = True
        for limit, values, end in zip(
            self._limits, (low, high), self._law.effect_range, strict=True
        ):
            if limit is None:
                values.fill(end)
            else:
                complete &= limit.fill(x, values)
        if all(self._limits):
            # Where the limits meet, rounding must not cross them.
            np.minimum(low, high, out=low)
        if not complete:
            missing = np.isnan(low) | np.isnan(high)
            observed = snap(x[missing], *self._law.support)
            require_valid_chunk(self._law, {"x": observed})
            low[missing], high[missing] = confidence_interval(
                self._law, self._alternative, 1, x=observed, **self._parameters
            )
        return low, high


class _Limit:
    """The population value at which the observed one cuts off a fixed upper or lower tail."""

    def __init__(
        self, study: Study[CorrelationLaw], upper: bool, level: float, *, two_sided: bool
    ) -> None:
        tail = (1 - level) / 2 if two_sided else 1 - level
        if tail > 0.5:  # subtraction has rounded it, and the other tail is exact
            upper, tail = not upper, level
        self._study = study
        self._verb = "effect_from_sf" if upper else "effect_from_cdf"
        binades = _SPARE_BINADES + math.frexp(study.n.item())[1]
        self._table = study.law.tabulate(self._verb, study.design, tail, binades)

    def fill(self, x: Floats, out: Floats) -> bool:
        """Say whether `out` is then free of NaN."""
        from .._laws.engine import direct

        complete = direct.look_up(self._table, self._verb, x, out)
        if (effect := self._study.law.from_engine_effect(self._study.design, out)) is not out:
            out[:] = effect
        return complete
