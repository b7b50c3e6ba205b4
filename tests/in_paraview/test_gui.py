"""The real GUI under Xvfb, driven by ParaView's own player of recorded clicks."""

import sys

import nibabel
import numpy as np
import pytest

import morse_sandwich as ms
from gui_runner import click_through, prepare, report
from samples import image, ring


@pytest.fixture
def gui(paraview, need, display, monkeypatch):
    need("paraview")
    monkeypatch.setitem(paraview.env, "DISPLAY", display)
    prepare(paraview)
    return paraview


@pytest.mark.parametrize("with_macro", [False, True])
def test_menu_apply_and_one_click(gui, with_macro):
    found = click_through(gui, with_macro)
    assert found["shown"].pop("RenderView") == ["DMSPersistence:1", "LegacyVTKFileReader:0"]
    assert found["shown"] == ({"XYChartView": ["DMSDiagramChart:0"]} if with_macro else {})
    assert (found["colour"], found["cycles"] > 0) == (["CELLS", "Persistence"], True)


@pytest.mark.parametrize("file", ["ring.vtk", 'l\'anneau "1".npy'])
def test_all_in_one_go(gui, file):
    np.save(gui.home / 'l\'anneau "1".npy', ring())
    name = "values" if file.endswith(".npy") else 'it\'s "f"'
    macro = gui.home / ".config" / "ParaView" / "Macros" / "Report.py"
    flags = ["--scalars", name, "--min-persistence", 0.2, "--script", macro]
    found = report(gui, sys.executable, "-m", "morse_sandwich", "paraview", file, *flags)
    assert found["shown"]["XYChartView"] == ["DMSDiagramChart:0"]
    assert (found["cycles"], found["field"]) == (1, ["POINTS", name])


@pytest.mark.parametrize("file", ["ring.nii.gz", "ring.pvd"])
def test_it_shows_what_was_read(gui, file):
    """ParaView's own reader would flip the first, and leave out its place."""
    steps = np.stack([np.zeros_like(ring()), np.where(ring() > 0.9, -7, ring())])
    left_handed = np.array([[0, 2, 0, 90], [3, 0, 0, -120], [0, 0, 1, 5], [0, 0, 0, 1]])
    nibabel.Nifti1Image(steps.T, left_handed).to_filename(gui.home / "ring.nii.gz")
    for step, values in enumerate(steps):
        image(values).save(gui.home / f"{step}.vti")
    listed = "".join(f'<DataSet timestep="{5 + step}" file="{step}.vti"/>' for step in (0, 1))
    (gui.home / "ring.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{listed}</Collection></VTKFile>'
    )
    macro = gui.home / ".config" / "ParaView" / "Macros" / "Report.py"
    flags = ["--step", 1, "--nodata", -7, "--min-persistence", 0.2, "--script", macro]
    found = report(gui, sys.executable, "-m", "morse_sandwich", "paraview", file, *flags)
    data = ms.read(gui.home / file, step=1)
    expected = ms.persistence(data, nodata=-7, min_persistence=0.2, cycles="short")
    assert found["cycles"] == 1
    assert found["bounds"] == pytest.approx(expected.cycles_to_polydata().GetBounds())
