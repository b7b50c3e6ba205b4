"""This module has the commands `morse-sandwich skeleton`, `tree` and `track`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from .._api.files import for_call
from .._api.graphs import add_step, merge_tree, skeleton
from .._base.job import Job, Progress
from .._base.messages import named_in_errors
from .._base.options import options_in
from .._compute.tracks import Tracker
from .._io.read import read, steps_of
from .._io.saved.fields import NewField, check_format
from .._io.saved.graphs import files_of_graph, save_graph
from .._model.graph import Graph
from .._model.options import (
    FeatureLimits,
    InputOptions,
    LineOptions,
    Sweep,
    Threads,
    Threshold,
    WantedFeatures,
    WeightedInputOptions,
)
from .._model.volume import NotInBlocks
from .fields import FIELD_FORMATS, Input
from .flags import add_flags, add_reading_flags, keywords_of
from .outputs import check_picture, save_picture
from .single import run_on_files
from .worker import READING


def add_commands(commands: Any) -> None:
    for name, text, own, task in (
        (
            "skeleton",
            "the ridges or valley lines of a field",
            (InputOptions, Sweep, WantedFeatures, LineOptions),
            _skeleton,
        ),
        ("tree", "the merge tree of a field", (WeightedInputOptions, Sweep, WantedFeatures), _tree),
        (
            "track",
            "follow the basins of a field through time",
            (WeightedInputOptions, Sweep, Threshold),
            _track,
        ),
    ):
        parser = commands.add_parser(name, help=text, description=text)
        if name == "track":
            text = "A file with time steps, or several files in the order of time."
            parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=text)
        else:
            parser.add_argument("file", type=Path, metavar="FILE", help="The data.")
        add = parser.add_argument_group("output (a summary is always printed)").add_argument
        text = "The graph: .npz, .vtp, .vtu, or .csv with NAME.arcs.csv beside it."
        add("-o", "--output", type=Path, metavar="OUT", help=text)
        if name == "tree":
            add("--labels", type=Path, metavar="OUT", help=f"Each vertex's arc. {FIELD_FORMATS}")
        add("--plot", type=Path, metavar="PNG", help="A picture of it: .png, .svg or .pdf.")
        add("--blocks", nargs="*", help=argparse.SUPPRESS)
        add_flags(parser, options_in(*own, FeatureLimits, Threads, without="order"))
        add_reading_flags(parser, has_step=name != "track")
        parser.set_defaults(run=_run, task=task, command=name, labels=None, smooth=False)


def _run(arguments: argparse.Namespace) -> int:
    output, labels, plot = arguments.output, arguments.labels, arguments.plot
    if arguments.blocks is not None:
        raise NotInBlocks(arguments.command)
    if arguments.smooth and (output is None or output.suffix.lower() not in (".vtp", ".vtu")):
        raise ValueError("--smooth is for drawn lines; give -o a .vtp or .vtu file")
    if labels:
        check_format(labels)
    check_picture(plot)
    outputs = [*(files_of_graph(output) if output else []), *filter(None, (labels, plot))]
    files = arguments.files if arguments.command == "track" else [arguments.file]
    return run_on_files(arguments, files, outputs, arguments.task)


def _skeleton(arguments: argparse.Namespace, progress: Progress) -> str:
    one = Input(arguments, None, progress)
    return _finish(skeleton(one.data, **one.without("smooth")), arguments, progress)


def _tree(arguments: argparse.Namespace, progress: Progress) -> str:
    one = Input(arguments, arguments.labels, progress)
    tree = merge_tree(one.data, **one.given)
    assert tree.labels is not None
    progress("writing", 1)
    one.save(NewField(tree.labels, "SegmentationId", is_labels=True))
    return _finish(tree, arguments, progress)


def _track(arguments: argparse.Namespace, progress: Progress) -> str:
    given, steps = keywords_of(arguments), []
    tracker = Tracker(WantedFeatures.of(given), FeatureLimits.of(given), arguments.superlevel)
    job, times = Job(arguments.threads, progress), []
    for file in arguments.files:
        progress(f"{READING} {file}", 0)
        count, own = steps_of(file, arguments.array)
        steps += [(file, step) for step in range(count)]
        times += own
    if len(steps) == 1:
        raise ValueError(
            f"{file} has just one time step; give several files, or name the time axis of a stack"
        )
    for number, (file, step) in enumerate(steps):
        progress(f"{READING} {file}", number / len(steps))
        data = read(file, step=step, array=arguments.array)
        with named_in_errors(str(file)):
            data, keywords = for_call(data, given)
            add_step(
                tracker, data, WeightedInputOptions.of(keywords), job.for_step(number, len(steps))
            )
    # Files that each start their clock anew have no times in common.
    are_known = len(times) == len(steps) and all(a < b for a, b in zip(times, times[1:]))
    return _finish(tracker.graph(times if are_known else None), arguments, progress)


def _finish(graph: Graph, arguments: argparse.Namespace, progress: Progress) -> str:
    progress("writing", 1)
    if arguments.output:
        save_graph(graph, arguments.output, arguments.smooth)
    if arguments.plot:
        save_picture(graph.plot, arguments.plot, (7, 5))
    return repr(graph)
