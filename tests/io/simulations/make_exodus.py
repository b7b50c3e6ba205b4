"""Writes the files in exodus/ through Sandia's C library. See README.md."""

import ctypes
from itertools import combinations, permutations, product

import numpy as np

library = ctypes.CDLL("libexoIIv2c.so")
ELEMENT_BLOCK, NODAL = 1, 14


def call(name, *arguments):
    def plain(value):
        if isinstance(value, np.ndarray):
            return value.ctypes.data_as(ctypes.c_void_p)
        if isinstance(value, list):
            return (ctypes.c_char_p * len(value))(*(text.encode() for text in value))
        if isinstance(value, int):
            return ctypes.c_int64(value)
        return value.encode() if isinstance(value, str) else value

    status = getattr(library, name)(*map(plain, arguments))
    assert status >= 0, name
    return status


def write(path, points, blocks, steps):
    """Each step has its time, its nodal variables, and one element variable for block 1."""
    file = call("ex_create_int", path, 8, np.array([8], "i4"), np.array([8], "i4"), 602)
    count = sum(len(cells) for _, cells in blocks)
    call("ex_put_init", file, "a unit cube", 3, len(points), count, len(blocks), 0, 0)
    call("ex_put_coord", file, *points.T.copy())
    for number, (kind, cells) in enumerate(blocks, 1):
        call("ex_put_block", file, ELEMENT_BLOCK, number, kind, *cells.shape, 0, 0, 0)
        call("ex_put_conn", file, ELEMENT_BLOCK, number, (cells + 1).astype("i4"), None, None)
    call("ex_put_names", file, ELEMENT_BLOCK, ["steel", "rubber"][: len(blocks)])
    for kind, names in ((NODAL, list(steps[0][1])), (ELEMENT_BLOCK, ["stress"])) if steps else ():
        call("ex_put_variable_param", file, kind, len(names))
        call("ex_put_variable_names", file, kind, len(names), names)
    for step, (time, nodal, stress) in enumerate(steps, 1):
        call("ex_put_time", file, step, np.array([time], float))
        for index, values in enumerate(nodal.values(), 1):
            call("ex_put_var", file, step, NODAL, index, 1, len(values), values.copy())
        call("ex_put_var", file, step, ELEMENT_BLOCK, 1, 1, len(stress), stress)
    call("ex_close", file)


# Each of eight small cubes is six tetrahedra, with nodes on their edges and on their faces.
PARTS = [*combinations(range(4), 1), (0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
PARTS += [(0, 1, 2), (0, 1, 3), (1, 2, 3), (0, 2, 3)]
numbers, cells = {}, []
for start, axes in product(product(range(2), repeat=3), permutations(np.eye(3, dtype=int))):
    corners = 6 * np.cumsum([start, *axes], axis=0)
    nodes = (tuple(corners[list(part)].sum(axis=0) // len(part)) for part in PARTS)
    cells.append([numbers.setdefault(node, len(numbers)) for node in nodes])
points, cells = np.array(list(numbers)) / 12, np.array(cells)

steps = []
for step, time in enumerate((0, 1, 1)):
    nodal = {"heat": 300 + step + 1e-6 * points @ [1, 10, 100]}
    nodal |= {f"vel_{axis}": along for axis, along in zip("xyz", points.T)}
    nodal |= {f"disp_{axis}": along * (step == 2) for axis, along in zip("xyz", points.T)}
    steps.append((time, nodal, np.arange(24.0)))
write("exodus/cube.e-s002", points, [("TETRA14", cells[:24]), ("TETRA14", cells[24:])], steps)
write("exodus/far.gen", points + 1e7, [("TETRA10", cells[:, :10].copy())], [])
