"""What the shared docstrings say of R²."""

from .._text.docstrings import describing

described = describing(
    "r2",
    words={
        "statistic": "R²",
        "effect": "ρ²",
        "observed": "Observed R², not adjusted, from 0 to 1.",
        "bottom": "0",
        "top": "1",
        "size": "n",
        "most": "1e12",
        "null_test": "the usual F test",
        "methods": '\n    "adjusted" is 1 - (1 - R²)(n - 1)/(n - k - 1), where n is first '
        "reduced\n    by the number of covariates.",
        "model": """\
The distribution, due to Fisher (1928), is exact for independent rows from a multivariate normal
population. With fixed predictors, it is exact for independent normal errors of equal variance.""",
    },
    parameters={
        "n": "array_like\nSample size, from k + 2 to 1e12. It need not be whole.",
        "k": """array_like
Number of predictors, from 1 to 1e9. The intercept is not counted: AS 260's IP is k + 1.""",
        "rho2": """array_like
ρ², the population's R², from 0 to 1. Cohen's f² corresponds to f²/(1 + f²).""",
        "predictors": """{{"random", "fixed"}}
Whether the predictors are sampled with the response, or set by design. With fixed ones the F
statistic is noncentral, with λ = n·ρ²/(1 - ρ²) for the total sample size n. The manual's page
on fixed predictors compares this with other programs' definitions.""",
        "scale": """array_like
Scale of the Zellner-Siow prior, from 1e-100 to 1e100. The prior is a Cauchy distribution on the
standardised slopes, as in Liang et al. (2008). The default is that of R's BayesFactor.""",
    },
)
