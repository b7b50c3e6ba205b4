"""For ParaView: the filter on values.raw, to found.npz.

It takes a plugin, a task and a size. The task is a step of a session, or a value of Distribute
that may have ", hexahedra" after it.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

_IN_VIEWS = "views", "one loop", "level"
_NOTE_MEMORY = """
import os, re
with open("/proc/self/status") as status, open(f"memory-{os.getpid()}", "a") as notes:
    print(re.findall(r"%s:\\s+(\\d+)", status.read())[0], file=notes)
"""


def note_memory(name: str) -> None:
    """On every rank. The filter also puts collective functions in place of our `max` and `sum`."""
    simple.ProgrammableFilter(Input=simple.Sphere(), Script=_NOTE_MEMORY % name).UpdatePipeline()


def column(dms: Any, name: str) -> np.ndarray:
    """Without the diagonal."""
    lines = dms.GetClientSideObject().GetOutputDataObject(0)
    return np.array(vtk_to_numpy(lines.GetCellData().GetArray(name))[:-1])


def applied(dms: Any, **changes: Any) -> float:
    start = time.perf_counter()
    for name, value in changes.items():
        setattr(dms, name, value)
    dms.UpdatePipeline()
    return time.perf_counter() - start


def slowest_change(dms: Any, step: str) -> float:
    if step == "threshold":
        return np.max([applied(dms, MinPersistence=share) for share in (0.05, 0.2, 0.4, 0.1)])
    # The most persistent pair of each dimension, and one whose feature was not shown before.
    kinds, lives = column(dms, "PairType"), column(dms, "Persistence") * column(dms, "IsFinite")
    ranked = (np.argsort(-lives * (kinds == p))[: np.sum(kinds == p)] for p in range(3))
    pairs = [int(pair) for rows in ranked for pair in rows[:201:200]]
    return np.max([applied(dms, SelectedPairs=[pair]) for pair in pairs])


def in_views(reader: Any, step: str) -> float:
    """The filters of the views, on superlevel sets: their first Apply, or the slowest change."""
    options = {"Overview": 1, "Regions": 1, "Smooth": 1, "Membranes": 1, "Cycles": "ring"}
    dms = simple.DMSPersistence(Input=reader, Superlevel=1, Threads=2, **options)
    views = simple.DMSViews(Input=dms, Data=reader)

    def shown(**changes: Any) -> float:
        return applied(dms, **changes) + applied(views)

    first = shown()
    loops = views.GetClientSideObject().GetOutputDataObject(2)
    pairs, levels = (
        vtk_to_numpy(loops.GetColumnByName(n)).tolist() for n in ("PairIdentifier", "Level")
    )
    if step == "one loop":
        lives = column(dms, "Persistence") * (column(dms, "PairType") == 1)
        unlisted = np.argsort(-lives)[200:201].tolist()
        return np.max([shown(SelectedPairs=[pair]) for pair in pairs[:3] + unlisted])
    if step == "level":
        levels = np.quantile(levels, [0.25, 0.5, 0.75]).tolist()
        return np.max([shown(UseLevel=1, Level=level) for level in levels])
    return first


def main(plugin: str, task: str, size: str) -> None:
    simple.LoadPlugin(plugin, ns=vars(simple))
    task, _, cells = task.partition(", ")
    options = {"Distribute": task, "Threads": 1, "Cycles": 0}
    if task in ("apply", "threshold", "selection", *_IN_VIEWS):
        options = {"Threads": 2, "Regions": 1, "Relative": 1}
    simple.DMSPersistence(Input=simple.Wavelet(), **options).UpdatePipeline()
    note_memory("VmRSS")

    reader = simple.ImageReader(FileNames=["values.raw"], DataScalarType="float")
    reader.DataByteOrder = "LittleEndian"
    reader.DataExtent = [end for n in json.loads(size) for end in (0, n - 1)]
    if cells:
        reader = simple.Threshold(Input=reader, Scalars=["POINTS", "ImageFile"])
        reader.LowerThreshold, reader.UpperThreshold = -1e30, 1e30
    reader.UpdatePipeline()
    dms = simple.DMSPersistence(Input=reader, ScalarField=["POINTS", "ImageFile"], **options)
    seconds = in_views(reader, task) if task in _IN_VIEWS else applied(dms)
    if task in ("threshold", "selection"):
        seconds = slowest_change(dms, task)
    note_memory("VmHWM")
    applied(dms, MinPersistence=0, SelectedPairs=[])

    peaks = []
    for notes in Path().glob("memory-*"):
        peaks.append(1024 * np.ptp(np.loadtxt(notes, int)))
        notes.unlink()
    p, birth, death, is_finite = (
        column(dms, name) for name in ("PairType", "Birth", "Death", "IsFinite")
    )
    rows = np.column_stack([p, birth, np.where(is_finite, death, np.inf)])
    np.savez("found.npz", rows=rows, seconds=seconds, peak=np.max(peaks))


main(*sys.argv[1:])
