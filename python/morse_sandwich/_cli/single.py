"""This module runs a command that has one result, however many files it reads."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .._base.job import Progress
from .._io.atomic import check_writable
from .console import show, shown_progress
from .inputs import Inputs
from .outputs import check_distinct
from .worker import Worker, can_crash
from .world import warn_of_other_tasks


def run_on_files(
    arguments: argparse.Namespace,
    files: list[Path],
    outputs: list[Path],
    task: Callable[[argparse.Namespace, Progress], str],
) -> int:
    """The outputs are checked before the task, which gives a summary."""
    for path in outputs:
        check_writable(path)
    warn_of_other_tasks()
    label = files[0].name if len(files) == 1 else f"{len(files):,} files"
    with Worker(arguments.read_timeout) as worker, shown_progress(label) as progress:
        check_distinct(Inputs(arguments, worker), files, outputs)
        riskiest = next(filter(can_crash, files), files[0])
        summary = worker.run(riskiest, partial(task, arguments), progress)
    show(summary)
    return 0
