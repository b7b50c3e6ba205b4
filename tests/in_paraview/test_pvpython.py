"""The plugin in a real pvpython."""

from xml.etree import ElementTree

import numpy as np
import pytest

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich import filters
from samples import image, noise, run_filter


def test_same_outputs_as_in_plain_vtk(paraview):
    grid = image(noise((7, 8, 9)), name="densité (a & b)", origin=(1, 2, 3), spacing=(1, 2, 0.5))
    grid["other"] = noise(grid.n_points, 1)
    grid.save(paraview.home / "grid.vtk")
    found = paraview.run("""
        dms = DMSPersistence(Input=OpenDataFile("grid.vtk"), ScalarField=["POINTS", "other"])
        dms.Superlevel, dms.MinPersistence, dms.Dimensions = 1, 0.1, [0, 1]
        dms.UpdatePipeline()
        answer([arrays(dms, 0), arrays(dms, 1)])
    """)
    grid.set_active_scalars("other")
    expected = run_filter(grid, Superlevel=True, MinPersistence=0.1, Dimensions=(0, 1))
    assert paraview.errors == ""
    for arrays, output in zip(found, expected):
        assert output.n_cells > 3
        assert set(arrays) == {*output.point_data, *output.cell_data}
        for name, values in arrays.items():
            np.testing.assert_allclose(values, output[name])


def test_rings_of_the_molecule(paraview, data):
    cycles = paraview.run(f"""
        cube = OpenDataFile({str(data / "m4_TotalDensity.cube")!r})
        dms = DMSPersistence(Input=OutputPort(cube, 1), Superlevel=1, MaxCycles=2)
        dms.UpdatePipeline()
        answer(arrays(dms, 1))
    """)
    assert cycles["Persistence"] == pytest.approx([0.1960, 0.1936], abs=5e-5)


def test_the_xml_and_the_classes_have_the_same_properties_and_defaults():
    for proxy in ElementTree.parse(ROOT / "xml" / "MorseSandwich.xml").iter("SourceProxy"):
        algorithm = getattr(filters, proxy.get("class").rpartition(".")[2])()
        listed = [
            p
            for p in proxy
            if p.tag.endswith("VectorProperty")
            and p.get("name") != "ScalarField"
            and not p.get("information_only")
        ]
        ours = (kind for kind in type(algorithm).__mro__ if "morse_sandwich" in kind.__module__)
        getters = {name for kind in ours for name in vars(kind) if name.startswith("Get")}
        getters -= {"GetLevelRange", "GetThresholdRange", "GetSuggestedThreshold"}  # Never set.
        assert {f"Get{p.get('name')}" for p in listed} == getters
        for item in listed:
            assert item.findtext("Documentation").strip()
            assert hasattr(algorithm, item.get("command"))
            words = [word for word in item.get("default_values", "").split() if word != "None"]
            default = np.ravel(getattr(algorithm, f"Get{item.get('name')}")()).tolist()
            assert [float(word) for word in words] == [value for value in default if value != ""]


def test_filters_take_only_what_they_can(paraview):
    (paraview.home / "t.csv").write_text("x,y\n0,1\n2,3\n")
    taken = paraview.run("""
        sources = [Wavelet(), Sphere(), Line(), OpenDataFile("t.csv"), HyperTreeGridRandom()]
        sources[2] = PassArrays(Input=sources[2], PointDataArrays=[])
        found = {}
        for name in ("DMSPersistence", "DMSEigenfunction", "DMSRipsComplex"):
            prototype = servermanager.ProxyManager().GetPrototypeProxy("filters", name)
            takes = prototype.GetProperty("Input")
            for source in sources:
                source.UpdatePipeline()
                takes.RemoveAllUncheckedProxies()
                takes.AddUncheckedInputConnection(source.SMProxy, 0)
                found.setdefault(name, []).append(takes.IsInDomains())
        answer(found)
    """)
    assert taken == {
        "DMSPersistence": [1, 1, 0, 0, 0],
        "DMSEigenfunction": [0, 1, 1, 0, 0],
        "DMSRipsComplex": [0, 1, 1, 1, 0],
    }


def test_time_steps_and_downstream_filters(paraview):
    steps = [image(noise((6, 6, 6), seed)) for seed in range(3)]
    for i, grid in enumerate(steps):
        grid.save(paraview.home / f"step{i}.vti")
    births, counts = paraview.run("""
        series = OpenDataFile([f"step{i}.vti" for i in range(3)])
        dms = DMSPersistence(Input=series)
        births = []
        for time in (0, 2, 1, 0):
            dms.UpdatePipeline(time)
            births.append(vtk_to_numpy(dms.GetClientSideObject().GetOutputDataObject(0)
                .GetCellData().GetArray("Birth")).tolist())
        counts = []
        for port in (0, 1):
            kept = Threshold(Input=dms[port], Scalars=["CELLS", "Persistence"],
                             LowerThreshold=0.2, UpperThreshold=9)
            tubes = Tube(Input=dms[port])
            counts.append([len(arrays(f)["Persistence"]) for f in (kept, tubes)])
            for suffix in ("vtp", "vtk", "csv"):
                SaveData(f"port{port}.{suffix}", dms[port])
        answer([births, counts])
    """)
    assert paraview.errors == ""
    assert births == [run_filter(steps[i])[0]["Birth"].tolist() for i in (0, 2, 1, 0)]
    # A tube has six sides and two caps.
    for (kept, tubes), output in zip(counts, run_filter(steps[0])):
        assert (kept, tubes) == ((output["Persistence"] >= 0.2).sum(), 8 * output.n_cells)
    assert repr(ms.load(paraview.home / "port0.vtp")) == repr(ms.persistence(steps[0]))


