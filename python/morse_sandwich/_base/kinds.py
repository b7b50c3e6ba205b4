"""This module defines the kinds of value that options have, such as a switch or a level."""

from __future__ import annotations

import numbers
from argparse import ArgumentTypeError
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .checks import as_number, flag, real_number, whole_number
from .options import Kind
from .spelling import option

_NO_COMPONENT, _MAGNITUDE = -2, -1


def with_flag(kind: Kind, **keywords: Any) -> Kind:
    """With other keywords for argparse, or with none and so no flag."""
    return replace(kind, flag={**(kind.flag or {}), **keywords} if keywords else None)


def choice(notes: Mapping[str, str] | None = None, /, **values: Any) -> Kind:
    """By the text that the panel shows. A property takes that text too, or its place. The
    `notes` explain some values in an error."""
    texts, known = list(values), list(values.values())

    def refusal(name: str, allowed: list[str], value: Any) -> ValueError:
        listing = f"{', '.join(allowed[:-1])} or {allowed[-1]}"
        return ValueError(f"{name} must be {listing}, not {value!r}")

    def check(value: Any, name: str) -> Any:
        if np.ndim(value) or value not in known:
            said = notes or {}
            allowed = [f"{v!r} ({said[v]})" if v in said else repr(v) for v in known]
            raise refusal(name, allowed, value)
        return known[known.index(value)]

    def hold(value: Any, name: str) -> int:
        for listed in (texts, known, list(range(len(texts)))):
            if value in listed:
                return listed.index(value)
        raise refusal(name, [f"{text!r} ({i})" for i, text in enumerate(texts)], value)

    words = {"choices": [value for value in known if isinstance(value, str)]}
    return Kind(check, words, int, 1, hold, known.__getitem__, dict(enumerate(texts)))


