"""Outputs never cost the user a file, and the guards speak before the work."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import SimpleITK as sitk
import tifffile

import morse_sandwich as ms
from morse_sandwich._base import memory, system
from morse_sandwich._cli import main
from samples import noise
from systems import made_link, windows_lacks

VALUES = noise((12, 13, 14))


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    np.save("a.npy", VALUES)
    return lambda line: (main(line.split()), *capfd.readouterr())


@windows_lacks("limit on the size of a file")
@pytest.mark.parametrize(
    "line",
    [f"simplify a.npy -o out{end}" for end in (".npy", ".tif", ".nii", ".nii.gz", ".nrrd", ".vti")]
    + [f"diagram a.npy -o out{end}" for end in (".npz", ".csv", ".vtp")]
    + ["diagram a.npy --plot out.png"],
)
def test_a_disk_that_fills_in_the_last_bytes(run, line):
    import resource

    output = Path(line.split()[-1])
    assert run(line)[0] == 0
    size, before = output.stat().st_size, resource.getrlimit(resource.RLIMIT_FSIZE)
    output.write_text("old")

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size - 9, before[1]))

    command = [sys.executable, "-m", "morse_sandwich", *line.split()]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, preexec_fn=limit)
    assert (done.returncode, output.read_text()) == (1, "old")
    assert f"cannot write {output}: File too large" in done.stderr
    assert sorted(os.listdir()) == ["a.npy", output.name]


def test_no_output_replaces_what_is_read(run):
    os.mkdir("stack")
    for z, plane in enumerate(VALUES):
        tifffile.imwrite(f"stack/{z}.tif", plane)
    np.save("mask.npy", VALUES > 0.1)
    np.savez("b.npz", VALUES)
    link = "link.npy" if made_link("a.npy", "link.npy") else "./A.NPY"
    files = [path for path in Path().rglob("*") if path.is_file()]
    before = [path.read_bytes() for path in files]
    for line in (
        "segment stack -o stack/3.tif",
        f"segment a.npy -o {link}",
        "segment a.npy --mask mask.npy -o mask.npy",
        "diagram a.npy b.npz -o {stem}.npz",
    ):
        status, _, err = run(line)
        assert (status, "would overwrite an input" in err) == (1, True), line
    assert before == [path.read_bytes() for path in files]


def test_a_read_only_file_stops_a_batch_before_it_starts(run):
    np.save("b.npy", VALUES)
    Path("b.csv").write_text("old")
    os.chmod("b.csv", 0o444)
    assert "cannot write b.csv: it is read-only" in run("diagram a.npy b.npy -o {stem}.csv")[2]
    assert not os.path.exists("a.csv")
    with pytest.raises(PermissionError, match="read-only"):
        ms.persistence(VALUES).save("b.csv")
    assert Path("b.csv").read_text() == "old"


@pytest.mark.parametrize(
    ("header", "data"), [("h.mhd", "h.raw"), ("h.nhdr", "h.raw"), ("h.hdr", "h.img")]
)
def test_skip_existing_sees_the_data_file(run, header, data):
    sitk.WriteImage(sitk.GetImageFromArray(VALUES), header)
    line = f"diagram {header} -o d.npz --skip-existing"
    run(line)
    first = os.stat("d.npz").st_ino
    assert (run(line)[0], os.stat("d.npz").st_ino) == (0, first)
    (2 * VALUES).tofile(data)
    os.utime(data, (os.path.getmtime("d.npz") + 5,) * 2)
    run(line)
    assert ms.load("d.npz").death.max() == 2 * VALUES.max()


def test_plain_srun_shares_a_batch(run, monkeypatch):
    for name in "bcd":
        np.save(name, VALUES)
    monkeypatch.setenv("SLURM_STEP_NUM_TASKS", "2")
    monkeypatch.setenv("SLURM_PROCID", "1")
    assert "it does 2 of these 4" in run("diagram a.npy b.npy c.npy d.npy -o out/")[2]
    assert sorted(os.listdir("out")) == ["b.npz", "d.npz"]
    assert "one of 2 tasks" in run("segment a.npy -o labels.npy")[2]


@pytest.mark.parametrize(
    "files",
    [
        {"cpu.max": "250000 100000", "memory.max": "5000000", "memory.stat": "anon 1000000"},
        {
            "cpu.cfs_quota_us": "250000",
            "cpu.cfs_period_us": "100000",
            "memory.limit_in_bytes": "5000000",
            "memory.stat": "total_rss 1000000",
        },
    ],
)
def test_a_containers_limits(tmp_path, monkeypatch, request, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text + "\n")
    for module in (system, memory):
        monkeypatch.setattr(module, "control_groups", lambda _: [tmp_path / "unlimited", tmp_path])
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    system._cpu_quota.cache_clear()
    request.addfinalizer(system._cpu_quota.cache_clear)
    assert (system.usable_cores(), system.usable_cores(sharers=3)) == (3, 1)
    assert memory.limit_in_words(4).endswith("batch job, for each of 4 ranks, leaves 1 MB")


def test_a_name_stays_text_in_a_spreadsheet(run):
    ms.persistence(VALUES).save("=1+1.npz")
    assert run("distance =1+1.npz")[1] == ",./=1+1.npz\n./=1+1.npz,0.0\n"
