"""One contender's run on one input, as results.json has it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

Result = dict[str, Any]


def label(result: Result) -> str:
    shape = result["shape"]
    if len(shape) == 1:
        return f"{result['field']}, a line of {shape[0]:,}"
    if len(set(shape)) > 1:
        return f"{result['field']}, {'×'.join(map(str, shape))}"
    return f"{result['field']}, {shape[0]}{'²' if len(shape) == 2 else '³'}"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))
