"""Simplicial complexes of any kind give the pairs that GUDHI finds."""

import warnings
from itertools import combinations

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial import Delaunay

import morse_sandwich as ms
from paraview_runner import thorough
from ragged_pieces import random_mesh, with_fields
from reference import Filtration, as_bytes, betti, columns, grid_simplices, rows
from samples import everything, noise, random_complex


def check(blocks, values, **options):
    diagram = everything(ms.Mesh(blocks), values, **options)
    simplices = [simplex for block in blocks for simplex in block]
    Filtration(values, simplices, options.get("superlevel", False), options.get("mask")).check(
        diagram
    )
    return diagram


@pytest.mark.parametrize("seed", range(300))
def test_random_complexes(seed):
    rng = np.random.default_rng(seed)
    blocks, values = random_complex(rng)
    mask = rng.random(len(values)) < 0.85 if seed % 3 == 0 else None
    whole = check(blocks, values, superlevel=seed % 2 == 1, mask=mask)
    for p in range(4):
        part = everything(
            ms.Mesh(blocks), values, superlevel=seed % 2 == 1, mask=mask, dimensions=p
        )
        assert rows(part) == [row for row in rows(whole) if row[0] == p]


@pytest.mark.parametrize("seed", range(30))
def test_a_manifold_with_flaws(seed):
    """Cells are missing and repeated, and fins make some faces non-manifold."""
    rng = np.random.default_rng(seed)
    shape = (5, 5, 6) if seed % 3 else (12, 12)
    cells = np.array(grid_simplices(shape, periodic=seed % 2 == 0))
    count = cells.max() + 1
    cells = cells[rng.random(len(cells)) < rng.choice([1, 0.97, 0.7])]
    fins = rng.choice(cells, rng.choice([1, 10, 100]))
    fins[:, 0] = rng.integers(0, count + 3, len(fins))
    check([cells, fins, rng.choice(cells, 20)[:, ::-1]], noise(count + 5, seed))


@pytest.mark.parametrize("seed", range(6))
def test_irregular_links_from_smooth_to_noisy(seed):
    points = noise((400, 3), seed)
    values = np.linalg.norm(points - 0.5, axis=1) + noise(400, seed + 9) * 0.1**seed * 10
    check([Delaunay(points).simplices], values, superlevel=seed % 2 == 1)


PROJECTIVE_PLANE = [[0, i, i % 5 + 1] for i in range(1, 6)] + [
    [i, i % 5 + 1, (i + 2) % 5 + 1] for i in range(1, 6)
]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (PROJECTIVE_PLANE, (1, 1, 1)),
        ([[i, (i + 1) % 5, (i + 2) % 5] for i in range(5)], (1, 1, 0)),  # a Möbius strip
        (list(combinations(range(5), 4)), (1, 0, 0, 1)),
        (list(combinations(range(7), 4)), (1, 0, 0, 15)),
        ([[0], [2], [2]], (2, 0, 0)),
    ],
)
def test_known_spaces(cells, expected):
    cells = np.array(cells)
    for seed in range(10):
        assert betti(check([cells], noise(cells.max() + 1, seed))) == expected


def octahedron(a, b, c, d):
    """Its poles are the vertices 0 and 1."""
    return [[pole, *edge] for pole in (0, 1) for edge in ((a, b), (b, c), (c, d), (d, a))]


TORUS = [[i, (i + step) % 7, (i + 3) % 7] for i in range(7) for step in (1, 2)]
# Each has the Euler characteristic of a sphere or of a disc.
FALSE_SPHERES = {
    "two spheres joined at their poles": octahedron(2, 3, 4, 5) + octahedron(6, 7, 8, 9),
    "a sphere beside a torus": TORUS + list(combinations(range(7, 11), 3)),
    "a projective plane": PROJECTIVE_PLANE,
    "a sphere with a fin": [*octahedron(2, 3, 4, 5), [0, 2, 6]],
    "a sphere with a handle of two triangles": [*octahedron(2, 3, 4, 5), [0, 2, 6], [1, 4, 6]],
    "two discs joined at a vertex": [[0, 1, 2], [0, 3, 4]],
    "three triangles on an edge": [[0, 1, 2], [0, 1, 3], [0, 1, 4]],
    "a triangle twice": [[0, 1, 2], [0, 1, 2]],
}


