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
    },
)
