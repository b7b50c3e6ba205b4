"""This module issues, collects and formats the warnings and errors that the user sees."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple

from .memory import shortfall

# What bad input or a lacking machine raises. Anything else is our bug, and keeps its traceback.
USER_ERRORS = (ValueError, TypeError, OSError, ImportError, MemoryError)

_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


def warn(message: str) -> None:
    """Warn at the caller's line, however deep in the package we are."""
    if (listener := _listener.get()) is not None:
        listener(message)
        return
    frame: Any = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("morse_sandwich."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)


@contextmanager
def warnings_sent_to(listener: Callable[[str], object]) -> Iterator[None]:
    """Divert our warnings on this thread, for a shell that shows them in its own way."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    messages: list[str] = []
    with warnings_sent_to(messages.append):
        yield messages


class OutOfMemory(MemoryError):
    """One that says what was being done."""


@contextmanager
def memory_explained(explain: Callable[[], tuple[str, str]]) -> Iterator[None]:
    """`explain` gives what is being done, and what would need less. The innermost one speaks."""
    try:
        yield
    except OutOfMemory:
        raise
    except MemoryError as error:
        task, remedy = explain()
        raise OutOfMemory(f"out of memory while {task}: {shortfall(error)}; {remedy}") from None


@contextmanager
def named_in_errors(name: str) -> Iterator[None]:
    """For one of many inputs."""
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{name}: {error}") from None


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
    if isinstance(error, MemoryError) and not isinstance(error, OutOfMemory):
        return f"out of memory: {shortfall(error)}"
    return " ".join(str(error).split())


def counted(count: int, noun: str) -> str:
    """Gives "1 loop" or "1,200 loops"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
