"""Distances, against SciPy's assignment solver and its maximum matching."""

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

import morse_sandwich as ms
from samples import noise


def moves_between(a, b):
    """Each pair goes to one of the other diagram, or to the diagonal."""
    moves = np.zeros((len(a) + len(b),) * 2)
    moves[: len(a), : len(b)] = abs(a[:, None] - b).max(axis=2)
    moves[: len(a), len(b) :], moves[len(a) :, : len(b)] = np.diff(a) / 2, np.diff(b).T / 2
    return moves


def by_scipy(a, b, p):
    moves = moves_between(a, b)
    lengths, low, high = np.unique(moves), 0, len(np.unique(moves)) - 1
    while low < high:
        middle = (low + high) // 2
        is_enough = (maximum_bipartite_matching(csr_matrix(moves <= lengths[middle])) >= 0).all()
        low, high = (low, middle) if is_enough else (middle + 1, high)
    if p == np.inf or lengths[low] == 0:
        return lengths[low]
    with np.errstate(over="ignore"):  # No best matching costs more than its number of moves.
        costs = np.minimum((moves / lengths[low]) ** p, 2 * len(moves))
    return lengths[low] * costs[linear_sum_assignment(costs)].sum() ** (1 / p)


@pytest.mark.parametrize("p", [1, 1.5, 2, 8, 100, 1e4, np.inf])
@pytest.mark.parametrize("seed", range(14))
def test_it_agrees_with_scipy(seed, p):
    rng = np.random.default_rng(seed)
    fields = rng.random((2, *[rng.choice([5, 20, 45])] * 2))
    if seed % 7 == 1:
        fields += 1e7
    elif seed % 7 == 2:
        fields[:, 2, 2] = 1e12
    elif seed % 7 == 3:
        fields = np.round(fields * 12).astype("u1")
    elif seed % 7 == 4:
        fields[1] = fields[0] + 1e-9 * fields[1]
    elif seed % 7 == 5:
        fields *= [1e-200, 1e200][seed % 2]
    elif seed % 7 == 6:
        fields[1] = fields[1] ** 3 + 0.2
    a, b = (ms.persistence(field, superlevel=seed > 6) for field in fields)
    for dimension in (0, 1):
        x, y = (d[d.is_finite] for d in (a, b))
        expected = by_scipy(*(d.intervals(dimension, ascending=True) for d in (x, y)), p)
        assert ms.distance(x, y, dimension, p) == pytest.approx(expected, rel=1e-6, abs=0)
        assert ms.distance(a, a, dimension, p) == 0


@pytest.mark.parametrize("p", [2, 50, np.inf])
@pytest.mark.parametrize(
    "change",
    [
        lambda f: f + 0.1,
        lambda f: (f - 0.01).astype("f4"),
        lambda f: 1.2 * f,
        lambda f: f**1.5,
        lambda f: noise(f.shape, 1) + 0.1,
    ],
)
def test_a_field_against_a_changed_copy(change, p):
    """Here the matching is tight: few dots have a partner to spare."""
    a, b = (ms.persistence(f).intervals(1) for f in (noise((30, 30)), change(noise((30, 30)))))
    assert ms.distance(a, b, 1, p) == pytest.approx(by_scipy(a, b, p), rel=1e-6)


@pytest.mark.parametrize(("p", "expected"), [(1, 7), (2, 5), (np.inf, 4)])
def test_infinite_ends_are_matched_with_their_kind(p, expected):
    a, b = ms.persistence([0, 9, 5]), ms.persistence([-3, 9, 1])
    assert ms.distance(a, b, 0, p) == pytest.approx(expected)
    assert ms.distance(a, b[b.is_finite], 0, p) == np.inf
    a, b = (
        ms.persistence([-np.inf, 2, -np.inf, np.inf, 1]),
        ms.persistence([-np.inf, 5, -np.inf, np.inf, 5]),
    )
    assert ms.distance(a, b, 0, p) == pytest.approx(expected)


@pytest.mark.parametrize("superlevel", [False, True])
@pytest.mark.parametrize(("dtype", "offset"), [("i8", -(2**62)), ("u8", 2**63), ("g", 2**40)])
def test_values_that_a_double_would_round(dtype, offset, superlevel):
    fields = np.round(noise((2, 9, 9)) * 50).astype(dtype)
    plain, moved = (
        ms.distance(*(ms.persistence(f, superlevel=superlevel) for f in both), 0)
        for both in (fields.astype("f8"), fields + np.array(offset, dtype))
    )
    assert moved == pytest.approx(plain) and plain > 0


