"""The flags that stand for the options of `persistence`, and their meanings."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from .._eigenfunction import eigenfunction
from .._io.read import read


def add_field_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("field and domain")
    add = group.add_argument
    field = group.add_mutually_exclusive_group().add_argument
    field("--scalars", metavar="NAME", help="default: the active or only scalars")
    field("--elevation", choices="xyz", help="use this coordinate as the field")
    field("--eigenfunction", type=int, metavar="K", help="use a surface's Kth eigenfunction")
    add("--component", type=component, metavar="C", help="of a vector: an index or 'magnitude'")
    add("--mask", metavar="NAME", help="an array, or a .npy file; 0 removes the vertex")
    add("--order", metavar="NAME", help="an array, or a .npy file, that breaks ties")
    add("--periodic", nargs="*", type=_axes, metavar="AXES", help="such as x or xy; alone: all")
    add("--ignore-boundary", action="store_true", help="let maxima on the boundary count")


def add_diagram_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("diagram and cycles").add_argument
    add("--superlevel", action="store_true", help="sweep from high to low values")
    add(
        "--min-persistence",
        type=float,
        default=0,
        metavar="P",
        help="keep pairs above P (default 0; -1 keeps the pairs of equal values too)",
    )
    add("--dimensions", nargs="+", type=_dimensions, metavar="D", help="such as 0 2; default: all")
    add("--short", action="store_true", help="tighten the cycles")
    add("--max-cycles", type=int, metavar="N", help="only the N most persistent get a cycle")
    add("--threads", type=int, metavar="N", help="default: every core")


def field_options(arguments: argparse.Namespace, data: Any) -> dict[str, Any]:
    periodic: Any = False
    if arguments.periodic is not None:
        axes = "".join(arguments.periodic)
        periodic = [axis in axes or not axes for axis in "xyz"]
        if isinstance(data, np.ndarray):  # Its last axis is x.
            periodic = periodic[: data.ndim - (arguments.component is not None)][::-1]
    return {
        "scalars": _scalars(arguments, data),
        "component": arguments.component,
        "mask": _name_or_file(arguments.mask),
        "order": _name_or_file(arguments.order),
        "periodic": periodic,
        "ignore_boundary": arguments.ignore_boundary,
    }


def diagram_options(arguments: argparse.Namespace) -> dict[str, Any]:
    wants_cycles = arguments.cycles is not None or arguments.max_cycles is not None
    return {
        "superlevel": arguments.superlevel,
        "min_persistence": arguments.min_persistence,
        "dimensions": arguments.dimensions and [p for part in arguments.dimensions for p in part],
        "cycles": "short" if arguments.short else wants_cycles,
        "max_cycles": arguments.max_cycles,
        "threads": arguments.threads,
    }


def _scalars(arguments: argparse.Namespace, data: Any) -> Any:
    if arguments.eigenfunction is not None:
        return eigenfunction(data, arguments.eigenfunction)
    if arguments.elevation is None:
        return arguments.scalars
    if isinstance(data, np.ndarray):
        raise ValueError("an array is its own field; --elevation is for meshes")
    from .._vtk.surfaces import elevation

    return elevation(data, "xyz".index(arguments.elevation))


def _name_or_file(text: str | None) -> Any:
    return read(text) if text and Path(text).suffix.lower() in (".npy", ".raw") else text


def component(text: str) -> int | str:
    if text.isdecimal():
        return int(text)
    if text.lower() != "magnitude":
        raise argparse.ArgumentTypeError(f"{text!r} is neither an index nor 'magnitude'")
    return text


def _axes(text: str) -> str:
    if not set(text.lower()) <= set("xyz,"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a choice among x, y and z")
    return text.lower()


def _dimensions(text: str) -> list[int]:
    if not set(text.split(",")) <= set("0123"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a dimension from 0 to 3")
    return [int(part) for part in text.split(",")]
