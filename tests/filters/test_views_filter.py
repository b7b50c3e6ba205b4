"""What DMS Views gives, in plain VTK."""

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial.transform import Rotation
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

import morse_sandwich as ms
from morse_sandwich._adapters.drawing import RING_COLOURS, as_bytes
from morse_sandwich.filters import PersistenceFilter, ViewsFilter
from morse_sandwich.filters import _views as ports
from samples import image, noise, watched
from shapes import rings_in_a_row

AS_IN_THE_VIEWS = {"Overview": 1, "Cycles": "ring", "Membranes": 1, "Regions": 1, "Smooth": 1}


class Views:
    def __init__(self, data, **properties):
        is_source = data.IsA("vtkAlgorithm")
        self.dms = watched(PersistenceFilter(), **AS_IN_THE_VIEWS | properties)
        self.views = watched(ViewsFilter())
        self.views.SetInputConnection(0, self.dms.GetOutputPort(0))
        for algorithm, port in ((self.dms, 0), (self.views, 1)):
            if is_source:
                algorithm.SetInputConnection(port, data.GetOutputPort())
            else:
                algorithm.SetInputDataObject(port, data)
        self.time = 0.0

    def __getitem__(self, port):
        self.views.UpdateTimeStep(self.time)
        assert self.views.errors == []
        return pv.wrap(self.views.GetOutputDataObject(port))

    def text(self, port):
        return self[port].GetColumn(0).GetValue(0)

    def dots(self, series):
        table = self[ports.DIAGRAM]
        found = np.column_stack([table["birth"], table[series]])
        return found[~np.isnan(found[:, 1])]

    def colours(self):
        """By pair, as the rings are drawn."""
        self[ports.DIAGRAM]
        cycles = pv.wrap(self.dms.GetOutputDataObject(1))
        return dict(zip(cycles["PairIdentifier"].tolist(), cycles["Colour"].tolist()))


def test_the_table_and_the_caption_have_the_sizes_that_python_gives():
    values = rings_in_a_row()
    wanted = ms.persistence(values, membranes=True, max_cycles=3).cycle_table()
    views = Views(image(values))
    for loop, row in enumerate(wanted["row"]):
        views.dms.SetSelectedPairs(row)
        table, caption = views[ports.TABLE_OF_LOOPS], views.text(ports.CAPTION)
        assert table["PairIdentifier"].tolist() == wanted["row"].tolist()
        assert table["Selected"].tolist() == ["selected" * (i == loop) for i in range(3)]
        assert caption.startswith(f"Loop {loop + 1}:")
        for name in ("birth", "death", "level", "perimeter", "area"):
            np.testing.assert_allclose(table[name.title()], wanted[name])
            assert f" {wanted[name][loop]:.4g}" in caption


def test_a_ring_shares_its_colour_with_its_dot_and_keeps_it():
    views = Views(image(rings_in_a_row()))
    colours, table = views.colours(), views[ports.DIAGRAM]
    assert len(set(map(tuple, colours.values()))) == 3
    for number, colour in enumerate(as_bytes(RING_COLOURS).tolist()):
        dots = table["PairIdentifier"][~np.isnan(table[f"ring colour {number}"])]
        assert dots.tolist() == [pair for pair in colours if colours[pair] == colour]
    first, _, last = colours
    views.dms.SetSelectedPairs(last)
    assert views.colours() == {last: colours[last]}
    views.dms.SetSelectedPairs()
    views.dms.SetUseLevel(True), views.dms.SetLevel(8)
    assert views.colours() == {first: colours[first]}


@pytest.mark.parametrize("superlevel", [False, True])
@pytest.mark.parametrize(("level", "alive"), [(0.01, 0), (3, 3), (6, 2), (8, 1), (10, 0)])
def test_a_level_shows_its_tunnels(level, alive, superlevel):
    sign = -1 if superlevel else 1
    grid = image(sign * rings_in_a_row())
    views = Views(grid, UseLevel=1, Level=sign * level, Superlevel=superlevel)
    loops, corner = views[ports.TABLE_OF_LOOPS], views.dots("alive")
    assert (loops.n_rows, views.dms.warnings) == (alive, [])
    assert views.text(ports.CAPTION).startswith(f"{alive or 'No'} loop")
    assert views[ports.ISOSURFACE].area == pytest.approx(
        grid.contour([sign * level]).area, rel=0.01
    )
    for dot in zip(loops["Birth"], loops["Death"]):
        assert ((corner.min(axis=0) <= dot) & (dot <= corner.max(axis=0))).all()


def test_in_a_sweep_a_wide_ring_gets_its_membrane_when_it_is_selected():
    z, y, x = np.ogrid[-3.2:4, -32.3:33, -32.4:50]
    circles = [(0, 0, 29), *((42, at, 5) for at in (-24, -8, 8, 24))]
    values = np.min([np.hypot(np.hypot(x - a, y - b) - r, z) for a, b, r in circles], axis=0)
    wanted = ms.persistence(values, ring_level=1.5, membranes=True, min_persistence=1).cycle_table()
    views = Views(image(values), UseLevel=1, Level=1.5, MinPersistence=1)
    for selected, areas in (
        ([], [np.nan, *wanted["area"][1:]]),
        (wanted["row"][:1], wanted["area"]),
    ):
        views.dms.SetSelectedPairs(selected)
        np.testing.assert_array_equal(views[ports.TABLE_OF_LOOPS]["Area"], areas)
        assert ("Wide rings (1)" in views.text(ports.CAPTION)) == (not len(selected))
    views.dms.SetSelectedPairs([]), views.dms.SetMaxCycles(4)
    np.testing.assert_array_equal(views[ports.TABLE_OF_LOOPS]["Area"], wanted["area"][:4])
    views.dms.SetMaxCycles(0), views.dms.SetOverview(0)
    np.testing.assert_array_equal(views[ports.TABLE_OF_LOOPS]["Area"], wanted["area"])
    assert views.dms.warnings == []


