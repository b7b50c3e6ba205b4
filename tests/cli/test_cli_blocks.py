"""The diagram command in blocks: from disk, with a checkpoint, and under mpirun."""

import h5py
import numpy as np
import pytest
import zarr

import morse_sandwich as ms
from morse_sandwich._api import blocks as api
from morse_sandwich._cli import main
from morse_sandwich._io.read import read_lazily
from morse_sandwich._model.volume import Stored
from paraview_runner import on_ranks
from reference import columns, random_grid
from samples import image, noise

VALUES = np.round(noise((9, 10, 11)), 1).astype("f4")
FILES = ["v.npy", "v_11x10x9_float32.raw", "v.h5", "v.zarr", "v.vti"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("v.npy", VALUES)
    VALUES.tofile(FILES[1])
    with h5py.File("v.h5", "w") as file:
        file.create_dataset("v", data=VALUES, chunks=(4, 4, 4)).attrs["_FillValue"] = VALUES[
            1, 2, 3
        ]
        file["v"].attrs["element_size_um"] = [1, 2, 3]
    zarr.save_array("v.zarr", VALUES)
    image(VALUES).save("v.vti")


def diagram(line):
    assert main(f"diagram {line} -o d.npz".split()) == 0
    return ms.load("d.npz")


@pytest.mark.parametrize("file", FILES)
@pytest.mark.parametrize("more", ["", "--connectivity corners --periodic x --superlevel"])
def test_the_same_as_whole(file, more):
    expected = diagram(f"{file} {more}")
    assert expected.connectivity == ("corners" if more else None)
    for sizes in ("4", "2 5 3"):
        assert diagram(f"{file} {more} --blocks {sizes}").to_polydata() == expected.to_polydata()


@pytest.mark.parametrize("file", FILES[2:4])
def test_a_container_is_not_loaded(file, tmp_path):
    assert isinstance(read_lazily(tmp_path / file, None, None), Stored)


@pytest.mark.parametrize("file", [*FILES[:2], "v.zarr"])
def test_blocks_by_itself_when_it_would_not_fit(file, monkeypatch, capfd):
    expected = diagram(file)
    assert capfd.readouterr().err == ""
    monkeypatch.setattr(api, "available_bytes", lambda sharers=1: 1000)
    monkeypatch.setattr("morse_sandwich._cli.worker.find_format", lambda _: None)
    monkeypatch.setattr("morse_sandwich._api.persistence.Pairing", None)
    assert columns(diagram(file)) == columns(expected)
    said = capfd.readouterr().err
    assert "990 values may not fit in memory: they need about 19.8 kB, and the " in said
    assert said.endswith("so it is done in blocks\n")


def test_a_checkpoint_is_for_one_set_of_data_and_options(capfd):
    line = "v.npy --blocks 4 --checkpoint kept"
    assert columns(diagram(line)) == columns(diagram(line)) == columns(ms.persistence(VALUES))
    assert main(f"diagram {line} --superlevel".split()) == 1
    assert "is of other options (superlevel)" in capfd.readouterr().err
    np.save("v.npy", VALUES[::-1])
    assert main(f"diagram {line}".split()) == 1
    assert "is of other data" in capfd.readouterr().err


def test_a_refusal_names_the_flag(capfd):
    assert main(["diagram", "v.npy", "--blocks", "4", "--ignore-boundary"]) == 1
    assert "--ignore-boundary does not work in blocks; leave out --blocks" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("ranks", "more", "options"),
    [
        (2, "--blocks 2 --superlevel", {"superlevel": True}),
        (3, "--blocks 3 --connectivity corners --checkpoint kept", {"connectivity": "corners"}),
        (4, "--blocks 5 --connectivity faces", {"connectivity": "faces"}),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(NaN|colour picture)")
def test_ranks_share_the_blocks(need, tmp_path, ranks, more, options):
    need("mpirun")
    fields = [random_grid(seed)[0] for seed in range(10 * ranks, 10 * ranks + 10)]
    for i, values in enumerate(fields):
        np.save(f"{i}.npy", values)
    on_ranks(tmp_path, ranks, " ".join(f"{i}.npy" for i in range(10)) + f" -o out {more}")
    for i, values in enumerate(fields):
        assert columns(ms.load(f"out/{i}.npz")) == columns(ms.persistence(values, **options))


def test_a_failure_on_one_rank_is_one_message(need, tmp_path):
    need("mpirun")
    with h5py.File("bad.h5", "w") as file:
        data = file.create_dataset("v", data=VALUES, chunks=(3, 5, 11), fletcher32=True)
        last = data.id.get_chunk_info(data.id.get_num_chunks() - 1)
    with open("bad.h5", "r+b") as file:
        file.seek(last.byte_offset)
        file.write(b"spoilt")
    done = on_ranks(tmp_path, 3, "bad.h5 absent.npy v.h5 --blocks 3 -o out", check=False)
    errors = [line for line in done.stderr.splitlines() if line.startswith("morse-sandwich")]
    assert done.returncode == 1 and len(errors) == 2, done.stderr
    assert "bad.h5" in errors[0] and "absent.npy" in errors[1]
    assert columns(ms.load("out/v.npz")) == columns(diagram("v.h5"))
