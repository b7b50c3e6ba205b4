"""The examples run, find what they say, and draw it."""

import subprocess
import sys

import pytest
from matplotlib.image import imread

import morse_sandwich as ms
from conftest import ROOT

EXAMPLES = ROOT / "examples"


def coloured_pixels(path):
    pixels = imread(path)[..., :3]
    return (pixels.max(axis=2) - pixels.min(axis=2) > 0.2).sum()


@pytest.mark.parametrize(
    ("name", "cycles"), [("volume_rings", 3), ("surface_handles", 6), ("cloud_loop", 1)]
)
def test_pvpython_examples(paraview, need, tmp_path, name, cycles):
    need("xvfb-run")
    picture = tmp_path / "picture.png"
    script = EXAMPLES / f"{name}.py"
    done = paraview.call("xvfb-run", "-a", "pvpython", script, paraview.plugin, picture)
    assert f"cycles: {cycles}\n" in done.stdout
    assert coloured_pixels(picture) > 500


def test_demo(tmp_path):
    subprocess.run([sys.executable, EXAMPLES / "demo.py", "--out", tmp_path], check=True)
    loops = ms.load(tmp_path / "diagram.vtp").top(4, dimension=1)
    assert (loops.persistence > 0.3).tolist() == [True, True, True, False]
    assert ms.read(tmp_path / "cycles.vtp").GetNumberOfCells() >= 3
    assert coloured_pixels(tmp_path / "demo.png") > 500
