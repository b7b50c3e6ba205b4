"""Clicks in ParaView's own widgets, played in the real GUI, with notes of what it then shows."""

import json

from clicks import APPLY
from gui_runner import play
from in_views import HELP

NOTE = ("menubar/menu_Macros", "activate", "Note")
# The relay of a selection waits for the GUI to be idle.
WAIT = ("menubar", "pause", "400")
UNDO = ("menubar/menu_Edit", "activate", "actionEditUndo")

_NOTE = """
import json

def note():
    dms, active = of_kind("DMSPersistence"), GetActiveSource()
    found = {
        "names": names(),
        "views": sorted(view.GetXMLName() for view in GetViews()),
        "active": active and [active.GetXMLName(), active.Port],
        "inputs": {n: s.Input.Port for (n, _), s in GetSources().items() if hasattr(s, "Input")},
    }
    if dms is not None and of_kind("DMSViews") is not None:
        chart = view_of(helper())
        axes, drawn = axes_of(chart), chart.GetClientSideObject().GetChart()
        colours = zip(column(dms, "Perimeter", 1).tolist(), column(dms, "Colour", 1).tolist())
        found |= {
            "legend's gap": drawn.GetLegend().GetPoint()[0] - drawn.GetAxis(1).GetPoint2()[0],
            "colours by size": [colour for _, colour in sorted(colours)],
            "colour legends": [legend.Title for legend in view_of(dms[1]).Representations
                               if "ScalarBar" in legend.GetXMLName() and legend.Visibility],
            "title": text(ports.TITLE),
            "caption": text(ports.CAPTION),
            "axes": axes,
            "chart size": list(chart.ViewSize),
            "rings": rings(),
            "regions": now(dms, 2).GetNumberOfCells(),
            "isosurface": helper(ports.ISOSURFACE).GetDataInformation().GetNumberOfCells(),
            "level": dms.Level,
            "selected": list(dms.SelectedPairs),
            "marked": list(helper().MarkedPairs),
            "in table": [d.Input.GetXMLName() for v in GetViews("SpreadSheetView")
                         for d in v.Representations if d.Visibility],
        }
    with open("notes.json", "a") as file:
        print(json.dumps(found), file=file)

note()
"""


def notes_after(runner, start, *steps):
    """Runs the script `start`. Then each step is a list of clicks, and gives a note."""
    macros = runner.home / ".config/ParaView/Macros"
    macros.mkdir(parents=True, exist_ok=True)
    (macros / "Note.py").write_text(HELP + _NOTE)
    (macros / "Report.py").write_text("import os\nopen('report.json', 'w').write('0')\nos._exit(0)")
    play(runner, runner.script(start), *(click for step in steps for click in (*step, WAIT, NOTE)))
    return list(map(json.loads, (runner.home / "notes.json").read_text().splitlines()))


def applied(*clicks):
    return [*clicks, APPLY]
