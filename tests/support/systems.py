"""What the tests need of the system."""

import os
import sys
from pathlib import Path

import psutil
import pytest


def windows_lacks(what):
    return pytest.mark.skipif(sys.platform == "win32", reason=f"Windows has no {what}")


def made_link(target, name):
    """On Windows that takes a privilege, and Wine only pretends."""
    try:
        os.symlink(target, name)
    except OSError:
        assert sys.platform == "win32"
    return os.path.islink(name)


def held_files(folder):
    """Those in it that this process has open or mapped. Windows refuses to replace such a file."""
    files = [path.resolve() for path in folder.rglob("*") if path.is_file()]
    if sys.platform == "win32":
        return [path for path in files if not _can_be_replaced(path)]
    held = "".join(f"{entry.path}\n" for entry in psutil.Process().open_files())
    held += Path("/proc/self/maps").read_text() if sys.platform == "linux" else ""
    return [path for path in files if f"{path}\n" in held]


def _can_be_replaced(path):
    contents = path.read_bytes()
    try:
        path.write_bytes(contents)
        os.remove(path)
    except OSError:
        return False
    path.write_bytes(contents)
    return True
