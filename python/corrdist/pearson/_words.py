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
        "model": "Exact for independent pairs from a bivariate normal population: Fisher (1915).",
    },
    parameters={
        "n": "array_like\nNumber of pairs, from 3 to 1e12. It need not be whole.",
        "rho": "array_like\nρ, the correlation in the population, from -1 to 1.",
        "scale": """array_like
Width of the prior, from 1e-100 to 1e100: (ρ + 1)/2 is beta(1/scale, 1/scale), after Jeffreys.
JASP's default of 1 is uniform. R's BayesFactor has 1/3.""",
    },
)
