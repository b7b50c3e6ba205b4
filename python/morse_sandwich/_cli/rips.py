"""This module is the command `morse-sandwich rips`."""

from __future__ import annotations

import argparse
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._api.persistence import diagram_of
from .._api.rips import rips
from .._base.job import Progress
from .._base.options import options_in
from .._io.read import read
from .._io.request import Request
from .._io.tables.table import read_table
from .._model.options import Features, Homology, LineOptions, Rips, Threads
from .console import show, shown_progress
from .flags import add_flags, add_reading_flags, keywords_of
from .inputs import Inputs
from .outputs import Outputs, add_output_flags, check_distinct, features_for
from .worker import Worker
from .world import warn_of_other_tasks

_NOT_TEXT = ".npy .npz .mat .h5 .hdf5 .vtp .vtu .vtk .ply .obj .stl .off .msh"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("rips", help="the diagram of a point cloud's Rips complex")
    parser.add_argument(
        "table",
        type=Path,
        metavar="TABLE",
        help="The points, as a text table, a .npy file or a VTK point set.",
    )
    add = parser.add_argument_group("text tables").add_argument
    add(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="The decimal mark, if the table is ambiguous.",
    )
    text = "Whether a first row of numbers is a header."
    add("--header", action=argparse.BooleanOptionalAction, help=text)
    add_reading_flags(parser)
    add_output_flags(parser)
    add_flags(
        parser,
        options_in(Rips, Homology, Features, LineOptions, Threads, without="ignore_boundary"),
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    outputs = Outputs.for_input(arguments.table, arguments)
    warn_of_other_tasks()
    task, is_text = partial(_process, arguments, outputs), _is_text(arguments.table)
    with Worker(arguments.read_timeout) as worker, shown_progress(arguments.table.name) as progress:
        check_distinct(Inputs(arguments, worker), [arguments.table], outputs.paths())
        outputs.check()
        lines = task(progress) if is_text else worker.run(arguments.table, task, progress)
    show("\n".join(lines))
    return 0


def _is_text(path: Path) -> bool:
    return path.suffix.lower() not in _NOT_TEXT.split()


def _process(arguments: argparse.Namespace, outputs: Outputs, progress: Progress) -> list[str]:
    """Gives the lines to print."""
    lines = []
    columns = arguments.columns and [c for text in arguments.columns for c in _columns(text)]
    if _is_text(arguments.table):
        Request(arguments.step, arguments.array).check_met()
        table = read_table(arguments.table, columns, arguments.decimal, arguments.header)
        points, columns = table.values, None
        lines.append(f"{len(points):,} rows, columns {_ranges(table.columns)} (counted from 0)")
    else:
        points = read(arguments.table, step=arguments.step, array=arguments.array)
    progress("points", 0)
    complex_ = rips(
        points,
        arguments.diameter,
        columns=columns,
        distance_matrix=arguments.distance_matrix,
        threads=arguments.threads,
        progress=progress,
    )
    diagram = diagram_of(
        complex_, keywords_of(arguments) | features_for(arguments) | {"progress": progress}
    )
    outputs.write(diagram)
    summary = [repr(diagram)] if outputs.diagram is None else []
    return [*lines, repr(complex_), *summary]


def _columns(text: str) -> list[int | str]:
    if not re.fullmatch(r"\d{1,6}(-\d{1,6})?(,\d{1,6}(-\d{1,6})?)*", text):
        return [text]
    spans = [[int(end) for end in span.split("-")] for span in text.split(",")]
    return [i for span in spans for i in range(min(span), max(span) + 1)]


def _ranges(numbers: list[int]) -> str:
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
