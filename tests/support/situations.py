"""What hosts do with a filter. This runs inside ParaView, and each function takes every filter."""

import numpy as np
from paraview import simple
from paraview.modules.vtkRemotingCore import vtkProcessModule
from vtkmodules.util.numpy_support import vtk_to_numpy

import simulation
from every_filter import FILTERS, ports_of
from simulation import CELLS, GHOSTS, KINDS, TIMES

FLAT = (*CELLS[:2], 0)


def build(volume, plane, kind="uniform"):
    """By name, each filter that takes this kind of data."""
    made = {}
    for name, row in FILTERS.items():
        if kind in row.takes:
            source = {"volume": volume, "plane": plane}.get(row.input) or made["persistence"][0]
            more = {"ScalarField": list(row.field)} if row.field else {}
            more |= {"Data": volume} if row.kind == "Views" else {}
            more |= {"Other": made["of cells"][0]} if row.kind == "Compare" else {}
            made[name] = getattr(simple, f"DMS{row.kind}")(Input=source, **row.properties, **more)
    return made


def recorders(made, label):
    return [
        simple.Recorder(Input=proxy[port], Label=f"{label},{name},{port}")
        for name, proxy in made.items()
        for port in ports_of(FILTERS[name], proxy.SMProxy.GetNumberOfOutputPorts())
    ]


def save(made, label, time=TIMES[-1]):
    for recorder in recorders(made, label):
        recorder.UpdatePipeline(time)
        simple.Delete(recorder)


def sources(kind="uniform", ghosts=""):
    return [simple.Simulation(Form=f"{kind},{ghosts},{flat}") for flat in ("", "flat")]


def a_subset_downstream():
    """Making a filter updates its input, so the sources change afterwards."""
    made = build(*(both := sources()))
    boxes = {"volume": [2, 7, 1, 5, 1, 3], "plane": [2, 7, 1, 5, 0, 0]}
    subsets = {
        name: simple.ExtractSubset(
            Input=proxy[FILTERS[name].adds[0]], VOI=boxes[FILTERS[name].input]
        )
        for name, proxy in made.items()
        if FILTERS[name].adds[1]
    }
    for source in both:
        source.FailsAt = -2
    for name, subset in subsets.items():
        label = f"uniform subset,{name},{FILTERS[name].adds[0]}"
        simple.Recorder(Input=subset, Label=label).UpdatePipeline(TIMES[-1])
    save(made, "uniform beside a subset")


def pieces(forms=None):
    for kind, ghosts in forms or [(kind, ghosts) for kind in KINDS for ghosts in GHOSTS]:
        save(build(*sources(kind, ghosts), kind), f"{kind} with ghosts {ghosts}")
        for proxy in sorted(simple.GetSources().values(), key=lambda p: -p.SMProxy.GetGlobalID()):
            simple.Delete(proxy)


def some_pieces():
    """Each kind, and each mark of ghosts."""
    pieces(list(zip(KINDS, ("hidden", "none", "hidden points", "duplicate"))))


def a_failing_step():
    made = build(*(both := sources()))
    for source in both:
        source.FailsAt = TIMES[2]
    for time in TIMES:
        for name, proxy in made.items():
            if name != "track" or time == TIMES[0]:
                proxy.UpdatePipeline(time)
    track = made.pop("track")
    assert track.GetDataInformation().GetNumberOfPoints() == 0
    save(made, "uniform after a failing step")
    for source in both:
        source.FailsAt = -1
    save({"track": track}, "uniform after a failing step")


class Adaptor:
    """It keeps one grid on each rank, and refills its arrays without marking them as modified."""

    def __init__(self, cells):
        process = vtkProcessModule.GetProcessModule()
        rank, ranks = process.GetPartitionId(), process.GetNumberOfLocalPartitions()
        along = [cells[0] * r // ranks for r in (rank, rank + 1)]
        self.box, self.cells = [along, (0, cells[1]), (0, cells[2])], cells
        self.extent = [end for n in cells for end in (0, n)]
        self.grid = self._at(0)

    def _at(self, time):
        return simulation.piece("uniform", time, self.box, cells=self.cells, from_zero=False)

    def refilled(self, time):
        for name, side in (("p", "GetPointData"), ("c", "GetCellData")):
            old, new = (
                getattr(grid, side)().GetArray(name) for grid in (self.grid, self._at(time))
            )
            np.copyto(vtk_to_numpy(old), vtk_to_numpy(new))
        return self.grid


def steps_in_place():
    """Through ParaView's own Catalyst."""
    from paraview.catalyst import bridge
    from paraview.modules.vtkPVCatalyst import vtkCPDataDescription

    bridge.initialize()
    bridge.add_pipeline("in_situ.py", 2)
    adaptors = {"volume": Adaptor(CELLS), "plane": Adaptor(FLAT)}
    for step, time in enumerate(TIMES):
        description = vtkCPDataDescription()
        description.SetTimeData(time, step)
        for name, adaptor in adaptors.items():
            description.AddInput(name)
            description.GetInputDescriptionByName(name).SetWholeExtent(adaptor.extent)
            description.GetInputDescriptionByName(name).SetGrid(adaptor.refilled(time))
        assert bridge.coprocessor.RequestDataDescription(description)
        bridge.coprocessor.CoProcess(description)
    bridge.finalize()
