"""Peers and baselines that are programs of their own. They work in the current folder."""

from __future__ import annotations

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from ..complexes import Cut, boundary_matrix, grid_points, top_simplices
from .base import Absent, Rows, Run
from .features import threshold_of

_HERE = Path(__file__).parent
_NO_TTK = 3


def program(name: str) -> str:
    if (path := shutil.which(name)) is None:
        raise Absent(f"{name} is not on PATH")
    return path


def _call(*command: str) -> int:
    """Gives the program's peak memory."""
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL)  # The worker's time-out ends it.
    _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status):
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return 1024 * usage.ru_maxrss


def _on_matrix(values: np.ndarray, *command: str) -> Run:
    """In PHAT's binary formats. The matrix is input: building it is not timed."""
    dimensions, times, facets = boundary_matrix(values.ravel(), top_simplices(values.shape))
    columns = np.column_stack([dimensions, (facets >= 0).sum(axis=1), facets])
    np.insert(columns[columns >= 0], 0, len(columns)).astype(np.int64).tofile("matrix")

    def rows(_: int) -> Rows:
        birth, death = np.fromfile("pairs", np.int64)[1:].reshape(-1, 2).T
        ends = np.full(len(times), np.inf)
        ends[birth] = times[death]
        return np.delete(np.column_stack([dimensions, times, ends]), death, axis=0)

    return Run(
        lambda: _call(*command, "matrix", "pairs"), rows, own_measure=lambda peak: (None, peak)
    )


def phat(values: np.ndarray) -> Run:
    return _on_matrix(values, program("phat"), "--binary", "--bit_tree_pivot_column", "--twist")


def pair_simplices(values: np.ndarray) -> Run:
    _call(program("c++"), "-std=c++20", "-O2", str(_HERE / "pair_simplices.cpp"), "-o", "baseline")
    return _on_matrix(values, "./baseline")


def ttk(values: np.ndarray, task: str = "diagram", cut: Cut | None = None) -> Run:
    """On the grid, or on the tetrahedra that `cut` gives."""
    command = program("pvpython"), str(_HERE / "ttk_script.py"), task
    mesh: Any = {"points": grid_points(values.shape), "cells": cut(values.shape)} if cut else {}
    np.savez("values.npz", values=values, threshold=threshold_of(values), **mesh)

    def compute() -> Any:
        try:
            _call(*command)
        except subprocess.CalledProcessError as error:
            if error.returncode == _NO_TTK:
                raise Absent("this ParaView has no TTK") from None
            raise
        return np.load("ttk.npz")

    return Run(
        compute,
        lambda found: found["rows"],
        own_measure=lambda found: (float(found["seconds"]), int(found["peak"])),
    )
