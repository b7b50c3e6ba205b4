"""The ranks that share a batch of files, or the blocks of one, under mpirun."""

from __future__ import annotations

import os
import re
from typing import Any, TypeVar

from .._base.checks import require
from .console import tell

T = TypeVar("T")

# What Open MPI, MPICH and its kin, and MVAPICH set. Slurm's srun may set PMIX_RANK alone.
_SIZE_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE")


def _number(name: str) -> int:
    """The largest in a variable. Slurm writes a count for each node, as in "2(x3),1"."""
    return max(map(int, re.findall(r"(?<![x\d])\d+", os.environ.get(name, ""))), default=0)


def warn_of_other_tasks() -> None:
    """For work that is not shared. The others may have been given files of their own."""
    count = max(map(_number, (*_SIZE_VARIABLES, "SLURM_STEP_NUM_TASKS")))
    if count > 1:
        tell(
            "warning",
            f"this is one of {count} tasks, which can't share this work, so each does all of it",
        )


class World:
    """Slurm's plain srun starts tasks that have no MPI. They can share files, but not blocks."""

    def __init__(self) -> None:
        self.rank, self.size, self.ranks_here = 0, 1, 1
        self._communicator: Any = None
        launched = max(map(_number, _SIZE_VARIABLES))
        if launched == 1 or (launched == 0 and "PMIX_RANK" not in os.environ):
            if launched == 0 and _number("SLURM_STEP_NUM_TASKS") > 1:
                self.rank, self.size = _number("SLURM_PROCID"), _number("SLURM_STEP_NUM_TASKS")
                self.ranks_here = max(1, _number("SLURM_STEP_TASKS_PER_NODE"))
            return
        mpi = require("mpi4py.MPI", "running under mpirun")
        # This wrapper sends arrays with no copy, and messages of more than 2 GB.
        self._communicator = require("mpi4py.util.pkl5", "running under mpirun").Intracomm(
            mpi.COMM_WORLD
        )
        self.rank, self.size = mpi.COMM_WORLD.rank, mpi.COMM_WORLD.size
        if self.size < launched:
            raise OSError("mpi4py was built for another MPI than the one that started these ranks")
        self.ranks_here = mpi.COMM_WORLD.Split_type(mpi.COMM_TYPE_SHARED).size

    @property
    def has_mpi(self) -> bool:
        return self._communicator is not None

    def share(self, items: list[T]) -> list[T]:
        own = items[self.rank :: self.size]
        if self.has_mpi or self.size == 1:
            return own
        who = f"srun started task {self.rank} of {self.size} with no MPI"
        if len(items) == 1:  # It may be this task's own file.
            tell(
                "warning",
                f"{who}, so it does all of this file; to share blocks, use srun --mpi=pmix",
            )
            return items
        tell(
            "warning",
            f"{who}; it does {len(own)} of these {len(items)}, and leaves the rest to the others",
        )
        return own

    def send(self, value: Any, rank: int) -> None:
        self._communicator.send(value, rank)

    def receive(self, rank: int) -> Any:
        return self._communicator.recv(source=rank)

    def everyone(self, value: T) -> list[T]:
        return self._communicator.allgather(value)

    def total(self, number: int) -> int:
        """It waits for every rank, as mpirun would kill the rest if one left with a failure."""
        return number if self._communicator is None else self._communicator.allreduce(number)
