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
    "r2": "[distributions](distributions.md), [inference](inference.md), [planning](planning.md)",
    "pearson": "the pages for `r2`",
    "coherence": "[coherence](coherence.md)",
    "ncf": "[fixed predictors](fixed-predictors.md)",
    "compare": "[comparisons](questions.md)",
    "legacy": "[the published routines](legacy.md)",
    "approx": "[approximations](approximations.md)",
    "plot": "[plots](plots.md)",
}
# How the functions that a module shares with r2 differ from those.
LIKE_R2 = {
    "pearson": "They have `rho` for `rho2`, no `k` or `predictors`, and two-sided tests by default",
    "coherence": "They have `n_segments` for `n`, `gamma2` for `rho2`, the keyword `n_inputs=1` "
    "for `k`, and no `n_covariates`, `predictors` or `margin`",
}


def usage(name: str, member: Any) -> str:
    if isinstance(member, corrdist.approx.Method):
        return f"`{name}`: {', '.join(f'`{verb}`' for verb in member.verbs)}"
    if not inspect.isfunction(member):
        return f"`{name}`"
    parameters = inspect.signature(member).parameters.values()
    return f"`{name}{inspect.Signature([p.replace(annotation=p.empty) for p in parameters])}`"


def table(module: ModuleType, names: list[str]) -> str:
    lines = ["| Name | What it is |", "|---|---|"]
    for name in names:
        member = getattr(module, name)
        if not inspect.ismodule(member):
            summary = " ".join((inspect.getdoc(member) or "").split("\n\n")[0].split())
            summary = summary.replace("|", r"\|")
            lines.append(f"| {usage(name, member)} | {summary} |")
    return "\n".join(lines)


def section(name: str) -> str:
    module = getattr(corrdist, name)
    names, guide = module.__all__, f"See {GUIDES[name]}."
    if name in LIKE_R2:
        shared = [n for n in names if n in corrdist.r2.__all__ and n != "analyze"]
        names = [n for n in names if n not in shared]
        listed = ", ".join(f"`{n}`" for n in shared)
        guide += f" As in `r2`: {listed}.\n{LIKE_R2[name]}. The other names are:"
    return f"## corrdist.{name}\n\n{guide}\n\n{table(module, names)}"


def page() -> str:
    top = f"{INTRODUCTION}\n## corrdist\n\n{table(corrdist, corrdist.__all__)}"
    return "\n\n".join([top, *map(section, GUIDES)]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
