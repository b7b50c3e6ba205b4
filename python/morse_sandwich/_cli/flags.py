"""This module makes flags from the options' declarations, and adds the shared flags."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any

from .._base.kinds import parse_number
from .._base.options import Option, options_in
from .._base.spelling import as_flag
from .._model.options import HEADINGS, PER_VERTEX, Solid

_ON_THE_COMMAND_LINE = {
    **dict.fromkeys(PER_VERTEX, "It may be a .npy file."),
    "periodic": "Give them as x or xy, or none for all.",
    "columns": "Give names, or numbers from 0 such as 2-8 or 0,3.",
}
_SIGNED_DISTANCE = (
    "Use the signed distance to a solid as the field, negative inside. The solid is part of an "
    "image, such as a segmentation, or the inside of a closed surface."
)


def add_flags(
    parser: argparse.ArgumentParser, options: Sequence[Option], for_files: bool = True
) -> None:
    """With `for_files`, a shape with no field can be given one."""
    if any(option.name == "scalars" for option in options):
        options = [*options, *options_in(Solid)]
    options = [option for option in options if option.kind.flag is not None]
    names = [option.name for option in options]
    for heading in HEADINGS:
        group = parser.add_argument_group(heading.lower())
        for option in (option for option in options if option.heading == heading):
            add = group.add_argument
            if option.name == "scalars" and for_files:
                add = group.add_mutually_exclusive_group().add_argument
                add("--elevation", choices="xyz", help="Use this coordinate as the field.")
                add(
                    "--eigenfunction",
                    type=int,
                    metavar="K",
                    help="Use a surface's Kth eigenfunction.",
                )
                names += ["elevation", "eigenfunction"]
            if option.name == "solid_from":
                add("--signed-distance", action="store_true", default=None, help=_SIGNED_DISTANCE)
                names.append("signed_distance")
            text = f"{option.text} {_ON_THE_COMMAND_LINE.get(option.name, '') * for_files}"
            keywords = {"default": option.default, **(option.kind.flag or {})}
            add(as_flag(option.name, None), help=text.strip().replace("%", "%%"), **keywords)
    parser.set_defaults(option_names=names)


def keywords_of(arguments: argparse.Namespace) -> dict[str, Any]:
    """The options that have a value, by their names in Python."""
    given = {name: getattr(arguments, name) for name in arguments.option_names}
    if given.get("dimensions"):
        given["dimensions"] = [p for part in given["dimensions"] for p in part]
    for option in options_in(Solid) if not given.get("signed_distance") else ():
        if given.pop(option.name, option.default) != option.default:
            raise ValueError(
                f"{as_flag(option.name, None)} is for --signed-distance; give that too"
            )
    return {name: value for name, value in given.items() if value is not None}


def add_reading_flags(parser: argparse.ArgumentParser, has_step: bool = True) -> Any:
    """Gives the group of flags that exclude --step."""
    group = parser.add_argument_group("reading")
    group.add_argument(
        "--array", metavar="NAME", help="The name of the data set to read, if the file has several."
    )
    text = "Give up on a file if reading it takes more seconds than this. The default is 600."
    group.add_argument("--read-timeout", type=_seconds, default=600, metavar="S", help=text)
    if not has_step:
        return None
    steps = group.add_mutually_exclusive_group()
    steps.add_argument("--step", type=int, metavar="N", help="The time step, counted from 0.")
    return steps


def _seconds(text: str) -> float:
    if not parse_number(text) > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return parse_number(text)
