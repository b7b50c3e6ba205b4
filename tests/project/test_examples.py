"""The examples run, find what they say, and draw it."""

import subprocess
import sys

import morse_sandwich as ms
from conftest import ROOT
from samples import coloured_pixels

EXAMPLES = ROOT / "examples"


def test_demo(tmp_path):
    subprocess.run(
        [sys.executable, EXAMPLES / "demo.py", "--out", tmp_path], check=True, timeout=200
    )
    loops = ms.load(tmp_path / "diagram.vtp").top(4, dimension=1)
    assert (loops.persistence > 0.3).tolist() == [True, True, True, False]
    assert ms.read(tmp_path / "cycles.vtp").GetNumberOfCells() >= 3
    assert coloured_pixels(tmp_path / "demo.png") > 500
