"""In blocks, the rows are those of the plain call, in the same order."""

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._api import blocks as api
from morse_sandwich._compute.blocks import cycles
from reference import CubicalFiltration, Filtration, columns, grid_simplices, random_grid
from samples import awkward_values, image, noise, ring

pytestmark = pytest.mark.filterwarnings("ignore:.*(NaN|fill value|colour picture)")


@pytest.mark.parametrize("seed", range(600))
def test_the_rows_of_the_plain_call(seed):
    values, options, blocks = random_grid(seed)
    found = ms.persistence(values, blocks=blocks, threads=1 + seed % 3, **options)
    assert columns(found) == columns(ms.persistence(values, **options))


@pytest.mark.parametrize("connectivity", [None, "faces", "corners"])
@pytest.mark.parametrize("shape", [(41, 37, 45), (300, 260)])
def test_larger_fields(shape, connectivity):
    from scipy.ndimage import gaussian_filter

    for values in (noise(shape), gaussian_filter(noise(shape), 1.5)):
        options = {"connectivity": connectivity, "periodic": (True, *[False] * (len(shape) - 1))}
        found = ms.persistence(values, blocks=17, **options)
        assert columns(found) == columns(ms.persistence(values, **options))


@pytest.mark.parametrize("dtype", "?bHiIqQefd")
@pytest.mark.parametrize("seed", range(6))
def test_extreme_values_beside_removed_vertices(dtype, seed):
    values = np.random.default_rng(seed).choice(awkward_values(np.dtype(dtype)), (5, 6, 7))
    options = {"mask": noise(values.shape) < 0.8, "superlevel": seed % 2, "min_persistence": -1}
    options["connectivity"] = [None, "faces", "corners"][seed % 3]
    assert columns(ms.persistence(values, blocks=3, **options)) == columns(
        ms.persistence(values, **options)
    )


@pytest.mark.parametrize("seed", range(90))
def test_cycles_from_small_boxes(seed, monkeypatch):
    monkeypatch.setattr(cycles, "_FIRST_TILE", 2)
    values, options, blocks = random_grid(seed, longest=9)
    options.pop("nodata", None)
    found = ms.persistence(values, blocks=blocks, cycles=[True, "short"][seed % 2], **options)
    superlevel, mask, periodic = (options[key] for key in ("superlevel", "mask", "periodic"))
    if options["connectivity"]:
        whole = CubicalFiltration(values, options["connectivity"], superlevel, mask, periodic)
    else:
        whole = Filtration(values, grid_simplices(values.shape, periodic), superlevel, mask)
    for row in np.flatnonzero(found.dimension == 1):
        whole.check_cycle(found, row)


def test_a_cycle_that_needs_too_large_a_box_is_left_out(monkeypatch):
    values = ring(100)
    values[2:5, 2:5, 3] = 0
    values[3, 3, 3] = 5
    monkeypatch.setattr(api, "available_bytes", lambda: 128 * 40**3)
    with pytest.warns(UserWarning, match="1 of 2 cycles are left out.*64,000 vertices"):
        found = ms.persistence(values, blocks=50, cycles="short", min_persistence=0.3, dimensions=1)
    assert [len(found.cycle(i)) > 0 for i in range(len(found))] == [True, False]


def test_vtk_data_components_and_geometry():
    vectors = noise((6, 7, 8, 2))
    grid = image(vectors[..., 0], spacing=(1, 2, 3), origin=(4, 5, 6))
    for data, options in (
        (grid, {"periodic": (True, False, False)}),
        (grid.cast_to_structured_grid(), {}),
        (vectors, {"component": "magnitude", "spacing": 2}),
        (np.ma.masked_greater(vectors[None, ..., 1], 0.9), {}),
        (vectors[..., 0].astype(">f4").T, {"mask": noise(6 * 7 * 8) < 0.9}),
    ):
        found, expected = (
            ms.persistence(data, cycles="short", **options, blocks=n) for n in (3, None)
        )
        assert found.to_polydata() == expected.to_polydata()
        assert found.cycles_to_polydata() == expected.cycles_to_polydata()


def test_the_warnings_are_those_of_the_plain_call(recwarn):
    values = noise((9, 9, 9))
    values[4], values[0, 0, 0] = np.nan, 1e35
    ms.persistence(values, periodic=True)
    ms.persistence(values, periodic=True, blocks=4)
    messages = [str(warning.message) for warning in recwarn]
    assert len(messages) == 4 and messages[:2] == messages[2:] and "81 NaN" in messages[0]


class Lazy:
    """A field of any size that is 0 but for a few values, and notes what is read of it."""

    dtype = np.dtype("i1")

    def __init__(self, shape, values):
        self.shape, self.values, self.largest = shape, values, 0

    def __getitem__(self, window):
        block = np.zeros([part.stop - part.start for part in window], self.dtype)
        self.largest = max(self.largest, block.size)
        for index, value in self.values.items():
            if all(part.start <= i < part.stop for i, part in zip(index, window)):
                block[tuple(i - part.start for i, part in zip(index, window))] = value
        return block


def test_only_a_block_is_read_at_a_time():
    lazy = Lazy((60, 70, 80), {(20, 40, 60): -3, (59, 1, 1): -5, (33, 20, 7): 4})
    found = ms.persistence(lazy, blocks=20)
    assert lazy.largest == 21**3
    assert [found.intervals(p).tolist() for p in (0, 2)] == [[[-5, np.inf], [-3, 0]], [[0, 4]]]


