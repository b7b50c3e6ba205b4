"""The results of FEniCS, DOLFINx, OpenGeoSys and the Exodus library, as those codes wrote them."""

import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import pyvista as pv
from vtkmodules.vtkFiltersSources import vtkCellTypeSource
from vtkmodules.vtkIOExodus import vtkExodusIIReader, vtkExodusIIWriter

import morse_sandwich as ms
from morse_sandwich._cli import main
from reference import betti
from samples import noise

FILES = Path(__file__).parent / "simulations"
pytestmark = pytest.mark.filterwarnings(
    "error::UserWarning", "ignore:only some blocks", "ignore:.*reduced to", "ignore:.*degree 2"
)


def first_block(data):
    data = pv.wrap(data)
    return first_block(data[0]) if isinstance(data, pv.MultiBlock) else data


@pytest.mark.parametrize(
    ("name", "step"),
    [
        *((f"dolfinx/{cells}.xdmf", 1) for cells in ("tetrahedra", "hexahedra", "triangles")),
        *((f"fenics/{layout}.xdmf", 1) for layout in ("series", "shared", "checkpoint")),
        ("fenics/series.xdmf", 0),
        ("ogs/heat_cube.xdmf", 0),
        ("exodus/cube.e-s002", 1),
    ],
)
def test_a_result_is_its_mesh_once_with_its_doubles(name, step):
    data = ms.read(FILES / name, step=step)
    mesh = first_block(data)
    expected = 300 + step + 1e-6 * mesh.points @ [1, 10, 100]
    np.testing.assert_allclose(mesh["heat"], expected, rtol=1e-15)
    diagram = ms.persistence(data, "heat")
    assert (len(diagram), diagram.birth[0]) == (1, pytest.approx(300 + step, rel=1e-15))
    assert ms.basins(data, "heat").nodes["measure"] == pytest.approx([1])


@pytest.mark.parametrize("name", ["dolfinx/triangles", "dolfinx/tetrahedra", "fenics/checkpoint"])
def test_vectors_and_a_field_that_was_written_once(name):
    mesh = first_block(ms.read(FILES / f"{name}.xdmf", step=1))
    np.testing.assert_allclose(mesh["flow"], mesh.points, atol=1e-15)
    centres = mesh.cell_centers().points
    expected = 1 + centres[:, 0] if "dolfinx" in name else 300 + 1e-6 * centres @ [1, 10, 100]
    np.testing.assert_allclose(mesh.cell_data["k"], expected, rtol=1e-14)


@pytest.mark.parametrize("step", range(3))
def test_opengeosys_gives_the_same_in_both_its_formats(step):
    ours, theirs = (
        pv.wrap(ms.read(FILES / "ogs" / n, step=step)) for n in ("heat_cube.xdmf", "heat.pvd")
    )
    assert np.array_equal(ours["heat"], theirs["heat"])
    assert np.array_equal(ours.points, theirs.points)


def test_tags_on_facets_are_a_block_of_their_own():
    data = ms.read(FILES / "dolfinx/tetrahedra.xdmf", step=0)
    with pytest.warns(UserWarning, match=r"on block 2 \(mesh_tags\), without block 1 \(mesh\)"):
        side = ms.basins(data, "mesh_tags").nodes
    assert (side["measure"].sum(), side["centroid_x"][0]) == (pytest.approx(1), 0)


def test_a_discontinuous_field_of_dolfinx_can_be_stitched(capsys):
    data = ms.read(path := FILES / "dolfinx/discontinuous.pvd")
    with pytest.warns(UserWarning, match="same place as another.*stitch=True"):
        assert betti(ms.persistence(data, "heat")) == (18, 0, 0)
    assert betti(ms.persistence(data, "heat", stitch=True)) == (1, 0, 0)
    assert main(["diagram", str(path), "--scalars", "heat"]) == 0
    assert "set --stitch" in capsys.readouterr().err
    assert main(["diagram", str(path), "--scalars", "heat", "--stitch"]) == 0
    assert ": 1 pair" in capsys.readouterr().out


def test_exodus_variables_have_their_own_names_and_their_own_blocks():
    data = ms.read(FILES / "exodus/cube.e-s002", step=0)
    for diagram in (ms.persistence(data, "vel_y"), ms.persistence(data, "vel_", component=1)):
        assert (diagram.birth.tolist(), diagram.death.tolist()) == ([0], [1])
    with pytest.warns(
        UserWarning, match=r"on block 2 \(steel\), without block 3 \(rubber\)"
    ) as said:
        assert ms.basins(data, "stress").nodes["measure"].sum() == pytest.approx(0.5)
    assert sum("only some" in str(each.message) for each in said) == 1


