"""Rings, membranes and the signed distance in a real ParaView."""

import textwrap

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from in_views import HELP
from live_gui import LiveGui
from samples import image
from shapes import lattice, round_hole

TORUS = {"ringradius": 1, "crosssectionradius": 0.25, "clean": True}


def test_the_filter_gives_the_sizes_that_python_gives(paraview):
    values, _ = round_hole(8, (1, 1, 1))
    image(values).save(paraview.home / "hole.vti")
    found = paraview.run("""
        hole = OpenDataFile("hole.vti")
        dms = DMSPersistence(Input=hole, Cycles="ring", Membranes=1, MaxCycles=1)
        found = []
        for changes in ({}, {"RingAge": 0.25}, {"RingLevel": [11]}):
            change(dms, **changes)
            outputs = arrays(dms, 1), arrays(dms, 3)
            found.append([[o[name][0] for name in ("Level", "Perimeter", "Area")] for o in outputs])
        answer(found)
    """)
    assert paraview.errors == ""
    for sizes, options in zip(found, ({}, {"ring_age": 0.25}, {"ring_level": 11})):
        table = ms.persistence(values, membranes=True, max_cycles=1, **options).cycle_table()
        wanted = [table[name][0] for name in ("level", "perimeter", "area")]
        np.testing.assert_allclose(sizes, [wanted, wanted])


def test_the_views_point_binary_data_to_the_signed_distance(paraview, display):
    image(lattice((2, 2, 0)).astype("u1")).save(paraview.home / "solid.vti")
    script = """
        solid = OpenDataFile("solid.vti")
        dms = DMSPersistence(Input=solid, Superlevel=1)
        show_diagram(dms)
        titles = [text(ports.CAPTION)]
        Delete(dms)
        distance = DMSSignedDistance(Input=solid, ScalarField=["POINTS", "f"])
        dms = DMSPersistence(Input=distance, ScalarField=["POINTS", "SignedDistance"])
        show_diagram(dms)
        titles.append(text(ports.CAPTION))
        answer([titles, len(set(arrays(dms, 3)["CycleId"])), dms.Cycles.GetData()])
    """
    titles, windows, kind = paraview.run(
        HELP + textwrap.dedent(script), ["env", f"DISPLAY={display}", "pvpython"]
    )
    assert ["DMS Signed Distance" in title for title in titles] == [True, False]
    assert (windows, kind, paraview.errors) == (4, "ring", "")


def test_a_surface_becomes_an_image_that_other_filters_take(paraview):
    pv.ParametricTorus(**TORUS).save(paraview.home / "torus.stl")
    bounds, loop = paraview.run("""
        distance = DMSSignedDistance(Input=OpenDataFile("torus.stl"), Resolution=32)
        distance.UpdatePipeline()
        distance.Resolution = 64
        surface = Contour(Input=distance, ContourBy=["POINTS", "SignedDistance"], Isosurfaces=[0])
        surface.UpdatePipeline()
        cycles = arrays(DMSPersistence(Input=distance, MinPersistence=0.2), 1)
        answer([surface.GetDataInformation().GetBounds(), cycles["Birth"] + cycles["Death"]])
    """)
    assert paraview.errors == ""
    assert bounds == pytest.approx(pv.ParametricTorus(**TORUS).bounds, abs=0.04)
    assert loop == pytest.approx([-0.25, 0.75], abs=0.04)


@pytest.mark.parametrize(
    "file", ["solid.npy", pytest.param("torus.stl", marks=pytest.mark.thorough)]
)
def test_the_command_takes_the_signed_distance(newcomer, file):
    np.save(newcomer.home / "solid.npy", lattice((2, 2, 0)))
    pv.ParametricTorus(**TORUS).save(newcomer.home / "torus.stl")
    with LiveGui(newcomer, file, "--signed-distance") as gui:
        gui.close_welcome()
        count = gui.ask("""
            films = FindSource("DMSPersistence1").GetClientSideObject().GetOutputDataObject(3)
            answer(len(set(vtk_to_numpy(films.GetCellData().GetArray("CycleId")))))
        """)
        assert (count, gui.complaints()) == (4 if file == "solid.npy" else 1, "")
