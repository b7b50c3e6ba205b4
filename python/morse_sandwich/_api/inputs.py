"""This module chooses the adapter that converts an input to a domain and a field."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

import numpy as np

from .._adapters.arrays import from_array
from .._adapters.meshes import from_mesh
from .._adapters.sliced import computed
from .._base.job import Job
from .._base.messages import memory_explained
from .._base.ragged import checksum
from .._model.domain import Complex, Domain
from .._model.field import Field
from .._model.geometry import Points
from .._model.memos import remembered_by
from .._model.mesh import Mesh
from .._model.options import InputOptions


def is_vtk(data: object) -> bool:
    """Without importing VTK. ParaView's own arrays are NumPy's, though they wrap VTK's."""
    wraps = hasattr(data, "GetDataObjectType") or hasattr(data, "VTKObject")
    return wraps and not isinstance(data, np.ndarray)


def prepare(data: Any, input_options: InputOptions, job: Job) -> tuple[Domain, Field]:
    domain, field = _adapt(data, input_options, job)
    if isinstance(geometry := domain.geometry, Points) and geometry.points is not None:
        # A result keeps them, and must not change if the mesh is then moved in place.
        domain = replace(domain, geometry=Points(np.array(geometry.points)))
    return remembered_by(data, domain), field


def cells_of(data: Any, domain: Domain) -> object:
    """It is equal for two meshes that have the same cells, wherever their points are."""
    if not isinstance(domain, Complex):
        return None
    if is_vtk(data):
        from .._adapters.vtk.blocks import blocks_of
        from .._adapters.vtk.cells import checksum_of_cells

        return checksum_of_cells(blocks_of(data))
    return checksum(domain.rows())


def _adapt(data: Any, input_options: InputOptions, job: Job) -> tuple[Domain, Field]:
    if is_vtk(data):
        from .._adapters.vtk.blocks import blocks_of
        from .._adapters.vtk.inputs import from_blocks

        input_options.refuse_placement()
        return from_blocks(blocks_of(data), input_options, job)
    if isinstance(data, Mesh):
        return from_mesh(data, input_options, job)
    if isinstance(data, (str, os.PathLike)):
        raise TypeError(f"data is text, not numbers; to open a file, pass ms.read({str(data)!r})")
    remedy = "crop it, or pass it in C order and native byte order, with no mask and no order"
    with memory_explained(lambda: ("copying the array", remedy)):
        return from_array(computed(data), input_options)
