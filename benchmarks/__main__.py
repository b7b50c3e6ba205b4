"""Time Morse Sandwich beside its peers, and check that they find the same diagrams."""

from __future__ import annotations

import argparse
import json
import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from . import bounds, full_plan, plan, report, short_plan
from .complexes import simplex_count
from .contenders import CONTENDERS, CUBICAL, OURS
from .distance import distance
from .ratios import ratios
from .results import Result

# A contender whose process takes longer than so many seconds runs in the first round only.
_ROUNDS, _SHORT_SECONDS = 3, 7.0


def run_worker(name: str, folder: Path, flags: list[str], timeout: float) -> Result:
    (folder / "outcome.json").unlink(missing_ok=True)
    start = time.monotonic()
    with subprocess.Popen(
        [sys.executable, "-m", "benchmarks.worker", name, "input.npy", *flags],
        cwd=folder,
        env={
            **os.environ,
            "PYTHONPATH": str(Path(__file__).parents[1]),
            "OPENBLAS_NUM_THREADS": "1",
        },
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as worker:
        try:
            errors = worker.communicate(timeout=timeout)[1]
        except BaseException as stop:
            os.killpg(worker.pid, signal.SIGKILL)
            if not isinstance(stop, subprocess.TimeoutExpired):
                raise
            return {"status": "timed out", "detail": f"after {timeout:g} s"}
    if worker.returncode:
        return {"status": "failed", "detail": (errors.splitlines() or [str(worker.returncode)])[-1]}
    outcome = json.loads((folder / "outcome.json").read_text())
    return {"status": "ok", "process_seconds": time.monotonic() - start, **outcome}


def first_round(
    trial: plan.Trial, folder: Path, run: Callable[[str], Result], absent: dict[str, Result]
) -> Iterator[tuple[str, Result]]:
    """It also measures each contender's distance to the first on its complex, which is ours."""
    ours: dict[str, np.ndarray] = {}
    for name in trial.contenders:
        result = absent.get(name) or run(name)
        if result["status"] == "absent":
            absent[name] = result
        elif result["status"] == "ok":
            rows, other = np.load(folder / "rows.npy"), CONTENDERS[name].other_complex
            if name == OURS or name.startswith("ours"):
                ours.setdefault(other, rows)
            result.update(pairs=len(rows), other_complex=other)
            is_comparable = other in ours and other in ("", *CUBICAL, "Delaunay", "cut")
            result["distance"] = distance(ours[other], rows) if is_comparable else None
        yield name, result


def repeated(name: str, result: Result, run: Callable[[str], Result]) -> Result:
    if result["status"] != "ok" or result["process_seconds"] >= _SHORT_SECONDS:
        return result
    again = run(name)
    if again["status"] != "ok":
        return again
    return result | {"rounds": result["rounds"] + again["rounds"]}


def run_trial(
    trial: plan.Trial, arguments: argparse.Namespace, absent: dict[str, Result]
) -> Iterator[Result]:
    shape = (
        tuple(min(n, (200, 24, 10)[len(trial.shape) - 1]) for n in trial.shape)
        if arguments.quick
        else trial.shape
    )
    with tempfile.TemporaryDirectory() as scratch:
        np.save(Path(scratch, "input.npy"), trial.make(shape))
        flags = ["--quick"] if arguments.quick else []
        run = partial(run_worker, folder=Path(scratch), flags=flags, timeout=arguments.timeout)
        outcomes = dict(first_round(trial, Path(scratch), run, absent))
        # Ratios between short runs would follow the machine's moods, so those take turns.
        is_for_ratios = trial.suite not in ("explicit", "hard", "cores") and not arguments.quick
        for _ in range(_ROUNDS - 1 if is_for_ratios else 0):
            outcomes = {name: repeated(name, result, run) for name, result in outcomes.items()}

        for name, result in outcomes.items():
            if result["status"] == "ok":
                result["seconds"] = statistics.median(result["rounds"])
            size = (
                {}
                if "Rips" in name or "Delaunay" in name or trial.suite in ("stacks", "distances")
                else {"simplices": simplex_count(shape), "vertices": math.prod(shape)}
            )
            yield {
                "suite": trial.suite,
                "field": trial.field,
                "shape": shape,
                "contender": name,
                **size,
                **result,
            }


def _is_quick(trial: plan.Trial) -> bool:
    if trial.suite == "cells":
        return trial.shape == plan.CELLS
    return trial.field == ("smooth" if trial.suite in ("meshes", "blocks", "cores") else "noise")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    add = parser.add_argument
    add("--data", type=Path, metavar="DIR", help="also use the volumes and images in this folder")
    add("--out", type=Path, default=Path("out/benchmark"), help="default: out/benchmark")
    add("--suite", nargs="+", choices=plan.SUITES, default=plan.SUITES)
    add("--quick", action="store_true", help="every peer on tiny inputs, to check the results only")
    add("--everything", action="store_true", help="every peer on every input; it takes hours")
    add("--timeout", type=float, default=180, metavar="SECONDS", help="for each run; default: 180")
    arguments = parser.parse_args()

    arguments.out.mkdir(parents=True, exist_ok=True)
    results: list[Result] = []
    absent: dict[str, Result] = {}
    chosen = full_plan if arguments.everything or arguments.quick else short_plan
    for trial in chosen.trials(arguments.data):
        if trial.suite not in arguments.suite or (arguments.quick and not _is_quick(trial)):
            continue
        for result in run_trial(trial, arguments, absent):
            print(report.line(result), flush=True)
            results.append(result)
            (arguments.out / "results.json").write_text(json.dumps(results, indent=1))
    report.write(results, arguments.out)
    for ratio, floor in [] if arguments.quick else bounds.regressions(ratios(results)):
        print(
            f"worse than its floor of {floor:g}: {ratio.measure}, {ratio.input}: {ratio.median:.3g}"
        )
    print(f"The results are in {arguments.out / 'results.md'}.")

    wrong = [r for r in results if r.get("distance") or r["status"] == "failed"]
    for result in wrong:
        print(f"differs or failed: {report.line(result)}", file=sys.stderr)
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
