"""morse-sandwich plugin."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from .._paraview.host import ParaView
from .._paraview.install import install


def add_commands(commands: Any) -> None:
    plugin = commands.add_parser("plugin", help="set the ParaView plugin up")
    actions = plugin.add_subparsers(required=True, metavar="ACTION")
    parser = actions.add_parser("install", help="install it, and print the path for LoadPlugin")
    parser.add_argument("--dest", type=Path, metavar="DIR", help="where the plugin's folder goes")
    parser.set_defaults(run=_install)


def _install(arguments: argparse.Namespace) -> int:
    print(install(ParaView(None), arguments.dest))
    return 0
