"""This module writes a file atomically, so that it appears whole or not at all."""

from __future__ import annotations

import errno
import io
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._base.system import flush_to_disk
from .._base.types import PathLike


def check_writable(path: PathLike) -> Path:
    path = Path(path)
    with _failure_named(path):
        probe = _beside(_target_of(path), "")
        probe.touch()
        probe.unlink()
    return path


@contextmanager
def atomic(path: PathLike, suffix: str = "") -> Iterator[Path]:
    """A temporary path beside `path`, which replaces it if the block succeeds."""
    path = Path(path)
    with _failure_named(path):
        target = _target_of(path)
        temporary = _beside(target, suffix or path.suffix)
        try:
            yield temporary
            flush_to_disk(temporary)
            if target.exists():
                temporary.chmod(target.stat().st_mode)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)


@contextmanager
def atomic_file(path: PathLike) -> Iterator[Any]:
    """The same as an open file, through which a library's every write is checked."""
    with atomic(path) as temporary, temporary.open("wb") as file:
        yield _Checked(file)


class _Checked(io.RawIOBase):
    """It has no descriptor. Given one, NumPy writes through C's buffer and loses its last error."""

    def __init__(self, file: Any) -> None:
        self._file = file

    def write(self, data: Any) -> int:
        return int(self._file.write(data))

    def seek(self, offset: int, whence: int = 0) -> int:
        return int(self._file.seek(offset, whence))

    def writable(self) -> bool:
        return True

    seekable = writable


def _target_of(path: Path) -> Path:
    if not path.parent.is_dir():
        raise OSError(errno.ENOENT, f"the folder {path.parent} does not exist")
    if path.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    if path.exists():
        if not path.is_file():
            raise OSError(errno.EINVAL, "it is not a regular file")
        # Renaming would replace a file that is protected, and root may write to any.
        if not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
            raise OSError(errno.EACCES, "it is read-only")
        os.close(os.open(path, os.O_WRONLY))
    return Path(os.path.realpath(path))


def _beside(target: Path, suffix: str) -> Path:
    return target.with_name(f".{secrets.token_hex(6)}.partial{suffix}")


@contextmanager
def _failure_named(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(
            error.errno or errno.EIO, f"cannot write {path}: {error.strerror or error}"
        ) from None
