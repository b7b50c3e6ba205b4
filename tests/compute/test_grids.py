"""Arrays give the pairs that GUDHI finds, and cycles that meet the contract."""

import tracemalloc

import numpy as np
import pytest

import morse_sandwich as ms
from reference import Filtration, as_bytes, grid_simplices, rows
from samples import awkward_values, everything, noise, random_field


@pytest.mark.parametrize("seed", range(150))
def test_random_grids(seed):
    values, superlevel = random_field(np.random.default_rng(seed)), seed % 2 == 1
    diagram = everything(values, superlevel=superlevel)
    Filtration(values, grid_simplices(values.shape), superlevel).check(diagram)


def rough_slope(shape):
    return np.indices(shape).sum(axis=0) + 2.5 * noise(shape)


def waves(shape):
    z, y, x = np.indices(shape) * 0.55
    return np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)


@pytest.mark.parametrize(
    "values",
    [
        noise((13, 14, 15)),
        noise((15, 15, 15)) < 0.5,
        rough_slope((12, 13, 18)),
        waves((18, 17, 16)),
        noise((700, 2, 2)),
        noise((2, 2, 700)),
        noise((70, 61)),
        noise(9000),
        np.round(np.sin(np.arange(9000) / 300), 1),
    ],
    ids=lambda values: "x".join(map(str, values.shape)),
)
@pytest.mark.parametrize("superlevel", [False, True])
def test_grids_of_several_blocks(values, superlevel):
    diagram = everything(values, superlevel=superlevel)
    Filtration(values, grid_simplices(values.shape), superlevel).check(diagram)


@pytest.mark.parametrize("seed", range(12))
def test_long_lines_with_gaps_ties_and_nested_extrema(seed):
    rng, x = np.random.default_rng(seed), np.arange(8200)
    swing = (-1) ** x * abs(x - rng.integers(len(x)))
    values = (swing * (seed % 3 == 0) + rng.integers(0, 4, len(x))).astype(["i2", "f8"][seed // 6])
    mask = rng.random(len(x)) < rng.choice([1, 0.999, 0.6])
    mask[[0, 4095, 4096, 4097, -1]] = rng.random(5) < 0.5  # At the ends, and where blocks meet.
    diagram = everything(values, mask=mask, superlevel=seed % 2 == 1)
    Filtration(values, grid_simplices(x.shape), seed % 2 == 1, mask).check(diagram)


@pytest.mark.parametrize("dtype", [*"?bBhHiIqQefdg", ">i2", ">f4", ">f8", ">u8"])
@pytest.mark.parametrize("shape", [(4, 5, 6), (9, 11), (90,)])
@pytest.mark.parametrize("superlevel", [False, True])
def test_every_type_is_compared_exactly(dtype, shape, superlevel):
    dtype = np.dtype(dtype)
    values = np.random.default_rng(1).choice(awkward_values(dtype), shape).astype(dtype)
    diagram = everything(values, superlevel=superlevel)
    Filtration(values, grid_simplices(shape), superlevel).check(diagram)
    assert diagram.birth.dtype == diagram.death.dtype == dtype.newbyteorder("=")
    assert np.array_equal(diagram.birth, values.ravel()[diagram.birth_vertex])
    assert np.array_equal(diagram.death, values.ravel()[diagram.death_vertex])
    assert (diagram.persistence >= 0).all()
    assert (diagram.persistence[diagram.birth == diagram.death] == 0).all()


def test_persistence_of_integers_is_exact():
    top = 2**63 - 1
    diagram = ms.persistence(np.array([top - 1, top, -top - 1]))
    assert diagram.persistence.tolist() == [1.0, 2.0**64]


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), values.dtype, offset=1).reshape(values.shape)


@pytest.mark.parametrize(
    "view",
    [
        np.asfortranarray,
        np.transpose,
        unaligned,
        lambda a: a[::-1, ::2, 1:],
        lambda a: np.broadcast_to(a[:1], a.shape),
        lambda a: a[:, 2],
    ],
)
def test_strides_do_not_matter(view):
    values = view(noise((5, 8, 6)))
    Filtration(values, grid_simplices(values.shape)).check(everything(values))


