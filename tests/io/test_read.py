"""ms.read."""

import pytest
from PIL import Image

import morse_sandwich as ms
from reference import betti, rows
from sample_files import ALL, GRIDS, SURFACES, VOLUME, exodus_mesh, volume, with_vtk, write
from samples import everything, noise


@pytest.mark.parametrize("name", GRIDS)
def test_grids(tmp_path, name):
    folder = tmp_path / "mes données"
    folder.mkdir()
    path = write(folder, name)
    diagram = everything(ms.read(path.rename(folder / f"É {name.upper()}")))
    assert rows(diagram) == rows(everything(VOLUME))
    assert diagram.birth.tolist() == everything(VOLUME).birth.tolist()


@pytest.mark.parametrize("name", SURFACES)
def test_surfaces(tmp_path, name):
    surface = ms.read(write(tmp_path, name))
    assert betti(ms.persistence(surface, noise(surface.GetNumberOfPoints()))) == (1, 2, 1)


def test_pictures(tmp_path):
    assert rows(everything(ms.read(write(tmp_path, "a.png")))) == rows(everything(VOLUME[0]))
    Image.fromarray(VOLUME[:3].transpose(1, 2, 0)).save(tmp_path / "rgb.png")
    with pytest.raises(ValueError, match="3 components; set component"):
        ms.persistence(ms.read(tmp_path / "rgb.png"))
    assert rows(everything(ms.read(tmp_path / "rgb.png"), component=1)) == rows(
        everything(VOLUME[1])
    )


def test_exodus(tmp_path):
    diagram, expected = (
        ms.persistence(d, "f") for d in (ms.read(write(tmp_path, "a.ex2")), exodus_mesh())
    )
    assert all(
        sorted(diagram.intervals(p).tolist()) == sorted(expected.intervals(p).tolist())
        for p in range(3)
    )


def test_nifti_scaling_is_applied(tmp_path):
    with_vtk("IOImage.vtkNIFTIImageWriter", RescaleSlope=-2, RescaleIntercept=5)(tmp_path / "a.nii")
    assert ms.persistence(ms.read(tmp_path / "a.nii")).birth[0] == 5 - 2.0 * VOLUME.max()


@pytest.mark.parametrize("note", [[0.5, 7.0, 1e-3], ["a note"]], ids=["numbers", "text"])
@pytest.mark.parametrize("kind", ["image", "rectilinear_grid", "structured_grid"])
def test_a_legacy_grid_whose_field_data_comes_before_its_dimensions(tmp_path, kind, note):
    grid = volume() if kind == "image" else getattr(volume(), f"cast_to_{kind}")()
    grid.field_data["note"] = note
    grid.save(path := tmp_path / "a.vtk")
    whole = path.read_bytes()
    assert whole.index(b"FIELD") < whole.index(b"DIMENSIONS")
    assert rows(everything(ms.read(path))) == rows(everything(VOLUME))

    path.write_bytes(whole.replace(b"DIMENSIONS 11 9 6", b""))
    with pytest.raises(ValueError, match=r"cannot read .*a\.vtk"):
        ms.read(path)


def test_the_pieces_of_a_parallel_file_are_joined(tmp_path):
    from vtkmodules.vtkFiltersSources import vtkSphereSource
    from vtkmodules.vtkIOParallelXML import vtkXMLPPolyDataWriter

    sphere, writer = vtkSphereSource(), vtkXMLPPolyDataWriter()
    writer.SetInputConnection(sphere.GetOutputPort())
    writer.SetFileName(str(tmp_path / "a.pvtp"))
    writer.SetNumberOfPieces(3)
    writer.SetEndPiece(2)
    writer.Write()
    assert betti(ms.persistence(ms.read(tmp_path / "a.pvtp"), "Normals", component=0)) == (1, 0, 1)


# OBJ has no header to hold a file to.
@pytest.mark.parametrize("name", sorted(set(ALL) - {"a.obj"}))
def test_a_truncated_file_is_an_error(tmp_path, name):
    path = write(tmp_path, name)
    whole = path.read_bytes()
    for share in (0, 0.02, 0.3, 0.5, 0.7, 0.9):
        path.write_bytes(whole[: int(share * len(whole))])
        with pytest.raises(ValueError, match=f"cannot read .*{name}"):
            ms.read(path)


