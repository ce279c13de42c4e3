"""Every public function leads on to related ones, and cites only works that the manual lists."""

import functools
import inspect
import pkgutil
import re
from operator import attrgetter

import corrdist
import pytest
from commands import ROOT
from corrdist import approx

MODULES = [
    pkgutil.resolve_name(f"corrdist.{name}")
    for _, name, is_package in pkgutil.iter_modules(corrdist.__path__)
    if is_package and not name.startswith("_") and name != "cli"
]
DOCUMENTED = {
    **{
        f"{module.__name__}.{name}": member
        for module in MODULES
        for name in module.__all__
        if inspect.isfunction(member := getattr(module, name)) or isinstance(member, approx.Method)
    },
    **{
        f"corrdist.approx.{owner}.{name}": member
        for owner in ("Parent", *approx.methods())
        for name, member in inspect.getmembers(getattr(approx, owner), inspect.ismethod)
        if not name.startswith("_")
    },
}


def section(name, title):
    pattern = rf"^{title}\n-+\n(.*?)(?:\n\n[\w ]+\n-+\n|\Z)"
    found = re.search(pattern, inspect.getdoc(DOCUMENTED[name]), re.DOTALL | re.MULTILINE)
    return found[1] if found else ""


def plain(text):
    return " ".join(text.replace("*", "").split())


def test_the_search_finds_each_kind_of_function():
    kinds = "r2.cdf", "legacy.sqmcq", "plot.density", "approx.lee", "approx.ruben.g"
    assert {f"corrdist.{name}" for name in kinds} <= DOCUMENTED.keys()


@pytest.mark.parametrize("name", DOCUMENTED)
def test_see_also_names_other_things_that_exist(name):
    entries = re.findall(r"^\S.*", section(name, "See Also"), re.MULTILINE)
    related = [other for entry in entries for other in entry.partition(" : ")[0].split(", ")]
    assert related
    assert name not in related
    for other in related:
        # Each failed import of an editable install checks the build, which is slow.
        if other.startswith("corrdist."):
            attrgetter(other.removeprefix("corrdist."))(corrdist)
        else:
            pkgutil.resolve_name(other)


@pytest.mark.parametrize(
    "kind",
    {
        member: None
        for module in (corrdist, *MODULES)
        for name in module.__all__
        if inspect.isclass(member := getattr(module, name)) and not issubclass(member, Warning)
    },
)
def test_the_page_of_a_class_describes_every_attribute(kind):
    fields = {*getattr(kind, "__dataclass_fields__", ()), *getattr(kind, "_fields", ())}
    listed = re.search(r"^Attributes\n-+\n(.*)", inspect.getdoc(kind), re.DOTALL | re.MULTILINE)
    heads = " ".join(re.findall(r"^\w[^:\n]*", listed[1], re.MULTILINE)) if listed else ""
    assert {name for name in fields if name[0] != "_"} - set(re.findall(r"\w+", heads)) == set()
    computed = (property, functools.cached_property)
    shown = {n: m for n, m in vars(kind).items() if n[0] != "_" and isinstance(m, computed)}
    assert [name for name, m in shown.items() if not m.__doc__ and name not in heads] == []


def test_each_reference_is_as_the_manual_gives_it():
    listed = plain((ROOT / "docs" / "references.md").read_text("utf-8"))
    works = {plain(w) for name in DOCUMENTED for w in section(name, "References").split("\n\n")}
    assert len(works) > 20
    assert [work for work in works if work not in listed] == []
