"""This module is the command `morse-sandwich paraview`."""

from __future__ import annotations

import argparse
import importlib.util
import json
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from .._base.messages import one_line, warn
from .._base.options import options_in
from .._base.spelling import as_property
from .._model.options import InputOptions, Sweep, Threshold
from .._paraview.installing.host import ParaView, stock_environment
from .._paraview.installing.install import current_install, install
from .._paraview.launching.handover import Handover, hand_over, with_copy
from .console import shown_progress
from .flags import add_flags, add_reading_flags, keywords_of
from .plugin import add_paraview_option
from .worker import Worker

_STARTUP = """\
import json, time
started = time.monotonic()
from paraview import simple
from morse_sandwich._paraview.launching import opening

def start(names):
    plugin, handover, properties, may_choose, script = json.loads({values!a})
    if not simple.servermanager.ProxyManager().GetPrototypeProxy("filters", "DMSPersistence"):
        simple.LoadPlugin(plugin, ns=vars(simple))
    names["persistence"] = opening.open_file(handover, properties, may_choose)
    if script:
        with open(script, "rb") as file:
            exec(compile(file.read(), script, "exec"), names)

opening.after_the_welcome(started, lambda: start(globals()))
"""
_TRY_READER = """
from morse_sandwich._paraview.launching.opening import reader_failure
answer = reader_failure(values["handover"])
"""


def add_commands(commands: Any) -> None:
    text = "open a file in ParaView with its features and its diagram"
    parser = commands.add_parser("paraview", help=text, description=text)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="The data.")
    options = options_in(
        InputOptions, Sweep, Threshold, without="mask periodic spacing origin order"
    )
    add_flags(parser, options, for_files=False)
    text = (
        "Sweep from low to high values. If you give no direction and no script, the direction is "
        "chosen from the data."
    )
    add("--sublevel", action="store_true", help=text)
    add(
        "--script",
        type=Path,
        metavar="PY",
        help="Run this script once the views are open. In it, the filter is named `persistence`.",
    )
    add_reading_flags(parser)
    add_paraview_option(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    paraview, file = ParaView(arguments.paraview), arguments.file
    if arguments.sublevel and arguments.superlevel:
        raise ValueError("give only one of --sublevel and --superlevel")
    may_choose = not (arguments.sublevel or arguments.superlevel or arguments.script)
    gui = paraview.gui()
    given = {as_property(name, None): value for name, value in keywords_of(arguments).items()}
    script = arguments.script and str(arguments.script.resolve(strict=True))
    with tempfile.TemporaryDirectory() as folder:
        task = partial(
            hand_over, file, arguments.step, arguments.array, arguments.scalars, Path(folder)
        )
        with (
            Worker(arguments.read_timeout) as worker,
            shown_progress(file.name) as progress,
            ThreadPoolExecutor(1) as meanwhile,
        ):
            installed = meanwhile.submit(current_install, paraview)  # It starts pvpython.
            handover = worker.run(file, task, progress)
            plugin = installed.result() or install(paraview, None, lambda _: None)
            if handover.paraview_agrees and _reader_fails(
                paraview, handover, arguments.read_timeout
            ):
                handover = worker.run(file, partial(with_copy, handover, Path(folder)), progress)
        startup = Path(folder, "startup.py")
        values = json.dumps([str(plugin), handover, given, may_choose, script])
        startup.write_text(_STARTUP.format(values=values))
        # This child alone has no time-out: it is the user's session.
        return subprocess.call([str(gui), f"--script={startup}"], env=stock_environment())


def _reader_fails(paraview: ParaView, handover: Handover, seconds: float) -> bool:
    try:
        reason = paraview.ask(_TRY_READER, "failed", seconds, handover=handover)
    except OSError as error:  # It crashed, or has no reader.
        reason = one_line(error)
    if reason is None:
        return False
    failure = f"ParaView's own reader can't open {Path(handover.path).name} ({reason[:200]})"
    if importlib.util.find_spec("vtkmodules") is None:
        raise ImportError(f"{failure}; to have it read here instead, run: pip install vtk")
    warn(f"{failure}, so it gets a copy, which lasts until ParaView is closed")
    return True
