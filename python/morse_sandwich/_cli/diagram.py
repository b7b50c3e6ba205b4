"""morse-sandwich diagram."""

from __future__ import annotations

import argparse
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .._api.persistence import persistence
from .._base.job import Progress
from .._base.messages import USER_ERRORS, one_line
from .._io.read import count_steps, read
from .console import shown_progress, tell
from .options import (
    add_diagram_options,
    add_field_options,
    add_reading_options,
    diagram_options,
    field_options,
    order_options,
)
from .outputs import Outputs, add_output_options, check_distinct
from .worker import Worker
from .world import World


class _Item(NamedTuple):
    """What gives one diagram."""

    file: Path
    step: int | None
    name: str
    outputs: Outputs


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "diagram",
        help="the persistence diagram of volumes, images or meshes",
        description="With several files or steps, each output is a folder, or a name with {stem}, "
        "{folder} or {step} in it. Under mpirun the ranks share them.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument(
        "--skip-existing", action="store_true", help="skip a file whose outputs are newer than it"
    )
    steps = add_reading_options(parser)
    steps.add_argument("--all-steps", action="store_true", help="a diagram for each time step")
    add_output_options(parser)
    add_field_options(parser)
    add_diagram_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    with Worker(arguments.read_timeout) as worker:
        items = [item for file in arguments.files for item in _items(file, arguments, worker)]
        check_distinct(arguments.files, [item.outputs for item in items])
        for item in items:
            item.outputs.check()
        world = World()
        if arguments.threads is None:
            arguments.threads = world.threads

        failures = 0
        for number, item in world.share(list(enumerate(items, 1))):
            if arguments.skip_existing and item.outputs.are_newer_than(item.file):
                continue
            is_alone = len(items) == 1
            label = item.file.name if is_alone else f"{item.name} ({number} of {len(items)})"
            try:
                with shown_progress(label, bar=world.size == 1) as progress:
                    summary = worker.run(item.file, partial(_process, item, arguments), progress)
            except USER_ERRORS as error:
                failures += 1
                message = one_line(error)
                is_named = str(item.file) in message and not arguments.all_steps
                tell("error", message if is_named else f"{item.name}: {message}")
                continue
            if item.outputs.diagram is None:
                sys.stdout.write(f"{summary}\n" if is_alone else f"{item.name}: {summary}\n")
                sys.stdout.flush()
    return 1 if world.total(failures) else 0


def _items(file: Path, arguments: argparse.Namespace, worker: Worker) -> list[_Item]:
    if not arguments.all_steps:
        return [_Item(file, arguments.step, str(file), Outputs.for_input(file, arguments))]
    count = 1
    with suppress(*USER_ERRORS):  # Reading step 0 will meet this again, and report it.
        count = worker.run(file, partial(_count, file, arguments.array), lambda *_: None)
    return [
        _Item(file, step, f"{file}, step {step}", Outputs.for_input(file, arguments, step))
        for step in range(count)
    ]


def _count(file: Path, array: str | None, progress: Progress) -> int:
    return count_steps(file, array)


def _process(item: _Item, arguments: argparse.Namespace, progress: Progress) -> str:
    data = read(item.file, step=item.step, array=arguments.array)
    progress("field", 0)
    options = field_options(arguments, data) | order_options(arguments) | diagram_options(arguments)
    diagram = persistence(data, progress=progress, **options)
    progress("writing", 1)
    item.outputs.write(diagram)
    return repr(diagram)
