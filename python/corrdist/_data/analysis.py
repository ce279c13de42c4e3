"""From raw data to r or R², with its test."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._arrays.alignment import Layout, is_lazy
from .._arrays.checks import require_flag
from .._arrays.containers import frames
from .._arrays.containers.kinds import is_xarray
from .._arrays.errors import DomainWarning, warn
from .._arrays.reading import batches
from .._arrays.reading.observations import Observations, observe, require_same_cases
from .._inference.driver import rejecting_tails
from .._inference.robust import Spread
from .._laws.law import PEARSON, Law
from . import lone_pair
from .findings import Findings
from .result import Analysis
from .routes import Batch, Role


def analyze(
    law: Law,
    x: Any,
    y: Any,
    covariates: Any,
    robust: bool,
    axis: int,
    dim: Hashable | None,
    nan_policy: str,
    null: Any,
    alternative: str,
) -> Analysis:
    rejecting_tails(alternative)
    variables, designs = ({"x": x, "y": y}, {}) if law == PEARSON else ({"y": y}, {"X": x})
    if covariates is not None:
        designs["covariates"] = covariates
    request = _Request(
        law, require_flag("robust", robust), nan_policy, tuple(variables), tuple(designs)
    )
    arguments = {**variables, **designs} if dim is None else batches.along(dim, variables, designs)
    samples = request.observe(arguments, axis, named_first=dim is not None)
    uncontrolled = covariates is None or samples["covariates"].shape == (0,)
    ordinary = law is PEARSON and uncontrolled and dim is None and not request.robust
    if ordinary and (pair := lone_pair.correlate(samples["x"], samples["y"])):
        fields = _fields([np.float64(pair[0]), np.int64(pair[1]), np.int64(1), *pair[2]], False)
    elif dim is not None and any(map(is_lazy, arguments.values())):
        fields = _lazily(request, samples, arguments)
    else:
        fields = _at_once(request, samples, named=dim is not None)
    untested = Analysis(
        **fields,
        pvalue=None,
        null=null,
        alternative=alternative,
        _law=law,
        robust=request.robust,
        _library=frames.library_of(sample.library for sample in samples.values()),
    )
    return replace(untested, pvalue=untested._evidence().pvalue(null, alternative))


@dataclass(frozen=True)
class _Request:
    law: Law
    robust: bool
    nan_policy: str
    variables: tuple[str, ...]
    designs: tuple[str, ...]
    """The arguments of shape (..., n, columns)."""

    def observe(
        self, arguments: dict[str, Any], axis: int, named_first: bool = False
    ) -> dict[str, Observations]:
        """Open the arguments. With `named_first`, `axis` does not apply to a DataArray."""
        samples = {}
        for name in sorted(arguments, key=("x", "X", "y", "covariates").index):
            own = 0 if named_first and is_xarray(arguments[name]) else axis
            samples[name] = observe(
                name, arguments[name], -2 if name in self.designs else own, self.nan_policy
            )
        require_same_cases(*samples.values())
        return samples

    def run(
        self, samples: dict[str, Observations], named: bool, lone_spread: bool
    ) -> tuple[Findings, batches.Meeting]:
        variables, designs = (
            [samples[name] for name in side] for side in (self.variables, self.designs)
        )
        meeting = batches.meet(variables, designs, named)
        roles = {
            name.lower(): Role(
                samples[name], numbers, (1, *samples[name].shape)[-1] if name in self.designs else 1
            )
            for name, numbers in zip((*self.variables, *self.designs), meeting.numbers, strict=True)
        }
        with_spread = self.robust or (lone_spread and not meeting.shape)
        batch = Batch(
            roles["x"],
            roles["y"],
            roles.get("covariates"),
            meeting.shape,
            self.law == PEARSON,
            with_spread,
        )
        return Findings(self.law, batch), meeting


def _at_once(request: _Request, samples: dict[str, Observations], named: bool) -> dict[str, Any]:
    found, (_, shape, layout) = request.run(samples, named, lone_spread=True)
    # A lone analysis raises its problem, but a batch keeps its good elements.
    if found.failures and not shape:
        raise ValueError(found.complaint)
    _warn_of(found, shape, layout)

    def present(values: Any) -> Any:
        values = values.reshape(shape)
        return layout.wrap(values if shape or named else values[()])

    given = samples.get("covariates")
    offered = (1, *given.shape)[-1] if given else 0
    unindexed = isinstance(layout, frames.Table) and layout.axes and layout.library is None
    return {
        **_fields(list(map(present, _arrays(found))), given is not None),
        "dropped": _names(samples["X"], found.dropped[offered:]) if "X" in samples else (),
        "dropped_covariates": _names(given, found.dropped[:offered]) if given else (),
        "_names": layout.keys(shape)[0][1] if unindexed else None,
        "_has_nan": found.has_nan,
    }


def _arrays(found: Findings) -> list[Any]:
    k = np.ones_like(found.n) if found.k is None else found.k
    given = [] if found.n_covariates is None else [found.n_covariates, found.left]
    return [found.statistic, found.n, k, *given, *found.spread]


def _fields(arrays: list[Any], has_covariates: bool) -> dict[str, Any]:
    names = ["statistic", "n", "k", *["n_covariates", "_left"] * has_covariates]
    spread = tuple(arrays[len(names) :])
    return {**dict(zip(names, arrays, strict=False)), "_spread": spread, "dropped": ()}


def _names(design: Observations, flags: Any) -> tuple[Any, ...]:
    places = np.flatnonzero(flags).tolist()
    if not design.shape:
        return tuple(0 if design.title is None else design.title for _ in places)
    own = design.variables[-1]
    return tuple(places if own is None or not places else batches.labels_at(own, places))


def _warn_of(found: Findings, shape: tuple[int, ...], layout: Layout) -> None:
    if found.failures:
        place = batches.describe(layout, shape, found.first_failure)
        warn(f"at {place}: {found.complaint}; the result is NaN there", DomainWarning)


def _lazily(
    request: _Request, samples: dict[str, Observations], arguments: dict[str, Any]
) -> dict[str, Any]:
    fixed = {name: arguments[name] for name, sample in samples.items() if sample.named is None}
    for name in fixed:
        if len(samples[name].shape) > (name in request.designs):
            raise TypeError(f"with lazy input, {name} must be a DataArray to hold a batch")
    sides = [
        [samples[name] for name in names if name not in fixed]
        for names in (request.variables, request.designs)
    ]
    has_covariates = "covariates" in samples
    dtypes = [float, np.int64, np.int64, *[np.int64, float] * has_covariates]
    dtypes += [float] * (len(Spread._fields) * request.robust)
    on_block = _OnBlock(request, tuple(sample.name for side in sides for sample in side), fixed)
    results = batches.reduce_lazily(on_block, sides[0], sides[1], dtypes)
    has_nan = request.nan_policy == "propagate"
    return {**_fields(list(results), has_covariates), "_has_nan": has_nan}


@dataclass(frozen=True)
class _OnBlock:
    request: _Request
    names: tuple[str, ...]
    fixed: dict[str, Any]

    def __call__(self, *blocks: Any) -> tuple[Any, ...]:
        samples = self.request.observe(
            {**dict(zip(self.names, blocks, strict=True)), **self.fixed}, -1
        )
        found, (_, shape, layout) = self.request.run(samples, named=False, lone_spread=False)
        if found.failures:
            warn(f"{found.complaint}; the result is NaN there", DomainWarning)
        return tuple(array.reshape(shape) for array in _arrays(found))
