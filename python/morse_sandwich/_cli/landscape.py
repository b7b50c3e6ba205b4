"""morse-sandwich simplify and morse-sandwich segment."""

from __future__ import annotations

import argparse
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._api.landscape import segment, simplify
from .._base.job import Progress
from .._compute.landscape import EXTREMA
from .._io.atomic import check_writable
from .._io.read import read_with_space
from .._io.saved.fields import NewField, check_fits, check_format, save_field
from .._model.placement import Placement, grid_axes
from .console import shown_progress
from .inputs import Inputs
from .options import add_field_options, add_reading_options, add_relative_option, field_options
from .outputs import check_distinct
from .worker import Worker
from .world import warn_of_other_tasks


def add_commands(commands: Any) -> None:
    for name, text in (
        ("simplify", "fill the small pits of a field and cut its small peaks"),
        ("segment", "divide a field into basins"),
    ):
        parser = commands.add_parser(name, help=text, description=text)
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", help="the data")
        formats = (
            ".npy, .tif, .nii, .nii.gz or .nrrd, or the input with one more array in a VTK XML file"
        )
        add("-o", "--output", type=Path, required=True, metavar="OUT", help=formats)
        add(
            "--min-persistence", type=float, default=0, metavar="P", help="keep the extrema above P"
        )
        add_relative_option(parser)
        if name == "simplify":
            add("--extrema", choices=EXTREMA, default="both", help="which to remove; default: both")
        else:
            add("--superlevel", action="store_true", help="a basin for each maximum")
        add("--threads", type=int, metavar="N", help="default: every core")
        add_reading_options(parser)
        add_field_options(parser, for_pairs=False)
        parser.set_defaults(run=_run, is_simplify=name == "simplify")


def _run(arguments: argparse.Namespace) -> int:
    check_format(check_writable(arguments.output))
    warn_of_other_tasks()
    with Worker(arguments.read_timeout) as worker, shown_progress(arguments.file.name) as progress:
        check_distinct(Inputs(arguments, worker), [arguments.file], [arguments.output])
        summary = worker.run(arguments.file, partial(_process, arguments), progress)
    print(summary)
    return 0


def _process(arguments: argparse.Namespace, progress: Progress) -> str:
    data, space = read_with_space(arguments.file, arguments.step, arguments.array)
    check_fits(data, arguments.output)
    progress("field", 0)
    options: dict[str, Any] = field_options(arguments, data) | {"progress": progress}
    options |= {key: getattr(arguments, key) for key in ("min_persistence", "relative", "threads")}
    spacing, origin = options.pop("spacing", None), options.pop("origin", 0)
    if arguments.is_simplify:
        values = simplify(data, extrema=arguments.extrema, **options)
        field, summary = (
            NewField(values, "Simplified", nodata=arguments.nodata or ()),
            f"{values.size:,} values",
        )
    else:
        values = segment(data, superlevel=arguments.superlevel, spacing=spacing, **options)
        field, summary = (
            NewField(values, "Basin", is_labels=True),
            f"{values.max(initial=0):,} basins",
        )
    progress("writing", 1)
    axes = grid_axes(values.shape)
    placement = Placement.of(
        *(np.broadcast_to(given, values.ndim)[axes] for given in (spacing or 1, origin))
    )
    if arguments.spacing or arguments.origin:
        space = space.moved()
    save_field(data, field, placement, space, arguments.output)
    return f"{summary} in {arguments.output}"
