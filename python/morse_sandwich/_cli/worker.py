"""A child process does each file's work, so that a crash in a reader loses only that file.

The whole task runs there, from reading to writing. Only progress and a small result come back.
"""

from __future__ import annotations

import _thread
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from .._base.job import Progress
from .._base.messages import USER_ERRORS, one_line, warn, warnings_sent_to
from .._base.spelling import as_flag, options_spelled
from .._base.system import cause_of_exit, writing_to_a_pipe
from .._io.formats import find_format

T = TypeVar("T")

READING, _STARTING = "reading", "starting"
# The pipes leave the standard streams before any import. On Windows, a library that looks at
# standard input as it loads, as OpenBLAS does, would wait for the thread that reads it.
_START = f"""
import os, sys
pipes = os.dup(0), os.dup(1)
os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
os.dup2(2, 1)
sys.path[:] = sys.argv[1:]
from {__name__} import serve
serve(*pipes)
"""
# In seconds: how long a child may take to start, to be silent after reading, and to leave.
_START_UP, _SILENCE, _GRACE = 600, 24 * 3600, 5


class Crash(OSError):
    pass


def can_crash(file: Path) -> bool:
    """Whether its reader is native code that a damaged file may crash."""
    return (entry := find_format(file)) is not None and entry.can_crash


class Worker:
    """One child serves file after file, as starting one takes longer than a small file does."""

    def __init__(self, read_timeout: float) -> None:
        self._read_timeout = read_timeout
        self._child: subprocess.Popen[bytes] | None = None
        self._events: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def run(self, file: Path, task: Callable[[Progress], T], progress: Progress) -> T:
        """`task` reads `file`. It must be picklable, and report a stage when it has read."""
        if not can_crash(file):
            return task(progress)
        if self._child is not None:
            with suppress(Crash):  # An earlier file may have done the harm, so try afresh.
                return self._run_in_child(file, task, progress)
        return self._run_in_child(file, task, progress)

    def _run_in_child(self, file: Path, task: Callable[[Progress], T], progress: Progress) -> T:
        child, stage = self._child or self._start(), _STARTING
        with suppress(BrokenPipeError), writing_to_a_pipe():  # If it has died, the events say so.
            _send(child.stdin, task)
        while True:
            limit = {_STARTING: _START_UP, READING: self._read_timeout}.get(stage, _SILENCE)
            try:
                kind, *values = self._next_event(min(limit, _SILENCE))
            except queue.Empty:
                child.kill()
                self._stop()
                hint = ""
                if stage == READING:
                    hint = "; it may be damaged, or need a longer --read-timeout"
                raise TimeoutError(
                    f"gave up on {file} after {limit:g} s of {stage}{hint}"
                ) from None
            if kind == "started":
                stage = READING
            elif kind == "progress":
                stage = values[0]
                if stage.startswith(f"{READING} "):  # A task that reads several files names each.
                    file, stage = Path(stage.removeprefix(f"{READING} ")), READING
                progress(*values)
            elif kind == "warning":
                warn(values[0])
            elif kind == "result":
                return values[0]
            elif kind == "error":
                raise values[0]
            else:
                raise Crash(_crash_message(file, stage, self._stop()))

    def _next_event(self, seconds: float) -> Any:
        """In short waits, as on Windows Ctrl-C does not end one."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            with suppress(queue.Empty):
                return self._events.get(timeout=0.1)
        return self._events.get_nowait()

    def _start(self) -> subprocess.Popen[bytes]:
        # HDF5, netCDF and others print their own pages about a bad file, which our one line covers.
        self._child = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._events = queue.SimpleQueue()
        _listen(self._child.stdout, self._events.put, ("end",))
        return self._child

    def _stop(self) -> int:
        """Gives the exit status. A child that is at work is interrupted, and tidies up."""
        child, self._child = self._child, None
        if child is None or child.stdin is None:
            return 0
        with suppress(BrokenPipeError), writing_to_a_pipe():
            child.stdin.close()
        with suppress(subprocess.TimeoutExpired):
            return child.wait(_GRACE)
        child.kill()
        return child.wait(_SILENCE)


def _crash_message(file: Path, stage: str, status: int) -> str:
    how = cause_of_exit(status)
    if how == "SIGKILL":
        return (
            f"{file}: killed during {stage}, as happens when memory runs out; crop or resample it"
        )
    if stage == READING:
        return f"cannot read {file}: its reader crashed ({how}), so it is probably damaged"
    return f"{file}: crashed during {stage} ({how}); if the file is sound, please report this"


def _send(pipe: IO[bytes] | None, message: object) -> None:
    assert pipe is not None
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _listen(pipe: Any, take: Callable[[Any], object], last: object) -> None:
    """Pass on each message from a thread, and then `last`."""

    def listen() -> None:
        with pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                take(pickle.load(pipe))
        take(last)

    threading.Thread(target=listen, daemon=True).start()


def serve(incoming: int, outgoing: int) -> None:
    """The child. It leaves when its input closes, so it never outlives the command."""
    requests, replies = os.fdopen(incoming, "rb"), os.fdopen(outgoing, "wb")
    signal.signal(signal.SIGINT, signal.default_int_handler)
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def take(task: Any) -> None:
        tasks.put(task)
        if task is None:
            _thread.interrupt_main()
            time.sleep(_GRACE)
            os._exit(1)

    def report(stage: str, fraction: float) -> None:
        _send(replies, ("progress", stage, fraction))

    def pass_on(message: str) -> None:
        _send(replies, ("warning", message))

    _listen(requests, take, None)
    with suppress(KeyboardInterrupt):
        while (task := tasks.get()) is not None:
            _send(replies, ("started",))
            try:
                with warnings_sent_to(pass_on), options_spelled(as_flag):
                    reply: tuple[Any, ...] = ("result", task(report))
            except USER_ERRORS as error:
                reply = ("error", ValueError(one_line(error)))
            except Exception:
                reply = ("error", RuntimeError(f"this is a bug:\n{traceback.format_exc()}"))
            _send(replies, reply)
    os._exit(0)
