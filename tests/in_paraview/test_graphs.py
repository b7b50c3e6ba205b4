"""Skeletons, trees, basins and tracks in ParaView."""

import numpy as np
import pytest
from PIL import Image
from scipy.io import netcdf_file

import morse_sandwich as ms
from live_gui import COUNTING, LiveGui, lone_dots
from morse_sandwich._adapters.drawing import COLOURS, LABEL_COLOURS
from samples import blobs, image, noise, ring

SPOTS = [(10, 10, 5), (28, 20, 4), (12, 35, 3), (30, 50, 2), (10, 52, 1)]


def test_from_selected_dots_to_a_segmentation(newcomer):
    image(values := blobs(SPOTS, width=4)).save(newcomer.home / "a.vti")
    diagram = ms.persistence(values, superlevel=True, dimensions=0)
    with LiveGui(newcomer, "a.vti", "--superlevel") as gui:
        gui.close_welcome()
        # The chart's legend is at the window's edge.
        dots = [d for d in lone_dots(gui, COLOURS[0]) if 0.67 < d[0] / gui.screen().width < 0.92]
        dot = dots[-2]  # The last never dies.
        gui.xdotool("mousemove", *np.subtract(dot, 30), "click", 1)
        gui.press("s")
        gui.drag(np.subtract(dot, 3), np.add(dot, 3))
        selected = 'answer(list(FindSource("DMSPersistence1").SelectedPairs))'
        rows = gui.wait(lambda: gui.ask(selected), "the selection")
        assert len(rows) == 1
        gui.macro("DMS Use Dots to Segment")
        labels = gui.ask('answer(arrays(GetActiveSource())["Basin"])')
        assert labels == ms.segment(values, keep=diagram[rows]).ravel().tolist()
        assert set(labels) == {1, 2}

        gui.ask("GetActiveSource().Basins = 1; GetActiveSource().UpdatePipeline()")
        sheets = (
            'answer([r.Input.Port for v in GetViews("SpreadSheetView") for r in v.Representations '
            'if r.Input.GetXMLName() == "DMSSegment"])'
        )
        assert gui.wait(lambda: gui.ask(sheets), "the table") == [1]
        assert rows[0] in gui.ask('answer(arrays(FindSource("DMSSegment1"), 1)["PairIdentifier"])')
        gui.macro("DMS Use Dots to Simplify")
        simplified = gui.ask('answer(arrays(GetActiveSource())["Simplified"])')
        assert (
            simplified == ms.simplify(values, keep=diagram[rows], extrema="maxima").ravel().tolist()
        )
        assert gui.complaints() == ""


@pytest.mark.thorough
def test_lines_show_on_an_image_of_cells_after_a_plain_apply(newcomer):
    image(-ring(33)[16]).points_to_cells(dimensionality="2D").save(newcomer.home / "a.vti")
    newcomer.install()
    with LiveGui(newcomer) as gui:
        gui.close_welcome()
        gui.ask(COUNTING)
        for name, colour in (
            ("DMS Persistence", "#FFD23F"),
            ("DMS Skeleton", "#FFD23F"),
            ("DMS Merge Tree", "#FFFFFF"),
        ):
            gui.ask('HideAll(); Show(OpenDataFile("a.vti")); Render()')
            gui.launch(name)
            gui.ask("change(GetActiveSource(), Superlevel=1, MinPersistence=0.2)")
            gui.press("alt+a")
            gui.ask('SaveScreenshot("lines.png", GetRenderViews()[0], ImageResolution=[400, 400])')
            middle = np.asarray(Image.open(newcomer.home / "lines.png"))[100:300, 100:300]
            assert (middle == list(bytes.fromhex(colour[1:]))).all(axis=2).sum() > 100, name
        assert gui.complaints() == ""


def write_series(folder):
    """The lower blob becomes the higher, so that their basins change numbers."""
    steps = [blobs([(20, 8 + 3 * t, 2), (20, 50, 0.5 + t)], width=6) for t in range(4)]
    for t, step in enumerate(steps):
        image(step).save(folder / f"{t}.vtk")
    return steps


def test_a_tracked_series_plays(newcomer):
    write_series(newcomer.home)
    newcomer.install()
    with LiveGui(newcomer) as gui:
        gui.close_welcome()
        gui.ask(COUNTING + 'Show(OpenDataFile([f"{t}.vtk" for t in range(4)])); Render()')
        gui.ask("GetAnimationScene().UpdateAnimationUsingDataTimeSteps()")
        gui.launch("DMS Track")
        gui.ask("change(GetActiveSource(), Superlevel=1, MinPersistence=0.1)")
        gui.press("alt+a")
        assert (
            gui.ask('answer(GetViews("XYChartView")[0].Representations[0].XArrayName[0])') == "Time"
        )
        sides = []
        for _ in range(4):
            gui.ask("RenderAllViews()")
            left, right = (gui.pixels(colour, 45) for colour in LABEL_COLOURS[:2])
            assert min(len(left), len(right)) > 5000
            sides.append(np.median(left[:, 0]) < np.median(right[:, 0]))
            gui.ask("GetAnimationScene().GoToNext()")
        assert sides == [True] * 4
        # Each step is segmented to track it, and once more as it is shown.
        assert gui.ask("answer(len(calls))") == 8
        assert gui.complaints() == ""


