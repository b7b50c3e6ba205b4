"""Bad input gets an error that names the cause."""

import numpy as np
import pytest
import pyvista as pv
from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.util.numpy_support import numpy_to_vtk

import morse_sandwich as ms
from samples import image, noise

FLAT = noise((3, 4))


def with_arrays(**arrays):
    grid = image(FLAT)
    grid.clear_data()
    for name, values in arrays.items():
        array = pv.convert_array(values, name)
        grid.GetPointData().AddArray(array)
    return grid


def unchecked(cell_type, ids):
    mesh = vtk.vtkUnstructuredGrid()
    mesh.SetPoints(pv.vtk_points(noise((8, 3))))
    mesh.InsertNextCell(cell_type, len(ids), ids)
    mesh.GetPointData().SetScalars(numpy_to_vtk(noise(8), deep=True))
    return mesh


CASES = [
    (np.float64(1), {}, ValueError, "0-d array"),
    (np.zeros((2, 2, 2, 2)), {}, ValueError, "4-d array"),
    (FLAT * 1j, {}, TypeError, "complex"),
    (["a", "b"], {}, TypeError, "text"),
    ("head.vti", {}, TypeError, r"ms\.read"),
    (None, {}, TypeError, "NoneType"),
    ([[1, 2], [3]], {}, ValueError, "different lengths"),
    (np.broadcast_to(np.uint8(0), (2048,) * 3), {}, ValueError, "limit is 4,294,967,293"),
    (FLAT, {"scalars": "f"}, TypeError, "its own field"),
    (FLAT, {"mask": FLAT.T > 0}, ValueError, r"mask has the shape \(4, 3\)"),
    (FLAT, {"order": [1, 2]}, ValueError, "order has the shape"),
    (FLAT, {"order": FLAT * np.nan}, ValueError, "order contains NaN"),
    (FLAT, {"periodic": [True]}, ValueError, "needs 2"),
    (FLAT, {"periodic": "x"}, TypeError, "periodic must be True or False"),
    (FLAT[:2], {"periodic": True}, ValueError, "periodic axis of 2 vertices is too short"),
    (FLAT, {"dimensions": [4]}, ValueError, "from 0 to 3"),
    (FLAT, {"cycles": "long"}, ValueError, "cycles must be"),
    (FLAT, {"max_cycles": -1}, ValueError, "max_cycles must be at least 0"),
    (FLAT, {"threads": 0}, ValueError, "threads must be at least 1"),
    (FLAT, {"min_persistence": np.nan}, ValueError, "not NaN"),
    (FLAT, {"superlevel": "no"}, TypeError, "superlevel must be True or False"),
    (FLAT, {"progress": 3}, TypeError, "progress must be True, a function"),
    (image(FLAT), {"scalars": "g"}, ValueError, "no array 'g'; its point arrays are 'f'"),
    (image(FLAT), {"scalars": [1, 2]}, ValueError, "12 entries"),
    (with_arrays(), {}, ValueError, "it has no arrays"),
    (with_arrays(a=noise(12), b=noise(12)), {}, ValueError, "choose the scalars.*'a', 'b'"),
    (with_arrays(a=noise(11)), {}, ValueError, "'a' has length 11"),
    (with_arrays(a=np.array(["x"] * 12)), {}, TypeError, "holds text"),
    (with_arrays(v=noise((12, 3))), {}, ValueError, "3 components; set component"),
    (with_arrays(v=noise((12, 3))), {"component": 3}, ValueError, "no component 3"),
    (pv.PointSet(noise((4, 3))), {"scalars": noise(4)}, ValueError, "no cells"),
    (pv.Sphere(), {"periodic": True, "component": 0}, ValueError, "periodic is for grids"),
    (unchecked(vtk.VTK_TETRA, [0, 1, 2, 8]), {}, ValueError, "index 8, which is out of range"),
    (unchecked(vtk.VTK_QUAD, [0, 1, 2, -1]), {}, ValueError, "index -1, which is out of range"),
    (unchecked(vtk.VTK_WEDGE, [0, 1, 2]), {}, ValueError, "vtkWedge cell has 3 points"),
    (unchecked(99, [0, 1, 2]), {}, ValueError, "VTK type 99"),
    (vtk.vtkOverlappingAMR(), {}, TypeError, "AMR.*apply Resample To Image"),
    (vtk.vtkHyperTreeGrid(), {}, TypeError, "hyper-tree grid.*apply"),
    (ms.Mesh([[0, 1]]), {}, ValueError, "pass scalars"),
    (ms.Mesh([[0, 5]]), {"scalars": [1, 2]}, ValueError, "out of range"),
    (ms.Mesh([[0, 1]], noise((3, 3))), {"scalars": [1, 2]}, ValueError, "3 entries"),
    (ms.Mesh([]), {"scalars": [1, 2]}, ValueError, "no cells"),
]


@pytest.mark.parametrize(("data", "options", "error", "cause"), CASES, ids=[c[3] for c in CASES])
def test_persistence(data, options, error, cause):
    with pytest.raises(error, match=cause):
        ms.persistence(data, **options)


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (([[0, 1, 2, 3, 4]],), ValueError, "k from 1 to 4"),
        ((np.arange(3),), ValueError, r"\(m, k\) arrays"),
        (([[0.5, 1]],), TypeError, "integer vertex ids"),
        (([[0, -1]],), ValueError, "index -1 is out of range"),
        (([[0, 2**40]],), ValueError, "out of range"),
        (([[0, 3]], noise((3, 3))), ValueError, "index 3 is out of range"),
        (([[0, 1]], noise((2, 5))), ValueError, "points must be"),
    ],
)
def test_mesh(arguments, error, cause):
    with pytest.raises(error, match=cause):
        ms.Mesh(*arguments)
