"""This module builds the compiled core for a ParaView that has another Python than ours."""

from __future__ import annotations

import importlib.util
import os
import shutil
import sysconfig
from pathlib import Path

from ..._base.system import build_tools, import_library, python_command, usable_cores
from .host import Description, run, stock_environment

PACKAGE, KIT = Path(__file__).parents[2], "_source"
# The C++, the XML and the plugin's entries. An editable install has them in its checkout.
SOURCE = PACKAGE / KIT if (PACKAGE / KIT).exists() else PACKAGE.parents[1]
_BUILD_SECONDS = 1800
_PRINT_INCLUDE = "import sysconfig; print(sysconfig.get_paths()['include'])"


def build_extension(host: Description, folder: Path) -> Path:
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    cmake, headers = shutil.which("cmake", path=path), _headers(host)
    library = headers and import_library(headers, host.python)
    pybind11 = importlib.util.find_spec("pybind11")
    generator, missing = build_tools(path)
    needs = {
        "CMake (pip install cmake)": cmake,
        "pybind11 (pip install pybind11)": pybind11,
        f"the headers of Python {host.python} (on Debian: python{host.python}-dev)": headers,
        f"the library {library}": library is None or library.exists(),
    }
    if missing := missing + [what for what, found in needs.items() if not found]:
        raise OSError(
            f"ParaView has Python {host.python}, so give a bundle or a wheel for it with --from, "
            f"or let the plugin be built; missing: {'; '.join(missing)}"
        )
    assert pybind11 is not None and headers is not None
    settings = {
        "pybind11_DIR": (Path(str(pybind11.origin)).parent / "share/cmake/pybind11").as_posix(),
        "MORSE_SANDWICH_PYTHON_HEADERS": headers.as_posix(),
        "MORSE_SANDWICH_PYTHON_LIBRARY": library.as_posix() if library else "",
        "MORSE_SANDWICH_PYTHON_SUFFIX": host.extension_suffix,
    }
    if host.extension_suffix.endswith("-darwin.so"):
        settings["CMAKE_OSX_ARCHITECTURES"] = host.machine
    defines = [f"-D{name}={value}" for name, value in settings.items()]
    for step in (
        ["-S", str(SOURCE), "-B", str(folder), *generator, *defines],
        ["--build", str(folder), "--config", "Release", "--parallel", str(usable_cores())],
    ):
        done = run([str(cmake), *step], _BUILD_SECONDS, {**os.environ, "PATH": path})
        if done.returncode:
            lines = (done.stdout + done.stderr).splitlines()
            first = next((i for i, line in enumerate(lines) if "error" in line.lower()), -3)
            raise OSError(
                f"the build for Python {host.python} failed: {' '.join(lines[first:][:3])}"
            )
    return folder / "python" / f"_core{host.extension_suffix}"


def _headers(host: Description) -> Path | None:
    """ParaView's own, or else those of the same version on PATH: Kitware's builds ship none."""
    candidates = [host.include]
    if twin := python_command(host.python):
        candidates.append(
            run([*twin, "-c", _PRINT_INCLUDE], 60, stock_environment()).stdout.strip()
        )
    return next((Path(c) for c in candidates if c and Path(c, "Python.h").exists()), None)
