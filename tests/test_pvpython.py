"""The plugin in a real pvpython."""

import numpy as np
import pytest

from samples import image, noise, run_filter


def test_same_outputs_as_in_plain_vtk(paraview):
    grid = image(noise((7, 8, 9)), name="densité (a & b)", origin=(1, 2, 3), spacing=(1, 2, 0.5))
    grid["other"] = noise(grid.n_points, 1)
    grid.save(paraview.home / "grid.vtk")
    found = paraview.run("""
        dms = DMSPersistence(Input=OpenDataFile("grid.vtk"), ScalarField=["POINTS", "other"])
        dms.Superlevel, dms.MinPersistence, dms.Dimensions = 1, 0.1, [0, 1]
        dms.UpdatePipeline()
        answer([arrays(dms, 0), arrays(dms, 1)])
    """)
    grid.set_active_scalars("other")
    expected = run_filter(grid, Superlevel=True, MinPersistence=0.1, Dimensions=(0, 1))
    assert paraview.errors == ""
    for arrays, output in zip(found, expected):
        assert output.n_cells > 3
        assert set(arrays) == {*output.point_data, *output.cell_data}
        for name, values in arrays.items():
            np.testing.assert_allclose(values, output[name])


def test_rings_of_the_molecule(paraview, data):
    cycles = paraview.run(f"""
        cube = OpenDataFile({str(data / "m4_TotalDensity.cube")!r})
        dms = DMSPersistence(Input=OutputPort(cube, 1), Superlevel=1, MaxCycles=2)
        dms.UpdatePipeline()
        answer(arrays(dms, 1))
    """)
    assert cycles["Persistence"] == pytest.approx([0.1960, 0.1936], abs=5e-5)
