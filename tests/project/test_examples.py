"""The examples run, find what they say, and draw it."""

import os
import subprocess
import sys

import pytest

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


FINDINGS = {
    "pores": "64 pores in 3 connected spaces\n100 throats; a ball of radius 4.1 gets through\n"
    "the median throat has an area of 88",
    "foam_windows": "37 windows, with a median area of 0.8",
    "filaments": "41 knots",
    # These fluxes are astrodendro's, with min_value=0.6, min_delta=0.15 and min_npix=20.
    "nested_clumps": "cores in each cloud: [2, 3, 4]\nfluxes: [1509.34, 1629.73, 1802.22]",
    "moving_blobs": "5 tracks; one merges at step 11, one splits at step 28\n"
    "lifetimes in steps: [36, 36, 36, 11, 8]",
    "count_cells": "80 nuclei",
    "terrain_basins": "9 basins deeper than 100 m",
    "change_over_time": "the loops change most at frame 25",
    "learn_textures": "from diagrams: 99% right",
    "topological_loss": "after: Betti numbers [1, 1]",
    "volume_in_blocks": "12 voids, each within 3 voxels",
}


@pytest.mark.parametrize("name", FINDINGS)
def test_gallery(name, tmp_path):
    if name == "topological_loss" and os.environ.get("CI") != "true":
        pytest.importorskip("torch")
    line = [
        sys.executable,
        "-Werror::UserWarning",
        EXAMPLES / f"{name}.py",
        tmp_path / "picture.png",
    ]
    said = subprocess.check_output(line, text=True, timeout=200)
    assert FINDINGS[name] in said
    assert coloured_pixels(tmp_path / "picture.png") > 500
