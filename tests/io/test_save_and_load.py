"""Diagrams to files and back."""

import os
import zipfile

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from reference import as_bytes
from samples import awkward_values, everything, image, noise
from systems import windows_lacks

FORMATS = [".npz", ".vtp", ".vtu", ".csv", ".VTP"]


def assert_same_pairs(a, b):
    for name, column in a.to_table().items():
        assert column.tolist() == b.to_table()[name].tolist(), name
    np.testing.assert_array_equal(a.intervals(0), b.intervals(0))


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("dtype", "?bHqQefd")
@pytest.mark.parametrize("superlevel", [False, True])
def test_round_trip(tmp_path, suffix, dtype, superlevel):
    values = np.random.default_rng(0).choice(awkward_values(np.dtype(dtype)), (5, 6, 7))
    diagram = everything(values, superlevel=superlevel)
    diagram.save(tmp_path / f"é d{suffix}")
    loaded = ms.load(tmp_path / f"é d{suffix}")
    assert_same_pairs(loaded, diagram)
    assert suffix == ".csv" or loaded.birth.dtype == values.dtype
    assert os.listdir(tmp_path) == [f"é d{suffix}"]


@pytest.mark.parametrize(
    "data",
    [
        noise((7, 7, 7)),
        image(noise((9, 9)), origin=(1, 2, 3), spacing=(3, 2, 1)),
        image(noise((9, 9))).cast_to_structured_grid(),
    ],
)
def test_npz_keeps_the_cycles_and_where_they_are(tmp_path, data):
    diagram = everything(data, periodic=True, max_cycles=9)[::-2]
    diagram.save(tmp_path / "d.npz")
    loaded = ms.load(tmp_path / "d.npz")
    assert as_bytes(loaded) == as_bytes(diagram)
    assert loaded.cycles_to_polydata() == diagram.cycles_to_polydata()
    assert loaded.to_polydata(embed_in_domain=True) == diagram.to_polydata(embed_in_domain=True)


def test_vtu_has_the_types_that_ttk_reads(tmp_path):
    diagram = ms.persistence(noise((5, 5)))
    diagram.save(tmp_path / "d.vtu")
    grid = pv.read(tmp_path / "d.vtu")
    for name in ("PairIdentifier", "PairType", "ttkVertexScalarField", "CriticalType"):
        assert grid[name].dtype == np.int32
    assert (grid["Coordinates"].dtype, grid["PairIdentifier"][-1]) == (np.float32, -1)
    assert set(grid.celltypes) == {pv.CellType.LINE}
    assert grid.cell_connectivity.tolist() == list(range(2 * len(diagram) + 2))

    grid.clear_field_data()
    del grid.cell_data["Death"]
    grid.save(tmp_path / "ttk.vtu")
    np.testing.assert_allclose(ms.load(tmp_path / "ttk.vtu").death, diagram.death)


def test_a_superlevel_vtu_has_the_low_end_as_birth(tmp_path):
    values = noise((6, 6))
    ms.persistence(values, superlevel=True).save(tmp_path / "d.vtu")
    grid = pv.read(tmp_path / "d.vtu")
    low, high = values.ravel()[grid["ttkVertexScalarField"]].reshape(-1, 2)[:-1].T
    assert grid["Birth"][:-1].tolist() == low.tolist()
    np.testing.assert_allclose((grid["Birth"] + grid["Persistence"])[:-1], high)
    assert (np.diff(grid["CriticalType"].reshape(-1, 2)) > 0).all()
    assert "format_version=2" in grid.field_data["MorseSandwichDiagram"]


def test_csv_header(tmp_path):
    ms.persistence([1, 4, 0]).save(tmp_path / "d.csv")
    assert (tmp_path / "d.csv").read_text().splitlines() == [
        "dimension,birth,death,persistence,is_finite,birth_vertex,death_vertex",
        "0,1,4,3.0,1,0,1",
        "0,0,4,4.0,0,2,1",
    ]


@pytest.mark.parametrize("name", ['a "b" <c> & d', "densité\n=1+1", "$x^$"])
def test_an_array_name_stays_text(tmp_path, name):
    from morse_sandwich._cli import main

    image(noise((6, 6)), name=name).save(tmp_path / "in.vtk")
    out = {
        flag: tmp_path / file
        for flag, file in [("-o", "d.vtp"), ("--cycles", "c.vtp"), ("--plot", "p.png")]
    }
    assert (
        main(["diagram", str(tmp_path / "in.vtk"), *(str(x) for item in out.items() for x in item)])
        == 0
    )
    assert repr(name) in repr(ms.load(out["-o"]))
    assert name.split() in [found.split() for found in pv.read(out["--cycles"]).point_data]


