"""The examples in the manual and in the docstrings run."""

import doctest
import re
import shlex

import numpy as np
import pytest
import xarray

import morse_sandwich as ms
from conftest import ROOT
from morse_sandwich._cli import main
from samples import image, noise, ring

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [block for page in PAGES for block in pattern.findall(page.read_text())]


def write_inputs(folder):
    for name in ("volume", "step1", "step2"):
        image(ring(), name="density").save(folder / f"{name}.vti")
    xarray.Dataset({"tas": (("time", "y", "x"), noise((2, 5, 6)))}).to_netcdf(folder / "climate.nc")
    (ring(64) * 99).astype("u1").tofile(folder / "big_64x64x64_uint8.raw")
    np.savetxt(folder / "points.csv", noise((40, 9)) * 20, delimiter=",")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def check_session(text, name):
    test = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize(
    "name", ["persistence", "persistence_many", "Mesh", "rips", "simplify", "segment", "distance"]
)
def test_docstrings(name):
    check_session(getattr(ms, name).__doc__, name)


def test_python_sessions(folder):
    check_session("\n".join(blocks("pycon")), "the manual")


def test_commands(folder):
    pattern = re.compile(
        r"^morse-sandwich ((?:diagram|rips|simplify|segment|distance) .*)", re.MULTILINE
    )
    commands = pattern.findall("".join(blocks("sh")))
    assert len(commands) >= 3
    assert [main(shlex.split(command, comments=True)) for command in commands] == [0] * len(
        commands
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
