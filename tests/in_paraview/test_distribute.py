"""In pvbatch, a grid that stays on its ranks gives what it gives when it is gathered."""

import pytest

from paraview_runner import thorough
from samples import image, noise

CASES = """
from morse_sandwich.filters import _persistence

def cases():
    for seed in range(SEEDS):
        rng = np.random.default_rng(seed)
        size = rng.integers(2, 9, 3)
        if seed % 4 == 3:
            size[rng.integers(3)] = 1
        starts = rng.integers(-3, 3, 3)
        source = Wavelet(WholeExtent=np.column_stack([starts, starts + size - 1]).ravel().tolist())
        # A function of the place alone, so that the ranks agree on what they share.
        wild = f"sin(coordsX*{seed + 17}.3+coordsY*coordsY*7.9+coordsZ*coordsX*31.7+coordsZ)"
        levels = rng.choice([1, 3, 1000])
        source = Calculator(Input=source, ResultArrayName="f", Function=f"floor({levels}*{wild})")
        mostly = f"ceil(sin(99*{wild})+0.9)"
        source = Calculator(Input=source, ResultArrayName="keep", Function=mostly)
        yield f"seed {seed}", source, {
            "ScalarField": ["POINTS", "f"],
            "Superlevel": int(rng.integers(2)),
            "Connectivity": int(rng.integers(3)),
            "Periodic": ((rng.random(3) < 0.3) & (size > 2)).astype(int).tolist(),
            "MinPersistence": float(rng.choice([-1, -1, 0, 1.5])),
            **({"Mask": "keep"} if rng.random() < 0.4 else {}),
        }
    yield "cells", OpenDataFile("d.vti"), {"ScalarField": ["CELLS", "c"], "Periodic": [0, 1, 0]}
    for name in ("d.vti", "d.vtr", "d.vts"):
        yield name, OpenDataFile(name), {"ScalarField": ["POINTS", "f"], "EmbedInDomain": 1}
    yield "tiny", Wavelet(WholeExtent=[0, 1, 0, 1, 0, 0]), {"ScalarField": ["POINTS", "RTData"]}
    slope = Gradient(Input=Wavelet(), ScalarArray=["POINTS", "RTData"])
    yield "ghosts", slope, {"ScalarField": ["POINTS", "Gradient"], "Component": "1"}

def describe(dms):
    dms.UpdatePipeline()
    cycles = arrays(dms, 1)
    return [arrays(dms, 0), sorted(set(cycles.get("PairIdentifier", [])))]

differing, pairs, gather = [], 0, _persistence.from_blocks
for name, source, options in cases():
    found = []
    for choice in ("never", "always"):
        _persistence.from_blocks = gather if choice == "never" else None
        dms = DMSPersistence(Input=source, Distribute=choice, **options)
        found.append([describe(dms)])
        for dms.MinPersistence in (0.5, 0.1) if not name.startswith("seed") else ():
            found[-1].append(describe(dms))
    pairs += len(found[0][0][0].get("PairType", []))
    differing += [name] * (found[0] != found[1])
answer([differing, pairs])
"""

TROUBLE = """
BREAK = '''
from vtkmodules.vtkParallelCore import vtkMultiProcessController
from morse_sandwich._compute.blocks.steps import Steps
from morse_sandwich.filters._base import Aborted
Steps.sound = getattr(Steps, "sound", Steps.reduce)
def spoilt(*_):
    raise %s
is_chosen = vtkMultiProcessController.GetGlobalController().GetLocalProcessId() == %d
Steps.reduce = spoilt if is_chosen else Steps.sound
'''
counts = []
for error, rank in (("OSError('no luck')", 0), ("OSError('no luck')", 2), ("Aborted", 1), ("0", 9)):
    source = ProgrammableFilter(Input=Wavelet(), CopyArrays=1, Script=BREAK % (error, rank))
    dms = DMSPersistence(Input=source, ScalarField=["POINTS", "RTData"], Distribute="always")
    dms.UpdatePipeline()
    counts.append(dms.GetDataInformation().GetNumberOfCells())
answer(counts)
"""


@pytest.fixture(scope="module", autouse=True)
def files(paraview, need):
    need("mpirun", "pvbatch")
    grid = image(noise((7, 8, 9)).round(1), origin=(0.1, 1 / 3, 2), spacing=(0.1, 0.7, 1 / 7))
    grid.cell_data["c"] = noise(grid.n_cells, 2).round(1)
    grid.save(paraview.home / "d.vti")
    grid.cast_to_rectilinear_grid().save(paraview.home / "d.vtr")
    grid.cast_to_structured_grid().save(paraview.home / "d.vts")


@pytest.mark.parametrize("ranks", [3, *thorough(1, 2, 4)])
def test_the_rows_are_those_of_the_gathered_grid(paraview, ranks):
    script = CASES.replace("range(SEEDS)", f"range({8 * ranks}, {8 * ranks + 8})")
    differing, pairs = paraview.run(script, ["mpirun", "-np", ranks, "pvbatch"])
    assert "DMS" not in paraview.errors
    assert (differing, pairs > 500) == ([], True)


def test_a_failure_or_an_abort_on_one_rank_hangs_no_other(paraview):
    *failed, recovered = paraview.run(TROUBLE, ["mpirun", "-np", 3, "pvbatch"])
    assert (failed, recovered > 1) == ([0, 0, 0], True)
    assert paraview.errors.count("no luck") == 2
