"""What each verb takes, returns and raises, whatever its law.

The first line of an entry is its type. Each public module fills the blanks from its `_words.py`.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Verb(NamedTuple):
    returns: str
    notes: str
    raises: str = ""
    parameters: Mapping[str, str] = {}
    """Entries that differ from those in `PARAMETERS`."""
    array_like: str = "array_like"
    """The type shown for the parameters that broadcast in the other verbs."""


PARAMETERS = {
    "x": "array_like\nValue of {statistic}. Any real number is allowed.",
    "q": "array_like\nProbability, from 0 to 1.",
    "n_covariates": """array_like
Number of variables held constant, not counting the intercept. If there are any, {statistic} and
{effect} are partial correlations, as in Fisher (1924). n is still the total sample size, and its
minimum rises by this number.""",
    "null": "array_like\n{effect} under the null hypothesis. With 0 this is {null_test}.",
    "alternative": """{{"two-sided", "greater", "less"}}
The alternative hypothesis for {effect}. "two-sided" doubles the smaller tail probability.""",
    "margin": """array_like, optional
With alternative="equivalent", the alternative hypothesis is that {effect} lies within this
distance of `null`. The test consists of two one-sided tests, and a bound outside the range of
{effect} is ignored.""",
    "alpha": "array_like\nSignificance level of the test, strictly between 0 and 1.",
    "power": "array_like\nThe power wanted, strictly between 0 and 1.",
    "confidence_level": "array_like\nConfidence level of the interval, strictly between 0 and 1.",
    "method": """str
"olkin-pratt" is the unbiased estimator of Olkin and Pratt (1958). "median-unbiased" is the
{effect} for which `x` is the median. "maximum-likelihood" maximises the density
at `x`.{methods}""",
    "side": """{{"above", "below"}}, optional
For a two-sided test, the side of the null value on which to find {effect}.
The default is "above".""",
    "width": "array_like\nThe target for the full width of the interval, high - low.",
    "assurance": """array_like, optional
The probability with which the interval must be no wider than `width`. Without it, the
expected width must be no more than `width`.""",
    "size": """int or tuple of int, optional
Shape of the sample. By default, one draw for each set of parameters.""",
    "rng": "numpy.random.Generator or int, optional\nThe generator, or a seed for one.",
    "out": "ndarray, optional\nA float array to fill and return. It may be one of the inputs.",
    "workers": "int\nNumber of threads; -1 uses every core. It does not change the result.",
}

_SHAPED = "The result has the broadcast shape of the arguments, and the same type of container."
_VALUES = f"float or array\n{_SHAPED}"
_LENIENT = "{model}\nAn element outside the domain gives NaN, with a DomainWarning."
_OUTSIDE = "If an argument is outside its range. An element with a NaN gives NaN instead."
_UNPLANNED = """If an argument is outside its range, or if {size} would exceed {most}.
If a scalar or Dask request holds a NaN. Other arrays get NaN there, and so a float dtype."""
_TABLE = """{model}
Building the table costs as much as about ten thousand ordinary evaluations. It is checked against
the exact function, but its last digits may differ. The manual's page on tables has the bounds."""

_OBSERVED = {"x": "array_like\n{observed}"}
_SIDED = {
    "alternative": """{{"two-sided", "greater", "less"}}
"greater" gives (low, {top}) and "less" gives ({bottom}, high)."""
}
_PLANNED = {
    "alternative": """{{"two-sided", "greater", "less"}}
The alternative hypothesis for {effect}. A two-sided test gives each tail half of `alpha`,
and its power counts rejections in both."""
}

_ELEMENTWISE = Verb(_VALUES, _LENIENT)
_OF_OBSERVED = Verb(_VALUES, "{model}", _OUTSIDE, _OBSERVED)

VERBS = {
    **dict.fromkeys(["cdf", "sf", "pdf", "logcdf", "logsf", "logpdf", "ppf", "isf"], _ELEMENTWISE),
    **dict.fromkeys(["mean", "var", "prob_positive"], _ELEMENTWISE),
    "moment": Verb(
        _VALUES,
        "For central moments use `stats`: forming them from these loses digits in a large sample.\n"
        + _LENIENT,
        parameters={"order": "int\nFrom 0 to 4."},
    ),
    "tilde_moment": _ELEMENTWISE._replace(
        parameters={"order": "int\nFrom 0 to 100. The moment exists only for n > order + 2."}
    ),
    "stats": Verb(
        """mean, var, skewness, kurtosis : float or array
A named tuple. The last two are NaN, with a DomainWarning, for a perfect population correlation.""",
        _LENIENT,
    ),
    "rvs": Verb(
        "float or array\nIndependent draws, whose cost does not depend on {size}.", _LENIENT
    ),
    "distribution": Verb(
        """rv_continuous_frozen
It gives the same values as this module's functions, and can be pickled.""",
        _LENIENT,
    ),
    "tabulate": Verb(
        """corrdist.QuantileTable
Its methods ``ppf(q, out=None, workers=1)`` and ``isf`` look up quantiles. It can be pickled.""",
        _TABLE + "\nA parameter outside its domain gives a DomainWarning, and NaN quantiles.",
        "If a parameter is not a single number.",
        array_like="float",
    ),
    "tabulate_interval": Verb(
        """corrdist.IntervalTable
Call it with the observed values, and optionally ``out`` and ``workers``, to get
the named tuple (low, high). It can be pickled.""",
        _TABLE,
        "If a parameter is outside its range, or is not a single number.",
        _SIDED,
        array_like="float",
    ),
    "pvalue": _OF_OBSERVED,
    "estimate": _OF_OBSERVED,
    "confidence_interval": Verb(
        f"""low, high : float or array
A named tuple. The interval holds the population values that the exact test does not reject.
{_SHAPED}""",
        "{model}",
        _OUTSIDE,
        _OBSERVED | _SIDED,
    ),
    "bayes_factor": Verb(
        _VALUES,
        "A factor above 1 favours an effect. It is infinite if a perfect fit rules out the null."
        "\nThe data are taken as normal. The prior is described under `scale`.",
        _OUTSIDE,
        _OBSERVED
        | {
            "log": "bool\nWhether to give the natural log, which does not overflow.",
            "alternative": """{{"two-sided", "greater", "less"}}
"greater" keeps the positive half of the prior, and "less" the negative half.""",
        },
    ),
    "credible_interval": Verb(
        f"low, high : float or array\nA named tuple of the posterior's quantiles.\n{_SHAPED}",
        "The data are taken as normal. The prior is described under `scale`.",
        _OUTSIDE,
        _OBSERVED
        | {"credible_level": "array_like\nPosterior probability inside, strictly between 0 and 1."},
    ),
    "power": Verb(_VALUES, "{model}", _OUTSIDE, _PLANNED),
    "sample_size": Verb(
        f"int or array\n{_SHAPED}",
        "{model}",
        _UNPLANNED + "\nIf {effect} equals the null, or lies on the wrong side of it.",
        _PLANNED,
    ),
    "detectable_effect": Verb(
        _VALUES,
        "{model}",
        _OUTSIDE + "\nIf `power` does not exceed `alpha`, or no {effect} on that side reaches it.",
        _PLANNED,
    ),
    "sample_size_for_width": Verb(f"int or array\n{_SHAPED}", "{model}", _UNPLANNED),
}
