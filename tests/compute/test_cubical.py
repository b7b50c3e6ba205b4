"""Cubical grids, against GUDHI's cubical complexes and plain linear algebra."""

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich.filters import SegmentFilter, SimplifyFilter
from reference import CubicalFiltration, as_bytes, betti, cubical_pairs, rows
from samples import everything, image, noise, outputs, random_field, run_filter, watched

pytestmark = pytest.mark.parametrize("connectivity", ["faces", "corners"])


def random_options(rng, shape):
    wraps = (rng.random(len(shape)) < 0.5) & (np.array(shape) > 2) & (rng.random() < 0.4)
    mask = rng.random(shape) < rng.choice([0.5, 0.9]) if rng.random() < 0.4 else None
    return {"superlevel": bool(rng.integers(2)), "mask": mask, "periodic": wraps}


@pytest.mark.parametrize("seed", range(150))
def test_pairs_and_cycles(seed, connectivity):
    rng = np.random.default_rng(seed)
    values = random_field(rng)
    options = random_options(rng, values.shape)
    filtration = CubicalFiltration(values, connectivity, **options)
    raw, short = (
        everything(values, connectivity=connectivity, cycles=kind, **options)
        for kind in (True, "short")
    )
    filtration.check(raw)
    filtration.check(short)
    if raw.dimension.tolist().count(1):
        lengths = [d.cycles_to_polydata()["Length"].max() for d in (short, raw)]
        assert lengths[0] <= lengths[1] + 1e-9


@pytest.mark.parametrize("seed", range(8))
def test_larger_fields_on_any_threads_and_by_dimension(seed, connectivity):
    rng = np.random.default_rng(seed)
    shape = (21, 24, 27) if seed % 4 else (130, 150)
    values = rng.integers(0, rng.choice([3, 60000]), shape).astype(rng.choice(["u2", "f4", "i8"]))
    options = {"connectivity": connectivity, **random_options(rng, shape)}
    expected = cubical_pairs(values, **options)
    one, many = (everything(values, threads=n, max_cycles=50, **options) for n in (1, 4))
    assert rows(one) == expected
    assert as_bytes(one) == as_bytes(many)
    for p in range(4):
        found = everything(values, dimensions=p, cycles=False, **options)
        assert rows(found) == [row for row in expected if row[0] == p]


@pytest.mark.parametrize("shape", [(20, 23), (7, 8, 9)])
def test_mirroring_and_transposing_change_no_value(shape, connectivity):
    values = np.round(noise(shape) * 9)

    def intervals(turned):
        diagram = ms.persistence(turned, connectivity=connectivity)
        return [sorted(diagram.intervals(p).tolist()) for p in range(3)]

    turns = [values.T, np.moveaxis(values, 0, 1), *(np.flip(values, a) for a in range(len(shape)))]
    assert [intervals(turned) for turned in turns] == [intervals(values)] * len(turns)


def test_a_circle_one_pixel_wide(connectivity):
    from skimage.draw import circle_perimeter

    values = np.ones((33, 33))
    values[circle_perimeter(16, 16, 12)] = 0
    diagram = ms.persistence(values, connectivity=connectivity, cycles="short")
    if connectivity == "faces":
        assert diagram.betti(0)[0] > 20 and diagram.betti(0)[1] == 0
    else:
        assert diagram.betti(0).tolist() == [1, 1, 0]
        assert set(diagram.top(1, dimension=1).cycle(0).flat) == set(np.flatnonzero(values == 0))


@pytest.mark.parametrize("axes", [2, 3])
def test_a_tight_cycle_hugs_a_square_post(axes, connectivity):
    values = noise((5, 30, 30)[-axes:]) + np.hypot(*np.ogrid[-15:15, -15:15])
    values[..., 10:20, 10:20] = 100
    values[..., 14, 20:] = 50  # The loop closes here, next to the post.
    loop = ms.persistence(values, connectivity=connectivity, cycles="short").top(1, dimension=1)
    expected = 44 if connectivity == "faces" else 36 + 4 * np.sqrt(2)
    assert loop.cycles_to_polydata()["Length"][0] == pytest.approx(expected)


def test_ignoring_the_boundary_takes_the_other_connectivity(connectivity):
    values, other = noise((15, 16)), "faces" if connectivity == "corners" else "corners"
    found = everything(values, connectivity=connectivity, ignore_boundary=True)
    merges = [(1, d, b) for p, b, d in cubical_pairs(values, other, True) if p == 0 and d >= 0]
    assert [row for row in rows(found) if row[0] == 1] == sorted(merges)


@pytest.mark.parametrize("suffix", [".npz", ".vtp", ".vtu", ".csv"])
def test_a_saved_diagram_records_it(tmp_path, suffix, connectivity):
    for kind in (connectivity, None):
        diagram = ms.persistence(noise((5, 6, 7)), connectivity=kind)
        diagram.save(tmp_path / f"d{suffix}")
        loaded = ms.load(tmp_path / f"d{suffix}")
        assert (loaded.connectivity, rows(loaded)) == (kind, rows(diagram))


def test_the_filters(connectivity):
    values = noise((6, 7, 8))
    lines, _ = run_filter(image(values), Connectivity=connectivity)
    expected = ms.persistence(values, connectivity=connectivity)
    assert lines["Death"][:-1].tolist() == expected.death.tolist()
    for kind, name, function in (
        (SimplifyFilter, "Simplified", ms.simplify),
        (SegmentFilter, "Basin", ms.segment),
    ):
        found, *_ = outputs(
            watched(kind(), image(values), Connectivity=connectivity, MinPersistence=0.2)
        )
        expected = function(values, min_persistence=0.2, connectivity=connectivity)
        assert found[name].tolist() == expected.ravel().tolist()


def test_what_is_no_grid_is_refused(connectivity):
    grid = image(noise((4, 5, 6)))
    assert betti(ms.persistence(grid.cast_to_structured_grid(), connectivity=connectivity))[0] == 1
    for data in ((ms.Mesh([[0, 1]]), [1, 2]), (grid.cast_to_unstructured_grid(),)):
        with pytest.raises(ValueError, match="connectivity is for grids"):
            ms.persistence(*data, connectivity=connectivity)
    with pytest.raises(ValueError, match="connectivity cannot be combined with blanked cells"):
        ms.persistence(grid.cast_to_structured_grid().hide_cells([7]), connectivity=connectivity)
    with pytest.raises(ValueError, match=r"'faces' \(4 neighbours.*not 8"):
        ms.persistence(grid, connectivity=8)
