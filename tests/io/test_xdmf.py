"""XDMF's forms, against VTK's reader and meshio; and steps that share a time, in any format."""

import gzip
import re
from pathlib import Path

import h5py
import meshio
import numpy as np
import pytest
import pyvista as pv
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader, vtkXdmfWriter

import morse_sandwich as ms
from reference import betti
from samples import image, noise

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
SQUARE = """<Topology TopologyType="Triangle">
<DataItem Dimensions="2 3">0 1 2 0 2 3</DataItem></Topology>
<Geometry GeometryType="XY"><DataItem Dimensions="4 2">0 0 1 0 1 1 0 1</DataItem></Geometry>"""
ROWS = np.arange(8.0).reshape(2, 4) + 0.1


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with h5py.File("a.h5", "w") as file:
        file["rows"], file["one:row"], file["wide"] = (
            ROWS,
            ROWS[1],
            np.arange(4, dtype="u8") + 2**63,
        )
    Path("a.bin").write_bytes(ROWS.astype(">f8").tobytes())
    Path("a.gz").write_bytes(gzip.compress(ROWS[1].astype("<f8").tobytes()))


def item(text, size="4", more=""):
    return f'<DataItem Dimensions="{size}" {more}>{text}</DataItem>'


def in_hdf5(name, size="4", more=""):
    return item(f"a.h5:/{name}", size, f'Format="HDF" {more}')


def grid(values, shape=SQUARE, more="", name="u"):
    return f'<Grid>{more}{shape}<Attribute Name="{name}">{values}</Attribute></Grid>'


def written(body, path="a.xdmf"):
    Path(path).write_text(
        f'<Xdmf xmlns:xi="http://www.w3.org/2001/XInclude"><Domain>{body}</Domain></Xdmf>'
    )
    return path


def series(grids):
    return f'<Grid GridType="Collection" CollectionType="Temporal">{"".join(grids)}</Grid>'


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (item("4.1 5.1 6.1 7.1"), ROWS[1]),
        (item("4.1 5.1 6.1 7.1", more='Precision="4"'), ROWS[1].astype("f4")),
        (item(f"0 1 2 {2**62 + 1}", more='NumberType="Int"'), np.array([0, 1, 2, 2**62 + 1])),
        (in_hdf5("one:row"), ROWS[1]),
        (in_hdf5("wide", more='NumberType="UInt"'), np.arange(4, dtype="u8") + 2**63),
        (in_hdf5("rows|1 0:1 1:1 4:2 4"), ROWS[1]),
        (
            item(item("0 0 1 2 2 2", "3 2") + in_hdf5("rows", "2 4"), more='ItemType="HyperSlab"'),
            ROWS.ravel()[::2],
        ),
        (
            item(
                item("1 3 0 0 1 1 0 2", "4 2") + in_hdf5("rows", "2 4"),
                more='ItemType="Coordinates"',
            ),
            ROWS.ravel()[[7, 0, 5, 2]],
        ),
        (
            item(in_hdf5("one:row") * 2, more='ItemType="Function" Function="10 + ABS(-$0) * $1"'),
            10 + ROWS[1] ** 2,
        ),
        (
            item(
                item("1 2", 2) + item("3 4", 2), more='ItemType="Function" Function="JOIN($0 ; $1)"'
            ),
            np.arange(1.0, 5),
        ),
        (item("a.bin", more='Format="Binary" Precision="8" Endian="Big" Seek="32"'), ROWS[1]),
        (
            item("a.gz", more='Format="Binary" Precision="8" Endian="Little" Compression="Zlib"'),
            ROWS[1],
        ),
        ("""<DataItem Reference="XML">/Xdmf/Domain/DataItem[@Name="kept"]</DataItem>""", ROWS[1]),
    ],
)
def test_each_kind_of_data_item_keeps_its_values_and_its_type(values, expected):
    found = pv.wrap(ms.read(written(in_hdf5("one:row", more='Name="kept"') + grid(values))))["u"]
    assert (found.tolist(), found.dtype) == (expected.tolist(), expected.dtype)


