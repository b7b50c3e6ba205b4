"""Under MPI, the diagram is the serial one, once."""

import re

import numpy as np
import pytest
import pyvista as pv
from matplotlib.image import imread

from conftest import ROOT
from in_views import HELP
from paraview_runner import server_of, thorough
from samples import coloured_pixels, image, noise

# A grid must give the same bytes. A mesh that is spread out has its cells in another order, so it
# gives the same pairs; and with "~", where no global ids number the points, the same values.
CASES = """
import csv

# RedistributeDataSet sends appended XML, which ParaView can't read with some versions of Expat.
DIVIDE = '''
from vtkmodules import vtkFiltersExtraction, vtkFiltersCore, vtkIOXML, vtkParallelCore
ranks = vtkParallelCore.vtkMultiProcessController.GetGlobalController()
rank, size = ranks.GetLocalProcessId(), ranks.GetNumberOfProcesses()
reader = vtkIOXML.vtkXMLUnstructuredGridReader()
reader.SetFileName("mesh.vtu")
reader.Update()
whole = reader.GetOutput()
whole.GetPointData().SetActiveAttribute(-1, whole.GetPointData().GLOBALIDS)
share = (getattr(vtkFiltersCore, "vtkExtractCells", None) or vtkFiltersExtraction.vtkExtractCells)()
share.SetInputData(whole)
count = whole.GetNumberOfCells()
share.AddCellRange(count * rank // size, count * (rank + 1) // size - 1)
share.Update()
output.ShallowCopy(share.GetOutput())
output.VTKObject.GetPointData().SetActiveGlobalIds("ids")
'''

def cases():
    volume = OpenDataFile("volume.vti")
    yield "image", volume, {"ScalarField": ["POINTS", "f"], "Periodic": [1, 0, 0], "Mask": "keep"}
    yield "image cells", volume, {"ScalarField": ["CELLS", "c"]}
    yield "rectilinear", OpenDataFile("volume.vtr"), {"ScalarField": ["POINTS", "f"]}
    yield "curvilinear", OpenDataFile("volume.vts"), {"ScalarField": ["POINTS", "f"]}
    yield "tiny image", Wavelet(WholeExtent=[0, 1, 0, 1, 0, 0]), {}
    slope = Gradient(Input=Wavelet(), ScalarArray=["POINTS", "RTData"])
    yield "image with ghosts", slope, {"ScalarField": ["POINTS", "Gradient"], "Component": "1"}
    mesh = OpenDataFile("mesh.vtu")
    yield "one piece", mesh, {"ScalarField": ["POINTS", "f"]}
    ghosts = globals().get("GhostCells") or GhostCellsGenerator
    spread = ghosts(Input=ProgrammableFilter(Input=mesh, Script=DIVIDE), BuildIfRequired=0)
    yield "mesh with global ids", spread, {"ScalarField": ["POINTS", "f"]}
    yield "mesh cells", spread, {"ScalarField": ["CELLS", "c"]}
    kept = Threshold(Input=Wavelet(), Scalars=["POINTS", "RTData"],
                     LowerThreshold=110, UpperThreshold=240)
    yield "~ hexahedra", kept, {"ScalarField": ["POINTS", "RTData"]}
    yield "~ blocks", OpenDataFile("blocks.vtm"), {"ScalarField": ["POINTS", "f"]}
    sphere = Calculator(Input=Sphere(ThetaResolution=24, PhiResolution=15),
                        Function="sin(9*coordsX+1)*cos(11*coordsY+2)+coordsZ")
    yield "~ sphere", sphere, {"ScalarField": ["POINTS", "Result"]}
    yield "~ rips", DMSRipsComplex(Input=OpenDataFile("cloud.csv"), Diameter=0.25), {}
    smooth = DMSEigenfunction(Input=Transform(Input=Sphere(ThetaResolution=24)), K=0)
    yield "~ eigenfunction", smooth, {"ScalarField": ["POINTS", "Eigenfunction"]}

def describe(dms, name):
    dms.UpdatePipeline()
    diagram, cycles = arrays(dms, 0), arrays(dms, 1)
    assert len(diagram["PairType"]) > 1
    if not name.startswith(("mesh", "~")):
        return [diagram, cycles if cycles.get("CycleId") else None]
    columns = [diagram[key] for key in ("PairType", "Birth", "Death", "IsFinite")]
    if name.startswith("mesh"):
        columns += [diagram["ttkVertexScalarField"][end::2] for end in (0, 1)]
    return [sorted(zip(*columns)), sorted(set(cycles.get("Persistence", [])))]

def by_place(source, name):
    # Each rank must have its own piece back, so look at the values where they are.
    source.UpdatePipeline()
    counts = [s.GetDataInformation().GetNumberOfCells() for s in (source, source.Input)]
    assert counts[0] == counts[1]
    if name in source.CellData.keys():
        source = CellCenters(Input=source, VertexCells=1)
    # In pvbatch, Fetch brings only the first rank's piece of a mesh. The CSV writer takes all.
    SaveData("placed.csv", MergeBlocks(Input=source), Precision=17)
    columns = ("Points:0", "Points:1", "Points:2", name)
    with open("placed.csv") as file:
        rows = [[float(row[c]) for c in columns] for row in csv.DictReader(file)]
    return sorted({(*np.round(row[:3], 4).tolist(), round(row[3], 9)) for row in rows})

found = {}
for name, source, options in cases():
    dms = DMSPersistence(Input=source, **options)
    found[name] = [describe(dms, name)]
    dms.MinPersistence = 0.2
    found[name].append(describe(dms, name))
    if name in ("image", "image cells", "tiny image", "image with ghosts", "~ blocks", "~ sphere"):
        options = {**options, "ScalarField": options.get("ScalarField", ["POINTS", "RTData"])}
        simple = DMSSimplify(Input=source, MinPersistence=0.3, **options)
        basins = DMSSegment(Input=source, MinPersistence=0.3, **options)
        found[name] += [by_place(simple, "Simplified"), by_place(basins, "Basin")]
    if name in ("image", "image cells"):
        kept = DMSSegment(Input=source, Keep=dms, Basins=1, Walls=1, LabelCells=1, **options)
        lines = DMSSkeleton(Input=source, MinPersistence=0.3, **options)
        tree = DMSMergeTree(Input=source, MinPersistence=0.3, **options)
        found[name] += [by_place(kept, "Basin"), arrays(kept, 1), arrays(kept, 2)]
        found[name] += [arrays(lines), arrays(lines, 1), arrays(tree), arrays(tree, 1)]
volume = OpenDataFile("volume.vti")
dms = DMSPersistence(Input=volume, ScalarField=["POINTS", "f"], Cycles="ring", Membranes=1)
dms.UpdatePipeline()
found["membranes"] = [arrays(dms, 1), arrays(dms, 3)]
for name, source, options in [
    ("distance", volume, {"ScalarField": ["POINTS", "f"], "SolidFrom": [0.8]}),
    ("distance to a surface", Sphere(), {"Resolution": 12}),
]:
    distance = DMSSignedDistance(Input=source, **options)
    dms = DMSPersistence(Input=distance, ScalarField=["POINTS", "SignedDistance"])
    found[name] = describe(dms, name)
tracks = DMSTrack(Input=OpenDataFile(["volume.vti"] * 3), ScalarField=["POINTS", "f"])
step = PassArrays(Input=tracks[2], PointDataArrays=["Track"])
found["tracks"] = [arrays(tracks), by_place(step, "Track")]
answer(found)
"""

