"""morse-sandwich diagram."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

from .._io.read import read
from .._messages import USER_ERRORS, one_line
from .._persistence import persistence
from .console import libraries_silenced, shown_progress, tell
from .options import add_diagram_options, add_field_options, diagram_options, field_options
from .outputs import Outputs, add_output_options, check_distinct
from .world import World


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "diagram",
        help="the persistence diagram of volumes, images or meshes",
        description="With several files, each output is a folder, or a name with {stem} or "
        "{folder} in it. Under mpirun the ranks share the files.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument(
        "--skip-existing", action="store_true", help="skip a file whose outputs are newer than it"
    )
    add_output_options(parser)
    add_field_options(parser)
    add_diagram_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    files = arguments.files
    outputs = [Outputs.for_input(file, arguments) for file in files]
    check_distinct(files, outputs)
    for output in outputs:
        output.check()
    world = World()
    if arguments.threads is None:
        arguments.threads = world.threads

    failures = 0
    for i in world.share(list(range(len(files)))):
        if arguments.skip_existing and outputs[i].are_newer_than(files[i]):
            continue
        label = files[i].name if len(files) == 1 else f"{files[i]} ({i + 1} of {len(files)})"
        try:
            summary = _process(files[i], outputs[i], arguments, label, bar=world.size == 1)
        except USER_ERRORS as error:
            failures += 1
            message = one_line(error)
            tell("error", message if str(files[i]) in message else f"{files[i]}: {message}")
            continue
        if outputs[i].diagram is None:
            sys.stdout.write(f"{summary}\n" if len(files) == 1 else f"{files[i]}: {summary}\n")
            sys.stdout.flush()
    return 1 if world.total(failures) else 0


def _process(
    file: Path, outputs: Outputs, arguments: argparse.Namespace, label: str, bar: bool
) -> str:
    with shown_progress(label, bar) as progress:
        with libraries_silenced():
            data = read(file)
        options = field_options(arguments, data) | diagram_options(arguments)
        diagram = persistence(data, progress=progress, **options)
        progress("writing", 1)
        outputs.write(diagram)
    return repr(diagram)
