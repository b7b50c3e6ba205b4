"""The commands under Slurm's srun and under mpirun, by the variables that those set."""

import os
import sys

import numpy as np
import pytest

from paraview_runner import ParaViewRunner
from samples import noise

FOUR = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0", "SLURM_STEP_TASKS_PER_NODE": "4"}
SHELL = FOUR | {"SLURM_PTY_PORT": "40000", "SLURM_TASK_PID": "1"}
PMIX, PMI2 = {"PMIX_RANK": "0"}, {"PMI_SIZE": "4", "PMI_RANK": "0"}
NO_MPI4PY, NO_LIBRARY = "raise ModuleNotFoundError", "raise RuntimeError('cannot load MPI library')"


def run(folder, variables, mpi4py):
    for i in range(8):
        np.save(folder / f"{i}.npy", noise((4, 4), i))
    (folder / "mpi4py").mkdir()
    (folder / "mpi4py/__init__.py").write_text(mpi4py)
    runner = ParaViewRunner(folder)
    runner.env = {**os.environ, **variables}
    return runner.cli("diagram", *(f"{i}.npy" for i in range(8)), "-o", "out/", check=False)


@pytest.mark.parametrize(
    ("variables", "mpi4py", "count"),
    [
        (SHELL, NO_MPI4PY, 8),
        (SHELL | PMIX, NO_MPI4PY, 8),
        (SHELL | PMI2, "raise SystemExit('MPI would wait for the other tasks')", 8),
        ({"SLURM_STEP_NUM_TASKS": "1", "SLURM_PROCID": "0"} | PMIX, NO_MPI4PY, 8),
        (FOUR | PMIX, NO_MPI4PY, 2),
        (FOUR | PMI2, NO_LIBRARY, 2),
    ],
)
def test_under_slurm(tmp_path, variables, mpi4py, count):
    done = run(tmp_path, variables, mpi4py)
    assert (done.returncode, len(os.listdir(tmp_path / "out"))) == (0, count)
    assert "it does 2 of these 8" in done.stderr if count < 8 else done.stderr == ""


@pytest.mark.parametrize("variables", [PMIX, SHELL | {"OMPI_COMM_WORLD_SIZE": "2"}])
@pytest.mark.parametrize(
    ("mpi4py", "cause"), [(NO_MPI4PY, "needs mpi4py"), (NO_LIBRARY, "found no MPI library")]
)
def test_under_mpirun_with_no_mpi(tmp_path, variables, mpi4py, cause):
    done = run(tmp_path, variables, mpi4py)
    assert (done.returncode, done.stderr.count("\n"), cause in done.stderr) == (1, 1, True)


NO_ROOM = """
import sys
from mpi4py.util import pkl5
from morse_sandwich._cli import main

def recv(*_, **__):
    raise MemoryError
pkl5.Intracomm.recv = recv
sys.exit(main(["diagram", "a.npy", "--blocks", "20"]))
"""


def test_a_rank_with_no_room_for_a_message_ends_the_job(need, tmp_path):
    need("mpirun")
    np.save(tmp_path / "a.npy", noise((40, 40, 40)))
    line = "mpirun", "-np", 2, sys.executable, "-c", NO_ROOM
    done = ParaViewRunner(tmp_path).call(*line, check=False, seconds=60)
    assert done.returncode != 0 and "rank 0 has no room for what rank 1 sent" in done.stderr
