"""morse-sandwich diagram."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from .._io.read import read
from .._persistence import persistence
from .options import add_diagram_options, add_field_options, diagram_options, field_options
from .outputs import Outputs, add_output_options, check_distinct


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("diagram", help="the persistence diagram of a file")
    parser.add_argument("file", type=Path, metavar="FILE")
    add_output_options(parser)
    add_field_options(parser)
    add_diagram_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    outputs = Outputs.for_input(arguments.file, arguments)
    check_distinct([arguments.file], [outputs])
    outputs.check()
    data = read(arguments.file)
    diagram = persistence(data, **field_options(arguments, data), **diagram_options(arguments))
    outputs.write(diagram)
    if outputs.diagram is None:
        print(diagram)
    return 0
