"""What is kept of a mesh between fields never changes an answer."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial import Delaunay

import morse_sandwich as ms
from morse_sandwich._cli import main
from morse_sandwich._cli.worker import Worker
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


@pytest.fixture
def memos_used(monkeypatch):
    used, pair_mesh = [], ms._core.pair_mesh

    def watched_call(cells, memo, *rest):
        used.append(memo)
        return pair_mesh(cells, memo, *rest)

    monkeypatch.setattr(ms._core, "pair_mesh", watched_call)
    return used


def tetrahedra(seed, step):
    mesh = pv.UnstructuredGrid({pv.CellType.TETRA: cells_of(seed)}, noise((120, 3)))
    mesh["f"] = noise(120, step)
    return mesh


def test_the_steps_of_a_file_share_a_memo(memos_used, tmp_path, monkeypatch):
    monkeypatch.setattr(Worker, "run", lambda self, file, task, progress: task(progress))
    for step in range(3):
        tetrahedra(1, step).save(tmp_path / f"{step}.vtu")
    steps = "".join(f'<DataSet timestep="{step}" file="{step}.vtu"/>' for step in range(3))
    series = tmp_path / "series.pvd"
    series.write_text(f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    assert main(["diagram", str(series), "--all-steps"]) == 0
    assert memos_used == memos_used[:1] * 3 != []


def test_a_filter_keeps_its_memo_and_follows_new_values_and_new_cells(memos_used):
    from morse_sandwich.filters import PersistenceFilter

    kept = PersistenceFilter()
    for cells, step in ((1, 0), (1, 1), (3, 1), (1, 2)):
        mesh = tetrahedra(cells, step)
        watched(kept, mesh)
        births = pv.wrap(outputs(kept)[0]).cell_data["Birth"][:-1]
        assert sorted(births) == sorted(ms.persistence(mesh.copy()).birth)
    assert [memo is memos_used[0] for memo in memos_used] == [True, False] * 4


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
