"""What approx and legacy show of themselves: in pickles, in help and on any stream."""

import ast
import inspect
import pickle
import pickletools
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from commands import ROOT
from corrdist import approx, legacy

PACKAGE = ROOT / "python" / "corrdist"
GIVEN = approx.dasgupta.from_moments(0, 1 / 3, 0, 1 / 5)
PARENT = approx.Parent.from_cumulants({(1, 1): 0.5})
OBJECTS = [
    *approx.methods().values(),
    approx.lee.cdf,
    GIVEN,
    PARENT,
    approx.dasgupta.coefficients(20, 0.3),
    approx.ruben.common_rho_test(0.3, 20, 0.5),
    approx.reproduce("dasgupta_1968_table1"),
    approx.NoAnswerWarning("text"),
    approx.AccuracyWarning("text"),
    legacy.alogam(2),
    legacy.check("alogam", 2),
    legacy.trace_sqmcq(0.5, 4, 20, 0.3),
    legacy.FaultError("sqmcq", 1, "x = 1"),
]
FUNCTIONS = {
    f"{getattr(owner, 'name', None) or owner.__name__}.{name}": function
    for owner in (approx, legacy, approx.Parent, *approx.methods().values())
    for name, function in inspect.getmembers(owner, inspect.isroutine)
    if not name.startswith("_")
}


@pytest.mark.parametrize("thing", OBJECTS, ids=lambda thing: type(thing).__name__)
def test_a_pickle_names_nothing_private(thing):
    if thing is PARENT:
        approx.dasgupta.cdf(0.5, 50, PARENT)
    stored = pickle.dumps(thing)
    words = {word for _, word, _ in pickletools.genops(stored) if isinstance(word, str)}
    modules = {word for word in words if word.startswith("corrdist")}
    assert modules in ({"corrdist.approx"}, {"corrdist.legacy"})
    assert repr(pickle.loads(stored)) == repr(thing)
    assert (repr(thing) + str(thing)).isascii()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_is_short_and_stands_alone(name):
    signature, text = inspect.signature(FUNCTIONS[name]), inspect.getdoc(FUNCTIONS[name])
    assert len(str(signature)) < 300
    assert not re.search(r"[Aa]s in `|those of `", text)
    assert [
        p for p in signature.parameters if p != "options" and not re.search(rf"\b{p}\b", text)
    ] == []


def test_each_verb_describes_the_options_of_its_own_method():
    assert "cumulants : " in approx.moschopoulos_mudholkar.ppf.__doc__
    assert "cumulants" not in approx.lee.ppf.__doc__
    assert "Lee 1971" in approx.lee.ppf.__doc__


def test_no_message_needs_more_than_ascii():
    for path in (*PACKAGE.glob("approx/**/*.py"), *PACKAGE.glob("legacy/*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        constants = [n for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
        assert path.name == "_docstrings.py" or all(str(n.value).isascii() for n in constants), path
    assert all(path.read_bytes().isascii() for path in PACKAGE.glob("approx/**/*.csv"))


def test_a_notebook_shows_a_table_with_its_text_escaped():
    table = approx.reproduce("ashby_1968_table2")
    cell = replace(table.misprints[0], note="<b>bold</b> & more")
    page = ElementTree.fromstring(replace(table, cells=(cell,))._repr_html_())
    heads, row = ([cell.text for cell in row] for row in page.iter("tr"))
    assert heads[:6] == ["prob", "n1", "n2", "quantity", "printed", "recomputed"]
    assert row[:5] == ["0.99", "2", "2", "paulson_P", cell.printed_text]
    assert row[6] == "misprint: <b>bold</b> & more"
    assert page.find(".//caption").text == table.title


def test_every_work_that_the_package_cites_is_in_the_references():
    entries = (ROOT / "docs" / "references.md").read_text("utf-8").splitlines()
    cited = {
        found
        for path in PACKAGE.glob("**/*.py")
        for found in re.findall(r"([A-Z][a-z]+)(?:'s)?,? \(?(19\d\d)\)", path.read_text("utf-8"))
    }
    assert len(cited) > 12
    for author, year in cited:
        assert any(author in e and (f"({year})" in e or "(19" not in e) for e in entries), author
