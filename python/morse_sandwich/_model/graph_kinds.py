"""Each kind of graph declares its columns, array names, file layout and plot here."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

# The types of columns are NumPy's letters for their kinds.
NUMBER = "biuf"
SEGMENT, TRACK, BASIN = "SegmentationId", "Track", "Basin"
REGION_TYPE = "RegionType"

_NODES = {
    "vertex": "i",
    "value": NUMBER,
    **dict.fromkeys("xyz", "f"),
    "kind": "U",
    "persistence": "f",
}
_ARCS = {"source": "i", "target": "i"}
_MEASURES = {"size": "i", "measure": "f", "mean": "f", **{f"centroid_{a}": "f" for a in "xyz"}}


@dataclass(frozen=True)
class GraphKind:
    name: str
    # The columns that every saved graph of the kind has. Later releases added others.
    nodes: Mapping[str, str]
    arcs: Mapping[str, str]
    # What it holds beyond its columns.
    has_labels: bool = False
    has_domain: bool = False
    has_paths: bool = False
    networkx_class: str = "DiGraph"
    # How `plot` lays it out: "from above", "as a tree" or "against time".
    layout: str = "from above"
    # Its repr counts the numbers in this column of the nodes.
    counted: str | None = None
    # In polydata: TTK's names for its arcs' columns, where they differ from the other kinds'.
    array_names: Mapping[str, str] = field(default_factory=dict)
    # The arrays that number its nodes and its arcs, each with its first number.
    node_numbers: Mapping[str, int] = field(default_factory=dict)
    arc_numbers: Mapping[str, int] = field(default_factory=dict)
    # Whether its arcs get TTK's RegionType.
    has_region_types: bool = False
    # The cell array by which ParaView colours a new output.
    coloured_by: str | None = None


SKELETON = GraphKind(
    "skeleton",
    _NODES,
    _ARCS | {"length": "f", "lowest": NUMBER, "highest": NUMBER},
    has_paths=True,
    networkx_class="MultiGraph",
    arc_numbers={"SeparatrixId": 0},
)
MERGE_TREE = GraphKind(
    "merge tree",
    _NODES,
    _ARCS | {"size": "i"},
    has_labels=True,
    layout="as a tree",
    array_names={"source": "downNodeId", "target": "upNodeId"},
    arc_numbers={SEGMENT: 1},
    has_region_types=True,
    coloured_by=SEGMENT,
)
BASINS = GraphKind(
    "basins",
    _NODES | _MEASURES,
    _ARCS | {"vertex": "i", "value": NUMBER},
    has_labels=True,
    has_domain=True,
    networkx_class="Graph",
    node_numbers={BASIN: 1},
)
TRACKS = GraphKind(
    "tracks",
    _NODES | _MEASURES | {"step": "i", "track": "i"},
    _ARCS | {"kind": "U"},
    layout="against time",
    counted="track",
    coloured_by=TRACK,
)
KINDS = {kind.name: kind for kind in (SKELETON, MERGE_TREE, BASINS, TRACKS)}
