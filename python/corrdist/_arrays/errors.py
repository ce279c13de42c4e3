"""The package's warnings, and the one way in which it issues them."""

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType

from .._text.names import public

_PACKAGE_DIRECTORY = os.path.dirname(os.path.dirname(__file__)) + os.sep

Messages = dict[type[Warning], str]

_held: ContextVar[Messages | None] = ContextVar("held_warnings", default=None)


@public()
class DomainWarning(RuntimeWarning):
    """An argument lay outside its domain, and that element of the result is NaN."""


@public()
class ConvergenceWarning(RuntimeWarning):
    """A computation on valid input did not converge, and that element of the result is NaN."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called into the package, unless warnings are being held."""
    held = _held.get()
    if held is not None:
        held.setdefault(category, message)
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_DIRECTORY):
        level += 1
        frame = frame.f_back
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def held_warnings() -> Iterator[Messages]:
    """Keep this thread's first `warn` message of each category instead of issuing it."""
    held: Messages = {}
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def release(held: Messages) -> None:
    """Issue the warnings that `held_warnings` kept."""
    for category, message in held.items():
        warn(message, category)
