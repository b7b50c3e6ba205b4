"""This module turns any failure in reading a file into one error that names the file."""

from __future__ import annotations

import errno
import os
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._base.types import PathLike

# By their first bytes: what shares an extension with a format of ours, or is saved in its place.
_OTHER_FORMATS = {
    b"ENVI": "an ENVI header",
    b"EHFA_HEADER_TAG": "an ERDAS Imagine file",
    b"#?RADIANCE": "a Radiance picture",
    b"!INTERFILE": "an Interfile header",
    b"GRIB": "a GRIB file",
    b"\x0e\x03\x13\x01": "HDF4 (h4toh5 converts it)",
    b"version https://git-lfs": "a pointer of Git LFS (git lfs pull gets the file)",
    b"<!DOCTYPE html": "a web page",
}
_LACKING = re.compile(r"codec not available|undefined filter|unknown codec", re.IGNORECASE)


class Unreadable(ValueError):
    """A reader's own verdict on a file. The text goes on from "cannot read FILE: "."""


class Unsupported(Unreadable, TypeError):
    """The file is sound, but holds a kind of data that has no diagram."""


def refuse_if_unsupported(kind: str) -> None:
    """`kind` is what one of VTK's files calls its data. Its readers would take these for damage."""
    kind = kind.lower().replace("_", "")
    if "amr" in kind or "hierarchicalbox" in kind:
        raise Unsupported("AMR data is not supported; apply Resample To Image first")
    if "hypertreegrid" in kind:
        raise Unsupported(
            "a hyper-tree grid is not supported; apply HyperTreeGrid To Dual Grid first"
        )


@contextmanager
def reading(path: PathLike, folders: bool = False) -> Iterator[Path]:
    """Check that there is something to read, and put the file's name into any ValueError."""
    path = Path(path)
    if not path.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    try:
        if path.is_file():
            with path.open("rb") as file:
                if not file.read(1):
                    raise ValueError("the file is empty")
        elif not (folders and path.is_dir()):
            raise ValueError("it is not a regular file")
        with _released_on_failure():
            yield path
    except ValueError as error:
        kind = Unsupported if isinstance(error, Unsupported) else Unreadable
        raise kind(f"cannot read {path}: {error}") from None


@contextmanager
def _released_on_failure() -> Iterator[None]:
    """A traceback holds the reader's maps and open files, which on Windows lock them."""
    callers = sys.exc_info()[1]
    try:
        yield
    except BaseException as error:
        link: BaseException | None = error
        while link is not None and link is not callers:
            traceback.clear_frames(step := link.__traceback__)
            # A cleared frame keeps its closure. A verdict on the file needs no frames at all.
            while step is not None and isinstance(error, ValueError):
                step.tb_next, step = None, step.tb_next
            link = link.__context__
        raise


@contextmanager
def damage_reported(path: Path) -> Iterator[None]:
    """Each library has its own kinds of exception for a bad file, and lets others escape too."""
    try:
        yield
    except (MemoryError, ImportError, PermissionError):
        raise
    except FileNotFoundError as error:
        raise Unreadable(f"its part {error.filename or error} is missing") from None
    except Exception as error:
        if type(error) is UserWarning:  # The user has made our warnings errors.
            raise
        if other := _other_format(path):
            raise Unreadable(f"it is {other}, which is not supported under this name") from None
        if isinstance(error, Unreadable):
            raise
        if isinstance(error, SyntaxError) and "xml" in type(error).__module__:
            raise Unreadable(
                f"it is damaged or cut short: its XML is malformed ({error})"
            ) from None
        said = f"({_cause_of(error)[:300]})"
        if isinstance(error, NotImplementedError) or _LACKING.search(str(error)):
            raise Unreadable(f"it is of a kind that its reader does not support {said}") from None
        raise Unreadable(
            f"it is damaged or cut short, or of a kind that is not supported {said}"
        ) from None


def _cause_of(error: Exception) -> str:
    """Where a reader trips over what it did not expect, Python's own words would not help."""
    if isinstance(error, KeyError):
        return f"it lacks {error}"
    if isinstance(error, (TypeError, AttributeError)):
        return "an entry of its header is missing, or is of the wrong kind"
    return str(error) or type(error).__name__


def _other_format(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        start = file.read(64)
    return next((name for mark, name in _OTHER_FORMATS.items() if start.startswith(mark)), None)


def refuse_itself(path: Path, part: Path) -> Path:
    """Gives the part, unless a header names itself as its data."""
    if part.exists() and part.samefile(path):
        raise Unreadable("it names itself as the file that holds its data")
    return part
