"""The ratios that a run gives, round by round."""

from __future__ import annotations

import statistics
from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

from . import plan
from .contenders import CUBICAL, OURS
from .results import Result, label

Trial = dict[str, Result]

# For each task: our contender, and the peers that do the same.
_RIVALS = {
    "diagram, triangulated": (OURS, ["TTK"]),
    "diagram, faces": ("ours, faces", ["Flash Cubical", "cripser, faces", "GUDHI, faces"]),
    "diagram, faces, 1 thread each": ("ours, faces, 1 thread", ["Flash Cubical"]),
    "diagram, corners": ("ours, corners", ["Perseus", "cripser, corners", "GUDHI, corners"]),
    "diagram, corners, 1 thread each": (plan.ON_ONE_THREAD[0], plan.ON_ONE_THREAD[1:]),
    "stack of images, corners": ("ours, many, corners", plan.STACK_PEERS),
    "tetrahedra": ("ours, explicit", ["GUDHI SimplexTree"]),
    "Delaunay mesh": ("ours, explicit, Delaunay", ["GUDHI SimplexTree, Delaunay"]),
    "Apply on tetrahedra": ("ours, Apply", ["TTK on tetrahedra"]),
    "Apply on a Delaunay mesh": ("ours, Apply, Delaunay", ["TTK on tetrahedra, Delaunay"]),
    "Rips complex": (plan.RIPS[0], plan.RIPS[1:]),
    "Wasserstein distance": ("ours, distance", ["Hera"]),
    "signed distance": (plan.SIGNED_DISTANCES[0], plan.SIGNED_DISTANCES[1:]),
    "3 membranes": (plan.FEW_MEMBRANES[0], plan.FEW_MEMBRANES[1:]),
    "merge tree": ("ours, merge tree", ["Higra", "TTK, merge tree"]),
    "skeleton": ("ours, skeleton", ["TTK, skeleton"]),
}


class Ratio(NamedTuple):
    measure: str
    input: str
    by_round: list[float]
    # If it is a speed over a peer: the task, that peer, and our seconds.
    task: str = ""
    peer: str = ""
    seconds: float = 0

    @property
    def field(self) -> str:
        """The input's label is its field, a comma and its size."""
        return self.input.rpartition(", ")[0]

    @property
    def size(self) -> str:
        return self.input.rpartition(", ")[2]

    @property
    def median(self) -> float:
        return statistics.median(self.by_round)

    @property
    def is_speed(self) -> bool:
        """More is better for a speed, and less for anything else."""
        return "speed" in self.measure

    @property
    def is_timed(self) -> bool:
        return not any(word in self.measure for word in ("bytes", "memory", "peak"))


def _divided(over: Result, under: Result) -> list[float]:
    """Round by round. A contender with fewer rounds has its times used again."""
    count = max(len(over["rounds"]), len(under["rounds"]))
    return [a / b for a, b, _ in zip(cycle(over["rounds"]), cycle(under["rounds"]), range(count))]


def _task_of(name: str) -> str:
    return name.partition(", ")[2]


def _over_peers(trial: Trial) -> Iterator[Ratio]:
    for task, (ours, peers) in _RIVALS.items():
        if ours in trial and (ran := [trial[peer] for peer in peers if peer in trial]):
            best = min(ran, key=lambda result: result["seconds"])
            speeds = _divided(best, trial[ours])
            peer = best["contender"].partition(",")[0].partition(" on ")[0]
            yield Ratio(
                f"speed over the fastest peer: {task}",
                label(best),
                speeds,
                task,
                peer,
                trial[ours]["seconds"],
            )


def _times() -> Iterator[tuple[str, str, str]]:
    """Each measure, with the contender whose time is divided and the one that it is divided by."""
    yield "speed of 2 threads over 1", "ours, 1 thread", OURS
    yield (
        "time of the first picture over a contour's",
        plan.FIRST_PICTURES[0],
        plan.FIRST_PICTURES[1],
    )
    for name in (
        "ours, filter",
        "ours, blocks",
        *plan.FEATURES,
        *plan.GRAPHS,
        *plan.RINGS,
        *plan.VARIANTS,
        *plan.HEXAHEDRA,
    ):
        yield f"time over the bare call: {_task_of(name)}", name, OURS
    for first, *changes in (plan.SESSION, plan.IN_VIEWS):
        for name in changes:
            yield f"time in ParaView over the first Apply: {_task_of(name)}", name, first
    for kind in ("", ", Delaunay"):
        first = f"ours, explicit{kind}"
        yield f"time of a mesh's next array over its first{kind}", f"ours, next array{kind}", first
        for name in plan.MESH_FEATURES:
            yield f"time over the diagram{kind}: {_task_of(name)}", name + kind, first
    for kind in ("", ", hexahedra"):
        serial, one, two, _ = (name + kind for name in plan.ON_RANKS)
        yield f"speed of 2 ranks over 1{kind}", one, two
        yield f"speed of 2 ranks over the serial run{kind}", serial, two


