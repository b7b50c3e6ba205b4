"""Warnings and errors on their way to the user."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

# What bad input or a lacking machine raises. Anything else is our bug, and keeps its traceback.
USER_ERRORS = (ValueError, TypeError, OSError, ImportError, MemoryError)

_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in the package we are."""
    if (collector := _collector.get()) is not None:
        collector.append(message)
        return
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("morse_sandwich."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Divert our warnings on this thread, for a shell that shows them in its own way."""
    messages: list[str] = []
    token = _collector.set(messages)
    try:
        yield messages
    finally:
        _collector.reset(token)


class OutOfMemory(MemoryError):
    """One that says what was being done."""


@contextmanager
def memory_explained(explain: Callable[[], tuple[str, str]]) -> Iterator[None]:
    """`explain` gives what is being done, and what would need less. The innermost one speaks."""
    try:
        yield
    except OutOfMemory:
        raise
    except MemoryError:
        raise OutOfMemory("out of memory while {}; {}".format(*explain())) from None


class Failure(NamedTuple):
    """An error on one rank, as a message for the others."""

    message: str

    @classmethod
    def of(cls, error: BaseException, rank: int) -> Failure:
        text = one_line(error)
        if not isinstance(error, USER_ERRORS):
            text = f"{type(error).__name__}: {text}" if text else "it was aborted"
        return cls(f"{text} (on rank {rank})")

    @staticmethod
    def raised(value: Any) -> Any:
        """The value, unless it is a failure."""
        if isinstance(value, Failure):
            raise ValueError(value.message)
        return value


def one_line(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError) and str(error) in ("", "std::bad_alloc"):
        return "out of memory"
    return " ".join(str(error).split())