@pytest.mark.parametrize(
    ("dtype", "order", "is_copied"),
    [
        *((dtype, "C", False) for dtype in ("?", "u1", "f2", "f4", "i8")),
        *(("f4", "F", True), (">f4", "C", True)),
    ],
)
def test_only_an_array_in_c_order_and_native_byte_order_is_not_copied(dtype, order, is_copied):
    values = np.ones((100, 100, 100), dtype, order)
    tracemalloc.start()
    ms.persistence(values)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak >= values.nbytes if is_copied else peak < values.nbytes / 10


@pytest.mark.parametrize("dtype", ["u1", "i4", "u4", "f2", "f4", "f8", "i8"])
@pytest.mark.parametrize("order_type", ["i1", "u8", "f4"])
def test_order_breaks_ties_before_the_id(dtype, order_type):
    rng = np.random.default_rng(2)
    values = rng.choice(awkward_values(np.dtype(dtype)), (4, 5, 6))
    order = rng.integers(-2, 2, values.shape).astype(order_type)
    for superlevel in (False, True):
        diagram = everything(values, order=order, superlevel=superlevel)
        Filtration(values, grid_simplices(values.shape), superlevel, order=order).check(diagram)


@pytest.mark.parametrize("shape", [(40,), (9, 9), (6, 6, 6)])
@pytest.mark.parametrize("periodic", [False, True])
def test_any_subset_of_dimensions(shape, periodic):
    whole = rows(everything(noise(shape), periodic=periodic))
    for bits in range(16):
        chosen = [p for p in range(4) if bits >> p & 1]
        part = everything(noise(shape), periodic=periodic, dimensions=chosen)
        assert rows(part) == [row for row in whole if row[0] in chosen]


def test_skipped_dimensions_skip_their_stage():
    stages = []
    ms.persistence(noise((6, 6, 6)), dimensions=(0, 2), progress=lambda s, _: stages.append(s))
    assert "extremum-saddle pairs" in stages
    assert "saddle-saddle pairs" not in stages


def test_threshold_is_strict_and_spares_infinite_classes():
    values = [0, 5, 3, 5, 4, 6, 7, 7, 7, 6, 6]
    kept = {
        limit: sorted(ms.persistence(values, superlevel=True, min_persistence=limit).persistence)
        for limit in (0, 1, 2, 100)
    }
    assert kept == {0: [1, 2, 7], 1: [2, 7], 2: [7], 100: [7]}
    plateau = [1, 1, 1, 0]
    assert len(ms.persistence(plateau)) == 1
    assert ms.persistence(plateau, min_persistence=-1).persistence.tolist() == [0, 1]


@pytest.mark.parametrize(
    "values", [noise((48, 48, 48)), rough_slope((40, 40, 40)), noise((400, 400)), noise(10**6)]
)
@pytest.mark.parametrize("cycles", [True, "short"])
def test_same_bytes_at_any_thread_count(values, cycles):
    one, *others = (
        as_bytes(everything(values, threads=threads, cycles=cycles, max_cycles=2000))
        for threads in (1, 2, 7)
    )
    assert all(other == one for other in others)


@pytest.mark.parametrize("superlevel", [False, True])
def test_the_row_orders_that_are_not_by_birth(superlevel):
    rng = np.random.default_rng(0)
    line = ms.persistence(rng.random(99), superlevel=superlevel)
    assert (np.diff(line.birth_vertex) > 0).all()
    image = ms.persistence(
        rng.random((12, 12)), superlevel=superlevel, ignore_boundary=True, periodic=(1, 0)
    )
    loops = image[image.dimension == 1]
    assert loops.is_finite.tolist() == [True] * (len(loops) - 1) + [False]
    assert ((np.diff(loops.death[:-1]) > 0) == superlevel).all()
