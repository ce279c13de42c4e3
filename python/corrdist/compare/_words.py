"""What the docstrings say of comparisons."""

from .._text.docstrings import describing
from .._text.verbs import VERBS, Verb

_SIZE = "above 3 and up to 1e12. Subtract any covariates."
_TEST = Verb(
    """corrdist.Comparison
Has `difference`, `statistic`, `pvalue`, `log_pvalue` and `method`, and the methods
`confidence_interval` and `to_frame`. It prints as a summary.""",
    "The test, and the interval of Zou (2007), are approximate. They assume normal data.",
    VERBS["pvalue"].raises,
)
_OF_ONE_SAMPLE = _TEST._replace(
    raises=_TEST.raises + "\nIf no correlation matrix has these values together."
)
_EXACT = """The test is approximate, but its power is computed from the exact distribution of r,
for two normal populations."""

described = describing(
    "compare",
    words={"size": "a group", "most": "1e12"},
    parameters={
        **{f"r{i}": f"array_like\nObserved correlation in group {i}." for i in "12"},
        **{f"n{i}": f"array_like\nNumber of pairs in group {i}, {_SIZE}" for i in "12"},
        **{
            f"rho{i}": f"array_like\nCorrelation in population {i}, strictly between -1 and 1."
            for i in "12"
        },
        **{
            f"r{i}{j}": f"array_like\nObserved correlation of variables {i} and {j}."
            for i, j in ("12", "13", "14", "23", "24", "34")
        },
        "n": f"array_like\nNumber of cases, {_SIZE}",
        "ratio": "array_like\nn2 is this times n1, rounded up. From 1e-6 to 1e6.",
        "alternative": """{{"two-sided", "greater", "less"}}
"greater" means that the first correlation exceeds the second.""",
    },
    verbs={
        "independent": _TEST,
        "overlapping": _OF_ONE_SAMPLE,
        "nonoverlapping": _OF_ONE_SAMPLE,
        "power": VERBS["power"]._replace(notes=_EXACT, parameters={}),
        "sample_size": Verb(
            VERBS["sample_size"].returns,
            _EXACT,
            VERBS["sample_size_for_width"].raises
            + "\nIf the correlations are equal, or differ in the wrong direction.",
        ),
    },
)
