"""This module names, checks and writes the output files of one input."""

from __future__ import annotations

import argparse
import math
import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .._base.checks import require
from .._base.system import ends_as_a_folder
from .._io.atomic import atomic, check_writable
from .._io.saved import format_of
from .._io.saved.tables import write_tables
from .._model.diagram import Diagram
from .._model.options import Features
from .inputs import Inputs

_FEATURE_FORMATS = (".vtp", ".vtu", ".npz")
_PICTURE_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def add_output_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output (with no -o, a summary is printed)")
    add = group.add_argument
    add("-o", "--output", metavar="OUT", help="The diagram: .npz, .vtp, .vtu or .csv.")
    add("--cycles", metavar="OUT", help="The 1-cycles: .vtp, .vtu, or .npz with the diagram.")
    kind = group.add_mutually_exclusive_group().add_argument
    kind(
        "--ring",
        action="store_true",
        help="Compute rings: each loop's cycle is the rim of its hole.",
    )
    kind(
        "--short",
        action="store_true",
        help="Compute short cycles, which are tightened but pass through their birth vertices.",
    )
    text = "The surfaces that fill the cycles: .vtp, .vtu, or .npz with the diagram."
    add("--membranes", metavar="OUT", help=text)
    add("--cycle-table", metavar="CSV", help="Each cycle's level, perimeter, area and centre.")
    add("--regions", metavar="OUT", help="The regions: .vtp, .vtu, or .npz with the diagram.")
    add("--plot", metavar="PNG", help="A picture of the diagram: .png, .svg or .pdf.")


