"""A mesh that is reduced piece by piece gives what it gives when its pieces are gathered."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich._adapters.vtk import seams
from morse_sandwich._api import pieces as api
from morse_sandwich._api.inputs import prepare
from morse_sandwich._base.job import Job
from morse_sandwich._compute.pieces import cycles
from morse_sandwich._model.options import InputOptions
from morse_sandwich._model.partitioned import StoredPieces
from paraview_runner import thorough
from ragged_pieces import cut, mesh_of, random_mesh, random_pieces, with_fields
from reference import Filtration, columns, rows
from ring_reference import check_membranes, check_rings
from samples import image, ring

pytestmark = pytest.mark.filterwarnings("ignore:.*(NaN|hanging nodes|same place|is far from)")


def in_pieces(pieces, **options):
    return ms.persistence(StoredPieces(len(pieces), pieces.__getitem__), **options)


def gathered(pieces, **options):
    return ms.persistence(pv.MultiBlock(pieces), **options)


def filtration(pieces, scalars, superlevel=False, mask=None, **_):
    domain, field = prepare(pv.MultiBlock(pieces), InputOptions(scalars=scalars, mask=mask), Job())
    simplices = [tuple(set(row)) for block in domain.rows() for row in block.tolist()]
    return Filtration(field.values, simplices, superlevel, field.keep), field.values


@pytest.mark.parametrize("seed", [*range(126), *thorough(*range(126, 1260))])
def test_ragged_pieces_give_the_gathered_rows(seed):
    pieces, has_ids, options = random_pieces(seed)
    found, wanted = in_pieces(pieces, **options), gathered(pieces, **options)
    assert rows(found) == rows(wanted)
    if has_ids or sum(piece.n_points > 0 for piece in pieces) == 1:
        assert columns(found) == columns(wanted)
        assert pv.wrap(found.to_polydata()) == pv.wrap(wanted.to_polydata())


@pytest.mark.parametrize("seed", [*range(36), 267, *thorough(*range(36, 267))])
def test_cycles_from_small_neighbourhoods(seed, monkeypatch):
    monkeypatch.setattr(cycles, "_FIRST_REACH", 0.1)
    pieces, _, options = random_pieces(seed, longest=5)
    options["dimensions"], kind = None, [True, "short", "ring", "ring"][seed % 4]
    found = in_pieces(pieces, cycles=kind, membranes=True, **options)
    whole, values = filtration(pieces, **options)
    if kind == "ring":
        check_rings(whole, found, values, options["superlevel"])
    else:
        for row in np.flatnonzero(found.dimension == 1):
            whole.check_cycle(found, row)
    check_membranes(whole, found)


def test_pieces_that_touch_only_at_a_vertex():
    """Three solid tetrahedra close a loop, and one's tip is inside a fourth piece."""
    points = np.random.default_rng(0).random((13, 3))
    cells = [[0, 1, 2, 3], [3, 4, 5, 6], [6, 7, 8, 0]]
    star = [(10, [1, *(np.delete([9, 10, 11, 12], i))]) for i in range(4)]
    pieces = [mesh_of(some, points) for some in ([[(10, ids)] for ids in cells] + [star])]
    for piece in pieces:
        piece["f"] = points[:, 0]
    found = in_pieces(pieces)
    assert found.dimension[~found.is_finite].tolist() == [0, 1]
    assert rows(found) == rows(gathered(pieces))


def test_points_within_one_piece_are_joined_by_their_global_ids():
    """ParaView's reader appends the pieces that one rank gets, and merges no points."""
    rng = np.random.default_rng(1)
    mesh = with_fields(random_mesh("hexahedra", rng), rng)
    pieces = cut(mesh, 4, rng, np.arange(mesh.n_points))
    appended = [a.merge(b, merge_points=False) for a, b in (pieces[:2], pieces[2:])]
    for piece in appended:
        piece.GetPointData().SetActiveGlobalIds("ids")
    assert columns(in_pieces(appended, scalars="f")) == columns(gathered(pieces, scalars="f"))


def test_points_that_rounding_puts_in_different_cells_are_joined(monkeypatch):
    monkeypatch.setattr(seams, "_SHIFT", 0)
    rng = np.random.default_rng(2)
    mesh = with_fields(pv.ImageData(dimensions=(5, 5, 5)).cast_to_unstructured_grid(), rng)
    mesh.points = mesh.points.astype(float) / 4
    found = in_pieces(cut(mesh, 3, rng, rounding=4e-16), scalars="c")
    assert np.count_nonzero(~found.is_finite) == 1


def ring_in_pieces():
    mesh = image(ring(40)).cast_to_unstructured_grid()
    centres = mesh.cell_centers().points
    quarter = 2 * (centres[:, 0] > 19.5) + (centres[:, 1] > 19.5)
    return [mesh.extract_cells(quarter == i) for i in range(4)]


def test_a_ring_across_four_pieces_has_the_gathered_size():
    options = {"scalars": "f", "dimensions": 1, "min_persistence": 0.3, "membranes": True}
    found, wanted = (way(ring_in_pieces(), **options) for way in (in_pieces, gathered))
    assert len(found) == 1
    for size in ("perimeter", "area"):
        assert found.cycle_table()[size] == pytest.approx(wanted.cycle_table()[size], rel=0.03)


def test_a_cycle_that_needs_too_large_a_neighbourhood_is_left_out(monkeypatch):
    monkeypatch.setattr(api, "available_bytes", lambda: 1024 * 100)
    with pytest.warns(UserWarning, match="1 of 1 cycles are left out"):
        in_pieces(ring_in_pieces(), scalars="f", min_persistence=0.3, cycles="ring")


def test_nan_is_counted_once_and_a_saved_diagram_has_its_places(tmp_path):
    pieces = ring_in_pieces()
    for piece in pieces:
        piece["f"] = np.where((piece.points[:, :2] == 20).all(axis=1), np.nan, piece["f"])
    count = len(np.unique(pieces[0].points[:, 2]))
    with pytest.warns(UserWarning, match=f"^{count} NaN in 'f'"):
        found = in_pieces(pieces, scalars="f", cycles="ring", min_persistence=0.1)
    found.save(tmp_path / "d.npz")
    wanted = gathered(pieces, scalars="f", min_persistence=0.1)
    assert pv.wrap(ms.load(tmp_path / "d.npz").to_polydata()) == pv.wrap(wanted.to_polydata())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"stitch": True}, "stitch does not work in blocks"),
        ({"regions": True}, "regions does not work in blocks"),
        ({"ignore_boundary": True}, "ignore_boundary does not work in blocks"),
        ({"scalars": "lone"}, "only some blocks have"),
        ({"scalars": "absent"}, "no array 'absent'; its point arrays are 'f'"),
        ({"periodic": True}, "periodic is for grids"),
    ],
)
def test_what_needs_the_whole_mesh_is_refused_by_name(options, cause):
    pieces = ring_in_pieces()
    pieces[0]["lone"] = pieces[0]["f"]
    with pytest.raises(ValueError, match=cause):
        in_pieces(pieces, **{"scalars": "f", **options})
