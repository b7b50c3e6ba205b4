"""The filter under MPI, in the pvbatch on PATH, with one thread to a rank."""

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

_SECONDS = 600


def pvbatch(values: np.ndarray, ranks: int, distribute: str) -> Run:
    launch = [program("mpirun"), "-np", str(ranks), program("pvbatch")]
    env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"} | {
        "HOME": os.getcwd(),
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    }

    def call(*line: str) -> str:
        return subprocess.check_output(line, env=env, text=True, timeout=_SECONDS)

    plugin = call(sys.executable, "-m", "morse_sandwich", "plugin", "install").splitlines()[-1]
    values.astype("<f4").tofile("values.raw")
    script = str(Path(__file__).with_name("ranks_script.py"))

    def compute() -> Any:
        call(*launch, script, plugin, distribute, json.dumps(values.shape[::-1]))
        return np.load("ranks.npz")

    def rows(found: Any) -> Rows:
        return found["rows"]

    return Run(
        compute, rows, own_measure=lambda found: (float(found["seconds"]), int(found["peak"]))
    )
