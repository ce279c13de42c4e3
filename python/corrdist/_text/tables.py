"""Plain-text tables."""

from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], *, flush_left: bool = False) -> str:
    """One line for each row, with the cells padded into columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pad = str.ljust if flush_left else str.rjust
    return "\n".join("  ".join(map(pad, row, widths)).rstrip() for row in rows)
