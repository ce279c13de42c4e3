"""Reading the command line. Every complaint is a ValueError that fits on one line."""

import argparse
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NoReturn

from ._names import choose, find, suggestion
from ._output import Report

_NEGATIVE = re.compile(r"-([.,]?\d|inf|nan)", re.IGNORECASE)
# A word processor turns two hyphens into a dash.
_OPTION = re.compile(r"[-\N{EN DASH}\N{EM DASH}]+[^\W\d]")
_JOINED_VALUE = re.compile(r"(-[a-zA-Z])([\d.].*)")


class Parser(argparse.ArgumentParser):
    """A parser that takes names in any spelling, shows examples in its help, and raises instead
    of printing its usage."""

    def __init__(self, *, examples: Sequence[str] = (), **options: Any) -> None:
        self._options: dict[str, argparse.Action] = {}
        self._values: argparse.Action | None = None
        self._commands: Commands | None = None
        lines = ["examples:", *(f"  corrdist {example}" for example in examples)]
        super().__init__(
            epilog="\n".join(lines),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            # Otherwise --rho would silently be taken for --rho2.
            allow_abbrev=False,
            **options,
        )

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)

    def add_argument(self, *names: str, **details: Any) -> argparse.Action:
        if "choices" in details:
            details["type"] = partial(_choice, names[0], details["choices"])
        action = super().add_argument(*names, **details)
        self._options |= dict.fromkeys(action.option_strings, action)
        if not action.option_strings and action.nargs == "+":
            self._values = action
        return action

    def add_commands(self, placeholder: str) -> "Commands":
        subparsers = self.add_subparsers(required=True, metavar=placeholder)
        self._commands = Commands(subparsers, placeholder, f"{self.prog} --help")
        return self._commands

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """argparse calls this on each subcommand's parser, with the words after its name."""
        words, unknown = self._respelled(args)
        if self._values and words and words[0].startswith("-"):
            words = self._one_value_each(words)
        try:
            parsed = super().parse_known_args(words, namespace)
        except ValueError as error:
            if not unknown:
                raise
            missing = f" ({error})" if "required: --" in str(error) else ""
            raise ValueError(self._complaint(unknown[0]) + missing) from None
        if unknown:
            raise ValueError(self._complaint(unknown[0]))
        return parsed

    def _respelled(self, typed: Sequence[str]) -> tuple[list[str], list[str]]:
        """The words with this parser's names spelled its way, and the options that it lacks."""
        words, unknown = list(typed), []
        for place, word in enumerate(typed):
            if word == "--" and not self._commands:
                break
            if _OPTION.match(word):
                name, equals, value = word.partition("=")
                joined = _JOINED_VALUE.fullmatch(word)
                if option := find(name, self._options):
                    words[place] = option + equals + value
                elif joined and (option := find(joined[1], self._options)):
                    words[place] = f"{option}={joined[2]}"
                else:
                    unknown.append(name)
            elif self._commands and word != "--":
                # --help before a wrong command still shows the help.
                if place == 0:
                    words[place] = self._commands.spelled(word)
                break
        return words, unknown

    def _one_value_each(self, words: list[str]) -> list[str]:
        """Bind each option to the next word alone, since X or Q is still to come."""
        bound: list[str] = []
        for word in words:
            action = self._options.get(bound[-1]) if bound and "--" not in bound else None
            if action and action.nargs == "+" and not word.startswith("-"):
                bound[-1] += f"={word}"
            else:
                bound.append(word)
        return bound

    def _complaint(self, option: str) -> str:
        if self._values and find(option, [self._values.dest]):
            advice = f"write {self._values.dest} by itself, straight after the verb"
        else:
            advice = suggestion(option, self._options) or f"'{self.prog} --help' lists them"
        return f"unknown option {option!r}; {advice}"


def _choice(what: str, choices: Sequence[str], typed: str) -> str:
    try:
        return choose(what, typed, choices)
    except ValueError as error:
        # argparse would replace the words of a ValueError with its own.
        raise argparse.ArgumentError(None, str(error)) from None


class Commands:
    """The subcommands of one parser."""

    def __init__(
        self, subparsers: "argparse._SubParsersAction[Parser]", placeholder: str, listed_by: str
    ) -> None:
        self._subparsers = subparsers
        self._placeholder = placeholder
        self._listed_by = listed_by
        self._names: dict[str, str] = {}

    def spelled(self, typed: str) -> str:
        """The name under which the command that was typed is registered."""
        return self._names[choose(self._placeholder, typed, self._names, self._listed_by)]

    def group(self, name: str, summary: str, examples: Sequence[str]) -> Parser:
        """Add a command that has subcommands of its own."""
        self._names[name] = name
        parser: Parser = self._subparsers.add_parser(
            name, help=summary, description=summary, examples=examples
        )
        return parser

    def command(
        self,
        name: str,
        summary: str,
        examples: Sequence[str],
        run: Callable[[argparse.Namespace], Report],
        alias: str = "",
    ) -> Parser:
        """Add a command. `run` turns its parsed arguments into a Report."""
        parser = self.group(name, summary, examples)
        self._names[alias or name] = name
        parser.set_defaults(run=run)
        parser.add_argument(
            "--format",
            choices=("text", "csv", "json"),
            default="text",
            help="csv and json have full precision (default: text)",
        )
        return parser


def protect_negatives(argv: Sequence[str]) -> list[str]:
    """Put a space before each negative number, or argparse takes -1e-3 for an option."""
    return [f" {word}" if _NEGATIVE.match(word) else word for word in argv]