@pytest.mark.parametrize("form", ["image", "turned", "cells", "mesh", "vector", "blocks"])
def test_a_selected_ring_lies_on_the_isosurface(form):
    turn = Rotation.from_euler("xz", (20, 50), degrees=True).as_matrix()
    grid = image(rings_in_a_row(), direction_matrix=turn if form == "turned" else np.eye(3))
    if form == "vector":
        grid["f"] = np.outer(grid["f"], [0.6, 0.8])
    data = grid.points_to_cells() if form == "cells" else grid
    if form in ("mesh", "blocks"):
        data = grid.cast_to_unstructured_grid()
    if form == "blocks":
        data = pv.MultiBlock([data.extract_cells(np.arange(data.n_cells) % 2 == i) for i in (0, 1)])
    views = Views(data, **{"Component": "magnitude"} if form == "vector" else {})
    views.dms.SetSelectedPairs(views[ports.TABLE_OF_LOOPS]["PairIdentifier"][1])
    surface, ring = views[ports.ISOSURFACE], pv.wrap(views.dms.GetOutputDataObject(1))
    assert np.linalg.norm(ring.points[:, None] - surface.points, axis=2).min(axis=1).max() < 1.2
    birth, death = views[ports.BIRTHS], views[ports.DEATHS]
    assert (birth["Colour"] != death["Colour"]).any()
    assert (
        np.linalg.norm(death.points[0] - ring.center)
        < 2
        < np.linalg.norm(birth.points[0] - ring.center)
    )


def test_the_tables_keep_their_columns_whatever_happens():
    grid = image(noise((6, 7, 8)))
    grid["flat"], grid["vector"] = np.zeros(grid.n_points), noise((grid.n_points, 3))
    views, found = Views(grid), {}
    for name in ("f", "flat", "vector"):
        views.dms.SetInputArrayToProcess(0, 0, 0, 0, name)
        tables = (ports.DIAGRAM, ports.CURVE, ports.TABLE_OF_LOOPS)
        found[views.text(ports.TITLE)] = [views[port].keys() for port in tables]
    assert [title.split(";")[0] for title in found] == [
        "f, sublevel sets",
        "flat, sublevel sets",
        "There is no diagram",
    ]
    assert list(found.values()) == [found["f, sublevel sets"]] * 3


@pytest.mark.parametrize("form", ["image", "cells", "rectilinear"])
def test_flat_data_is_grey_by_the_chosen_field(form):
    grid = image(np.tile(np.arange(9.0), (7, 1)))
    grid["other"] = -grid["f"]
    data = {
        "cells": grid.points_to_cells(dimensionality="2D"),
        "rectilinear": grid.cast_to_rectilinear_grid(),
    }.get(form, grid)
    views = Views(data)
    for name, sign in (("f", 1), ("other", -1)):
        views.dms.SetInputArrayToProcess(0, 0, 0, int(form == "cells"), name)
        drawn = (
            views[ports.SURFACE].cell_centers() if form == "rectilinear" else views[ports.PICTURE]
        )
        assert sign * np.corrcoef(drawn.points[:, 0], drawn["Colour"][:, 0])[0, 1] > 0.98


class Series(VTKPythonAlgorithmBase):
    def __init__(self, steps):
        super().__init__(0, "", 1, "vtkImageData")
        self.steps = steps

    def RequestInformation(self, request, inputs, outputs):
        about, times = outputs.GetInformationObject(0), list(range(len(self.steps)))
        about.Set(Pipeline.WHOLE_EXTENT(), self.steps[0].extent, 6)
        about.Set(Pipeline.TIME_STEPS(), times, len(times))
        about.Set(Pipeline.TIME_RANGE(), [0, times[-1]], 2)
        return 1

    def RequestData(self, request, inputs, outputs):
        time = outputs.GetInformationObject(0).Get(Pipeline.UPDATE_TIME_STEP())
        self.GetOutputData(outputs, 0).ShallowCopy(self.steps[int(time)])
        return 1


def test_the_features_of_a_series_do_not_flicker():
    """The largest ring and the smallest change places, and the widest gap moves among them."""
    steps = [rings_in_a_row((9 - t, 9.2, 3.85 + t)) for t in range(6)]
    alone = [Views(image(step))[ports.TABLE_OF_LOOPS].n_rows for step in steps]
    assert len(set(alone)) > 1
    views, by_place = Views(Series(list(map(image, steps)))), []
    for views.time in range(6):
        colours, rings = views.colours(), pv.wrap(views.dms.GetOutputDataObject(1))
        order = np.argsort(rings.cell_centers().points[:, 0])
        by_place.append([colours[pair] for pair in rings["PairIdentifier"][order]])
    assert (len(by_place[0]), by_place) == (3, [by_place[0]] * 6)


def test_loops_only_and_the_ends_of_the_sliders():
    values = rings_in_a_row()
    views = Views(image(values))
    assert views[ports.BIRTHS].n_points > 0
    views.dms.SetLoopsOnly(True)
    assert (views[ports.BIRTHS].n_points, views.dms.GetOutputDataObject(2).GetNumberOfCells()) == (
        0,
        0,
    )
    assert len(views.colours()) == 3
    assert views.dms.GetLevelRange() == (values.min(), values.max())
    assert views.dms.GetThresholdRange() == (0, np.ptp(values))
    views.dms.SetRelative(True)
    assert views.dms.GetThresholdRange() == (0, 1)
