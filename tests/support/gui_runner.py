"""Driving the real GUI with ParaView's own player of recorded clicks."""

import json

from samples import image, ring
from welcome import closing_welcome

WINDOW = "pqClientMainWindow"
CHARTS = ["DMSViews:0", "DMSViews:1", "DMSViews:3"]
REPORT = """
import json, os
from paraview import servermanager
from paraview.simple import *
from vtkmodules.util.numpy_support import vtk_to_numpy

def shown(view):
    return {
        f"{d.Input.GetXMLName()}:{d.Input.Port}": d for d in view.Representations
        if d.Visibility and hasattr(d, "Input") and d.Input is not None
    }

views = {}
for view in GetViews():
    views.setdefault(view.GetXMLName(), {}).update(shown(view))
dms = views["RenderView"]["DMSPersistence:1"].Input

def pairs(source):
    source.UpdatePipeline(GetTimeKeeper().Time)
    array = servermanager.Fetch(source, idx=source.Port).GetCellData().GetArray("PairIdentifier")
    return sorted(set(vtk_to_numpy(array).tolist())) if array else []

extras = {s.GetXMLName(): s for _, s in sorted(GetSources().items(), reverse=True)}
cycles = views["RenderView"]["DMSPersistence:1"]
colours = list(getattr(views.get("XYChartView", {}).get("DMSViews:0"), "SeriesColor", []))
with open("report.json", "w") as file:
    json.dump({
        "shown": {name: sorted(displays) for name, displays in views.items()},
        "features": [pairs(dms[1]), pairs(dms[2])],
        "marks": [pairs(extras["DMSViews"][p]) for p in (5, 6) if "DMSViews" in extras],
        "marked": list(getattr(extras.get("DMSViews"), "MarkedPairs", [])),
        "series": {colours[i]: colours[i + 1 : i + 4] for i in range(0, len(colours), 4)},
        "width": cycles.LineWidth,
        "colour": list(cycles.ColorArrayName),
        "cycles": cycles.Input.GetDataInformation().GetNumberOfCells(),
        "field": list(cycles.Input.ScalarField),
        "bounds": cycles.Input.GetDataInformation().GetBounds(),
    }, file)
os._exit(0)
"""


def prepare(runner):
    """A macro that reports what is shown, and a file to open."""
    settings = runner.home / ".config" / "ParaView"
    (settings / "Macros").mkdir(parents=True, exist_ok=True)
    (settings / "Macros" / "Report.py").write_text(REPORT)
    (runner.home / "report.json").unlink(missing_ok=True)
    image(ring(), name='it\'s "f"').save(runner.home / "ring.vtk")


def report(runner, *command):
    with closing_welcome(runner.env):
        done = runner.call("env", "PQOBJECTNAMING_MATCH_LIMIT=1", *command, seconds=120)
    assert "Traceback" not in done.stderr
    assert "warn" not in done.stderr.lower(), done.stderr
    return json.loads((runner.home / "report.json").read_text())


def play(runner, start, *events):
    """Run the script `start`, and then the events: (widget, command, arguments). Then report."""
    # The welcome dialog opens during the pause, which lasts until it is closed.
    events = [("menubar", "pause", "1200"), *events, ("menubar/menu_Macros", "activate", "Report")]
    listed = "".join(
        f'<pqevent object="{WINDOW}/{widget}" command="{command}" arguments="{arguments}"/>'
        for widget, command, arguments in events
    )
    (runner.home / "clicks.xml").write_text(f"<pqevents>{listed}</pqevents>")
    return report(runner, "paraview", f"--script={start}", "--test-script=clicks.xml", "--exit")


def click_through(runner, with_macro, before=""):
    """Filter, Apply and perhaps the macro, on the open file."""
    clicks = [
        ("menubar", "menuFilters"),
        ("menubar/menuFilters/Morse Sandwich", "DMSPersistence"),
        ("propertiesDock/propertiesPanel/Accept", ""),
        *[("menubar/menu_Macros", "DMS Show Diagram")] * with_macro,
    ]
    start = runner.script(before + 'Show(OpenDataFile("ring.vtk"))', load=not before)
    return play(runner, start, *((widget, "activate", item) for widget, item in clicks))
