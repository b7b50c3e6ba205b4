"""The views stay true while a user works in the Properties panel and the menus."""

import numpy as np
import pytest
import pyvista as pv
from PIL import Image

from clicks import DELETE, MACRO, chosen, dragged, filtered, saved, slid, ticked, typed
from conftest import DATA
from morse_sandwich._adapters.drawing import COLOURS, as_bytes
from panel import UNDO, WAIT, applied, notes_after
from samples import image
from shapes import rings_in_a_row

OPEN = 'Show(OpenDataFile("rings.vtk", registrationName="rings.vtk")); Render()'
NEXT_STEP = ("VCRToolbar/actionVCRNextFrame", "activate", "")
TINT = """
from paraview.simple import GetViews

for view in GetViews("XYChartView"):
    view.LeftAxisTitleColor = view.BottomAxisTitleColor = [1, 0, 1]
    view.LeftAxisLabelColor = view.BottomAxisLabelColor = [0, 1, 1]
"""
ALL_VIEWS = ["RenderView", "SpreadSheetView", "XYChartView", "XYChartView"]


@pytest.fixture
def user(newcomer):
    grid = image(rings_in_a_row())
    grid["other"] = 500 - 10 * grid["f"]
    grid.save(newcomer.home / "rings.vtk")
    newcomer.install()
    return newcomer


def test_a_new_field_a_level_and_loops_only(user):
    first, other, bright, loops, slider, typed_level, again = notes_after(
        user,
        OPEN,
        [MACRO],
        applied(chosen("ScalarField", "other")),
        applied(ticked("Superlevel")),
        applied(ticked("LoopsOnly")),
        applied(ticked("UseLevel"), slid("Level", 58)),
        applied(typed("Level", "420")),
        applied(typed("MinPersistence", "1")),
    )
    assert first["names"] == ["DMSPersistence1", "Views of rings.vtk", "rings.vtk"]
    assert (first["views"], first["title"], len(first["rings"])) == (
        ALL_VIEWS,
        "f, sublevel sets",
        3,
    )
    assert (other["title"], bright["title"]) == ("other, sublevel sets", "other, superlevel sets")
    assert first["legend's gap"] >= 0 <= bright["legend's gap"]
    low = 500 - 10 * rings_in_a_row().max()
    for start, end in other["axes"]:
        assert low - 60 < start <= low < 499 < end < 570
    assert (bright["regions"] > 0, loops["regions"], len(loops["rings"])) == (True, 0, 3)
    assert slider["level"] == pytest.approx(low + 0.58 * (500 - low), abs=2)
    assert (len(slider["rings"]), len(typed_level["rings"])) == (2, 1)
    assert slider["isosurface"] != typed_level["isosurface"] == again["isosurface"]
    assert again["caption"].startswith("1 loop at the level 420 of other")


