"""A law and its kernels: evaluation, moments, draws, tables and SciPy objects."""
