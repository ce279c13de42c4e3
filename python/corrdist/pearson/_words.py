"""What the shared docstrings say of Pearson's r."""

from .._text.docstrings import describing

described = describing(
    "pearson",
    words={
        "statistic": "r",
        "effect": "ρ",
        "observed": "Observed r, not adjusted, from -1 to 1.",
        "bottom": "-1",
        "top": "1",
        "size": "n",
        "most": "1e12",
        "null_test": "the usual t test",
        "methods": "",
        "model": """\
The distribution is exact for independent pairs from a bivariate normal population, and is due to
Fisher (1915).""",
    },
    parameters={
        "n": "array_like\nNumber of pairs, from 3 to 1e12. It need not be whole.",
        "rho": "array_like\nρ, the correlation in the population, from -1 to 1.",
        "scale": """array_like
Width of the prior, from 1e-100 to 1e100. The prior makes (ρ + 1)/2 a beta(1/scale, 1/scale)
variable, after Jeffreys (1961) and Ly et al. (2015). The default of 1 is uniform, as in JASP.
R's BayesFactor uses 1/3.""",
    },
)