@pytest.mark.thorough
def test_the_diagram_of_another_field_of_an_exodus_file(user):
    if not (file := DATA / "disk_out_ref.ex2").exists():
        pytest.skip("the public data is absent")
    first, temperature, _ = notes_after(
        user,
        f"Show(OpenDataFile({str(file)!a}))",
        [*applied(*filtered("DMSPersistence")), MACRO],
        applied(chosen("ScalarField", "Temp")),
        saved(user.home / "chart.png", "Frame.5"),
    )
    assert first["title"] != temperature["title"] == "Temp, sublevel sets"
    for start, end in temperature["axes"]:
        assert 200 <= start <= 293.15 < 913.15 <= end <= 1000
    pixels = np.asarray(Image.open(user.home / "chart.png").convert("RGB"))
    # The legend has a dot of each colour too, and is in the right third.
    plot = pixels[:, : 2 * pixels.shape[1] // 3]
    assert (plot == as_bytes(COLOURS)[0]).all(axis=2).sum() > 30


@pytest.mark.thorough
def test_titles_keep_clear_of_the_ticks_in_an_enlarged_picture(user):
    (user.home / ".config/ParaView/Macros/Tint.py").write_text(TINT)
    tint = ("menubar/menu_Macros", "activate", "Tint")
    (note,) = notes_after(user, OPEN, [MACRO])
    width, height = size = tuple(3 * n for n in note["chart size"])
    notes_after(user, OPEN, [MACRO, tint, *saved(user.home / "large.png", "Frame.5", size)])
    pixels = np.asarray(Image.open(user.home / "large.png").convert("RGB"), int)
    assert pixels.shape[:2] == pytest.approx((height, width), abs=3)
    titles, ticks = (
        np.argwhere(abs(pixels - c).max(axis=2) < 30) for c in ([255, 0, 255], [0, 255, 255])
    )
    left, bottom = titles[titles[:, 1] < width // 6], titles[titles[:, 1] >= width // 6]
    assert left[:, 1].max() < ticks[ticks[:, 0] < 0.7 * height, 1].min()
    assert bottom[:, 0].min() > ticks[:, 0].max()


@pytest.mark.thorough
def test_the_macro_gives_other_data_its_own_filter_and_leaves_other_legends(user):
    start = (
        OPEN
        + """
shown = Show(Wavelet())
ColorBy(shown, ("POINTS", "RTData"))
shown.SetScalarBarVisibility(GetActiveView(), True)
SetActiveSource(FindSource("rings.vtk"))
"""
    )
    (macros := user.home / ".config/ParaView/Macros").mkdir(parents=True, exist_ok=True)
    (macros / "Other.py").write_text(
        'from paraview.simple import *\nSetActiveSource(FindSource("Wavelet1"))'
    )
    other = ("menubar/menu_Macros", "activate", "Other")
    one, two = notes_after(user, start, [MACRO], [other, MACRO])
    assert one["colour legends"] == ["RTData"]
    assert set(two["names"]) - set(one["names"]) == {"DMSPersistence2", "Views of Wavelet1"}


@pytest.mark.thorough
def test_a_cleared_selection_stays_away_and_a_box_picks_the_ring(user):
    first, selected, cleared, later, boxed = notes_after(
        user,
        OPEN,
        [MACRO],
        dragged("0.17,0.12", "0.6,0.9"),
        dragged("0.6,0.75", "0.7,0.78"),
        applied(ticked("Relative")),
        dragged("0.03,0.15", "0.97,0.95", "Frame.3", "actionSelectSurfaceCells"),
    )
    assert selected["selected"] != []
    assert cleared["selected"] == later["selected"] == []
    assert later["rings"] == first["rings"] == boxed["rings"]
    assert first["regions"] > 0
    assert set(boxed["marked"]) >= set(first["rings"])


@pytest.mark.thorough
def test_the_next_filter_gets_the_output_that_it_is_meant_for(user):
    plain, tube, shown, table, deleted = notes_after(
        user,
        OPEN,
        applied(*filtered("DMSPersistence")),
        applied(
            ("menubar", "activate", "menuFilters"),
            ("menubar/menuFilters/Alphabetical", "activate", "TubeFilter"),
        ),
        [DELETE, MACRO],
        applied(*filtered("DMSPairTable")),
        [DELETE, WAIT, DELETE],
    )
    assert (plain["active"], tube["inputs"]["Tube1"]) == (["DMSPersistence", 1], 1)
    assert (table["inputs"]["DMSPairTable1"], table["in table"]) == (0, ["DMSPairTable"])
    assert (table["views"], table["chart size"]) == (ALL_VIEWS, shown["chart size"])
    assert (deleted["names"], deleted["views"]) == (["rings.vtk"], ["RenderView"])


@pytest.mark.parametrize("kind", ["DMSMergeTree", "DMSSegment"])
def test_a_side_view_leaves_the_undo_history(user, kind):
    clicks = [typed("MinPersistence", "2"), *[ticked("Basins")] * (kind == "DMSSegment")]
    # The steps are the filter, Apply and the side view. ParaView 6 adds one for the note's macro.
    done, undone = notes_after(user, OPEN, applied(*filtered(kind), *clicks), [UNDO] * 4)
    assert (len(done["views"]), undone["views"]) == (2, ["RenderView"])
    assert (f"{kind}1" in done["names"], f"{kind}1" in undone["names"]) == (True, False)


@pytest.mark.thorough
def test_change_input_takes_the_views_along(user):
    sphere = pv.Sphere(radius=3)
    sphere["f"] = np.sin(2 * sphere.points[:, 0]) + sphere.points[:, 2]
    sphere.save(user.home / "sphere.vtk")
    dialog = "ChangeInputDialog"
    before, after = notes_after(
        user,
        'OpenDataFile("sphere.vtk").UpdatePipeline()\n' + OPEN,
        [MACRO],
        [
            ("menubar/menu_Edit", "activate", "actionChangeInput"),
            (f"{dialog}/pipelineView", "currentChanged", "/0/0|0"),
            (f"{dialog}/buttonBox/1QPushButton0", "activate", ""),
        ],
    )
    assert (after["names"], after["views"]) == (before["names"], before["views"])
    assert ("isosurface" in before["caption"], "isosurface" in after["caption"]) == (True, False)
    assert before["isosurface"] > after["isosurface"] == 0


def test_the_isosurface_follows_the_time_step_and_each_ring_keeps_its_colour(user):
    for step, radii in enumerate([(9, 7, 5), (5, 7, 9)]):
        image(rings_in_a_row(radii) + 100 * step).save(user.home / f"step{step}.vtk")
    start = 'Show(OpenDataFile(["step0.vtk", "step1.vtk"]))\n'
    start += "GetAnimationScene().UpdateAnimationUsingDataTimeSteps()"
    first, second = notes_after(user, start, [MACRO], [NEXT_STEP])
    assert [float(note["caption"].split()[-1]) > 100 for note in (first, second)] == [False, True]
    assert second["isosurface"] == pytest.approx(first["isosurface"], rel=0.05) != 0
    assert (second["axes"], len(second["rings"])) == (first["axes"], 3)
    assert second["colours by size"] == first["colours by size"][::-1] != first["colours by size"]
