"""This module parses the XML of an XDMF file, and follows its includes and references."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._base.checks import require
from ..errors import Unreadable
from .sizes import refuse_deeper

Element = Any  # one of lxml's
_POINTER = re.compile(r"\s*(xpointer|element)\((.*)\)\s*", re.DOTALL)


def said(element: Element, *names: str, default: str = "") -> str:
    """The first of these attributes that it has, in lower case. XDMF has synonyms for many."""
    return next(filter(None, map(element.get, names)), default).strip().lower()


class Tree:
    """It follows an include only when that is reached, so one step of a series costs little."""

    def __init__(self, path: Path) -> None:
        self._etree = require("lxml.etree", "reading an XDMF file")
        self.path = path
        self._roots: dict[Path, Element] = {}
        self._paths: dict[Element, Path] = {}
        self.root = self._root_of(path)

    def children(self, element: Element, tag: str) -> list[Element]:
        return [child for child in self._expanded(element, 0) if child.tag == tag]

    def target_of(self, element: Element) -> Element:
        """The element that it refers to, or else itself."""
        seen = []
        while reference := element.get("Reference"):
            if element in seen:
                raise Unreadable("one of its elements refers to itself")
            seen.append(element)
            path = text_of(element) if reference.upper() == "XML" else reference
            if not (found := self._found(element, path) or self._found(self.root, path)):
                raise Unreadable(f"it refers to {path}, which it lacks")
            element = found[0]
        return element

    def file_named(self, element: Element, name: str) -> Path:
        """In an included file, a name may start from that file's folder or from the main one's."""
        places = self.path.parent / name, self._file_of(element).parent / name
        return next(filter(Path.exists, places), places[0])

    def elements(self) -> Iterator[Element]:
        """Those of this file alone, with no include followed."""
        return iter(self.root.iter("{*}*"))

    def _root_of(self, path: Path) -> Element:
        if (key := path.resolve()) not in self._roots:
            parser = self._etree.XMLParser(
                huge_tree=True, remove_comments=True, remove_pis=True, resolve_entities="internal"
            )
            root, depth = self._etree.fromstring(path.read_bytes().lstrip(), parser), 0
            for event, _ in self._etree.iterwalk(root, ("start", "end")):
                refuse_deeper(depth := depth + (1 if event == "start" else -1))
            self._roots[key], self._paths[root] = root, path
        return self._roots[key]

    def _file_of(self, element: Element) -> Path:
        return self._paths[element.getroottree().getroot()]

    def _expanded(self, children: Any, depth: int) -> Iterator[Element]:
        refuse_deeper(depth)
        for child in children:
            if is_include(child):
                yield from self._expanded(self._included(child), depth + 1)
            else:
                yield self.target_of(child)

    def _included(self, include: Element) -> list[Element]:
        own, pointer = self._file_of(include), include.get("xpointer")
        path = own.parent / include.get("href") if include.get("href") else own
        if not path.is_file():
            if (fallback := include.find("{*}fallback")) is None:
                raise Unreadable(f"its part {path} is missing")
            return list(fallback)
        if not pointer and path.resolve() == own.resolve():
            raise Unreadable("it includes itself")
        root = self._root_of(path)
        if not pointer:
            return [root]
        if (parts := _POINTER.fullmatch(pointer)) is None:
            raise Unreadable(f"its include {pointer} is of a kind that is not supported")
        xpath = parts[2] if parts[1] == "xpointer" else re.sub(r"\d+", r"*[\g<0>]", parts[2])
        if not (found := self._found(root, xpath)):
            raise Unreadable(f"it includes {pointer}, which {path.name} lacks")
        return found

    def _found(self, within: Element, xpath: str) -> list[Element]:
        try:
            found = within.getroottree().xpath(xpath)
        except self._etree.XPathError:
            raise Unreadable(f"it is damaged: {xpath} is not a path to an element") from None
        return list(filter(self._etree.iselement, found)) if isinstance(found, list) else []

    def text_in(self, element: Element) -> str:
        """Its text, which may be included from a text file."""
        names = [c.get("href") for c in element if is_include(c) and c.get("parse") == "text"]
        folder = self._file_of(element).parent
        return " ".join(
            [text_of(element), *((folder / n).read_text("utf-8") for n in names)]
        ).strip()


def is_include(element: Element) -> bool:
    return str(element.tag).endswith("}include")


def text_of(element: Element) -> str:
    return "".join([element.text or "", *(child.tail or "" for child in element)]).strip()
