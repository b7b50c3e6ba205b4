"""This module is the command `morse-sandwich distance`."""

from __future__ import annotations

import argparse
import csv
import io
from pathlib import Path
from typing import Any

import numpy as np

from .._api.distance import matrix_of
from .._base.job import Job
from .._base.options import options_in
from .._base.types import Array
from .._io.atomic import atomic_file, check_writable
from .._io.saved import load
from .._model.diagram import Diagram
from .._model.options import Threads
from .console import show, shown_progress
from .flags import add_flags
from .world import warn_of_other_tasks


def add_commands(commands: Any) -> None:
    text = "the matrix of distances between saved diagrams"
    parser = commands.add_parser("distance", help=text, description=text)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="DIAGRAM", help="A .npz, .vtp, .vtu or .csv file.")
    add(
        "--dimension",
        type=int,
        default=0,
        metavar="D",
        help="The dimension of the pairs to compare. The default is 0.",
    )
    add(
        "-p",
        "--p",
        type=float,
        default=2,
        help="The order of the Wasserstein distance. The default is 2, and inf gives the "
        "bottleneck distance.",
    )
    add(
        "-o",
        "--output",
        type=Path,
        metavar="OUT",
        help="The matrix, as .csv or .npy. By default, it is printed as CSV.",
    )
    add_flags(parser, options_in(Threads))
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    files, output = arguments.files, arguments.output
    if output and check_writable(output).suffix.lower() not in (".csv", ".npy"):
        raise ValueError(f"the extension of {output} must be .csv or .npy")
    if output and output.exists() and any(f.exists() and output.samefile(f) for f in files):
        raise ValueError(f"{output} would overwrite an input")
    warn_of_other_tasks()
    with shown_progress("distance") as progress:
        matrix = _matrix(files, arguments.dimension, arguments.p, Job(arguments.threads, progress))

    # A spreadsheet would take such a name for a formula. With ./ it is still the file's name.
    names = [f"./{file}" if str(file).lstrip()[0] in "=+-@" else str(file) for file in files]
    text = io.StringIO()
    rows = ([name, *row] for name, row in zip(names, matrix.tolist()))
    csv.writer(text, lineterminator="\n").writerows([["", *names], *rows])
    if output is None:
        show(text.getvalue().removesuffix("\n"))
        return 0
    with atomic_file(output) as file:
        if output.suffix.lower() == ".npy":
            np.save(file, matrix)
        else:
            file.write(text.getvalue().encode(errors="replace"))
    return 0


def _matrix(files: list[Path], dimension: int, p: float, job: Job) -> Array:
    diagrams = list(map(load, files))
    for file, diagram in zip(files, diagrams):
        if not isinstance(diagram, Diagram):
            raise ValueError(f"{file} holds a graph, and distances are between diagrams")
    return matrix_of(diagrams, list(map(str, files)), dimension, p, job)
