"""The morse-sandwich command."""

import os
import sys

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich._cli import console, main
from paraview_runner import ParaViewRunner
from reference import as_bytes, betti
from sample_files import write
from samples import image, noise

VALUES = np.round(noise((6, 7, 8)), 1)


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    grid = image(VALUES)
    grid["v"], grid["m"] = noise((grid.n_points, 3)), (noise(grid.n_points, 1) * 9).astype(int)
    grid.save("grid.vti")
    np.save("grid.npy", VALUES)

    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capfd.readouterr()

    return run


def test_summary(run):
    assert run("diagram grid.npy") == (0, f"{ms.persistence(VALUES)}\n", "")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--superlevel --min-persistence -1", {"superlevel": True, "min_persistence": -1}),
        ("--scalars v --component magnitude", {"scalars": "v", "component": "magnitude"}),
        ("--scalars v --component 2 --threads 1", {"scalars": "v", "component": 2}),
        ("--mask m --order m --dimensions 1,2", {"mask": "m", "order": "m", "dimensions": (1, 2)}),
        ("--periodic xz --ignore-boundary", {"periodic": (1, 0, 1), "ignore_boundary": True}),
        ("--short --max-cycles 3 --periodic", {"cycles": "short", "max_cycles": 3, "periodic": 1}),
    ],
)
def test_a_flag_per_option(run, flags, options):
    assert run(f"diagram grid.vti -o d.npz --cycles c.vtp {flags}") == (0, "", "")
    expected = ms.persistence(ms.read("grid.vti"), **{"cycles": True, **options})
    assert as_bytes(ms.load("d.npz")) == as_bytes(expected)
    assert pv.read("c.vtp").n_cells == expected.cycles_to_polydata().n_cells > 0


def test_x_is_the_last_axis_of_an_array(run):
    run("diagram grid.npy --periodic x --cycles d.npz")
    expected = ms.persistence(VALUES, periodic=(False, False, True), cycles=True)
    assert as_bytes(ms.load("d.npz")) == as_bytes(expected)


@pytest.mark.parametrize("field", ["--elevation y", "--eigenfunction 1"])
def test_a_bare_surface(run, tmp_path, field):
    write(tmp_path, "a.stl")
    assert run(f"diagram a.stl {field} -o d.csv")[0] == 0
    assert betti(ms.load("d.csv")) == (1, 2, 1)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("diagram absent.vti", "absent.vti: No such file"),
        ("diagram grid.vti --scalars t", "no array 't'"),
        ("diagram grid.vti -o d.json", "must be one of"),
        ("diagram grid.vti -o absent/d.csv", "does not exist"),
        ("diagram grid.vti --periodic w", "x, y and z"),
        ("diagram grid.vti grid.npy -o d.csv", "would overwrite another output"),
        ("diagram grid.vti --plot grid.vti", "would overwrite an input"),
        ("diagram cut.vtkhdf", "cannot read cut.vtkhdf"),
        ("rips grid.vti", "cannot read grid.vti"),
        ("plugin install --paraview /nowhere", "found no pvpython at /nowhere"),
        ("", "required"),
    ],
)
def test_a_failure_is_one_line(run, tmp_path, line, cause):
    (tmp_path / "cut.vtkhdf").write_bytes(write(tmp_path, "a.vtkhdf").read_bytes()[:3000])
    status, out, err = run(line)
    assert (status != 0, out, err.count("\n")) == (True, "", 1)
    assert cause in err


def test_rips(run, tmp_path):
    angle = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    lines = [
        f"day {i};{np.cos(a):.4f};{np.sin(a):.4f};{i}".replace(".", ",")
        for i, a in enumerate(angle)
    ]
    (tmp_path / "t.csv").write_text("\n".join(lines), encoding="utf-16")
    status, out, err = run("rips t.csv --columns 1-2 -o d.npz")
    assert (status, betti(ms.load("d.npz"))) == (0, (1, 1, 0))
    assert "30 rows, columns 1-2" in out
    assert "no diameter was given" in err


def ensemble(folder):
    for i in range(5):
        np.save(folder / f"step{i}.npy", noise((5, 5, 5), i))
    (folder / "step1.npy").write_bytes(b"spoilt")
    return [f"step{i}.npy" for i in range(5)]


def check_ensemble(folder, status, errors):
    assert status != 0
    assert errors.count("morse-sandwich: error: cannot read step1.npy") == 1
    assert sorted(os.listdir(folder / "out")) == [f"step{i}.npz" for i in (0, 2, 3, 4)]
    for i in (0, 2, 3, 4):
        assert repr(ms.load(folder / "out" / f"step{i}.npz")) == repr(
            ms.persistence(noise((5, 5, 5), i))
        )


def test_a_bad_file_costs_only_its_own_result_and_a_rerun_skips(run, tmp_path):
    line = f"diagram {' '.join(ensemble(tmp_path))} -o out --skip-existing"
    status, _, err = run(line)
    check_ensemble(tmp_path, status, err)
    inode = os.stat("out/step0.npz").st_ino
    np.save("step1.npy", VALUES)
    assert run(line) == (0, "", "")
    assert (os.stat("out/step0.npz").st_ino, len(os.listdir("out"))) == (inode, 5)


def test_ranks_share_the_files(need, tmp_path):
    need("mpirun")
    command = [
        "mpirun",
        "-np",
        3,
        "--tag-output",
        sys.executable,
        "-m",
        "morse_sandwich",
        "diagram",
    ]
    shell, files = ParaViewRunner(tmp_path), ensemble(tmp_path)
    done = shell.call(*command, *files, "-o", "out/{stem}.npz", check=False)
    check_ensemble(tmp_path, done.returncode, done.stderr)
    lines = [
        line for line in shell.call(*command, *files[2:]).stdout.splitlines() if "Diagram" in line
    ]
    assert len({line.partition("<stdout>")[0] for line in lines}) == len(lines) == 3


def test_a_progress_bar_on_a_terminal(run, monkeypatch):
    monkeypatch.setattr(console, "_QUIET_SECONDS", -1)
    assert run("diagram grid.npy")[2] == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    shown = run("diagram grid.npy")[2]
    assert "[#" in shown
    assert "grid.npy: saddle-saddle pairs" in shown
    line = ""  # As a console with no escape codes shows it in the end.
    for part in shown.split("\r"):
        line = part + line[len(part) :]
    assert (line.strip(), "\x1b" in shown) == ("", False)
