"""DMS Skeleton, DMS Merge Tree, DMS Track, and what DMS Segment measures and keeps."""

import numpy as np
import pytest
import pyvista as pv
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

import morse_sandwich as ms
from morse_sandwich import _core, filters
from samples import blobs, image, noise, outputs, watched

GRID = image(noise((7, 8, 9)), spacing=(1, 2, 3))
STEPS = [blobs([(10, 10 + 2 * t, 2), (30, 40 - t, 1 + t)]) for t in range(4)]


class Series(VTKPythonAlgorithmBase):
    """Step i is at the time 10 i. `read` has the steps that were asked for."""

    def __init__(self, steps):
        super().__init__(0, None, 1, "vtkUnstructuredGrid")
        self.steps, self.read = [image(step).cast_to_unstructured_grid() for step in steps], []

    def RequestInformation(self, request, inputs, outputs):
        times = [10.0 * i for i in range(len(self.steps))]
        outputs.GetInformationObject(0).Set(Pipeline.TIME_STEPS(), times, len(times))
        outputs.GetInformationObject(0).Set(Pipeline.TIME_RANGE(), [0, times[-1]], 2)
        return 1

    def RequestData(self, request, inputs, outputs):
        self.read.append(
            int(outputs.GetInformationObject(0).Get(Pipeline.UPDATE_TIME_STEP()) // 10)
        )
        self.GetOutputData(outputs, 0).ShallowCopy(self.steps[self.read[-1]])
        return 1


def test_the_skeleton_keeps_its_pairs(monkeypatch):
    dms = watched(filters.SkeletonFilter(), GRID, Superlevel=True)
    dms.Update()
    expected = ms.skeleton(GRID, None, 0.3, True, level=0.6)
    monkeypatch.delattr(_core, "pair_grid")
    dms.SetMinPersistence(0.3), dms.SetLevel(0.6), dms.SetSmooth(True)
    lines, points = outputs(dms)
    assert (lines, dms.errors) == (pv.wrap(expected.to_polydata(smooth=True)), [])
    assert np.array_equal(
        points["CriticalType"] == 3, expected.nodes["kind"][: points.n_points] == "extremum"
    )
    assert {"SourceId", "DestinationId", "SeparatrixId", "SeparatrixFunctionMinimum"} < {
        *lines.cell_data
    }


def test_the_tree_in_the_data_flat_and_as_labels():
    tree, flat, labelled = outputs(watched(filters.MergeTreeFilter(), GRID, MinPersistence=0.3))
    expected = ms.merge_tree(GRID, None, 0.3)
    assert tree == pv.wrap(expected.to_polydata())
    assert np.array_equal(flat.points[:, 1], flat["Value"])
    assert np.array_equal(
        np.bincount(labelled["SegmentationId"])[flat.cell_data["SegmentationId"]],
        flat.cell_data["RegionSize"],
    )
    assert np.array_equal(tree["upNodeId"], expected.arcs["target"])


def test_basins_and_walls_are_empty_unless_asked_for():
    dms = watched(filters.SegmentFilter(), GRID, MinPersistence=0.3)
    assert [port.n_points for port in outputs(dms)[:3]] == [GRID.n_points, 0, 0]
    dms.SetBasins(True), dms.SetWalls(True)
    labelled, table, walls, _ = outputs(dms)
    expected = ms.basins(GRID, None, 0.3)
    assert np.array_equal(table["Measure"], expected.nodes["measure"])
    assert np.array_equal(
        table["Basin"], labelled["Basin"][table.point_data["ttkVertexScalarField"]]
    )
    births = ms.persistence(GRID, min_persistence=0.3).birth_vertex[table["PairIdentifier"]]
    assert np.array_equal(births, expected.nodes["vertex"])
    assert walls == pv.wrap(expected.walls_to_polydata())


@pytest.mark.parametrize("superlevel", [False, True])
@pytest.mark.parametrize(
    "data", [GRID, GRID.triangulate(), GRID.slice("z"), image(noise((6, 7)).round(1))]
)
def test_a_cell_has_the_label_of_its_first_corner(data, superlevel):
    on_points = ms.segment(data, "f", superlevel=superlevel).ravel()
    on_cells = outputs(
        watched(filters.SegmentFilter(), data, LabelCells=True, Superlevel=superlevel)
    )[0]
    first = max if superlevel else min
    corners = [first(cell.point_ids, key=lambda v: (data["f"][v], v)) for cell in data.cell]
    assert np.array_equal(on_cells.cell_data["Basin"], on_points[corners])


def test_keep_takes_a_selection_or_any_part_of_a_diagram():
    pairs = watched(filters.PersistenceFilter(), GRID, Superlevel=True, SelectedPairs=[3, 5])
    diagram, segment = (
        ms.persistence(GRID, superlevel=True),
        watched(filters.SegmentFilter(), GRID, Basins=True),
    )
    segment.SetInputConnection(1, pairs.GetOutputPort(0))
    labelled, table, *_ = outputs(segment)
    assert np.array_equal(labelled["Basin"], ms.segment(GRID, keep=diagram[[3, 5]]).ravel())
    assert sorted(table["PairIdentifier"]) == sorted([3, 5, np.flatnonzero(~diagram.is_finite)[0]])

    simplify = watched(filters.SimplifyFilter(), GRID)
    simplify.SetInputDataObject(
        1, pv.wrap(diagram.to_polydata()).threshold([2, 6], scalars="PairIdentifier")
    )
    assert np.array_equal(
        outputs(simplify)[0]["Simplified"], ms.simplify(GRID, keep=diagram[2:7]).ravel()
    )
    for other, cause in (
        (ms.persistence(noise((7, 8, 9), 1)).to_polydata(), "other data"),
        (pv.Sphere(), "Keep"),
    ):
        simplify.SetInputDataObject(1, other)
        assert outputs(simplify)[0].n_points == 0
        assert cause in simplify.errors.pop()


def tracking(steps):
    series, dms = Series(steps), watched(filters.TrackFilter(), Superlevel=True, MinPersistence=0.1)
    dms.SetInputConnection(series.GetOutputPort())
    return series, dms


def test_a_feature_keeps_its_track_as_time_goes_on():
    series, dms = tracking(STEPS)
    for t in (2, 3, 0):
        dms.UpdateTimeStep(10 * t + 1)
        track = pv.wrap(dms.GetOutputDataObject(2))["Track"].reshape(STEPS[0].shape)
        assert (track[10, 10 + 2 * t], track[30, 40 - t]) == (1, 2)
    assert (series.read, dms.errors) == ([0, 1, 2, 3, 2, 3, 0], [])
    lines, counts, *_ = outputs(dms)
    assert np.array_equal(
        lines.points, pv.wrap(ms.track(series.steps, None, 0.1, True).to_polydata()).points
    )
    assert [counts[name].tolist() for name in ("Time", "Basins", "Merges")] == [
        [0, 10, 20, 30],
        [2] * 4,
        [0] * 4,
    ]
    dms.SetMinPersistence(2.5)  # The first two steps' whole range is within it.
    assert outputs(dms)[1]["Basins"].tolist() == [0, 0, 1, 1]


def test_tracking_reports_progress_and_can_be_aborted():
    series, dms = tracking(STEPS)
    seen = []
    dms.AddObserver("ProgressEvent", lambda *_: seen.append(dms.GetProgress()))
    observer = dms.AddObserver(
        "ProgressEvent", lambda *_: dms.SetAbortExecute(len(series.read) == 2)
    )
    assert (outputs(dms)[0].n_points, series.read) == (0, [0, 1])
    dms.RemoveObserver(observer)
    assert (outputs(dms)[0].n_points, dms.errors) == (8, [])
    assert any(0.5 <= fraction < 0.75 for fraction in seen)


def test_a_step_on_another_domain_is_named():
    _, dms = tracking([*STEPS[:2], STEPS[2].T])
    assert outputs(dms)[0].n_points == 0
    assert len(dms.errors) == 1 and "step 2" in dms.errors[0]


def test_levels_sizes_and_weights():
    grid = GRID.copy()
    grid["w"] = 1 + noise(grid.n_points)
    options, properties = {"level": 0.4, "min_size": 3}, {"Level": [0.4], "MinSize": 3}
    for kind, port, more, expected in (
        (
            filters.SegmentFilter,
            1,
            {"Weights": "w", "Basins": 1},
            ms.basins(grid, weights="w", **options),
        ),
        (filters.MergeTreeFilter, 0, {"Weights": "w"}, ms.merge_tree(grid, weights="w", **options)),
        (filters.SkeletonFilter, 0, {}, ms.skeleton(grid, **options)),
    ):
        found, lines = (
            outputs(watched(kind(), grid, **properties, **more))[port],
            pv.wrap(expected.to_polydata()),
        )
        assert lines.n_cells > 0
        for ours, theirs in (
            (found.point_data, lines.point_data),
            (found.cell_data, lines.cell_data),
        ):
            assert all(np.array_equal(ours[name], theirs[name]) for name in theirs)


def test_the_points_at_a_seam_are_of_no_pair():
    table = outputs(watched(filters.SegmentFilter(), GRID, Basins=1, Periodic=[1, 1, 0]))[1]
    assert np.array_equal(table["PairIdentifier"] < 0, table["NodeId"] < 0)
    assert (table["NodeId"] < 0).any()


def two_balls():
    """The depth inside balls of the radii 7 and 5."""
    grid = image(np.zeros((24, 24, 44)))
    centres = np.array([[11.2, 11.6, 11.4], [32.5, 11.3, 12.1]])
    grid["f"] = ([7, 5] - np.linalg.norm(grid.points[:, None] - centres, axis=2)).max(axis=1)
    return grid, centres


@pytest.mark.parametrize("is_mesh", [False, True])
def test_a_basin_has_a_closed_surface_at_the_level(is_mesh):
    grid, centres = two_balls()
    data = grid.triangulate() if is_mesh else grid
    dms = watched(filters.SegmentFilter(), data, Superlevel=True, Level=[0], MinPersistence=1)
    surfaces = outputs(dms)[3]
    for label, radius in ((1, 7), (2, 5)):
        ball = surfaces.extract_cells(surfaces["Basin"] == label)
        assert np.linalg.norm(ball.points - centres[label - 1], axis=1) == pytest.approx(
            radius, abs=0.2
        )
        assert ball["Area"][0] == pytest.approx(4 * np.pi * radius**2, rel=0.05)
    assert surfaces.n_open_edges == 0
    dms.SetMaxSurfaces(1)
    assert set(outputs(dms)[3]["Basin"]) == {1}
    dms.SetLevel(()), dms.SetMaxSurfaces(0)  # The basins now fill the box.
    assert outputs(dms)[3].volume == pytest.approx(grid.volume, rel=0.05)
    dms.SetSurfaces(False)
    assert (outputs(dms)[3].n_points, dms.errors) == (0, [])


@pytest.mark.parametrize("dtype", ["?", "u1", "i8", "f4"])
def test_surfaces_of_any_type_and_of_nothing(dtype):
    dms = watched(filters.SegmentFilter(), image((noise((5, 6, 7)) * 2).astype("i4").astype(dtype)))
    assert outputs(dms)[3].n_cells > 0
    dms.SetLevel(-1)
    assert (outputs(dms)[3].n_cells, dms.errors) == (0, [])


def test_tracks_mark_the_present_step_and_leave_merges_out_on_request():
    steps = [np.stack([0 * step, step, 0 * step]) for step in (*STEPS, blobs([(10, 16, 2)]))]
    series, dms = tracking(steps)
    dms.UpdateTimeStep(20)
    lines, counts, _, surfaces, marks = (pv.wrap(dms.GetOutputDataObject(i)) for i in range(5))
    assert dict(zip(marks["Track"], marks.points.tolist())) == {1: [14, 10, 1], 2: [38, 30, 1]}
    assert (set(surfaces["Track"]), set(lines["Kind"])) == ({1, 2}, {0, 1})
    dms.SetMergesAndSplits(False)
    dms.UpdateTimeStep(20)
    assert pv.wrap(dms.GetOutputDataObject(0))["Kind"].tolist() == [0] * 7
    assert pv.wrap(dms.GetOutputDataObject(1))["Merges"].sum() == counts["Merges"].sum() == 1
    assert (series.read, dms.errors) == ([0, 1, 2, 3, 4, 2], [])
    series.Modified()
    dms.UpdateTimeStep(20)
    assert len(series.read) == 12


@pytest.mark.parametrize(
    ("superlevel", "expected"), [(False, [0, 2, 0, 2, 0, 1]), (True, [1, 3, 1, 3, 1, 0])]
)
def test_the_tree_has_ttks_region_types(superlevel, expected):
    """The arcs are: three leaves, one between two saddles, and the one to the root."""
    values = np.array([[0, 3, 1, 4, 2, 5]]) * (-1 if superlevel else 1)
    tree, _, labelled = outputs(
        watched(filters.MergeTreeFilter(), image(values), Superlevel=superlevel)
    )
    expected[3] = expected[5]  # A saddle belongs to the arc above it.
    assert labelled["RegionType"].tolist() == expected
    assert tree["RegionType"][labelled["SegmentationId"] - 1].tolist() == expected
    assert labelled.active_scalars_name == "SegmentationId"


@pytest.mark.parametrize("relative", [False, True])
def test_the_skeleton_suggests_a_threshold_and_takes_chosen_pairs(relative):
    grid = image(5 * blobs([(10, 10, 2), (30, 40, 1.5), (10, 50, 1.8)]) + noise(STEPS[0].shape) / 5)
    dms = watched(
        filters.SkeletonFilter(), grid, Superlevel=1, SuggestThreshold=1, Relative=relative
    )
    suggested = outputs(dms)[1]
    assert np.count_nonzero(suggested["CriticalType"] == 3) == 3
    dms.SetMinPersistence(dms.GetSuggestedThreshold())
    assert outputs(dms)[1] == suggested
    dms.SetMinPersistence(1e-9)
    assert outputs(dms)[1].n_points > 100
    chosen = ms.persistence(grid, superlevel=True).top(2, dimension=0)
    dms.SetMinPersistence(0), dms.SetInputDataObject(1, chosen.to_polydata())
    assert (outputs(dms)[0], dms.errors) == (
        pv.wrap(ms.skeleton(grid, keep=chosen).to_polydata()),
        [],
    )