FAILING_RANK = """
spoilt = ProgrammableFilter(Input=Wavelet(), CopyArrays=1, Script='''
from vtkmodules.vtkParallelCore import vtkMultiProcessController
if vtkMultiProcessController.GetGlobalController().GetLocalProcessId() == 1:
    array = output.VTKObject.GetPointData().GetArray("RTData").NewInstance()
    array.SetName("RTData")
    array.InsertNextValue(0)
    output.VTKObject.GetPointData().AddArray(array)
''')
dms = DMSPersistence(Input=spoilt, ScalarField=["POINTS", "RTData"])
dms.UpdatePipeline()
counts = [dms.GetDataInformation().GetNumberOfCells()]
smooth = DMSEigenfunction(Input=Sphere(), K=1000)
smooth.UpdatePipeline()
dms.Input = Wavelet()
dms.UpdatePipeline()
answer(counts + [source.GetDataInformation().GetNumberOfCells() for source in (smooth, dms)])
"""


@pytest.fixture(scope="module")
def serial(paraview, need):
    need("mpirun", "pvbatch", "pvserver")
    grid = image(np.round(noise((7, 8, 9)), 2), origin=(0.1, 1 / 3, 2), spacing=(0.1, 0.7, 1 / 7))
    grid["keep"] = np.int8(noise(grid.n_points, 1) < 0.9)
    grid.cell_data["c"] = np.round(noise(grid.n_cells, 2) * 64) * 840  # Its means are exact.
    mesh = grid.cast_to_unstructured_grid()
    mesh["f"] = noise(mesh.n_points)
    blocks = [mesh.extract_cells(np.arange(mesh.n_cells) % 2 == i) for i in (0, 1)]
    mesh["ids"] = np.arange(mesh.n_points)
    mesh.GetPointData().SetActiveGlobalIds("ids")
    for name, data in {
        "volume.vti": grid,
        "volume.vtr": grid.cast_to_rectilinear_grid(),
        "volume.vts": grid.cast_to_structured_grid(),
        "mesh.vtu": mesh,
        "blocks.vtm": pv.MultiBlock(blocks),
    }.items():
        data.save(paraview.home / name)
    np.savetxt(
        paraview.home / "cloud.csv", noise((60, 2)), delimiter=",", header="x,y", comments=""
    )
    found = paraview.run(CASES)
    assert paraview.errors == ""
    return found


