"""This module runs Python tasks on threads, and does not hang when memory runs out.

The standard pools can hang, as `Thread.start` waits for ever for a thread that dies before its
first line. Here the calling thread works too, and waits only for the helpers that have started.
"""

from __future__ import annotations

import _thread
import threading
import time
from contextlib import suppress
from contextvars import copy_context
from typing import Any, Callable, TypeVar

T = TypeVar("T")
Check = Callable[..., None]

_SECONDS_BETWEEN_REPORTS = 0.1


class _Abandoned(Exception):
    """Unwinds a task whose result is no longer wanted."""


def run_tasks(
    task: Callable[[int, Check], T],
    count: int,
    workers: int,
    report: Callable[[], object] = lambda: None,
) -> list[T]:
    """`task(i, check)` for each i below `count`. A long task should call `check` now and then.

    Only the calling thread calls `report`, and an exception from it cancels every task. Otherwise
    the error is that of the first task that fails, as it would be on one thread.
    """
    tasks = _Tasks(task, count, report)
    locks = [threading.RLock() for _ in range(min(workers, count) - 1)]
    try:
        tasks.report()
        with suppress(RuntimeError, MemoryError):  # Those that started do the work.
            for lock in locks:
                _thread.start_new_thread(copy_context().run, (tasks.help, lock))
        tasks.work()
        # A lock stays taken, which turns away a helper that comes late.
        for lock in locks:
            while not lock.acquire(timeout=_SECONDS_BETWEEN_REPORTS):
                tasks.report()
    except BaseException:
        tasks.wanted = 0
        for lock in locks:
            lock.acquire()
        raise
    return tasks.finish()


class _Tasks:
    def __init__(self, task: Callable[[int, Check], Any], count: int, report: Callable[[], object]):
        self._task: Any = task
        self._report: Any = report
        self._owner, self._reported = _thread.get_ident(), 0.0
        # All made beforehand, so that taking a task and noting its error need no memory.
        self._waiting = iter(list(range(count)))
        self._results: list[Any] = [None] * count
        self._errors: list[BaseException | None] = [None] * count
        self._cancellation: BaseException | None = None
        self.wanted = count  # The tasks from this one on are abandoned.

    def report(self) -> None:
        if self._cancellation is not None:
            return
        try:
            self._report()
            self._reported = time.monotonic()
        except BaseException as error:  # It must not pass through a task, which could reword it.
            self._cancellation, self.wanted = error, 0

    def help(self, lock: threading.RLock) -> None:
        release = lock.release
        if lock.acquire(False):
            try:
                self.work()
            finally:
                release()

    def work(self) -> None:
        for i in self._waiting:
            try:
                check = self._check_for(i)
                check()
                self._results[i] = self._task(i, check)
            except _Abandoned:
                return
            except BaseException as error:
                self._errors[i] = error
                if not isinstance(error, Exception):  # Ctrl-C
                    self._cancellation, self.wanted = error, 0
                elif i < self.wanted:
                    self.wanted = i
                return

    def _check_for(self, i: int) -> Check:
        def check(*_: object) -> None:
            is_due = time.monotonic() - self._reported >= _SECONDS_BETWEEN_REPORTS
            if is_due and _thread.get_ident() == self._owner:
                self.report()
            if i >= self.wanted:
                raise _Abandoned

        return check

    def finish(self) -> list[Any]:
        # A helper may outlive the call by a moment, and must not keep the data alive.
        results, self._results, self._task, self._report = self._results, [], None, None
        try:
            for error in (self._cancellation, *self._errors):
                if error is not None:
                    raise error
            return results
        finally:  # An error's traceback holds this frame, so the two would keep each other.
            error, self._cancellation, self._errors = None, None, []
