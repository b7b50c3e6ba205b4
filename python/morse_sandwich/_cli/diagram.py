"""morse-sandwich diagram."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from .._io.read import read
from .._persistence import persistence


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("diagram", help="the persistence diagram of a file")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--scalars", metavar="NAME", help="default: the active or only scalars")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=".vtp or .csv")
    parser.add_argument("--cycles", type=Path, metavar="OUT", help="write the 1-cycles, as .vtp")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="draw the diagram")
    parser.add_argument("--superlevel", action="store_true", help="sweep from high to low")
    parser.add_argument("--min-persistence", type=float, default=0, metavar="P")
    parser.add_argument("--dimensions", type=int, nargs="+", metavar="D")
    parser.add_argument("--order", metavar="NAME", help="an array that breaks ties")
    parser.add_argument("--threads", type=int, metavar="N", help="default: every core")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    options = ("superlevel", "min_persistence", "dimensions", "order", "threads")
    diagram = persistence(
        read(arguments.file),
        arguments.scalars,
        cycles=arguments.cycles is not None,
        **{name: getattr(arguments, name) for name in options},
    )
    diagram.save(arguments.output) if arguments.output else print(diagram)
    if arguments.cycles:
        from .._io.vtk_writers import write_lines

        write_lines(diagram.cycles_to_polydata(), arguments.cycles)
    if arguments.plot:
        diagram.plot().figure.savefig(arguments.plot)
    return 0
