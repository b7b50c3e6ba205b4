"""VTK reports trouble by logging it. This turns the log into something that a program can see."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

# The output window is one to a process.
_LOCK = threading.RLock()
_HEADER = re.compile(r"^(ERROR|Warning|Generic Warning): In .*\n(?:\w+ \(\w+\): )?", re.MULTILINE)


class Complaints:
    def __init__(self) -> None:
        self.window = vtkStringOutputWindow()

    def of_kind(self, errors: bool) -> list[str]:
        """The errors or the warnings so far, each on one line."""
        text = self.window.GetOutput()
        parts = _HEADER.split(text.decode(errors="replace") if isinstance(text, bytes) else text)
        return [
            " ".join(message.split())
            for kind, message in zip(parts[1::2], parts[2::2])
            if (kind == "ERROR") == errors
        ]


@contextmanager
def captured() -> Iterator[Complaints]:
    with _LOCK:
        complaints, window = Complaints(), vtkOutputWindow.GetInstance()
        verbosity = vtkLogger.GetCurrentVerbosityCutoff()
        shown = vtkOutputWindow.GetGlobalWarningDisplay()
        vtkOutputWindow.SetInstance(complaints.window)
        vtkOutputWindow.SetGlobalWarningDisplay(1)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
        try:
            yield complaints
        finally:
            vtkLogger.SetStderrVerbosity(verbosity)
            vtkOutputWindow.SetGlobalWarningDisplay(shown)
            vtkOutputWindow.SetInstance(window)