@pytest.mark.parametrize("ranks", [3, *thorough(1, 2)])
def test_pvbatch(paraview, serial, ranks):
    found = paraview.run(CASES, ["mpirun", "-np", ranks, "pvbatch"])
    assert "DMS" not in paraview.errors
    assert [name for name in serial if found[name] != serial[name]] == []


def test_an_error_on_one_rank_hangs_no_other(paraview, serial):
    failed, failed_too, recovered = paraview.run(FAILING_RANK, ["mpirun", "-np", 3, "pvbatch"])
    assert (failed, failed_too, recovered > 1) == (0, 0, True)
    assert paraview.errors.count("DMS Persistence: the array 'RTData' has length 1") == 1
    assert paraview.errors.count("DMS Eigenfunction: k is 1000") == 1


NO_ROOM = """
SPOIL = '''
import numpy
from vtkmodules.vtkParallelCore import vtkMultiProcessController
from morse_sandwich.filters import _ranks
class Full:
    def __getattr__(self, name):
        if name == "empty":
            raise MemoryError
        return getattr(numpy, name)
is_chosen = vtkMultiProcessController.GetGlobalController().GetLocalProcessId() == %d
_ranks.np, _ranks._CHUNK = Full() if is_chosen else numpy, 100_000
'''
sizes = []
for kind, rank, more in [
    (DMSPersistence, 0, {}), (DMSSimplify, 1, {}), (DMSTrack, 0, {}), (DMSTrack, 2, {}),
    (DMSPersistence, 0, {"Distribute": "always"}), (DMSSimplify, 9, {}),
]:
    noisy = Calculator(Input=Wavelet(WholeExtent=[0, 45] * 3), Function="sin(99*RTData)")
    source = ProgrammableFilter(Input=noisy, CopyArrays=1, Script=SPOIL % rank)
    made = kind(Input=source, ScalarField=["POINTS", "Result"], **more)
    made.UpdatePipeline()
    sizes.append(made.GetDataInformation().GetNumberOfPoints())
answer([sizes, made.PointData["Simplified"].GetRange(), made.PointData["Result"].GetRange()])
"""


def test_a_rank_with_no_room_for_a_message_hangs_no_other(paraview, serial):
    (*failed, sound), ends, wanted = paraview.run(NO_ROOM, ["mpirun", "-np", 3, "pvbatch"])
    assert (failed, sound >= 46**3, ends) == ([0] * 5, True, wanted)
    assert paraview.errors.count("has no room for what rank") == 5


PICTURES = """
from morse_sandwich.views import show_diagram

def shoot(name, view):
    SaveScreenshot(f"{MODE}_{name}.png", view, ImageResolution=[500, 400])

dms = DMSPersistence(Input=Wavelet(), MinPersistence=20)
shoot("chart", show_diagram(dms))
main = GetActiveView()
stands = [list(main.CameraPosition)]
dms.SelectedPairs = [30]
Render(main)
dms.MinPersistence = 30
Render(main)
plane = Wavelet(WholeExtent=[-20, 20, -20, 20, 0, 0])
basins = DMSSegment(Input=plane, ScalarField=["POINTS", "RTData"], MinPersistence=10)
view = CreateRenderView(OrientationAxesVisibility=0)
ColorBy(Show(basins, view, Representation="Surface"), ("POINTS", "Basin"))
view.ViewSize = [500, 400]
ResetCamera(view)
shoot("basins", view)
print(f"\\nseen: {np.round(stands, 3).tolist()} {list(dms.SelectedPairs)}\\n", flush=True)
"""


