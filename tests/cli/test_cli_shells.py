"""The command in other shells than Linux's: wildcards, code pages, pipes and names."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._cli import main
from sample_files import GRIDS, OTHERS, SURFACES, VOLUME, write
from samples import noise
from volume_files import WRITERS

COMMAND = [sys.executable, "-m", "morse_sandwich"]
FOREIGN = "ρ 数据"  # noqa: RUF001


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    for step in (1, 2, 10):
        np.save(f"t[{step}].npy", noise((5, 6), step))
    return lambda line: (main(line.split()), *capfd.readouterr())


def test_wildcards_give_the_files_in_the_order_of_their_numbers(run):
    names = "t[1].npy t[2].npy t[10].npy"
    assert run("diagram t[*].npy") == run(f"diagram {names}")
    assert run("diagram t[?].npy -o {stem}.npz")[0] == 0
    assert run("distance *.npz") == run("distance t[1].npz t[2].npz")
    assert run("track *.npy -o a.npz")[0] == run(f"track {names} -o b.npz")[0] == 0
    assert ms.load("a.npz").nodes["vertex"].tolist() == ms.load("b.npz").nodes["vertex"].tolist()
    assert run("segment *10*y -o labels.npy")[0] == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("diagram *.vti", "*.vti: No such file"),
        ("segment t*.npy -o a.npy", "t*.npy matches 3 files; give just one"),
        ("track s*.npy", "may be decimals or not"),
    ],
)
def test_a_wildcard_that_does_not_do(run, line, cause):
    np.save("s0.5.npy", [1]), np.save("s0.25.npy", [1])
    status, _, err = run(line)
    assert (status, cause in err) == (1, True), err


def test_letters_that_the_code_page_lacks_are_escaped(run):
    np.savez(f"{FOREIGN}.npz", VOLUME)
    for name in ("a", FOREIGN):
        ms.persistence([1, 0, 2]).save(f"{name}.csv")
    for line in (
        ["diagram", f"{FOREIGN}.npz", "t[1].npy"],
        ["distance", "a.csv", f"{FOREIGN}.csv"],
    ):
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        done = subprocess.run([*COMMAND, *line], capture_output=True, timeout=120, env=environment)
        assert (done.returncode, done.stderr) == (0, b"")
        assert rb"\u03c1 \u6570\u636e." in done.stdout


@pytest.mark.parametrize("line", ["diagram t[1].npy t[2].npy", "tree t[1].npy"])
def test_a_closed_pipe_ends_it_quietly(run, line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        [*COMMAND, *line.split()], stdout=writer, stderr=subprocess.PIPE, timeout=120
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [*GRIDS, *SURFACES, *OTHERS, *WRITERS])
def test_a_folder_with_a_foreign_name(tmp_path, name):
    (plain := tmp_path / "plain").mkdir()
    if name in WRITERS:
        case = WRITERS[name](np.random.default_rng(0), plain)
        path, options = case.path, case.read
    else:
        path, options = write(plain, name), {}

    def summary(data):
        is_array = isinstance(data, np.ndarray)
        return data.shape if is_array else (data.GetClassName(), data.GetNumberOfPoints())

    expected = summary(ms.read(path, **options))
    moved = plain.rename(tmp_path / FOREIGN) / Path(path).relative_to(plain)
    assert summary(ms.read(moved, **options)) == expected


def test_a_foreign_name_on_a_disk_with_no_short_names(tmp_path, monkeypatch):
    monkeypatch.setattr("morse_sandwich._base.system._short_name", lambda path: path)
    path = write(tmp_path, "a.ex2").rename(tmp_path / f"{FOREIGN}.ex2")
    assert ms.read(path).GetNumberOfPoints() == VOLUME.size


@pytest.mark.parametrize(
    "line",
    [f"simplify {end}" for end in (".npy", ".tif", ".nii.gz", ".nrrd", ".vti")]
    + [f"diagram {end}" for end in (".npz", ".csv", ".vtp", ".vtu")],
)
def test_an_output_with_a_foreign_name(run, line):
    command, end = line.split()
    os.mkdir(FOREIGN)
    output = f"{FOREIGN}/{FOREIGN}{end}"
    assert main([command, "t[1].npy", "-o", output]) == 0
    found = ms.load(output) if command == "diagram" else ms.persistence(ms.read(output))
    assert found.birth.tolist() == ms.persistence(noise((5, 6), 1)).birth.tolist()
