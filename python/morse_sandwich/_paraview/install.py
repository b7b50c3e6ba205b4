"""Setting the plugin up for a ParaView."""

from __future__ import annotations

import os
import shutil
import sysconfig
from pathlib import Path

from .. import _core
from .._io.atomic import atomic
from .host import ParaView

_PACKAGE = Path(__file__).parents[1]
_FOLDER, _XML = "MorseSandwich", "MorseSandwich.xml"
_HOOK = "morse_sandwich_plugin.pth"

# Other Pythons of the same version share the user site. As the last finder, and for one name only,
# this cannot shadow anything that they have installed.
_HOOK_LINE = (
    "import importlib.machinery, sys, types; sys.meta_path.append(types.SimpleNamespace("
    "find_spec=lambda name, path=None, target=None, find=importlib.machinery.PathFinder.find_spec: "
    "find(name, [{folder!a}]) if name == 'morse_sandwich' else None))\n"
)


def install(paraview: ParaView, dest: Path | None) -> Path:
    """Returns the path to give to LoadPlugin."""
    host = paraview.describe()
    if host.extension_suffix != sysconfig.get_config_var("EXT_SUFFIX"):
        raise OSError(f"ParaView has Python {host.python}; install this package with that version")
    if host.user_site is None:
        raise OSError("ParaView's Python ignores the user site directory; unset PYTHONNOUSERSITE")
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    folder = (dest or data / "morse-sandwich" / f"python{host.python}").absolute() / _FOLDER
    package = folder / "python" / _PACKAGE.name
    shutil.rmtree(package, ignore_errors=True)
    shutil.copytree(_PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(_core.__file__, package)
    shutil.copy(_PACKAGE / "_paraview" / "xml" / _XML, folder)
    Path(host.user_site).mkdir(parents=True, exist_ok=True)
    with atomic(Path(host.user_site, _HOOK)) as hook:
        hook.write_text(_HOOK_LINE.format(folder=str(package.parent)))
    return folder / _XML
