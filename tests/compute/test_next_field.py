"""What is kept of a mesh between fields never changes an answer."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial import Delaunay

import morse_sandwich as ms
from morse_sandwich._model import memos
from reference import Filtration, as_bytes, grid_simplices
from samples import everything, noise, outputs, watched


def cells_of(seed):
    return Delaunay(noise((120, 2 + seed % 2), seed)).simplices


@pytest.mark.parametrize("seed", range(4))
def test_each_further_field_gives_what_a_new_mesh_does(seed):
    mesh = ms.Mesh(cells_of(seed))
    for step in range(4):
        values = noise(120, step)
        options = {"superlevel": step % 2 == 1, "mask": noise(120, 9) > 0.1 * (step == 1)}
        found = everything(mesh, values, **options)
        assert as_bytes(found) == as_bytes(everything(ms.Mesh(cells_of(seed)), values, **options))
        Filtration(values, cells_of(seed), *options.values()).check(found)


@pytest.mark.parametrize("seed", range(20))
def test_cells_that_change_in_place_are_noticed(seed):
    rng = np.random.default_rng(seed)
    mesh, values = ms.Mesh(np.array(grid_simplices((4, 4, 4)))), noise(64, seed)
    (cells,) = mesh.cells
    for _ in range(3):
        Filtration(values, cells).check(everything(mesh, values))
        cells[rng.integers(len(cells)), rng.integers(4)] = rng.integers(64)


def test_a_filter_follows_new_values_and_new_cells():
    from morse_sandwich.filters import PersistenceFilter

    kept = PersistenceFilter()
    for cells, step in ((1, 0), (1, 1), (3, 1), (1, 2)):
        mesh = pv.UnstructuredGrid({pv.CellType.TETRA: cells_of(cells)}, noise((120, 3)))
        mesh["f"] = noise(120, step)
        watched(kept, mesh)
        births = pv.wrap(outputs(kept)[0]).cell_data["Birth"][:-1]
        assert sorted(births) == sorted(ms.persistence(mesh.copy()).birth)


def test_threads_may_share_a_mesh():
    mesh, fields = ms.Mesh(cells_of(1)), [noise(120, step) for step in range(40)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda values: as_bytes(everything(mesh, values)), fields))
    assert found == [as_bytes(everything(ms.Mesh(cells_of(1)), values)) for values in fields]


def test_the_memo_goes_with_its_mesh_and_is_no_bar_to_a_copy():
    mesh, values = ms.Mesh(cells_of(1), noise((120, 3), 1)), noise(120)
    diagram, key = everything(mesh, values, regions=True), id(mesh)
    for duplicate in (copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item))):
        assert as_bytes(duplicate(diagram)) == as_bytes(diagram)
        assert as_bytes(everything(duplicate(mesh), values)) == as_bytes(diagram)
    assert key in memos._MEMOS
    del mesh
    assert key not in memos._MEMOS
