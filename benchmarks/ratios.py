"""The ratios that a run gives, with their spread and the project's targets for them."""

from __future__ import annotations

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from . import plan
from .contenders import CUBICAL, OURS
from .results import Result, label

Trial = dict[str, Result]


class Ratio(NamedTuple):
    measure: str
    input: str
    by_round: list[float]
    least: float = 0
    most: float = math.inf

    @property
    def median(self) -> float:
        return statistics.median(self.by_round)

    @property
    def is_on_target(self) -> bool:
        return self.least <= self.median <= self.most


def _divided(over: Result, under: Result) -> list[float]:
    """Round by round. A contender with fewer rounds has its times used again."""
    count = max(len(over["rounds"]), len(under["rounds"]))
    return [a / b for a, b, _ in zip(cycle(over["rounds"]), cycle(under["rounds"]), range(count))]


def _within(trial: Trial, field: str, shape: Sequence[int]) -> Iterator[Ratio]:
    def times(measure: str, over: str, under: str = OURS, **target: float) -> Iterator[Ratio]:
        if over in trial and under in trial:
            yield Ratio(measure, label(trial[over]), _divided(trial[over], trial[under]), **target)

    def peaks(measure: str, over: str, under: str, **target: float) -> Iterator[Ratio]:
        if over in trial and under in trial and trial[under]["peak"]:
            share = trial[over]["peak"] / trial[under]["peak"]
            yield Ratio(measure, label(trial[over]), [share], **target)

    least = {"embryo": 18, "noise": 18, "smooth": 30}.get(field.removesuffix(plan.SUPERLEVEL), 0)
    measure = "speed over Flash Cubical, faces"
    yield from times(measure, "Flash Cubical", "ours, faces", least=least * (shape == plan.VOLUME))
    yield from times(f"{measure}, both on 1 thread", "Flash Cubical", "ours, faces, 1 thread")
    yield from times("speed over TTK", "TTK")
    for kind in CUBICAL:
        ours, least = f"ours, {kind}", plan.OVER_CRIPSER.get(field, 0)
        yield from times(f"speed over cripser, {kind}", f"cripser, {kind}", ours, least=least)
        target = {"least": 1.5} if shape == plan.IMAGE else {}
        if shape in (plan.IMAGE, plan.LINE):
            yield from times(
                f"speed over GUDHI's fast path, {kind}", f"GUDHI, {kind}", ours, **target
            )
    if stacks := [name for name in plan.STACK_PEERS if name in trial]:
        best = min(stacks, key=lambda name: trial[name]["seconds"])
        for kind in ("triangulated", "corners"):
            measure = f"speed of persistence_many over GUDHI, {kind}"
            yield from times(measure, best, f"ours, many, {kind}", least=1.5)
    for kind in ("", ", Delaunay") if shape in (plan.TETRAHEDRA, plan.DELAUNAY) else ():
        first, measure = f"ours, explicit{kind}", f"speed over GUDHI's SimplexTree{kind}"
        yield from times(measure, f"GUDHI SimplexTree{kind}", first, least=120)
        measure = f"time of a mesh's next array over its first{kind}"
        yield from times(measure, f"ours, next array{kind}", first, most=0.5)
        for name in plan.APPLIES:
            measure = f"speed over TTK on tetrahedra{kind}: {name.partition(', ')[2]}"
            yield from times(measure, f"TTK on tetrahedra{kind}", name + kind, least=20)
        for name in plan.MESH_FEATURES:
            measure = f"time over the diagram{kind}: {name.partition(', ')[2]}"
            yield from times(measure, name + kind, first, most=0.7)
    yield from times("speed over GUDHI's Rips complex", "GUDHI Rips", "ours, Rips", least=8)
    yield from peaks("memory over GUDHI's Rips complex", "ours, Rips", "GUDHI Rips", most=0.5)

    yield from times(
        "speed of the exact distance over Hera at 1%", "Hera", "ours, distance", least=4
    )
    yield from times("speed of 2 threads over 1", "ours, 1 thread", least=1.6)
    yield from times("time of the default filter over the bare call", "ours, filter", most=2.5)
    limits = [(plan.FEATURES[:-1], 2.5), (plan.FEATURES[-1:], 4), (plan.GRAPHS, 3)]
    limits += (plan.RINGS[:1], 2), (plan.RINGS[1:], 5)
    for names, most in (
        *limits,
        (plan.VARIANTS, 2),
        (plan.HEXAHEDRA[:2], 15),
        (plan.HEXAHEDRA[2:], 30),
    ):
        for name in names:
            yield from times(f"time over the bare call: {name.partition(', ')[2]}", name, most=most)

    ours, peer = plan.SIGNED_DISTANCES
    yield from times("speed of the signed distance over SciPy", peer, ours, least=10)
    ours, peer = plan.FEW_MEMBRANES
    yield from times("speed of 3 membranes over HomCloud", peer, ours)

    for peer, name in plan.GRAPH_PEERS.items():
        measure = f"speed of the {name.partition(', ')[2]} over {peer.partition(',')[0]}"
        yield from times(measure, peer, name)
    for name in (name for name in plan.GRAPHS[:2] if name in trial):
        beyond = (trial[name]["peak"] - trial[OURS]["peak"]) / trial[name]["vertices"]
        measure = f"bytes a vertex beyond the diagram's: {name.partition(', ')[2]}"
        yield Ratio(measure, label(trial[name]), [max(0, beyond)], most=16)
    yield from peaks("memory of tracking 16 steps over 4", "ours, step of 16", "ours, step of 4")

    for (first, *changes), bounds in ((plan.SESSION, (0.3, 0.15)), (plan.IN_VIEWS, (0.3, 0.5))):
        for name, most in zip(changes, bounds):
            measure = f"time in ParaView over the first Apply: {name.partition(', ')[2]}"
            yield from times(measure, name, first, most=most)

    for name, result in trial.items():
        if name == "ours, 64 threads":
            measure = "processor time with 64 threads over 2"
            yield Ratio(measure, label(result), result["over_baseline"], most=1.15)
        elif name.startswith("model"):
            measure = f"modelled speed of 16 cores over 1: {name.partition(', ')[2]}"
            gains = [1 / share for share in result["over_baseline"]]
            yield Ratio(measure, label(result), gains, least=10 if "diagram" in name else 7)

    yield from times("time in blocks over the plain call", "ours, blocks", most=2.5)
    for kind, gain in (("", 1.6), (", hexahedra", 1.4)):
        serial, one, two, four = (name + kind for name in plan.ON_RANKS)
        yield from times(f"speed of 2 ranks over 1{kind}", one, two, least=gain)
        measure = f"largest peak of 4 ranks over the serial peak{kind}"
        yield from peaks(measure, four, serial, most=0.4)
        if kind:
            yield from times(f"speed of 2 ranks over the serial run{kind}", serial, two)

    for name, result in trial.items():
        if result.get("cells"):
            measure = f"bytes a cell beyond the input: {name.partition(', ')[2]}"
            most = 120 if name == plan.HEXAHEDRA[0] else math.inf
            yield Ratio(measure, label(result), [result["peak"] / result["cells"]], most=most)


