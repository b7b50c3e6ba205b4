"""In pvbatch, a mesh that stays on its ranks gives what it gives when it is gathered."""

import numpy as np
import pytest

from paraview_runner import server_of, thorough
from ragged_pieces import KINDS, cut, random_mesh, with_fields, write_pvtu

CASES = """
from morse_sandwich.filters import _persistence

def cases():
    for seed in range(6):
        field = ["CELLS", "c"] if seed % 3 == 1 else ["POINTS", "f"]
        options = {"ScalarField": field, "Superlevel": seed % 2, "MinPersistence": -1}
        yield f"seed {seed}", OpenDataFile(f"ragged{seed}.pvtu"), options, True
    field = {"ScalarField": ["POINTS", "RTData"]}
    clipped = Clip(Input=Wavelet(), ClipType="Scalar", Scalars=["POINTS", "RTData"], Value=150)
    number = globals().get("GenerateGlobalIds") or GlobalPointAndCellIds  # Its newer name.
    numbered = number(Input=clipped)
    yield "clip", clipped, field, False
    yield "ids", numbered, field, True
    yield "redistributed", RedistributeDataSet(Input=numbered), field, True
    slope = Gradient(Input=Tetrahedralize(Input=Wavelet()), ScalarArray=["POINTS", "RTData"])
    yield "ghosts", slope, {"ScalarField": ["POINTS", "Gradient"], "Component": "1"}, False
    yield "sphere", Elevation(Input=Sphere()), {"ScalarField": ["POINTS", "Elevation"]}, False
    yield "empty ranks", OpenDataFile("ragged0_0.vtu"), {"ScalarField": ["POINTS", "f"]}, True

def describe(dms, is_ordered):
    dms.UpdatePipeline()
    lines, cycles = arrays(dms, 0), arrays(dms, 1)
    if is_ordered:
        return [lines, sorted(set(cycles.get("PairIdentifier", [])))]
    return [sorted(zip(*(lines[name] for name in ("PairType", "Birth", "Persistence"))))]

differing, pairs, gather = [], 0, _persistence.from_blocks
for name, source, options, is_ordered in cases():
    found = []
    for choice in ("never", "always"):
        _persistence.from_blocks = gather if choice == "never" else None
        dms = DMSPersistence(Input=source, Distribute=choice, **options)
        found.append([describe(dms, is_ordered)])
        for dms.MinPersistence in (20, 5) if name == "ids" else ():
            found[-1].append(describe(dms, is_ordered))
    pairs += len(arrays(dms, 0)["PairType"])
    differing += [name] * (found[0] != found[1])
answer([differing, pairs])
"""

TROUBLE = """
BREAK = '''
from vtkmodules.vtkParallelCore import vtkMultiProcessController
from morse_sandwich._api.held_pieces import HeldPieces
HeldPieces.sound = getattr(HeldPieces, "sound", dict(vars(HeldPieces)))
def spoilt(*_):
    raise OSError("no luck")
is_chosen = vtkMultiProcessController.GetGlobalController().GetLocalProcessId() == %d
for name in ("outlines", "offers", "_piece", "patches"):
    setattr(HeldPieces, name, spoilt if is_chosen and name == "%s" else HeldPieces.sound[name])
'''
counts, solid = [], Tetrahedralize(Input=Wavelet())
for fault in ((1, "outlines"), (0, "offers"), (2, "_piece"), (1, "patches"), (9, "none")):
    source = ProgrammableFilter(Input=solid, CopyArrays=1, Script=BREAK % fault)
    dms = DMSPersistence(Input=source, ScalarField=["POINTS", "RTData"], Distribute="always")
    dms.UpdatePipeline()
    counts.append(dms.GetDataInformation().GetNumberOfCells())
dms.Stitch = 1
dms.UpdatePipeline()
answer(counts + [dms.GetDataInformation().GetNumberOfCells()])
"""


@pytest.fixture(scope="module", autouse=True)
def files(paraview, need):
    need("mpirun", "pvbatch")
    for seed, kind in enumerate(KINDS):
        rng = np.random.default_rng(seed)
        mesh = with_fields(random_mesh(kind, rng), rng)
        pieces = cut(mesh, 3 + seed % 3, rng, rng.permutation(mesh.n_points), seed % 2 == 1)
        write_pvtu(paraview.home / f"ragged{seed}.pvtu", pieces)


@pytest.mark.parametrize("ranks", [3, *thorough(1, 2)])
def test_the_rows_are_those_of_the_gathered_mesh(paraview, ranks):
    differing, pairs = paraview.run(CASES, ["mpirun", "-np", ranks, "pvbatch"])
    assert "gathered" not in paraview.errors
    assert (differing, pairs > 300) == ([], True)


def test_a_failure_on_one_rank_is_one_message_and_hangs_no_other(paraview):
    *failed, recovered, stitched = paraview.run(TROUBLE, ["mpirun", "-np", 3, "pvbatch"])
    assert (failed, recovered > 1, stitched) == ([0, 0, 0, 0], True, recovered)
    assert paraview.errors.count("no luck") == 4
    assert paraview.errors.count("Stitch does not work in blocks, so the data is gathered") == 1


@pytest.mark.thorough
def test_a_client_with_a_parallel_server(paraview):
    script = """
reader, found = OpenDataFile("ragged0.pvtu"), []
for choice in ("never", "always"):
    dms = DMSPersistence(Input=reader, ScalarField=["POINTS", "f"], Distribute=choice)
    found.append(arrays(dms, 0))
answer(found)
"""
    with server_of(paraview, ranks=2) as (port, log):
        connect = f"Connect('127.0.0.1', {port})\n"
        load = f"LoadPlugin({paraview.plugin!a}, remote=True, ns=globals())\n"
        gathered, in_place = paraview.run(connect + load + script, load=False)
        assert "gathered" not in log.read_text() + paraview.errors
    assert in_place == gathered and len(gathered["PairType"]) > 3
