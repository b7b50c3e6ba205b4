"""What differs on Windows and macOS, as far as it can be tried by pretending to be them."""

import json
import os
import struct
import subprocess
import sys
import zipfile

import pytest

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich._base import system as _system
from morse_sandwich._paraview.installing import build, prebuilt
from morse_sandwich._paraview.installing.host import Description, ParaView


@pytest.fixture
def pretend(monkeypatch, tmp_path):
    """To be on a system that has just these programs."""

    def be(platform, *programs):
        monkeypatch.setattr(_system, "_platform", lambda: platform)
        for name in ("CXX", "CMAKE_GENERATOR", "XDG_CONFIG_HOME"):
            monkeypatch.delenv(name, raising=False)
        for name in ("HOME", "APPDATA", "ProgramFiles", "ProgramFiles(x86)", "PATH"):
            monkeypatch.setenv(name, str(tmp_path / name))
        for program in programs:
            make_program(tmp_path / "PATH" / program)
        return str(tmp_path / "PATH")

    return be


def make_program(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!{sys.executable}\n{text}")
    path.chmod(0o755)
    return path


@pytest.mark.parametrize("suffix", [".npz", ".csv", ".vtp"])
def test_a_save_flushes_a_handle_that_can_write(tmp_path, monkeypatch, suffix):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda handle: flushed.append(os.write(handle, b"")))
    ms.persistence([1, 0, 1]).save(tmp_path / f"d{suffix}")
    assert flushed == [0]


@pytest.mark.parametrize(
    ("platform", "settings", "app", "inner"),
    [
        ("win32", "APPDATA/ParaView", "ProgramFiles/ParaView {}", "bin"),
        ("darwin", "HOME/.config/ParaView", "HOME/Applications/ParaView-{}.app", "Contents/bin"),
    ],
)
def test_where_paraview_is(pretend, tmp_path, platform, settings, app, inner):
    pretend(platform)
    assert _system.paraview_settings_folder() == tmp_path / settings
    found = [make_program(tmp_path / app.format(v) / inner / "pvpython") for v in ("5.9", "5.13")]
    assert ParaView(None).pvpython == found[1]


@pytest.mark.parametrize(
    ("platform", "programs", "generator", "missing"),
    [
        ("linux", "g++ make", [], ""),
        ("linux", "clang++ ninja", ["-G", "Ninja"], ""),
        ("linux", "c++", ["-G", "Ninja"], "make or ninja (pip install ninja)"),
        ("darwin", "make", [], "a C++20 compiler (xcode-select --install)"),
        ("win32", "cl ninja", ["-G", "Ninja"], ""),
        ("win32", "", [], "Visual Studio's C++ Build Tools"),
    ],
)
def test_build_tools(pretend, platform, programs, generator, missing):
    found = _system.build_tools(pretend(platform, *programs.split()))
    assert found == (generator, [missing] * bool(missing))


def test_a_build_on_windows(pretend, tmp_path, monkeypatch):
    """It has Visual Studio, and ParaView's Python version through the launcher."""
    pretend("win32")
    monkeypatch.setattr(build.sysconfig, "get_path", lambda _: "")
    (tmp_path / "ProgramFiles(x86)" / "Microsoft Visual Studio").mkdir(parents=True)
    headers = make_program(tmp_path / "Python312" / "Include" / "Python.h").parent
    make_program(
        tmp_path / "PATH/py", f"import sys; print({str(headers)!r} * ('-3.12' in sys.argv))"
    )
    log = (
        f"import json, sys; print(json.dumps(sys.argv), file=open({str(tmp_path / 'log')!r}, 'a'))"
    )
    make_program(tmp_path / "PATH/cmake", log)
    host = Description("6.0", "3.12", ".cp312-win_amd64.pyd", "", None, "AMD64")
    with pytest.raises(OSError, match=r"missing: the library .*python312\.lib$"):
        build.build_extension(host, tmp_path)
    library = make_program(tmp_path / "Python312" / "libs" / "python312.lib")
    assert build.build_extension(host, tmp_path).name == "_core.cp312-win_amd64.pyd"
    configure, compile_ = map(json.loads, (tmp_path / "log").read_text().splitlines())
    assert f"-DMORSE_SANDWICH_PYTHON_LIBRARY={library}" in configure
    assert compile_[3:5] == ["--config", "Release"]


