"""A checkpoint is a folder of finished blocks, from which an interrupted run can resume."""

from __future__ import annotations

import hashlib
import json
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .._base.job import Job
from .._base.types import PathLike
from .._compute.blocks.census import Census
from .._compute.blocks.layout import Node
from .._compute.blocks.steps import Part, Steps
from .._compute.blocks.threads import PartStore
from .._compute.row_order import Rows
from .._model.volume import Samples, Window
from .atomic import atomic

# Raise it if the cells of a block or their names change, as old parts would not fit new ones.
_VERSION = 1
_OPTIONS, _SUMMARY_ARRAYS = "options.json", 8


class Checkpoint(PartStore):
    """A file for each node of the tree whose parent is not yet done.

    A file has a hash of each of its blocks. Those are read again before it is trusted, as a file's
    name and time don't say that its values are the same.
    """

    def __init__(
        self, folder: PathLike, steps: Steps, read: Callable[[Window], Samples], job: Job
    ) -> None:
        self._folder, self._steps, self._read, self._job = Path(folder), steps, read, job
        self._hashes: dict[Node, str] = {}
        self._is_open = False

    def recall(self, node: Node) -> Part | None:
        if not self._is_open:
            self._open()
        if not (path := self._path(node)).exists():
            return None
        try:
            with np.load(path) as saved:
                summary = [saved[f"summary_{i}"] for i in range(_SUMMARY_ARRAYS)]
                rows = Rows(*(saved[name] for name in Rows._fields))
                census = Census(*(saved[name] for name in Census._fields))
                hashes = saved["hashes"].tolist()
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
            raise ValueError(f"{path} is damaged ({error}); delete it to go on") from None
        layout = self._steps.layout
        for leaf, expected in zip(layout.leaves(node), hashes):
            self._job.report("checking the checkpoint")
            self.saw(leaf, self._read(layout.box(leaf)))
            if self._hashes[leaf] != expected:
                raise self._refusal("data, or another mask")
        return Part(summary, [rows], census._replace(nan_count=int(census.nan_count)))

    def saw(self, leaf: Node, samples: Samples) -> None:
        digest = hashlib.sha256()
        for array in samples:
            digest.update(b"" if array is None else np.ascontiguousarray(array).data)
        self._hashes[leaf] = digest.hexdigest()

    def keep(self, node: Node, part: Part) -> None:
        layout = self._steps.layout
        arrays: dict[str, Any] = {f"summary_{i}": array for i, array in enumerate(part.summary)}
        arrays |= zip(Rows._fields, map(np.concatenate, zip(*part.retired)))
        arrays |= part.census._asdict()
        arrays["hashes"] = np.array([self._hashes[leaf] for leaf in layout.leaves(node)])
        with atomic(self._path(node)) as temporary, temporary.open("wb") as file:
            np.savez(file, **arrays)
        for child in layout.children(node):
            self._path(child).unlink(missing_ok=True)

    def _open(self) -> None:
        steps, grid = self._steps, self._steps.layout.grid
        options = {
            "format version": _VERSION,
            "shape": steps.layout.shape,
            "type": steps.dtype,
            "blocks": steps.layout.cuts,
            "periodic": grid.periodic,
            "connectivity": grid.connectivity,
            "superlevel": steps.superlevel,
            "dimensions": steps.dimensions,
            "min_persistence": [
                float(steps.threshold.min_persistence),
                bool(steps.threshold.relative),
            ],
        }
        self._folder.mkdir(parents=True, exist_ok=True)
        if not (path := self._folder / _OPTIONS).exists():
            if any(self._folder.glob("part_*.npz")) and not path.exists():
                raise ValueError(f"{self._folder} has parts of a checkpoint, but no {_OPTIONS}")
            with atomic(path) as temporary:
                temporary.write_text(json.dumps(options))
        try:
            saved = dict(json.loads(path.read_text()))
        except (ValueError, TypeError):
            raise ValueError(f"{path} is not that of a checkpoint; choose another folder") from None
        if other := [k for k, v in json.loads(json.dumps(options)).items() if saved.get(k) != v]:
            raise self._refusal(f"options ({', '.join(other)})")
        self._is_open = True

    def _refusal(self, what: str) -> ValueError:
        return ValueError(
            f"the checkpoint in {self._folder} is of other {what}; delete it, or choose another"
        )

    def _path(self, node: Node) -> Path:
        return self._folder / f"part_{'_'.join(f'{a}-{b}' for a, b in node)}.npz"
