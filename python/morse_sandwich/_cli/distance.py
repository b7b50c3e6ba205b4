"""morse-sandwich distance."""

from __future__ import annotations

import argparse
import csv
import io
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from .._api.distance import distance
from .._base.messages import one_line
from .._io.atomic import atomic, check_writable
from .._io.saved import load
from .console import shown_progress


def add_commands(commands: Any) -> None:
    text = "the matrix of distances between saved diagrams"
    parser = commands.add_parser("distance", help=text, description=text)
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="DIAGRAM", help="a .npz, .vtp, .vtu or .csv file")
    add("--dimension", type=int, default=0, metavar="D", help="of the pairs to compare; default: 0")
    add(
        "-p",
        "--p",
        type=float,
        default=2,
        help="the Wasserstein order; default: 2; inf: bottleneck",
    )
    add("-o", "--output", type=Path, metavar="OUT", help=".csv or .npy; default: print the CSV")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    files, output = arguments.files, arguments.output
    if output and check_writable(output).suffix.lower() not in (".csv", ".npy"):
        raise ValueError(f"the extension of {output} must be .csv or .npy")
    if output and output.resolve() in map(Path.resolve, files):
        raise ValueError(f"{output} would overwrite an input")
    with shown_progress("distance") as progress:
        diagrams, matrix = list(map(load, files)), np.zeros((len(files),) * 2)
        pairs = list(combinations(range(len(files)), 2))
        for done, (i, j) in enumerate(pairs):
            progress(f"{files[i].name} to {files[j].name}", done / len(pairs))
            try:
                matrix[i, j] = distance(diagrams[i], diagrams[j], arguments.dimension, arguments.p)
            except ValueError as error:
                raise ValueError(f"{files[i]} and {files[j]}: {one_line(error)}") from None
    matrix += matrix.T

    text = io.StringIO()
    rows = ([file, *row] for file, row in zip(files, matrix.tolist()))
    csv.writer(text, lineterminator="\n").writerows([["", *files], *rows])
    if output is None:
        print(text.getvalue(), end="")
        return 0
    with atomic(output) as temporary, temporary.open("wb") as file:
        np.save(file, matrix) if output.suffix.lower() == ".npy" else file.write(
            text.getvalue().encode(errors="replace")
        )
    return 0
