"""This module opens a picture with Pillow, without Pillow's limit on its size."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..._base.checks import require

_LOCK = threading.RLock()


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """Pillow takes a large picture for an attack, by a limit that is one to a process."""
    pillow = require("PIL.Image", f"reading {path.name}", "pillow")
    with _LOCK:
        limit, pillow.MAX_IMAGE_PIXELS = pillow.MAX_IMAGE_PIXELS, None
        try:
            with pillow.open(path, formats=["PNG", "JPEG", "BMP", "TIFF", "GIF"]) as picture:
                yield picture
        finally:
            pillow.MAX_IMAGE_PIXELS = limit
