"""What the shared docstrings say of coherence."""

from .._text.docstrings import describing

described = describing(
    "coherence",
    words={
        "statistic": "magnitude-squared coherence",
        "effect": "γ²",
        "observed": "Observed magnitude-squared coherence, not adjusted, from 0 to 1.",
        "bottom": "0",
        "top": "1",
        "size": "n_segments",
        "most": "1e11",
        "null_test": "the test of no coherence",
        "methods": '\n    "adjusted" is (x·n_segments - n_inputs)/(n_segments - n_inputs).',
        "model": """\
The distribution is exact for independent segments whose transforms are circular complex Gaussian,
and is due to Goodman (1963). It does not hold at frequency 0 or at the Nyquist frequency of real
signals.""",
    },
    parameters={
        "n_segments": """array_like
Number of independent segments, or looks, from n_inputs + 0.5 to 1e11. It need not be whole:
`effective_segments` gives it for segments that overlap. With several tapers, multiply by their
number.""",
        "gamma2": "array_like\nγ², the true magnitude-squared coherence, from 0 to 1.",
        "n_inputs": """array_like
1 for ordinary coherence, or the number of inputs of a multiple coherence, up to 1e8.""",
    },
)
