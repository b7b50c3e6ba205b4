"""Download, unzip, load.

MORSE_SANDWICH_BUNDLE names a real bundle to test. By default, one is packed from this extension.
"""

import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from conftest import ROOT
from gui_runner import CHARTS, click_through, prepare
from morse_sandwich._paraview.installing import install, prebuilt
from morse_sandwich._paraview.installing.host import ParaView
from paraview_runner import ParaViewRunner, thorough

# Debian 12's loader for .py plugins needs a function that Python 3.11 removed.
LOAD = """
import inspect
inspect.getargspec = inspect.getfullargspec
LoadPlugin("MorseSandwich/python/MorseSandwich.py", ns=globals())
"""
RUN = 'answer(len(arrays(DMSPersistence(Input=Wavelet()))["PairType"]))'


@pytest.fixture(scope="module")
def wheel(paraview, tmp_path_factory):
    """What a wheel for ParaView's Python holds."""
    path = tmp_path_factory.mktemp("dist") / "morse_sandwich-1-cp3-cp3-manylinux_2_28_x86_64.whl"
    extension = next(Path(paraview.plugin).parent.rglob("_core.*.so"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.write(extension, f"morse_sandwich/{extension.name}")
        for file in filter(
            Path.is_file, [*ROOT.glob("core/**/*"), *ROOT.glob("python/bindings/*")]
        ):
            archive.write(file, "morse_sandwich/_source" / file.relative_to(ROOT))
    return path


@pytest.fixture(scope="module")
def bundle(paraview, wheel):
    return (
        os.environ.get("MORSE_SANDWICH_BUNDLE")
        or paraview.call(
            sys.executable, ROOT / "scripts" / "bundle", wheel, "--out", wheel.parent / "out"
        ).stdout.strip()
    )


@pytest.fixture
def user(bundle, tmp_path):
    """One who has unzipped it, and has no user site."""
    shutil.unpack_archive(bundle, tmp_path)
    runner = ParaViewRunner(tmp_path)
    runner.env["PYTHONNOUSERSITE"] = "1"
    return runner


def test_the_py_entry_needs_nothing_but_its_folder(paraview, user):
    assert user.run(LOAD + RUN, load=False) == paraview.run(RUN) > 1


def test_the_xml_entry_needs_the_python_path(paraview, user):
    user.plugin = str(user.home / "MorseSandwich" / "MorseSandwich.xml")
    user.env["PYTHONPATH"] = str(user.home / "MorseSandwich" / "python")
    assert user.run(RUN) == paraview.run(RUN)


def test_the_diagram_view(user, display):
    user.env["DISPLAY"] = display
    prepare(user)
    macros = user.home / ".config" / "ParaView" / "Macros"
    shutil.copy(user.home / "MorseSandwich" / "macros" / "DMS Show Diagram.py", macros)
    found = click_through(user, with_macro=True, before=LOAD)
    assert (found["shown"]["XYChartView"], found["cycles"] > 0) == (CHARTS, True)


def test_an_unknown_python_is_told_the_way_out(user):
    for extension in user.home.rglob("_core.*.so"):
        extension.replace(extension.with_name("_core.cpython-399-x86_64-linux-gnu.so"))
    done = user.call("pvpython", user.script(LOAD, load=False), check=False)
    assert "no compiled core for this Python 3." in done.stderr
    assert "has cpython-399-x86_64-linux-gnu. Get the bundle" in done.stderr
    assert "morse-sandwich plugin install" in done.stderr


@pytest.mark.parametrize("kind", ["bundle", "wheel", *thorough("folder of wheels", "unzipped")])
def test_install_takes_a_matching_extension(user, bundle, wheel, kind, monkeypatch):
    """Our own package is made to look like one for another Python."""
    monkeypatch.setattr(prebuilt, "_OURS", user.home)
    monkeypatch.setattr(install, "build_extension", lambda *_: pytest.fail("it was built"))
    monkeypatch.setenv("HOME", str(user.home))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.delenv(name, raising=False)
    places = {"bundle": Path(bundle), "wheel": wheel, "folder of wheels": wheel.parent}
    place = places.get(kind, user.home / "MorseSandwich")
    assert install.install(ParaView(None), None, print, place).exists()

    monkeypatch.setattr(prebuilt, "SOURCE", user.home)
    with pytest.raises(ValueError, match="from another version"):
        install.install(ParaView(None), None, print, place)
