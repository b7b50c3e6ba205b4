"""This module shares a batch of files, or the blocks of one file, among MPI ranks."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from .._base.checks import require
from .._base.messages import one_line
from .console import tell

T = TypeVar("T")

# What the mpirun of Open MPI, of MPICH and its kin, and of MVAPICH set, and srun does not.
_OF_MPIRUN = "OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS", "MPIRUN_RANK"
_SIZES = "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"


def _number(name: str) -> int:
    """The largest in a variable. Slurm writes a count for each node, as in "2(x3),1"."""
    return max(map(int, re.findall(r"(?<![x\d])\d+", os.environ.get(name, ""))), default=0)


def _is_slurms_task() -> bool:
    """Inside a job, mpirun's ranks also inherit the variables of a step that is not theirs."""
    return _number("SLURM_STEP_NUM_TASKS") > 0 and not any(n in os.environ for n in _OF_MPIRUN)


def _launched() -> int:
    """How many processes run this same command, or 0 if nothing says so."""
    if not _is_slurms_task():
        return max(map(_number, _SIZES))
    # What is typed into the shell of `srun --pty` runs once, whatever the step's other tasks do.
    is_typed = "SLURM_PTY_PORT" in os.environ and _number("SLURM_TASK_PID") != os.getpid()
    return 1 if is_typed else _number("SLURM_STEP_NUM_TASKS")


def _mpi() -> Any:
    try:
        return require("mpi4py.MPI", "running under mpirun")
    except (RuntimeError, OSError) as error:
        raise ImportError(
            f"mpi4py found no MPI library ({one_line(error)}); load your MPI module, or name the "
            "library in MPI4PY_LIBMPI"
        ) from None


def warn_of_other_tasks() -> None:
    """For work that is not shared. The others may have been given files of their own."""
    if (count := _launched()) > 1:
        tell(
            "warning",
            f"this is one of {count} tasks, which can't share this work, so each does all of it",
        )


class World:
    """Slurm's tasks may have no MPI. They can then share files, but not blocks."""

    def __init__(self) -> None:
        self.rank, self.size, self.ranks_here = 0, 1, 1
        self._communicator: Any = None
        if (launched := _launched()) == 1:
            return
        if "PMIX_RANK" in os.environ or any(map(_number, _SIZES)):
            try:
                self._connect(_mpi(), launched)
                return
            except ImportError:
                if not _is_slurms_task():
                    raise
        if launched > 1:
            self.rank, self.size = _number("SLURM_PROCID"), launched
            self.ranks_here = max(1, _number("SLURM_STEP_TASKS_PER_NODE"))

    def _connect(self, mpi: Any, launched: int) -> None:
        # This wrapper sends arrays with no copy, and messages of more than 2 GB.
        pkl5 = require("mpi4py.util.pkl5", "running under mpirun")
        self._communicator = pkl5.Intracomm(mpi.COMM_WORLD)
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
                f"{who}, so it does all of this file; to share blocks, use mpi4py and "
                "srun --mpi=pmix",
            )
            return items
        tell(
            "warning",
            f"{who}; it does {len(own)} of these {len(items)}, and leaves the rest to the others",
        )
        return own

    def send(self, value: Any, rank: int) -> None:
        with self._ending_the_job(f"to send to rank {rank}"):
            self._communicator.send(value, rank)

    def receive(self, rank: int) -> Any:
        with self._ending_the_job(f"for what rank {rank} sent"):
            return self._communicator.recv(source=rank)

    @contextmanager
    def _ending_the_job(self, purpose: str) -> Iterator[None]:
        """If a message stops half-way, the rank at its other end would wait for ever."""
        try:
            yield
        except MemoryError:
            tell("error", f"rank {self.rank} has no room {purpose}; give each rank more memory")
            self._communicator.Abort(1)

    def everyone(self, value: T) -> list[T]:
        return self._communicator.allgather(value)

    def total(self, number: int) -> int:
        """It waits for every rank, as mpirun would kill the rest if one left with a failure."""
        return number if self._communicator is None else self._communicator.allreduce(number)
