"""Completing the docstring of a verb in r2, pearson or coherence."""

import inspect
from collections.abc import Callable, Mapping
from typing import TypeVar

from .further_reading import references, see_also
from .verbs import PARAMETERS, VERBS, Verb

_Function = TypeVar("_Function", bound=Callable[..., object])


def describing(
    module: str,
    words: Mapping[str, str],
    parameters: Mapping[str, str],
    verbs: Mapping[str, Verb] = VERBS,
) -> Callable[[_Function], _Function]:
    """Make the decorator for the verbs of one public module.

    A verb's source holds a summary, anything peculiar to its law, and an example. The decorator
    puts the shared sections between them, with an entry for each parameter in the signature.
    `words` fill the blanks of the shared text, and `parameters` describe the law's own.
    """

    def decorate(function: _Function) -> _Function:
        # Help and pickles then name the public module.
        function.__module__ = f"corrdist.{module}"
        if function.__doc__:
            own, prompt, example = inspect.cleandoc(function.__doc__).partition(">>>")
            verb = verbs[function.__name__]
            entries = {**PARAMETERS, **parameters, **verb.parameters}
            code = function.__code__
            names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
            if "margin" in names:
                entries["alternative"] = entries["alternative"].replace('"}}', '", "equivalent"}}')
            listed = "\n".join(_entry(name, entries[name]) for name in names)
            sections = {
                "Parameters": listed.replace("array_like", verb.array_like),
                "Returns": _entry("", verb.returns),
                "Raises": verb.raises and _entry("", f"ValueError\n{verb.raises}"),
                "See Also": see_also(module, function.__name__),
                "Notes": verb.notes,
            }
            parts = [own.rstrip()]
            parts += [
                section(title, text).format_map(words) for title, text in sections.items() if text
            ]
            if cited := references("\n".join(parts)):
                parts.append(section("References", cited))
            function.__doc__ = "\n\n".join(
                [
                    *parts,
                    section("Examples", f">>> from corrdist import {module}\n{prompt}{example}\n"),
                ]
            )
        return function

    return decorate


def _entry(name: str, text: str) -> str:
    """The first line of `text` is the type, and the rest goes indented below it."""
    return (name and f"{name} : ") + text.replace("\n", "\n    ")


def section(title: str, text: str) -> str:
    return f"{title}\n{'-' * len(title)}\n{text}"
