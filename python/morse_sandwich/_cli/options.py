"""The flags that stand for the options of `persistence`, and their meanings."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from .._api.eigenfunction import eigenfunction
from .._base.types import Array
from .._io.read import read
from .._model.domain import CONNECTIVITIES
from .._model.placement import grid_axes
from .._model.volume import Stored


def add_reading_options(parser: argparse.ArgumentParser) -> Any:
    """Gives the group of flags that exclude --step."""
    group = parser.add_argument_group("reading")
    group.add_argument("--array", metavar="NAME", help="the data set, in a file that has several")
    group.add_argument(
        "--read-timeout",
        type=_seconds,
        default=600,
        metavar="S",
        help="give up on a file whose reader takes longer (default 600)",
    )
    steps = group.add_mutually_exclusive_group()
    steps.add_argument("--step", type=int, metavar="N", help="the time step, counted from 0")
    return steps


def add_nodata_option(group: Any) -> None:
    text = "remove the vertices that have this value; it can be repeated"
    group.add_argument("--nodata", type=_number, action="append", metavar="VALUE", help=text)


def add_connectivity_option(group: Any) -> None:
    text = "of a grid: faces is 4 or 6 neighbours, corners 8 or 26; default: triangulated, 6 or 14"
    group.add_argument("--connectivity", choices=CONNECTIVITIES[1:], help=text)


def add_relative_option(group: Any) -> None:
    text = "P is a share of the field's range: 0.05 is 5%%"
    group.add_argument("--relative", action="store_true", help=text)


def add_field_options(parser: argparse.ArgumentParser, for_pairs: bool = True) -> None:
    group = parser.add_argument_group("field and domain")
    add = group.add_argument
    field = group.add_mutually_exclusive_group().add_argument
    field("--scalars", metavar="NAME", help="default: the active or only scalars")
    field("--elevation", choices="xyz", help="use this coordinate as the field")
    field("--eigenfunction", type=int, metavar="K", help="use a surface's Kth eigenfunction")
    add("--component", type=component, metavar="C", help="of a vector: an index or 'magnitude'")
    add("--mask", metavar="NAME", help="an array, or a .npy file; 0 removes the vertex")
    add_nodata_option(group)
    add("--spacing", nargs="+", type=float, metavar="H", help="of an array or image: x, y and z")
    add("--origin", nargs="+", type=float, metavar="X", help="of an array or image: x, y and z")
    add("--periodic", nargs="*", type=_axes, metavar="AXES", help="such as x or xy; alone: all")
    add_connectivity_option(group)
    if not for_pairs:
        return
    add("--order", metavar="NAME", help="an array, or a .npy file, that breaks ties")
    add("--ignore-boundary", action="store_true", help="let maxima on the boundary count")


def add_diagram_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("diagram, cycles and regions")
    add = group.add_argument
    add("--superlevel", action="store_true", help="sweep from high to low values")
    add(
        "--min-persistence",
        type=float,
        default=0,
        metavar="P",
        help="keep pairs above P (default 0; -1 keeps the pairs of equal values too)",
    )
    add_relative_option(group)
    wanted = "such as 0 2; default: all, but 0 1 for a point cloud"
    add("--dimensions", nargs="+", type=_dimensions, metavar="D", help=wanted)
    add("--short", action="store_true", help="tighten the cycles")
    add("--max-cycles", type=int, metavar="N", help="only the N most persistent get a cycle")
    add("--max-regions", type=int, metavar="N", help="only the N most persistent get a region")
    add("--threads", type=int, metavar="N", help="default: every core")


def field_options(arguments: argparse.Namespace, data: Any) -> dict[str, Any]:
    periodic: Any = False
    if arguments.periodic is not None:
        axes = "".join(arguments.periodic)
        periodic = [axis in axes or not axes for axis in "xyz"]
        if isinstance(data, (np.ndarray, Stored)):
            periodic = per_array_axis(periodic, False, data, arguments)
    return {
        **_placement(arguments, data),
        "nodata": arguments.nodata,
        "scalars": _scalars(arguments, data),
        "component": arguments.component,
        "mask": _name_or_file(arguments.mask),
        "periodic": periodic,
        "connectivity": arguments.connectivity,
    }


def order_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {"order": _name_or_file(arguments.order), "ignore_boundary": arguments.ignore_boundary}


def per_array_axis(
    xyz: list[Any], rest: Any, array: Array | Stored, arguments: argparse.Namespace
) -> Any:
    shape = array.shape[: len(array.shape) - (arguments.component is not None)]
    given = dict(zip(grid_axes(shape), xyz))
    return [given.get(axis, rest) for axis in range(len(shape))]


def _placement(arguments: argparse.Namespace, data: Any) -> dict[str, Any]:
    """The options for an array. An image is changed in place."""
    options = {}
    for name, default in (("spacing", 1.0), ("origin", 0.0)):
        if (given := getattr(arguments, name)) is None:
            continue
        if len(given) > 3 or not np.isfinite(given).all() or (default and not all(given)):
            raise ValueError(f"--{name} takes up to 3 finite numbers, and a spacing is not 0")
        xyz = given * 3 if len(given) == 1 else [*given, default][:3]
        if isinstance(data, (np.ndarray, Stored)):
            options[name] = per_array_axis(xyz, default, data, arguments)
        elif data.IsA("vtkImageData"):
            getattr(data, f"Set{name.title()}")(*xyz)
        else:
            raise ValueError(f"--{name} is for arrays and images; this data has its own points")
    return options


def diagram_options(arguments: argparse.Namespace) -> dict[str, Any]:
    wants_cycles = arguments.cycles is not None or arguments.max_cycles is not None
    return {
        "superlevel": arguments.superlevel,
        "min_persistence": arguments.min_persistence,
        "dimensions": arguments.dimensions and [p for part in arguments.dimensions for p in part],
        "cycles": "short" if arguments.short else wants_cycles,
        "max_cycles": arguments.max_cycles,
        "regions": arguments.regions is not None or arguments.max_regions is not None,
        "max_regions": arguments.max_regions,
        "relative": arguments.relative,
        "threads": arguments.threads,
    }


def _scalars(arguments: argparse.Namespace, data: Any) -> Any:
    if arguments.eigenfunction is not None:
        return eigenfunction(data, arguments.eigenfunction)
    if arguments.elevation is None:
        return arguments.scalars
    if isinstance(data, (np.ndarray, Stored)):
        raise ValueError("an array is its own field; --elevation is for meshes")
    from .._adapters.vtk.surfaces import elevation

    return elevation(data, "xyz".index(arguments.elevation))


def _name_or_file(text: str | None) -> Any:
    return read(text) if text and names_a_file(text) else text


def names_a_file(text: str) -> bool:
    return Path(text).suffix.lower() in (".npy", ".raw")


def component(text: str) -> int | str:
    if text.isdecimal():
        return int(text)
    if text.lower() != "magnitude":
        raise argparse.ArgumentTypeError(f"{text!r} is neither an index nor 'magnitude'")
    return text


def _number(text: str) -> float:
    """A whole one stays exact."""
    try:
        return int(text) if text.lstrip("+-").isdecimal() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number") from None


def _seconds(text: str) -> float:
    if not _number(text) > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return _number(text)


def _axes(text: str) -> str:
    if not set(text.lower()) <= set("xyz,"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a choice among x, y and z")
    return text.lower()


def _dimensions(text: str) -> list[int]:
    if not set(text.split(",")) <= set("0123"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a dimension from 0 to 3")
    return [int(part) for part in text.split(",")]
