"""Picking a loop with the mouse, and the first view that the command chooses."""

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from in_views import HELP
from live_gui import LiveGui, lone_dots
from morse_sandwich._adapters.drawing import RING_COLOURS
from paraview_runner import server_of
from samples import image
from shapes import lattice, rings_in_a_row

STATE = """
view = GetRenderViews()[0]
answer({"rings": rings(), "caption": text(ports.CAPTION), "focus": list(view.CameraFocalPoint),
        "crosses": len(crosses()),
        "table": now(helper(ports.TABLE_OF_LOOPS)).GetValueByName(1, "Selected").ToString()})
"""


def in_chart(gui, colour):
    return [dot for dot in lone_dots(gui, colour) if dot[0] > 0.67 * gui.screen().width]


def box_in_chart(gui, dot):
    gui.xdotool("mousemove", *np.add(dot, 25), "click", 1)
    gui.press("s")
    gui.drag(np.subtract(dot, 3), np.add(dot, 3))


def study_the_loops(gui):
    table = ms.persistence(rings_in_a_row(), membranes=True, max_cycles=3).cycle_table()
    rows = table["row"].tolist()
    gui.ask(HELP)
    overview = gui.ask(STATE)
    assert overview["rings"] == sorted(rows)

    (dot,) = in_chart(gui, RING_COLOURS[1])
    box_in_chart(gui, dot)
    one = gui.wait(lambda: (now := gui.ask(STATE))["rings"] == [rows[1]] and now, "one ring")
    assert one["caption"].endswith(
        f"perimeter {table['perimeter'][1]:.4g}, area {table['area'][1]:.4g}"
    )
    assert one["focus"] == pytest.approx([table[f"centre_{axis}"][1] for axis in "xyz"], abs=1)
    assert (one["crosses"], one["table"]) == (1, "selected")
    box_in_chart(gui, np.add(dot, (-12, -40)))
    gui.wait(lambda: gui.ask(STATE) == overview, "the overview")

    # The table is at the foot of the window. Its rows are tried upwards, and then its header.
    x, y = gui.screen().width // 3, gui.screen().height - 45
    while gui.ask(STATE)["rings"] != rows[:1]:
        y -= 14
        assert y > 0.7 * gui.screen().height
        gui.xdotool("mousemove", x, y, "click", 1, "sleep", 0.5)
    for row in rows[1:]:
        gui.xdotool("key", "Down", "sleep", 0.3)
        gui.wait(lambda row=row: gui.ask(STATE)["rings"] == [row], "the next row")
    sorting = (
        'answer(GetViews("SpreadSheetView")[0].SMProxy.GetProperty("ColumnToSort").GetElement(0))'
    )
    header = y
    while not gui.ask(sorting):
        # The pointer also moves sideways, as a click between two columns sorts nothing.
        header, x = header - 8, x + 9
        assert header > y - 60
        gui.xdotool("mousemove", x, header, "click", 1, "sleep", 0.6)
    assert gui.complaints() == ""


def test_from_a_dot_and_from_the_table_to_one_measured_loop(newcomer):
    image(rings_in_a_row()).save(newcomer.home / "rings.vtk")
    with LiveGui(newcomer, "rings.vtk") as gui:
        gui.close_welcome()
        study_the_loops(gui)


@pytest.mark.thorough
def test_the_same_with_a_server(newcomer, need):
    need("pvserver")
    image(rings_in_a_row()).save(newcomer.home / "rings.vtk")
    newcomer.install()
    with (
        server_of(newcomer) as (port, _),
        LiveGui(newcomer, with_script=False, server=f"cs://127.0.0.1:{port}") as gui,
    ):
        gui.close_welcome()
        gui.ask('Show(OpenDataFile("rings.vtk")); Render()')
        gui.macro("DMS Show Diagram")
        gui.wait(lambda: in_chart(gui, RING_COLOURS[1]), "the views")
        study_the_loops(gui)


def bare_surface():
    """It has only a cell array, and that is constant."""
    torus = pv.ParametricTorus(clean=True, u_res=30, v_res=20).cast_to_unstructured_grid()
    torus.clear_data()
    torus.cell_data["GroupIds"] = np.zeros(torus.n_cells)
    return torus


FIRST_VIEWS = {
    "bright": (image(np.exp(-(rings_in_a_row() ** 2) / 8)), "f, superlevel", "give --sublevel", 3),
    "dark": (image(rings_in_a_row()), "f, sublevel", "give --superlevel", 3),
    "binary": (image(lattice((2, 2, 0)).astype("u1")), "SignedDistance, sub", "signed distance", 4),
    "surface": (bare_surface(), "Elevation, sublevel", "", 2),
}


@pytest.mark.parametrize(
    "name",
    [
        "bright",
        "binary",
        *(pytest.param(n, marks=pytest.mark.thorough) for n in ("dark", "surface")),
    ],
)
def test_the_command_chooses_the_first_view(newcomer, name):
    data, title, said, count = FIRST_VIEWS[name]
    data.save(newcomer.home / (file := "a.vtu" if name == "surface" else "a.vti"))
    with LiveGui(newcomer, file, with_script=False) as gui:
        gui.close_welcome()
        found, rings, caption = gui.ask(
            HELP + "answer([text(ports.TITLE), rings(), text(ports.CAPTION)])"
        )
        assert (found.startswith(title), len(rings), "level 0" in caption) == (
            True,
            count,
            name == "binary",
        )
        assert said in gui.log.read_text()
        # A colour legend would be written in this colour, on white.
        assert gui.ask('answer(list(GetSettingsProxy("ColorPalette").Text))') == [0, 0, 0]
        assert gui.complaints() == ""


@pytest.mark.thorough
def test_with_a_script_the_direction_stays_and_the_macro_says_why_it_cannot(newcomer):
    FIRST_VIEWS["bright"][0].save(newcomer.home / "a.vti")
    with LiveGui(newcomer, "a.vti") as gui:
        gui.close_welcome()
        assert gui.ask(HELP + "answer(text(ports.TITLE))") == "f, sublevel sets"
        gui.press("alt+d")
        gui.wait(lambda: gui.ask("answer(names())") == ["a.vti"], "the helper to go")
        gui.ask("Delete(GetActiveSource())")
        gui.macro("DMS Show Diagram")
        assert "DMS Show Diagram: open a file first" in gui.log.read_text()
        assert gui.window("^Output Messages")