def _peaks() -> Iterator[tuple[str, str, str]]:
    yield "memory over GUDHI's Rips complex", plan.RIPS[0], plan.RIPS[1]
    yield "memory of tracking 16 steps over 4", "ours, step of 16", "ours, step of 4"
    for kind in ("", ", hexahedra"):
        serial, _, _, four = (name + kind for name in plan.ON_RANKS)
        yield f"largest peak of 4 ranks over the serial peak{kind}", four, serial


def _within(trial: Trial) -> Iterator[Ratio]:
    yield from _over_peers(trial)
    for measure, over, under in _times():
        if over in trial and under in trial:
            yield Ratio(measure, label(trial[over]), _divided(trial[over], trial[under]))
    for measure, over, under in _peaks():
        if over in trial and under in trial and trial[under]["peak"]:
            yield Ratio(measure, label(trial[over]), [trial[over]["peak"] / trial[under]["peak"]])

    for name, result in trial.items():
        if name in plan.GRAPHS[:2] and OURS in trial:
            beyond = max(0, result["peak"] - trial[OURS]["peak"]) / result["vertices"]
            yield Ratio(
                f"bytes a vertex beyond the diagram's: {_task_of(name)}", label(result), [beyond]
            )
        elif name == "ours, 64 threads":
            yield Ratio(
                "processor time with 64 threads over 2", label(result), result["over_baseline"]
            )
        elif name.startswith("model"):
            gains = [1 / share for share in result["over_baseline"]]
            yield Ratio(
                f"modelled speed of 16 cores over 1: {_task_of(name)}", label(result), gains
            )
        elif result.get("cells"):
            per_cell = result["peak"] / result["cells"]
            yield Ratio(
                f"bytes a cell beyond the input: {_task_of(name)}", label(result), [per_cell]
            )


def _across(done: list[Result]) -> Iterator[Ratio]:
    scale = [r for r in done if r["suite"] == "scale" and r["contender"] == OURS]
    for small, large in zip(scale, scale[1:]):
        if small["field"] == large["field"] and round(large["vertices"] / small["vertices"]) == 10:
            yield Ratio("time over a tenth of the vertices", label(large), _divided(large, small))

    solids = [r for r in done if r["contender"] == plan.HEXAHEDRA[0]]
    for small, large in zip(solids, solids[1:]):
        yield Ratio("time over a tenth of the hexahedra", label(large), _divided(large, small))

    grids = {(r["field"], r["contender"], *r["shape"]): r for r in done if r["suite"] == "grids"}
    for (field, name, *shape), rising in grids.items():
        falling = grids.get((field + plan.SUPERLEVEL, name, *shape))
        if falling and name in (OURS, "ours, faces"):
            faster, slower = sorted((rising, falling), key=lambda r: r["seconds"])
            measure = "time of the slower direction over the faster"
            yield Ratio(
                measure if name == OURS else f"{measure}, faces",
                label(slower),
                _divided(slower, faster),
            )

    if len(hard := [r for r in done if r["suite"] == "hard"]) > 1:
        worst = max(hard[1:], key=lambda r: r["seconds"])
        yield Ratio("time of the slowest hard case over noise", "all", _divided(worst, hard[0]))

    for name, per_vertex in {OURS: 6, **{f"ours, {kind}": 8 for kind in CUBICAL}}.items():
        sizable = [r for r in done if r["contender"] == name and r["vertices"] >= 2**20]
        if shares := [r["peak"] / (per_vertex * r["vertices"] + 150 * r["pairs"]) for r in sizable]:
            kind = _task_of(name) or "triangulated"
            measure = f"largest memory over {per_vertex} bytes a vertex plus 150 a pair: {kind}"
            yield Ratio(measure, "all", [max(shares)])


def ratios(results: list[Result]) -> list[Ratio]:
    done = [result for result in results if result["status"] == "ok"]
    trials: dict[tuple[str, str, tuple[int, ...]], Trial] = defaultdict(dict)
    for r in done:
        trials[r["suite"], r["field"], tuple(r["shape"])][r["contender"]] = r
    found = [ratio for trial in trials.values() for ratio in _within(trial)]
    return sorted([*found, *_across(done)], key=lambda ratio: ratio.measure)
