"""An option is declared once here, and becomes a keyword, a flag and a filter's property."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

G = TypeVar("G", bound="Options")


_DECLARED: dict[type, list[Option]] = {}


def _same(value: Any, *_: Any) -> Any:
    return value


@dataclass(frozen=True)
class Kind:
    """A kind of value, as each of the three ways in has it."""

    # In Python: from a value and its option's name to the checked value, which must pass again.
    check: Callable[[Any, str], Any] = _same
    # As a flag: the keywords for argparse. With None there is no flag.
    flag: Mapping[str, Any] | None = None
    # As a property: the type of its elements, or None. `count` is None for a list of any length.
    element: type | None = None
    count: int | None = 1
    # From the argument of a filter's Set method and the property's name to what the filter holds,
    # and from that to the option's value.
    hold: Callable[[Any, str], Any] = _same
    value_of: Callable[[Any], Any] = _same
    # What ParaView's panel offers: these choices, or the domain of that name in
    # scripts/descriptors.
    choices: Mapping[int, str] | None = None
    domain: str = ""


@dataclass(frozen=True)
class Option:
    """`text` is the flag's help and the property's tooltip. The panel adds `in_panel` to it."""

    kind: Kind
    default: Any
    text: str
    heading: str
    in_panel: str = ""
    is_advanced: bool = False
    name: str = ""


def declare(kind: Kind, default: Any, text: str, heading: str, **more: Any) -> Any:
    """A field of a frozen dataclass that derives from Options."""
    return field(default=default, metadata={"": Option(kind, default, text, heading, **more)})


@dataclass(frozen=True)
class Options:
    """Options that travel together. Give them by keyword."""

    def __post_init__(self) -> None:
        for option in _declared(type(self)):
            if (value := getattr(self, option.name)) is not option.default:
                object.__setattr__(self, option.name, option.kind.check(value, option.name))

    @classmethod
    def of(cls: type[G], given: Mapping[str, Any]) -> G:
        """From those of the keywords that are its own."""
        return cls(**{o.name: given[o.name] for o in _declared(cls) if o.name in given})


def _declared(group: Any) -> list[Option]:
    if group not in _DECLARED:
        _DECLARED[group] = [replace(each.metadata[""], name=each.name) for each in fields(group)]
    return _DECLARED[group]


def options_in(*groups: type[Options], without: str = "", **defaults: Any) -> list[Option]:
    """`without` has names to leave out, and `defaults` replaces those of the declarations."""
    found = (option for group in groups for option in _declared(group))
    return [
        replace(option, default=defaults.get(option.name, option.default))
        for option in found
        if option.name not in without.split()
    ]
