"""Sharing a process: with other threads, and with forks."""

import multiprocessing
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import morse_sandwich as ms
from reference import as_bytes
from samples import everything, noise
from systems import windows_lacks


def digest(seed):
    return as_bytes(everything(noise((24, 24, 24), seed), threads=2))


@windows_lacks("fork")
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


def threads_now():
    return {thread.id for thread in psutil.Process().threads()}


@pytest.mark.parametrize(
    "call", [everything, ms.simplify, ms.skeleton, ms.basins, lambda a, **k: ms.track([a, a], **k)]
)
def test_threads_start_once_and_end_with_the_call(call):
    values, before, seen = noise((40, 40, 40)), threads_now(), set()
    result = call(
        values, min_persistence=0.9, threads=4, progress=lambda *_: seen.update(threads_now())
    )
    assert 1 <= len(seen - before) <= 3
    deadline = time.monotonic() + 60  # A thread is listed for a moment after it is joined.
    while threads_now() - before:
        assert time.monotonic() < deadline, result


@windows_lacks("fork")
def test_a_fork_can_use_and_drop_a_job_whose_threads_it_lacks():
    code = """if True:
        import os, numpy as np
        from morse_sandwich import _core
        from morse_sandwich._base.job import Job

        job, ids = Job(4), np.arange(10**6)
        _core.take(ids, ids, job)
        if os.fork() == 0:
            assert (_core.take(ids, ids, job) == ids).all()
            del job
            print("done")
        else:
            os.wait()
    """
    assert subprocess.check_output([sys.executable, "-c", code], timeout=120) == b"done\n"


@pytest.mark.parametrize("shape", [(60, 60, 60), (600, 600)])
@pytest.mark.parametrize("levels", [4, 60000])
def test_many_threads_give_what_one_does(shape, levels):
    values = (noise(shape) ** 3 * levels).astype("u2")

    def results(threads):
        options = {"min_persistence": levels / 3, "threads": threads}
        fields = [ms.simplify(values, **options), ms.merge_tree(values, **options).labels]
        fields += [ms.segment(values, superlevel=way, **options) for way in (False, True)]
        return as_bytes(everything(values, max_cycles=5, threads=threads)), [
            f.tobytes() for f in fields
        ]

    assert results(1) == results(16)
