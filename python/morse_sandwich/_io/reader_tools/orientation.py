"""This module handles the Orientation tag of TIFF and Exif, which says which way is up."""

from __future__ import annotations

import numpy as np

from ..._model.placement import Placement

# From a stored (column, row) to a shown one.
_TURNS = {
    2: [[-1, 0], [0, 1]],
    3: [[-1, 0], [0, -1]],
    4: [[1, 0], [0, -1]],
    5: [[0, 1], [1, 0]],
    6: [[0, -1], [1, 0]],
    7: [[0, -1], [-1, 0]],
    8: [[0, 1], [-1, 0]],
}


def upright(placement: Placement, orientation: int, size: tuple[int, ...]) -> Placement:
    """Turned so that the picture covers what an upright copy of it would."""
    if orientation not in _TURNS:
        return placement
    turn = np.eye(3)
    turn[:2, :2] = _TURNS[orientation]
    steps = turn @ placement.steps
    return Placement.of(steps, placement.origin - np.minimum(steps, 0) @ (np.array(size) - 1))
