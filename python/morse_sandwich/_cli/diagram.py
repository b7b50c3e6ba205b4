"""This module is the command `morse-sandwich diagram`."""

from __future__ import annotations

import argparse
import traceback
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .. import _core
from .._api.files import needs_whole_mesh, opened
from .._api.persistence import Solved, solve
from .._base.job import Progress
from .._base.messages import USER_ERRORS, Failure, collected_warnings, one_line, warn
from .._base.options import options_in
from .._base.system import usable_cores
from .._io.formats.vtk_xml import is_partitioned_mesh
from .._io.read import count_steps
from .._model.memos import attach
from .._model.options import Blocks, Features, Homology, InputOptions, LineOptions, Threads
from .console import show, shown_progress, tell
from .flags import add_flags, add_reading_flags, keywords_of
from .inputs import Inputs
from .outputs import Outputs, add_output_flags, check_distinct, features_for
from .worker import Worker
from .world import World

# The steps of a series mostly have the same cells.
_OF_STEPS = _core.Memo()
_BINARY = (
    "\nThe field has just two values, so its pairs all have the same persistence. "
    "Add --signed-distance to tell them apart by size."
)


class _Item(NamedTuple):
    """What gives one diagram."""

    file: Path
    step: int | None
    name: str
    outputs: Outputs
    is_only_step: bool = False
    checkpoint: Path | None = None


def add_commands(commands: Any) -> None:
    parser = commands.add_parser(
        "diagram",
        help="the persistence diagram of volumes, images or meshes",
        description="With several files or steps, each output must be a folder, or a name with "
        "{stem}, {folder} or {step} in it. Under mpirun, the ranks share the files "
        "and steps. With --blocks, they share the blocks of each file instead. If "
        "there are fewer files than ranks, they share the pieces of a .pvtu file.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="The data.")
    parser.add_argument(
        "--skip-existing", action="store_true", help="Skip a file whose outputs are newer than it."
    )
    steps = add_reading_flags(parser)
    steps.add_argument(
        "--all-steps", action="store_true", help="Compute a diagram for each time step."
    )
    add_output_flags(parser)
    add_flags(parser, options_in(InputOptions, Homology, Features, LineOptions, Blocks, Threads))
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    with Worker(arguments.read_timeout) as worker:
        items = [item for file in arguments.files for item in _items(file, arguments, worker)]
        inputs = Inputs(arguments, worker)
        check_distinct(
            inputs, arguments.files, [path for item in items for path in item.outputs.paths()]
        )
        for item in items:
            item.outputs.check(may_be_skipped=arguments.skip_existing)
        if arguments.checkpoint is not None:
            folders = [
                arguments.checkpoint / str(i) if len(items) > 1 else arguments.checkpoint
                for i in range(len(items))
            ]
            items = [item._replace(checkpoint=folder) for item, folder in zip(items, folders)]
        world = World()
        arguments.ranks_here = world.ranks_here
        if arguments.threads is None:
            arguments.threads = usable_cores(world.ranks_here)

        failures, numbered = 0, list(enumerate(items, 1))
        is_joint = _is_joint(items, arguments, world)
        for number, item in numbered if is_joint else world.share(numbered):
            is_done = arguments.skip_existing and item.outputs.are_newer_than(inputs, item.file)
            if world.everyone(is_done)[0] if is_joint else is_done:
                continue
            is_alone = len(items) == 1
            label = item.file.name if is_alone else f"{item.name} ({number} of {len(items)})"
            try:
                with shown_progress(
                    label, bar=world.rank == 0 if is_joint else world.size == 1
                ) as progress:
                    if is_joint:
                        summary = _process_jointly(item, arguments, world, progress)
                    else:
                        summary = worker.run(
                            item.file, partial(_process, item, arguments), progress
                        )
            except USER_ERRORS as error:
                failures += 1
                message = one_line(error)
                is_named = str(item.file) in message and not arguments.all_steps
                tell("error", message if is_named else f"{item.name}: {message}")
                continue
            except Exception:
                if is_alone or is_joint:
                    raise
                failures += 1
                tell("error", f"{item.name}: please report this bug:\n{traceback.format_exc()}")
                continue
            if item.outputs.diagram is None and summary is not None:
                show(summary if is_alone else f"{item.name}: {summary}")
    return 1 if world.total(failures) else 0


def _is_joint(items: list[_Item], arguments: argparse.Namespace, world: World) -> bool:
    """Whether the ranks work on each item together. They do if they can and some would be idle."""
    if not world.has_mpi or world.size == 1:
        return False
    if Blocks.of(vars(arguments)).are_asked_for:
        return True
    if len(items) >= world.size or not all(is_partitioned_mesh(item.file) for item in items):
        return False
    what = needs_whole_mesh(keywords_of(arguments) | features_for(arguments))
    if what is not None and world.rank == 0:
        tell("warning", f"{what} does not work in blocks, so the data is gathered on one rank")
    return what is None


def _items(file: Path, arguments: argparse.Namespace, worker: Worker) -> list[_Item]:
    if not arguments.all_steps:
        return [_Item(file, arguments.step, str(file), Outputs.for_input(file, arguments))]
    count = 1
    # Reading step 0 will meet any fault again, and report it.
    with suppress(*USER_ERRORS), collected_warnings():
        count = worker.run(file, partial(_count, file, arguments.array), lambda *_: None)
    return [
        _Item(
            file, step, f"{file}, step {step}", Outputs.for_input(file, arguments, step), count == 1
        )
        for step in range(count)
    ]


def _count(file: Path, array: str | None, progress: Progress) -> int:
    return count_steps(file, array)


def _process(item: _Item, arguments: argparse.Namespace, progress: Progress) -> str | None:
    return _finish(item, solve(*_inputs(item, arguments, progress)), progress)


def _process_jointly(
    item: _Item, arguments: argparse.Namespace, world: World, progress: Progress
) -> str | None:
    """Only the first rank writes, and tells of warnings and errors.

    Before the blocks, all ranks fail alike. After them, only the first can fail.
    """
    with ExitStack() as silence:
        if world.rank > 0:
            silence.enter_context(collected_warnings())
            silence.enter_context(suppress(*USER_ERRORS))
        failure = None
        try:
            data, given = _inputs(item, arguments, progress, world.size)
        except Exception as error:
            failure = Failure.of(error, world.rank)
        Failure.raised(next(filter(None, world.everyone(failure)), None))
        return _finish(item, solve(data, given, world), progress)
    return None


def _inputs(
    item: _Item, arguments: argparse.Namespace, progress: Progress, ranks: int = 1
) -> tuple[Any, dict[str, Any]]:
    given = keywords_of(arguments) | features_for(arguments) | {"checkpoint": item.checkpoint}
    given["progress"] = progress
    data, given = opened(item.file, item.step, arguments.array, given, arguments.ranks_here, ranks)
    progress("field", 0)
    if arguments.all_steps:
        attach(data, _OF_STEPS)
    if item.is_only_step:
        warn(
            "it has just one time step, so every axis counts as space; for a stack of frames, name "
            "its time axis, or use persistence_many in Python"
        )
    return data, given


def _finish(item: _Item, solved: Solved | None, progress: Progress) -> str | None:
    if solved is None:
        return None
    progress("writing", 1)
    item.outputs.write(solved.diagram)
    return repr(solved.diagram) + _BINARY * solved.pairs.is_binary
