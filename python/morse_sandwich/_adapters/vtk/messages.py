"""VTK only logs its errors and warnings. This module captures them for the program."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

# The output window is one to a process.
_LOCK = threading.RLock()
_HEADER = re.compile(r"^(ERROR|Warning|Generic Warning): In .*\n(?:\w+ \(\w+\): )?", re.MULTILINE)
_ADDRESS = re.compile(r"^\(nullptr\): | \((0x)?[0-9a-fA-F]{8,}\)")
# The pipeline adds this to any failure, with a dump of its request that says nothing of the cause.
_FAILED_REQUEST = re.compile(r"returned failure for request")


class Complaints:
    def __init__(self) -> None:
        self.window = vtkStringOutputWindow()

    def has_failed(self) -> bool:
        return bool(_FAILED_REQUEST.search(self._text()))

    def _text(self) -> str:
        text = self.window.GetOutput()
        return text.decode(errors="replace") if isinstance(text, bytes) else text

    def of_kind(self, errors: bool) -> list[str]:
        """The errors or the warnings so far, each on one line."""
        parts = _HEADER.split(self._text())
        return [
            _ADDRESS.sub("", " ".join(message.split()))
            for kind, message in zip(parts[1::2], parts[2::2])
            if (kind == "ERROR") == errors and not _FAILED_REQUEST.search(message)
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
