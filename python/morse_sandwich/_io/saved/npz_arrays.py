"""This module saves and loads the positions and the domain in a diagram's or graph's .npz."""

from __future__ import annotations

import math
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import native
from ..._base.types import Array
from ..._model.domain import Complex, Domain, Grid
from ..._model.geometry import Landmarks, Places, Points, Rectilinear
from ..atomic import atomic
from ..reader_tools.npz_members import read_member
from .columns import check_range, column


def write_arrays(arrays: dict[str, Any], path: Path) -> None:
    with atomic(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **arrays)


def read_arrays(path: Path) -> dict[str, Array]:
    try:
        with zipfile.ZipFile(path) as archive:
            return {
                member.filename.removesuffix(".npy"): read_member(archive, member)
                for member in archive.infolist()
            }
    except MemoryError:
        raise
    except Exception as error:  # zipfile and NumPy's header parser raise many kinds.
        raise ValueError(f"it is cut short, damaged or not an .npz of numbers ({error})") from None


def place_arrays(places: Places, vertices: list[Array]) -> dict[str, Any]:
    """A lattice, or else the positions of these vertices."""
    if isinstance(places, Rectilinear):
        axes = dict(zip(("axis_x", "axis_y", "axis_z"), places.axes))
        return {**axes, "origin": places.origin, "direction": places.direction}
    used = np.unique(np.concatenate(vertices))
    return {"vertices": used, "points": places.positions(used)}


def places_of(arrays: dict[str, Array]) -> Rectilinear | Landmarks:
    if "axis_x" in arrays:
        return Rectilinear(
            [column(arrays, f"axis_{axis}", "f", (None,)) for axis in "xyz"],
            column(arrays, "origin", "f", (3,)),
            column(arrays, "direction", "f", (3, 3)),
        )
    vertices = column(arrays, "vertices", "i", (None,))
    if (vertices[1:] <= vertices[:-1]).any():
        raise ValueError("its 'vertices' are not sorted")
    return Landmarks(vertices, column(arrays, "points", "f", (len(vertices), 3)))


def check_placed(vertices: list[Array], places: Rectilinear | Landmarks) -> None:
    for ids in vertices:
        if isinstance(places, Rectilinear):
            check_range(ids, "vertex ids", 0, math.prod(map(len, places.axes)))
        elif not np.isin(ids, places.vertices).all():
            raise ValueError("it lacks the positions of some vertices")


def domain_arrays(domain: Domain) -> dict[str, Any]:
    arrays: dict[str, Any] = {}
    if isinstance(domain.geometry, Points) and domain.geometry.points is not None:
        arrays["domain_points"] = domain.geometry.points
    if isinstance(domain, Grid):
        return arrays | {"domain_size": domain.size}
    return arrays | {f"domain_cells_{i}": block for i, block in enumerate(domain.rows())}


def domain_of(arrays: dict[str, Array], places: Rectilinear | Landmarks, count: int) -> Domain:
    points = (
        column(arrays, "domain_points", "iuf", (count, 3)) if "domain_points" in arrays else None
    )
    if "domain_size" not in arrays:
        names = [name for name in arrays if name.startswith("domain_cells_")]
        cells = [native(column(arrays, name, "iu", (None, None))) for name in names]
        for block in cells:
            check_range(block, "domain_cells", 0, count)
        return Complex(cells, Points(points))
    size = tuple(column(arrays, "domain_size", "i", (3,)).tolist())
    is_other = isinstance(places, Rectilinear) and tuple(map(len, places.axes)) != size
    if min(size) < 0 or math.prod(size) != count or is_other:
        raise ValueError("its 'domain_size' does not match its other arrays")
    periodic = column(
        {"domain_periodic": np.zeros(3, bool), **arrays}, "domain_periodic", "b", (3,)
    )
    return Grid(
        size,
        tuple(periodic.tolist()),
        places if isinstance(places, Rectilinear) else Points(points),
    )
