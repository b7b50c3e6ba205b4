"""The views in a real pvpython: they stay true to the data, the options and the selection."""

import textwrap

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import gaussian_filter
from scipy.spatial.transform import Rotation

import morse_sandwich as ms
from conftest import ROOT
from in_views import HELP
from morse_sandwich._adapters.drawing import COLOURS, RING_COLOURS
from samples import image, noise, ring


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
        dms, curve = GetActiveSource(), helper(ports.CURVE)
        view = show_diagram(dms)
        dms.Superlevel = 1
        for changes in ({}, {"MinPersistence": 3}, {"FeatureThreshold": 4}):
            change(dms, **changes)
            RenderAllViews()
            shown = rings()
            mark = column(curve, "threshold")[column(curve, "dimension 1, threshold") > 1][0]
            is_above = (column(dms, "PairType", 0) == 1) & (column(dms, "Persistence", 0) > mark)
            found["marks"].append([mark, shown == np.flatnonzero(is_above).tolist()[: len(shown)]])
        answer({**found, "title": text(ports.TITLE), "names": names()})
    """)
    assert (found["example"], paraview.errors) == ([0, 3], "")
    assert found["marks"][0][1]
    assert [mark for mark, _ in found["marks"][1:]] == [3, 4]
    assert found["title"] == "RTData, superlevel sets"
    assert found["names"] == ["DMSPersistence1", "Views of Wavelet1", "Wavelet1"]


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
        found.append(helper().GetSelectionInput(0) is None)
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
        select_dot(view_of(helper()), 0)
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
        views, ranges = [show_diagram(dms), view_of(helper(ports.CURVE))], []
        views[1].ViewSize = [500, 400]
        axes_of(views[1])
        for step in range(3):
            scene.AnimationTime = step
            SaveScreenshot(f"curve{step}.png", views[1], ImageResolution=[500, 400])
            ranges.append([ends for view in views for ends in axes_of(view)])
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
        answer([text(ports.TITLE), len(rings()) > 0])
    """)
    assert found == ["PNGImage (1), sublevel sets", True]
    assert min(share_of(paraview.home / "dots.png", colour) for colour in COLOURS[:2]) > 0.002


@pytest.mark.parametrize(("tilt", "in_cells"), [(0, False), (20, False), (0, True)])
def test_an_image_hides_none_of_its_features(run, paraview, tilt, in_cells):
    turn = Rotation.from_euler("x", tilt, degrees=True).as_matrix()
    values = -ring(33)[16]
    values[3, 3] = values[-4, -4] = 0.5
    flat = image(values, direction_matrix=turn)
    (flat.points_to_cells(dimensionality="2D") if in_cells else flat).save(paraview.home / "a.vti")
    run("""
        dms = DMSPersistence(Input=OpenDataFile("a.vti"), Superlevel=1, MinPersistence=0.2)
        show_diagram(dms)
        (view,) = GetRenderViews()
        is_picture = helper(ports.PICTURE).GetDataInformation().GetNumberOfPoints() > 0
        data = helper(ports.PICTURE if is_picture else ports.SURFACE)
        parts = {"cycles": dms[1], "births": helper(ports.BIRTHS)}
        for name, part in parts.items():
            for other in (*parts.values(), dms[2], dms[3]):
                display(other).Visibility = other is part
            for is_shown in (1, 0):
                display(data).Visibility = is_shown
                SaveScreenshot(f"{name}{is_shown}.png", view, ImageResolution=[400, 400])
        answer(0)
    """)
    for name, colour in (("cycles", RING_COLOURS[0]), ("births", COLOURS[0])):
        alone, on_image = (share_of(paraview.home / f"{name}{i}.png", colour) for i in (0, 1))
        assert on_image > alone / 3 > 0


def test_the_caption_stands_out_from_a_dark_and_from_a_bright_image(run, paraview):
    values = np.zeros((20, 20))
    values[0, 0] = 1
    for name, field in (("dark", values), ("bright", 1 - values)):
        image(field).save(paraview.home / f"{name}.vti")
    run("""
        LoadPalette("WhiteBackground")
        for name, palette in (("dark", "WhiteBackground"), ("bright", "BlackBackground")):
            show_diagram(dms := DMSPersistence(Input=OpenDataFile(f"{name}.vti")))
            view = view_of(dms[1])
            LoadPalette(palette)
            view.GetActiveCamera().Zoom(4)
            SaveScreenshot(f"{name}.png", view, ImageResolution=[400, 400])
        answer(0)
    """)
    for name, ground in (("dark", 0), ("bright", 255)):
        grey = np.asarray(Image.open(paraview.home / f"{name}.png").convert("L"), int)
        assert abs(np.median(grey[50:100, :100]) - ground) < 60
        assert np.ptp(grey[:25, :100]) > 150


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
        dms, dots = FindSource("DMSPersistence1"), display(helper())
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


@pytest.mark.thorough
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
        found = [shown(), len(GetViews())]
        Delete(first)
        found += [shown(), len(GetViews())]
        Delete(second)
        answer([*found, names(), len(GetViews())])
    """)
    first, second = (
        ["DMSPersistence1", "Views of Wavelet1"],
        ["DMSPersistence2", "Views of Wavelet2"],
    )
    left = ["Tetrahedralize1", "Wavelet1", "Wavelet2"]
    assert found == [[first, second], 8, [second, ["Wavelet1"]], 5, left, 2]
    assert paraview.errors == ""


@pytest.mark.parametrize("state", ["state3.pvsm", "state3.py.txt"])
def test_the_views_of_a_released_state_still_select_and_can_be_renewed(run, paraview, state):
    path = str(ROOT / "tests" / "release" / state)
    chosen, pair, old, new = run(f"""
        LoadState({path!r}) if {path!r}.endswith("pvsm") else exec(open({path!r}).read())
        dms, chart = FindSource("volume"), of_kind("DMSDiagramChart")
        SetActiveView(view_of(chart))
        SelectIDs([0, 5], "ROW", Source=chart)
        found = [list(dms.SelectedPairs), int(column(chart, "PairIdentifier")[5])]
        show_diagram(dms)
        answer([*found, of_kind("DMSDiagramChart") is None, len(GetViews("XYChartView"))])
    """)
    assert (chosen, old, new) == ([pair], True, 2)
    assert "Traceback" not in paraview.errors
