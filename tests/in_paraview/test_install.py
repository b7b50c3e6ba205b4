"""plugin install and uninstall."""

import dataclasses
import os
import shutil
import sys
from pathlib import Path

import pytest

from conftest import ROOT
from morse_sandwich._paraview.installing import build, install
from morse_sandwich._paraview.installing.host import ParaView
from paraview_runner import ParaViewRunner

RUN = """
    dms = DMSPersistence(Input=Wavelet())
    answer(len(arrays(dms)["PairType"]))
"""


def files(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return sorted(str(path.relative_to(folder)) for path in found)


def test_install_elsewhere_and_uninstall(need, tmp_path):
    need("pvpython")
    runner, dest = ParaViewRunner(tmp_path), tmp_path / 'it\'s "là"'
    runner.install("--dest", dest, "--paraview", Path(shutil.which("pvpython")).parent)
    assert Path(runner.plugin).parent.parent == dest
    assert runner.run(RUN) > 1
    runner.cli("plugin", "uninstall")
    assert [name for name in files(tmp_path) if "orse" in name or "DMS" in name] == []


@pytest.fixture
def home(need, tmp_path, monkeypatch):
    need("pvpython")
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def test_a_plugin_that_does_not_load_is_taken_back(home, monkeypatch):
    broken = shutil.copy(__file__, home / f"_core{ParaView(None).describe().extension_suffix}")
    monkeypatch.setattr(install, "find_extension", lambda *_: broken)
    with pytest.raises(OSError, match="could not load the plugin: ImportError"):
        install.install(ParaView(None), None, print)
    assert files(home / ".local") == []


def test_an_install_is_stale_once_the_extension_is_newer(home):
    plugin = install.install(ParaView(None), None, print)
    assert install.current_install(ParaView(None)) == plugin
    os.utime(next(plugin.parent.rglob("_core*.so")), (0, 0))
    assert install.current_install(ParaView(None)) is None


def test_a_foreign_folder_is_not_replaced(home):
    (home / "MorseSandwich").mkdir()
    (home / "MorseSandwich" / "thesis.tex").touch()
    with pytest.raises(FileExistsError, match="is not this plugin"):
        install.install(ParaView(None), home, print)


def test_another_python_names_what_is_missing(home):
    host = dataclasses.replace(ParaView(None).describe(), python="3.99", include=str(home))
    with pytest.raises(OSError, match=r"missing: the headers of Python 3\.99"):
        build.build_extension(host, home)


@pytest.mark.thorough  # It compiles the core once more.
def test_cmake_builds_the_same_folder_from_paraviews_headers(paraview, tmp_path, monkeypatch):
    """This is also the path of a ParaView whose Python is not ours."""
    monkeypatch.setattr(build, "SOURCE", ROOT)
    monkeypatch.setenv("CMAKE_BUILD_TYPE", "None")  # Unoptimised, to be quick.
    extension = build.build_extension(ParaView(None).describe(), tmp_path / "build")
    runner, folder = ParaViewRunner(tmp_path), tmp_path / "MorseSandwich"
    runner.call(
        shutil.which("cmake", path=Path(sys.executable).parent) or "cmake",
        "--install",
        "build",
        "--prefix",
        tmp_path,
    )
    assert files(folder) == files(Path(paraview.plugin).parent)
    assert f"python/morse_sandwich/{extension.name}" in files(folder)
    runner.plugin, runner.env["PYTHONPATH"] = (
        str(folder / "MorseSandwich.xml"),
        str(folder / "python"),
    )
    assert runner.run(RUN) == paraview.run(RUN)
