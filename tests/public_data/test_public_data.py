"""Real files, against answers from TTK and GUDHI."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from reference import as_bytes, betti, rows
from ring_reference import length_in_least_ball
from samples import everything, noise

EXPECTED = json.loads(Path(__file__).with_name("expected.json").read_text())
GRIDS = [
    "ironProt.vtk",
    "hydrogen.vti",
    "carotid.vtk",
    "SainteHelens.dem",
    "office.binary.vtk",
    "embryo.slc",
]


def check_digest(name, diagram):
    expected = EXPECTED[name]
    assert np.bincount(diagram.dimension).tolist() == expected["pairs"]
    assert np.trim_zeros(list(betti(diagram))) == expected["infinite"]
    assert hashlib.sha256(np.array(rows(diagram), "<i8")).hexdigest() == expected["sha256"]


@pytest.mark.parametrize("name", GRIDS)
def test_grid_digests(data, name):
    scalars = EXPECTED[name]["scalars"]
    check_digest(name, ms.persistence(ms.read(data / name), scalars, min_persistence=-1))


@pytest.mark.parametrize(
    "name", ["post.vtk", "fertility.vtu", "casting.vtu", "Human.vtp", "bunny.ply"]
)
def test_mesh_digests(data, name):
    mesh = pv.wrap(ms.read(data / name))
    scalars = "Pressure" if name == "post.vtk" else mesh.points[:, 1]
    check_digest(name, ms.persistence(mesh, scalars, min_persistence=-1))


def test_masked_periodic_digest(data):
    name = "HAPPI_historicalAtmosTasEnsmean.vti"
    sea = pv.wrap(ms.read(data / "seaLandMask.vtr"))["slm"] == 0
    options = {"mask": sea, "periodic": (True, False, False), "min_persistence": -1}
    check_digest(name, ms.persistence(ms.read(data / name), "tas", **options))


@pytest.mark.filterwarnings("ignore:.*reduced to their corners")
@pytest.mark.parametrize(
    ("name", "scalars"),
    [("notch_stress.vtk", None), ("CylinderQuadratic.vtk", None), ("disk_out_ref.ex2", "Temp")],
)
def test_solids_are_balls(data, name, scalars):
    mesh = ms.read(data / name)
    scalars = scalars or noise(mesh.GetNumberOfPoints())
    assert betti(ms.persistence(mesh, scalars)) == (1, 0, 0)


def test_vectors_ask_for_a_component(data):
    with pytest.raises(ValueError, match="set component"):
        ms.persistence(ms.read(data / "BuiltInExample1.vti"))


def test_cell_data(data):
    grid = pv.wrap(ms.read(data / "cth.vtr"))
    values = grid.cell_data["Pressure"].reshape([n - 1 for n in grid.dimensions[::-1]])
    assert as_bytes(everything(grid, "Pressure")) == as_bytes(everything(values))


def test_cube_cycles_lie_on_the_rings_of_the_molecule(data):
    path = data / "m4_TotalDensity.cube"
    top = ms.persistence(ms.read(path), superlevel=True, cycles="short").top(3, dimension=1)
    assert top.persistence == pytest.approx([0.1960, 0.1936, 0.0635], abs=5e-5)
    atoms = np.loadtxt(path, skiprows=6, max_rows=10)
    atoms = atoms[atoms[:, 0] > 1, 2:]
    lines = top[:2].cycles_to_polydata().GetPoints()
    points = np.array([lines.GetPoint(i) for i in range(lines.GetNumberOfPoints())])
    bond = 2.7  # in Bohr
    assert np.linalg.norm(points[:, None] - atoms, axis=2).min(axis=1).max() < bond


@pytest.mark.parametrize(
    "name", ["carotid.vtk", pytest.param("embryo.slc", marks=pytest.mark.thorough)]
)
def test_the_best_rings_are_as_short_as_those_in_the_least_ball(data, name):
    grid = pv.wrap(ms.read(data / name))
    values = np.reshape(grid[EXPECTED[name]["scalars"]], grid.dimensions[::-1])
    options = {"superlevel": True, "connectivity": "faces"}
    diagram = ms.persistence(values, cycles="ring", max_cycles=12, **options)
    table = diagram.cycle_table()
    least = [length_in_least_ball(values, diagram, row, **options) for row in table["row"]]
    assert table["length"].sum() <= 1.1 * sum(least)


@pytest.mark.parametrize(("name", "count"), [("fertility.vtu", 8), ("casting.vtu", 18)])
def test_the_handles_do_not_depend_on_the_field(data, name, count):
    mesh = pv.wrap(ms.read(data / name))
    totals = []
    for field in (*mesh.points.T, noise(mesh.n_points)):
        table = ms.persistence(mesh, field, cycles="ring", min_persistence=np.inf).cycle_table()
        assert len(table["length"]) == count
        totals.append(table["length"].sum())
    assert max(totals) <= 1.1 * min(totals)


@pytest.mark.parametrize("connectivity", ["faces", "corners"])
@pytest.mark.parametrize("name", GRIDS[:5])
def test_cubical_values_are_those_of_cripser(data, name, connectivity):
    cripser = pytest.importorskip("cripser")
    grid = pv.wrap(ms.read(data / name))
    scalars = EXPECTED[name]["scalars"]
    values = np.squeeze(np.array(grid[scalars], float).reshape(grid.dimensions[::-1]))
    compute = cripser.computePH if connectivity == "faces" else cripser.computePH_T
    theirs = compute(values, maxdim=values.ndim - 1)[:, :3]
    theirs[theirs > 1e300] = np.inf
    ours = ms.persistence(values, connectivity=connectivity)
    for p in range(values.ndim):
        assert sorted(ours.intervals(p).tolist()) == sorted(theirs[theirs[:, 0] == p, 1:].tolist())
