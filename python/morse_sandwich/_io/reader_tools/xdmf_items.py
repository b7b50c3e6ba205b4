"""This module reads XDMF's data items, from XML, HDF5, a binary file or other items."""

from __future__ import annotations

import ast
import bz2
import gzip
import math
import re
from contextlib import ExitStack
from typing import Any

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..errors import Unreadable, refuse_itself
from .hdf5_storage import check_storage
from .sizes import expect, inflated, numbers_in, product, refuse_deeper, require_size
from .xdmf_tree import Element, Tree, said

_KINDS = {"float": "f", "double": "f", "int": "i", "uint": "u", "char": "i", "uchar": "u"}
_KINDS |= {"short": "i", "ushort": "u"}
_SIZES = {"char": 1, "uchar": 1, "short": 2, "ushort": 2, "double": 8}
_OPERATORS = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide}
_FUNCTIONS = {
    name: getattr(np, name) for name in ("abs", "sqrt", "exp", "log", "sin", "cos", "tan")
}
_FUNCTIONS |= {"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan, "fabs": np.abs}

Window = tuple[slice, ...]


def split_address(text: str) -> tuple[str, str, str]:
    """The file, the data set and the slab of "file.h5:/name|start:stride:count:shape"."""
    address, _, slab = text.partition("|")
    # A name may have colons, as "gmsh:physical" does, and so may a file's path on Windows.
    file, mark, name = address.partition(":/")
    if len(file) == 1 and ":" in name:
        more, name, _ = split_address(name)
        return f"{file}{mark}{more}", name, slab
    file, _, name = (file, "", f"/{name}") if mark else address.rpartition(":")
    return file.strip(), name.strip(), slab


class Items(ExitStack):
    """It keeps the HDF5 files open until it is left."""

    def __init__(self, tree: Tree) -> None:
        super().__init__()
        self._tree = tree
        self._files: dict[object, Any] = {}
        self._has_warned = False

    def of(self, element: Element, depth: int = 0) -> list[Array]:
        return [self.values(item, depth) for item in self._tree.children(element, "DataItem")]

    def values(self, item: Element, depth: int = 0, window: Window | None = None) -> Array:
        """With a window, only that part is loaded from an HDF5 file."""
        refuse_deeper(depth)
        kind, parts = said(item, "ItemType", "Type"), self._tree.children(item, "DataItem")
        if kind in ("hyperslab", "coordinates", "coordinate"):
            expect(len(parts) == 2, f"a {kind} needs two data items")
            choice = self.values(parts[0], depth + 1).astype(np.int64)
            if kind == "hyperslab":
                found = self.values(parts[1], depth + 1, _window(choice.reshape(3, -1)))
            else:
                whole = self.values(parts[1], depth + 1)
                found = whole[tuple(choice.reshape(-1, whole.ndim).T)]
        elif kind == "function":
            found = _evaluated(item.get("Function", ""), self.of(item, depth + 1))
        elif (form := said(item, "Format", default="xml")) in ("hdf", "hdf5", "h5"):
            return self._from_hdf5(item, window)
        elif form in ("xml", "binary"):
            found = self._from_text(item) if form == "xml" else self._from_binary(item)
        else:
            raise Unreadable(f"its data items of the format {item.get('Format')} are not supported")
        return _part_of(_shaped(found, item), window, "a data item")

    def _from_text(self, item: Element) -> Array:
        """With no precision given, nothing is rounded."""
        text, (kind, size) = self._tree.text_in(item), _declared_type(item)
        if kind in ("i", "u") and not re.search(r"[.eE]", text):
            found = np.array(text.split(), np.int64 if "-" in text or kind == "i" else np.uint64)
            narrow = found.astype(f"{kind}{size or 4}")
            found = narrow if np.array_equal(narrow, found) else found
        else:
            found = numbers_in(text.encode()).astype(
                "f4" if (kind or "f", size) == ("f", 4) else "f8"
            )
        require_size(math.prod(_declared_shape(item) or [0]), len(found), "numbers")
        return found

    def _from_binary(self, item: Element) -> Array:
        path = self._tree.file_named(item, self._tree.text_in(item))
        order = {"big": ">", "little": "<"}.get(said(item, "Endian"), "=")
        kind, size = _declared_type(item)
        dtype = np.dtype(f"{order}{kind or 'f'}{size or 4}")
        count, start = product(item.get("Dimensions", "").split()), product([item.get("Seek", 0)])
        end, path = start + count * dtype.itemsize, refuse_itself(self._tree.path, path)
        opener = {"zlib": gzip.open, "bzip2": bz2.open}.get(said(item, "Compression"))
        if opener is None:
            require_size(end, path.stat().st_size)
            return np.fromfile(path, dtype, count, offset=start)
        with opener(path) as stream:  # type: ignore[operator]
            require_size(end, len(data := inflated(stream, end)))
        return np.frombuffer(data, dtype, count, start)

    def _from_hdf5(self, item: Element, window: Window | None) -> Array:
        h5py = require("h5py", "reading XDMF with its values in HDF5")
        file, name, slab = split_address(self._tree.text_in(item))
        if not (path := self._tree.file_named(item, file)).is_file():
            raise Unreadable(f"its part {path} is missing")
        if path not in self._files:
            self._files[path] = self.enter_context(h5py.File(path, "r"))
        if not isinstance(stored := self._files[path].get(name), h5py.Dataset):
            raise Unreadable(f"its part {path} has no data set {name}")
        if stored.size:
            check_storage(h5py, stored)
        if slab:
            rows = np.array([part.split() for part in slab.split(":")[:3]], np.int64)
            stored = _part_of(stored, _window(rows), name)
        self._compare(item, stored, name)
        if window is not None and len(window) == stored.ndim:
            return _part_of(stored, window, name)
        return _part_of(_shaped(np.asarray(stored[()]), item), window, name)

    def _compare(self, item: Element, stored: Any, name: str) -> None:
        """The data set is the truth. One word is enough for a header that disagrees with it."""
        (kind, size), shape, flaw = _declared_type(item), _declared_shape(item), ""
        if shape and math.prod(shape) != stored.size:
            flaw = f"{math.prod(shape):,} values, but that holds {stored.size:,}"
        elif (kind and (kind == "f") != (stored.dtype.kind == "f")) or (
            size and size != stored.dtype.itemsize
        ):
            given = " ".join(filter(None, map(item.get, ("NumberType", "DataType", "Precision"))))
            flaw = f"the type {given}, but that holds {stored.dtype.name}"
        if flaw and not self._has_warned:
            self._has_warned = True
            warn(f"the XML gives the data set {name} {flaw}; the data set is taken as it is")


def _declared_type(item: Element) -> tuple[str, int]:
    """NumPy's letter for its kind, and its size. Each is empty if the item does not give it."""
    number = said(item, "NumberType", "DataType")
    if number and number not in _KINDS:
        raise Unreadable(f"its data items of the type {number} are not supported")
    return _KINDS.get(number, ""), _SIZES.get(number) or product([item.get("Precision") or 0])


def _declared_shape(item: Element) -> list[int]:
    return [product([size]) for size in item.get("Dimensions", "").split()]


def _shaped(values: Array, item: Element) -> Array:
    shape = _declared_shape(item)
    return values.reshape(shape) if shape and math.prod(shape) == values.size else values


def _window(rows: Array) -> Window:
    """From a row of starts, one of strides and one of counts."""
    expect((rows >= [[0], [1], [0]]).all(), "a slab has a negative start, stride or count")
    return tuple(slice(at, at + max(0, (n - 1) * by + 1), by) for at, by, n in rows.T.tolist())


def _part_of(stored: Any, window: Window | None, name: str) -> Array:
    if window is None:
        return stored
    if len(window) != stored.ndim or any(w.stop > n for w, n in zip(window, stored.shape)):
        raise Unreadable(f"it takes a slab that lies outside {name}, whose shape is {stored.shape}")
    return np.asarray(stored[window])


def _evaluated(function: str, items: list[Array]) -> Array:
    """XDMF's expressions, in which $0 is the first item. A comma interlaces, and ";" appends."""

    def value(node: ast.AST) -> Any:
        if isinstance(node, ast.Constant) and isinstance(node.value, (int, float)):
            return float(node.value)
        if isinstance(node, ast.Name) and re.fullmatch(r"item\d+", node.id):
            return items[int(node.id[4:])].reshape(-1)
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            return -1.0 * value(node.operand)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.BitOr):
            # Either side may be a Python float, for which np.append warns from NumPy 2.6 on.
            return np.concatenate([np.ravel(value(node.left)), np.ravel(value(node.right))])
        if isinstance(node, ast.BinOp) and type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)](value(node.left), value(node.right), dtype="f8")
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            if node.func.id == "join":
                return np.column_stack(np.broadcast_arrays(*map(value, node.args))).reshape(-1)
            if node.func.id in _FUNCTIONS and len(node.args) == 1:
                return _FUNCTIONS[node.func.id](value(node.args[0]), dtype="f8")
        raise SyntaxError

    source = " ".join(function.lower().replace("$", "item").replace(";", "|").split())
    try:
        with np.errstate(all="ignore"):
            return np.asarray(value(ast.parse(source, mode="eval").body))
    except (SyntaxError, IndexError):
        raise Unreadable(f"its function {function!r} is not supported") from None
