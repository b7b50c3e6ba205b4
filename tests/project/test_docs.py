"""The examples in the manual and in the docstrings run."""

import doctest
import inspect
import re
import runpy
import shlex
import shutil

import matplotlib.pyplot as plt
import numpy as np
import pytest
import xarray

import morse_sandwich as ms
import reference_pages
from conftest import ROOT
from morse_sandwich import filters
from morse_sandwich._cli import main, make_parser
from samples import image, noise, ring

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
PUBLIC = reference_pages.public_objects() | {n: getattr(filters, n) for n in filters.__all__}


def relative(page):
    return str(page.relative_to(ROOT))


def blocks(language, pages=PAGES):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    written = (page.read_text("utf-8") for page in pages if page.parent.name != "reference")
    return [block for text in written for block in pattern.findall(text)]


def write_inputs(folder):
    for name in ("volume", "step1", "step2"):
        image(ring(), name="density").save(folder / f"{name}.vti")
    xarray.Dataset({"tas": (("time", "y", "x"), noise((2, 5, 6)))}).to_netcdf(folder / "climate.nc")
    (ring(64) * 99).astype("u1").tofile(folder / "big_64x64x64_uint8.raw")
    np.savetxt(folder / "points.csv", noise((40, 9)) * 20, delimiter=",")
    for file in ROOT.glob("docs/tutorial/*.vti"):
        shutil.copy(file, folder)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    write_inputs(tmp_path)
    monkeypatch.chdir(tmp_path)
    yield tmp_path
    plt.close("all")


def check_session(text, name):
    test = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring_has_the_arguments_the_result_and_an_example_that_runs(name, folder):
    item, text = PUBLIC[name], inspect.getdoc(PUBLIC[name])
    parts = {section.kind.value: section.value for section in reference_pages.sections(text)}
    if inspect.isfunction(item) or item is ms.Mesh:
        named = [n.strip("* ") for p in parts.get("parameters", ()) for n in p.name.split(",")]
        assert sorted(named) == sorted(set(inspect.signature(item).parameters) - {"self"})
    assert ("returns" in parts) == (not inspect.isclass(item) and not name.endswith(".save"))
    check_session(text, name)


def test_the_descriptors_are_current():
    script = runpy.run_path(ROOT / "scripts" / "descriptors")
    assert script["descriptors"]() == script["XML"].read_text("utf-8"), "run scripts/docs"


def test_the_reference_is_current_and_whole():
    pages = reference_pages.pages()
    stale = [path.name for path, text in pages.items() if path.read_text("utf-8") != text]
    assert not stale, "run scripts/docs"
    assert [path.name for path, text in pages.items() if "==SUPPRESS==" in text] == []
    assert [name for name in PUBLIC if f"### {name}\n" not in "".join(pages.values())] == []


@pytest.mark.parametrize("page", [p for p in PAGES if blocks("pycon", [p])], ids=relative)
def test_python_sessions(page, folder, monkeypatch):
    """Each page stands by itself. Those of the reference are the docstrings."""
    monkeypatch.setattr(plt, "show", plt.close)
    with plt.rc_context():
        check_session("\n".join(blocks("pycon", [page])), page.name)


def test_the_algorithm_page_names_what_the_core_has():
    files = [path for path in (ROOT / "core").rglob("*") if path.suffix in (".hpp", ".cpp")]
    words = set(re.findall(r"\w+", "".join(path.read_text("utf-8") for path in files)))
    text = (ROOT / "docs/algorithm.md").read_text("utf-8")
    table = "".join(line for line in text.splitlines() if line.startswith("|"))
    names = [part for name in re.findall(r"`([\w:]+)`", table) for part in name.split("::")]
    paths = re.findall(r"`([\w/]+\.[hc]pp)`", text)
    assert min(len(names), len(paths)) > 10
    assert set(names) <= words
    assert [name for name in paths if not any(file.match(name) for file in files)] == []


def test_commands(folder):
    """Every command in the manual runs, but for those that need ParaView, which must parse."""
    pattern = re.compile(r"^morse-sandwich (.*)", re.MULTILINE)
    lines = [shlex.split(line, comments=True) for line in pattern.findall("".join(blocks("sh")))]
    parser = make_parser()
    known = {child.prog.split()[1] for child, _ in reference_pages.commands(parser)}
    assert {line[0] for line in lines} == known, "each command needs an example in the manual"
    for line in lines:
        if line[0] in ("paraview", "plugin"):
            assert parser.parse_args(line).run
        else:
            assert main(line) == 0, line


@pytest.mark.parametrize("page", PAGES, ids=relative)
def test_links(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
