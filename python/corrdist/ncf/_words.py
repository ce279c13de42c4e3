"""What the shared docstrings say of the noncentral F."""

from .._text.docstrings import describing

described = describing(
    "ncf",
    words={
        "statistic": "F",
        "effect": "the noncentrality",
        "observed": "Observed F, 0 or more.",
        "bottom": "0",
        "top": "inf",
        "size": "the parameters",
        "model": """\
F is a noncentral χ² over an independent central χ², each divided by its degrees of freedom. That is
the F statistic of a linear model with fixed predictors and independent normal errors.""",
    },
    parameters={
        "dfn": "array_like\nDegrees of freedom of the numerator, from 1 to 1e9.",
        "dfd": "array_like\nDegrees of freedom of the denominator, from 1 to 1e12.",
        "nc": """array_like
The noncentrality λ, from 0 to 1e100. For n observations and Cohen's f it is n·f².""",
    },
)
