"""The ranks that share a batch of files, or the blocks of one, under mpirun."""

from __future__ import annotations

import os
from typing import Any, TypeVar

from .._base.checks import require
from .._base.system import usable_cores

T = TypeVar("T")

# What Open MPI, MPICH and its kin, and MVAPICH set. Slurm's srun may set PMIX_RANK alone.
_SIZE_VARIABLES = ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE")


class World:
    def __init__(self) -> None:
        self.rank, self.size, self.threads = 0, 1, usable_cores()
        self._communicator: Any = None
        launched = max(int(os.environ.get(name, 0)) for name in _SIZE_VARIABLES)
        if launched == 1 or (launched == 0 and "PMIX_RANK" not in os.environ):
            return
        mpi = require("mpi4py.MPI", "running under mpirun")
        # This wrapper sends arrays with no copy, and messages of more than 2 GB.
        self._communicator = require("mpi4py.util.pkl5", "running under mpirun").Intracomm(
            mpi.COMM_WORLD
        )
        self.rank, self.size = mpi.COMM_WORLD.rank, mpi.COMM_WORLD.size
        if self.size < launched:
            raise OSError("mpi4py was built for another MPI than the one that started these ranks")
        neighbours = mpi.COMM_WORLD.Split_type(mpi.COMM_TYPE_SHARED).size
        self.threads = max(1, min(self.threads, (os.cpu_count() or 1) // neighbours))

    def share(self, items: list[T]) -> list[T]:
        return items[self.rank :: self.size]

    def send(self, value: Any, rank: int) -> None:
        self._communicator.send(value, rank)

    def receive(self, rank: int) -> Any:
        return self._communicator.recv(source=rank)

    def everyone(self, value: T) -> list[T]:
        return self._communicator.allgather(value)

    def total(self, number: int) -> int:
        """It waits for every rank, as mpirun would kill the rest if one left with a failure."""
        return number if self._communicator is None else self._communicator.allreduce(number)
