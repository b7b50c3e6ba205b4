"""Building the extension for a ParaView whose Python is not ours."""

from __future__ import annotations

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .host import Description

SOURCE = Path(__file__).parents[1] / "_source"
_PRINT_INCLUDE = "import sysconfig; print(sysconfig.get_paths()['include'])"


def build_extension(host: Description, folder: Path) -> Path:
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    cmake, headers = shutil.which("cmake", path=path), _headers(host)
    pybind11 = importlib.util.find_spec("pybind11")
    needs = {
        "a C++20 compiler (on Debian: g++)": shutil.which(os.environ.get("CXX", "c++").split()[0]),
        "CMake (pip install cmake)": cmake,
        "pybind11 (pip install pybind11)": pybind11,
        f"the headers of Python {host.python} (on Debian: python{host.python}-dev)": headers,
    }
    if missing := [what for what, found in needs.items() if not found]:
        raise OSError(
            f"ParaView has Python {host.python}, so the plugin must be built for it; missing: "
            + "; ".join(missing)
        )
    assert pybind11 is not None
    settings = {
        "pybind11_DIR": Path(str(pybind11.origin)).parent / "share" / "cmake" / "pybind11",
        "MORSE_SANDWICH_PYTHON_HEADERS": headers,
        "MORSE_SANDWICH_PYTHON_SUFFIX": host.extension_suffix,
    }
    configure = ["-S", str(SOURCE), "-B", str(folder), *(f"-D{k}={v}" for k, v in settings.items())]
    for step in (configure, ["--build", str(folder), "--parallel", str(os.cpu_count() or 1)]):
        done = subprocess.run(
            [str(cmake), *step],
            capture_output=True,
            text=True,
            errors="replace",
            env={**os.environ, "PATH": path},
            check=False,
        )
        if done.returncode:
            lines = (done.stdout + done.stderr).splitlines()
            first = next((i for i, line in enumerate(lines) if "error" in line.lower()), -3)
            raise OSError(
                f"the build for Python {host.python} failed: {' '.join(lines[first:][:3])}"
            )
    return folder / "python" / f"_core{host.extension_suffix}"


def _headers(host: Description) -> str | None:
    """ParaView's own, or else those of the same version on PATH: Kitware's builds ship none."""
    candidates = [host.include]
    if twin := shutil.which(f"python{host.python}"):
        done = subprocess.run(
            [twin, "-c", _PRINT_INCLUDE], capture_output=True, text=True, check=False
        )
        candidates.append(done.stdout.strip())
    return next((c for c in candidates if c and Path(c, "Python.h").exists()), None)
