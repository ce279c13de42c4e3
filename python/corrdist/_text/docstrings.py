"""Parameter descriptions that many docstrings share."""

import re
import textwrap
from collections.abc import Callable
from typing import TypeVar

_Function = TypeVar("_Function", bound=Callable[..., object])

_SHARED = {
    "q": """\
q : array_like
    Probability, from 0 to 1.""",
    "out": """\
out : ndarray, optional
    A float array to fill and return. It may be one of the inputs.""",
    "workers": """\
workers : int, default 1
    Number of threads; -1 uses every core. It does not change the result.""",
    "size, rng": """\
size : int or tuple of int, optional
    Shape of the sample. By default, one draw for each set of parameters.
rng : numpy.random.Generator or int, optional
    The generator, or a seed for one.""",
}


def describing(**entries: str) -> Callable[[_Function], _Function]:
    """Make a decorator that replaces each docstring line `{name}` with that entry."""
    texts = _SHARED | entries

    def expand(line: re.Match[str]) -> str:
        return textwrap.indent(texts[line["name"]], line["indent"])

    def decorate(function: _Function) -> _Function:
        if function.__doc__:
            pattern = r"^(?P<indent> *)\{(?P<name>[\w, ]+)\}$"
            function.__doc__ = re.sub(pattern, expand, function.__doc__, flags=re.MULTILINE)
        return function

    return decorate
