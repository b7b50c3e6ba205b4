"""This module looks in a bundle or a wheel for a compiled core that suits ParaView's Python."""

from __future__ import annotations

import hashlib
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ... import _core
from .build import KIT, PACKAGE, SOURCE
from .host import Description

_OURS = Path(_core.__file__).parent
_CPP = (("core", "include"), ("core", "src"), ("python", "bindings"))
# The first bytes of a library for one processor and for several, and the processors' numbers.
_MACH_O, _UNIVERSAL = b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"
_PROCESSORS = {"x86_64": 0x01000007, "arm64": 0x0100000C}


def find_extension(host: Description, places: list[Path], scratch: Path) -> Path | None:
    """`places` are bundles, wheels, and folders that hold those. Our own package comes first."""
    name, wanted, stale = f"_core{host.extension_suffix}", _fingerprint(SOURCE), []
    if serves(_OURS / name, host):
        return _OURS / name
    for place in places:
        for package in _packages(place):
            if not serves(package / name, host):
                continue
            if _fingerprint(package / KIT) == wanted:
                (scratch / name).write_bytes((package / name).read_bytes())
                return scratch / name
            stale.append(place)
    if stale:
        raise ValueError(f"{stale[0]} is from another version of Morse Sandwich than this one")
    if places:
        raise ValueError(
            f"{places[0]} has no {name} for {host.machine}, which this ParaView's Python needs"
        )
    return None


def serves(extension: Any, host: Description) -> bool:
    """On macOS an extension has the same name on every processor, so its header must tell."""
    if not extension.is_file():
        return False
    with extension.open("rb") as file:
        header = file.read(4096)
    if header.startswith(_MACH_O):
        processors = [int.from_bytes(header[4:8], "little")]
    elif header.startswith(_UNIVERSAL):
        entries = range(8, min(len(header), 8 + 20 * int.from_bytes(header[4:8], "big")), 20)
        processors = [int.from_bytes(header[at : at + 4], "big") for at in entries]
    else:
        return True
    return _PROCESSORS.get(host.machine) in processors


def _packages(place: Path) -> Iterator[Any]:
    """As paths, in a folder or in an archive."""
    if place.is_dir():
        roots: list[Any] = [place]
        archives = [*place.glob("morse_sandwich*.whl"), *place.glob("MorseSandwich*.zip")]
    else:
        roots, archives = [], [place]
    try:
        roots += [zipfile.Path(archive) for archive in sorted(archives)]
    except zipfile.BadZipFile:
        raise ValueError(f"{place} is neither a bundle nor a wheel") from None
    for root in roots:
        for inner in ("", "python/", "MorseSandwich/python/"):
            yield root / f"{inner}{PACKAGE.name}"


def _fingerprint(source: Any) -> str:
    """Of the C++ that a package carries, which is what its extensions were built from."""
    digest, folders = hashlib.sha256(), [source / a / b for a, b in _CPP]
    while folders:
        folder = folders.pop()
        for entry in sorted(folder.iterdir(), key=lambda e: e.name) if folder.exists() else []:
            if entry.is_dir():
                folders.append(entry)
            else:
                digest.update(entry.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
