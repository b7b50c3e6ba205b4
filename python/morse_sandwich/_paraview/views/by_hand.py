"""This module presets a filter that the user makes from ParaView's menu.

A script and a state keep the defaults that were released. From the menu, a filter starts with the
settings that give a useful picture after Apply.
"""

from __future__ import annotations

import sys
from types import FrameType
from typing import Any

from .event_loop import in_gui

_SETTINGS = {
    "DMSSkeleton": {"SuggestThreshold": 1},
    "DMSTrack": {"MergesAndSplits": 0},
    "DMSCompare": {"EmbedInDomain": 1},
}


def preset(proxy: Any) -> None:
    if proxy.GetXMLName() in _SETTINGS and in_gui() and not _is_called_by_a_script():
        for name, value in _SETTINGS[proxy.GetXMLName()].items():
            proxy.GetProperty(name).SetElement(0, value)
        proxy.UpdateVTKObjects()


def _is_called_by_a_script() -> bool:
    """If a menu made the filter, then all the Python on the stack is this package's own."""
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("morse_sandwich."):
        frame = frame.f_back
    return frame is not None
