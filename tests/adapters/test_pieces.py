"""Structured pieces make up the grid that they were cut from, however they are marked."""

from itertools import product

import numpy as np
import pytest
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter, _persistence
from reference import columns
from samples import image, noise, outputs, watched
from simulation import GHOSTS, KINDS, piece, whole


def together(parts):
    data = vtkPartitionedDataSet()
    for place, part in enumerate(parts):
        data.SetPartition(place, part)
    return data


def cut_up(seed):
    """The whole grid, and its pieces in any order."""
    rng = np.random.default_rng(seed)
    kind, ghosts = KINDS[seed % 3], GHOSTS[seed // 3 % 4]
    cells = (*rng.integers(3, 8, 2).tolist(), int(rng.choice([0, 3, 5])))
    cuts = [sorted({0, n, *rng.integers(0, n + 1, rng.integers(3)).tolist()}) for n in cells]
    layers, from_zero, parts = rng.integers(1, 3) * (ghosts != "none"), rng.random() < 0.7, []
    for owned in product(*(list(zip(along, along[1:])) or [(0, 0)] for along in cuts)):
        box = [(max(0, a - layers), min(n, b + layers)) for (a, b), n in zip(owned, cells)]
        parts.append(piece(kind, 1, box, owned, ghosts, cells, from_zero))
    return whole(kind, 1, cells), together([parts[i] for i in rng.permutation(len(parts))])


def diagram_of(data, association, **properties):
    dms = watched(PersistenceFilter(), data, Cycles="none", EmbedInDomain=1, **properties)
    dms.SetInputArrayToProcess(0, 0, 0, association, "pc"[association])
    lines = outputs(dms)[0]
    assert dms.errors == dms.warnings == []
    return lines["ttkVertexScalarField"].tolist(), lines["Birth"].tolist(), lines.points.tolist()


@pytest.mark.parametrize("seed", range(48))
@pytest.mark.parametrize("association", [0, 1])
def test_gathered_or_in_blocks(seed, association, monkeypatch):
    grid, parts = cut_up(seed)
    options = {"Periodic": [seed % 2, 0, 0], "Connectivity": seed % 5 % 3}
    expected = diagram_of(grid, association, **options)
    assert diagram_of(parts, association, **options) == expected
    monkeypatch.setattr(_persistence, "from_blocks", None)
    assert diagram_of(parts, association, Distribute="always", **options) == expected


@pytest.mark.parametrize("name", ["p", "c"])
@pytest.mark.parametrize("ghosts", ["duplicate", "hidden"])
@pytest.mark.parametrize("cuts", [(1, 8), (1, 4, 8)])
def test_ghosts_round_the_whole_grid_are_left_out(name, ghosts, cuts):
    inner = [(1, 7), (1, 4)]
    data = together(
        piece("uniform", 0, [(a - 1, b + 1), (0, 8), (0, 5)], [(a, b), *inner], ghosts)
        for a, b in zip(cuts, cuts[1:])
    )
    found, expected = (
        ms.persistence(each, name, connectivity="faces")
        for each in (data, piece("uniform", 0, [(1, 8), *inner]))
    )
    assert columns(found)[:3] == columns(expected)[:3]
    with pytest.warns(UserWarning, match="both ends of the periodic axis x are ghosts"):
        ms.persistence(data, name, periodic=(True, False, False))


@pytest.mark.parametrize("distribute", ["never", "always"])
def test_cells_that_every_piece_hides_stay_blanked(distribute):
    """The first piece hides its last layer, and no other piece has that."""
    owned = [(0, 3), (0, 8), (0, 5)]
    first = piece("uniform", 0, [(0, 4), *owned[1:]], owned, "hidden")
    data = together([first, piece("uniform", 0, [(4, 9), *owned[1:]])])
    dms = watched(PersistenceFilter(), data, Distribute=distribute)
    dms.SetInputArrayToProcess(0, 0, 0, 1, "c")
    lines = outputs(dms)[0]
    assert np.count_nonzero((lines["PairType"] == 0) & (lines["IsFinite"] == 0)) == 2
    assert dms.warnings == []


def annulus(angles, heights):
    angle, radius, z = np.meshgrid(
        np.radians(angles) % (2 * np.pi), [1, 2, 3], heights, indexing="ij"
    )
    grid = pv.StructuredGrid(radius * np.cos(angle), radius * np.sin(angle), 1.0 * z)
    grid["f"] = np.sin(grid.points @ [7, 3, 5])
    return grid


def test_pieces_that_meet_twice_keep_both_joints():
    halves = [annulus(np.arange(5) * 45 + start, [0, 1]) for start in (0, 180)]
    diagram = ms.persistence(together(halves), "f")
    assert diagram.dimension[~diagram.is_finite].tolist() == [0, 1]


def test_pieces_that_each_have_a_seam():
    angles = np.arange(9) * 45
    layers = together([annulus(angles, [2, 3, 4]), annulus(angles, [0, 1, 2])])
    assert columns(ms.persistence(layers, "f")) == columns(
        ms.persistence(annulus(angles, range(5)))
    )


@pytest.mark.parametrize("kind", KINDS[:3])
def test_pieces_with_a_gap_stay_apart(kind):
    data = together(piece(kind, 0, [along, (0, 8), (0, 5)]) for along in ((0, 3), (4, 7)))
    diagram = ms.persistence(data, "p")
    assert diagram.dimension[~diagram.is_finite].tolist() == [0, 0]


def test_axes_may_descend():
    grid = image(noise((4, 5, 9))).cast_to_rectilinear_grid()
    grid.x = -(grid.x**2)
    parts = [grid.copy() for _ in range(2)]
    for part, window in zip(parts, (slice(3, 9), slice(0, 4))):
        part.x = grid.x[window]
        part.point_data["f"] = grid["f"].reshape(4, 5, 9)[..., window].ravel()
    assert columns(ms.persistence(together(parts), "f")) == columns(ms.persistence(grid))
