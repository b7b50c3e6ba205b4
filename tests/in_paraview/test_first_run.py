"""The README's command in a new home with default settings, worked with the mouse."""

import numpy as np
import pytest
from PIL import Image
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

import morse_sandwich as ms
from conftest import DATA
from live_gui import COUNTING, LiveGui, lone_dots
from morse_sandwich._adapters.drawing import RING_COLOURS
from samples import image, noise, ring

SHOWN = """
dms = FindSource("DMSPersistence1")
dms.UpdatePipeline(GetTimeKeeper().Time)
cycles = dms.GetClientSideObject().GetOutputDataObject(1).GetCellData()
answer(sorted(set(vtk_to_numpy(cycles.GetArray("Birth")).tolist())))
"""


def test_the_first_run(newcomer):
    if not (file := DATA / "ironProt.vtk").exists():
        image(ring(40) + noise((40, 40, 40)) / 10).save(file := newcomer.home / "volume.vti")
    loops = ms.persistence(ms.read(file), dimensions=1)
    with LiveGui(newcomer, file) as gui:
        gui.close_welcome()
        births = gui.ask(SHOWN)
        assert births == sorted(set(loops.birth[loops.persistence > loops.suggest_threshold()]))
        # The cycles are shaded and veiled, and the dots are not.
        red, _, blue = np.asarray(gui.screen(), int).T
        left_of_charts = round(0.67 * len(red))
        assert np.count_nonzero((red - blue)[left_of_charts // 2 : left_of_charts, 250:] > 50) > 150
        dot = next(dot for dot in lone_dots(gui, RING_COLOURS[0]) if dot[0] > left_of_charts)

        gui.ask(COUNTING)
        gui.xdotool("mousemove", *np.add(dot, 30), "click", 1)
        gui.press("s")
        gui.drag(np.subtract(dot, 3), np.add(dot, 3))
        top = loops.top(1)
        assert gui.ask(SHOWN) == top.birth.tolist()
        gui.wait(lambda: gui.ask("answer(GetActiveSource() == dms[1])"), "the filter's panel")
        assert len(gui.pixels("#D00000", 20)) > 20
        gui.ask(f"dms.MinPersistence = {top.persistence[0] / 2}; RenderAllViews()")
        assert (gui.ask(SHOWN), gui.ask("answer(calls)")) == (top.birth.tolist(), [])

        gui.press("alt+d")
        left = "answer([[name for name, _ in GetSources()], len(GetViews())])"
        gui.wait(lambda: gui.ask(left) == [[file.name], 1], "the helpers to go")
        assert gui.complaints() == ""


def test_a_series_in_appended_mode_plays(newcomer):
    """With some versions of Expat, ParaView can't read it, and gets our copy."""
    steps = [-ring() * (step + 1) for step in range(3)]
    for step, values in enumerate(steps):
        writer = vtkXMLImageDataWriter()
        writer.SetInputData(image(values))
        writer.SetFileName(str(newcomer.home / f"{step}.vti"))
        writer.Write()
    listed = "".join(f'<DataSet timestep="{step * 2.5}" file="{step}.vti"/>' for step in range(3))
    (newcomer.home / "a.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{listed}</Collection></VTKFile>'
    )
    with LiveGui(newcomer, "a.pvd", "--superlevel") as gui:
        gui.close_welcome()
        assert gui.ask("answer(list(GetTimeKeeper().TimestepValues))") == [0, 2.5, 5]
        gui.ask(COUNTING + "GetActiveSource().MinPersistence = 0.01; RenderAllViews()")
        assert gui.ask("answer(calls)") == []
        for values in steps:
            assert gui.ask(SHOWN) == ms.persistence(values, superlevel=True).top(1, 1).birth
            gui.ask("GetAnimationScene().GoToNext()")
        assert gui.complaints() == ""


@pytest.mark.thorough
def test_grey_with_alpha(newcomer):
    grey = (ring(41)[20] * 200).astype("u1")
    Image.fromarray(np.dstack([grey, np.full_like(grey, 255)])).save(newcomer.home / "a.png")
    with LiveGui(newcomer, "a.png") as gui:
        gui.close_welcome()
        assert gui.ask(SHOWN) == ms.persistence(grey).top(1, 1).birth
        assert gui.complaints() == ""
