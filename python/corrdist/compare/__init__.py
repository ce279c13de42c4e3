"""Whether two correlations differ, and how large a study must be to tell.

    two groups                          compare.independent(r1, n1, r2, n2)
    one sample, a variable in common    compare.overlapping(r12, r13, r23, n)
    one sample, four variables          compare.nonoverlapping(r12, r34, r13, r14, r23, r24, n)
    data                                pearson.pairwise(table).compare(("a", "b"), ("a", "c"))

No exact test exists, so these are the usual approximate ones for normal data. `power` and
`sample_size` are exact for the test of two groups.
"""

from ._from_statistic import independent, nonoverlapping, overlapping, power, sample_size

__all__ = ["independent", "nonoverlapping", "overlapping", "power", "sample_size"]
