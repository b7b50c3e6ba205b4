"""The commands that give graphs."""

import numpy as np
import pandas as pd
import pytest
import pyvista as pv
import xarray
from PIL import Image

import morse_sandwich as ms
from morse_sandwich._cli import main
from samples import blobs, image, noise

VALUES = noise((7, 8, 9))


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.save("f.npy", VALUES)
    image(VALUES, spacing=(1, 2, 3)).save("f.vti")


def run(line):
    return main(line.split())


def test_skeleton_and_tree():
    assert run("skeleton f.vti -o s.vtp --smooth --superlevel --level 0.7 --plot s.png") == 0
    expected = ms.skeleton(VALUES, superlevel=True, level=0.7, spacing=(3, 2, 1))
    assert np.array_equal(pv.read("s.vtp").points, pv.wrap(expected.to_polydata(True)).points)
    assert (
        run("tree f.npy -o t.npz --labels t.vti --min-persistence 0.3 --spacing 1 2 3 --plot t.png")
        == 0
    )
    expected = ms.merge_tree(VALUES, None, 0.3, spacing=(3, 2, 1))
    assert np.array_equal(ms.load("t.npz").nodes["z"], expected.nodes["z"])
    assert np.array_equal(pv.read("t.vti")["SegmentationId"], expected.labels.ravel())
    assert pv.read("t.vti").spacing == (1, 2, 3)
    assert all(np.ptp(Image.open(name)) > 0 for name in ("s.png", "t.png"))


def test_a_table_walls_and_chosen_extrema():
    (chosen := ms.persistence(VALUES).top(4, 0)).save("d.csv")
    assert run("segment f.vti --keep d.csv --table b.csv --walls w.vtp -o l.npy") == 0
    expected = ms.basins(VALUES, keep=chosen, spacing=(3, 2, 1))
    assert np.array_equal(np.load("l.npy"), expected.labels)
    assert pd.read_csv("b.csv")["measure"].sum() == 6 * VALUES.size
    assert pd.read_csv("b.arcs.csv")["vertex"].tolist() == expected.arcs["vertex"].tolist()
    assert pv.read("w.vtp").area == pytest.approx(pv.wrap(expected.walls_to_polydata()).area)
    assert run("simplify f.npy --keep d.csv -o s.npy") == 0
    assert np.array_equal(np.load("s.npy"), ms.simplify(VALUES, keep=chosen))


def test_track_takes_many_files_or_one_with_steps(tmp_path):
    steps = [blobs([(10, 10 + 2 * t, 2), (30, 40 - t, 1)]) for t in range(3)]
    for t, step in enumerate(steps):
        image(step).save(f"{t}.vti")
    listed = "".join(f'<DataSet timestep="{t}" file="{t}.vti"/>' for t in range(3))
    (tmp_path / "a.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{listed}</Collection></VTKFile>'
    )
    for inputs in ("0.vti 1.vti 2.vti", "a.pvd"):
        assert run(f"track {inputs} --superlevel --min-persistence 0.1 -o t.csv --plot t.png") == 0
        assert pd.read_csv("t.csv")[["track", "x"]].to_numpy().T.tolist() == [
            [1, 2] * 3,
            [10, 40, 12, 39, 14, 38],
        ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("skeleton f.npy --blocks 4", "skeleton does not work in blocks"),
        ("skeleton f.npy --smooth -o s.npz", "--smooth is for drawn lines"),
        ("tree f.npy -o t.txt", "extension of t.txt"),
        ("tree f.npy --labels f.npy", "would overwrite an input"),
        ("segment f.npy", "give an output"),
        ("segment f.npy --walls w.csv", "extension of w.csv"),
        ("segment f.npy --keep other.npz -o l.npy", "--keep is a diagram of other data"),
        ("segment f.npy --keep other.npz --table other.npz", "would overwrite an input"),
        ("segment f.npy --keep graph.npz -o l.npy", "not Graph"),
        ("distance other.npz graph.npz", "graph.npz"),
        ("track f.npy", "just one time step"),
        ("track f.vti f.npy", "f.npy: step 1"),
        ("track f.vti none.vti", "none.vti"),
    ],
)
def test_errors_name_their_cause(line, cause, capsys):
    ms.persistence(VALUES.T).save("other.npz")
    ms.basins(VALUES).save("graph.npz")
    assert run(line) == 1
    assert cause in capsys.readouterr().err


def test_levels_sizes_weights_and_a_files_times(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = [image(noise((9, 11), seed)) for seed in range(3)]
    for step, grid in enumerate(steps):
        grid["w"] = 1 + noise(99)
        grid.save(f"{step}.vti")
    listed = "".join(f'<DataSet timestep="{2.5 * step}" file="{step}.vti"/>' for step in range(3))
    (tmp_path / "a.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{listed}</Collection></VTKFile>'
    )
    options = {"level": 0.6, "min_size": 3, "weights": "w"}
    for line, expected in {
        "track a.pvd -o": ms.track(steps, times=[0, 2.5, 5], **options),
        "tree 0.vti -o": ms.merge_tree(steps[0], **options),
        "segment 0.vti --table": ms.basins(steps[0], **options),
    }.items():
        assert main(f"{line} g.npz --level 0.6 --min-size 3 --weights w".split()) == 0
        np.testing.assert_equal(*((g.nodes, g.arcs) for g in (ms.load("g.npz"), expected)))


def test_track_takes_the_times_of_a_netcdf_file_and_a_skeleton_takes_keep():
    steps = np.array([blobs([(10, 10 + 2 * t, 2)]) for t in range(3)])
    xarray.DataArray(steps, {"time": [6.0, 12, 24]}, ("time", "y", "x"), "f").to_netcdf("a.nc")
    assert run("track a.nc --superlevel --min-persistence 0.1 -o t.npz") == 0
    assert ms.load("t.npz").nodes["time"].tolist() == [6, 12, 24]
    (chosen := ms.persistence(VALUES).top(3)).save("chosen.npz")
    assert run("skeleton f.npy --keep chosen.npz -o s.npz") == 0
    np.testing.assert_equal(ms.load("s.npz").arcs, ms.skeleton(VALUES, keep=chosen).arcs)
