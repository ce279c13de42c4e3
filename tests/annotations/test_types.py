"""The types that an editor shows are current, and true."""

import ast
import inspect
import runpy
import typing
from pathlib import Path

import corrdist
import make_stubs
import numpy as np
import pytest

STUBS = make_stubs.stubs()


@pytest.mark.parametrize("path", STUBS, ids=lambda path: path.parent.name)
def test_a_stub_is_current(path):
    assert path.read_text("utf-8") == STUBS[path], "run python tools/make_stubs.py"


@pytest.mark.parametrize("path", STUBS, ids=lambda path: path.parent.name)
def test_a_stub_has_every_function_with_its_parameters_and_no_any(path):
    face = getattr(corrdist, path.parent.name)
    tree = ast.parse(STUBS[path])
    exported = next(node for node in tree.body if isinstance(node, ast.Assign))
    assert ast.literal_eval(exported.value) == sorted(face.__all__)
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            names = [argument.arg for argument in node.args.args + node.args.kwonlyargs]
            assert names == list(inspect.signature(getattr(face, node.name)).parameters)
    for name in face.__all__:
        if inspect.isfunction(function := getattr(face, name)):
            assert function.__annotations__["return"] not in ("Any", typing.Any), name


def test_the_declared_types_are_those_of_the_results(monkeypatch):
    checked = []

    def check(value, declared):
        kind = typing.get_origin(declared) or declared
        if hasattr(kind, "__value__"):  # NDArray is an alias in newer NumPy
            kind = typing.get_origin(kind.__value__)
        # The stand-in for a series has no labels to give back.
        assert isinstance(value, np.ndarray if kind.__name__ == "Series" else kind)
        checked.append(kind)
        return value

    monkeypatch.setattr(typing, "assert_type", check)
    program = runpy.run_path(str(Path(__file__).with_name("program.py")))
    program["calls"](np.array([0.2, 0.4]), np.array([20, 30]), program["Series"]())
    assert len(checked) > 25
    for name in "wrong_keyword", "missing_argument", "wrong_choice":
        with pytest.raises((TypeError, ValueError)):
            program[name]()
