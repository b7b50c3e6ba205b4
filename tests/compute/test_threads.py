"""Sharing a process: with other threads, and with forks."""

import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import morse_sandwich as ms
from reference import as_bytes
from samples import everything, noise


def digest(seed):
    return as_bytes(everything(noise((24, 24, 24), seed), threads=2))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_works_in_a_fork_after_a_first_call():
    expected = digest(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(digest, [0]).get(timeout=60) == expected


def test_concurrent_calls():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(digest, range(8))) == [digest(seed) for seed in range(8)]


def test_the_gil_is_released():
    # With no forced switches, the other thread runs only when this one lets go of the GIL.
    stage, seen, done = [None], set(), threading.Event()

    def watch():
        while not done.wait(0.001):
            seen.add(stage[0])

    interval, watcher = sys.getswitchinterval(), threading.Thread(target=watch)
    sys.setswitchinterval(100)
    try:
        watcher.start()
        ms.persistence(noise((80, 80, 80)), threads=1, progress=lambda s, _: stage.insert(0, s))
    finally:
        done.set()
        sys.setswitchinterval(interval)
        watcher.join(60)
    assert "saddle-saddle pairs" in seen


def test_arrays_need_numpy_alone():
    code = "import sys, morse_sandwich as ms; ms.persistence([[1, 0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, timeout=120).split()
    assert "morse_sandwich._core" in loaded
    assert not {"vtkmodules", "matplotlib", "scipy"} & set(loaded)
