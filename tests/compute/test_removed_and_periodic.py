"""Masks, NaN, blanking, periodic axes and ignore_boundary."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from reference import Filtration, as_bytes, betti, grid_simplices, rows
from samples import everything, image, noise, polylines, random_complex, random_field, run_filter


def random_case(seed):
    rng = np.random.default_rng(seed)
    values = random_field(rng, longest=7)
    periodic = [bool(n != 2 and rng.random() < 0.4) for n in values.shape]
    mask = rng.random(values.shape) < rng.choice([0.3, 0.7, 0.95, 1])
    reference = Filtration(values, grid_simplices(values.shape, periodic) or [[0]], seed % 2, mask)
    return values, {"periodic": periodic, "mask": mask, "superlevel": seed % 2}, reference


@pytest.mark.parametrize("seed", range(200))
def test_masks_and_periodic_axes(seed):
    values, options, reference = random_case(seed)
    reference.check(everything(values, **options))
    for p in range(4):
        part = everything(values, dimensions=[p], **options)
        assert rows(part) == [row for row in reference.pairs() if row[0] == p]


@pytest.mark.parametrize("shape", [(13, 14, 15), (50, 60), (5000,)])
@pytest.mark.parametrize("dtype", ["f2", "f4", "f8", "g"])
def test_nan_is_removed_with_one_warning(shape, dtype):
    values, mask = noise(shape).astype(dtype), noise(shape, 1) < 0.97
    values[noise(shape, 2) < 0.03] = np.nan
    with pytest.warns(UserWarning, match=f"^{np.isnan(values[mask]).sum()} NaN") as caught:
        diagram = everything(values, mask=mask, periodic=True, superlevel=dtype in ("f2", "f8"))
    assert [warning.filename.endswith("samples.py") for warning in caught] == [True]
    simplices = grid_simplices(shape, True)
    assert rows(diagram) == Filtration(values, simplices, dtype in ("f2", "f8"), mask).pairs()


@pytest.mark.parametrize("kept", [0.5, 0.999])
@pytest.mark.parametrize("superlevel", [False, True])
def test_a_long_line_with_gaps(kept, superlevel):
    values, mask = np.cumsum(noise(20_000) - 0.5).round(1), noise(20_000, 1) < kept
    diagram = everything(values, mask=mask, superlevel=superlevel)
    Filtration(values, grid_simplices(values.shape), superlevel, mask).check(diagram)


@pytest.mark.parametrize("periodic", [False, (False, True, False), True])
@pytest.mark.parametrize("kept", [0.7, 0.93])
def test_many_cavities(periodic, kept):
    values, mask = noise((11, 12, 13)), noise((11, 12, 13), 1) < kept
    simplices = grid_simplices(values.shape, periodic)
    expected = Filtration(values, simplices, keep=mask).pairs()
    assert rows(everything(values, mask=mask, periodic=periodic)) == expected
    assert (
        rows(everything(ms.Mesh(np.array(simplices)), values.ravel(), mask=mask.ravel()))
        == expected
    )


def test_tori():
    found = [betti(ms.persistence(noise((5,) * d), periodic=True)) for d in (1, 2, 3)]
    assert found == [(1, 1, 0), (1, 2, 1), (1, 3, 3, 1)]


def test_vtk_flags_go_x_y_z_and_array_flags_by_axis():
    values = noise((4, 5, 6))
    expected = as_bytes(everything(values, periodic=(False, False, True)))
    assert as_bytes(everything(image(values), periodic=(True, False, False))) == expected


def test_every_way_to_remove_a_vertex_agrees():
    values, keep = noise((5, 6, 7)), noise((5, 6, 7), 1) < 0.8
    expected = as_bytes(everything(values, mask=keep))
    assert as_bytes(everything(np.ma.masked_array(values, ~keep))) == expected
    assert as_bytes(everything(image(values), np.ma.masked_array(values, ~keep))) == expected
    for name, array, options in [
        ("keep", keep * 2.5, {"mask": "keep"}),
        ("vtkValidPointMask", keep.astype(np.int8), {}),
        ("vtkGhostType", np.where(keep, 1, 2).astype(np.uint8), {}),
    ]:
        grid = image(values)
        grid.point_data[name] = array.ravel()
        assert as_bytes(everything(grid, **options)) == expected


def test_resample_to_image_keeps_the_topology():
    from vtkmodules.vtkFiltersCore import vtkResampleToImage

    tube = pv.CylinderStructured(radius=[0.5, 0.75, 1], theta_resolution=40, z_resolution=4)
    tube["f"] = tube.points[:, 1]
    resample = vtkResampleToImage()
    resample.SetInputDataObject(tube)
    resample.SetSamplingDimensions(10, 24, 24)
    resample.Update()
    assert betti(ms.persistence(resample.GetOutput(), "f")) == (1, 1, 0)


@pytest.mark.parametrize("shape", [(5, 5, 5), (5, 1, 6), (7,)])
def test_blanked_cells_leave_although_their_points_stay(shape):
    grid = image(noise(shape))
    hidden = noise(grid.n_cells) < 0.3
    grid.cell_data["vtkGhostType"] = (32 * hidden).astype(np.uint8)
    visible = [set(grid.get_cell(i).point_ids) for i in np.flatnonzero(~hidden)]
    simplices = [s for s in grid_simplices(shape) if any(set(s) <= cell for cell in visible)]
    Filtration(noise(shape), simplices).check(everything(grid))


def test_cycles_are_cut_at_the_seam():
    grid = image(noise((8, 9)), spacing=(2, 1, 1))
    _, cycles = run_filter(grid, Periodic=(1, 1, 0), MaxCycles=0)
    steps = np.concatenate([np.diff(cycles.points[path], axis=0) for path in polylines(cycles)])
    assert (abs(steps) <= [2, 1, 0]).all()

    diagram = ms.persistence(grid, periodic=(True, True, False), cycles="short")
    drawn = 0
    for row, length in dict(zip(cycles["PairIdentifier"], cycles["Length"])).items():
        y, x = np.divmod(diagram.cycle(row), 9)
        dx, dy = abs(np.diff(x)), abs(np.diff(y))
        assert length == pytest.approx(np.hypot(2 * (dx > 0), dy > 0).sum())
        drawn += np.count_nonzero((dx <= 1) & (dy <= 1))
    assert drawn == len(steps)


def check_ignore_boundary(diagram, exact, reverse, top):
    merges = [(top - 1, death, birth) for p, birth, death in reverse.pairs() if p == 0 <= death]
    others = [row for row in exact.pairs() if row[0] != top - 1 or row[2] < 0]
    assert rows(diagram) == (sorted(others + merges) if top > 1 else exact.pairs())
    with_cycle = [i for i in np.flatnonzero(diagram.dimension == 1) if len(diagram.cycle(i))]
    for row in with_cycle:
        exact.check_cycle(diagram, row)
    shared = {row for row in rows(diagram) if row[0] == 1} & set(exact.pairs())
    assert set(rows(diagram[with_cycle])) == shared


@pytest.mark.parametrize("seed", range(60))
def test_ignore_boundary_on_grids(seed):
    values, options, exact = random_case(seed)
    reverse = Filtration(values, exact.faces, not options["superlevel"], options["mask"])
    diagram = everything(values, ignore_boundary=True, **options)
    check_ignore_boundary(diagram, exact, reverse, sum(n > 1 for n in values.shape))


@pytest.mark.parametrize("seed", range(40))
def test_ignore_boundary_on_meshes(seed):
    blocks, values = random_complex(np.random.default_rng(seed))
    exact = Filtration(values, [simplex for block in blocks for simplex in block])
    diagram = everything(ms.Mesh(blocks), values, ignore_boundary=True)
    top = max(map(len, exact.faces)) - 1
    check_ignore_boundary(diagram, exact, Filtration(values, exact.faces, True), top)


@pytest.mark.parametrize(
    "data",
    [np.empty((0, 3)), np.ma.masked_all((3, 3)), pv.PolyData(), pv.ImageData(), pv.MultiBlock()],
    ids=lambda data: type(data).__name__,
)
def test_nothing_gives_an_empty_diagram_that_plots_and_saves(data, tmp_path):
    diagram = ms.persistence(data, cycles="short", ignore_boundary=True)
    assert (len(diagram), diagram.intervals(0).shape, len(diagram.top(3))) == (0, (0, 2), 0)
    assert diagram.cycles_to_polydata().GetNumberOfCells() == 0
    diagram.plot().figure.savefig(tmp_path / "empty.png")
    for suffix in (".npz", ".csv", ".vtp", ".vtu"):
        diagram.save(tmp_path / f"empty{suffix}")
        assert len(ms.load(tmp_path / f"empty{suffix}")) == 0