@pytest.mark.parametrize(
    ("size", "more", "word"),
    [
        ("4", 'Precision="4"', "type 4, but that holds float64"),
        ("5 1", "", "5 values"),
        ("4", 'DataType="Int"', "type Int"),
    ],
)
def test_a_header_that_disagrees_with_its_data_set_gets_a_word(size, more, word):
    with pytest.warns(UserWarning, match=word):
        assert (
            pv.wrap(ms.read(written(grid(in_hdf5("one:row", size, more)))))["u"].tolist()
            == ROWS[1].tolist()
        )


def test_a_field_that_does_not_fit_is_named():
    with pytest.warns(UserWarning, match=r"left out: u \(it has 3 values for 4 points\)"):
        assert not pv.wrap(ms.read(written(grid(item("1 2 3", 3))))).array_names


@pytest.mark.parametrize(
    "cast", ["copy", "cast_to_rectilinear_grid", "cast_to_structured_grid", "triangulate"]
)
def test_what_vtk_writes_is_read_as_vtk_reads_it(cast):
    data = getattr(image(noise((3, 4, 5)), spacing=(1, 2, 3), origin=(4, 5, 6)), cast)()
    data.cell_data["c"], data["v"] = noise(data.n_cells), noise((data.n_points, 3))
    data.set_active_vectors("v")
    writer, reader = vtkXdmfWriter(), vtkXdmfReader()
    writer.SetInputData(data), writer.SetFileName("b.xmf"), writer.Write()
    del writer
    reader.SetFileName("b.xmf"), reader.Update()
    ours, theirs = pv.wrap(ms.read("b.xmf")), pv.wrap(reader.GetOutputDataObject(0))
    assert (type(ours), ours.active_scalars_name) == (type(theirs), theirs.active_scalars_name)
    np.testing.assert_allclose(ours.cell_centers().points, theirs.cell_centers().points)
    for name in "fcv":
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-6)


@pytest.mark.parametrize("form", ["HDF", "XML", "Binary"])
def test_mixed_cells_of_meshio(form):
    sizes = {
        "line": 2,
        "triangle": 3,
        "quad": 4,
        "tetra": 4,
        "pyramid": 5,
        "hexahedron": 8,
        "tetra10": 10,
        "triangle6": 6,
    }
    cells = [(name, np.arange(2 * size).reshape(2, size)) for name, size in sizes.items()]
    mesh = meshio.Mesh(noise((20, 3)), cells, {"gmsh:tag": np.arange(20) + 2**40})
    mesh.write("b.xdmf", data_format=form)
    ours, theirs = pv.wrap(ms.read("b.xdmf")), pv.from_meshio(mesh)
    assert np.array_equal(ours.cell_connectivity, theirs.cell_connectivity)
    assert np.array_equal(ours.celltypes[2:], theirs.celltypes[2:])
    assert np.array_equal(ours["gmsh:tag"], theirs["gmsh:tag"])


def test_a_polyhedron_and_ids_that_start_at_one():
    faces = item("16 4 3 1 2 3 3 1 2 4 3 1 3 4 3 2 3 4", 18)
    shape = f"""<Topology Type="Mixed" BaseOffset="1">{faces}</Topology>
    <Geometry Type="X_Y_Z">{item("0 1 0 0") + item("0 0 2 0") + item("0 0 0 3")}</Geometry>"""
    data = ms.read(written(grid(item("1 2 3 4"), shape)))
    assert ms.basins(data).nodes["measure"] == pytest.approx([1])


def test_pieces_in_other_files_are_one_domain():
    for i in range(2):
        shape = SQUARE.replace("0 0 1 0 1 1 0 1", f"{i} 0 {i + 1} 0 {i + 1} 1 {i} 1")
        written(grid(item("1 1 1 1"), shape), f"{i}.xmf")
    parts = "".join(
        f'<xi:include href="{i}.xmf" xpointer="xpointer(//Xdmf/Domain/Grid)"/>' for i in range(2)
    )
    data = ms.read(written(f'<Grid GridType="Collection">{parts}</Grid>'))
    assert (betti(ms.persistence(data)), ms.basins(data).nodes["measure"].sum()) == ((1, 0, 0), 2)


def test_two_fields_at_each_time_are_one_step():
    grids = (
        grid(item(f"{t} 5 5 5"), more=f'<Time Value="{t}"/>', name=name)
        for t in (0, 1)
        for name in "uv"
    )
    data = pv.wrap(ms.read(written(series(grids)), step=1))
    assert (data["u"][0], data["v"][0]) == (1, 1)


