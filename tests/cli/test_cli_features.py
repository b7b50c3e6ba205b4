"""simplify, segment, distance and --regions."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich._cli import main
from samples import image, noise

VALUES = noise((6, 7, 8)).astype("f4")


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    image(VALUES, spacing=(1, 2, 3), origin=(4, 5, 6)).save("a.vti")
    np.save("a.npy", VALUES)
    return lambda line: (main(line.split()), *capfd.readouterr())


@pytest.mark.parametrize("suffix", [".npy", ".tif", ".nii.gz", ".nrrd", ".vti", ".vtu"])
@pytest.mark.parametrize("source", ["a.vti", "a.npy --spacing 1 2 3 --origin 4 5 6"])
def test_segment(run, source, suffix):
    labels = ms.segment(VALUES, min_persistence=0.2, superlevel=True, spacing=(3, 2, 1))
    line = f"segment {source} --min-persistence 0.2 --superlevel -o b{suffix}"
    assert run(line) == (0, f"{labels.max()} basins in b{suffix}\n", "")
    found = ms.read(f"b{suffix}")
    if suffix == ".npy":
        assert found.tolist() == labels.tolist()
    else:
        assert pv.wrap(found).active_scalars.tolist() == labels.ravel().tolist()
        assert suffix == ".tif" or found.GetBounds() == (4, 11, 5, 17, 6, 21)


def test_simplify(run):
    assert run("simplify a.vti --min-persistence 0.3 --relative --extrema minima -o b.npy")[0] == 0
    assert np.array_equal(np.load("b.npy"), ms.simplify(VALUES, None, 0.3, "minima", relative=True))
    for output, cause in (
        ("b.vtp", "use .vti or .vtu"),
        ("b.png", "must be one of"),
        ("a.vti", "overwrite"),
    ):
        status, _, err = run(f"simplify a.vti -o {output}")
        assert (status, cause in err, err.count("\n")) == (1, True, 1)


@pytest.mark.parametrize("suffix", [".vtp", ".vtu"])
def test_regions(run, suffix):
    assert run(f"diagram a.vti --regions r{suffix} --max-regions 4 -o d.npz") == (0, "", "")
    found, expected = pv.read(f"r{suffix}"), ms.load("d.npz").regions_to_polydata()
    assert (found.area, len(set(found["PairIdentifier"]))) == (pytest.approx(expected.area), 4)


def test_distance(run):
    diagrams = [ms.persistence(noise((9, 9), seed)) for seed in range(3)]
    for diagram, name in zip(diagrams, ("0.npz", "1.csv", "2.vtp")):
        diagram.save(name)
    expected = [[ms.distance(a, b, 1, np.inf) for b in diagrams] for a in diagrams]
    status, out, _ = run("distance 0.npz 1.csv 2.vtp --dimension 1 -p inf")
    assert (status, out.splitlines()[0]) == (0, ",0.npz,1.csv,2.vtp")
    found = np.loadtxt(out.splitlines()[1:], delimiter=",", usecols=(1, 2, 3))
    np.testing.assert_allclose(found, expected, atol=1e-300)
    assert run("distance 0.npz 1.csv 2.vtp --dimension 1 -p inf -o m.npy") == (0, "", "")
    assert np.load("m.npy").tolist() == found.tolist()
    ms.persistence(VALUES, superlevel=True).save("3.npz")
    assert "0.npz and 3.npz: one diagram is of sublevel" in run("distance 0.npz 3.npz")[2]