def test_displacements_are_announced_and_can_be_left_out():
    path = FILES / "exodus/cube.e-s002"
    with pytest.warns(UserWarning, match="moved by the displacement 'disp_'.*array='undisplaced'"):
        moved = ms.read(path, step=2)
    for data, volume in ((moved, 8), (ms.read(path, step=2, array="undisplaced"), 1)):
        assert ms.basins(data, "heat").nodes["measure"] == pytest.approx([volume])


def test_a_mesh_far_from_the_origin_keeps_its_size():
    data = ms.read(FILES / "exodus/far.gen")
    mesh = first_block(data)
    assert ms.basins(mesh, mesh.points[:, 0]).nodes["measure"].sum() == pytest.approx(1, rel=1e-6)


@pytest.mark.parametrize(
    "name",
    """TRIANGLE QUAD TETRA HEXAHEDRON WEDGE PYRAMID QUADRATIC_TRIANGLE QUADRATIC_QUAD
    QUADRATIC_TETRA QUADRATIC_HEXAHEDRON QUADRATIC_WEDGE QUADRATIC_PYRAMID""".split(),  # noqa: SIM905
)
def test_exodus_elements_are_read_as_vtk_reads_those_that_it_knows(tmp_path, name):
    source, writer, reader = vtkCellTypeSource(), vtkExodusIIWriter(), vtkExodusIIReader()
    source.SetCellType(pv.CellType[name])
    source.Update()
    mesh = pv.wrap(source.GetOutput())
    mesh.clear_data()
    mesh["f"], mesh["v"] = noise(mesh.n_points), noise((mesh.n_points, 3))
    writer.SetInputData(mesh)
    for each in (writer, reader):
        each.SetFileName(str(tmp_path / "a.exo"))
    writer.Write()
    reader.UpdateInformation()
    reader.SetAllArrayStatus(reader.NODAL, 1)
    reader.Update()
    ours, theirs = first_block(data := ms.read(tmp_path / "a.exo")), first_block(reader.GetOutput())
    assert np.array_equal(ours.celltypes, theirs.celltypes)
    for array in theirs.point_data:
        assert np.array_equal(
            ours[array][ours.cell_connectivity], theirs[array][theirs.cell_connectivity]
        )
    assert ms.persistence(data).birth.min() == pytest.approx(mesh["f"].min())


def test_exodus_polygons_and_polyhedra(tmp_path):
    """Two cubes share a face, and a square hangs from the far side of the second."""
    points = [(x, y, z) for x in range(4) for y, z in ((0, 0), (1, 0), (1, 1), (0, 1))]
    faces = [[4 * x + i for i in range(4)] for x in range(3)]
    faces += [
        [4 * x + i, 4 * x + (i + 1) % 4, 4 * x + 4 + (i + 1) % 4, 4 * x + 4 + i]
        for x in range(2)
        for i in range(4)
    ]
    tables = {
        **{f"coord{axis}": along for axis, along in zip("xyz", np.transpose(points) * 1.0)},
        "eb_prop1": [1, 2],
        "fbconn1": np.ravel(faces) + 1,
        "fbepecnt1": [4] * len(faces),
        "facconn1": [1, 2, 4, 5, 6, 7, 2, 3, 8, 9, 10, 11],
        "ebepecnt1": [6, 6],
        "connect2": [9, 10, 14, 13],
        "ebepecnt2": [4],
    }
    with netCDF4.Dataset(tmp_path / "a.exo", "w") as file:
        for name, size in {"num_dim": 3, "num_nodes": 16, "num_el_blk": 2, "num_fa_blk": 1}.items():
            file.createDimension(name, size)
        for name, values in tables.items():
            file.createDimension(f"of {name}", len(values))
            file.createVariable(name, np.asarray(values).dtype, f"of {name}")[:] = values
        file["connect2"].elem_type = "nsided"
    data = ms.read(tmp_path / "a.exo")
    assert betti(ms.persistence(data, noise(14))) == (1, 0, 0)
    assert ms.basins(data, noise(14)).nodes["measure"].sum() == pytest.approx(2)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda file: file["connect1"].__setitem__((0, 0), 10**6), "names a node that it lacks"),
        (lambda file: file["connect1"].setncattr("elem_type", "BEX_HEX"), "type BEX_HEX"),
        (lambda file: file.renameDimension("num_nodes", "other"), "no nodes"),
    ],
)
def test_a_refusal_of_an_exodus_file_names_its_cause(tmp_path, spoil, cause):
    with netCDF4.Dataset(shutil.copy(FILES / "exodus/far.gen", tmp_path), "a") as file:
        spoil(file)
    with pytest.raises(ValueError, match=f"far.gen: .*{cause}"):
        ms.read(tmp_path / "far.gen")
    with pytest.raises(ValueError, match="one rank's piece"):
        ms.read(shutil.copy(FILES / "exodus/far.gen", tmp_path / "far.e.4.0"))
