"""The filter in the ParaView on PATH: in a session of pvpython, and under MPI."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .base import Rows, Run
from .programs import program

SECONDS = 600


def pvbatch(values: np.ndarray, ranks: int, task: str) -> Run:
    """With one thread to a rank."""
    return _run(values, [program("mpirun"), "-np", str(ranks), program("pvbatch")], task)


def session(values: np.ndarray, step: str) -> Run:
    """The first Apply, or the slowest of a few changes after it."""
    return _run(values, [program("pvpython")], step)


def new_home() -> dict[str, str]:
    """An environment whose home is the current folder."""
    return {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | {
        "HOME": os.getcwd(),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    }


def _run(values: np.ndarray, launch: list[str], task: str) -> Run:
    def call(*line: str) -> str:
        return subprocess.check_output(line, env=new_home(), text=True, timeout=SECONDS)

    plugin = call(sys.executable, "-m", "morse_sandwich", "plugin", "install").splitlines()[-1]
    values.astype("<f4").tofile("values.raw")
    script = str(Path(__file__).with_name("paraview_script.py"))

    def compute() -> Any:
        call(*launch, script, plugin, task, json.dumps(values.shape[::-1]))
        return np.load("found.npz")

    def rows(found: Any) -> Rows:
        return found["rows"]

    return Run(
        compute, rows, own_measure=lambda found: (float(found["seconds"]), int(found["peak"]))
    )
