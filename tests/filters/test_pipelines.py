"""The filters in plain VTK's pipelines: streams, steps in place, and inputs of several diagrams."""

import numpy as np
import pytest
import pyvista as pv
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkCommonExecutionModel import vtkTrivialProducer
from vtkmodules.vtkFiltersGeneral import vtkPolyDataStreamer
from vtkmodules.vtkImagingCore import vtkImageDataStreamer

import morse_sandwich as ms
from morse_sandwich import filters
from samples import blobs, image, noise, outputs, watched
from simulation import Source, field

STEPS = [blobs([(10, 10 + 2 * t, 2), (30, 40 - t, 1 + t)]) for t in range(4)]


def after(source, made):
    made.SetInputConnection(source.GetOutputPort())
    return made


def test_a_stream_of_pieces_or_of_extents_gets_the_whole_result():
    dms = after(Source(), watched(filters.PersistenceFilter()))
    lines = after(dms, vtkPolyDataStreamer())
    lines.SetNumberOfStreamDivisions(3)
    assert outputs(lines)[0]["Birth"][:-1].tolist() == ms.persistence(field(0)).birth.tolist()
    labels = after(
        segment := after(Source(), watched(filters.SegmentFilter())), vtkImageDataStreamer()
    )
    labels.SetNumberOfStreamDivisions(4)
    assert np.array_equal(outputs(labels)[0].active_scalars, ms.segment(field(0)).ravel())
    assert dms.errors == segment.errors == []


def test_label_cells_of_an_explicit_structured_grid():
    grid = image(noise((4, 5, 6))).cast_to_structured_grid()
    explicit = grid.cast_to_explicit_structured_grid()
    found, expected = (
        outputs(watched(filters.SegmentFilter(), data, LabelCells=1))[0].cell_data["Basin"]
        for data in (explicit, explicit.cast_to_unstructured_grid())
    )
    assert (found.tolist(), found.max() > 1) == (expected.tolist(), True)


class InPlace:
    """As an adaptor of Catalyst does, it marks only the producer as modified."""

    def __init__(self):
        self.grid, self.producer = image(STEPS[0].copy()), vtkTrivialProducer()
        self.producer.SetOutput(self.grid)
        self.dms = after(
            self.producer, watched(filters.TrackFilter(), Superlevel=1, MinPersistence=0.1)
        )

    def step(self, time, values):
        vtk_to_numpy(self.grid.GetPointData().GetScalars())[:] = values.ravel()
        self.grid.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time)
        self.producer.Modified()
        return outputs(self.dms)


def test_track_gathers_steps_as_they_come():
    run = InPlace()
    for count, values in enumerate(STEPS, 1):
        run.step(10 * count, noise(values.shape))  # The same time comes again.
        lines, counts, labels, *_ = run.step(10 * count, values)
        expected = ms.track(STEPS[:count], None, 0.1, True)
        assert np.array_equal(lines.points, pv.wrap(expected.to_polydata()).points)
        assert counts["Time"].tolist() == [10, 20, 30, 40][:count]
        assert labels["Track"].reshape(values.shape)[30, 41 - count] == 2
    assert run.dms.errors == run.dms.warnings == []


@pytest.mark.parametrize("cause", ["an option has changed", "time went back"])
def test_track_says_when_it_starts_again(cause):
    run = InPlace()
    run.step(1, STEPS[0]), run.step(2, STEPS[1])
    run.dms.SetMinPersistence(0.2 if "option" in cause else 0.1)
    assert run.step(3 if "option" in cause else 0, STEPS[2])[1].n_rows == 1
    assert [cause in text for text in run.dms.warnings] == [True]


class OneAtATime(Source):
    """As Catalyst 2's source is."""

    time, is_marked = 0.0, True

    def RequestInformation(self, request, inputs, outputs):
        super().RequestInformation(request, inputs, outputs)
        about = outputs.GetInformationObject(0)
        about.Set(Pipeline.TIME_STEPS(), [self.time], 1)
        about.Set(Pipeline.TIME_RANGE(), [self.time] * 2, 2)
        if self.is_marked:
            about.Set(Pipeline.NO_PRIOR_TEMPORAL_ACCESS(), 1)
        return 1


@pytest.mark.parametrize("is_marked", [True, False])
def test_a_source_that_announces_one_step_at_a_time(is_marked):
    source = OneAtATime()
    source.is_marked = is_marked
    source.SetForm("rectilinear,hidden,")
    dms = after(source, watched(filters.TrackFilter()))
    for source.time in (0.0, 1.0, 2.0):
        source.Modified()
        dms.UpdateTimeStep(source.time)
    counts = [ms.segment(field(time)).max() for time in ((0, 1, 2) if is_marked else (2,))]
    assert pv.wrap(dms.GetOutputDataObject(1))["Basins"].tolist() == counts
    assert ["just one time step" in text for text in dms.warnings] == [True] * (
        0 if is_marked else 3
    )


def test_keep_takes_a_diagram_of_each_kind_and_warns_of_one():
    values = noise((7, 8, 9))
    low, high = (ms.persistence(values, min_persistence=0.4, superlevel=s) for s in (False, True))
    dms = watched(filters.SimplifyFilter(), image(values))
    dms.AddInputDataObject(1, low.to_polydata())
    expected = ms.simplify(values, keep=low, extrema="minima")
    assert np.array_equal(outputs(dms)[0]["Simplified"], expected.ravel())
    assert "only a sublevel diagram, so all the maxima stay" in dms.warnings.pop()
    dms.AddInputDataObject(1, high.to_polydata())
    both = outputs(dms)[0]["Simplified"].reshape(values.shape)
    assert np.array_equal(both, ms.simplify(values, keep=(low, high))) and (both != expected).any()
    assert dms.errors == dms.warnings == []
