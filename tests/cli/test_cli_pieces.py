"""The diagram command on a .pvtu file: a few pieces at a time, and under mpirun."""

import weakref
from pathlib import Path

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._api import blocks
from morse_sandwich._api.files import opened
from morse_sandwich._cli import main
from paraview_runner import on_ranks
from ragged_pieces import cut, random_mesh, with_fields, write_pvtu
from reference import columns

pytestmark = pytest.mark.filterwarnings("ignore:.*(NaN|hanging nodes)")
OPTIONS = {"scalars": "c", "superlevel": True, "min_persistence": -1}
FLAGS = "--scalars c --superlevel --min-persistence -1"


@pytest.fixture(autouse=True)
def mesh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(3)
    whole = with_fields(random_mesh("hexahedra", rng, 9), rng)
    pieces = cut(whole, 7, rng, rng.permutation(whole.n_points), has_ghosts=True)
    write_pvtu(tmp_path / "m.pvtu", [*pieces[:2], type(whole)(), *pieces[2:]])


def gathered():
    return columns(ms.persistence(ms.read("m.pvtu"), **OPTIONS))


def messages(done):
    return [line for line in done.stderr.splitlines() if line.startswith("morse-sandwich")]


def test_with_blocks_and_no_mpi():
    assert main(f"diagram m.pvtu {FLAGS} --blocks --cycles c.vtp -o d.npz".split()) == 0
    assert columns(ms.load("d.npz")) == gathered()
    assert len(ms.load("d.npz").cycle_table()["row"]) > 0


def test_only_a_few_pieces_are_held_at_a_time():
    data, given = opened(Path("m.pvtu"), None, None, {"blocks": [], **OPTIONS}, 1)
    held, counts = weakref.WeakSet(), []

    def read(i):
        held.add(piece := data.read(i))
        counts.append(len(held))
        return piece

    ms.persistence(data._replace(read=read), threads=2, **given)
    assert max(counts) <= 2 and len(counts) <= 4 * 8


def test_a_mesh_that_would_not_fit_is_taken_in_pieces_unasked(monkeypatch):
    monkeypatch.setattr(blocks, "available_bytes", lambda sharers: 1000)
    with pytest.warns(UserWarning, match="may not fit in memory.*a few at a time"):
        data, given = opened(Path("m.pvtu"), None, None, OPTIONS, 1)
    assert data.piece_count == 8
    assert columns(ms.persistence(data, **given)) == gathered()


@pytest.mark.parametrize("flag", ["--stitch", "--elevation z", "--checkpoint kept", "--regions"])
def test_what_needs_the_whole_mesh_is_refused_by_name(flag):
    name, *value = flag.removeprefix("--").split()
    given = {"blocks": [], name: value[0] if value else True}
    with pytest.raises(ValueError, match=f"{name}.* does not work in blocks"):
        opened(Path("m.pvtu"), None, None, given, 1)


def test_under_mpirun(need, tmp_path):
    need("mpirun")
    done = on_ranks(tmp_path, 3, f"m.pvtu {FLAGS} --cycles c.vtp -o d.npz")
    assert "gathered" not in done.stderr
    assert columns(ms.load("d.npz")) == gathered()


def test_a_damaged_piece_is_one_message_from_the_rank_that_reads_it(need, tmp_path):
    need("mpirun")
    Path("m_7.vtu").write_bytes(Path("m_7.vtu").read_bytes()[:-200])
    done = on_ranks(tmp_path, 3, f"m.pvtu {FLAGS} -o d.npz", check=False)
    assert done.returncode == 1 and not Path("d.npz").exists()
    (message,) = messages(done)
    assert "its part m_7.vtu: it is cut short" in message and "on rank 2" in message


@pytest.mark.thorough
def test_under_mpirun_an_option_that_needs_the_whole_mesh_gathers_it(need, tmp_path):
    need("mpirun")
    done = on_ranks(tmp_path, 2, f"m.pvtu {FLAGS} --stitch -o d.npz")
    assert sum("--stitch does not work in blocks" in line for line in messages(done)) == 1
    assert Path("d.npz").exists()
