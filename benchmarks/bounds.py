"""Targets, which say what the project aims at, and floors, which show that it has got worse.

`python -m benchmarks.bounds RESULTS.json` sets the floors from a default run.
"""

from __future__ import annotations

import csv
import json
import re
import sys
from pathlib import Path

from .ratios import Ratio, ratios

_FLOORS = Path(__file__).with_name("floors.csv")
# A floor is this many times worse than the run that set it. Times vary much more than memory does.
_TIME_MARGIN, _MEMORY_MARGIN = 1.4, 1.15
_BACKGROUND = "(embryo|ironProt), superlevel"

# A measure, a pattern for the start of its input's name, and the least speed or the most of
# anything else.
_TARGETS = [
    ("speed over the fastest peer: diagram, corners, 1 thread each", r".* \d{3,}²", 2),
    ("speed over the fastest peer: stack of images, corners", "", 3),
    ("speed over the fastest peer: Apply on tetrahedra", "", 15),
    ("speed over the fastest peer: Apply on a Delaunay mesh", "", 10),
    ("speed over the fastest peer: signed distance", "", 10),
    ("time over the bare call: segment", _BACKGROUND, 5),
    ("time over the bare call: basins", _BACKGROUND, 5),
    ("time over the bare call: step of 4", _BACKGROUND, 5),
    ("time over the bare call: basins", "smooth", 3),
    ("time over the bare call: 100 rings", "", 2),
    ("time over the bare call: 20 membranes", "", 5),
    ("time of the first picture over a contour's", "", 1.5),
    ("time in ParaView over the first Apply: one loop", "", 0.3),
    ("time in ParaView over the first Apply: new level", "", 0.5),
    ("bytes a cell beyond the input: hexahedra", "", 120),
    ("time over the bare call: hexahedra", "", 15),
    ("time over the bare call: cut hexahedra", "", 15),
    ("time over the bare call: renumbered hexahedra", "", 30),
    ("time over a tenth of the hexahedra", "", 12),
    ("speed of 2 ranks over 1, hexahedra", "", 1.4),
    ("largest peak of 4 ranks over the serial peak, hexahedra", "", 0.4),
]


def target_of(ratio: Ratio) -> float | None:
    for measure, inputs, bound in _TARGETS:
        if measure == ratio.measure and re.match(inputs, ratio.input):
            return bound
    return None


def reaches(ratio: Ratio, value: float, bound: float) -> bool:
    return value >= bound if ratio.is_speed else value <= bound


def floors() -> dict[tuple[str, str], float]:
    with _FLOORS.open(encoding="utf-8", newline="") as file:
        return {(row["measure"], row["input"]): float(row["floor"]) for row in csv.DictReader(file)}


def regressions(found: list[Ratio]) -> list[tuple[Ratio, float]]:
    """The ratios that miss their floors in every round, as one bad round may be the machine's."""
    known = floors()
    return [
        (ratio, floor)
        for ratio in found
        if (floor := known.get((ratio.measure, ratio.input))) is not None
        and not any(reaches(ratio, value, floor) for value in ratio.by_round)
    ]


def _set_floors(found: list[Ratio]) -> None:
    with _FLOORS.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(["measure", "input", "floor"])
        for ratio in found:
            margin = _TIME_MARGIN if ratio.is_timed else _MEMORY_MARGIN
            floor = ratio.median / margin if ratio.is_speed else ratio.median * margin
            rows.writerow([ratio.measure, ratio.input, f"{floor:.3g}"])


if __name__ == "__main__":
    _set_floors(ratios(json.loads(Path(sys.argv[1]).read_text())))
