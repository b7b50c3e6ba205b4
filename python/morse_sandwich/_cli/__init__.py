"""This layer is the morse-sandwich command."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__
from .._base.messages import USER_ERRORS, one_line
from .._base.spelling import as_flag, options_spelled
from . import diagram, distance, fields, graphs, paraview, plugin, rips
from .console import escape_what_the_output_lacks, tell
from .wildcards import expand_wildcards


class _Parser(argparse.ArgumentParser):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        # Older Pythons take -1e35 for a flag.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf$)")

    def error(self, message: str) -> NoReturn:
        tell("error", f"{message} (see {self.prog} --help)")
        sys.exit(2)


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="morse-sandwich", description="Exact persistence diagrams and persistent 1-cycles."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in (diagram, fields, graphs, distance, rips, paraview, plugin):
        module.add_commands(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    escape_what_the_output_lacks()
    arguments = make_parser().parse_args(argv)
    try:
        expand_wildcards(arguments)
        with options_spelled(as_flag):
            return int(arguments.run(arguments))
    except BrokenPipeError:  # The reader left, as `head` does. Keep Python's exit quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except USER_ERRORS as error:
        tell("error", one_line(error))
        return 1
    except KeyboardInterrupt:
        tell("error", "interrupted")
        return 130
