"""Write docs/api.md from the public signatures and the first lines of their docstrings.

usage: python tools/make_api_reference.py
"""

import inspect
from pathlib import Path
from types import ModuleType
from typing import Any

import corrdist

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
INTRODUCTION = """\
# API reference

Every public name. `help(name)` describes its arguments. `n` is the sample size and
`k` the number of predictors; only `legacy` and the plots of it use `ip`, which is k + 1.
`python tools/make_api_reference.py` writes this page.
"""
GUIDES = {
    "r2": "[distribution functions](distributions.md) and [inference](inference.md)",
    "pearson": "[distribution functions](distributions.md) and [inference](inference.md)",
    "coherence": "[coherence](coherence.md)",
    "legacy": "[the published routines](legacy.md)",
    "approx": "[approximations](approximations.md)",
    "plot": "[plots](plots.md)",
}


def usage(name: str, member: Any) -> str:
    if isinstance(member, corrdist.approx.Method):
        return f"`{name}`: {', '.join(f'`{verb}`' for verb in member.verbs)}"
    if not inspect.isfunction(member):
        return f"`{name}`"
    parameters = inspect.signature(member).parameters.values()
    return f"`{name}{inspect.Signature([p.replace(annotation=p.empty) for p in parameters])}`"


def table(module: ModuleType) -> str:
    lines = ["| Name | What it is |", "|---|---|"]
    for name in module.__all__:
        member = getattr(module, name)
        if not inspect.ismodule(member):
            summary = " ".join((inspect.getdoc(member) or "").split("\n\n")[0].split())
            summary = summary.replace("|", r"\|")
            lines.append(f"| {usage(name, member)} | {summary} |")
    return "\n".join(lines)


def page() -> str:
    sections = [f"{INTRODUCTION}\n## corrdist\n\n{table(corrdist)}"]
    for name, guide in GUIDES.items():
        sections.append(f"## corrdist.{name}\n\nSee {guide}.\n\n{table(getattr(corrdist, name))}")
    return "\n\n".join(sections) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
