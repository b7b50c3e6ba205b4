"""This module reads NumPy's .npz files."""

from __future__ import annotations

import zipfile
from pathlib import Path

from ..._base.types import Array
from ..reader_tools.axes import bare
from ..reader_tools.npz_members import header_of, read_member
from ..request import Request


def read(path: Path, request: Request) -> Array:
    with zipfile.ZipFile(path) as archive:
        members = {m.filename[:-4]: m for m in archive.infolist() if m.filename.endswith(".npy")}
        headers = {name: header_of(archive, member) for name, member in members.items()}
        numeric = [name for name, header in headers.items() if header.dtype.kind in "biufc"]
        name = request.array([name for name in numeric if headers[name].size > 1], numeric)
        return bare(read_member(archive, members[name]), request)
