"""morse-sandwich paraview."""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from .._io.read import reading
from .._paraview.host import ParaView, stock_environment
from .._paraview.install import current_install, install
from .options import component
from .plugin import add_paraview_option

_STARTUP = """\
import json
from paraview import simple
from morse_sandwich._paraview import views

plugin, path, properties, script = json.loads({values!a})
if not simple.servermanager.ProxyManager().GetPrototypeProxy("filters", "DMSPersistence"):
    simple.LoadPlugin(plugin, ns=vars(simple))
persistence = views.open_file(path, properties)
if script:
    with open(script, "rb") as file:
        exec(compile(file.read(), script, "exec"))
"""


def add_commands(commands: Any) -> None:
    text = "open a file in ParaView with its cycles and its diagram"
    parser = commands.add_parser("paraview", help=text, description=text)
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add("--scalars", metavar="NAME", help="default: the active or first array")
    add("--component", type=component, metavar="C", help="of a vector: an index or 'magnitude'")
    add("--superlevel", action="store_true", help="sweep from high to low values")
    add("--min-persistence", type=float, default=0, metavar="P", help="keep pairs above P")
    add("--script", type=Path, metavar="PY", help="then run this; the filter is `persistence`")
    add_paraview_option(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    with reading(arguments.file) as file:
        path = str(file.absolute())
    paraview = ParaView(arguments.paraview)
    gui = paraview.gui()
    plugin = current_install(paraview) or install(paraview, None, lambda _: None)
    properties = {
        "ScalarField": arguments.scalars,
        "Component": arguments.component,
        "Superlevel": int(arguments.superlevel),
        "MinPersistence": arguments.min_persistence,
    }
    given = {name: value for name, value in properties.items() if value is not None}
    script = arguments.script and str(arguments.script.resolve(strict=True))
    with tempfile.TemporaryDirectory() as folder:
        startup = Path(folder, "startup.py")
        startup.write_text(_STARTUP.format(values=json.dumps([str(plugin), path, given, script])))
        return subprocess.call([str(gui), f"--script={startup}"], env=stock_environment())
