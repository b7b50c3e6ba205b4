"""Print the manual's table of the errors in the size of a round hole. It takes a few minutes."""

import numpy as np

import morse_sandwich as ms
from shapes import round_hole

# The sides of a voxel, and the hole's radius.
CASES = [((1, 1, 1), 15), ((1, 1.5, 2), 30), ((1, 1, 3), 45), ((1, 1, 2), 15)]
CONNECTIVITIES = [None, "faces", "corners"]


def errors(spacing, radius, normal, offset):
    """By connectivity, the errors of the perimeter and of the area, in per cent."""
    values, place = round_hole(radius, normal, spacing, offset)
    for connectivity in CONNECTIVITIES:
        options = {"membranes": True, "max_cycles": 1, "connectivity": connectivity}
        table = ms.persistence(values, **options, **place).cycle_table()
        true = 2 * radius - table["level"][0]
        shares = table["perimeter"][0] / (2 * np.pi * true), table["area"][0] / (np.pi * true**2)
        yield 100 * (np.array(shares) - 1)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    normals = [(1, 0, 0), (0, 0, 1), (0, 1, 1), (1, 1, 0), (1, 1, 1), (1, 1, -1)]
    normals += rng.normal(size=(34, 3)).tolist()
    for spacing, radius in CASES:
        found = np.array([list(errors(spacing, radius, n, rng.random(3))) for n in normals])
        cells = [f"{e.min():+.1f} to {e.max():+.1f}" for e in found.reshape(len(found), -1).T]
        print(f"| {' × '.join(map(str, spacing))} | {radius} | {' | '.join(cells)} |", flush=True)
