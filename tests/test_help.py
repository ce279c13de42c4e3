"""What help() shows for each function of the distributions."""

import inspect
import pickle
import re

import pytest
from commands import ROOT
from corrdist import coherence, compare, ncf, pearson, r2

FUNCTIONS = [
    pytest.param(member, id=f"{face.__name__}.{name}")
    for face in (r2, pearson, coherence, ncf, compare)
    for name in face.__all__
    if inspect.isfunction(member := getattr(face, name))
]
every_function = pytest.mark.parametrize("function", FUNCTIONS)


@every_function
def test_the_signature_is_short(function):
    signature = inspect.signature(function)
    assert len(str(signature)) < 45 * (len(signature.parameters) + 1)


@every_function
def test_the_docstring_stands_alone(function):
    text = inspect.getdoc(function)
    listed = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    heads = re.findall(r"^(\w[\w, ]*?)(?: :.*)?\n    \S", listed, re.MULTILINE)
    assert sorted(", ".join(heads).split(", ")) == sorted(inspect.signature(function).parameters)
    assert not re.search(r"[Aa]s in (the function )?`|\{\w+\}", text.partition("Examples")[0])
    assert "Returns\n-------\n" in text
    assert "Examples\n--------\n" in text


@every_function
def test_each_citation_is_in_the_list_of_references(function):
    references = (ROOT / "docs" / "references.md").read_text("utf-8")
    for author, year in re.findall(r"([A-Z][a-z]+) \((\d{4})\)", function.__doc__):
        assert re.search(rf"{author}.*\({year}\)", references), (author, year)


@pytest.mark.parametrize("function", [r2.ppf, pearson.pvalue, coherence.power])
def test_a_verb_pickles_under_its_public_name(function):
    stored = pickle.dumps(function)
    assert pickle.loads(stored) is function
    assert b"._" not in stored
