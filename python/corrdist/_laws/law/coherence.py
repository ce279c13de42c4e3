"""Coherence: R² of complex variables with known means, each of which counts as two real ones."""

from functools import partial

import numpy as np

from ..._arrays.checks import Columns, Floats, Rule
from .base import Kernel, Words
from .correlation import MAX_K, MAX_N
from .r2 import R2Law


class CoherenceLaw(R2Law):
    name = module = "coherence"
    design = ("n_segments", "n_inputs")
    design_rules = (
        Rule("n_inputs", 1, MAX_K / 10),
        Rule("n_segments", 0.5, MAX_N / 10, above="n_inputs"),
    )
    defaults = {"n_inputs": 1.0}
    effect = "gamma2"
    words = Words(
        "coherence",
        "γ²",
        "coherence",
        "magnitude-squared coherence, for Gaussian signals; sizes count segments",
        example={"n_segments": 20, "gamma2": 0.3},
        size="number of segments",
        parameters={"n_segments": "segments", "n_inputs": "inputs"},
    )

    def regression(self, design: Columns) -> tuple[Floats, Floats]:
        return 2 * design["n_segments"] + 1, 2 * design["n_inputs"]

    def kernel(self, verb: str) -> Kernel:
        return partial(self._as_r2, verb)

    def _as_r2(self, verb: str, *values: Floats) -> Floats:
        start = 2 if verb.startswith("effect") else 1
        design = {"n_segments": values[start], "n_inputs": values[start + 1]}
        n, k = self.regression(design)
        for rule in self.design_rules:
            n = np.where(rule.broken(design), np.nan, n)
        return self.engine_kernel(verb)(*values[:start], n, k, *values[start + 2 :])


COHERENCE = CoherenceLaw()
