"""A Dask array gives the plain call's rows, on threads and on a cluster."""

import os

import dask
import dask.array as da
import numpy as np
import pytest
import xarray

import morse_sandwich as ms
from reference import columns, random_grid
from samples import noise

pytestmark = pytest.mark.filterwarnings("ignore:.*(NaN|fill value|colour picture)")


def check_seed(seed):
    values, options, blocks = random_grid(seed, longest=8)
    expected = columns(ms.persistence(values, **options))
    if options["mask"] is not None and seed % 3:
        options["mask"] = da.from_array(options["mask"], 3)
    chunks = blocks if np.ndim(blocks) == 0 else tuple(blocks)
    again = {"blocks": 3} if seed % 5 == 0 else {}
    assert columns(ms.persistence(da.from_array(values, chunks), **options, **again)) == expected


@pytest.mark.parametrize("seed", range(120))
def test_on_threads(seed):
    check_seed(seed)


def test_uneven_chunks_components_labels_and_cycles():
    vectors = noise((7, 8, 9, 2))
    lazy = da.from_array(vectors, ((1, 6), (3, 0, 1, 4), (8, 1), (1, 1)))
    places = {"dims": ["z", "y", "x"], "coords": {"x": np.arange(9) ** 2}, "name": "f"}
    for given, plain, options in (
        (lazy, vectors, {"component": "magnitude"}),
        (lazy, vectors, {"component": 1, "mask": noise(7 * 8 * 9) < 0.9}),
        (da.ma.masked_greater(lazy[..., 0], 0.9), np.ma.masked_greater(vectors[..., 0], 0.9), {}),
        (xarray.DataArray(lazy[..., 0], **places), xarray.DataArray(vectors[..., 0], **places), {}),
    ):
        found, expected = (ms.persistence(d, cycles="short", **options) for d in (given, plain))
        assert found.to_polydata() == expected.to_polydata()
        assert found.cycles_to_polydata() == expected.cycles_to_polydata()


def test_each_chunk_is_made_once_and_the_whole_never(monkeypatch):
    made = []

    def make(block_id):
        made.append(block_id)
        return noise((5, 5, 5), sum(block_id))

    lazy = da.map_blocks(make, chunks=((5,) * 3,) * 3, meta=noise((0, 0, 0)))
    monkeypatch.setattr(da.Array, "__array__", None)
    ms.persistence(lazy, periodic=True)
    assert len(made) == len(set(made)) == 27


@pytest.mark.parametrize("options", [{"regions": True}, {"ignore_boundary": True}])
def test_what_blocks_cannot_do_is_gathered(options):
    values = np.ma.masked_greater(noise((6, 7)), 0.9)
    found = ms.persistence(da.from_array(values, 3), **options)
    assert columns(found) == columns(ms.persistence(values, **options))
    line = ms.persistence(da.from_array(values[0], 3))
    assert columns(line) == columns(ms.persistence(values[0]))


def test_a_failing_chunk_is_the_error():
    def fail(chunk):
        raise OSError("the disk is gone")

    with pytest.raises(OSError, match="the disk is gone"):
        ms.persistence(da.zeros((6, 6), chunks=3).map_blocks(fail, meta=np.zeros((0, 0))))


@pytest.mark.slow
def test_on_a_cluster_that_loses_a_worker(tmp_path):
    from distributed import Client, LocalCluster

    def die_once(chunk, block_id):
        if block_id == (1, 1, 1) and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os._exit(1)
        return chunk

    values = noise((24, 24, 24))
    settings = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with (
        dask.config.set({"distributed.scheduler.no-workers-timeout": "60s"}),
        LocalCluster(n_workers=2, threads_per_worker=1, death_timeout=60, **settings) as cluster,
        Client(cluster, timeout=60),
    ):
        for seed in range(200, 208):
            check_seed(seed)
        found = ms.persistence(da.from_array(values, 8).map_blocks(die_once, meta=values[:0]))
    assert (tmp_path / "died").exists()
    assert columns(found) == columns(ms.persistence(values))
