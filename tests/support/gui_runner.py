"""Driving the real GUI with ParaView's own player of recorded clicks."""

import json

from samples import image, ring

WINDOW = "pqClientMainWindow"
REPORT = """
import json, os
from paraview.simple import *

def shown(view):
    return {
        f"{d.Input.GetXMLName()}:{d.Input.Port}": d for d in view.Representations
        if d.Visibility and hasattr(d, "Input") and d.Input is not None
    }

views = {view.GetXMLName(): shown(view) for view in GetViews()}
cycles = views["RenderView"]["DMSPersistence:1"]
with open("report.json", "w") as file:
    json.dump({
        "shown": {name: sorted(displays) for name, displays in views.items()},
        "colour": list(cycles.ColorArrayName),
        "cycles": cycles.Input.GetDataInformation().GetNumberOfCells(),
        "field": list(cycles.Input.ScalarField),
        "bounds": cycles.Input.GetDataInformation().GetBounds(),
    }, file)
os._exit(0)
"""


def prepare(runner):
    """No welcome dialog, a macro that reports what is shown, and a file to open."""
    settings = runner.home / ".config" / "ParaView"
    (settings / "Macros").mkdir(parents=True, exist_ok=True)
    version = runner.call("pvpython", "--version").stdout.split()[-1]
    for name in (f"ParaView{version}.ini", "ParaView.ini"):  # Version 6 reads the second.
        (settings / name).write_text("[General]\nGeneralSettings.ShowWelcomeDialog=false\n")
    (settings / "Macros" / "Report.py").write_text(REPORT)
    (runner.home / "report.json").unlink(missing_ok=True)
    image(ring(), name='it\'s "f"').save(runner.home / "ring.vtk")


def report(runner, *command):
    done = runner.call(*command, seconds=120)
    assert "Traceback" not in done.stderr
    assert "warn" not in done.stderr.lower(), done.stderr
    return json.loads((runner.home / "report.json").read_text())


def click_through(runner, with_macro, before=""):
    """Filter, Apply and perhaps the macro, on the open file."""
    clicks = [
        ("menubar", "menuFilters"),
        ("menubar/menuFilters/Morse Sandwich", "DMSPersistence"),
        ("propertiesDock/propertiesPanel/Accept", ""),
        *[("menubar/menu_Macros", "DMS Show Diagram")] * with_macro,
        ("menubar/menu_Macros", "Report"),
    ]
    events = "".join(
        f'<pqevent object="{WINDOW}/{widget}" command="activate" arguments="{item}"/>'
        for widget, item in clicks
    )
    (runner.home / "clicks.xml").write_text(f"<pqevents>{events}</pqevents>")
    start = runner.script(before + 'Show(OpenDataFile("ring.vtk"))', load=not before)
    return report(runner, "paraview", f"--script={start}", "--test-script=clicks.xml", "--exit")