@pytest.mark.thorough
def test_in_symmetric_mode_the_ranks_agree_on_the_views_and_the_colours(paraview, serial, display):
    seen = []
    for mode, program in (("one", []), ("two", ["mpirun", "-np", 2])):
        script = paraview.script(f"MODE = {mode!r}\n{PICTURES}")
        done = paraview.call(
            "env", f"DISPLAY={display}", *program, "pvbatch", "--symmetric", script
        )
        assert "Traceback" not in done.stderr
        seen += re.findall(r"seen: .*", done.stdout)
    assert (len(seen), len(set(seen))) == (3, 1)
    for name in ("chart", "basins"):
        one, two = (imread(paraview.home / f"{mode}_{name}.png") for mode in ("one", "two"))
        assert coloured_pixels(paraview.home / f"two_{name}.png") > 300
        assert (abs(one - two).max(axis=2) > 0.1).mean() < 0.005


POINTING = (
    HELP
    + """
def shown():
    outputs = dms[1], dms[2], helper(ports.BIRTHS)
    return [sorted(set(column(output, "PairIdentifier").tolist())) for output in outputs]

dms = DMSPersistence(Input=Wavelet(), MinPersistence=20)
view = show_diagram(dms)
main = GetActiveView()
chart = helper()
kinds = arrays(dms)["PairType"]
steps = [shown()]
loop = int(column(helper(ports.TABLE_OF_LOOPS), "PairIdentifier")[0])
void = next(pair for pair in steps[0][1] if kinds[pair] == 2)
rows = column(chart, "PairIdentifier").tolist()
SetActiveView(view)
SelectIDs([0, rows.index(loop), 0, rows.index(void)], "ROW", Source=chart)
steps.append(shown())
ClearSelection(chart)
steps.append(shown())
overview = list(main.CameraFocalPoint)
select_dot(view, loop)
assert text(ports.CAPTION).startswith("Loop 1: born at") and list(main.CameraFocalPoint) != overview
assert helper(ports.ISOSURFACE).GetDataInformation().GetNumberOfCells() > 0
ClearSelection(chart)
assert list(main.CameraFocalPoint) == overview
SetActiveView(main)
SelectIDs([0, arrays(dms, 2)["PairIdentifier"].index(void)], "CELL", Source=dms[2])
answer([loop, void, steps, list(chart.MarkedPairs)])
"""
)


def check_pointing(loop, void, steps, marked):
    assert steps[1] == [[loop], [void], [loop, void]]
    assert steps[2] == steps[0] != steps[1]
    assert marked == [void]


def test_pointing_from_a_script(paraview, display):
    check_pointing(*paraview.run(POINTING, ["env", f"DISPLAY={display}", "pvpython"]))


@pytest.mark.parametrize("task", ["diagrams", "pointing"])
def test_a_client_with_a_parallel_server(paraview, serial, task, display, monkeypatch):
    monkeypatch.setitem(paraview.env, "DISPLAY", display)
    with server_of(paraview, ranks=2) as (port, _):
        connect = f"Connect('127.0.0.1', {port})\n"
        load = f"LoadPlugin({paraview.plugin!a}, remote=True, ns=globals())\n"
        found = paraview.run(
            connect + load + (CASES if task == "diagrams" else POINTING), load=False
        )
    if task == "pointing":
        return check_pointing(*found)
    assert [name for name in serial if found[name] != serial[name]] == []


@pytest.mark.parametrize("has_plugin", ["server", "client"])
def test_the_macro_says_which_side_lacks_the_plugin(paraview, serial, has_plugin):
    macro = ROOT / "plugin/macros/DMS Show Diagram.py"
    with server_of(paraview) as (port, _):
        script = f"Connect('127.0.0.1', {port})\n"
        if has_plugin == "server":
            script += "import sys\nsys.modules['morse_sandwich'] = None\n"
            script += f"LoadPlugin({paraview.plugin!a}, remote=True)\n"
        paraview.run(f"{script}Wavelet()\nexec(open({str(macro)!a}).read())\nanswer(0)", load=False)
    lacking = {"server": "under Local Plugins", "client": "under Remote Plugins"}[has_plugin]
    assert lacking in paraview.errors and "Traceback" not in paraview.errors
