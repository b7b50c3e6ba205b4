"""This module hides the differences between Linux, macOS and Windows."""

from __future__ import annotations

import ctypes
import errno
import os
import re
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_CONTROL_GROUPS = "/sys/fs/cgroup"


def _platform() -> str:
    return sys.platform  # In a function, so that a type checker looks at every branch.


def flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:  # Windows flushes only a handle that can write.
        os.fsync(file.fileno())


def locks_mapped_files() -> bool:
    return _platform() == "win32"


@contextmanager
def writing_to_a_pipe() -> Iterator[None]:
    """If its reader has left, that is a BrokenPipeError on Windows too."""
    try:
        yield
    except OSError as error:
        if _platform() == "win32" and error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise


@contextmanager
def under_a_plain_name(path: Path) -> Iterator[Path]:
    """For the NetCDF library, which on Windows opens only names in ASCII. It may be a copy."""
    if os.name != "nt" or str(path).isascii():
        yield path
    elif str(short := _short_name(path)).isascii():
        yield short
    else:  # Not every disk keeps short names.
        with tempfile.TemporaryDirectory() as folder:
            copy = _short_name(Path(folder)) / "copy"
            if not str(copy).isascii():
                raise ValueError("on Windows its reader needs a name and a folder in plain ASCII")
            yield Path(shutil.copyfile(path, copy))


def _short_name(path: Path) -> Path:
    name = ctypes.create_unicode_buffer(1 << 15)
    kernel = getattr(ctypes, "windll").kernel32  # noqa: B009
    return Path(name.value) if kernel.GetShortPathNameW(str(path), name, len(name)) else path


def cause_of_exit(status: int) -> str:
    if status >= 0xC0000000:  # On Windows, the code of the exception that ended the process.
        return f"exception 0x{status:X}"
    with suppress(ValueError):
        return signal.Signals(-status).name
    return f"exit status {status}"


def ends_as_a_folder(name: str) -> bool:
    return name.endswith(("/", "\\") if _platform() == "win32" else "/")


def text_of(path: str | Path) -> str:
    """Of a file that the system may lack."""
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""


def control_groups(controller: str) -> list[Path]:
    """The folders of this process's group and of those above it, in either version of Linux's."""
    lines = re.findall(r"^\d+:(.*?):/(.*)$", text_of("/proc/self/cgroup"), re.MULTILINE)
    return [
        Path(_CONTROL_GROUPS, controller if names else "", above)
        for names, group in lines
        if not names or controller in names.split(",")
        for above in (group, *Path(group).parents)
    ]


def usable_cores(sharers: int = 1) -> int:
    """With so many ranks on this machine, which may or may not be bound to cores of their own."""
    machine = os.cpu_count() or 1
    bound = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else machine
    return max(1, min(bound, min(machine, _cpu_quota()) // sharers))


@cache
def _cpu_quota() -> int:
    """In cores. Threads beyond a container's quota only make one another wait."""
    quotas = [sys.maxsize]
    for group in control_groups("cpu"):
        said = text_of(group / "cpu.max") or " ".join(
            text_of(group / f"cpu.cfs_{name}_us") for name in ("quota", "period")
        )
        if share := re.fullmatch(r"(\d+)\s+([1-9]\d*)\s*", said):
            quotas.append(-(-int(share[1]) // int(share[2])))
    return min(quotas)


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
    if not has("ninja"):
        missing = [*missing, "make or ninja (pip install ninja)"]
    return ["-G", "Ninja"], missing
