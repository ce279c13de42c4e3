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
Number of variables held constant, without the intercept. With any, {statistic} and {effect} are
partial ones: Fisher (1924). n is still the total, and its least value rises by this number.""",
    "null": "array_like\n{effect} under the null hypothesis. With 0 this is {null_test}.",
    "alternative": """{{"two-sided", "greater", "less"}}
Where {effect} lies if the null is false. "two-sided" doubles the smaller tail.""",
    "margin": """array_like, optional
With alternative="equivalent", the claim is that {effect} lies within this of `null`. It is tested
by two one-sided tests, and a bound outside the range of {effect} drops out.""",
    "alpha": "array_like\nLevel of the test, strictly between 0 and 1.",
    "power": "array_like\nThe power wanted, strictly between 0 and 1.",
    "confidence_level": "array_like\nLevel of the interval, strictly between 0 and 1.",
    "method": """str
"olkin-pratt" is exactly unbiased: Olkin and Pratt. "median-unbiased" is the {effect}
that makes `x` the median. "maximum-likelihood" maximises the density at `x`.{methods}""",
    "side": """{{"above", "below"}}, optional
A two-sided test detects a {effect} on each side of the null. The default is the one above.""",
    "width": "array_like\nThe full width wanted, high - low.",
    "assurance": """array_like, optional
The probability with which the interval must be no wider than `width`. Without it, the
expected width must be no more than `width`.""",
    "size": """int or tuple of int, optional
Shape of the sample. By default, one draw for each set of parameters.""",
    "rng": "numpy.random.Generator or int, optional\nThe generator, or a seed for one.",
    "out": "ndarray, optional\nA float array to fill and return. It may be one of the inputs.",
    "workers": "int\nNumber of threads; -1 uses every core. It does not change the result.",
}

_SHAPED = "Of the arguments' broadcast shape and kind of container."
_VALUES = f"float or array\n{_SHAPED}"
_LENIENT = "{model}\nAn element outside the domain gives NaN, with a DomainWarning."
_OUTSIDE = "If an argument is outside its range. An element with a NaN gives NaN instead."
_UNPLANNED = """If an argument is outside its range, or if {size} would exceed {most}.
If a lone or lazy request holds a NaN. Any other batch has NaN there, and so is of floats."""
_TABLE = """{model}
Building costs as much as some ten thousand plain results. The table is checked against the
exact function, but need not give its last digits: see docs/tables.md."""

_OBSERVED = {"x": "array_like\n{observed}"}
_SIDED = {
    "alternative": """{{"two-sided", "greater", "less"}}
"greater" gives (low, {top}) and "less" gives ({bottom}, high)."""
}
_PLANNED = {
    "alternative": """{{"two-sided", "greater", "less"}}
Where {effect} lies if the null is false. A two-sided test gives each tail half of `alpha`,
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
A named tuple. The last two are NaN, with a DomainWarning, where |{effect}| = 1.""",
        _LENIENT,
    ),
    "rvs": Verb(
        "float or array\nIndependent draws, whose cost does not depend on {size}.", _LENIENT
    ),
    "distribution": Verb(
        """rv_continuous_frozen
It gives the numbers that this module's functions give, and it pickles.""",
        _LENIENT,
    ),
    "tabulate": Verb(
        """corrdist.QuantileTable
Its `ppf(q, out=None, workers=1)` and `isf` look quantiles up. It pickles as its parameters.""",
        _TABLE + "\nA parameter outside its domain gives a DomainWarning, and NaN quantiles.",
        "If a parameter is not a single number.",
        array_like="float",
    ),
    "tabulate_interval": Verb(
        """corrdist.IntervalTable
Call it with the observed values, and perhaps `out` and `workers`, to get
the named tuple (low, high). It pickles as its parameters.""",
        _TABLE,
        "If a parameter is outside its range, or is not a single number.",
        _SIDED,
        array_like="float",
    ),
    "pvalue": _OF_OBSERVED,
    "estimate": _OF_OBSERVED,
    "confidence_interval": Verb(
        f"""low, high : float or array
A named tuple of the ends of the null values that the exact test does not reject.
{_SHAPED}""",
        "{model}",
        _OUTSIDE,
        _OBSERVED | _SIDED,
    ),
    "bayes_factor": Verb(
        _VALUES,
        "A factor above 1 favours an effect. It is infinite where a perfect fit rules the null out."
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
