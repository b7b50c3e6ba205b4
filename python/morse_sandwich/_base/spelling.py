"""This module spells an option's name as the user types it in Python, a shell or ParaView."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Spelling = Callable[[str, object], str]


def as_keyword(name: str, value: object) -> str:
    return name if value is None else f"{name}={value!r}"


def as_flag(name: str, value: object) -> str:
    flag = ("--no-" if value is False else "--") + name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return flag
    return " ".join([flag, *map(str, value if isinstance(value, tuple) else [value])])


def as_property(name: str, value: object) -> str:
    label = {"nodata": "NoData", "scalars": "ScalarField"}.get(name, name.title().replace("_", ""))
    return label if value is None else f"{label} = {value}"


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=as_keyword)


def option(name: str, value: object = None) -> str:
    """For a message. `name` is the keyword in Python."""
    return _spelling.get()(name, value)


@contextmanager
def options_spelled(spelling: Spelling) -> Iterator[None]:
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)
