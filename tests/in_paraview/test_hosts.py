"""Every filter gives what the plain call gives, in every situation that a host can put it in."""

import pickle
import shutil
from collections import defaultdict
from functools import cache

import pytest

import simulation
from conftest import ROOT
from every_filter import FILTERS, XML, ports_of, record
from morse_sandwich import filters
from paraview_runner import server_of, thorough
from samples import watched
from simulation import CELLS, KINDS, TIMES, Source

CATALYST_SCRIPT = """
from paraview import catalyst, simple
import situations

options = catalyst.Options()
inputs = [simple.TrivialProducer(registrationName=name) for name in ("volume", "plane")]
recorders = situations.recorders(situations.build(*inputs), "uniform in situ")

def catalyst_execute(info):
    for recorder in recorders:
        recorder.UpdatePipeline(info.time)
"""
ONE, TWO = ["pvpython"], ["mpirun", "-np", 2, "pvbatch"]
SYMMETRIC, REMOTE = [*TWO, "--symmetric"], "a client with a server of two ranks"
IN_TURN = "a_subset_downstream", "some_pieces", "a_failing_step"
SITUATIONS = {
    "a subset": (ONE, ["a_subset_downstream"]),
    "pieces": (ONE, ["pieces"]),
    "a failing step": (ONE, ["a_failing_step"]),
    "steps in place": (["pvbatch", "--symmetric"], ["steps_in_place"]),
    "steps in place on two ranks": (SYMMETRIC, ["steps_in_place"]),
    "two ranks": (TWO, IN_TURN),
    "symmetric mode": (SYMMETRIC, IN_TURN),
    "a remote server": (REMOTE, IN_TURN),
}
# CI has no time for these. Symmetric mode goes through the same tasks.
FURTHER = "pieces", "two ranks", "a subset", "a failing step", "steps in place"


class Whole(Source):
    def RequestDataObject(self, request, inputs, outputs):
        about = outputs.GetInformationObject(0)
        like = simulation.whole(self.kind, 0, self.cells)
        about.Set(like.DATA_OBJECT(), like.NewInstance())
        return 1

    def RequestData(self, request, inputs, outputs):
        time = outputs.GetInformationObject(0).Get(self.GetExecutive().UPDATE_TIME_STEP())
        self.GetOutputData(outputs, 0).ShallowCopy(simulation.whole(self.kind, time, self.cells))
        return 1


@cache
def plain_call(kind, name):
    """The filter alone in plain VTK, on the data in one piece, and gathered."""
    row, source = FILTERS[name], Whole()
    source.kind, source.cells = kind, (*CELLS[:2], 0) if row.input == "plane" else CELLS
    properties = {key: value for key, value in row.properties.items() if key != "Distribute"}
    made = watched(getattr(filters, f"{row.kind}Filter")(), **properties)
    first = plain_call(kind, "persistence") if row.input == "diagram" else source
    made.SetInputConnection(0, first.GetOutputPort(0))
    if row.kind == "Views":
        made.SetInputConnection(1, source.GetOutputPort())
    if row.kind == "Compare":
        made.SetInputConnection(1, plain_call(kind, "of cells").GetOutputPort(0))
    if row.field:
        made.SetInputArrayToProcess(0, 0, 0, ("POINTS", "CELLS").index(row.field[0]), row.field[1])
    made.UpdateTimeStep(TIMES[-1])
    assert made.errors == made.warnings == []
    return made


def test_the_table_has_every_filter():
    assert {f"{row.kind}Filter" for row in FILTERS.values()} == set(filters.__all__)


@pytest.fixture
def host(paraview, need, tmp_path, monkeypatch):
    need("mpirun", "pvbatch", "pvserver")
    for name in ("simulation", "every_filter", "situations"):
        shutil.copy(ROOT / f"tests/support/{name}.py", tmp_path)
    (tmp_path / "hosts.xml").write_text(XML)
    (tmp_path / "in_situ.py").write_text(CATALYST_SCRIPT)
    (tmp_path / "records").mkdir()
    monkeypatch.setitem(paraview.env, "PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(paraview, "home", tmp_path)
    return paraview


@pytest.mark.parametrize(
    "situation", [*(name for name in SITUATIONS if name not in FURTHER), *thorough(*FURTHER)]
)
def test_every_filter_gives_what_the_plain_call_gives(host, situation):
    program, tasks = SITUATIONS[situation]
    script = "from paraview import simple\nimport situations\n"
    for plugin in (host.plugin, str(host.home / "hosts.xml")):
        script += f"LoadPlugin({plugin!a}, remote=True, ns=vars(simple))\n"
    script += "".join(f"situations.{task}()\n" for task in tasks)
    if program == REMOTE:
        with server_of(host, ranks=2) as (port, log):
            done = host.call(
                "pvpython", host.script(f"Connect('127.0.0.1', {port})\n{script}", False)
            )
        said = log.read_text() + done.stderr
    else:
        said = host.call(*program, host.script(script, load=False)).stderr

    told = {line[line.index("DMS ") :] for line in said.splitlines() if "DMS " in line}
    failure = "DMS Track: step 2, at the time 1, could not be read"
    assert told == ({failure} if "a_failing_step" in tasks else set())
    assert program == REMOTE or said.count("DMS ") == len(told)

    found = defaultdict(lambda: defaultdict(set))
    for file in (host.home / "records").iterdir():
        case, name, port, _ = file.name.split(",")
        found[case][name, int(port)] |= pickle.loads(file.read_bytes())
    assert len(found) >= len(tasks)
    wrong = []
    for case, records in found.items():
        kind = next(kind for kind in KINDS if case.startswith(kind))
        for name, row in FILTERS.items():
            if kind not in row.takes:
                continue
            plain = plain_call(kind, name)
            for port in ports_of(row, plain.GetNumberOfOutputPorts()):
                ours, expected = (
                    records[name, port],
                    record(row, port, plain.GetOutputDataObject(port)),
                )
                assert expected or port > 0, name
                if case != "uniform subset":
                    wrong += [(case, name, port)] * (ours != expected)
                elif port == row.adds[0]:
                    wrong += [(case, name, port)] * (not set() < ours < expected)
    assert not wrong, sorted(wrong)