def test_state_files_and_the_trace_replay(paraview):
    angle = np.linspace(0, 6.2, 40)
    table = np.column_stack([np.cos(angle), noise(40) * 50, np.sin(angle)])
    np.savetxt(paraview.home / "ring.csv", table, delimiter=",", header="x,junk,y", comments="")
    report = """
        names = ("volume", "cloud", "surface")
        answer([[arrays(FindSource(name), port) for port in (0, 1)] for name in names])
    """
    expected = paraview.run(
        """
        from paraview import smstate, smtrace
        smtrace.start_trace()
        dms = DMSPersistence(registrationName="volume", Input=Wavelet(), Superlevel=1, Cycles="raw",
                             Dimensions=[1, 2], Periodic=[1, 0, 0], MinPersistence=3, MaxCycles=7)
        rips = DMSRipsComplex(Input=OpenDataFile("ring.csv"), Columns=["x", "y"], Diameter=0.5)
        DMSPersistence(registrationName="cloud", Input=rips, ScalarField=["POINTS", "Diameter"])
        smooth = DMSEigenfunction(Input=Superquadric(), K=2)
        DMSPersistence(registrationName="surface", Input=smooth)
        open("trace.py", "w").write(smtrace.stop_trace())
        SaveState("state.pvsm")
        open("state.py", "w").write(smstate.get_state())
        """.rstrip(" ")
        + report
    )
    assert all(len(cycles["CycleId"]) > 0 for _, cycles in expected[:2])
    for replay in (
        'LoadState("state.pvsm")',
        *(f'exec(open("{n}.py").read())' for n in ("trace", "state")),
    ):
        assert paraview.run(f"\n        {replay}{report}") == expected, replay


def test_an_error_is_one_message(paraview):
    cells = paraview.run("""
        dms = DMSPersistence(Input=Sphere())
        dms.UpdatePipeline()
        counts = [dms.GetDataInformation().GetNumberOfCells()]
        dms.Component = "2"
        dms.UpdatePipeline()
        answer(counts + [dms.GetDataInformation().GetNumberOfCells()])
    """)
    assert cells == [0, 3]
    assert paraview.errors.strip().splitlines() == [
        "DMS Persistence: 'Normals' has 3 components; set component to 'magnitude' or to an index "
        "from 0 to 2"
    ]


def test_an_eigenfunction_without_scipy_is_one_line(paraview):
    paraview.run("""
        import sys
        sys.modules["scipy"] = None
        DMSEigenfunction(Input=Sphere()).UpdatePipeline()
        answer(0)
    """)
    (line,) = paraview.errors.strip().splitlines()
    assert "DMS Eigenfunction: this ParaView's Python has no SciPy; use Elevation" in line


def test_a_look_that_a_version_lacks_is_skipped_but_fails_a_test(paraview, display):
    outcomes = paraview.run(
        """
        import os
        from morse_sandwich._paraview.views import looks
        chart, outcomes = CreateView("XYChartView"), []
        for strict in ("", "1"):
            os.environ["MORSE_SANDWICH_STRICT_LOOKS"] = strict
            try:
                looks.style(chart, NoSuchProperty=1, LegendLocation="Nowhere", ChartTitle="set")
                outcomes.append(chart.ChartTitle)
            except AttributeError:
                outcomes.append("raised")
        answer(outcomes)
        """,
        ["env", f"DISPLAY={display}", "pvpython"],
    )
    assert outcomes == ["set", "raised"]


@pytest.mark.parametrize("association", ["POINTS", "CELLS"])
def test_a_turned_volume_is_drawn_where_its_features_are(paraview, display, association):
    bounds = paraview.run(
        f"""
        from morse_sandwich.views import show_diagram

        image = servermanager.Fetch(Wavelet(WholeExtent=[0, 7, 0, 7, 0, 7]))
        if "{association}" == "CELLS":
            image.GetCellData().AddArray(image.GetPointData().GetScalars())
            image.GetPointData().Initialize()
            image.SetDimensions(9, 9, 9)
        image.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
        turned = TrivialProducer()
        turned.GetClientSideObject().SetOutput(image)
        turned.UpdatePipeline()
        show_diagram(DMSPersistence(Input=turned, ScalarField=["{association}", "RTData"]))
        answer(FindSource("Views of TrivialProducer1")[9].GetDataInformation().GetBounds())
        """,
        ["env", f"DISPLAY={display}", "pvpython"],
    )
    assert -8 <= bounds[0] < bounds[1] <= 0 <= bounds[2] < bounds[3] <= 8


def test_a_filter_keeps_its_attributes_exactly_as_long_as_vtk_keeps_the_filter(paraview):
    """VTK 9.7 frees them in time by itself, so only an older ParaView's VTK can fail this."""
    found = paraview.run("""
        import gc, weakref
        import numpy as np
        from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        from morse_sandwich import filters

        source = vtkRTAnalyticSource()
        dms, chart = filters.PersistenceFilter(), filters.DiagramChartFilter()
        dms.SetInputConnection(source.GetOutputPort())
        dms.SetMinPersistence(30)
        chart.SetInputConnection(dms.GetOutputPort(0))
        dms.cache = np.zeros(3)
        cache = weakref.ref(dms.cache)
        del dms
        gc.collect()
        chart.Update()
        has_rows = chart.GetOutputDataObject(0).GetNumberOfRows() > 1
        before = has_rows, chart.GetInputAlgorithm().GetMinPersistence(), cache() is not None
        del chart
        answer([before, cache() is not None])
    """)
    assert found == [[True, 30, True], False]
