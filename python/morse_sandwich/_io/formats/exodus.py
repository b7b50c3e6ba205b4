"""This module reads Exodus II files with netCDF4.

VTK's reader rounds the coordinates, and scrambles the elements that it does not know. The result
here is laid out as that reader's is, with the same blocks and the same names for vectors.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.spelling import option
from ..._base.system import under_a_plain_name
from ..._base.types import Array, VTKObject
from ..errors import Unreadable
from ..reader_tools.classic_netcdf import check_netcdf
from ..reader_tools.exodus_blocks import Elements, elements_of
from ..reader_tools.sizes import contents, expect
from ..request import Request

DISPLACED, UNDISPLACED = "displaced", "undisplaced"
# The endings of the variables that make one array, by the mesh's dimension.
_ENDINGS = {
    2: (("XX", "YY", "XY"), ("X", "Y")),
    3: (
        ("XX", "YY", "ZZ", "XY", "YZ", "ZX"),
        ("XX", "YY", "ZZ", "XY", "XZ", "YZ"),
        ("X", "Y", "Z"),
    ),
}
_LINEAR_SIZES = {1: 1, 3: 2, 5: 3, 9: 4, 10: 4, 12: 8, 13: 6, 14: 5}  # by VTK's type
Fields = dict[str, Array]


def read(path: Path, request: Request) -> VTKObject:
    netcdf = require("netCDF4", "reading an Exodus file")
    if contents(path)[:3] not in (b"CDF", b"\x89HD"):
        raise Unreadable("it is not a NetCDF file, which an Exodus file is")
    check_netcdf(path)
    with under_a_plain_name(path) as plain, netcdf.Dataset(plain) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        if not {"num_dim", "num_nodes", "num_el_blk"} <= file.dimensions.keys():
            raise Unreadable(
                "it has no nodes or no element blocks; a file of results needs its mesh"
            )
        request.times = file["time_whole"][...].tolist() if "time_whole" in file.variables else []
        step = request.step(max(1, len(request.times or ())))
        require("vtkmodules", f"reading {path.name}")
        return _mesh_of(file, step if request.times else None, request)


def _mesh_of(file: Any, step: int | None, request: Request) -> VTKObject:
    from ..._adapters.vtk.build import vtk_blocks

    dimension = len(file.dimensions["num_dim"])
    if "coordx" in file.variables:
        axes = [file[f"coord{axis}"][...] for axis in "xyz"[:dimension]]
    else:
        axes = list(file["coord"][...])
    points = np.pad(np.column_stack(axes).astype(np.float64), ((0, 0), (0, 3 - dimension)))
    nodal = _with_vectors(_nodal_fields(file, step), dimension)
    points += _displacement(nodal, request)
    ids = (
        file["node_num_map"][...]
        if "node_num_map" in file.variables
        else np.arange(len(points)) + 1
    )

    blocks, names = [], []
    numbers, labels = file["eb_prop1"][...].tolist(), _names(file, "eb_names")
    for index in np.argsort(numbers, kind="stable").tolist():
        block = None
        if (elements := elements_of(file, index + 1)) is not None:
            fields = _with_vectors(_element_fields(file, step, index + 1), dimension)
            block = _block_of(elements, points, ids.astype(np.int64), nodal, fields)
            request.parts_of_vectors |= _parts_in(nodal) | _parts_in(fields)
            size = _LINEAR_SIZES.get(elements.vtk_type)
            request.paraview_differs |= size is not None and elements.offsets[1] != size
        blocks.append(block)
        names.append(
            labels[index] if labels and labels[index] else f"Unnamed block ID: {numbers[index]}"
        )
    if not any(block is not None for block in blocks):
        raise Unreadable("it has no elements")
    return vtk_blocks([vtk_blocks(blocks, names)], ["Element Blocks"])


def _block_of(
    elements: Elements, points: Array, ids: Array, nodal: Fields, own: Fields
) -> VTKObject:
    """It has just the nodes that it uses, in the order of their first use."""
    from ..._adapters.vtk.build import add_arrays, vtk_array, vtk_mesh

    numbers, nodes = elements.numbers.copy(), elements.numbers[elements.is_node]
    expect(0 <= nodes.min() <= nodes.max() < len(points), "an element names a node that it lacks")
    first_use = np.full(len(points), len(nodes))
    first_use[nodes[::-1]] = np.arange(len(nodes))[::-1]
    used = nodes[np.sort(first_use[first_use < len(nodes)])]
    first_use[used] = np.arange(len(used))
    numbers[elements.is_node] = first_use[nodes]

    types = np.full(len(elements.offsets) - 1, elements.vtk_type, np.uint8)
    mesh = vtk_mesh(points[used], types, elements.offsets, numbers)
    add_arrays(mesh.GetPointData(), {name: values[used] for name, values in nodal.items()})
    add_arrays(mesh.GetCellData(), own)
    mesh.GetPointData().SetGlobalIds(vtk_array(ids[used], "GlobalNodeId"))
    mesh.GetPointData().SetPedigreeIds(vtk_array(ids[used], "PedigreeNodeId"))
    _choose_default(mesh, nodal, own)
    return mesh


def _names(file: Any, variable: str) -> list[str]:
    rows = file[variable][...] if variable in file.variables else []
    return [row.tobytes().partition(b"\0")[0].decode(errors="replace").strip() for row in rows]


def _nodal_fields(file: Any, step: int | None) -> Fields:
    """Older files have all the variables in one array."""
    fields = {}
    for i, name in enumerate(_names(file, "name_nod_var")) if step is not None else ():
        own = file.variables.get(f"vals_nod_var{i + 1}")
        fields[name] = file["vals_nod_var"][step, i] if own is None else own[step]
    return fields


def _element_fields(file: Any, step: int | None, block: int) -> Fields:
    names = _names(file, "name_elem_var") if step is not None else []
    table = (
        file["elem_var_tab"][block - 1] if "elem_var_tab" in file.variables else [1] * len(names)
    )
    stored = (file.variables.get(f"vals_elem_var{i + 1}eb{block}") for i in range(len(names)))
    return {n: own[step] for n, own, has in zip(names, stored, table) if has and own is not None}


def _with_vectors(fields: Fields, dimension: int) -> Fields:
    """Each variable by its own name, and also each run such as vel_x, vel_y, vel_z as "vel_"."""
    found = {name: np.asarray(values, np.float64) for name, values in fields.items()}
    names, at = list(fields), 0
    while at < len(names):
        size = 1
        for endings in _ENDINGS.get(dimension, ()):
            stem, run = names[at][: -len(endings[0])], names[at : at + len(endings)]
            if stem and sorted(name.upper() for name in run) == sorted(
                stem.upper() + e for e in endings
            ):
                columns = [found[name] for name in run]
                if len(run) == 2:  # A vector in the plane gets z = 0.
                    columns.append(np.zeros_like(columns[0]))
                found.setdefault(stem, np.column_stack(columns))
                size = len(run)
                break
        at += size
    return found


def _displacement(nodal: Fields, request: Request) -> Array | float:
    """By Exodus's convention, a vector whose name starts with "dis" moves the nodes."""
    names = [n for n, v in nodal.items() if n.upper().startswith("DIS") and v.shape[1:] == (3,)]
    if not names:
        return 0
    if request.array([DISPLACED], [UNDISPLACED]) == UNDISPLACED:
        request.paraview_differs = True
        return 0
    if request.wanted_array is None and nodal[names[0]].any():
        warn(
            f"its nodes are moved by the displacement {names[0]!r}, by up to "
            f"{abs(nodal[names[0]]).max():.3g} along an axis, and are measured there; for the mesh "
            f"as it is stored, set {option('array', UNDISPLACED)}"
        )
    return nodal[names[0]]


def _choose_default(mesh: VTKObject, nodal: Fields, own: Fields) -> None:
    """The default field is the only variable that is in no vector, or else the only vector."""
    sides = (mesh.GetPointData(), nodal), (mesh.GetCellData(), own)
    vectors = [(side, name) for side, fields in sides for name in fields if fields[name].ndim > 1]
    scalars = [
        (side, name)
        for side, fields in sides
        for name in fields.keys() - _parts_in(fields)
        if fields[name].ndim == 1
    ]
    if vectors and len(candidates := scalars or vectors) == 1:
        candidates[0][0].SetActiveScalars(candidates[0][1])


def _parts_in(fields: Fields) -> set[str]:
    """The names of the variables that are also in a vector."""
    stems = {name for name, values in fields.items() if values.ndim > 1}
    return {
        name
        for name in fields.keys() - stems
        if any(name.startswith(s) and set(name[len(s) :].upper()) <= set("XYZ") for s in stems)
    }
