"""The real GUI under Xvfb, driven by ParaView's own player of recorded clicks."""

import sys

import nibabel
import numpy as np
import pytest

import morse_sandwich as ms
from clicks import dragged
from conftest import ROOT
from gui_runner import CHARTS, click_through, play, prepare, report
from morse_sandwich._adapters.drawing import COLOURS
from paraview_runner import thorough
from samples import coloured_pixels, image, ring


@pytest.fixture
def gui(paraview, need, display, monkeypatch):
    need("paraview", "xdotool")
    monkeypatch.setitem(paraview.env, "DISPLAY", display)
    prepare(paraview)
    return paraview


@pytest.mark.parametrize("with_macro", [True, *thorough(False)])
def test_menu_apply_and_one_click(gui, with_macro):
    found = click_through(gui, with_macro)
    shown = [f"DMSPersistence:{port}" for port in (1, 2, 3)]
    if with_macro:
        # The caption, the two kinds of mark and the isosurface.
        assert set(found["shown"].pop("RenderView")) >= {
            *shown,
            *(f"DMSViews:{p}" for p in (4, 5, 6, 9)),
        }
        assert found["shown"] == {"XYChartView": CHARTS, "SpreadSheetView": ["DMSViews:2"]}
    else:
        assert found["shown"] == {"RenderView": [*shown, "LegacyVTKFileReader:0"]}
    assert found["width"] >= 5
    assert found["cycles"] == 1 if with_macro else found["colour"] == ["CELLS", "Persistence"]


@pytest.mark.parametrize("file", ['l\'anneau "1".npy', *thorough("ring.vtk")])
def test_all_in_one_go(gui, file):
    np.save(gui.home / 'l\'anneau "1".npy', ring())
    name = "values" if file.endswith(".npy") else 'it\'s "f"'
    macro = gui.home / ".config" / "ParaView" / "Macros" / "Report.py"
    flags = ["--scalars", name, "--min-persistence", 0.2, "--script", macro]
    found = report(gui, sys.executable, "-m", "morse_sandwich", "paraview", file, *flags)
    assert found["shown"]["XYChartView"] == CHARTS
    assert (found["cycles"], found["field"]) == (1, ["POINTS", name])


@pytest.mark.parametrize("file", ["ring.nii.gz", *thorough("ring.pvd")])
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
    expected = ms.persistence(data, nodata=-7, min_persistence=0.2, cycles="ring")
    assert found["cycles"] == 1
    assert found["bounds"] == pytest.approx(expected.cycles_to_polydata(smooth=True).GetBounds())


TWO_BUMPS = """
from morse_sandwich.views import show_diagram
dms = DMSPersistence(Input=OpenDataFile("bumps.vti"), MinPersistence=0.1)
chart = show_diagram(dms)
ResetCamera()
# The first bump's dot is in the middle of the chart, and the second's is outside it.
chart.BottomAxisUseCustomRange = chart.LeftAxisUseCustomRange = 1
chart.BottomAxisRangeMinimum, chart.BottomAxisRangeMaximum = -0.2, 0.2
chart.LeftAxisRangeMinimum, chart.LeftAxisRangeMaximum = 0.3, 0.7
chart.ShowLegend = 0
RenderAllViews()
"""


@pytest.mark.parametrize("place", ["diagram", "data"])
def test_pointing_with_the_mouse(gui, place):
    y, x = np.mgrid[:21, :42]
    bumps = np.maximum(0, 1 - np.hypot(x % 21 - 10, y - 10) / 8) * np.where(x < 21, 0.5, 1)
    image(bumps).save(gui.home / "bumps.vti")
    diagram = ms.persistence(bumps, min_persistence=0.1)
    (first,), (second,) = (
        np.flatnonzero(diagram.is_finite & (diagram.death == h)) for h in (0.5, 1)
    )
    if place == "diagram":
        events = dragged("0.4,0.2", "0.9,0.7")
        expected = [[first], []], [[first], [first]], []
    else:
        events = dragged("0.6,0.05", "0.95,0.95", "Frame.3", "actionSelectFrustumCells")
        expected = [[first, second], []], [[0], []], [second]
    found = play(gui, gui.script(TWO_BUMPS), *events)
    assert (
        found["features"],
        found["marks"],
        [pair for pair in found["marked"] if pair],
    ) == expected
    for name, colour in (
        ("diagonal", "#808080"),
        *((f"dimension {p}", COLOURS[p]) for p in (0, 1)),
    ):
        assert [round(255 * float(c)) for c in found["series"][name]] == [
            *bytes.fromhex(colour[1:])
        ]


def test_the_tutorials_clicks(gui):
    docs = ROOT / "docs"
    done = gui.call(sys.executable, docs / "tools/clicks.py", gui.plugin, docs / "tutorial")
    steps = dict(line.split(": ") for line in done.stdout.splitlines() if ": pairs" in line)
    assert "Traceback" not in done.stderr
    assert steps["threshold"].startswith("pairs [16, 2, 0]")
    assert steps["corners"].startswith("pairs [7, 3, 0], shown 9")
    assert steps["selected"].startswith("pairs [7, 3, 0], shown 1,")
    assert "basins 2," in steps["chosen"]
    assert "basins 7," in steps["segments"]
    cells = ms.read(docs / "tutorial/cells.vti")
    bright = {"superlevel": True, "min_persistence": 50, "connectivity": "corners"}
    for step, graph in (
        ("skeleton", ms.skeleton(cells, level=70, **bright)),
        ("tree", ms.merge_tree(cells, **bright)),
    ):
        assert steps[step].endswith(f"arcs {len(graph.arcs['source'])}")
    assert steps["volume"].startswith("pairs [3, 1, 1]")
    assert steps["loop"].startswith("pairs [3, 1, 1], shown 1,")
    assert coloured_pixels(gui.home / "figure.png") > 500