def _across(done: list[Result]) -> Iterator[Ratio]:
    scale = [r for r in done if r["suite"] == "scale" and r["contender"] == OURS]
    for small, large in zip(scale, scale[1:]):
        if small["field"] == large["field"] and round(large["vertices"] / small["vertices"]) == 10:
            yield Ratio(
                "time over a tenth of the vertices", label(large), _divided(large, small), most=12
            )

    solids = [r for r in done if r["contender"] == plan.HEXAHEDRA[0]]
    for small, large in zip(solids, solids[1:]):
        measure = "time over a tenth of the hexahedra"
        yield Ratio(measure, label(large), _divided(large, small), most=12)

    grids = {(r["field"], r["contender"], *r["shape"]): r for r in done if r["suite"] == "grids"}
    for (field, name, *shape), rising in grids.items():
        falling = grids.get((field + plan.SUPERLEVEL, name, *shape))
        if falling and name in (OURS, "ours, faces"):
            faster, slower = sorted((rising, falling), key=lambda r: r["seconds"])
            measure = "time of the slower direction over the faster" + ", faces" * (name != OURS)
            yield Ratio(measure, label(slower), _divided(slower, faster), most=1.5)

    if len(hard := [r for r in done if r["suite"] == "hard"]) > 1:
        worst = max(hard[1:], key=lambda r: r["seconds"])
        yield Ratio(
            "time of the slowest hard case over noise",
            label(worst),
            _divided(worst, hard[0]),
            most=3,
        )

    for name, per_vertex in ((OURS, 6), ("ours, faces", 8), ("ours, corners", 8)):
        sizable = [r for r in done if r["contender"] == name and r["vertices"] >= 2**20]
        shares = [
            (r["peak"] / (per_vertex * r["vertices"] + 150 * r["pairs"]), label(r)) for r in sizable
        ]
        if shares:
            measure = f"{name}: largest memory over {per_vertex} bytes a vertex plus 150 a pair"
            yield Ratio(measure, max(shares)[1], [max(shares)[0]], most=1)


def ratios(results: list[Result]) -> list[Ratio]:
    done = [result for result in results if result["status"] == "ok"]
    trials: dict[tuple[str, str, tuple[int, ...]], Trial] = defaultdict(dict)
    for r in done:
        trials[r["suite"], r["field"], tuple(r["shape"])][r["contender"]] = r
    found = [ratio for key, trial in trials.items() for ratio in _within(trial, *key[1:])]
    return sorted([*found, *_across(done)], key=lambda ratio: ratio.measure)
