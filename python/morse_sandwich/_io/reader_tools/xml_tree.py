"""This module parses a small XML file into a tree."""

from __future__ import annotations

from pathlib import Path
from xml.etree import ElementTree

from .sizes import refuse_deeper


def root_of(path: Path) -> ElementTree.Element:
    depth, found = 0, []
    with path.open("rb") as file:
        for event, element in ElementTree.iterparse(file, ("start", "end")):
            depth += 1 if event == "start" else -1
            refuse_deeper(depth)
            found = [element]
    return found[0]
