"""The project's speed and memory targets, as ratios within one run."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from . import plan
from .contenders import CUBICAL, OURS
from .results import Result, label


class Target(NamedTuple):
    input: str
    measure: str
    value: float
    bound: float
    at_least: bool

    @property
    def is_met(self) -> bool:
        return self.value >= self.bound if self.at_least else self.value <= self.bound


def targets(results: list[Result]) -> Iterator[Target]:
    done = {
        (r["suite"], r["field"], tuple(r["shape"]), r["contender"]): r
        for r in results
        if r["status"] == "ok"
    }
    for (suite, field, shape, name), result in done.items():
        ours = next(r for key, r in done.items() if key[:3] == (suite, field, shape))
        ratio, here = result["seconds"] / ours["seconds"], label(result)
        code, _, kind = name.partition(", ")
        if kind in CUBICAL and (alike := done.get((suite, field, shape, f"ours, {kind}"))):
            lead = result["seconds"] / alike["seconds"]
            if code == "cripser" and shape == plan.VOLUME and field in plan.OVER_CRIPSER:
                bound = plan.OVER_CRIPSER[field]
                yield Target(here, f"speed over cripser, {kind}", lead, bound, True)
            if code == "GUDHI" and shape == plan.IMAGE:
                yield Target(here, f"speed over GUDHI's fast path, {kind}", lead, 1.5, True)
        if name == "GUDHI SimplexTree" and shape == plan.TETRAHEDRA:
            yield Target(f"{here} as tetrahedra", "speed over GUDHI's SimplexTree", ratio, 60, True)
            tetrahedra = 6 * math.prod(n - 1 for n in shape)
            yield Target(
                f"{here} as tetrahedra",
                "bytes per tetrahedron",
                ours["peak"] / tetrahedra,
                60,
                False,
            )
        if name == "GUDHI Rips":
            yield Target("household table", "speed over GUDHI's Rips complex", ratio, 1, True)
        if name == "ours, 1 thread" and field in ("embryo", "noise"):
            yield Target(here, "speed of 2 threads over 1", ratio, 1.6, True)
        if name == "ours, filter" and field == "embryo":
            yield Target(here, "time of the default filter over the bare call", ratio, 1.5, False)
        if name in plan.FEATURES and field != "noise":
            yield Target(
                here, f"time of {name[6:]} over the bare call", ratio, plan.FEATURES[name], False
            )
        if name in plan.VARIANTS:
            yield Target(here, f"time with {name[6:]} over plain", ratio, 2, False)
        if shape == plan.HUGE:
            yield Target(
                here + name.removeprefix("ours").removeprefix(OURS),
                "seconds",
                result["seconds"],
                60,
                False,
            )
        for small, large in ((plan.TENTH, plan.VOLUME), (plan.VOLUME, plan.TENFOLD)):
            if (
                suite == "scale"
                and shape == large
                and (base := done.get((suite, field, small, name)))
            ):
                yield Target(
                    here,
                    "time over a tenth of the vertices",
                    result["seconds"] / base["seconds"],
                    13,
                    False,
                )

    if noise := done.get(("hard", "noise", plan.VOLUME, OURS)):
        worst = max(
            (r for r in done.values() if r["suite"] == "hard" and r is not noise),
            key=lambda r: r["seconds"],
            default=noise,
        )
        yield Target(
            f"slowest hard case: {label(worst)}",
            "time over noise",
            worst["seconds"] / noise["seconds"],
            3,
            False,
        )
    for name, per_vertex in ((OURS, 6), ("ours, faces", 8), ("ours, corners", 8)):
        grids = [r for r in done.values() if r["contender"] == name and r["vertices"] >= 2**20]
        if shares := {
            label(r): r["peak"] / (per_vertex * r["vertices"] + 150 * r["pairs"]) for r in grids
        }:
            largest = max(shares, key=shares.__getitem__)
            measure = f"{name}: memory over {per_vertex} bytes a vertex plus 150 a pair"
            yield Target(f"largest of all grids: {largest}", measure, shares[largest], 1, False)
