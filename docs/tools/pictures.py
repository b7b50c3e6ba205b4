"""Make the tutorial's data and the manual's pictures again.

It needs torch, ParaView, Xvfb, xdotool and ImageMagick. The molecule's picture is of the file
m4_TotalDensity.cube of VTK's sample data, so it is made only if MORSE_SANDWICH_DATA has that.
"""

from __future__ import annotations

import argparse
import doctest
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
from PIL import Image

import drawings
import morse_sandwich as ms
import tutorial_data

DOCS = Path(__file__).resolve().parents[1]
TUTORIAL = DOCS / "tutorial"


def run(home: Path, *command: object) -> str:
    """In a home folder and on a display of its own."""
    line = ["xvfb-run", "-a", "-s", "-noreset -screen 0 1440x900x24 -dpi 80", *map(str, command)]
    env = {**os.environ, "HOME": str(home)}
    done = subprocess.run(line, env=env, stdout=subprocess.PIPE, text=True, check=True, timeout=600)
    print(done.stdout, end="", flush=True)
    return done.stdout


def installed(home: Path) -> str:
    return run(home, sys.executable, "-m", "morse_sandwich", "plugin", "install").splitlines()[-1]


def python_tutorial(home: Path) -> None:
    """Runs the page. Each `plt.show()` saves the next picture that the page names."""
    page = (TUTORIAL / "python.md").read_text("utf-8")
    names = iter(re.findall(r"\]\((\w+\.png)\)", page))

    def show() -> None:
        plt.savefig(TUTORIAL / next(names), dpi=90, bbox_inches="tight")
        plt.close()

    for file in TUTORIAL.glob("*.vti"):
        shutil.copy(file, home)
    os.chdir(home)
    session = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "page", None, 0)
    with mock.patch.object(plt, "show", show), plt.rc_context():
        doctest.DocTestRunner().run(session)


def paraview_tutorial(home: Path) -> None:
    run(home, sys.executable, DOCS / "tools/clicks.py", installed(home), TUTORIAL, TUTORIAL)


def gallery(home: Path) -> None:
    plugin = installed(home)
    for name in re.findall(r"\]\(gallery/(\w+)\.png\)", (DOCS / "gallery.md").read_text("utf-8")):
        script, picture = DOCS.parent / f"examples/{name}.py", DOCS / f"gallery/{name}.png"
        if "pvpython" in script.read_text("utf-8"):
            run(home, "pvpython", script, plugin, picture)
        elif "pvbatch" in script.read_text("utf-8"):
            run(home, "pvbatch", "--symmetric", script, plugin, picture)
        else:
            run(home, sys.executable, script, picture)


def molecule_rings(home: Path) -> None:
    molecule = Path(os.environ.get("MORSE_SANDWICH_DATA", ""), "m4_TotalDensity.cube").resolve()
    if not molecule.exists():
        print(f"{molecule} is absent, so its picture is not drawn again")
        return
    command = ["paraview", molecule, "--superlevel", "--script", DOCS / "tools/molecule.py"]
    run(home, sys.executable, "-m", "morse_sandwich", *command)
    figure, (left, right) = plt.subplots(
        1, 2, figsize=(11, 4.3), width_ratios=(1.6, 1), layout="constrained"
    )
    left.imshow(Image.open(home / "rings.png"))
    left.set_axis_off()
    diagram = ms.persistence(ms.read(molecule), superlevel=True)
    diagram.plot(ax=right)
    right.set(title="", xlabel="density at birth", ylabel="density at death")
    rings = diagram.top(2, dimension=1).intervals(1).mean(axis=0)
    arrow = {"arrowstyle": "->", "shrinkB": 6}
    right.annotate("the two rings", rings, (25, 25), textcoords="offset points", arrowprops=arrow)
    figure.savefig(DOCS / "molecule.png", dpi=150)


PARTS = {
    "data": lambda _: tutorial_data.write(TUTORIAL),
    "drawings": lambda _: drawings.write(TUTORIAL),
    "python": python_tutorial,
    "paraview": paraview_tutorial,
    "gallery": gallery,
    "molecule": molecule_rings,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"among {', '.join(PARTS)}; default: all")
    for part in parser.parse_args().parts or PARTS:
        with tempfile.TemporaryDirectory() as home:
            PARTS[part](Path(home))
            os.chdir(DOCS)
    # A palette makes them a third of the size.
    for path in [*TUTORIAL.glob("*.png"), *DOCS.glob("gallery/*.png")]:
        if path.exists() and Image.open(path).mode != "P":
            shrink = ["convert", str(path), "-strip", "+dither", "-colors", "255", f"PNG8:{path}"]
            subprocess.run(shrink, check=True, timeout=60)
