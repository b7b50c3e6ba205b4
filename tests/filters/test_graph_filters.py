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
    assert [port.n_points for port in outputs(dms)] == [GRID.n_points, 0, 0]
    dms.SetBasins(True), dms.SetWalls(True)
    labelled, table, walls = outputs(dms)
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
    labelled, table, _ = outputs(segment)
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
    lines, counts, _ = outputs(dms)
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
