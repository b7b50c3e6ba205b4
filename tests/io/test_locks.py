"""No file stays open or mapped, which on Windows would keep its user from mending it."""

import gc
import warnings

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._base import system
from morse_sandwich._cli import main
from sample_files import ALL, write
from samples import everything, noise
from systems import held_files
from volume_files import WRITERS

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(autouse=True)
def as_on_windows(monkeypatch):
    """With no collector, which would free in its own time what a cycle holds."""
    monkeypatch.setattr(system, "_platform", lambda: "win32")
    gc.disable()
    yield
    gc.enable()


def outcome(function, *arguments, **options):
    """An error is kept, as a notebook keeps the last."""
    try:
        return function(*arguments, **options)
    except ValueError as error:
        return error


def check(folder, function, path, **options):
    victim = max((p for p in folder.rglob("*") if p.is_file()), key=lambda p: p.stat().st_size)
    whole = victim.read_bytes()
    kept = [outcome(function, path, **options)]
    assert not isinstance(kept[0], ValueError)
    if function is ms.read:
        kept += [outcome(function, path, **options | bad) for bad in ({"step": 99}, {"array": "?"})]
    assert held_files(folder) == []
    for share in (0.9, 0.5, 0.1):
        victim.write_bytes(whole[: int(share * len(whole))])
        kept.append(outcome(function, path, **options))
        assert held_files(folder) == []


def test_a_held_file_is_seen(tmp_path):
    np.save(path := tmp_path / "a.npy", [1, 2])
    mapped = np.load(path, mmap_mode="r")
    assert held_files(tmp_path) == [path.resolve()]
    del mapped
    with path.open():
        assert held_files(tmp_path) == [path.resolve()]


@pytest.mark.parametrize("name", ALL)
def test_after_reading_a_sample(tmp_path, name):
    check(tmp_path, ms.read, write(tmp_path, name))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", WRITERS)
def test_after_reading_a_random_volume(tmp_path, name, seed):
    with warnings.catch_warnings():
        case = WRITERS[name](np.random.default_rng(seed), tmp_path)
    if held_files(tmp_path):  # By the library that wrote it.
        gc.collect()
    check(tmp_path, ms.read, case.path, **case.read)


@pytest.mark.parametrize("suffix", [".npz", ".csv", ".vtp", ".vtu"])
def test_after_loading(tmp_path, suffix):
    everything(noise((6, 6))).save(path := tmp_path / f"d{suffix}")
    check(tmp_path, ms.load, path)


def test_after_a_later_error(tmp_path):
    np.save(path := tmp_path / "a.npy", noise((6, 6)))
    error = outcome(ms.persistence, ms.read(path), mask=np.ones(3, bool))
    assert (isinstance(error, ValueError), held_files(tmp_path)) == (True, [])
    for command in (["diagram"], ["segment", "-o", str(tmp_path / "b.npy")]):
        assert main([*command, str(path), "--scalars", "absent", "--threads", "1"]) == 1
        assert held_files(tmp_path) == []
    line = ["diagram", str(path), "--blocks", "4", "--checkpoint", str(tmp_path / "kept")]
    assert (main(line), main([*line, "--superlevel"]), held_files(tmp_path)) == (0, 1, [])


def test_the_callers_own_error_keeps_its_variables(tmp_path):
    def fail(clue):
        raise KeyError

    (tmp_path / "a.npy").write_text("bad")
    try:
        fail(7)
    except KeyError as error:
        assert isinstance(outcome(ms.read, tmp_path / "a.npy"), ValueError)
        assert error.__traceback__.tb_next.tb_frame.f_locals == {"clue": 7}
