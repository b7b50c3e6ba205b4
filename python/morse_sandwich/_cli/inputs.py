"""This module lists every file that a command reads, such as those that a header names."""

from __future__ import annotations

import argparse
from contextlib import suppress
from functools import partial
from pathlib import Path

from .._api.files import names_a_file
from .._base.job import Progress
from .._base.messages import USER_ERRORS
from .._io.formats import find_format
from .._model.options import PER_VERTEX
from .worker import Worker


class Inputs:
    def __init__(self, arguments: argparse.Namespace, worker: Worker) -> None:
        given = (getattr(arguments, name, None) for name in PER_VERTEX)
        self._shared = [Path(name) for name in given if name is not None and names_a_file(name)]
        self._shared += getattr(arguments, "keep", None) or []
        self._worker = worker
        self._found: dict[Path, list[Path]] = {}

    def of(self, file: Path) -> list[Path]:
        """With the files of its slices, its data or its parts, and of options such as a mask."""
        if file not in self._found:
            self._found[file] = [file, *self._shared]
            with suppress(*USER_ERRORS):  # Reading it will meet this again, and report it.
                if (entry := find_format(file)) is not None and entry.has_parts:
                    self._found[file] += self._worker.run(
                        file, partial(_parts, file), lambda *_: None
                    )
        return self._found[file]


def _parts(file: Path, progress: Progress) -> list[Path]:
    found, waiting = {}, [file]
    while waiting:
        path = waiting.pop()
        if path.resolve() not in found:
            found[path.resolve()] = path
            with suppress(*USER_ERRORS):
                entry = find_format(path)
                waiting += entry.parts(path) if entry is not None and entry.has_parts else []
    return list(found.values())
