"""The views in a real pvpython: they stay true to the data, the options and the selection."""

import textwrap

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.spatial.transform import Rotation

import morse_sandwich as ms
from morse_sandwich._adapters.drawing import COLOURS
from samples import image, noise, ring

HELP = """
from morse_sandwich.views import show_diagram

def now(source, port=0):
    source[port].UpdatePipeline(GetTimeKeeper().Time)
    return source.GetClientSideObject().GetOutputDataObject(port)

def column(source, name, port=0):
    data = now(source, port)
    array = (data.GetRowData() if data.IsA("vtkTable") else data.GetCellData()).GetArray(name)
    return vtk_to_numpy(array) if array else np.empty(0)

def loops(dms):
    return sorted({*zip(column(dms, "Birth", 1).tolist(), column(dms, "Death", 1).tolist())})

def crosses():
    chart = FindSource("DMSDiagramChart1")
    births, deaths = column(chart, "birth"), column(chart, "selected")
    return [(birth, death) for birth, death in zip(births, deaths) if death == death]

def select_dot(view, pair):
    chart = FindSource("DMSDiagramChart1")
    SetActiveView(view)
    SelectIDs([0, column(chart, "PairIdentifier").tolist().index(pair)], "ROW", Source=chart)

def display(name):
    source = FindSource(name)
    return next(filter(None, (servermanager.GetRepresentation(source, v) for v in GetViews())))

def curve_view():
    curve = FindSource("DMSPersistenceCurve1")
    return next(v for v in GetViews() if servermanager.GetRepresentation(curve, v))

def names():
    return sorted(name for name, _ in GetSources())
"""
HELPERS = ["DMSDiagramChart1", "DMSPairPoints1", "DMSPairPoints2", "DMSPersistence1"]


@pytest.fixture
def run(paraview, display):
    def run(*parts):
        script = HELP + "".join(map(textwrap.dedent, parts))
        return paraview.run(script, ["env", f"DISPLAY={display}", "pvpython"])

    return run


def steps():
    """The first has voids, but none that is not far fainter than its components."""
    fields = [gaussian_filter(noise((12, 12, 12), seed), 1) * (seed + 1) for seed in range(3)]
    fields[0] = fields[0] / 1000 + 0.5 * (np.arange(12) % 4 == 2)
    return fields


@pytest.fixture
def series(paraview):
    for step, values in enumerate(steps()):
        image(values).save(paraview.home / f"series{step}.vti")
    return """
        source = OpenDataFile([f"series{step}.vti" for step in range(3)])
        scene = GetAnimationScene()
        scene.UpdateAnimationUsingDataTimeSteps()
        dms = DMSPersistence(Input=source)
    """.rstrip(" ")


def share_of(path, colour):
    pixels = np.asarray(Image.open(path).convert("RGB"), int)
    return (abs(pixels - list(bytes.fromhex(colour[1:]))).max(axis=2) < 25).mean()


def test_the_views_follow_the_options(run, paraview):
    found = run("""
        import contextlib, doctest, sys
        (example,) = doctest.DocTestFinder().find(show_diagram, globs=globals())
        with contextlib.redirect_stdout(sys.__stdout__):
            found = {"example": doctest.DocTestRunner().run(example)[:], "marks": []}
        dms, curve = GetActiveSource(), FindSource("DMSPersistenceCurve1")
        view = show_diagram(dms)
        dms.Superlevel = 1
        for changes in ({}, {"MinPersistence": 3}, {"FeatureThreshold": 4}):
            change(dms, **changes)
            RenderAllViews()
            mark = column(curve, "threshold")[column(curve, "dimension 1, threshold") > 0][0]
            is_above = (column(dms, "PairType") == 1) & (column(dms, "Persistence") > mark)
            shown = sorted(set(column(dms, "PairIdentifier", 1).tolist()))
            found["marks"].append([mark, shown == np.flatnonzero(is_above).tolist()[: len(shown)]])
        found["titles"] = [view.ChartTitle, curve_view().ChartTitle, view.LegendLocation.GetData()]
        ends = [display(f"DMSPairPoints{i}") for i in (1, 2)]
        found["ends"] = [[d.Input.Ends.GetData(), d.RenderPointsAsSpheres] for d in ends]
        answer({**found, "series": list(display("DMSPersistenceCurve1").SeriesVisibility)})
    """)
    assert (found["example"], paraview.errors) == ([0, 3], "")
    assert found["marks"][0][1]
    assert [mark for mark, _ in found["marks"][1:]] == [3, 4]
    assert "dimension 1, threshold" in found["series"]
    assert found["titles"] == [
        "Persistence diagram of Wavelet1: RTData",
        "Wavelet1: RTData",
        "TopLeft",
    ]
    assert found["ends"] == [["births", 1], ["deaths", 0]]


