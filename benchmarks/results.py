"""One contender's run on one input, as results.json has it."""

from __future__ import annotations

from typing import Any

Result = dict[str, Any]


def label(result: Result) -> str:
    shape = result["shape"]
    if len(set(shape)) > 1:
        return f"{result['field']}, {'×'.join(map(str, shape))}"
    return f"{result['field']}, {shape[0]}{['', '²', '³'][len(shape) - 1]}"