@pytest.mark.parametrize("machine", ["arm64", "x86_64"])
def test_a_mac_gets_the_core_for_its_paraviews_processor(tmp_path, monkeypatch, machine):
    """Both wheels have a file of one name. The headers are those that Apple documents."""
    name, types = "_core.cpython-312-darwin.so", {"arm64": 0x0100000C, "x86_64": 0x01000007}
    cores = {key: struct.pack("<II", 0xFEEDFACF, number) for key, number in types.items()}
    for key, core in cores.items():
        with zipfile.ZipFile(tmp_path / f"morse_sandwich-{key}.whl", "w") as wheel:
            wheel.writestr(f"morse_sandwich/{name}", core)
    monkeypatch.setattr(prebuilt, "_fingerprint", lambda _: "")
    (ours := tmp_path / "ours").mkdir()
    monkeypatch.setattr(prebuilt, "_OURS", ours)
    (other,) = set(cores) - {machine}
    (ours / name).write_bytes(cores[other])
    host = Description("6.0", "3.12", name.removeprefix("_core"), "", None, machine)
    assert prebuilt.find_extension(host, [], tmp_path) is None
    assert prebuilt.find_extension(host, [tmp_path], tmp_path).read_bytes() == cores[machine]
    with pytest.raises(ValueError, match=f"has no {name} for {machine}"):
        prebuilt.find_extension(host, [tmp_path / f"morse_sandwich-{other}.whl"], tmp_path)
    both = (struct.pack(">5I", number, 0, 0, 0, 0) for number in types.values())
    (ours / name).write_bytes(struct.pack(">II", 0xCAFEBABE, 2) + b"".join(both))
    assert prebuilt.find_extension(host, [], tmp_path) == ours / name


def test_wheels_become_a_bundle_for_each_system(tmp_path):
    wheels = {
        "cp310-cp310-win_amd64": "_core.cp310-win_amd64.pyd",
        "cp312-cp312-win_amd64": "_core.cp312-win_amd64.pyd",
        "cp312-cp312-macosx_13_0_arm64": "_core.cpython-312-darwin.so",
        "cp312-cp312-macosx_13_0_x86_64": "_core.cpython-312-darwin.so",
        "cp39-cp39-manylinux_2_24_aarch64.manylinux_2_28_aarch64": "_core.cpython-39-arm.so",
    }
    for tag, name in wheels.items():
        with zipfile.ZipFile(tmp_path / f"morse_sandwich-1-{tag}.whl", "w") as wheel:
            wheel.writestr(f"morse_sandwich/{name}", tag)
    line = [sys.executable, ROOT / "scripts/bundle", *tmp_path.glob("*.whl"), "--out", tmp_path]
    subprocess.run(line, check=True, timeout=120)
    held = {}
    for path in tmp_path.glob("*.zip"):
        with zipfile.ZipFile(path) as bundle:
            cores = (name for name in bundle.namelist() if name.endswith((".so", ".pyd")))
            held[path.stem.split("-", 2)[2]] = sorted(bundle.read(name).decode() for name in cores)
    tags = list(wheels)
    assert held == {
        "windows-x86_64": tags[:2],
        "macos-arm64": tags[2:3],
        "macos-x86_64": tags[3:4],
        "linux-aarch64": tags[4:],
    }


def test_the_check_that_each_wheel_gets():
    subprocess.run([sys.executable, ROOT / "tests" / "smoke.py"], check=True, timeout=200)
