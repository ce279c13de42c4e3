"""The shape of the package: who may import whom, and what an import loads."""

import ast
import importlib.util
import sys

import pytest
from commands import ROOT, run

PACKAGE = ROOT / "python" / "corrdist"
LAYERS = ["_text", "_arrays", "_laws", "_inference", "_data"]
CONTAINERS = {"pandas", "polars", "pyarrow", "narwhals", "xarray", "dask", "np.ma"}


def imported(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parent.parts)
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and ast.unparse(node) == "np.ma":
            yield "np.ma"
        elif isinstance(node, ast.Constant) and node.value in CONTAINERS:
            yield node.value


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_uses_only_those_below_it(layer):
    names = {name for path in (PACKAGE / layer).rglob("*.py") for name in imported(path)}
    used = {name.split(".")[1] for name in names if name.startswith("corrdist.")}
    assert names
    assert used <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_only_the_way_in_knows_of_containers():
    knowing = {
        path.relative_to(PACKAGE).parts[0]
        for path in PACKAGE.rglob("*.py")
        for name in imported(path)
        if name in CONTAINERS or name.partition(".")[0] in CONTAINERS
    }
    assert knowing == {"_arrays"}


def test_scipy_is_imported_late_only_under_the_lock():
    late = [
        (path.name, isinstance(parent, ast.With))
        for path in PACKAGE.rglob("*.py")
        for function in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(function, ast.FunctionDef)
        for parent in ast.walk(function)
        for node in ast.iter_child_nodes(parent)
        if isinstance(node, ast.Import | ast.ImportFrom) and "scipy" in ast.unparse(node).split()[1]
    ]
    assert late
    assert [name for name, locked in late if not locked] == []


def test_analyses_of_arrays_load_no_other_library():
    script = (
        "import sys, corrdist; x = [[1, 2], [2, 1], [3, 5], [4, 4]];"
        "repr(corrdist.pearson.pairwise(x)), repr(corrdist.r2.analyze(x, [1, 3, 2, 5]));"
        "print(*sys.modules)"
    )
    loaded = set(run(sys.executable, "-c", script).split())
    assert "numpy" in loaded
    assert not loaded & {*CONTAINERS, "scipy", "matplotlib"}
