"""The examples, the manual's scripts, and the states that releases saved."""

import json
import re

import pytest

import morse_sandwich as ms
from conftest import ROOT
from paraview_runner import thorough
from samples import coloured_pixels, image, ring
from state_summary import SUMMARY as EVERY_OUTPUT

RELEASE = ROOT / "tests" / "release"
SUMMARY = """
def summary(name, port):
    found = arrays(FindSource(name), port)
    return {key: [round(v, 4) for v in found[key]] for key in ("PairIdentifier", "Birth", "Death")}

answer({name: [summary(name, 0), summary(name, 1)] for name in ("volume", "cloud", "surface")})
"""


def loading(state):
    path = str(RELEASE / state)
    return f"LoadState({path!r})" if state.endswith("pvsm") else f"exec(open({path!r}).read())"


@pytest.mark.parametrize("state", ["state.pvsm", "state.py.txt"])
def test_a_paraview_state_gives_what_it_gave(paraview, state):
    found = paraview.run(loading(state) + SUMMARY)
    assert found == json.loads((RELEASE / "state.json").read_text())


@pytest.mark.parametrize("state", ["state2.pvsm", "state2.py.txt", "state3.pvsm", "state3.py.txt"])
def test_a_state_with_every_filter_and_the_views(paraview, display, state):
    found = paraview.run(loading(state) + EVERY_OUTPUT, ["env", f"DISPLAY={display}", "pvpython"])
    released = RELEASE / f"{state.partition('.')[0]}.json"
    for output, arrays in json.loads(released.read_text()).items():
        for name, size_and_sum in arrays.items():
            if (output, name) == ("ridges:0", "Length"):  # It is now that of the smoothed line.
                assert 0.9 * size_and_sum[1] < found[output][name][1] < size_and_sum[1]
                continue
            assert found[output][name] == pytest.approx(size_and_sum, rel=1e-5), (output, name)


@pytest.mark.parametrize(
    ("name", "cycles"), [("volume_rings", 3), ("surface_handles", 6), ("cloud_loop", 1)]
)
def test_examples(paraview, display, tmp_path, name, cycles):
    picture, script = tmp_path / "picture.png", ROOT / "examples" / f"{name}.py"
    done = paraview.call("env", f"DISPLAY={display}", "pvpython", script, paraview.plugin, picture)
    assert f"cycles: {cycles}\n" in done.stdout
    assert coloured_pixels(picture) > 500


def test_the_example_of_a_solid(paraview, display, tmp_path):
    picture, script = tmp_path / "picture.png", ROOT / "examples" / "solid_tunnels.py"
    done = paraview.call("env", f"DISPLAY={display}", "pvpython", script, paraview.plugin, picture)
    found = re.findall(r"a (\w+) with the perimeter (\d+)", done.stdout)
    assert [kind for kind, _ in found] == ["tunnel"] * 3 + ["handle"] * 3
    # The thinnest necks have a radius of 0.21, which is 4.2 of the script's units.
    assert [int(perimeter) for _, perimeter in found[3:]] == pytest.approx([26.4] * 3, rel=0.1)
    assert coloured_pixels(picture) > 500


@pytest.mark.parametrize("mode", [None, "", *thorough("--symmetric")])
def test_the_manuals_script(paraview, mode):
    program = ["pvpython"] if mode is None else ["mpirun", "-np", 2, "pvbatch", *mode.split()]
    for name in ("diagram.vtp", "cycles.vtp", "pairs.csv"):
        (paraview.home / name).unlink(missing_ok=True)
    image(ring(), name="density").save(paraview.home / "volume.vti")
    (script,) = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / "docs/paraview.md").read_text())
    paraview.call(*program, paraview.script(f"PLUGIN = {paraview.plugin!r}\n{script}", load=False))
    assert ms.read(paraview.home / "cycles.vtp").GetNumberOfCells() == 1
    expected = ms.persistence(ring(), min_persistence=0.2)
    for saved in map(ms.load, (paraview.home / "pairs.csv", paraview.home / "diagram.vtp")):
        for name in ("dimension", "birth", "death", "birth_vertex", "death_vertex"):
            assert getattr(saved, name).tolist() == getattr(expected, name).tolist()


@pytest.mark.parametrize("ranks", [2, *thorough(1)])
def test_the_example_in_situ(paraview, display, tmp_path, ranks):
    picture, script = tmp_path / "picture.png", ROOT / "examples" / "drops_in_situ.py"
    line = ["env", f"DISPLAY={display}", "mpirun", "-np", ranks, "pvbatch", "--symmetric"]
    done = paraview.call(*line, script, paraview.plugin, picture)
    assert "DMS" not in done.stderr
    said = re.findall(r"step (\d+): (\d+) drops", done.stdout)
    assert [int(step) for step, _ in said] == list(range(0, 201, 20))
    assert (said[0][1], said[-1][1]) == ("6", "4")
    assert "step 200: 4 drops, 6 tracks" in done.stdout
    assert coloured_pixels(picture) > 500
