"""``corrdist table``: percentage points over a grid."""

import argparse
import itertools
import math

from .._laws.law import CORRELATIONS, Law, of_module
from .._text.tables import aligned
from ._arguments import add_option
from ._methods import add_method_options, require_domain, solver
from ._output import Report, readable, require_small_grid
from ._parsing import Commands

_DEFAULT_K = [3]
_DEFAULT_EFFECTS = [0, 0.1, 0.3, 0.5, 0.7, 0.9]
_DIGITS = 7


def register(commands: Commands) -> None:
    parser = commands.command(
        "table",
        "percentage points over a grid",
        [
            "table r2 --q 0.95 0.99 --n 20 50 --k 2 4 --rho2 0 0.25",
            "table pearson --q 0.025 0.975 --n 10 20 50 --rho -0.5 0 0.5",
        ],
        _run,
    )
    parser.add_argument(
        "law", nargs="?", choices=("r2", "pearson"), help="default: r2, or pearson with --rho"
    )
    add_option(parser, "q", [0.95], nargs="+", help="probabilities below the points")
    add_option(parser, "n", [10, 20, 30, 50, 100, 200], nargs="+")
    add_option(parser, "k", None, nargs="+", help=f"predictors, for r2 (default: {_DEFAULT_K[0]})")
    add_option(parser, "rho2", None, nargs="+")
    add_option(parser, "rho", None, nargs="+")
    add_option(parser, "predictors", None)
    parser.add_argument(
        "--root", action="store_true", help="print R, the square root of R-squared, for r2"
    )
    add_method_options(parser)


def _law(arguments: argparse.Namespace) -> Law:
    name = arguments.law or ("pearson" if arguments.rho else "r2")
    law = of_module(name, CORRELATIONS)
    # A signed statistic has no square root.
    applying = (*law.parameters, *(() if law.symmetric else ("root", "predictors")))
    for option in ("k", "rho2", "rho", "root", "predictors"):
        if getattr(arguments, option) and option not in applying:
            raise ValueError(f"--{option} does not apply to a table for {name}")
    return law


def _run(arguments: argparse.Namespace) -> Report:
    law = _law(arguments)
    method, solve = solver(law, "ppf", arguments.method, dict(arguments.option))
    effects = getattr(arguments, law.effect) or _DEFAULT_EFFECTS
    designs = [{"k": k} for k in arguments.k or _DEFAULT_K] if "k" in law.design else [{}]
    statistic = law.words.ascii.replace("^2", "" if arguments.root else "2")
    model = {"predictors": arguments.predictors} if arguments.predictors else {}
    require_small_grid([arguments.q, designs, arguments.n, effects])

    report, blocks = Report(), []
    for q, design in itertools.product(arguments.q, designs):
        # As in a printed table, a block starts at the first n that its k allows.
        least = design.get("k", 1) + 2
        sizes = [n for n in arguments.n if not 3 <= n < least] or arguments.n
        lines = [[f"n \\ {law.effect}", *map(str, effects)]]
        for n in sizes:
            lines.append([str(n)])
            for effect in effects:
                case = {"q": q, "n": n, **design, law.effect: effect, **model}
                require_domain(law, case)
                (point,) = solve(case, report)
                if arguments.root and point is not None:
                    point = math.sqrt(point)
                report.rows.append({**case, "method": method, statistic: point})
                lines[-1].append(readable(point, _DIGITS))
        settings = {"q": q, **design, **model, "method": method}
        title = ", ".join(f"{name} = {value}" for name, value in settings.items())
        blocks.append(f"Percentage points of {statistic}: {title}\n{aligned(lines)}")
    report.text = "\n\n".join(blocks)
    return report