def test_a_selection_follows_its_loop_into_a_state(run, series, paraview):
    diagram = ms.persistence(steps()[1])
    loop = diagram.top(1, dimension=1)
    pair = int(np.flatnonzero(diagram.persistence == loop.persistence)[0])
    least, ends = loop.persistence[0], loop.intervals(1).tolist()
    row = ms.persistence(steps()[1], min_persistence=least / 2).birth.tolist().index(loop.birth[0])
    report = "[list(dms.SelectedPairs), loops(dms), crosses()]"
    found = run(
        series,
        f"""
        from paraview import smstate
        scene.AnimationTime = 1
        view, found = show_diagram(dms), []
        select_dot(view, {pair})
        for least in (0, {least / 2}):
            dms.MinPersistence = least
            RenderAllViews()
            found.append({report})
        found.append(FindSource("DMSDiagramChart1").GetSelectionInput(0) is None)
        SaveState("state.pvsm")
        scene.GoToNext()
        found.append([list(dms.SelectedPairs), len(loops(dms)) > 0, crosses()])
        select_dot(view, int(column(dms, "PairIdentifier", 1)[0]))
        dms.MinPersistence = 1e9
        RenderAllViews()
        answer([*found, {report}])
        """,
    )
    followed = [[row], ends, ends]
    assert found == [[[pair], ends, ends], followed, True, [[], True, []], [[], [], []]]
    assert row != pair
    loaded, reselected = run(f"""
        LoadState("state.pvsm")
        dms = FindSource("DMSPersistence1")
        RenderAllViews()
        loaded = {report}
        select_dot(FindView("XYChartView2") or FindView("LineChartView2"), 0)
        answer([loaded, list(dms.SelectedPairs)])
    """)
    assert (loaded, reselected, paraview.errors) == (followed, [0], "")


def test_a_script_with_no_views_keeps_its_selection_too(paraview):
    before, after, rows = paraview.run("""
        dms = DMSPersistence(Input=Wavelet(), MaxCycles=1)
        dms.SelectedPairs = arrays(dms, 1)["PairIdentifier"][:1]
        before = arrays(dms, 1)
        dms.MinPersistence = 10
        answer([before, arrays(dms, 1), list(dms.SelectedPairs)])
    """)
    assert after["ttkVertexScalarField"] == before["ttkVertexScalarField"]
    assert rows == after["PairIdentifier"][:1] != before["PairIdentifier"][:1]


def test_a_series_plays_on_still_axes_with_a_curve_at_each_step(run, series, paraview):
    ranges = run(
        series,
        """
        views, ranges = [show_diagram(dms), curve_view()], []
        for step in range(3):
            scene.AnimationTime = step
            SaveScreenshot(f"curve{step}.png", views[1], ImageResolution=[500, 400])
            Render(views[0])
            charts = [view.GetClientSideObject().GetChart() for view in views]
            axes = [chart.GetAxis(i) for chart in charts for i in (0, 1)]
            ranges.append([[a.GetUnscaledMinimum(), a.GetUnscaledMaximum()] for a in axes])
        answer(ranges)
        """,
    )
    assert (ranges, paraview.errors) == ([ranges[0]] * 3, "")
    assert ranges[0][0][0] < np.min(steps()) < np.max(steps()) < ranges[0][0][1]
    assert min(share_of(paraview.home / f"curve{i}.png", COLOURS[0]) for i in range(3)) > 0.001


def test_a_view_that_was_made_during_an_error_comes_right(run, paraview):
    Image.fromarray((noise((20, 30, 3)) * 255).astype("u1")).save(paraview.home / "colours.png")
    found = run("""
        source = PNGSeriesReader(registrationName="colours.png", FileNames=["colours.png"])
        dms = DMSPersistence(Input=source)
        view = show_diagram(dms)
        dms.Component = "1"
        RenderAllViews()
        SaveScreenshot("dots.png", view, ImageResolution=[500, 400])
        dots = display("DMSDiagramChart1")
        x = dots.XArrayName.GetData()
        answer([x, dots.UseIndexForXAxis, "PairIdentifier" in dots.SeriesVisibility,
                view.ChartTitle, display("colours.png").LookupTable.VectorComponent, names()])
    """)
    title = "Persistence diagram of colours.png: PNGImage (1)"
    assert found == ["birth", 0, False, title, 1, [*HELPERS, "DMSPersistenceCurve1", "colours.png"]]
    assert min(share_of(paraview.home / "dots.png", colour) for colour in COLOURS[:2]) > 0.002


