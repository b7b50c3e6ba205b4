"""Run the filter with plain VTK and no display, and save its two outputs and a picture."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Line3DCollection
from vtkmodules.util.misc import calldata_type
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.util.vtkConstants import VTK_STRING
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

import morse_sandwich as ms
from chain import linked_rings
from images import as_image
from morse_sandwich.filters import PersistenceFilter


def draw_cycles(cycles: Any, ax: Any) -> None:
    ax.set_title("The most persistent 1-cycles")
    if not cycles.GetNumberOfCells():
        return
    points, lines = vtk_to_numpy(cycles.GetPoints().GetData()), cycles.GetLines()
    offsets, ids = vtk_to_numpy(lines.GetOffsetsArray()), vtk_to_numpy(lines.GetConnectivityArray())
    starts = np.delete(np.arange(len(ids)), offsets[1:] - 1)
    edges = points[np.column_stack([ids[starts], ids[starts + 1]])]
    of_loop = vtk_to_numpy(cycles.GetCellData().GetArray("Persistence"))
    persistence = np.repeat(of_loop, np.diff(offsets) - 1)
    widths = 0.5 + 2.5 * persistence / (persistence.max() or 1)
    drawn = Line3DCollection(edges, array=persistence, linewidths=widths, cmap="plasma_r")
    ax.add_collection3d(drawn)
    ax.auto_scale_xyz(*points.T)
    ax.set_aspect("equal")
    ax.locator_params(nbins=4)
    ax.figure.colorbar(drawn, ax=ax, label="persistence", shrink=0.6, pad=0.1)


def remember_error(caller: Any, event: str, message: str) -> None:
    errors.append(message.strip())


parser = argparse.ArgumentParser(prog="scripts/demo", description=__doc__)
parser.add_argument("file", nargs="?", help="default: a volume with three linked rings")
parser.add_argument("--scalars", help="default: the active or only scalars")
parser.add_argument("--superlevel", action="store_true", help="sweep from high to low values")
parser.add_argument("--out", type=Path, default=Path("out"), help="default: out")
arguments = parser.parse_args()

try:
    data = ms.read(arguments.file) if arguments.file else linked_rings()
except (OSError, ValueError) as error:
    sys.exit(str(error))

errors: list[str] = []
dms = PersistenceFilter()
dms.AddObserver("ErrorEvent", calldata_type(VTK_STRING)(remember_error))
dms.SetInputDataObject(as_image(data) if isinstance(data, np.ndarray) else data)
if arguments.scalars:
    either = vtkDataObject.FIELD_ASSOCIATION_POINTS_THEN_CELLS
    dms.SetInputArrayToProcess(0, 0, 0, either, arguments.scalars)
dms.SetSuperlevel(arguments.superlevel)
dms.Update()
if errors:
    sys.exit(errors[0])

arguments.out.mkdir(parents=True, exist_ok=True)
for port, name in enumerate(["diagram.vtp", "cycles.vtp"]):
    writer = vtkXMLPolyDataWriter()
    writer.SetInputData(dms.GetOutputDataObject(port))
    writer.SetFileName(str(arguments.out / name))
    writer.Write()

diagram = ms.load(arguments.out / "diagram.vtp")
figure = Figure(figsize=(12, 5.2), layout="constrained")
diagram.plot(figure.add_subplot(1, 2, 1, title="Persistence diagram"))
draw_cycles(dms.GetOutputDataObject(1), figure.add_subplot(1, 2, 2, projection="3d"))
figure.savefig(arguments.out / "demo.png", dpi=110)
print(diagram)
print(f"Wrote diagram.vtp, cycles.vtp and demo.png in {arguments.out}")
