"""Meshes keep their cells and their fields."""

import signal

import meshio
import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from reference import betti
from sample_files import exodus_mesh, torus, write
from samples import image, noise


@pytest.fixture
def gmsh():
    try:
        import gmsh
    except OSError as error:
        pytest.skip(f"Gmsh's library does not load: {error}")
    gmsh.initialize(interruptible=False)
    gmsh.option.setNumber("General.Verbosity", 0)
    yield gmsh
    gmsh.finalize()
    if hasattr(signal, "SIGPIPE"):  # Gmsh has made a closed pipe fatal, which in Python it is not.
        signal.signal(signal.SIGPIPE, signal.SIG_IGN)


def solid(gmsh, cells):
    """A unit cube. With "pyramids", tetrahedra meet faces that are quadrilaterals."""
    shapes = gmsh.model.occ
    if cells in ("tetrahedra", "pyramids"):
        shapes.addBox(0, 0, 0, 1, 1, 1)
    else:
        shapes.extrude([(2, shapes.addRectangle(0, 0, 0, 1, 1))], 0, 0, 1, [2], recombine=True)
    shapes.synchronize()
    if cells in ("hexahedra", "pyramids"):
        gmsh.model.mesh.setRecombine(2, 1)
    gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
    gmsh.model.mesh.generate(3)


@pytest.mark.filterwarnings("ignore:.*reduced to their corners")
@pytest.mark.parametrize(("version", "binary"), [(4.1, 0), (4.1, 1), (2.2, 0), (2.2, 1)])
@pytest.mark.parametrize(("order", "incomplete"), [(1, 0), (2, 0), (2, 1)])
@pytest.mark.parametrize("cells", ["tetrahedra", "hexahedra", "wedges", "pyramids"])
def test_gmsh(gmsh, tmp_path, cells, order, incomplete, version, binary):
    solid(gmsh, cells)
    settings = {"SecondOrderIncomplete": incomplete, "MshFileVersion": version, "Binary": binary}
    for name, value in settings.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.setOrder(order)
    tags, points, _ = gmsh.model.mesh.getNodes()
    shuffled, view = np.random.default_rng(0).permutation(len(tags)), gmsh.view.add("heat")
    for step in range(2):
        heat = points.reshape(-1, 3)[shuffled] @ [1, 10, 100] + step
        gmsh.view.addHomogeneousModelData(view, step, "", "NodeData", tags[shuffled], heat, step)
    gmsh.view.write(view, str(tmp_path / "a.msh"))

    mesh = pv.wrap(ms.read(tmp_path / "a.msh", step=1))
    np.testing.assert_allclose(mesh["heat"], mesh.points @ [1, 10, 100] + 1)
    assert betti(ms.persistence(mesh, noise(mesh.n_points))) == (1, 0, 0)
    # With its nodes in VTK's order, a straight cell has each one where its corners say.
    for cell in mesh.cell:
        for edge in (edge for edge in cell.edges if edge.n_points == 3):
            np.testing.assert_allclose(edge.points[2], edge.points[:2].mean(axis=0), atol=1e-9)
        for face in (face for face in cell.faces if face.n_points == 9):
            np.testing.assert_allclose(face.points[8], face.points[:4].mean(axis=0), atol=1e-9)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("version", [2.2, 4.1])
def test_a_gmsh_field_on_the_volume_with_groups_that_overlap(gmsh, tmp_path, version):
    solid(gmsh, "tetrahedra")
    for dimension, entities in ((3, [1]), (3, [1]), (2, [1, 2, 3]), (2, [1]), (1, [1])):
        gmsh.model.addPhysicalGroup(dimension, entities)
    gmsh.option.setNumber("Mesh.MshFileVersion", version)
    gmsh.write(str(tmp_path / "mesh.msh"))
    gmsh.clear()
    gmsh.open(str(tmp_path / "mesh.msh"))
    tags, view = gmsh.model.mesh.getElementsByType(4)[0], gmsh.view.add("c")
    gmsh.view.addHomogeneousModelData(view, 0, "", "ElementData", tags, np.full(len(tags), 3.0))
    gmsh.view.write(view, str(tmp_path / "a.msh"))
    for name in ("mesh.msh", "a.msh"):
        mesh = pv.wrap(ms.read(tmp_path / name))
        assert mesh.extract_cells_by_type(10).volume == pytest.approx(1)
    nodes = ms.basins(mesh, "c").nodes
    assert (nodes["size"].sum(), nodes["integral"].sum()) == (mesh.n_points, pytest.approx(3))


