"""morse-sandwich simplify and morse-sandwich segment."""

from __future__ import annotations

import argparse
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._api.fields import segment, simplify
from .._api.files import keywords_for
from .._base.job import Progress
from .._base.options import options_in
from .._io.atomic import check_writable
from .._io.read import read_with_space
from .._io.saved.fields import NewField, check_fits, check_format, save_field
from .._model.options import Selection, Simplification, Sweep, Threads, Threshold
from .._model.placement import Placement, grid_axes
from .console import shown_progress
from .flags import add_flags, add_reading_flags, keywords_of
from .inputs import Inputs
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
        add("file", type=Path, metavar="FILE", help="The data.")
        formats = (
            "A .npy, .tif, .nii, .nii.gz or .nrrd file, or a VTK XML file with one more array."
        )
        add("-o", "--output", type=Path, required=True, metavar="OUT", help=formats)
        own = Simplification if name == "simplify" else Sweep
        add_flags(parser, options_in(Selection, own, Threshold, Threads, without="order"))
        add_reading_flags(parser)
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
    given = keywords_for(data, keywords_of(arguments) | {"progress": progress})
    spacing, origin = given.pop("spacing", None), given.pop("origin", 0)
    if arguments.is_simplify:
        values = simplify(data, **given)
        field = NewField(values, "Simplified", nodata=arguments.nodata or ())
        summary = f"{values.size:,} values"
    else:
        values = segment(data, spacing=spacing, **given)
        field = NewField(values, "Basin", is_labels=True)
        summary = f"{values.max(initial=0):,} basins"
    progress("writing", 1)
    axes = grid_axes(values.shape)
    placement = Placement.of(
        *(np.broadcast_to(each, values.ndim)[axes] for each in (spacing or 1, origin))
    )
    if arguments.spacing or arguments.origin:
        space = space.moved()
    save_field(data, field, placement, space, arguments.output)
    return f"{summary} in {arguments.output}"
