"""Closing ParaView's welcome dialog with the mouse, as a new user does."""

from __future__ import annotations

import subprocess
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager


def xdotool(env: Mapping[str, str], *arguments: object) -> list[str]:
    command = ["xdotool", *map(str, arguments)]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=30, check=False)
    return done.stdout.split()


def window(env: Mapping[str, str], title: str) -> str | None:
    return next(iter(xdotool(env, "search", "--onlyvisible", "--name", title)), None)


def click_welcome(env: Mapping[str, str]) -> bool:
    """Click its Close button. Gives whether the dialog was there."""
    dialog = window(env, "^Welcome")
    lines = xdotool(env, "getwindowgeometry", "--shell", dialog) if dialog else []
    if size := dict(line.split("=") for line in lines):
        corner = int(size["WIDTH"]) - 50, int(size["HEIGHT"]) - 22
        xdotool(env, "mousemove", "--window", dialog, *corner, "click", 1, "sleep", 0.3)
    return bool(size)


@contextmanager
def closing_welcome(env: Mapping[str, str]) -> Iterator[None]:
    """Whenever it appears."""
    is_over = threading.Event()

    def watch() -> None:
        while not is_over.wait(0.3):
            click_welcome(env)

    thread = threading.Thread(target=watch)
    thread.start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()