def test_an_xdmf_time_series(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    surface, fields = torus(), noise((3, torus().n_points))
    with meshio.xdmf.TimeSeriesWriter("a.xdmf") as series:
        series.write_points_cells(surface.points, [("triangle", surface.regular_faces)])
        for time, values in enumerate(fields):
            series.write_data(time / 4, point_data={"f": values})
    for step, values in enumerate(fields):
        found = ms.persistence(ms.read("a.xdmf", step=step))
        assert found.birth.tolist() == ms.persistence(surface, values).birth.tolist()
    (tmp_path / "a.h5").unlink()
    with pytest.raises(ValueError, match=r"a\.h5"):
        ms.read("a.xdmf", step=0)


def test_a_pvd_of_pieces_is_one_domain(tmp_path):
    values, entries = noise((4, 5, 6)), ""
    for part, start in enumerate((0, 2)):
        image(values[start : start + 3], origin=(0, 0, start)).save(tmp_path / f"{part}.vti")
        entries += f'<DataSet part="{part}" file="{part}.vti"/>'
    (tmp_path / "a.pvd").write_text(f"<VTKFile><Collection>{entries}</Collection></VTKFile>")
    found = ms.persistence(ms.read(tmp_path / "a.pvd"))
    assert found.birth_vertex.tolist() == ms.persistence(values).birth_vertex.tolist()


def test_the_steps_of_an_exodus_file(tmp_path):
    from vtkmodules.vtkFiltersGeneral import vtkTimeSourceExample
    from vtkmodules.vtkIOExodus import vtkExodusIIWriter

    source, writer = vtkTimeSourceExample(), vtkExodusIIWriter()
    writer.SetInputConnection(source.GetOutputPort())
    writer.SetFileName(str(tmp_path / "a.ex2"))
    writer.WriteAllTimeStepsOn()
    writer.Write()
    with pytest.warns(UserWarning, match="10 time steps"):
        ms.read(tmp_path / "a.ex2")
    for step in (2, 7):
        source.UpdateTimeStep(step / 9)
        expected = ms.persistence(source.GetOutputDataObject(0), "Point Value")
        found = ms.persistence(ms.read(tmp_path / "a.ex2", step=step), "Point Value")
        assert found.birth == pytest.approx(expected.birth)


@pytest.mark.parametrize("binary", [False, True])
def test_a_ply_keeps_its_vertex_properties(tmp_path, binary):
    surface = torus()
    points, quality = surface.points.astype(float) + 1e7, noise(surface.n_points)
    arrays = {"quality": quality, "label": np.arange(surface.n_points, dtype=np.int32)}
    faces = [("triangle", surface.regular_faces.astype(np.int32))]
    meshio.Mesh(points, faces, arrays).write(tmp_path / "a.ply", binary=binary)
    found = pv.wrap(ms.read(tmp_path / "a.ply"))
    assert {name: found[name].tolist() for name in found.point_data} == {
        name: values.tolist() for name, values in arrays.items()
    }
    assert (found["label"].dtype, found.points.tolist()) == (np.int32, points.tolist())


def test_the_groups_of_an_obj_are_no_field(tmp_path):
    path = write(tmp_path, "a.obj")
    path.write_text(path.read_text().replace("\nf ", "\nusemtl wood\ng side\nf ", 2))
    with pytest.raises(ValueError, match="no field of its own"):
        ms.persistence(ms.read(path))
    assert betti(ms.persistence(ms.read(path), "GroupIds")) == (1, 2, 1)


def test_a_note_from_another_reader_is_no_damage(tmp_path, recwarn):
    exodus_mesh().save(tmp_path / "a.vtu", binary=False)
    note = '<InformationKey name="GLOBAL_VARIABLE" location="vtkNotLoadedReader">1</InformationKey>'
    text = (tmp_path / "a.vtu").read_text().replace("</DataArray>", f"{note}</DataArray>", 1)
    (tmp_path / "a.vtu").write_text(text)
    assert repr(ms.persistence(ms.read(tmp_path / "a.vtu"))) == repr(ms.persistence(exodus_mesh()))
    assert [w for w in recwarn if w.category is UserWarning] == []


@pytest.mark.parametrize("name", ["a.vthb", "a.vtm", "a.vtk", "binary.vtk"])
def test_amr_gets_its_advice(tmp_path, name):
    from vtkmodules.vtkFiltersAMR import vtkImageToAMR
    from vtkmodules.vtkIOLegacy import vtkCompositeDataWriter
    from vtkmodules.vtkIOXML import vtkXMLUniformGridAMRWriter

    levels = vtkImageToAMR()
    levels.SetInputData(pv.Wavelet())
    writer = vtkCompositeDataWriter() if name.endswith("vtk") else vtkXMLUniformGridAMRWriter()
    if name == "binary.vtk":
        writer.SetFileTypeToBinary()
    writer.SetInputConnection(levels.GetOutputPort())
    writer.SetFileName(str(tmp_path / name))
    writer.Write()
    with pytest.raises(ValueError, match=f"{name}: AMR data.*apply Resample To Image"):
        ms.read(tmp_path / name)