@pytest.mark.parametrize(
    "name",
    ["embryo.slc", "SainteHelens.dem", "disk_out_ref.ex2", "bunny.ply", "ironProt.vtk", "post.vtk"],
)
def test_a_truncated_public_file_is_an_error(data, tmp_path, name):
    whole = (data / name).read_bytes()
    for share in (0.001, 0.4, 0.99):
        (tmp_path / name).write_bytes(whole[: int(share * len(whole))])
        with pytest.raises(ValueError, match="cannot read"):
            ms.read(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "honest", "boast"),
    [
        ("a.npy", b"(6, 9, 11)", b"(6,9,9999)"),
        ("a.vti", b'"0 10 0 8 0 5"', b'"0 2000 0 2000 0 2000"'),
        ("a.vtp", b'NumberOfPoints="', b'NumberOfPoints="99999999'),
        ("a.vtk", b"DIMENSIONS 11 9 6", b"DIMENSIONS 1100 900 600"),
        ("torus.vtk", b"POINTS ", b"POINTS 99999999"),
        ("a.mha", b"DimSize = 11", b"DimSize = 11000000"),
        ("a.nrrd", b"sizes: 11", b"sizes: 11000000"),
        ("a.cube", b"\n11 ", b"\n11000000 "),
        ("a.ply", b"element face ", b"element face 999999"),
    ],
)
def test_a_header_that_promises_too_much_is_refused(tmp_path, name, honest, boast):
    path = write(tmp_path, name)
    assert honest in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(honest, boast))
    with pytest.raises(ValueError, match="cut short"):
        ms.read(path)


@pytest.mark.parametrize(
    ("name", "sound", "damaged", "cause"),
    [
        ("a.png", b"IDAT", b"IDAU", "damaged"),
        ("a.nrrd", b"dimension: 3", b"dimension: 1", "sizes do not match its dimension"),
        ("second.nii", b"\t" + bytes(7), bytes(8), "no length"),
        ("a.mha", b"NDims = 3", b"NDims = 255", "3 sizes for '255' axes"),
        ("a.cube", b"6 0 1 1 1", b"6 0 1 1,1", "in place of 5 numbers"),
        ("torus.vtk", b"Version 5.1", b"Version 1.1", "later version"),
        ("a.vtm", b'index="0"', b'index="2147483648"', "index is too large"),
        ("a.ply", b"vertex_indices", b"corners", "no list of vertex_indices"),
        ("a.ply", b"\3\x0c\0\0\0", b"\3\x0c\0\0\7", "out of range"),
        ("text.ply", b"\n3 12 ", b"\n3 99999999 ", "out of range"),
    ],
)
def test_damage_that_would_crash_the_reader_is_refused(tmp_path, name, sound, damaged, cause):
    path = write(tmp_path, name)
    assert sound in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(sound, damaged))
    with pytest.raises(ValueError, match=cause):
        ms.read(path)


def test_a_missing_part_is_an_error(tmp_path):
    for name, part in [("a.mhd", "a.raw"), ("a.vtm", "a/a_0.vti")]:
        path = write(tmp_path, name)
        (tmp_path / part).write_bytes((tmp_path / part).read_bytes()[:400])
        with pytest.raises(ValueError, match="cut short"):
            ms.read(path)
        (tmp_path / part).unlink()
        with pytest.raises(ValueError, match=part.split("/")[-1]):
            ms.read(path)


def test_the_parts_of_a_file_are_held_to_their_headers(tmp_path):
    whole, part = write(tmp_path, "a.vtm"), tmp_path / "a" / "a_0.vti"
    part.write_bytes(part.read_bytes().replace(b'"0 10 0 8 0 5"', b'"0 9000 0 9000 0 9000"'))
    with pytest.raises(ValueError, match=r"its part a/a_0\.vti: it is cut short"):
        ms.read(whole)
    whole.write_bytes(whole.read_bytes().replace(b"a/a_0.vti", b"a.vtm"))
    with pytest.raises(ValueError, match="contains itself"):
        ms.read(whole)


def test_other_errors(tmp_path):
    with pytest.raises(FileNotFoundError):
        ms.read(tmp_path / "absent.vti")
    with pytest.raises(ValueError, match="a folder with no slices"):
        ms.read(tmp_path)
    for name, cause in [
        ("a.xyz", "extension is none of"),
        ("a.raw", "fuel_64x64x64_uint8.raw"),
    ]:
        (tmp_path / name).write_bytes(b"NRRD0004\ntype: int\nsizes: 1\nencoding: ascii\n\n1\n")
        with pytest.raises(ValueError, match=cause):
            ms.read(tmp_path / name)


@pytest.mark.parametrize("run", [1, 2, 3, 4])
def test_the_planes_of_an_slc_file_must_be_full_but_for_one_voxel(tmp_path, run):
    plane = bytes([0x83, 1, 2, 3, run, 9, 0])
    header = b"11111\n3 2 2 8\n1 1 1\n2 6 4 1\n1 1 X\0\0\0"
    (tmp_path / "a.slc").write_bytes(header + 2 * (b"%d X" % len(plane) + plane))
    if run in (1, 4):
        with pytest.raises(ValueError, match="number of voxels"):
            ms.read(tmp_path / "a.slc")
        return
    found = memoryview(ms.read(tmp_path / "a.slc").GetPointData().GetScalars())
    assert list(found) == 2 * [1, 2, 3, 9, 9, 9 if run == 3 else 0]
