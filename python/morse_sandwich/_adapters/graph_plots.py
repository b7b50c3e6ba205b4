"""This module plots skeletons, merge trees, basins and tracks with matplotlib."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.types import Array
from .._model.graph import EXTREMUM, SADDLE, Graph, context_of
from .._model.seams import stubs_of
from .._model.smoothing import smoothed_paths
from .._model.tree_layout import columns_of_nodes
from .drawing import COLOURS, distinct, drawable
from .plot import axes_for, literal
from .plot_style import Style

_FEW = 200  # With more nodes, lines and dots are thinner.
_DOTS = {EXTREMUM: (COLOURS[0], "o"), SADDLE: (COLOURS[2], "s")}


def plot_graph(graph: Graph, ax: Any, keywords: dict[str, Any]) -> Any:
    style, ax = Style(keywords), axes_for(ax, (7, 5))
    layouts = {"as a tree": _tree, "against time": _tracks, "from above": _from_above}
    draw = layouts[context_of(graph).kind.layout]
    if len(graph.nodes["kind"]):
        draw(graph, ax, 1.0 if len(graph.nodes["kind"]) <= _FEW else 0.4, style)
        if ax.get_legend_handles_labels()[1]:
            ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, frameon=False)
    else:
        ax.text(0.5, 0.5, "no nodes", ha="center", transform=ax.transAxes)
    return ax


def _tree(tree: Graph, ax: Any, weight: float, style: Style) -> None:
    x, y = columns_of_nodes(tree), drawable(tree.nodes["value"])
    source, target = tree.arcs["source"], tree.arcs["target"]
    _segments(
        ax,
        x[[source, source, target]],
        y[[source, target, target]],
        **style.lines(color="0.35", linewidth=1.5 * weight),
    )
    _dots(ax, tree, x, y, weight, style)
    ax.set(ylabel=literal(context_of(tree).source.name), xticks=[])


def _tracks(tracks: Graph, ax: Any, weight: float, style: Style) -> None:
    step, track = tracks.nodes["step"], tracks.nodes["track"]
    ends = np.array([tracks.arcs["source"], tracks.arcs["target"]])
    for kind, colour, dashes in (("continues", 0, "-"), ("merges", 1, "--"), ("splits", 2, ":")):
        if (own := ends[:, tracks.arcs["kind"] == kind]).size:
            look = {"color": COLOURS[colour], "linestyle": dashes, "linewidth": 1.5 * weight}
            _segments(ax, step[own], track[own], **style.lines(None, label=kind, **look))
    areas = _areas(tracks.nodes["measure"], 50 * weight)
    ax.scatter(step, track, **style.dots(s=areas, color=COLOURS[0], zorder=3))
    ax.set(xlabel="step", ylabel="track")
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_major_locator().set_params(integer=True)


def _from_above(graph: Graph, ax: Any, weight: float, style: Style) -> None:
    """Along z, or along the axis in which it is flat."""
    context, nodes = context_of(graph), np.array([graph.nodes[axis] for axis in "xyz"])
    hidden = 2 - int(np.argmax(np.ptp(nodes, axis=1)[::-1] == 0))
    u, v = (axis for axis in range(3) if axis != hidden)
    look = style.lines(color=COLOURS[1], linewidth=2 * weight)
    if context.paths is None:
        ends = np.array([graph.arcs["source"], graph.arcs["target"]])
        stubs, lines = stubs_of(graph), nodes[:, ends]
        halves = np.stack([lines[:, 1, stubs.arcs], stubs.from_target.T], axis=1)
        lines[:, 1, stubs.arcs] = stubs.from_source.T
        lines = np.concatenate([lines, halves], axis=2)
        _segments(ax, lines[u], lines[v], **look)
        areas = _areas(graph.nodes["measure"], 200 * weight)
        ax.scatter(nodes[u], nodes[v], **style.dots(s=areas, color=COLOURS[0], zorder=3, label=""))
    else:
        cuts = np.union1d(context.paths.offsets[1:], np.flatnonzero(context.paths.crosses_seam) + 1)
        points = np.insert(
            smoothed_paths(context.paths, context.source.places), cuts, np.nan, axis=0
        )
        ax.plot(points[:, u], points[:, v], **look | {"marker": ""})
        _dots(ax, graph, nodes[u], nodes[v], weight, style)
    ax.set(xlabel="xyz"[u], ylabel="xyz"[v], aspect="equal")


def _segments(ax: Any, x: Array, y: Array, **look: Any) -> None:
    """Each column is a line. Drawn in runs: matplotlib is slow on many and fails on a huge one."""
    for start in range(0, x.shape[1], 2000):
        run = (
            np.pad(
                a[:, start : start + 2000].astype(float), ((0, 1), (0, 0)), constant_values=np.nan
            )
            for a in (x, y)
        )
        ax.plot(*(a.T.reshape(-1) for a in run), **look | {"marker": ""})
        look.pop("label", None)


def _dots(ax: Any, graph: Graph, x: Array, y: Array, weight: float, style: Style) -> None:
    shares = [(a - a.min()) / (np.ptp(a) or 1) for a in (x, y)]
    for kind, (colour, marker) in _DOTS.items():
        rows = np.flatnonzero(graph.nodes["kind"] == kind)
        if len(rows := rows[distinct(shares[0][rows], shares[1][rows], 0, 1)]):
            size = (30 if kind == EXTREMUM else 16) * weight**2
            look = style.dots(s=size, color=colour, marker=marker, zorder=3, label=kind)
            ax.scatter(x[rows], y[rows], **look)


def _areas(measure: Array, largest: float) -> Array:
    return largest * (0.1 + 0.9 * np.nan_to_num(measure / (measure.max() or 1)))