def parse_number(text: str) -> float:
    """A whole one stays exact."""
    try:
        return int(text) if text.lstrip("+-").isdecimal() else float(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a number") from None


def _parse_component(text: str) -> int | str:
    if not text.isdecimal() and text.lower() != "magnitude":
        raise ArgumentTypeError(f"{text!r} is neither an index nor 'magnitude'")
    return int(text) if text.isdecimal() else text


def _parse_axes(text: str) -> str:
    if not set(text.lower()) <= set("xyz,"):
        raise ArgumentTypeError(f"{text!r} is not a choice among x, y and z")
    return text.lower()


def _parse_dimensions(text: str) -> list[int]:
    if not set(text.split(",")) <= set("0123"):
        raise ArgumentTypeError(f"{text!r} is not a dimension from 0 to 3")
    return [int(part) for part in text.split(",")]


def _check_numbers(given: Any, name: str) -> tuple[float, ...]:
    values = [] if given is None else list(given) if np.ndim(given) == 1 else [given]
    for value in (values := list(map(as_number, values))):
        if not isinstance(value, numbers.Real):
            raise TypeError(f"{name} must be a number, or a list of numbers, not {value!r}")
    return tuple(values)


def _check_dimensions(given: Any, name: str) -> tuple[int, ...]:
    several = hasattr(as_number(given), "__iter__")
    chosen = {whole_number(p, name) for p in (given if several else [given])}
    if not chosen <= {0, 1, 2, 3}:
        raise ValueError(f"{name} must be from 0 to 3, not {max(chosen)}")
    return tuple(sorted(chosen))


def _check_level(given: Any, name: str) -> float:
    level = real_number(given, name)
    is_whole = isinstance(as_number(given), numbers.Integral) and abs(level) < 2**63
    return int(given) if is_whole else level


def _check_age(given: Any, name: str) -> float:
    if not 0 <= (age := real_number(given, name)) < 1:
        raise ValueError(
            f"{option(name)} is a share of a loop's life, so it must be from 0 up to, but not "
            f"including, 1, and is {age:g}; for a value of the field, give {option('ring_level')}"
        )
    return age


def _at_most_one(held: tuple[float, ...]) -> float | None:
    if len(held) > 1:
        raise ValueError(f"one value is wanted, not the {len(held)} values {held}")
    return held[0] if held else None


def _hold_component(value: int | str | None, _: str) -> int:
    if value is None:
        return _NO_COMPONENT
    return _MAGNITUDE if str(value).lower() == "magnitude" else int(value)


def _hold_integers(values: Any, _: str) -> tuple[int, ...]:
    return tuple(int(value) for value in np.ravel(values))


def _hold_rows(values: Any, name: str) -> tuple[int, ...]:
    return tuple(row for row in _hold_integers(values, name) if row != -1)


SWITCH = Kind(flag, {"action": "store_true"}, bool, hold=lambda value, _: bool(value))
NUMBER = Kind(real_number, {"type": float, "metavar": "P"}, float, hold=lambda v, _: float(v))
WHOLE = Kind(element=int, hold=lambda value, _: int(value or 0), domain="from 0")
# None in Python is 0 in a property.
LIMIT = replace(
    WHOLE, check=whole_number, flag={"type": int, "metavar": "N"}, value_of=lambda n: n or None
)
NUMBERS = Kind(
    _check_numbers,
    {"type": parse_number, "action": "append", "metavar": "VALUE", "default": None},
    float,
    count=None,
    hold=_check_numbers,
)
# None in Python is an empty list in a property.
# A value of the field. A whole one stays exact, as a 64-bit field needs.
LEVEL = replace(
    NUMBERS,
    check=_check_level,
    flag={"type": parse_number, "metavar": "VALUE"},
    value_of=_at_most_one,
)
RESOLUTION = replace(
    LIMIT, check=lambda n, name: whole_number(n, option(name), least=8), value_of=int
)
AGE = replace(NUMBER, check=_check_age, flag={"type": float, "metavar": "AGE"})
# ParaView gives these a slider, whose ends it gets from the filter's method of that name.
THRESHOLD = replace(NUMBER, domain="ThresholdRange")
SLIDER = replace(NUMBER, domain="LevelRange", flag=None)
TEXT = Kind(element=str, hold=lambda text, _: text or "", value_of=lambda text: text or None)
# Rows of a diagram. ParaView reads them back, as the filters keep them up to date.
ROWS = Kind(element=int, count=None, hold=_hold_rows, domain="rows")
FIELD = Kind(flag={"metavar": "NAME"}, element=str, domain="field")
ARRAY = Kind(
    flag={"metavar": "NAME"},
    element=str,
    hold=lambda name, _: "" if name in (None, "None") else str(name),
    value_of=lambda name: name or None,
    domain="array",
)
COLUMNS = Kind(
    flag={"nargs": "+", "metavar": "C", "default": None},
    element=str,
    count=None,
    hold=lambda names, _: (names,) if isinstance(names, str) else tuple(names),
    domain="columns",
)
COMPONENT = Kind(
    flag={"type": _parse_component, "metavar": "C"},
    element=int,
    hold=_hold_component,
    value_of=lambda held: {_NO_COMPONENT: None, _MAGNITUDE: "magnitude"}.get(held, held),
    choices={_NO_COMPONENT: "(scalar)", _MAGNITUDE: "magnitude", **{i: str(i) for i in range(9)}},
)
AXES = Kind(
    flag={"nargs": "*", "type": _parse_axes, "metavar": "AXES", "default": None},
    element=int,
    count=3,
    hold=lambda flags, name: _hold_integers(flags, name) * (3 if np.size(flags) == 1 else 1),
    domain="flags",
)
PER_AXIS = Kind(flag={"nargs": "+", "type": float, "metavar": "X"})
DIMENSIONS = Kind(
    _check_dimensions,
    {"nargs": "+", "type": _parse_dimensions, "metavar": "D"},
    int,
    count=None,
    hold=lambda chosen, name: _hold_integers(range(4) if chosen is None else chosen, name),
    value_of=lambda held: None if set(held) == {0, 1, 2, 3} else held,
    choices={0: "0: components", 1: "1: loops", 2: "2: cavities", 3: "3: closed volumes"},
)
