"""This module reads a folder of pictures as the slices of one volume."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.messages import warn
from ..._model.raster import Raster
from ..errors import Unreadable, reading
from ..natural_order import in_natural_order, words
from ..request import Request
from . import dicom, find_format, format_of, suffix_of

_PLANAR = ("tiff", "picture", "dicom", "npy", "fits", "mrc")
_SAME_KIND = {".tiff": ".tif", ".jpeg": ".jpg"}


def parts(path: Path) -> list[Path]:
    return [file for files in _by_kind(path).values() for file in files]


def _by_kind(path: Path) -> dict[str, list[Path]]:
    kinds: dict[str, list[Path]] = {}
    for file in sorted(path.iterdir()):
        entry = find_format(file) if file.is_file() and not file.name.startswith(".") else None
        if entry is not None and entry.module in _PLANAR:
            suffix = ".dcm" if entry.module == "dicom" else suffix_of(file)
            kinds.setdefault(_SAME_KIND.get(suffix, suffix), []).append(file)
    return kinds


def read(path: Path, request: Request) -> Any:
    kinds = _by_kind(path)
    if not kinds:
        raise Unreadable("it is a folder with no slices: no TIFF, PNG, JPEG or DICOM files")
    if ".dcm" in kinds:
        # A file that is named like the others is a slice, even if it is too damaged to tell.
        names = {re.sub(r"\d+", "0", file.name) for file in kinds[".dcm"]}
        files = [file for file in path.iterdir() if re.sub(r"\d+", "0", file.name) in names]
        return dicom.read_series(sorted(filter(Path.is_file, files)), request)
    return _stack(_in_order(kinds[request.array(kinds)]), request)


def _in_order(files: list[Path]) -> list[Path]:
    ordered, is_sure = in_natural_order(files)
    if not is_sure:
        raise Unreadable("its names have numbers that may be decimals or not; number the slices")
    keys = [words(file.stem) for file in ordered]
    if len({tuple(key[::2]) for key in keys}) > 1:
        odd = next(file for file, key in zip(ordered, keys) if key[::2] != keys[0][::2])
        warn(f"{ordered[0].name} and {odd.name} are not named alike, but all the files are stacked")
    else:
        _check_numbering(ordered, np.array([key[1::2] for key in keys]))
    return ordered


def _check_numbering(files: list[Path], numbers: Any) -> None:
    changing = [column for column in numbers.T if len(set(column)) > 1]
    if len(changing) > 1 and any(len(set(column)) < len(files) for column in changing):
        warn(f"more than one number changes in names like {files[0].name}; all are stacked in turn")
    elif len(changing) == 1 and len(set(gaps := np.diff(changing[0]).round(9))) > 1:
        at = int(gaps.argmax())
        warn(f"slices may be missing between {files[at].name} and {files[at + 1].name}")


def _stack(files: list[Path], request: Request) -> Raster:
    first = _slice(files[0], request)
    values, missing = np.empty((len(files), *first.values.shape[1:]), first.values.dtype), None
    for z, file in enumerate(files):
        plane = _slice(file, request) if z else first
        if plane.values.shape != first.values.shape:
            raise Unreadable(
                f"its slices {files[0].name} and {file.name} differ in size or colours"
            )
        values = values.astype(np.promote_types(values.dtype, plane.values.dtype), copy=False)
        values[z] = plane.values[0]
        if plane.missing is not None:
            missing = np.zeros(values.shape, bool) if missing is None else missing
            missing[z] = plane.missing[0]
    return replace(first, values=values, missing=missing, others={})


def _slice(file: Path, request: Request) -> Raster:
    own = Request(request.wanted_step)
    own.steps = request.steps  # So that steps are warned of once.
    with reading(file):
        content = format_of(file).read(file, own)
    request.steps = own.steps
    if not isinstance(content, Raster) and content.ndim == 2:
        content = Raster(content[None, ..., None], "values")
    if not isinstance(content, Raster) or content.size[2] != 1:
        raise Unreadable(
            f"{file.name} is not one slice; to take each file by itself, name them all"
        )
    return content