def test_a_state_brings_back_its_chosen_pairs_and_its_tracks(paraview):
    steps = write_series(paraview.home)
    paraview.run("""
        series = OpenDataFile([f"{t}.vtk" for t in range(4)])
        pairs = DMSPersistence(Input=series, Superlevel=1)
        DMSSegment(Input=series, Keep=pairs, Basins=1)
        DMSSkeleton(Input=series, Superlevel=1, Level=[0.4])
        DMSTrack(Input=series, Superlevel=1, MinPersistence=0.1).UpdatePipeline(2)
        SaveState("graphs.pvsm")
        answer(0)
    """)
    found = paraview.run("""
        LoadState("graphs.pvsm")
        segment, lines, tracks = map(FindSource, ("DMSSegment1", "DMSSkeleton1", "DMSTrack1"))
        found = [arrays(segment, 1)["CriticalType"], arrays(lines, 1)["Value"]]
        found.append(arrays(tracks)["Track"])
        segment.Keep = None
        answer([*found, arrays(segment, 1)["CriticalType"]])
    """)
    values = ms.skeleton(steps[0], superlevel=True, level=0.4).nodes["value"].tolist()
    assert found == [[3, 3], values, [1, 2, 1, 2, 2, 1], [0] * len(ms.basins(steps[0]).nodes["x"])]
    assert "ERR" not in paraview.errors


def test_track_names_a_netcdf_step_that_is_cut_short(paraview):
    for step in range(4):
        with netcdf_file(path := paraview.home / f"cut{step}.nc", "w") as file:
            file.createDimension("y", 20), file.createDimension("x", 30)
            file.createVariable("f", "f", ("y", "x"))[:] = noise((20, 30), step)
        if step == 2:
            path.write_bytes(path.read_bytes()[:40])
    count = paraview.run("""
        tracks = DMSTrack(Input=NetCDFReader(FileName=[f"cut{step}.nc" for step in range(4)]))
        tracks.UpdatePipeline(0)
        answer(tracks.GetDataInformation().GetNumberOfPoints())
    """)
    assert (count, paraview.errors.count("DMS Track"), "DMS Track: step 2" in paraview.errors) == (
        0,
        1,
        True,
    )


def test_keep_takes_a_diagram_of_each_kind_into_a_state(paraview):
    image(values := noise((7, 8, 9))).save(paraview.home / "both.vti")
    found = paraview.run("""
        data = OpenDataFile("both.vti")
        low, high = (DMSPersistence(Input=data, MinPersistence=0.4, Superlevel=s) for s in (0, 1))
        made = DMSSimplify(Input=data, Keep=high, Extrema="maxima", registrationName="both")
        found = [arrays(made)["Simplified"]]
        change(made, Keep=[low[0], high[0]], Extrema="both")
        SaveState("both.pvsm")
        ResetSession()
        LoadState("both.pvsm")
        answer([*found, arrays(FindSource("both"))["Simplified"]])
    """)
    low, high = (ms.persistence(values, min_persistence=0.4, superlevel=s) for s in (False, True))
    expected = (
        ms.simplify(values, keep=high, extrema="maxima"),
        ms.simplify(values, keep=(low, high)),
    )
    assert (found, paraview.errors) == ([each.ravel().tolist() for each in expected], "")


@pytest.mark.thorough
def test_a_volumes_features_can_be_seen_after_a_plain_apply(newcomer):
    z, y, x = np.ogrid[:24, :24, :40]
    for t in range(3):
        balls = (
            h * np.exp(-((x - at) ** 2 + (y - 8 - 3 * t) ** 2 + (z - 12) ** 2) / 40)
            for at, h in ((9, 2), (30, 1))
        )
        image(sum(balls) + noise((24, 24, 40), t) / 20).save(newcomer.home / f"{t}.vtk")
    newcomer.install()
    with LiveGui(newcomer) as gui:
        gui.close_welcome()
        gui.ask('data = OpenDataFile([f"{t}.vtk" for t in range(3)])')

        def applied(name, properties):
            gui.ask("HideAll(); Show(data); SetActiveSource(data); ResetCamera(); Render()")
            gui.launch(name)
            gui.ask(f"made = GetActiveSource(); change(made, Superlevel=1, {properties})")
            gui.press("alt+a")
            gui.ask('SaveScreenshot("seen.png", GetRenderViews()[0], ImageResolution=[400, 400])')
            return np.asarray(Image.open(newcomer.home / "seen.png"), int)[50:350, 50:330]

        def count(picture, colour):
            return np.count_nonzero(abs(picture - list(bytes.fromhex(colour[1:]))).max(axis=2) < 45)

        picture = applied("DMS Segment", "MinPersistence=0.3, Level=[0.5]")
        assert min(count(picture, colour) for colour in LABEL_COLOURS[:2]) > 300
        assert 20 < count(applied("DMS Skeleton", ""), "#FFD23F") < 3000
        assert (
            0.05
            < gui.ask('answer(made.SMProxy.GetProperty("SuggestedThreshold").GetElement(0))')
            < 1
        )
        assert gui.ask("answer(DMSSkeleton(Input=data).SuggestThreshold)") == 0
        assert count(applied("DMS Track", "MinPersistence=0.3, Level=[0.5]"), "#FFD23F") > 10
        assert gui.ask('answer([made.MergesAndSplits, arrays(made, 4)["Track"]])') == [0, [1, 2]]
        assert gui.complaints() == ""
