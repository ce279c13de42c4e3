"""Every example in the README, the docs and the docstrings gives the output that it shows."""

import doctest
import importlib
import inspect
import re
import shlex
import shutil
import subprocess
import sys
import textwrap

import matplotlib
import matplotlib.pyplot as plt
import pytest
from commands import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
FENCE = re.compile(r"^( *)```(?P<language>\w*)\n(?P<body>.*?)^\1```$", re.MULTILINE | re.DOTALL)
SHELL_EXAMPLE = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<output>(?:(?!\$ ).*\n)*)", re.M)


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").mkdir()
    shutil.copy(ROOT / "examples" / "penguins.csv", "examples")
    matplotlib.use("agg")
    yield
    plt.close("all")


def blocks(page, *languages):
    """The fenced blocks in those languages, each with the number of lines before it."""
    text = page.read_text("utf-8")
    return [
        (text.count("\n", 0, fence.start("body")), textwrap.dedent(fence["body"]))
        for fence in FENCE.finditer(text)
        if fence["language"] in languages
    ]


def page_doctest(page):
    examples = []
    for offset, body in blocks(page, "pycon"):
        for example in doctest.DocTestParser().get_examples(body):
            example.lineno += offset
            examples.append(example)
    return doctest.DocTest(examples, {}, page.name, str(page), 0, None)


def shell_examples(page):
    return [
        pytest.param(
            example["command"].replace("\\\n", ""),
            example["output"],
            id=f"{page.name}:{offset + 1 + len(body[: example.start()].splitlines())}",
        )
        for offset, body in blocks(page, "console")
        for example in SHELL_EXAMPLE.finditer(body)
        if re.match(r"(python -m )?corrdist\b", example["command"])
    ]


class Finder(doctest.DocTestFinder):
    """Finds the methods of a class that is named for the module that exports it, too."""

    def _from_module(self, module, thing):
        is_method = inspect.isfunction(thing) and "." in thing.__qualname__
        ours = is_method and (thing.__module__ or "").startswith("corrdist")
        return ours or super()._from_module(module, thing)


def docstring_doctests():
    sources = sorted((ROOT / "python").glob("corrdist/**/*.py"))
    paths = [path.relative_to(ROOT / "python").with_suffix("") for path in sources]
    names = [".".join(path.parts) for path in paths if path.name != "__main__"]
    modules = (importlib.import_module(name.removesuffix(".__init__")) for name in names)
    tests = (test for module in modules for test in Finder().find(module))
    return [test for test in tests if test.examples]


def failure_report(test):
    report = []
    doctest.DocTestRunner(optionflags=FLAGS, verbose=False).run(test, out=report.append)
    return "".join(report)


@pytest.mark.parametrize(
    "test",
    [test for test in map(page_doctest, PAGES) if test.examples] + docstring_doctests(),
    ids=lambda test: test.name,
)
def test_python_example(test):
    if report := failure_report(test):
        pytest.fail(report, pytrace=False)


@pytest.mark.parametrize(
    ("command", "shown"), [example for page in PAGES for example in shell_examples(page)]
)
def test_shell_example(command, shown):
    program = f"{shlex.quote(sys.executable)} -m corrdist"
    script = f'corrdist() {{ {program} "$@"; }}; {command.removeprefix("python -m ")}'
    printed = subprocess.run(
        script, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    ).stdout
    if not doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS):
        assert printed == shown


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_example_escapes_the_runner(page):
    prompts = re.findall(r"^ *>>> ", page.read_text("utf-8"), re.MULTILINE)
    assert len(page_doctest(page).examples) == len(prompts)
    assert not blocks(page, "python", "py"), "write Python examples as pycon blocks"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text("utf-8")))
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_overview_and_the_site_list_every_module():
    modules = [path.parent.name for path in (ROOT / "python").glob("corrdist/[a-z]*/__init__.py")]
    for page in "api.md", "site/endings/api.md":
        text = (ROOT / "docs" / page).read_text("utf-8")
        assert [name for name in modules if f"corrdist.{name}" not in text] == ["cli"]


def test_a_wrong_example_is_reported_with_its_line(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```pycon\n>>> x = 1\n```\n\n```pycon\n>>> x + 1\n3\n```\n")
    report = failure_report(page_doctest(page))
    assert "line 6" in report
    assert "Got:\n    2" in report
