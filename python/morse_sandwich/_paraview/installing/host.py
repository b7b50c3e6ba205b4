"""This module finds a ParaView, and asks it about its Python."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..._base.system import paraview_installations

_TIMEOUT = 120
_PROGRAMS = ("bin", "Contents/bin")
_MARK = "morse-sandwich-answer:"
_DESCRIBE = """
import platform, site, sys, sysconfig
from paraview import servermanager
manager = servermanager.vtkSMProxyManager
answer = {
    "version": f"{manager.GetVersionMajor()}.{manager.GetVersionMinor()}",
    "python": "%d.%d" % sys.version_info[:2],
    "extension_suffix": sysconfig.get_config_var("EXT_SUFFIX"),
    "include": sysconfig.get_paths()["include"],
    "user_site": site.getusersitepackages() if site.ENABLE_USER_SITE else None,
    "machine": platform.machine(),
}
"""


@dataclass(frozen=True)
class Description:
    version: str
    python: str
    extension_suffix: str
    include: str
    user_site: str | None
    # On a Mac with Apple's chips, a ParaView for Intel's runs too, and says "x86_64".
    machine: str


class ParaView:
    def __init__(self, where: str | None) -> None:
        """`where` is a ParaView program, its folder or the folder above; None searches."""
        if where is None:
            found = shutil.which("pvpython")
            gui = shutil.which("paraview")
            folders = [Path(gui).resolve().parent] if gui else []
            folders += [app / inner for app in paraview_installations() for inner in _PROGRAMS]
        else:
            path = Path(shutil.which(where) or where).absolute()
            found = str(path) if path.is_file() and "pvpython" in path.name else None
            folders = [path, *(path / inner for inner in _PROGRAMS)]
            if path.is_file():
                folders = [path.parent, path.resolve().parent, path.parent.parent / "bin"]
        for folder in folders:
            found = found or shutil.which("pvpython", path=str(folder))
        if found is None:
            raise FileNotFoundError(
                f"found no pvpython {'on PATH' if where is None else f'at {where}'}; install "
                "ParaView with Python (on Debian: paraview and python3-paraview), or give its "
                "place with --paraview"
            )
        self.pvpython = Path(found)

    def gui(self) -> Path:
        for folder in (self.pvpython.parent, self.pvpython.parent.parent / "MacOS"):
            if found := shutil.which("paraview", path=str(folder)):
                return Path(found)
        raise FileNotFoundError(f"found no paraview program beside {self.pvpython}")

    def describe(self) -> Description:
        return Description(**self.ask(_DESCRIBE, "did not start"))

    def ask(self, script: str, failure: str, seconds: float = 0, **values: Any) -> Any:
        """Run a script that sets `answer`. It finds `values` in a dictionary of that name.

        It has `seconds` beyond the time that ParaView may take to start.
        """
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "question.py")
            file.write_text(
                f"import json\nvalues = json.loads({json.dumps(values)!a})\n{script}\n"
                f"print('\\n{_MARK}' + json.dumps(answer))\n"
            )
            done = run([str(self.pvpython), str(file)], _TIMEOUT + seconds, stock_environment())
        for line in done.stdout.splitlines():
            if line.startswith(_MARK):
                return json.loads(line[len(_MARK) :])
        last = done.stderr.strip().splitlines()[-1:] or [f"exit status {done.returncode}"]
        raise OSError(f"{self.pvpython} {failure}: {last[0]}")


def run(
    command: list[str], seconds: float, environment: dict[str, str]
) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=seconds,
            env=environment,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise OSError(f"{command[0]} did not finish in {seconds} s") from None


def stock_environment() -> dict[str, str]:
    """Ours, less what would put this Python's VTK or NumPy on ParaView's path."""
    ours = ("PYTHONPATH", "PYTHONHOME", "VIRTUAL_ENV")
    return {name: value for name, value in os.environ.items() if name not in ours}
