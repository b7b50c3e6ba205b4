"""Inside ParaView, pairs and trees are made once, and again only for other data."""

from live_gui import COUNTING
from samples import image, noise


def test_only_new_data_is_computed_again(paraview, display):
    for step in range(2):
        grid = image(noise((6, 7, 8), step))
        grid.save(paraview.home / f"kept{step}.vti")
    grid.cast_to_unstructured_grid().save(paraview.home / "kept.vtk")
    script = """
def calls_for(dms, time=0, **changes):
    calls.clear()
    change(dms, **changes)
    dms.UpdatePipeline(time)
    return len(calls)

series, mesh = OpenDataFile(["kept0.vti", "kept1.vti"]), OpenDataFile("kept.vtk")
doubled = Calculator(Input=series, ResultArrayName="f", Function="2*f")
found = {}
for kind in (DMSPersistence, DMSSimplify, DMSSegment, DMSSkeleton, DMSMergeTree):
    for source in (series, mesh, doubled, GroupDatasets(Input=[mesh])):
        dms = kind(Input=source, ScalarField=["POINTS", "f"])
        counts = [calls_for(dms) > 0, calls_for(dms, MinPersistence=0.1)]
        Show(dms[1] if kind is DMSPersistence else dms)
        Render()
        counts += [calls_for(dms, Relative=1), calls_for(dms, Threads=1)]
        if kind is DMSPersistence:
            counts[-1] += calls_for(dms, SelectedPairs=[9], Smooth=1, EmbedInDomain=1)
        if source is doubled:
            doubled.Function += "+coordsX"
            counts += [calls_for(dms) > 0, calls_for(dms, 1) > 0]
        found.setdefault(str(counts), []).append(dms.GetXMLName())
        Delete(dms)
answer({counts: len(filters) for counts, filters in found.items()})
"""
    found = paraview.run(COUNTING + script, ["env", f"DISPLAY={display}", "pvpython"])
    assert found == {"[True, 0, 0, 0]": 15, "[True, 0, 0, 0, True, True]": 5}
