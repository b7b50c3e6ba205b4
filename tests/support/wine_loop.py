"""An event loop with no sockets. Wine's lose wake-ups, and Zarr would wait for ever."""

import asyncio
import threading


class Loop(asyncio.BaseEventLoop):
    def __init__(self):
        super().__init__()
        self._selector, self._woken = self, threading.Event()

    def select(self, timeout):
        self._woken.wait(timeout)
        self._woken.clear()
        return []

    def _write_to_self(self):
        self._woken.set()

    def _process_events(self, events):
        assert not events


def install():
    asyncio.new_event_loop = Loop
