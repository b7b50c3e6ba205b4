"""Reusing work, never showing a stale result, progress and stopping."""

import _thread
import signal

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich.filters import DiagramChartFilter, PersistenceFilter
from samples import image, noise, outputs, run_filter, watched

VALUES = noise((9, 9, 9))


def with_stages(data, **properties):
    dms = watched(PersistenceFilter(), data, **properties)
    dms.stages = []
    dms.AddObserver("ProgressEvent", lambda *_: dms.stages.append(dms.GetProgressText() or ""))
    return dms


def stages_of_update(dms):
    dms.SetProgressText("")
    dms.stages.clear()
    dms.Update()
    return {text.removeprefix("DMS Persistence: ") for text in dms.stages} - {""}


def test_cheap_changes_reuse_the_pairing_and_the_cycles():
    settings = {"MaxCycles": 10}
    dms = with_stages(image(VALUES), **settings)
    assert {"gradient", "cycles"} <= stages_of_update(dms)
    for name, value, work in [
        ("MinPersistence", 0.5, set()),
        ("MinPersistence", -1, set()),
        ("EmbedInDomain", True, set()),
        ("MaxCycles", 30, {"cycles"}),
        ("MaxCycles", 20, set()),
        ("Cycles", True, {"cycles"}),
        ("Cycles", "short", set()),
        ("Cycles", "ring", {"cycles"}),
        ("RingAge", 0.2, {"cycles"}),
        ("RingLevel", [0.5], {"cycles"}),
        ("MaxCycles", 5, set()),
        ("Membranes", True, {"cycles", "membranes"}),
        ("Smooth", True, set()),
    ]:
        settings[name] = value
        getattr(dms, f"Set{name}")(value)
        assert stages_of_update(dms) == work
        assert outputs(dms)[:2] == run_filter(image(VALUES), **settings)[:2]


def change_values(grid, dms):
    grid["f"][:] = grid["f"][::-1]


def change_unannounced(grid, dms):
    np.asarray(grid["f"])[::2] = 0.5
    dms.Modified()


def change_coordinates(grid, dms):
    grid.x[3] += 0.4
    grid.GetXCoordinates().Modified()


@pytest.mark.parametrize(
    "change",
    [
        change_values,
        change_unannounced,
        change_coordinates,
        lambda grid, dms: grid.set_active_scalars("g"),
        lambda grid, dms: grid.point_data.set_array(np.int8(grid["g"] < 0.9), "vtkValidPointMask"),
    ],
)
@pytest.mark.parametrize("wrap", [lambda grid: grid, lambda grid: pv.MultiBlock([grid])])
def test_a_changed_input_is_never_stale(change, wrap):
    grid = image(VALUES.copy()).cast_to_rectilinear_grid()
    grid["g"] = noise(grid.n_points, 1)
    dms = watched(PersistenceFilter(), wrap(grid))
    before = run_filter(grid, MinPersistence=0.01)
    dms.Update()
    change(grid, dms)
    dms.SetMinPersistence(0.01)
    assert outputs(dms)[:2] == run_filter(grid, MinPersistence=0.01) != before


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("Superlevel", 1),
        ("Dimensions", [1]),
        ("Periodic", 1),
        ("IgnoreBoundary", 1),
        ("Mask", "m"),
        ("Order", "m"),
    ],
)
def test_a_changed_option_is_never_stale(name, value):
    grid = image(np.round(VALUES, 1))
    grid["m"] = (noise(grid.n_points, 1) * 5).astype(int)
    dms = watched(PersistenceFilter(), grid)
    before = outputs(dms)[:2]
    getattr(dms, f"Set{name}")(value)
    assert outputs(dms)[:2] == run_filter(grid, **{name: value}) != before


def test_progress_moves_by_stage():
    seen = []
    ms.persistence(VALUES, cycles=True, progress=lambda *report: seen.append(report))
    stages, fractions = zip(*seen)
    assert len(set(stages)) >= 6
    assert (list(fractions), fractions[-1]) == (sorted(fractions), 1)


@pytest.mark.parametrize("stage", ["gradient", "saddle-saddle pairs", "cycles", "membranes"])
def test_abort_empties_the_outputs_and_the_next_update_is_whole(stage):
    rings = {"Cycles": "ring", "Membranes": True} if stage == "membranes" else {}
    dms = watched(PersistenceFilter(), image(VALUES), **rings)
    observer = dms.AddObserver(
        "ProgressEvent", lambda *_: stage in (dms.GetProgressText() or "") and dms.AbortExecuteOn()
    )
    assert [output.n_points for output in outputs(dms)] == [0, 0, 0, 0]
    dms.RemoveObserver(observer)
    assert (outputs(dms)[:2], dms.errors) == (run_filter(image(VALUES), **rings)[:2], [])


@pytest.fixture
def keyboard():
    """A shell's background job starts with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_a_stage_midway_and_leaves_the_session_usable(keyboard):
    values, stages = noise((130, 130, 130)), []

    def interrupt_when_under_way(stage, _):
        stages.append(stage)
        if stages.count("saddle-saddle pairs") == 2:
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        ms.persistence(values, progress=interrupt_when_under_way, threads=2)
    assert stages[-1] == "saddle-saddle pairs"
    assert len(ms.persistence([1, 2, 0])) == 2


def test_ctrl_c_comes_out_of_a_filter(keyboard, monkeypatch):
    dms = watched(PersistenceFilter(), image(VALUES))
    monkeypatch.setattr(dms, "UpdateProgress", lambda _: _thread.interrupt_main())
    with pytest.raises(KeyboardInterrupt):
        dms.Update()
    monkeypatch.undo()
    assert outputs(dms)[:2] == run_filter(image(VALUES))


def test_the_first_piece_has_the_whole_diagram():
    dms = watched(PersistenceFilter(), image(VALUES))
    for piece, count in enumerate([len(ms.persistence(VALUES)) + 1, 0]):
        dms.UpdatePiece(piece, 2, 0)
        assert (dms.GetOutputDataObject(0).GetNumberOfCells(), dms.errors) == (count, [])


def test_the_chart_has_a_series_per_dimension():
    lines, _ = run_filter(image(VALUES), EmbedInDomain=True)
    (table,) = outputs(watched(DiagramChartFilter(), lines))
    expected = ms.persistence(VALUES)
    names = table.keys()
    assert [name for name in names if "infinite" in name] == ["dimension 0, infinite"]
    for p in range(3):
        deaths = table[f"dimension {p}"]
        found = np.column_stack([table["birth"], deaths])[~np.isnan(deaths)]
        np.testing.assert_array_equal(found, expected[expected.is_finite].intervals(p))
