"""Write each public module's `__init__.pyi` from its signatures: python tools/make_stubs.py.

A function that returns `Values` or `Counts` gets an overload for each kind of argument: numbers,
plain arrays and lists, and the containers of other libraries. The rest are imported as they are.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1] / "python" / "corrdist"
WIDTH = 100

# What each overload writes in the place of these annotations.
NUMBERS = {"ArrayLike": "Number", "Values": "float", "Counts": "int64"}
ARRAYS = {"ArrayLike": "Plain", "Values": "Floats", "Counts": "NDArray[int64 | float64]"}
CONTAINERS = {"ArrayLike": "Labelled | Plain", "Values": "Labelled", "Counts": "Labelled"}
# Given `out` or `size`, even numbers give an array.
NUMBERS |= {"Out | None": "None", "Size | None": "None"}
CONTAINERS |= {"Out | None": "None"}
FILLED = {"Values": "Floats", "Out | None=None": "Out"}

HEAD = """\
# Written by tools/make_stubs.py from the signatures beside it. Do not edit.
# A number is an array-like too, so the overloads overlap, and the first that fits is right.
# mypy: disable-error-code="overload-overlap"
# ruff: noqa: I001
# fmt: off
"""
OWN_IMPORTS = {
    "overload": "typing",
    "float64": "numpy",
    "int64": "numpy",
    "NDArray": "numpy.typing",
    "Floats": ".._arrays.checks",
    **dict.fromkeys(["Labelled", "Number", "Plain"], ".._arrays.annotations"),
}


def imports(tree: ast.Module) -> dict[str, str]:
    """The module from which each name is imported."""
    return {
        alias.name: "." * node.level + (node.module or "")
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }


def source(face: Path, module: str) -> ast.Module:
    folder = face.parent if module.startswith("..") else face
    return ast.parse((folder / f"{module.lstrip('.').replace('.', '/')}.py").read_text("utf-8"))


def is_elementwise(node: ast.stmt) -> bool:
    returns = node.returns if isinstance(node, ast.FunctionDef) else None
    return returns is not None and bool(re.search(r"\b(Values|Counts)\b", ast.unparse(returns)))


def filled(start: str, parts: list[str], end: str) -> str:
    """The parts between `start` and `end`, in as few lines as hold them."""
    lines, indent = [start], " " * len(start)
    for part in [*(f"{part}, " for part in parts[:-1]), parts[-1] + end]:
        if len(lines[-1] + part.rstrip()) > WIDTH:
            lines[-1:] = [lines[-1].rstrip(), indent]
        lines[-1] += part
    return "\n".join(lines)


def overload(function: ast.FunctionDef, types: dict[str, str]) -> str:
    assert function.returns
    text = f"{ast.unparse(function.args)}) -> {ast.unparse(function.returns)}: ..."
    for old, new in types.items():
        text = re.sub(rf"\b{re.escape(old)}\b", new, text)
    listed, _, returns = text.replace("=", " = ").replace("'", '"').rpartition(")")
    # A comma within brackets belongs to an annotation.
    parts = re.split(r", (?![^\[]*\])", listed)
    return "@overload\n" + filled(f"def {function.name}(", parts, f"){returns}")


def overloads(function: ast.FunctionDef) -> Iterator[str]:
    yield from (overload(function, types) for types in (NUMBERS, ARRAYS, CONTAINERS))
    if "Out | None" in ast.unparse(function.args):
        yield overload(function, FILLED)


def stub(face: Path) -> str | None:
    """The stub of a package, or None if it needs none."""
    exported = imports(ast.parse((face / "__init__.py").read_text("utf-8")))
    known, blocks, unchanged = dict(OWN_IMPORTS), [], []
    for name, module in sorted(exported.items()):
        tree = source(face, module)
        found = [n for n in tree.body if isinstance(n, ast.FunctionDef) and n.name == name]
        if found and is_elementwise(found[0]):
            blocks.append("\n".join(overloads(found[0])))
            aliases = (n.targets[0] for n in tree.body if isinstance(n, ast.Assign))
            known |= imports(tree) | dict.fromkeys(map(ast.unparse, aliases), module)
        else:
            unchanged.append(f"from {module} import {name} as {name}")
    if not blocks:
        return None
    body = "\n\n".join(blocks)
    used = {node.id for node in ast.walk(ast.parse(body)) if isinstance(node, ast.Name)}
    needed = sorted(f"from {known[name]} import {name}" for name in used & known.keys())
    names = filled("__all__ = [", [f'"{name}"' for name in sorted(exported)], "]")
    return "\n".join([HEAD, *needed, *unchanged, "", names, "", body, ""])


def stubs() -> dict[Path, str]:
    """The text of each stub. A package that has `_words.py` is a list of signatures."""
    faces = sorted(words.parent for words in PACKAGE.glob("*/_words.py"))
    return {face / "__init__.pyi": text for face in faces if (text := stub(face))}


if __name__ == "__main__":
    for path, text in stubs().items():
        path.write_text(text, "utf-8")
