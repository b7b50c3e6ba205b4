"""This module reads XDMF files with lxml and h5py.

VTK's readers cut doubles to floats, choose a step by its time and not by its number, and know only
one of the two ways to write a hyperslab.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._base.checks import require
from ..._base.types import VTKObject
from ..errors import Unreadable
from ..reader_tools.sizes import expect, refuse_deeper
from ..reader_tools.xdmf_items import Items, split_address
from ..reader_tools.xdmf_tree import Element, Tree, is_include, said, text_of
from ..request import Request

# A step is known by its time, and by how many earlier ones in its series have that time.
_Step = tuple[float, int]


class _Contents(NamedTuple):
    """The uniform grids under an element: those of every step, and those of each."""

    always: list[Element]
    by_step: dict[_Step, list[Element]]
    is_composite: bool = False


def read(path: Path, request: Request) -> VTKObject:
    tree = Tree(path)
    domains = tree.children(tree.root, "Domain")
    if not domains:
        raise Unreadable("it has no Domain, so it is not an XDMF file")
    contents = _contents_of(domains[0], tree, 0)
    steps = list(contents.by_step)
    if not any(repeat for _, repeat in steps):  # After a restart, only the file's order is sound.
        steps.sort()
    request.times = [time for time, _ in steps] or None
    grids = contents.always + (contents.by_step[steps[request.step(len(steps))]] if steps else [])
    if not grids:
        raise Unreadable("it has no grid")
    require("vtkmodules", f"reading {path.name}")
    from ..reader_tools.xdmf_grids import data_of

    return data_of(grids, tree, contents.is_composite)


def parts(path: Path) -> Iterator[Path]:
    for element in Tree(path).elements():
        form, text = said(element, "Format"), text_of(element)
        name = element.get("href") if is_include(element) else None
        if name := name or {"binary": text, "hdf": split_address(text)[0]}.get(form):
            yield path.parent / name


def _contents_of(element: Element, tree: Tree, depth: int) -> _Contents:
    refuse_deeper(depth)
    is_collection = said(element, "GridType", "Type") in ("collection", "tree")
    if element.tag == "Grid" and not is_collection:
        return _Contents([element], {})
    grids = tree.children(element, "Grid")
    inner = [_contents_of(grid, tree, depth + 1) for grid in grids]
    is_composite = any(each.is_composite for each in inner)
    by_step: dict[_Step, list[Element]] = {}
    if (times := _times_of(element, grids, tree)) is not None:
        for step, each in zip(_steps_at(times, grids), inner):
            for own, leaves in each.by_step.items() or [(step, [])]:
                by_step.setdefault(own, []).extend(each.always + leaves)
        return _Contents([], by_step, is_composite)

    always, has_series = [], any(len(each.by_step) > 1 for each in inner)
    for each in inner:
        always += each.always
        for step, leaves in each.by_step.items():
            # A field that was written just once, such as a material's, holds at every step.
            is_constant = has_series and len(each.by_step) == 1
            (always if is_constant else by_step.setdefault(step, [])).extend(leaves)
    return _Contents(always, by_step, is_composite or is_collection)


def _times_of(element: Element, grids: list[Element], tree: Tree) -> list[float] | None:
    """The time of each of its grids, or None if those are not a series."""
    own = [_time_of(grid) for grid in grids]
    if said(element, "CollectionType") != "temporal":
        is_series = None not in own and len(set(own)) > 1
        return [time or 0.0 for time in own] if is_series else None
    listed = np.arange(len(grids))
    for time in tree.children(element, "Time")[:1]:
        with Items(tree) as items:
            numbers = np.concatenate([[], *(part.reshape(-1) for part in items.of(time))])
        if said(time, "TimeType", "Type") == "hyperslab":
            listed = numbers[0] + numbers[1] * listed
        elif said(time, "TimeType", "Type") == "list":
            expect(len(numbers) >= len(grids), "its list of times is shorter than its series")
            listed = numbers
    return [float(given if time is None else time) for time, given in zip(own, listed)]


def _time_of(grid: Element) -> float | None:
    time = grid.find("Time")
    return None if time is None or not time.get("Value") else float(time.get("Value"))


def _steps_at(times: list[float], grids: list[Element]) -> list[_Step]:
    """Grids with one time are steps of their own, unless they are its pieces or its fields.

    Pieces have different names, which come again at every time.
    """
    names: dict[float, list[object]] = {}
    for time, grid in zip(times, grids):
        fields = tuple(field.get("Name") for field in grid.iterfind("Attribute"))
        names.setdefault(time, []).append((grid.get("Name"), fields))
    first = next(iter(names.values()), [])
    are_parts = len(set(first)) == len(first) and all(each == first for each in names.values())
    seen, steps = Counter[float](), []
    for time in times:
        steps.append((time, 0 if are_parts else seen[time]))
        seen[time] += 1
    return steps
