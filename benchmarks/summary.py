"""The first page of the results: where we lead, by how much, and where we don't."""

from __future__ import annotations

from collections import defaultdict

from . import bounds
from .ratios import Ratio
from .results import Result, table

# A lead of less than this could be the machine's noise.
_CLEAR_LEAD = 1.25


def page(results: list[Result], found: list[Ratio], machine: str) -> str:
    rivalries = [ratio for ratio in found if ratio.peer]
    text = f"# Benchmark results\n\n`scripts/benchmark` wrote this page. {machine}\n"
    text += "See also [the method](../benchmark.md) and [all the figures](figures.md).\n"
    if rivalries:
        text += (
            "\n## Beside the fastest peer\n\nEach row gives the range over its inputs. "
            "A speed of 2 means that we take half the time of the fastest\npeer. "
            f"We have 2 threads unless the task says otherwise.\n\n{_leads(rivalries)}"
        )
        text += f"\n## Where we do not lead\n\n{_losses(rivalries)}"
    text += _targets(found)
    text += f"\n## Floors\n\n{_floors(found)}"
    troubles = {r["contender"]: r for r in results if r["status"] != "ok"}
    if troubles:
        text += "\n## Not measured\n\n"
        text += "".join(
            f"- {name} ({r['status']}): {r['detail']}.\n" for name, r in troubles.items()
        )
    return text


def _span(values: list[float], digits: int = 2) -> str:
    ends = (f"{float(f'{value:.{digits}g}'):g}" for value in (min(values), max(values)))
    return " to ".join(dict.fromkeys(ends))


def _leads(rivalries: list[Ratio]) -> str:
    """A row for each task, peer and size."""
    groups: dict[tuple[str, str], list[Ratio]] = defaultdict(list)
    for ratio in rivalries:
        groups[ratio.task, ratio.size].append(ratio)
    rows = (
        [
            task,
            f"{size}: " + "; ".join(ratio.field for ratio in some),
            _span([ratio.seconds for ratio in some]),
            f"**{_span([ratio.median for ratio in some])}**",
            ", ".join(dict.fromkeys(ratio.peer for ratio in some)),
        ]
        for (task, size), some in groups.items()
    )
    return table(["Task", "Inputs", "Our seconds", "Speed", "Peer"], rows)


def _losses(rivalries: list[Ratio]) -> str:
    if not (close := [ratio for ratio in rivalries if ratio.median < _CLEAR_LEAD]):
        least = min(rivalries, key=lambda ratio: ratio.median)
        return (
            f"No peer came within a factor of {_CLEAR_LEAD} in this run. The smallest lead is "
            f"{least.median:.2f}, over {least.peer} on {least.input}.\n"
        )
    rows = ([r.task, r.input, f"{r.median:.2f}", r.peer] for r in close)
    return table(["Task", "Input", "Speed", "Peer"], rows)


def _targets(found: list[Ratio]) -> str:
    groups: dict[tuple[str, float], list[Ratio]] = defaultdict(list)
    for ratio in found:
        if (target := bounds.target_of(ratio)) is not None:
            groups[ratio.measure, target].append(ratio)
    rows = []
    for (measure, target), some in groups.items():
        met = sum(bounds.reaches(ratio, ratio.median, target) for ratio in some)
        if met == len(some):
            verdict = "yes"
        elif met:
            verdict = f"**on {met} of {len(some)} inputs**"
        else:
            verdict = "**no**"
        fields = "; ".join(dict.fromkeys(ratio.field for ratio in some))
        side = "at least" if some[0].is_speed else "at most"
        span = _span([ratio.median for ratio in some], 3)
        rows.append([measure, fields, span, f"{side} {target:g}", verdict])
    if not rows:
        return ""
    return (
        '\n## Targets\n\nThe "bare call" is `ms.persistence` on the same field as an array, '
        f"with no cycles.\n\n{table(['Measure', 'Inputs', 'Found', 'Target', 'Met'], rows)}"
    )


def _floors(found: list[Ratio]) -> str:
    known = bounds.floors()
    count = sum((ratio.measure, ratio.input) in known for ratio in found)
    if not (worse := bounds.regressions(found)):
        return f"None of the {count} ratios that have a floor is worse than it.\n"
    rows = ([r.measure, r.input, f"{r.median:.3g}", f"{floor:g}"] for r, floor in worse)
    return f"Of {count} ratios, these are worse than their floors.\n\n" + table(
        ["Measure", "Input", "Found", "Floor"], rows
    )
