"""Follow the ParaView tutorial in the real GUI, with ParaView's own player of recorded clicks.

    python clicks.py PLUGIN DATA_FOLDER [PICTURE_FOLDER]

It prints what is shown after each step. It needs a display, and a home folder in which the plugin's
macros are installed. It adds macros there, so use a scratch one. It needs xdotool, and
the pictures ImageMagick.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

from welcome import closing_welcome

Click = tuple[str, str, str]  # a widget, a command and its argument

_MACROS = "menubar/menu_Macros"
_PANEL = "propertiesDock/propertiesPanel"
_PROPERTIES = f"{_PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents/PropertiesFrame"
_FRAMES = (
    "centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget/MultiViewWidget1/Container"
)
_FIRST_ROW: list[Click] = [
    (
        f"{_FRAMES}/Frame.4/CentralWidgetFrame/Viewport/1pqSpreadSheetViewWidget0",
        "setCurrent",
        "0.1",
    ),
    ("menubar", "pause", "400"),
]
_ENTER = "16777220"
APPLY: Click = (f"{_PANEL}/Accept", "activate", "")
DELETE: Click = (f"{_PANEL}/Delete", "activate", "")
MACRO: Click = (_MACROS, "activate", "DMS Show Diagram")
# The welcome dialog opens during this pause, which lasts until it is closed.
_WELCOME: Click = ("menubar", "pause", "1200")
# A table opens or closes once the GUI is idle.
_WAIT: Click = ("menubar", "pause", "700")
# These two macros are in the toolbar, so they get names that do not show.
_CAMERA, _STAGE = "\u2060", "\u2060\u2060"
_TIDY_UP = """
from paraview import simple

view = simple.GetRenderViews()[0]
simple.LoadPalette("WhiteBackground")
view.OrientationAxesVisibility = 0
for shown in view.Representations:
    if shown.GetXMLName() == "ScalarBarWidgetRepresentation":
        shown.Visibility = 0
if not any(list(getattr(source, "SelectedPairs", ())) for source in simple.GetSources().values()):
    view.ResetCamera(True)
simple.Render(view)
"""
_TAKE_PICTURE = """
import os, subprocess
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

def values(kind, port, name):
    for source in simple.GetSources().values():
        if source.GetXMLName() == kind:
            data = servermanager.Fetch(source, idx=port)
            array = data.GetCellData().GetArray(name) or data.GetPointData().GetArray(name)
            return vtk_to_numpy(array).tolist() if array else []
    return []

step, _, os.environ["STEPS"] = os.environ["STEPS"].partition(" ")
if folder := os.environ["PICTURES"]:
    picture = f"{folder}/paraview_{step}.png"
    subprocess.run(["import", "-window", "root", "-strip", picture], check=True, timeout=60)
with open(os.environ["REPORT"], "a") as report:
    pairs = values("DMSPersistence", 0, "PairType")
    shown = {i for port in (1, 2) for i in values("DMSPersistence", port, "PairIdentifier")}
    print(
        f"{step}: pairs {[pairs.count(p) for p in range(3)]},",
        f"shown {len(shown)}, basins {len(set(values('DMSSegment', 0, 'Basin')))},",
        f"arcs {len(values('DMSSkeleton', 0, 'Length') + values('DMSMergeTree', 0, 'RegionSize'))}",
        file=report,
    )
if not os.environ["STEPS"]:
    os._exit(0)
"""
_START = """
import inspect, os, subprocess
from paraview import simple

inspect.getargspec = inspect.getfullargspec  # Debian 12's loader of .py plugins needs it.
simple.LoadPlugin({plugin!r}, ns=vars(simple))
if os.environ["PICTURES"]:
    window = ["search", "--name", "^ParaView [0-9]", "windowmove", "0", "0"]
    subprocess.run(["xdotool", *window, "windowsize", "100%", "100%"], check=True, timeout=60)
"""


def opened(file: Path) -> list[Click]:
    dialog = ("FileOpenDialog", "filesSelected", str(file))
    return [("menubar/menu_File", "activate", "actionFileOpen"), dialog, APPLY]


def filtered(name: str) -> list[Click]:
    return [
        ("menubar", "activate", "menuFilters"),
        ("menubar/menuFilters/Morse Sandwich", "activate", name),
    ]


def ticked(name: str) -> Click:
    return f"{_PROPERTIES}/ProxyPanel/{name}/CheckBox", "set_boolean", "true"


def typed(name: str, text: str) -> Click:
    return f"{_PROPERTIES}/ProxyPanel/{name}/DoubleRangeWidget/DoubleLineEdit", "set_string", text


def slid(name: str, percent: int) -> Click:
    return f"{_PROPERTIES}/ProxyPanel/{name}/DoubleRangeWidget/Slider", "set_int", str(percent)


def listed(name: str, text: str) -> list[Click]:
    values = f"{_PROPERTIES}/ProxyPanel/{name}/ScalarValueList"
    editor = f"{values}/Table/qt_scrollarea_viewport/1QExpandingLineEdit0"
    return [
        (f"{values}/Add", "activate", ""),
        (editor, "set_string", text),
        (editor, "key", _ENTER),
    ]


def chosen(name: str, text: str) -> Click:
    return f"{_PROPERTIES}/ProxyPanel/{name}/ComboBox", "activated", text


def dragged(
    start: str, end: str, frame: str = "Frame.5", tool: str = "actionChartSelectRectangle"
) -> list[Click]:
    """With the mouse, after a click on that tool of the view. By default it is the diagram's."""
    view = f"{_FRAMES}/{frame}/CentralWidgetFrame/Viewport"
    return [
        (f"{_FRAMES}/{frame}/{tool}", "set_boolean", "true"),
        (view, "mousePress", f"({start},1,1,0)"),
        (view, "mouseMove", f"({end},1,1,0)"),
        (view, "mouseRelease", f"({end},1,0,0)"),
        ("menubar", "pause", "400"),  # The selection is relayed once the GUI is idle.
    ]


