"""The command ``corrdist``: the package's numbers without writing code."""

import os
import sys
from collections.abc import Sequence
from importlib import metadata

from .._text.tables import printable
from . import _catalogue, _compare, _table, _trace, _verbs
from ._output import render
from ._parsing import Parser, protect_negatives

__all__ = ["main"]

_NO_ANSWER = 1
_BAD_INPUT = 2
# What a shell reports for a process that SIGINT or SIGPIPE has ended.
_INTERRUPTED = 130
_PIPE_CLOSED = 141

_EXAMPLES = [
    "r2 ppf 0.95 --n 20 --k 3 --rho2 0.3",
    "pearson sf 0 --n 11 --rho -0.5",
    "r2 interval 0.3 --n 50 --k 5",
    "pearson sample-size --rho 0.3 --power 0.9",
    "r2 sample-size --k 5 --rho2 0.05 0.1 0.2",
    "r2 power --n 40 --k 3 --rho2 0.2 --predictors fixed",
    "ncf interval 6.5 --dfn 3 --dfd 20",
    "pearson cdf 0.8 --n 11 --rho 0.5 --method fisher",
    "coherence interval 0.4 --n-segments 30",
    "compare independent --r1 0.5 --n1 80 --r2 0.2 --n2 60",
    "table pearson --q 0.975 --n 10 20 50",
    "trace sqmcq 0.95 --ip 4 --n 20 --rho2 0.3",
]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command on `argv`, by default the process's arguments, and return its exit status.

    Examples
    --------
    >>> from corrdist.cli import main
    >>> main(["pearson", "sample-size", "--rho", "0.2"])
    193
    0
    """
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        print(end="", flush=True)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes again at exit, and would print a traceback then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        _say("error", str(error))
        return _NO_ANSWER
    return status


def _run(argv: Sequence[str]) -> int:
    try:
        arguments = _parser().parse_args(protect_negatives(argv) or ["--help"])
        report = arguments.run(arguments)
        output = printable(render(report, arguments.format))
    except SystemExit:  # argparse has printed the help or the version
        return 0
    except ValueError as error:
        _say("error", str(error))
        return _BAD_INPUT
    except MemoryError:
        _say("failed", "there is not enough memory; ask for fewer or smaller results")
        return _NO_ANSWER
    except RuntimeError as error:
        _say("failed", str(error))
        return _NO_ANSWER
    print(output, end="", flush=True)
    for kind, messages in (("warning", report.warnings), ("failed", report.failures)):
        for message in dict.fromkeys(messages):
            _say(kind, message)
    return _NO_ANSWER if report.failures else 0


def _parser() -> Parser:
    parser = Parser(
        prog="corrdist",
        description="Exact distributions of R-squared, r, coherence and F, for normal data.\n"
        "n is the sample size and k the number of predictors. Every command takes --help.",
        examples=_EXAMPLES,
    )
    parser.add_argument("--version", action="version", version=metadata.version("corrdist"))
    commands = parser.add_commands("COMMAND")
    for module in (_verbs, _compare, _table, _trace, _catalogue):
        module.register(commands)
    return parser


def _say(kind: str, message: str) -> None:
    print(f"corrdist: {kind}:", *printable(message, sys.stderr).split(), file=sys.stderr)
