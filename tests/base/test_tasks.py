"""Tasks on threads: their order, their errors, and threads that never run."""

import _thread
import threading
import time

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy

import morse_sandwich as ms
from morse_sandwich._base.tasks import run_tasks
from samples import noise


def until_abandoned(_, check):
    for _ in range(30_000):
        check()
        time.sleep(0.001)
    pytest.fail("the task was never abandoned")


@pytest.mark.parametrize("workers", [1, 2, 7])
@pytest.mark.parametrize("count", [0, 1, 500])
def test_the_results_are_in_order(count, workers):
    assert run_tasks(lambda i, _: i * i, count, workers) == [i * i for i in range(count)]


def test_the_workers_run_at_once_and_only_the_caller_reports():
    together, reporters = threading.Barrier(3, timeout=30), []

    def task(_, check):
        together.wait()
        time.sleep(0.15)
        check()
        return threading.get_ident()

    assert len(set(run_tasks(task, 3, 3, lambda: reporters.append(threading.get_ident())))) == 3
    assert (set(reporters), len(reporters) > 1) == ({threading.get_ident()}, True)


def test_the_error_is_that_of_the_first_task_though_it_fails_last():
    second_failed, begun = threading.Event(), []

    def task(i, _):
        begun.append(i)
        if i == 0:
            assert second_failed.wait(30)
        second_failed.set()
        raise ValueError(f"task {i}")

    with pytest.raises(ValueError, match="task 0"):
        run_tasks(task, 100, 2)
    assert sorted(begun) == [0, 1]


@pytest.mark.parametrize("kind", [ValueError, KeyboardInterrupt])
def test_an_error_from_the_report_ends_every_task_before_it_is_raised(kind):
    running, cancelled = set(), []

    def task(i, check):
        running.add(i)
        try:
            until_abandoned(i, check)
        except kind:
            pytest.fail("the task saw the report's error")
        finally:
            running.remove(i)

    def report():
        if len(running) == 3:
            cancelled.append(kind("enough"))
            raise cancelled[0]

    with pytest.raises(kind, match="enough"):
        run_tasks(task, 100, 3, report)
    assert (running, len(cancelled)) == (set(), 1)


def refused(*_):
    raise RuntimeError("can't start new thread")


@pytest.mark.parametrize("start", [refused, lambda *_: 1], ids=["refused", "dead at once"])
def test_without_memory_for_threads_the_caller_does_the_work(start, monkeypatch):
    volume, line = noise((9, 9, 9)), ms.persistence(noise(200_000))
    expected, asked = ms.persistence(volume, cycles=True), []
    monkeypatch.setattr("morse_sandwich._base.job.usable_cores", lambda: 2)
    monkeypatch.setattr(_thread, "start_new_thread", lambda *what: (asked.append(1), start(*what)))

    found = [ms.persistence(volume, blocks=4), *ms.persistence_many([volume] * 2, cycles=True)]
    births = vtk_to_numpy(line.to_polydata().GetCellData().GetArray("Birth"))
    assert all(np.array_equal(diagram.death_vertex, expected.death_vertex) for diagram in found)
    assert np.array_equal(births[:-1], line.birth)
    assert len(asked) == 3
