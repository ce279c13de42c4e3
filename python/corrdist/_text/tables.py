"""Tables for a terminal or a notebook, and text that any stream can take."""

import html
import sys
from collections.abc import Sequence
from typing import TextIO

_ASCII_SPELLINGS = {
    "²": "^2",
    "\N{GREEK SMALL LETTER RHO}": "rho",
    "\N{GREEK SMALL LETTER GAMMA}": "gamma",
    "\N{MINUS SIGN}": "-",
    "≤": "<=",
    "≥": ">=",
    "±": "+/-",
}

# MathJax 2 and MathJax 3 each skip an element of their own class, and all that it holds.
_NO_MATHJAX = "tex2jax_ignore mathjax_ignore"


def aligned(rows: Sequence[Sequence[str]], *, flush_left: bool = False) -> str:
    """One line for each row, with the cells padded into columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pad = str.ljust if flush_left else str.rjust
    return "\n".join("  ".join(map(pad, row, widths)).rstrip() for row in rows)


def html_table(
    heads: Sequence[str],
    rows: Sequence[Sequence[str]],
    *,
    caption: str = "",
    notes: Sequence[str] = (),
) -> str:
    """A table for `_repr_html_`, with a paragraph for each note. Every string stays text."""
    parts = [f'<div class="{_NO_MATHJAX}"><table>']
    if caption:
        parts.append(_element("caption", caption))
    if heads:
        parts.append(f"<thead>{_row('th', heads)}</thead>")
    parts += ["<tbody>", *(_row("td", row) for row in rows), "</tbody></table>"]
    parts += [_element("p", note) for note in notes]
    return "\n".join([*parts, "</div>"])


def _row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(_element(tag, cell) for cell in cells)}</tr>"


def _element(tag: str, text: str) -> str:
    # In a notebook exported to Markdown, a blank line would end the HTML and the rest of the
    # label would be read as Markdown.
    return f"<{tag}>{'<br>'.join(html.escape(text).splitlines())}</{tag}>"


def printable(text: str, stream: TextIO | None = None) -> str:
    """`text` itself if `stream`, by default standard output, can encode it, or else in ASCII."""
    try:
        text.encode(getattr(stream or sys.stdout, "encoding", None) or "utf-8")
    except (UnicodeError, LookupError):
        spelled = text.translate(str.maketrans(_ASCII_SPELLINGS))
        return spelled.encode("ascii", "backslashreplace").decode("ascii")
    return text
