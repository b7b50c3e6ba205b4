"""This module checks that an HDF5 data set's external files exist.

The HDF5 library would read a missing one as zeros.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._base.checks import require
from ..._base.messages import warn
from ..errors import Unreadable, refuse_itself
from .sizes import refuse_deeper, require_size


def sources_of(item: Any) -> Iterator[tuple[Path, str]]:
    """The files and the data sets of a virtual one, where the library looks for them."""
    own = Path(item.file.filename)
    layout = item.id.get_create_plist()
    for i in range(layout.get_virtual_count() if item.is_virtual else 0):
        given, name = layout.get_virtual_filename(i), layout.get_virtual_dsetname(i)
        if "%b" not in given + name:  # Those are as many as there happen to be.
            places = (
                [own]
                if given == "."
                else [own.parent / given, own.parent / Path(given).name, Path(given)]
            )
            yield next(filter(Path.is_file, places), places[0]), name


def check_storage(h5py: Any, item: Any, wholes: tuple[Any, ...] = ()) -> None:
    refuse_deeper(len(wholes))
    if item in wholes:
        raise Unreadable(f"its virtual data set {item.name} is made of itself")
    for path, name in dict.fromkeys(sources_of(item)):
        if not path.is_file():
            raise Unreadable(f"its part {path}, a source of the virtual {item.name}, is missing")
        with h5py.File(path, "r") as source:
            if source.get(name) is None:
                raise Unreadable(
                    f"its part {path} lacks {name}, a source of the virtual {item.name}"
                )
            check_storage(h5py, source[name], (*wholes, item))
    layout = item.id.get_create_plist()
    if item.is_virtual and item.maxshape == item.shape:
        spaces = map(layout.get_virtual_vspace, range(layout.get_virtual_count()))
        if sum(space.get_select_npoints() for space in spaces) < item.size:
            warn(f"part of the virtual {item.name} has no source, and reads as {item.fillvalue}")
    left = item.nbytes
    for name, start, size in item.external or ():
        part = refuse_itself(Path(item.file.filename), Path(name))
        require_size(start + min(size, left), part.stat().st_size, f"bytes in {name}")
        left -= min(size, left)
    for code in (layout.get_filter(i)[0] for i in range(layout.get_nfilters())):
        if not h5py.h5z.filter_avail(code):
            require("hdf5plugin", f"the compression of {item.name} (HDF5's filter {code})")
        if not h5py.h5z.filter_avail(code):
            raise Unreadable(f"{item.name} needs HDF5's filter {code}, which hdf5plugin lacks too")
