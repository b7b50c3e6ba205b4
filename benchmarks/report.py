"""The results as tables and plots."""

from __future__ import annotations

import os
import platform
import re
from importlib import metadata
from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure

from . import summary
from .contenders import OURS
from .ratios import Ratio, ratios
from .results import Result, label, table

_PACKAGES = (
    "morse-sandwich",
    "numpy",
    "perseus-tda",
    "cripser",
    "flash-cubical",
    "gudhi",
    "oineus",
    "dionysus",
    "scikit-image",
    "higra",
    "scipy",
    "homcloud",
)
_PLOTTED_MODES = ("ours, 1 thread", "ours, explicit", "ours, no sandwich", "ours, faces")


def _cells(result: Result) -> list[str]:
    if result["status"] != "ok":
        return [
            label(result),
            result["contender"],
            f"{result['status']}: {result['detail']}",
            *[""] * 5,
        ]
    speed = f"{result['simplices'] / result['seconds'] / 1e6:.3g}" if "simplices" in result else ""
    return [
        label(result),
        result["contender"],
        f"{result['seconds']:.3g}",
        f"{result['peak'] / 1e6:,.0f}",
        re.sub(r".*e\+.*", lambda number: f"{float(number[0]):,.0f}", speed),
        f"{result['pairs']:,}",
        result["other_complex"] if result["distance"] is None else f"{result['distance']:g}",
        ", ".join(f"{seconds * 1e3:.0f}" for seconds in result["stages"].values()),
    ]


def line(result: Result) -> str:
    return "  ".join(
        cell.ljust(width) for cell, width in zip(_cells(result), (28, 26, 8, 7, 6, 10, 8, 0))
    )


def _ratio(ratio: Ratio) -> list[str]:
    spread = (
        f"{min(ratio.by_round):.3g} to {max(ratio.by_round):.3g}" if len(ratio.by_round) > 1 else ""
    )
    return [ratio.measure, ratio.input, f"{ratio.median:.3g}", spread]


def _machine() -> str:
    cpu = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()) or [
        platform.machine()
    ]
    installed = {d.name.replace("_", "-").lower(): d.version for d in metadata.distributions()}
    versions = ", ".join(f"{name} {installed[name]}" for name in _PACKAGES if name in installed)
    return f"{cpu[0]}, {os.cpu_count()} cores; Python {platform.python_version()}, {versions}."


def write(results: list[Result], folder: Path) -> None:
    found = ratios(results)
    (folder / "results.md").write_text(summary.page(results, found, _machine()))
    text = "# All the figures\n\n[The results](results.md) sum up this run.\n\n## Ratios\n\n"
    text += table(["Measure", "Input", "Median", "Range over the rounds"], map(_ratio, found))
    plotted = [r for r in results if r["status"] == "ok" and r["suite"] in ("grids", "explicit")]
    if any(r["suite"] == "explicit" for r in plotted):
        _plot(plotted, folder / "speed.png")
        text += (
            "\n## Speed against output size\n\n![Simplices per second against pairs](speed.png)\n"
        )
    text += "\n"
    text += (
        "Distance is L2-Wasserstein, to our row for the same input and complex; a word in its "
        "place says why there is none.\nStages are those of one call: gradient, critical cells, "
        "extremum-saddle pairs, saddle-saddle pairs and diagram, as far as they apply.\n"
    )
    header = [
        "Input",
        "Contender",
        "Seconds",
        "Peak MB",
        "M simplices/s",
        "Pairs",
        "Distance",
        "Stages, ms",
    ]
    for suite in dict.fromkeys(result["suite"] for result in results):
        shown = (r for r in results if r["suite"] == suite and r["status"] != "absent")
        text += f"\n## Suite: {suite}\n\n{table(header, map(_cells, shown))}"
    (folder / "figures.md").write_text(text)


def _plot(results: list[Result], path: Path) -> None:
    figure = Figure(figsize=(13, 7.5), layout="constrained")
    everyone = dict.fromkeys(r["contender"] for r in results)
    names = [name for name in everyone if not name.startswith("ours") or name in _PLOTTED_MODES]
    looks = zip(cycle([*(f"C{i}" for i in range(10)), "black"]), cycle("os^vD<>"))
    styles = {name: {"color": c, "marker": m} for name, (c, m) in zip(names, looks)}
    handles = {}
    for suite, row in zip(("grids", "explicit"), figure.subplots(2, 3, sharey=True)):
        for axes, ax in zip((3, 2, 1), row):
            here = [r for r in results if r["suite"] == suite and len(r["shape"]) == axes]
            size = {label(r): r["pairs"] for r in here if r["contender"] == OURS}
            for name in names:
                own = (r for r in here if r["contender"] == name and label(r) in size)
                if points := sorted((size[label(r)], r["simplices"] / r["seconds"]) for r in own):
                    (handles[name],) = ax.loglog(*zip(*points), **styles[name])
            shape = next(iter(size), "").rpartition(" ")[2]
            ax.set(title=f"{suite}, {shape}", xlabel="pairs in the diagram")
        row[0].set_ylabel("simplices per second")
    figure.legend(handles.values(), handles, loc="outside right upper")
    figure.savefig(path, dpi=90)
