"""morse-sandwich rips."""

from __future__ import annotations

import argparse
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._api.persistence import persistence
from .._api.rips import rips
from .._base.job import Progress
from .._io.read import read
from .._io.request import Request
from .._io.tables.table import read_table
from .console import shown_progress
from .inputs import Inputs
from .options import add_diagram_options, add_reading_options, diagram_options
from .outputs import Outputs, add_output_options, check_distinct
from .worker import Worker
from .world import warn_of_other_tasks

_NOT_TEXT = ".npy .npz .mat .h5 .hdf5 .vtp .vtu .vtk .ply .obj .stl .off .msh"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("rips", help="the diagram of a point cloud's Rips complex")
    parser.add_argument("table", type=Path, metavar="TABLE", help="text, .npy or a point set")
    add = parser.add_argument_group("points").add_argument
    add("--diameter", type=float, metavar="D", help="join points up to D apart; default: chosen")
    add("--columns", nargs="+", metavar="C", help="names, or numbers from 0 such as 2-8 or 0,3")
    add("--decimal", choices=[".", ","], metavar="MARK", help=". or , where that is in doubt")
    yes_or_no = argparse.BooleanOptionalAction
    add("--header", action=yes_or_no, help="whether a first row of numbers is a header")
    add("--distance-matrix", action=yes_or_no, help="default: if it looks like one")
    add_reading_options(parser)
    add_output_options(parser)
    add_diagram_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    outputs = Outputs.for_input(arguments.table, arguments)
    warn_of_other_tasks()
    task, is_text = partial(_process, arguments, outputs), _is_text(arguments.table)
    with Worker(arguments.read_timeout) as worker, shown_progress(arguments.table.name) as progress:
        check_distinct(Inputs(arguments, worker), [arguments.table], outputs.paths())
        outputs.check()
        lines = task(progress) if is_text else worker.run(arguments.table, task, progress)
    print(*lines, sep="\n")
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
    diagram = persistence(complex_, progress=progress, **diagram_options(arguments))
    outputs.write(diagram)
    return [*lines, repr(complex_), *[repr(diagram)] * (outputs.diagram is None)]


def _columns(text: str) -> list[int | str]:
    if not re.fullmatch(r"\d{1,6}(-\d{1,6})?(,\d{1,6}(-\d{1,6})?)*", text):
        return [text]
    spans = [[int(end) for end in span.split("-")] for span in text.split(",")]
    return [i for span in spans for i in range(min(span), max(span) + 1)]


def _ranges(numbers: list[int]) -> str:
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
