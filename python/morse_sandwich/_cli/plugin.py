"""This module is the command `morse-sandwich plugin`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from .._paraview.installing.host import ParaView
from .._paraview.installing.install import install, uninstall
from .console import show


def add_paraview_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--paraview",
        metavar="PATH",
        help="ParaView's folder or program. The default is the one on PATH.",
    )


def add_commands(commands: Any) -> None:
    plugin = commands.add_parser("plugin", help="set the ParaView plugin up, or remove it")
    actions = plugin.add_subparsers(required=True, metavar="ACTION")
    for name, run, text in (
        (
            "install",
            _install,
            "install the plugin, check that it loads, and print the path for LoadPlugin",
        ),
        ("uninstall", _uninstall, "remove what install added"),
    ):
        parser = actions.add_parser(name, help=text, description=text)
        parser.add_argument(
            "--dest",
            type=Path,
            metavar="DIR",
            help="The folder in which to put the plugin's own folder.",
        )
        add_paraview_option(parser)
        parser.set_defaults(run=run)
    actions.choices["install"].add_argument(
        "--from",
        dest="prebuilt",
        type=Path,
        metavar="PATH",
        help="A bundle, a wheel or a folder of them, with the extension for ParaView's Python.",
    )


def _install(arguments: argparse.Namespace) -> int:
    show(install(ParaView(arguments.paraview), arguments.dest, show, arguments.prebuilt))
    return 0


def _uninstall(arguments: argparse.Namespace) -> int:
    removed = uninstall(ParaView(arguments.paraview), arguments.dest)
    show("\n".join(f"Removed {path}" for path in removed) or "The plugin is not installed")
    return 0