def test_ids_past_32_bits_survive_the_steps_and_the_files(tmp_path):
    """The last two blocks of a huge grid, which are merged as if they were all of it."""
    from morse_sandwich._base.job import Job
    from morse_sandwich._compute.blocks.layout import Layout
    from morse_sandwich._compute.blocks.pairs import PairsInBlocks
    from morse_sandwich._compute.blocks.steps import Steps
    from morse_sandwich._model.domain import Grid
    from morse_sandwich._model.options import Features, Homology, Threshold
    from morse_sandwich._model.placement import Placement
    from morse_sandwich._model.volume import Samples, Volume

    n, values = 4096, noise((5, 5, 9))
    grid = Grid((n,) * 3, (False,) * 3, Placement().geometry((n,) * 3))
    layout = Layout(grid, [[], [], []])
    layout.cuts = [[n - 5, n - 1], [n - 5, n - 1], [n - 9, n - 5, n - 1]]
    layout.root = (0, 1), (0, 1), (0, 2)
    steps, job = Steps(layout, "float64", False, 0b1111, Threshold()), Job()
    halves = zip(layout.leaves(layout.root), (values[..., :5], values[..., 4:]))
    whole = steps.merge(
        [steps.reduce(leaf, Samples(half, None), job) for leaf, half in halves], job
    )
    pairs = PairsInBlocks.of_grid(
        Volume(grid, "f", values.dtype, None), steps, whole, Homology(), 0
    )
    found, expected = pairs.diagram(Features(), job), ms.persistence(values)
    index = np.add(
        np.unravel_index(expected.birth_vertex, values.shape), [[n - 5], [n - 5], [n - 9]]
    )
    ids = np.ravel_multi_index(index, (n,) * 3).tolist()
    assert found.birth_vertex.tolist() == ids and min(ids) > 2**35
    assert found.to_polydata()["Coordinates"][:-2:2].tolist() == index[::-1].T.tolist()
    for suffix in (".npz", ".vtp", ".vtu", ".csv"):
        found.save(tmp_path / f"d{suffix}")
        assert columns(ms.load(tmp_path / f"d{suffix}")) == columns(found)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (noise((5, 5)), {"regions": True}, "regions does not work in blocks"),
        (noise((5, 5)), {"ignore_boundary": True}, "ignore_boundary does not work in blocks"),
        (noise((5, 5)), {"order": noise(25)}, "order does not work in blocks"),
        (noise(9), {}, "fewer than 2 dimensions does not work in blocks"),
        (ms.Mesh([[0, 1, 2]]), {"scalars": [1, 2, 3]}, "a mesh.* does not work in blocks"),
        (noise((5, 5)), {"blocks": 1}, "blocks must be at least 2"),
        (noise((5, 5)), {"blocks": (2, 2, 2)}, "blocks has 3 sizes, but needs 2"),
        (noise((5, 5)), {"mask": noise(7)}, "mask has the shape"),
        (noise((2, 5)), {"periodic": True}, "needs at least 3"),
    ],
)
def test_what_does_not_work_is_refused_by_name(data, options, message):
    with pytest.raises(ValueError, match=message):
        ms.persistence(data, **{"blocks": 3, **options})


def test_progress_rises_and_can_cancel():
    fractions = []
    ms.persistence(noise((30, 30, 30)), blocks=8, progress=lambda _, done: fractions.append(done))
    assert fractions == sorted(fractions) and fractions[-2:] == [0.85, 1]

    def cancel(stage, done):
        if done > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        ms.persistence(Lazy((4000,) * 3, {}), blocks=128, progress=cancel)


def test_a_checkpoint(tmp_path):
    values, reads, allowed = noise((20, 21, 22)), [], 10

    class Failing:
        shape, dtype = values.shape, values.dtype

        def __getitem__(self, window):
            reads.append(window)
            if len(reads) > allowed:
                raise OSError("the disk is gone")
            return values[window]

    def run(data, **options):
        return ms.persistence(data, **{"blocks": 7, **options}, checkpoint=tmp_path, threads=1)

    with pytest.raises(OSError, match="the disk is gone"):
        run(Failing())
    saved = sorted(tmp_path.glob("part_*"))
    assert saved
    for options in ({"superlevel": True}, {"blocks": 8}, {"min_persistence": 0.1}):
        with pytest.raises(ValueError, match=f"is of other options \\({next(iter(options))}\\)"):
            run(values, **options)
    changed = values.copy()
    changed[1, 1, 1] = 0.5
    for data, options in ((changed, {}), (values, {"mask": changed != 0.5})):
        with pytest.raises(ValueError, match="is of other data"):
            run(data, **options)
    whole = saved[0].read_bytes()
    saved[0].write_bytes(whole[:-200])
    with pytest.raises(ValueError, match="is damaged"):
        run(values)
    saved[0].write_bytes(whole)

    reduced = []
    with pytest.MonkeyPatch.context() as patch:
        reduce = api.Steps.reduce
        patch.setattr(api.Steps, "reduce", lambda *given: reduced.append(1) or reduce(*given))
        assert columns(run(values)) == columns(ms.persistence(values)) == columns(run(values))
    assert len(reduced) == 27 - allowed
    assert len(list(tmp_path.glob("part_*"))) == 1
