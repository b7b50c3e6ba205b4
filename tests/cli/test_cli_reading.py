"""The command's steps and arrays, and the child process that reads."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import psutil
import pytest
import tifffile
import xarray

import morse_sandwich as ms
from child_tasks import SlowToLoad, crash, die, hang, process_id, standard_input
from morse_sandwich._api.persistence import solve
from morse_sandwich._cli import main
from morse_sandwich._cli.worker import Worker
from sample_files import VOLUME, write
from samples import noise
from systems import made_link, windows_lacks

BAD_ACCESS, KILLED = ("exception 0xC0000005", 1) if os.name == "nt" else ("SIGSEGV", -9)
STEPS = np.where(noise((3, 4, 5, 6), 1) < 0.1, -1e35, noise((3, 4, 5, 6))).astype("f4")


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    axes = ("time", "z", "y", "x")
    xarray.Dataset({"f": (axes, STEPS), "g": (axes, -STEPS)}).to_netcdf("a.nc")
    return lambda line: (main(line.split()), *capfd.readouterr())


def test_messages_name_flags(run):
    assert "choose with --array among 'f', 'g'" in run("diagram a.nc")[2]
    status, _, err = run("diagram a.nc --array f")
    assert status == 0
    assert [line.rpartition(" with ")[2] for line in err.splitlines()] == [
        "--step",
        "--nodata -1e+35",
    ]
    summary = str(ms.persistence(STEPS[2], nodata=-1e35)).replace("'values'", "'f'")
    assert run("diagram a.nc --array f --step 2 --nodata -1e+35") == (0, f"{summary}\n", "")


@pytest.mark.parametrize(
    ("output", "name"),
    [("d.csv", "d_{}.csv"), ("out", "out/a_{}.npz"), ("{step}/d.vtp", "{}/d.vtp")],
)
def test_all_steps(run, output, name):
    line = f"diagram a.nc --array f --nodata -1e35 --all-steps -o {output} --skip-existing"
    assert run(line) == (0, "", "")
    for step, values in enumerate(STEPS):
        expected = ms.persistence(values, nodata=-1e35)
        assert ms.load(name.format(step)).birth.tolist() == expected.birth.tolist()
    inode = os.stat(name.format(2)).st_ino
    assert (run(line)[0], os.stat(name.format(2)).st_ino) == (0, inode)


def test_all_steps_of_a_file_with_none_and_of_a_bad_one(run, tmp_path):
    write(tmp_path, "a.vti"), (tmp_path / "bad.tif").write_text("bad")
    status, out, err = run("diagram bad.tif a.vti --all-steps")
    assert (status, out.partition(": ")[0], err.count("\n")) == (1, "a.vti, step 0", 2)
    assert "a.vti, step 0 (2 of 2): it has just one time step" in err


def test_a_fault_of_ours_on_one_file_spares_the_others(run, monkeypatch):
    def faulty(data, given):
        assert len(data) > 1, "an invariant"
        return solve(data, given)

    monkeypatch.setattr("morse_sandwich._cli.diagram.solve", faulty)
    np.save("first.npy", [1]), np.save("second.npy", [1, 2])
    status, out, err = run("diagram first.npy second.npy")
    assert (status, out.partition(":")[0]) == (1, "second.npy")
    assert "first.npy: please report this bug" in err
    assert "an invariant" in err


def test_a_broken_link_in_a_folder_does_not_stop_a_rerun(run):
    os.mkdir("slices")
    for z, picture in enumerate(noise((2, 5, 6))):
        tifffile.imwrite(f"slices/{z}.tif", picture)
    line = "diagram slices -o {stem}.npz --skip-existing"
    assert run(line) == (0, "", "")
    made_link("nowhere", "slices/notes.txt")
    assert run(line) == (0, "", "")


@pytest.mark.parametrize("name", ["a.npy", "a.tif"])
def test_spacing_and_origin(run, tmp_path, name):
    write(tmp_path, name)
    assert run(f"diagram {name} --spacing 1 2 3 --origin -5 -o d.npz") == (0, "", "")
    expected = ms.persistence(VOLUME, spacing=(3, 2, 1), origin=-5)
    assert ms.load("d.npz").to_polydata(True).GetBounds() == expected.to_polydata(True).GetBounds()


def test_a_damaged_file_costs_only_itself(run, tmp_path):
    import netCDF4

    with netCDF4.Dataset(write(tmp_path, "a.ex2").rename("bad.ex2"), "a") as file:
        file["connect1"][0, 0] = 2**31 - 5
    write(tmp_path, "a.vti"), write(tmp_path, "a.tif")
    status, out, err = run("diagram a.vti bad.ex2 a.tif")
    assert (status, out.count("Diagram of"), err.count("\n")) == (1, 2, 1)
    assert "bad.ex2" in err


def test_track_reads_in_a_child_if_any_file_needs_that(run, tmp_path, monkeypatch):
    write(tmp_path, "a.npy"), write(tmp_path, "a.vti")
    monkeypatch.setattr(Worker, "_run_in_child", lambda *_: "in a child")
    assert "in a child" in run("track a.npy a.vti")[1]
    assert "tracks" in run("track a.npy a.npy")[1]


@pytest.mark.parametrize(
    ("task", "cause"),
    [
        (crash, rf"cannot read a.vti: its reader crashed \({BAD_ACCESS}\)"),
        (hang, "gave up on a.vti after 5 s of reading.*--read-timeout"),
        pytest.param(partial(die, 9), "memory runs out", marks=windows_lacks("SIGKILL")),
    ],
)
def test_the_worker_outlives_its_child(task, cause):
    with Worker(read_timeout=5) as worker:
        first = worker.run(Path("a.vti"), process_id, print)
        assert worker.run(Path("a.vti"), process_id, print) == first != os.getpid()
        with pytest.raises(OSError, match=cause):
            worker.run(Path("a.vti"), task, print)
        assert worker.run(Path("a.vti"), process_id, print) != first
        assert worker.run(Path("a.npy"), process_id, print) == os.getpid()


def test_a_slow_start_is_not_blamed_on_the_file():
    with Worker(read_timeout=3) as worker:
        assert worker.run(Path("a.vti"), SlowToLoad(), print) != os.getpid()


def test_a_child_that_died_between_two_files_is_replaced():
    with Worker(read_timeout=60) as worker:
        first = worker.run(Path("a.vti"), process_id, print)
        worker._child.kill(), worker._child.wait(60)
        assert worker.run(Path("a.vti"), process_id, print) != first


def test_the_childs_requests_do_not_come_on_its_standard_input():
    with Worker(read_timeout=60) as worker:
        assert worker.run(Path("a.vti"), standard_input, print) == (False, b"")


@pytest.mark.parametrize(
    "how", [pytest.param(signal.SIGINT, marks=windows_lacks("SIGINT for one process")), "kill"]
)
def test_the_child_ends_with_the_command(tmp_path, how):
    tifffile.imwrite(tmp_path / "a.tif", noise((200, 200, 200)).astype("f4"))
    start = "import signal, sys; signal.signal(2, signal.default_int_handler)"
    start += "; from morse_sandwich._cli import main; sys.exit(main())"
    line = [sys.executable, "-c", start, "diagram", "a.tif", "-o", "d.csv", "--threads", "1"]
    command = subprocess.Popen(line, cwd=tmp_path)
    deadline = time.time() + 60
    while not (children := psutil.Process(command.pid).children()):
        assert time.time() < deadline
    time.sleep(1.5)
    command.kill() if how == "kill" else command.send_signal(how)
    assert command.wait(60) == (KILLED if how == "kill" else 130)
    with suppress(psutil.NoSuchProcess):
        while children[0].is_running() and children[0].status() != psutil.STATUS_ZOMBIE:
            assert time.time() < deadline
            time.sleep(0.1)
    assert os.listdir(tmp_path) == ["a.tif"]
