"""This module has the commands `morse-sandwich simplify` and `morse-sandwich segment`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from .._api.fields import segment, simplify
from .._api.files import for_call
from .._api.graphs import basins
from .._base.job import Progress
from .._base.options import options_in
from .._io.read import read_with_space
from .._io.saved.fields import NewField, check_fits, check_format, save_field
from .._io.saved.graphs import files_of_graph
from .._model.options import (
    FeatureLimits,
    InputOptions,
    Simplification,
    Sweep,
    Threads,
    WantedFeatures,
    WeightedInputOptions,
)
from .._model.placement import Placement, grid_axes
from .flags import add_flags, add_reading_flags, keywords_of
from .outputs import check_extension
from .single import run_on_files

FIELD_FORMATS = "A .npy, .tif, .nii, .nii.gz or .nrrd file, or a VTK XML file with one more array."


def add_commands(commands: Any) -> None:
    for name, text, own, run in (
        (
            "simplify",
            "fill the small pits of a field and cut its small peaks",
            (InputOptions, Simplification),
            _run_simplify,
        ),
        (
            "segment",
            "divide a field into basins, and measure them",
            (WeightedInputOptions, Sweep, FeatureLimits),
            _run_segment,
        ),
    ):
        parser = commands.add_parser(name, help=text, description=text)
        add = parser.add_argument
        add("file", type=Path, metavar="FILE", help="The data.")
        add(
            "-o",
            "--output",
            type=Path,
            required=name == "simplify",
            metavar="OUT",
            help=FIELD_FORMATS,
        )
        if name == "segment":
            text = "Sizes and passes: .npz, .vtp, .vtu, or .csv with NAME.arcs.csv beside it."
            add("--table", type=Path, metavar="OUT", help=text)
            add(
                "--walls",
                type=Path,
                metavar="OUT",
                help="The surfaces between basins: .vtp or .vtu.",
            )
        add_flags(parser, options_in(*own, WantedFeatures, Threads, without="order"))
        add_reading_flags(parser)
        parser.set_defaults(run=run)


class Input:
    """A command's one file, and a field's way back into that file's space."""

    def __init__(
        self, arguments: argparse.Namespace, output: Path | None, progress: Progress
    ) -> None:
        self.data, self._space = read_with_space(arguments.file, arguments.step, arguments.array)
        progress("field", 0)
        self.data, self.given = for_call(self.data, keywords_of(arguments) | {"progress": progress})
        if output is not None:
            check_fits(self.data, output)
        if arguments.spacing or arguments.origin:
            self._space = self._space.moved()
        self._output = output

    def without(self, *names: str) -> dict[str, Any]:
        return {name: value for name, value in self.given.items() if name not in names}

    def save(self, field: NewField) -> None:
        if self._output is not None:
            shape, given = (
                field.values.shape,
                (self.given.get("spacing", 1), self.given.get("origin", 0)),
            )
            placement = Placement.of(
                *(np.broadcast_to(each, len(shape))[grid_axes(shape)] for each in given)
            )
            save_field(self.data, field, placement, self._space, self._output)


def _run_simplify(arguments: argparse.Namespace) -> int:
    check_format(arguments.output)
    return run_on_files(arguments, [arguments.file], [arguments.output], _simplify)


def _simplify(arguments: argparse.Namespace, progress: Progress) -> str:
    read = Input(arguments, arguments.output, progress)
    values = simplify(read.data, **read.without("spacing", "origin"))
    progress("writing", 1)
    read.save(NewField(values, "Simplified", nodata=arguments.nodata or ()))
    return f"{values.size:,} values in {arguments.output}"


def _run_segment(arguments: argparse.Namespace) -> int:
    if not (outputs := _outputs_of_segment(arguments)):
        raise ValueError("give an output: -o, --table or --walls")
    if arguments.output:
        check_format(arguments.output)
    check_extension(arguments.walls, (".vtp", ".vtu"))
    return run_on_files(arguments, [arguments.file], outputs, _segment)


def _outputs_of_segment(arguments: argparse.Namespace) -> list[Path]:
    tables = files_of_graph(arguments.table) if arguments.table else []
    return list(filter(None, [arguments.output, *tables, arguments.walls]))


def _segment(arguments: argparse.Namespace, progress: Progress) -> str:
    read = Input(arguments, arguments.output, progress)
    if arguments.table or arguments.walls:
        network = basins(read.data, **read.given)
        labels: Any = network.labels
    else:
        labels = segment(read.data, **read.without("origin", "weights"))
    progress("writing", 1)
    read.save(NewField(labels, "Basin", is_labels=True))
    if arguments.table:
        network.save(arguments.table)
    if arguments.walls:
        from .._io.saved.vtk_writers import write_polydata

        write_polydata(network.walls_to_polydata(), arguments.walls)
    return (
        f"{labels.max(initial=0):,} basins in {', '.join(map(str, _outputs_of_segment(arguments)))}"
    )
