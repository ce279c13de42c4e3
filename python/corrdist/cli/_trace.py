"""``corrdist trace``: the steps of a published routine."""

import argparse
from functools import partial

from .. import legacy
from ._arguments import ARGUMENTS, add_option, number
from ._methods import legacy_options, review_legacy
from ._output import Report
from ._parsing import Commands

_ROUTINES = {
    "sqmcor": ("the series of AS 260, for the cdf of R-squared", "0.5 --ip 4 --n 20 --rho2 0.3"),
    "sqmcq": ("the Illinois steps of AS 261, for its quantile", "0.95 --ip 4 --n 20 --rho2 0.3"),
    "betain": ("the terms of AS 63, for the incomplete beta ratio", "0.3 --p 2.5 --q 4"),
}


def register(commands: Commands) -> None:
    examples = {name: f"trace {name} {example}" for name, (_, example) in _ROUTINES.items()}
    group = commands.group("trace", "the steps of a published routine", list(examples.values()))
    routines = group.add_commands("ROUTINE")
    for name, (summary, _) in _ROUTINES.items():
        first = "cdf" if name == "sqmcq" else "x"
        required = ("p", "q") if name == "betain" else ("ip", "n", "rho2")
        constants = legacy_options(name)
        run = partial(_run, name, (first, *required, *constants))
        parser = routines.command(name, summary, [examples[name]], run)
        parser.add_argument(first, **ARGUMENTS["q" if name == "sqmcq" else "x"])
        shape = {"type": number, "help": "shape parameter"} if name == "betain" else {}
        for option in required:
            add_option(parser, option, **shape)
        for option, default in constants.items():
            add_option(parser, option, default)


def _run(routine: str, names: tuple[str, ...], arguments: argparse.Namespace) -> Report:
    values = {name: getattr(arguments, name) for name in names}
    if routine == "betain":
        # log B(p, q), from ALOGAM as in SQMCOR. BETAIN itself rejects a bad p or q.
        p, q = float(values["p"]), float(values["q"])
        log_p, log_q, log_sum = legacy.alogam([p, q, p + q]).value.tolist()
        values["beta"] = log_p + log_q - log_sum
    report = Report()
    review_legacy(routine, values, report)
    trace = getattr(legacy, f"trace_{routine}")(**values)
    report.rows = [dict(zip(trace.rows.dtype.names, r, strict=True)) for r in trace.rows.tolist()]
    report.text = trace.table(max_rows=None)
    return report
