"""A test and an interval for a sample that may show the population value too weak or too strong.

The sample's own ρ/√(1 - ρ²) is within a factor `attenuation` of the population's. A null is
rejected only if every value within that factor of it is, so a test of 0 ignores it.
"""

from functools import partial

import numpy as np

from .._arrays.checks import Floats
from .._laws.law import Law
from .significance import Procedure
from .study import Study


def allowed_for(procedure: Procedure) -> Procedure:
    """The same procedure, with `attenuation` as one more argument."""
    return procedure._replace(
        pvalue=partial(_pvalue, procedure), limits=partial(_limits, procedure)
    )


def _pvalue(
    procedure: Procedure,
    study: Study,
    /,
    *,
    null: Floats,
    attenuation: Floats,
    tails: tuple[bool, ...],
    log: bool,
    **observed: Floats,
) -> Floats:
    test = partial(procedure.pvalue, study, tails=tails, log=log, **observed)
    if not np.count_nonzero(null):
        return test(null=null)
    least, greatest = _span(study.law, null, attenuation)
    if len(tails) == 1:
        return test(null=greatest if tails[0] else least)
    # The p-value is 1 in the interval of level 0, and falls on either side of it.
    low, high = procedure.limits(
        study, confidence_level=np.zeros_like(null), tails=tails, **observed
    )
    p = test(null=np.where(greatest <= low, greatest, least))
    p[(greatest > low) & (least < high)] = 0 if log else 1
    return p


def _limits(
    procedure: Procedure, study: Study, /, *, attenuation: Floats, **others: object
) -> tuple[Floats, Floats]:
    low, high = procedure.limits(study, **others)
    return _span(study.law, low, attenuation)[0], _span(study.law, high, attenuation)[1]


def _span(law: Law, effect: Floats, attenuation: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest value within that factor of `effect`."""
    factors = np.array([attenuation, 1 / attenuation])
    if law.symmetric:
        scaled = effect * factors
        ends = scaled / np.sqrt((1 - effect) * (1 + effect) + scaled * scaled)
    else:
        scaled = effect * factors * factors
        ends = scaled / ((1 - effect) + scaled)
    ends = np.where(attenuation == 1, effect, ends)
    return ends.min(axis=0), ends.max(axis=0)
