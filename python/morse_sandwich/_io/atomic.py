"""Files that appear whole or not at all."""

from __future__ import annotations

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .._base.system import flush_to_disk
from .._base.types import PathLike


def check_writable(path: PathLike) -> Path:
    path = Path(path)
    if not path.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: the folder {path.parent} does not exist")
    if path.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    return path


@contextmanager
def atomic(path: PathLike, suffix: str = "") -> Iterator[Path]:
    """A temporary path beside `path`, which replaces it if the block succeeds."""
    target = Path(os.path.realpath(check_writable(path)))
    temporary = target.with_name(f".{secrets.token_hex(6)}.partial{suffix or Path(path).suffix}")
    try:
        yield temporary
        flush_to_disk(temporary)
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        os.replace(temporary, target)
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from None
    finally:
        temporary.unlink(missing_ok=True)