@windows_lacks("limit on the size of a file")
@pytest.mark.parametrize("suffix", FORMATS[:4])
def test_a_failed_write_leaves_the_old_file(tmp_path, suffix):
    import resource
    import signal

    path, large = tmp_path / f"d{suffix}", ms.persistence(noise((20, 20, 20)))
    ms.persistence([1, 0, 1]).save(path)
    before, limits = path.read_bytes(), resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, limits[1]))
    try:
        with pytest.raises(OSError, match="cannot write"):
            large.save(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert (path.read_bytes(), os.listdir(tmp_path)) == (before, [path.name])


class Trap:
    def __reduce__(self):
        return pytest.fail, ("the file was unpickled",)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": np.array([Trap()])}, "not an .npz of numbers"),
        ({"format_version": 5}, "format version 5.*upgrade"),
        ({"birth": np.zeros(2)}, "'birth' has the wrong type or shape"),
        ({"cycle_of_row": None}, "no 'cycle_of_row'"),
        ({"void_labels": np.full(36, 200, "u1")}, "'void_labels' has values outside"),
        ({"domain_size": np.array([6, 7, 1])}, "does not match"),
        ({"superlevel": True}, "dies before it is born"),
    ],
)
def test_a_bad_npz(tmp_path, change, cause):
    everything(noise((6, 6)), regions=True).save(tmp_path / "d.npz")
    with np.load(tmp_path / "d.npz") as saved:
        arrays = {key: value for key, value in {**saved, **change}.items() if value is not None}
    np.savez(tmp_path / "d.npz", **arrays)
    with pytest.raises(ValueError, match=cause):
        ms.load(tmp_path / "d.npz")


def test_an_npz_that_promises_too_much(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "d.npz", "w") as archive,
        archive.open("birth.npy", "w") as file,
    ):
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
        np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(ValueError, match="promises 8,000,000,000,"):
        ms.load(tmp_path / "d.npz")


def test_other_errors(tmp_path):
    diagram = ms.persistence(np.array([1, 0], np.longdouble) + np.finfo(np.longdouble).eps)
    with pytest.raises(FileNotFoundError, match=r"folder .* does not exist"):
        diagram.save(tmp_path / "absent" / "d.npz")
    with pytest.raises(ValueError, match=r"must be one of \.npz"):
        ms.persistence([0]).save(tmp_path / "d.json")
    if diagram.birth.itemsize > 8:
        with pytest.raises(ValueError, match="would round"):
            diagram.save(tmp_path / "d.csv")
    pv.Sphere().save(tmp_path / "sphere.vtp")
    with pytest.raises(ValueError, match="not a persistence diagram"):
        ms.load(tmp_path / "sphere.vtp")


@pytest.mark.parametrize(
    "options", [{"cycles": "ring"}, {"membranes": True, "cycles": "short"}, {"membranes": True}]
)
@pytest.mark.parametrize(
    ("data", "connectivity"),
    [(noise((7, 7, 7)), "faces"), (image(noise((6, 7, 8))).cast_to_structured_grid(), None)],
)
def test_npz_keeps_rings_and_membranes(tmp_path, data, connectivity, options):
    diagram = ms.persistence(
        data, periodic=True, max_cycles=20, connectivity=connectivity, **options
    )[::-2]
    diagram.save(tmp_path / "d.npz")
    loaded = ms.load(tmp_path / "d.npz")
    assert (np.load(tmp_path / "d.npz")["format_version"], repr(loaded)) == (4, repr(diagram))
    np.testing.assert_equal(loaded.cycle_table(), diagram.cycle_table())
    for row in diagram.cycle_table()["row"] if "membranes" in options else ():
        np.testing.assert_array_equal(loaded.membrane(row), diagram.membrane(row))
        np.testing.assert_array_equal(
            *(d.membranes_to_polydata(True).points for d in (loaded, diagram))
        )


@pytest.mark.parametrize(
    "name",
    [
        "cycle_level",
        *(f"membrane_{name}" for name in ("area", "offsets", "faces", "vertices", "shifts")),
    ],
)
def test_damaged_membranes_are_refused(tmp_path, name):
    ms.persistence(noise((6, 6, 6)), membranes=True).save(tmp_path / "d.npz")
    arrays = dict(np.load(tmp_path / "d.npz"))
    spoilt = (
        arrays[name] + 1000 if name in ("membrane_faces", "membrane_vertices") else arrays[name][1:]
    )
    np.savez(tmp_path / "d.npz", **arrays | {name: spoilt})
    with pytest.raises(ValueError, match=r"cycle_|membrane_|vertex ids"):
        ms.load(tmp_path / "d.npz")