def saved(picture: Path, frame: str = "Frame.3", size: tuple[int, ...] = ()) -> list[Click]:
    """A screenshot. By default it is of the render view, at the size that it has on the screen."""
    view = f"{_FRAMES}/{frame}/CentralWidgetFrame/Viewport"
    panel = "SaveScreenshotDialog/scrollArea/qt_scrollarea_viewport/Container/ProxyWidget"
    return [
        (view, "mousePress", "(0.02,0.98,1,1,0)"),
        (view, "mouseRelease", "(0.02,0.98,1,0,0)"),
        ("menubar/menu_File", "activate", "actionFileSaveScreenshot"),
        ("SaveScreenshotFileDialog", "filesSelected", str(picture)),
        *(
            (f"{panel}/ImageResolution/{side}", "set_string", str(n))
            for side, n in zip(("width", "height"), size)
        ),
        ("SaveScreenshotDialog/widget/OKButton", "activate", ""),
    ]


def sessions(data: Path) -> list[dict[str, list[Click]]]:
    """For each start of ParaView, its pictures and the clicks that lead to each."""
    fifty, corners = typed("MinPersistence", "50"), chosen("Connectivity", "corners")
    superlevel, cells = ticked("Superlevel"), opened(data / "cells.vti")
    bright = superlevel, fifty, corners
    return [
        {
            "sublevel": [*cells, *filtered("DMSPersistence"), APPLY, MACRO],
            "superlevel": [superlevel, APPLY],
            "threshold": [fifty, APPLY],
            "corners": [corners, APPLY],
            "selected": dragged("0.35,0.3", "0.8,0.55"),
            "chosen": [
                *(*filtered("DMSPairTable"), APPLY, _WAIT),
                (_MACROS, "activate", "DMS Use Dots to Segment"),
            ],
        },
        {
            "simplified": [*cells, *filtered("DMSSimplify"), fifty, corners, APPLY],
            "segments": [DELETE, *filtered("DMSSegment"), *bright, APPLY],
            "skeleton": [
                *(ticked("Basins"), APPLY, _WAIT, DELETE, _WAIT),
                *(*filtered("DMSSkeleton"), *bright, *listed("Level", "70"), APPLY),
            ],
            "tree": [DELETE, *filtered("DMSMergeTree"), *bright, APPLY],
        },
        {
            "volume": [
                *opened(data / "shapes.vti"),
                *filtered("DMSPersistence"),
                *(superlevel, fifty, APPLY, MACRO),
            ],
            "loop": [*_FIRST_ROW, *saved(Path.home() / "figure.png")],
        },
    ]


def prepare(home: Path) -> None:
    settings = home / ".config/ParaView"
    (settings / "Macros").mkdir(parents=True, exist_ok=True)
    for name, text in ((_CAMERA, _TAKE_PICTURE), (_STAGE, _TIDY_UP)):
        (settings / f"Macros/{name}.py").write_text(text)


def play(plugin: str, steps: dict[str, list[Click]], pictures: str) -> str:
    shot = [(_MACROS, "activate", _STAGE), ("menubar", "pause", "700")] if pictures else []
    shot.append((_MACROS, "activate", _CAMERA))
    events = "".join(
        f'<pqevent object="pqClientMainWindow/{widget}" command="{command}" '
        f"arguments={quoteattr(argument)}/>"
        for widget, command, argument in [_WELCOME, *(c for s in steps.values() for c in s + shot)]
    )
    with tempfile.TemporaryDirectory() as folder, closing_welcome(os.environ):
        start, script, report = (Path(folder, n) for n in ("start.py", "clicks.xml", "report"))
        start.write_text(_START.format(plugin=plugin))
        script.write_text(f"<pqevents>{events}</pqevents>", "utf-8")
        subprocess.run(
            ["paraview", f"--script={start}", f"--test-script={script}", "--exit"],
            env={
                **os.environ,
                "STEPS": " ".join(steps),
                "PICTURES": pictures,
                "REPORT": str(report),
            },
            check=True,
            timeout=200,
        )
        return report.read_text()


if __name__ == "__main__":
    plugin, data, *pictures = map(os.path.abspath, sys.argv[1:])
    prepare(Path.home())
    for steps in sessions(Path(data)):
        print(play(plugin, steps, "".join(pictures)), end="", flush=True)
