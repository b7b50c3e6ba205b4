"""Slow, independent answers for rings and membranes."""

from collections import Counter
from itertools import product

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_matrix, hstack
from scipy.sparse.csgraph import dijkstra

import morse_sandwich as ms
from morse_sandwich._api.persistence import diagram_of


def sides(face):
    return zip(face, [*face[1:], face[0]])


def check_rings(reference, diagram, values, superlevel=False):
    """The definitions, against a plain matrix reduction. Gives the rings' edges by row."""
    values, table = np.ravel(values), diagram.cycle_table()
    rings = {row: diagram.cycle(row).tolist() for row in table["row"]}
    for (row, edges), level in zip(rings.items(), table["level"]):
        assert len({frozenset(edge) for edge in edges}) == len(edges) >= 3
        assert all(degree % 2 == 0 for degree in Counter(np.ravel(edges)).values())
        on_ring = values[np.ravel(edges)]
        assert (on_ring >= level if superlevel else on_ring <= level).all()
        death = reference.rank[diagram.death_vertex[row]] if diagram.is_finite[row] else np.inf
        assert reference.bounds_at(edges) == death
        assert max(map(reference.rank.get, np.ravel(edges))) < death
    assert reference.independent([rings[row] for row in rings if not diagram.is_finite[row]])
    return rings


def check_membranes(reference, diagram):
    cells = {frozenset(map(frozenset, sides(cell))) for cell in reference.two_cells()}
    for row in diagram.cycle_table()["row"]:
        faces = diagram.membrane(row).tolist()
        if not diagram.is_finite[row]:
            assert faces == []
            continue
        outlines = [frozenset(map(frozenset, sides(face))) for face in faces]
        assert len(set(outlines)) == len(faces)
        assert set(outlines) <= cells
        counts = Counter(edge for outline in outlines for edge in outline)
        rim = set(map(frozenset, diagram.cycle(row).tolist()))
        assert {edge for edge, count in counts.items() if count % 2} == rim
        assert max(np.ravel(faces), key=reference.rank.get) == diagram.death_vertex[row]


def areas(faces, points):
    """Of triangles, or of rectangles."""
    corners = points[np.asarray(faces)]
    spans = np.cross(corners[:, 1] - corners[:, 0], corners[:, -1] - corners[:, 0])
    return np.linalg.norm(spans, axis=1) / (2 if corners.shape[1] == 3 else 1)


def least_area(cells, edges, points):
    """The least area of a chain of these cells whose boundary is the cycle, by a linear program.

    It tries each orientation of the cycle's loops. It is infinite if none bounds over the reals.
    """
    number, entries = {}, []
    for column, cell in enumerate(cells):
        for a, b in sides(cell):
            entries.append(
                (np.sign(b - a), number.setdefault(frozenset((a, b)), len(number)), column)
            )
    signs, *places = np.array(entries).T
    boundary, least = coo_matrix((signs, places)), np.inf
    loop = np.cumsum(np.r_[False, edges[1:, 0] != edges[:-1, 1]])
    for turns in product([1], *[[1, -1]] * loop[-1]):
        wanted = np.zeros(len(number))
        for (a, b), turn in zip(edges.tolist(), np.take(turns, loop)):
            wanted[number[frozenset((a, b))]] = turn * np.sign(b - a)
        cost = np.tile(areas(cells, points), 2)
        solved = linprog(cost, A_eq=hstack([boundary, -boundary]), b_eq=wanted)
        least = min(least, solved.fun if solved.success else np.inf)
    return least


def shortest_basis(reference, points):
    """The total length of the shortest basis of loops: greedily, from every shortest-path tree."""
    edges = np.array([face for face in reference.faces if len(face) == 2])
    lengths = np.linalg.norm(points[edges[:, 0]] - points[edges[:, 1]], axis=1)
    reference.chain([])
    # Each edge as a sum of the edges that are no pivot, which makes sums of edges into classes.
    classes = {}
    for edge, bit in reference._edge_bit.items():
        column = reference._reduced.get(bit + 1, (0,))[0]
        classes[bit] = 0 if column else 1 << bit
        column &= ~(1 << bit)
        while column:
            classes[bit] ^= classes[column.bit_length() - 1]
            column ^= 1 << column.bit_length() - 1
        classes[edge] = classes[edge[::-1]] = classes[bit]

    graph, shortest = coo_matrix((lengths, edges.T), (len(points),) * 2), {}
    for distance, previous in zip(*dijkstra(graph, directed=False, return_predecessors=True)):
        path = {}
        for v in np.argsort(distance).tolist():
            path[v] = path[previous[v]] ^ classes[previous[v], v] if previous[v] >= 0 else 0
        for (a, b), length in zip(edges.tolist(), lengths + distance[edges].sum(axis=1)):
            if length < shortest.get(loop := path[a] ^ path[b] ^ classes[a, b], np.inf):
                shortest[loop] = length
    basis, total = {}, 0
    for loop in sorted(shortest, key=shortest.get):
        left = loop
        while left.bit_length() in basis:
            left ^= basis[left.bit_length()]
        if left:
            basis[left.bit_length()], total = left, total + shortest[loop]
    return total


def length_in_least_ball(values, diagram, row, **options):
    """The length of a short cycle at half life, in the least ball round the death vertex.

    The values up to the level are replaced by the distance from that vertex, below all the others.
    """
    sign, death = -1 if options.get("superlevel") else 1, diagram.death_vertex[row]
    level = (float(diagram.birth[row]) + float(diagram.death[row])) / 2
    steps = map(
        np.subtract, np.indices(values.shape, sparse=True), np.unravel_index(death, values.shape)
    )
    distance, rising = np.sqrt(sum(step**2.0 for step in steps)), sign * values.astype("f8")
    field = sign * np.where(
        rising <= sign * level, distance - distance.max() - 1 + rising.min(), rising
    )
    loops = ms.persistence(field, dimensions=1, **options)
    rows = np.flatnonzero(loops.is_finite & (loops.death_vertex == death))
    chosen = {"dimensions": 1, "cycles": "short", "selected_pairs": rows[:1].tolist()}
    return diagram_of(field, options | chosen).cycle_table()["length"][0]
