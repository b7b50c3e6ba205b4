"""All that differs between Linux, macOS and Windows."""

from __future__ import annotations

import ctypes
import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path


def _platform() -> str:
    return sys.platform  # In a function, so that a type checker looks at every branch.


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:  # Windows flushes only a handle that can write.
        os.fsync(file.fileno())


def ends_as_a_folder(name: str) -> bool:
    return name.endswith(("/", "\\") if _platform() == "win32" else "/")


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def physical_memory() -> int:
    if _platform() == "win32":
        kilobytes = ctypes.c_uint64()
        kernel = getattr(ctypes, "windll").kernel32  # noqa: B009
        kernel.GetPhysicallyInstalledSystemMemory(ctypes.byref(kilobytes))
        return 1024 * kilobytes.value or 8 << 30
    with suppress(ValueError):
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return 8 << 30


def _folder(variable: str, *default: str) -> Path:
    return Path(os.environ.get(variable) or Path.home().joinpath(*default))


def data_folder() -> Path:
    """Where a program keeps the files that it installs for one user."""
    if _platform() == "win32":
        return _folder("LOCALAPPDATA", "AppData", "Local")
    return _folder("XDG_DATA_HOME", ".local", "share")


def paraview_settings_folder() -> Path:
    """Its macros are under this. On macOS too, ParaView has it in .config."""
    if _platform() == "win32":
        return _folder("APPDATA", "AppData", "Roaming") / "ParaView"
    return _folder("XDG_CONFIG_HOME", ".config") / "ParaView"


def paraview_installations() -> list[Path]:
    """Where Kitware's installers put it, which is not on PATH. The newest comes first."""
    found: list[Path] = []
    if _platform() == "win32":
        found = list(_folder("ProgramFiles", "Programs").glob("ParaView*"))
    elif _platform() == "darwin":
        folders = Path("/Applications"), Path.home() / "Applications"
        found = [app for folder in folders for app in folder.glob("ParaView*.app")]
    return sorted(found, key=lambda p: list(map(int, re.findall(r"\d+", p.name))), reverse=True)


def python_command(version: str) -> list[str] | None:
    """What starts that version, such as 3.12, if it may be installed."""
    if _platform() == "win32" and (launcher := shutil.which("py")):
        return [launcher, f"-{version}"]
    return [found] if (found := shutil.which(f"python{version}")) else None


def import_library(headers: Path, version: str) -> Path | None:
    """What an extension must be linked with. Elsewhere it finds Python's symbols as it loads."""
    if _platform() != "win32":
        return None
    return headers.parent / "libs" / f"python{version.replace('.', '')}.lib"


def build_tools(path: str) -> tuple[list[str], list[str]]:
    """The arguments that choose CMake's generator, and the tools that are missing from `path`."""

    def has(*programs: str) -> bool:
        return any(shutil.which(program, path=path) for program in programs)

    chosen = os.environ.get("CXX", "")
    has_compiler = (
        has(chosen, *chosen.split()[:1]) if chosen else has("c++", "g++", "clang++", "cl")
    )
    if _platform() == "win32":
        # CMake finds Visual Studio by itself, which brings its own build tool.
        if has_compiler and has("ninja"):
            return ["-G", "Ninja"], []
        studio = _folder("ProgramFiles(x86)", "Programs") / "Microsoft Visual Studio"
        return [], [] if studio.exists() else ["Visual Studio's C++ Build Tools"]
    source = "xcode-select --install" if _platform() == "darwin" else "on Debian: g++"
    missing = [] if has_compiler else [f"a C++20 compiler ({source})"]
    if "CMAKE_GENERATOR" in os.environ or has("make", "gmake"):
        return [], missing
    return ["-G", "Ninja"], missing + ["make or ninja (pip install ninja)"] * (not has("ninja"))