@pytest.mark.filterwarnings("ignore:.*fill value")
def test_it_says_when_it_cannot_be_exact():
    a, b = (ms.persistence(np.array([0, 2**62 + k, 1, 3, 2], "i8")) for k in (1, 3))
    assert ms.distance(a, a, 0) == 0
    with pytest.raises(ValueError, match="would not be exact"):
        ms.distance(a, b, 0)
    wide = ms.persistence([-1.7e308, 1.7e308, -1.6e308])
    assert ms.distance(wide, wide[~wide.is_finite], 0) == pytest.approx(1.65e308)


def test_threads_progress_and_cancelling():
    a, b = (ms.persistence(noise((90, 90), seed)) for seed in (0, 1))
    assert ms.distance(a, b, 1, threads=1) == ms.distance(a, b, 1, threads=5)

    def stop(stage, fraction):
        if stage == "matching":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ms.distance(a, b, 1, progress=stop)


@pytest.mark.parametrize("suffix", [".npz", ".vtp"])
def test_diagrams_that_cannot_be_compared(tmp_path, suffix):
    values = noise((6, 6))
    with pytest.raises(ValueError, match="sublevel sets and the other of superlevel"):
        ms.distance(ms.persistence(values), ms.persistence(values, superlevel=True), 0)
    ms.persistence(values, dimensions=0).save(tmp_path / f"d{suffix}")
    with pytest.raises(ValueError, match="computed without dimension 1"):
        ms.distance(ms.persistence(values), ms.load(tmp_path / f"d{suffix}"), 1)
    with pytest.raises(ValueError, match="p must be at least 1"):
        ms.distance(ms.persistence(values), ms.persistence(values), 0, 0.5)


@pytest.mark.parametrize("p", [1, 2, np.inf])
@pytest.mark.parametrize("seed", range(24))
def test_the_matching_has_every_row_once_and_costs_the_least(seed, p):
    fields = np.round(noise((2, *[[4, 12, 30][seed % 3]] * 2), seed) * [6, 1e9][seed % 2])
    fields[1] = fields[0] if seed % 8 == 7 else fields[1]
    dimension, superlevel = seed // 2 % 2, seed % 5 == 0
    a, b = (ms.persistence(f, min_persistence=-1, superlevel=superlevel) for f in fields)
    found, moves = ms.match(a, b, dimension, p), []
    for diagram, rows in zip((a, b), found.T):
        assert sorted(rows[rows >= 0]) == np.flatnonzero(diagram.dimension == dimension).tolist()
    for i, j in found:
        if min(i, j) < 0:
            moves.append((b.persistence[j] if i < 0 else a.persistence[i]) / 2)
            continue
        assert a.is_finite[i] == b.is_finite[j]
        moves.append(
            max(abs(a.birth[i] - b.birth[j]), a.is_finite[i] * abs(a.death[i] - b.death[j]))
        )
    ours, theirs = (d.intervals(dimension, ascending=True) for d in (a, b))
    first, second = (dots[np.isfinite(dots[:, 1])] for dots in (ours, theirs))
    forever = abs(ours[np.isinf(ours[:, 1]), 0] - theirs[np.isinf(theirs[:, 1]), 0])
    least = np.linalg.norm([by_scipy(first, second, p), *forever], p)
    assert np.linalg.norm([0, *moves], p) == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("superlevel", [False, True])
def test_arrays_of_intervals_and_a_matrix(superlevel):
    diagrams = [ms.persistence(noise((9, 9), seed), superlevel=superlevel) for seed in range(4)]
    expected = [[ms.distance(a, b, 0) for b in diagrams] for a in diagrams]
    mixed = [*diagrams[:2], *(d.intervals(0) for d in diagrams[2:])]
    assert ms.distance_matrix(iter(mixed), 0) == pytest.approx(np.array(expected))
    assert ms.distance([], [[3, 1] if superlevel else [1, 3]], 0) == 1
    assert ms.match([[0, np.inf], [5, np.inf]], [[1, np.inf]], 0).tolist() == [[0, 0], [1, -1]]
    for bad, cause in (
        ([[0, 1], [1, 0]], "both directions"),
        ([[0, np.nan]], "NaN"),
        ([1, 2], "shape"),
    ):
        with pytest.raises(ValueError, match=f"diagram 0 and diagram 1.*{cause}"):
            ms.distance_matrix([diagrams[0], bad], 0)
