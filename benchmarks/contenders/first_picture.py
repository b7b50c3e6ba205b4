"""The time from a command to ParaView's first picture, on a display with no graphics card."""

from __future__ import annotations

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

from .base import Run
from .in_paraview import SECONDS, new_home
from .programs import program

_NOTE_THE_TIME = """
import os, time
with open("drawn", "w") as file:
    file.write(repr(time.time()))
os._exit(0)
"""
_CONTOUR = """
from paraview import simple
data = simple.OpenDataFile("values.vti")
simple.Show(data)
simple.Show(simple.Contour(Input=data, ContourBy=["POINTS", "values"], Isosurfaces=[{level}]))
simple.ResetCamera()
simple.Render()
"""


def ours(values: np.ndarray) -> Run:
    """The clock stops when ParaView has drawn the rings, the charts and the table."""
    command = [sys.executable, "-m", "morse_sandwich"]
    program("paraview")
    subprocess.check_output([*command, "plugin", "install"], env=new_home(), timeout=SECONDS)
    return _timed(values, [*command, "paraview", "values.vti", "--superlevel"], "")


def contour(values: np.ndarray) -> Run:
    """The contour is at the middle of the range, as in a new Contour filter."""
    level = (float(values.min()) + float(values.max())) / 2
    return _timed(values, [program("paraview")], _CONTOUR.format(level=level))


def _timed(values: np.ndarray, command: list[str], script: str) -> Run:
    import pyvista as pv

    image = pv.ImageData(dimensions=values.shape[::-1])
    image["values"] = values.ravel()
    image.save("values.vti")
    Path("script.py").write_text(script + _NOTE_THE_TIME)
    screen = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-screen",
        "0",
        "1400x1000x24",
    ]

    def compute() -> float:
        with subprocess.Popen(screen, stdout=subprocess.PIPE, text=True) as display:
            try:
                assert display.stdout is not None
                env = new_home() | {"DISPLAY": ":" + display.stdout.readline().strip()}
                start = time.time()
                subprocess.run(
                    [*command, "--script=script.py"], env=env, timeout=SECONDS, check=True
                )
            finally:
                display.terminate()
        return float(Path("drawn").read_text()) - start

    return Run(compute, lambda _: np.empty((0, 3)), own_measure=lambda seconds: (seconds, 0))
