"""The names under which public classes show in help and in pickles."""

from collections.abc import Callable
from typing import TypeVar

_Class = TypeVar("_Class", bound=type)


def public(module: str = "corrdist") -> Callable[[_Class], _Class]:
    """Name the module that exports a class, so that pickles outlive a move of its file."""

    def decorate(cls: _Class) -> _Class:
        cls.__module__ = module
        return cls

    return decorate