@pytest.mark.parametrize("times", [(0, 0, 1), (0, 1, 2, 1), (3, 4, 4)])
@pytest.mark.parametrize("suffix", ["xdmf", "vtkhdf", "pvd"])
def test_steps_that_share_a_time_go_by_their_numbers(suffix, times):
    steps = np.arange(4.0) + 10 * np.arange(len(times))[:, None]
    written(
        series(
            grid(item(" ".join(map(str, s))), more=f'<Time Value="{t}"/>')
            for t, s in zip(times, steps)
        ),
        "s.xdmf",
    )
    with h5py.File("s.vtkhdf", "w") as file:
        root = file.create_group("VTKHDF")
        root.attrs.update(
            Version=[2, 0], Type=np.bytes_("ImageData"), WholeExtent=[0, 1, 0, 1, 0, 0]
        )
        root.attrs.update(Origin=[0.0] * 3, Spacing=[1.0] * 3, Direction=np.eye(3).ravel())
        root["PointData/u"], root["Steps/Values"] = steps.reshape(-1, 2, 2), np.array(times, float)
        root["Steps/PointDataOffsets/u"], root["Steps"].attrs["NSteps"] = (
            range(len(times)),
            len(times),
        )
    entries = ""
    for k, time in enumerate(times):
        image(steps[k].reshape(2, 2), name="u").save(f"{k}.vti")
        entries += f'<DataSet timestep="{time}" part="0" file="{k}.vti"/>'
    Path("s.pvd").write_text(f"<VTKFile><Collection>{entries}</Collection></VTKFile>")
    lowest = [
        ms.persistence(ms.read(f"s.{suffix}", step=k), "u").birth.min() for k in range(len(times))
    ]
    assert lowest == steps[:, 0].tolist()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.vtu", '<VTKFile type="PolyData"><PolyData/></VTKFile>', "find UnstructuredGrid"),
        ("a.vtu", "<VTKFile><UnstructuredGrid/>", "cut short"),
        ("a.pvd", "<VTKFile><DataSet/></VTKFile>", "it lacks 'file'"),
        ("a.xdmf", "<Xdmf><Domain></Xdmf>", "its XML is malformed"),
        ("a.g", "1 2903 5804 17412", "not a NetCDF file"),
    ],
)
def test_a_refusal_has_no_dump_and_none_of_pythons_words(name, text, cause):
    Path(name).write_text(text)
    with pytest.raises(ValueError, match=cause) as refusal:
        ms.read(name)
    assert not re.search(r"Debug|0x|\wError", str(refusal.value))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (grid(in_hdf5("nothing")), "a.h5 has no data set /nothing"),
        (
            grid(in_hdf5("rows|2 0:1 1:1 4:2 4")),
            r"slab that lies outside /rows, whose shape is \(2, 4\)",
        ),
        (grid(item("1 2 3")), "promises 4 numbers, but holds 3"),
        (
            grid(item("", more='ItemType="Function" Function="open(1)"')),
            "function 'open.1.' is not supported",
        ),
        (grid('<DataItem Reference="/Xdmf/Domain/Nothing"/>'), "refers to /Xdmf/Domain/Nothing"),
        (grid('<DataItem Reference="//Attribute/DataItem"/>'), "refers to itself"),
        (
            grid(item("1 2 3 4"), SQUARE.replace("0 2 3<", "0 2 4<")),
            "names a point that is not among its 4",
        ),
        (grid(item("1 2 3 4"), SQUARE.replace("Triangle", "Blob")), "type blob is not supported"),
        (grid(item("1 2 3 4"), SQUARE.replace("Triangle", "Mixed")), "mixed cells of the type 0"),
        (grid(item("1 2 3 4"), ""), "has no Topology"),
        (grid("", '<xi:include xpointer="xpointer(//Nothing)"/>'), "which a.xdmf lacks"),
        (
            '<Grid GridType="Tree"><xi:include xpointer="xpointer(//Grid)"/></Grid>',
            "nested more than",
        ),
        ("", "no grid"),
    ],
)
def test_a_refusal_names_its_cause(body, cause):
    with pytest.raises(ValueError, match=f"cannot read a.xdmf: .*{cause}"):
        ms.read(written(body))
