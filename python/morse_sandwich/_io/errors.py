"""Whatever goes wrong in reading a file, as one error that names the file."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._base.types import PathLike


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
        yield path
    except ValueError as error:
        kind = Unsupported if isinstance(error, Unsupported) else Unreadable
        raise kind(f"cannot read {path}: {error}") from None


@contextmanager
def damage_reported() -> Iterator[None]:
    """Each library has its own kinds of exception for a bad file, and lets others escape too."""
    try:
        yield
    except (Unreadable, MemoryError, ImportError, PermissionError):
        raise
    except FileNotFoundError as error:
        raise Unreadable(f"its part {error.filename or error} is missing") from None
    except Exception as error:
        raise Unreadable(
            "it is damaged or cut short, or of a kind that is not supported "
            f"({type(error).__name__}: {str(error)[:300]})"
        ) from None
