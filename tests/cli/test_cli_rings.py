"""Rings, membranes and --signed-distance on the command line."""

import numpy as np
import pandas as pd
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich._cli import main
from samples import image, noise, ring
from shapes import lattice

SOLID = lattice((0, 2, 2))


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    np.save("ring.npy", ring(24))
    np.save("solid.npy", SOLID)
    image(SOLID.astype("u1") * 255, spacing=(0.5, 0.5, 0.5)).save("solid.vti")
    return lambda line: (main(line.split()), *capfd.readouterr())


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--ring --ring-age 0.2", {"ring_age": 0.2}),
        ("--ring-level 0.4 --blocks 16", {"ring_level": 0.4, "blocks": 16}),
        ("--short", {"cycles": "short"}),
    ],
)
def test_every_output(run, flags, options):
    outputs = "-o d.npz --cycles c.vtp --membranes m.vtu --cycle-table t.csv --smooth"
    assert run(f"diagram ring.npy --max-cycles 1 {flags} {outputs}") == (0, "", "")
    expected = ms.persistence(ring(24), membranes=True, max_cycles=1, **options)
    for table in (
        pd.read_csv("t.csv", float_precision="round_trip"),
        ms.load("d.npz").cycle_table(),
    ):
        pd.testing.assert_frame_equal(pd.DataFrame(table), pd.DataFrame(expected.cycle_table()))
    np.testing.assert_array_equal(pv.read("c.vtp").points, expected.cycles_to_polydata(True).points)
    assert [pv.read("m.vtu").area] == pytest.approx(expected.cycle_table()["area"])


def test_a_point_cloud(run):
    angle = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    np.savetxt("circle.txt", np.column_stack([np.cos(angle), np.sin(angle)]))
    assert run("rips circle.txt --diameter 0.3 --min-persistence 1 --cycle-table t.csv")[0] == 0
    assert pd.read_csv("t.csv")["length"].tolist() == pytest.approx([2 * np.pi], rel=0.01)


def test_a_level_at_which_nothing_lives(run):
    status, summary, warning = run("diagram ring.npy --ring-level 5")
    assert (status, "0 with a ring" in summary) == (0, True)
    assert (
        "no loop is alive at --ring-level 5, so there are no rings; the most persistent" in warning
    )


@pytest.mark.parametrize("source", ["solid.npy", "solid.vti", "solid.npy --blocks 16"])
def test_the_summary_of_binary_data_points_to_the_signed_distance(run, source):
    assert "Add --signed-distance" in run(f"diagram {source}")[1]
    assert "--signed-distance" not in run(f"diagram {source} --signed-distance")[1]


def test_a_field_with_just_two_values_in_its_diagram_is_not_binary(run):
    np.save("slope.npy", np.indices((9, 9)).sum(axis=0))
    assert "--signed-distance" not in run("diagram slope.npy")[1]


@pytest.mark.parametrize("source", ["solid.npy --spacing 0.5", "solid.vti"])
def test_every_command_takes_the_signed_distance(run, source):
    distance = ms.signed_distance(SOLID, 0.5)
    for line, expected in (
        ("diagram", ms.persistence(distance)),
        ("skeleton", ms.skeleton(distance, spacing=0.5)),
        ("tree", ms.merge_tree(distance)),
    ):
        assert run(f"{line} {source} --signed-distance -o out.npz")[0] == 0
        assert repr(ms.load("out.npz")).partition("(")[2] == repr(expected).partition("(")[2]
    for line, expected in (("simplify", distance), ("segment", ms.segment(distance))):
        assert run(f"{line} {source} --signed-distance -o out.npy")[0] == 0
        np.testing.assert_array_equal(np.load("out.npy"), expected)
    assert run(f"track {source.split()[0]} {source} --signed-distance -o out.npz")[0] == 0
    assert set(ms.load("out.npz").nodes["value"]) == {distance.min()}


def test_a_range_of_values_and_missing_data(run):
    values = (noise((6, 7, 8)) * 10).astype("i2")
    np.save("grey.npy", values)
    assert (
        run("simplify grey.npy --signed-distance --solid-from 3 --solid-to 6 --nodata 9 -o d.npy")[
            0
        ]
        == 0
    )
    solid = np.ma.masked_array((values >= 3) & (values <= 6), values == 9)
    np.testing.assert_array_equal(np.load("d.npy"), ms.signed_distance(solid))


def test_a_closed_surface(run):
    pv.ParametricTorus(ringradius=1, crosssectionradius=0.25).save("torus.stl")
    line = "diagram torus.stl --signed-distance --resolution 100 --ring-level 0 --cycle-table t.csv"
    assert run(line)[::2] == (0, "")
    assert pd.read_csv("t.csv")["perimeter"].tolist() == pytest.approx([1.5 * np.pi], rel=0.05)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ring.npy --ring-age 1", "--ring-age is a share of a loop's life"),
        ("ring.npy --short --ring-level 0.3", "--ring-level is for rings"),
        ("ring.npy --membranes m.csv", "must be one of .vtp, .vtu, .npz"),
        ("ring.npy --cycle-table t.vtp", "must be one of .csv"),
        ("ring.npy --solid-from 0.3", "--solid-from is for --signed-distance"),
        ("bowl.vtp --signed-distance", "the surface is open"),
        ("bowl.vtp --signed-distance --elevation z", "give only one"),
    ],
)
def test_errors(run, line, message):
    pv.Sphere().clip("z").save("bowl.vtp")
    status, _, error = run(f"diagram {line}")
    assert status != 0 and message in error and error.count("\n") == 1
