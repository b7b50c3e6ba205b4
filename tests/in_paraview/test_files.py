"""What we save opens in ParaView, and what ParaView saves opens here."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich._cli import main
from morse_sandwich._paraview.launching.handover import hand_over
from samples import image, noise

VALUES = noise((30, 31, 32))


def test_paraview_opens_each_of_our_xml_files(paraview):
    grid, home = image(VALUES), paraview.home
    grid.field_data["note"] = ["text"]
    sources = {
        ".vti": grid,
        ".vtr": grid.cast_to_rectilinear_grid(),
        ".vts": grid.cast_to_structured_grid(),
        ".vtu": grid.cast_to_unstructured_grid(),
        ".vtp": pv.Sphere().elevation(),
    }
    for suffix, data in sources.items():
        data.save(home / f"in{suffix}")
        assert main(["segment", str(home / f"in{suffix}"), "-o", str(home / f"out{suffix}")]) == 0
    image(VALUES, name='a "b" <c>').save(home / "odd.vtk")
    assert main(["segment", str(home / "odd.vtk"), "-o", str(home / "odd.vti")]) == 0
    for suffix in (".vtp", ".vtu"):
        flags = [f"--{part}={home}/{part}{suffix}" for part in ("output", "cycles", "regions")]
        limits = ["--max-cycles=9", "--max-regions=9"]
        assert main(["diagram", str(home / "in.vti"), *flags, *limits]) == 0
    files = [f"out{suffix}" for suffix in sources] + ["odd.vti"]
    files += [p + suffix for p in ("output", "cycles", "regions") for suffix in (".vtp", ".vtu")]
    found = paraview.run(f"""
        # Fetch spoils a rectilinear grid.
        servermanager.Fetch = lambda source, idx: source.GetClientSideObject().GetOutput()
        readers = [OpenDataFile(file) for file in {files}]
        answer([reader.UpdatePipeline() or arrays(reader) for reader in readers])
    """)
    assert paraview.errors == ""
    for file, arrays in zip(files, found):
        assert b"AppendedData" not in (home / file).read_bytes()
        ours = pv.read(home / file)
        assert set(arrays) == {*ours.point_data, *ours.cell_data} != set()
        for name, values in arrays.items():
            np.testing.assert_array_equal(values, ours[name])
    assert found[0]["Basin"] == ms.segment(VALUES).ravel().tolist()


def test_the_pair_table_as_csv(paraview):
    grid = image((VALUES[:7, :8, :9] * 255).astype("u1"), origin=(1, 2, 3), spacing=(1, 0.5, 2))
    grid["fine"] = VALUES[:7, :8, :9].ravel()
    grid.save(paraview.home / "grid.vti")
    paraview.run("""
        dms = DMSPersistence(Input=OpenDataFile("grid.vti"), ScalarField=["POINTS", "f"])
        table = DMSPairTable(Input=dms)
        SaveData("f.csv", table)
        SaveData("lines.csv", dms)
        change(dms, ScalarField=["POINTS", "fine"], Superlevel=1, Connectivity="faces")
        SaveData("fine.csv", table, Precision=17)
        answer(0)
    """)
    for name, options in (("f", {}), ("fine", {"superlevel": True, "connectivity": "faces"})):
        loaded, expected = (
            ms.load(paraview.home / f"{name}.csv"),
            ms.persistence(grid, name, **options),
        )
        for column, values in expected.to_table().items():
            assert loaded.to_table()[column].tolist() == values.tolist()
        assert loaded.connectivity == expected.connectivity
        assert (
            loaded.to_polydata(True).points.tolist() == expected.to_polydata(True).points.tolist()
        )
    with pytest.raises(ValueError, match="save DMS Pair Table instead"):
        ms.load(paraview.home / "lines.csv")


@pytest.mark.parametrize(
    ("name", "last"), [("dolfinx/tetrahedra.xdmf", 1), ("exodus/cube.e-s002", 2)]
)
@pytest.mark.filterwarnings("ignore:.*displacement")
def test_paraview_gets_a_simulations_own_mesh_with_all_its_steps(paraview, tmp_path, name, last):
    for module in ("h5py", "netCDF4"):
        pytest.importorskip(module)
    file = ROOT / "tests/io/simulations" / name
    handover = hand_over(file, last, None, "heat", tmp_path, lambda *_: None)
    found = paraview.run(f"""
        from morse_sandwich._paraview.launching import opening
        source = opening._open(opening.Handover(*{list(handover)}))
        dms = DMSPersistence(Input=source, ScalarField=["POINTS", "heat"])
        dms.UpdatePipeline(GetAnimationScene().AnimationTime)
        answer([len(source.TimestepValues), arrays(dms)["Birth"][:-1]])
    """)
    assert found == [last + 1, [300 + last]]
