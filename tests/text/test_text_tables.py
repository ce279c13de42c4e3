"""Users' labels stay text in a notebook, and can be printed on any stream."""

import io
from xml.etree import ElementTree

import pytest
from corrdist._text.tables import html_table, printable

LABELS = ["<script>alert(1)</script>", "a & b", "$5 to $10", r"\(x\)", "**bold**", '"quoted"']


@pytest.mark.parametrize("label", LABELS)
def test_every_string_of_a_table_stays_text(label):
    page = ElementTree.fromstring(html_table([label], [[label]], caption=label, notes=[label]))
    assert [(item.tag, item.text) for item in page.iter() if (item.text or "").strip()] == [
        (tag, label) for tag in ("caption", "th", "td", "p")
    ]
    assert set(page.get("class").split()) == {"tex2jax_ignore", "mathjax_ignore"}


def test_a_label_cannot_end_the_html_block_of_a_markdown_page():
    lines = html_table(["a\n\n# b"], [["c\r\n\r\n[d](e)"]]).splitlines()
    assert all(line.startswith("<") for line in lines)


@pytest.mark.parametrize(
    ("encoding", "text", "expected"),
    [
        ("utf-8", "R² of 身長", "R² of 身長"),
        ("utf-8", "\udc80", r"\udc80"),
        ("cp1252", "R² of Größe", "R² of Größe"),
        ("cp1252", "\N{GREEK SMALL LETTER RHO}² of 身長", r"rho^2 of \u8eab\u9577"),
        ("ascii", "R² of Größe", r"R^2 of Gr\xf6\xdfe"),
    ],
)
def test_text_is_respelled_only_where_the_stream_needs_it(monkeypatch, encoding, text, expected):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), encoding=encoding))
    assert printable(text) == expected


@pytest.mark.parametrize("stream", [None, io.StringIO()])
def test_a_stream_without_an_encoding_takes_any_text(monkeypatch, stream):
    monkeypatch.setattr("sys.stdout", stream)
    assert printable("R²") == "R²"