@pytest.mark.parametrize("name", FALSE_SPHERES)
def test_a_link_that_only_counts_like_a_sphere_or_a_disc(name):
    link = np.array(FALSE_SPHERES[name])
    hub = link.max() + 1
    cones = [np.column_stack([link, np.full(len(link), apex)]) for apex in (hub, hub + 1)]
    for seed in range(20):
        values = noise(hub + 2, seed)
        values[hub:] += seed % 2  # So that the whole link is often a lower link.
        check(cones, values)


@pytest.mark.parametrize("height", [-1, 0.5, 2])
@pytest.mark.parametrize("shape", [(3000,), (40, 40)])
def test_a_vertex_with_thousands_of_neighbours(shape, height):
    base = np.array(grid_simplices(shape, periodic=True))
    hub = base.max() + 1
    cone = np.column_stack([base, np.full(len(base), hub)])
    assert betti(check([cone], np.append(noise(hub), height))) == (1, 0, 0)


def test_a_grid_as_a_mesh_has_the_pairs_of_the_grid():
    values = noise((20, 21, 22))
    mesh = ms.Mesh(np.array(grid_simplices(values.shape)))
    one, *others = (everything(mesh, values.ravel(), threads=threads) for threads in (1, 2, 7))
    assert rows(one) == rows(everything(values))
    assert all(as_bytes(other) == as_bytes(one) for other in others)


@pytest.mark.parametrize("dtype", ["u1", "i2", "i4", "u4", "u8", ">i8"])
def test_any_type_of_index(dtype):
    check([np.array(PROJECTIVE_PLANE, dtype)], noise(6))


def test_lists_of_simplices_of_several_sizes():
    mesh = ms.Mesh([[0, 1, 2], [2, 3], [3, 0], [4]], points=noise((5, 2)))
    assert repr(mesh) == "Mesh(5 points, 1 vertices, 2 edges, 1 triangles)"
    assert betti(ms.persistence(mesh, noise(5))) == (2, 1, 0)


@pytest.mark.filterwarnings("error")
def test_unused_points_are_not_in_the_domain():
    diagram = ms.persistence(ms.Mesh([[1, 2]]), [-5, 0, 1, 9, np.nan])
    assert (diagram.birth.tolist(), diagram.death.tolist()) == ([0], [1])


@pytest.mark.parametrize("seed", [*range(24), *thorough(*range(24, 240))])
def test_cut_cells_give_what_their_written_out_simplices_give(seed, monkeypatch):
    """The larger meshes repeat their patterns, and the degenerate cells repeat a vertex."""
    from morse_sandwich._adapters.vtk import cells

    rng = np.random.default_rng(seed)
    mesh = with_fields(random_mesh(["hexahedra", "mixed"][seed % 2], rng, 14), rng)
    ids = mesh.cell_connectivity
    if seed % 3 == 0:
        at = 1 + np.flatnonzero(rng.random(len(ids) - 1) < 0.01)
        ids = np.array(ids)
        ids[at] = ids[at - 1]
        mesh.GetCells().GetConnectivityArray().DeepCopy(pv.convert_array(ids))
    if seed % 4 == 0:
        mesh.GetCells().ConvertTo32BitStorage()
    options = {"mask": "kept" if seed % 5 == 0 else None, "max_cycles": 20, "membranes": True}

    def found():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            diagram = everything(mesh.copy(deep=False), "f", **options)
        return columns(diagram), pv.wrap(diagram.membranes_to_polydata())

    lean = found()
    monkeypatch.setattr(cells, "_cut", lambda *_: None)
    assert lean == found()
