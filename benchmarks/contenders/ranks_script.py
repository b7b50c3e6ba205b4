"""For pvbatch: the filter on values.raw, to ranks.npz. It takes a plugin, Distribute, a size."""

import json
import sys
import time
from pathlib import Path

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

_NOTE_MEMORY = """
import os, re
with open("/proc/self/status") as status, open(f"memory-{os.getpid()}", "a") as notes:
    print(re.findall(r"%s:\\s+(\\d+)", status.read())[0], file=notes)
"""


def note_memory(name: str) -> None:
    """On every rank. The filter also puts collective functions in place of our `max` and `sum`."""
    simple.ProgrammableFilter(Input=simple.Sphere(), Script=_NOTE_MEMORY % name).UpdatePipeline()


def main(plugin: str, distribute: str, size: str) -> None:
    simple.LoadPlugin(plugin, ns=vars(simple))
    options = {"Distribute": distribute, "Threads": 1, "Cycles": 0}
    simple.DMSPersistence(Input=simple.Wavelet(), **options).UpdatePipeline()
    note_memory("VmRSS")

    reader = simple.ImageReader(FileNames=["values.raw"], DataScalarType="float")
    reader.DataByteOrder = "LittleEndian"
    reader.DataExtent = [end for n in json.loads(size) for end in (0, n - 1)]
    reader.UpdatePipeline()
    dms = simple.DMSPersistence(Input=reader, ScalarField=["POINTS", "ImageFile"], **options)
    start = time.perf_counter()
    dms.UpdatePipeline()
    seconds = time.perf_counter() - start
    note_memory("VmHWM")

    peaks = []
    for notes in Path().glob("memory-*"):
        peaks.append(1024 * np.ptp(np.loadtxt(notes, int)))
        notes.unlink()
    lines = servermanager.Fetch(dms)
    p, birth, death, is_finite = (
        vtk_to_numpy(lines.GetCellData().GetArray(name))[:-1]
        for name in ("PairType", "Birth", "Death", "IsFinite")
    )
    rows = np.column_stack([p, birth, np.where(is_finite, death, np.inf)])
    np.savez("ranks.npz", rows=rows, seconds=seconds, peak=np.max(peaks))


main(*sys.argv[1:])