def features_for(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords that ask for what the outputs need."""
    wants_cycles = arguments.cycles is not None or arguments.max_cycles is not None
    wants_regions = arguments.regions is not None or arguments.max_regions is not None
    for_rings = arguments.membranes, arguments.cycle_table, arguments.ring_level
    wants_rings = (
        any(given is not None for given in for_rings) or arguments.ring_age != Features.ring_age
    )
    cycles = (
        "short" if arguments.short else "ring" if arguments.ring or wants_rings else wants_cycles
    )
    # The table's areas need the membranes.
    wants_membranes = arguments.membranes is not None or arguments.cycle_table is not None
    return {"cycles": cycles, "membranes": wants_membranes, "regions": wants_regions}


class Outputs(NamedTuple):
    diagram: Path | None
    cycles: Path | None
    membranes: Path | None
    cycle_table: Path | None
    regions: Path | None
    plot: Path | None
    smooth: bool

    @classmethod
    def for_input(
        cls, source: Path, arguments: argparse.Namespace, step: int | None = None
    ) -> Outputs:
        """{stem} and {folder} in a name stand for the input's, and a folder gets {stem} in it.
        Given a `step`, a name that lacks {step} gets it. The folders of such names are made.
        """
        source = Path(os.path.abspath(source))
        words = {
            "stem": Path(source.stem).stem if source.suffix.lower() == ".gz" else source.stem,
            "folder": source.parent.name,
            "step": str(getattr(arguments, "step", None) or 0 if step is None else step),
        }
        are_several = len(getattr(arguments, "files", [])) > 1 or step is not None

        def path(pattern: str | None, default: str) -> Path | None:
            if pattern is None:
                return None
            is_bare = are_several and not Path(pattern).suffix
            if (
                ends_as_a_folder(pattern)
                or Path(pattern).is_dir()
                or (is_bare and "{" not in pattern)
            ):
                pattern = str(Path(pattern, default))
            if step is not None and "{step}" not in pattern:
                pattern = "_{step}".join(os.path.splitext(pattern))
            named = Path(re.sub(r"\{(stem|folder|step)\}", lambda word: words[word[1]], pattern))
            if named != Path(pattern):
                named.parent.mkdir(parents=True, exist_ok=True)
            return named

        return cls(
            path(arguments.output, "{stem}.npz"),
            path(arguments.cycles, "{stem}.cycles.vtp"),
            path(arguments.membranes, "{stem}.membranes.vtp"),
            path(arguments.cycle_table, "{stem}.cycles.csv"),
            path(arguments.regions, "{stem}.regions.vtp"),
            path(arguments.plot, "{stem}.png"),
            arguments.smooth,
        )

    def paths(self) -> list[Path]:
        return [path for path in self if isinstance(path, Path)]

    def check(self, may_be_skipped: bool = False) -> None:
        """Fail now, and not after the work is done."""
        if self.diagram:
            format_of(self.diagram)
        for features in (self.cycles, self.membranes, self.regions):
            check_extension(features, _FEATURE_FORMATS)
        check_extension(self.cycle_table, (".csv",))
        check_picture(self.plot)
        drawn = (path.suffix.lower() != ".npz" for path in (self.cycles, self.membranes) if path)
        if self.smooth and not any(drawn):
            raise ValueError(
                "--smooth is for drawn lines and membranes; give --cycles or --membranes a .vtp or "
                ".vtu file"
            )
        for path in self.paths():
            if not (may_be_skipped and path.is_file()):
                check_writable(path)

    def are_newer_than(self, inputs: Inputs, source: Path) -> bool:
        paths = self.paths()
        if not paths or not all(path.exists() for path in (source, *paths)):
            return False
        # A part that is missing is a change. A folder changes as a slice is added or removed.
        holds_outputs = any(path.parent.samefile(source) for path in paths)
        parts = [part for part in inputs.of(source) if not (holds_outputs and part == source)]
        changed = max((p.stat().st_mtime if p.exists() else math.inf for p in parts), default=0)
        return all(path.stat().st_mtime >= changed for path in paths)

    def write(self, diagram: Diagram) -> None:
        if self.diagram:
            diagram.save(self.diagram)
        for path, polydata in (
            (self.cycles, partial(diagram.cycles_to_polydata, self.smooth)),
            (self.membranes, partial(diagram.membranes_to_polydata, self.smooth)),
            (self.regions, diagram.regions_to_polydata),
        ):
            if path and path.suffix.lower() == ".npz":
                diagram.save(path)
            elif path:
                from .._io.saved.vtk_writers import write_polydata

                write_polydata(polydata(), path)
        if self.cycle_table:
            write_tables({self.cycle_table: diagram.cycle_table()})
        if self.plot:
            save_picture(diagram.plot, self.plot, (6, 6))


def check_extension(path: Path | None, formats: tuple[str, ...]) -> None:
    if path and path.suffix.lower() not in formats:
        raise ValueError(f"the extension of {path} must be one of {', '.join(formats)}")
    if path and path.suffix.lower() in _FEATURE_FORMATS:
        format_of(path)


def check_picture(path: Path | None) -> None:
    check_extension(path, _PICTURE_FORMATS)
    if path:
        require("matplotlib", "--plot")


def save_picture(plot: Callable[[Any], object], path: Path, inches: tuple[int, int]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=inches, dpi=150, layout="constrained")
    plot(figure.add_subplot())
    with atomic(path) as temporary:
        figure.savefig(temporary)


def check_distinct(inputs: Inputs, sources: list[Path], outputs: list[Path]) -> None:
    """No output may replace another, or any file that is read."""
    advice = "; with several inputs, give a folder or put {stem} or {folder} in the name"
    advice *= len(sources) > 1 and len(outputs) >= len(sources)
    taken: dict[object, str] = {_identity(source): "an input" for source in sources}
    for source in sources if any(map(Path.exists, outputs)) else ():
        for part in inputs.of(source):
            taken.setdefault(_identity(part), f"an input, which is read with {source}")
    for path in outputs:
        if owner := taken.get(_identity(path)):
            raise ValueError(f"{path} would overwrite {owner}{advice}")
        taken[_identity(path)] = "another output"


def _identity(path: Path) -> object:
    """Some systems ignore the case of names."""
    found = path.stat() if path.exists() else None
    return (found.st_dev, found.st_ino) if found and found.st_ino else path.resolve()