@pytest.mark.parametrize(("tilt", "in_cells"), [(0, False), (20, False), (0, True)])
def test_an_image_hides_none_of_its_features(run, paraview, tilt, in_cells):
    turn = Rotation.from_euler("x", tilt, degrees=True).as_matrix()
    values = -ring(33)[16]
    values[3, 3] = values[-4, -4] = 0.5
    flat = image(values, direction_matrix=turn)
    (flat.points_to_cells(dimensionality="2D") if in_cells else flat).save(paraview.home / "a.vti")
    run("""
        from morse_sandwich._paraview.helpers import display_of
        source = OpenDataFile("a.vti")
        dms = DMSPersistence(Input=source, Superlevel=1, MinPersistence=0.2)
        show_diagram(dms)
        (view,) = GetRenderViews()
        parts = {"cycles": dms[1], "births": FindSource("DMSPairPoints1")}
        for name, part in parts.items():
            for other in (*parts.values(), dms[2], FindSource("DMSPairPoints2")):
                display_of(other, view).Visibility = other is part
            for is_shown in (1, 0):
                display_of(source, view).Visibility = is_shown
                SaveScreenshot(f"{name}{is_shown}.png", view, ImageResolution=[400, 400])
        answer(0)
    """)
    for name, colour in (("cycles", COLOURS[1]), ("births", COLOURS[0])):
        alone, on_image = (share_of(paraview.home / f"{name}{i}.png", colour) for i in (0, 1))
        assert on_image > alone / 3 > 0


def test_one_layer_of_cells_shows_its_values(run, paraview):
    values = np.zeros((20, 20))
    values[:, 10:] = 1
    image(values).points_to_cells(dimensionality="3D").save(paraview.home / "a.vti")
    run("""
        show_diagram(DMSPersistence(Input=OpenDataFile("a.vti")))
        SaveScreenshot("layer.png", GetRenderViews()[0], ImageResolution=[400, 400])
        answer(0)
    """)
    grey = np.asarray(Image.open(paraview.home / "layer.png").convert("L"))
    assert np.median(grey[100:300, 220:300]) - np.median(grey[100:300, 100:180]) > 60


def test_a_trace_replays_the_views_and_the_selection(run, paraview):
    report = """
        dms, dots = FindSource("DMSPersistence1"), display("DMSDiagramChart1")
        x = dots.XArrayName.GetData()
        answer([dms.Regions, x, dots.UseIndexForXAxis, loops(dms), crosses(), names()])
    """
    expected = run(
        """
        from paraview import smtrace
        smtrace.start_trace()
        dms = DMSPersistence(Input=Wavelet())
        view = show_diagram(dms)
        select_dot(view, int(column(dms, "PairIdentifier", 1)[0]))
        open("trace.py", "w").write(smtrace.stop_trace())
        """,
        report,
    )
    assert (expected[:3], len(expected[3])) == ([1, "birth", 0], 1)
    assert run('exec(open("trace.py").read())\n', report) == expected


def test_each_data_set_has_its_layout_and_takes_it_away(run, paraview):
    found = run("""
        def shown():
            return sorted(
                sorted({GetSources().inverse[d.Input.SMProxy] for v in GetViewsInLayout(layout)
                        for d in v.Representations if d.Visibility and getattr(d, "Input", None)})
                for layout in GetLayouts().values()
            )

        class GetSources(dict):
            def __init__(self):
                super().__init__(servermanager.ProxyManager().GetProxiesInGroup("sources"))
                self.inverse = {source.SMProxy: name for (name, _), source in self.items()}

        AssignViewToLayout(CreateRenderView())
        first = DMSPersistence(Input=Wavelet())
        show_diagram(first)
        mesh = Tetrahedralize(Input=Wavelet())
        second = DMSPersistence(Input=mesh, ScalarField=["POINTS", "RTData"])
        Show(mesh), Show(second[1])
        show_diagram(second)
        found = [shown(), display("Tetrahedralize1").Representation.GetData(), len(GetViews())]
        Delete(first)
        found += [shown(), len(GetViews())]
        Delete(second)
        answer([*found, names(), len(GetViews())])
    """)
    first = ["Contour1", *HELPERS, "DMSPersistenceCurve1", "Wavelet1"]
    second = ["Contour2", "DMSDiagramChart2", "DMSPairPoints3", "DMSPairPoints4", "DMSPersistence2"]
    second += ["DMSPersistenceCurve2", "Tetrahedralize1"]
    left = ["Tetrahedralize1", "Wavelet1", "Wavelet2"]
    assert found == [[first, second], "Surface", 6, [second, ["Wavelet1"]], 4, left, 2]
    assert paraview.errors == ""
