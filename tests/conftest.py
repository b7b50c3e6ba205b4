import locale
import os
import shutil
import sys
from pathlib import Path

import matplotlib
import pytest

import wine_loop
from paraview_runner import ParaViewRunner, stop, wait_for

matplotlib.use("Agg")
if sys.platform == "win32" and "WINEPREFIX" in os.environ:
    wine_loop.install()

ROOT = Path(__file__).parents[1]
DATA = Path(os.environ.get("MORSE_SANDWICH_DATA", ROOT.parent / "shared" / "data"))


@pytest.fixture(autouse=True)
def same_locale():
    """SimpleITK and Gmsh change it for the whole process, and with it how text is decoded."""
    before = locale.setlocale(locale.LC_ALL)
    yield
    if locale.setlocale(locale.LC_ALL) != before:
        locale.setlocale(locale.LC_ALL, before)


@pytest.fixture(scope="session")
def paraview(need, tmp_path_factory):
    """The ParaView on PATH, with the plugin installed in a home folder of its own."""
    need("pvpython")
    runner = ParaViewRunner(tmp_path_factory.mktemp("home"))
    runner.install()
    return runner


@pytest.fixture(scope="session")
def display(need, tmp_path_factory):
    """An X server's name. It picks a free one itself, and says it once it is ready."""
    need("Xvfb")
    log = tmp_path_factory.mktemp("display") / "number"
    # By default it starts afresh whenever its last client leaves, and turns the next one away.
    line = ["Xvfb", "-displayfd", 1, "-noreset", "-nolisten", "tcp", "-screen", 0, "1400x1000x24"]
    with log.open("w") as out:
        server = ParaViewRunner(log.parent).start(*line, stdout=out)
    try:
        yield ":" + wait_for("\n", log, server).strip()
    finally:
        stop(server)


def pytest_collection_modifyitems(items):
    for item in items:
        if {"in_paraview", "cli", "project"} & set(item.path.parts[-2:]):
            item.add_marker("slow")


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets, which is not part of the project."""
    if not DATA.is_dir():
        pytest.skip("the public data sets are absent; see tests/public_data/README.md")
    return DATA


@pytest.fixture(scope="session")
def need():
    """Skips the test where a program is absent, but fails it in CI."""

    def check(*programs):
        for program in programs:
            if shutil.which(program) is None:
                leave = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
                leave(f"{program} is not on PATH")

    return check


@pytest.fixture
def newcomer(need, display, tmp_path):
    need("paraview", "xdotool")
    runner = ParaViewRunner(tmp_path)
    runner.env["DISPLAY"] = display
    return runner
