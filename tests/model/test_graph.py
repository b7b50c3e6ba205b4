"""A graph goes where people work."""

import matplotlib.figure
import networkx as nx
import numpy as np
import pandas
import pandas as pd
import pytest
import pyvista as pv

import morse_sandwich as ms
from morse_sandwich._model.graph_kinds import KINDS
from samples import image, noise

FUNCTIONS = {
    "skeleton": ms.skeleton,
    "tree": ms.merge_tree,
    "basins": ms.basins,
    "track": lambda data, *more, **options: ms.track([data] * 3, *more, **options),
}
INPUTS = {
    "volume": (noise((5, 6, 7)).astype("f4"), {"periodic": True, "spacing": 2}),
    "image": (image((noise((8, 9)) * 9).astype("u1"), origin=(1, 2, 3)), {"superlevel": True}),
    "surface": (
        pv.Sphere(theta_resolution=9).elevation().rotate_x(20).compute_normals(),
        {"scalars": "Normals", "component": 0},
    ),
    "one vertex": (np.zeros(1), {}),
    "nothing": (noise((3, 3)), {"mask": np.zeros((3, 3), bool)}),
}
pytestmark = pytest.mark.filterwarnings("ignore:.*(left out|removed)")


@pytest.fixture(params=[(f, i) for f in FUNCTIONS for i in INPUTS], ids="-".join)
def graph(request):
    data, options = INPUTS[request.param[1]]
    return FUNCTIONS[request.param[0]](data, **options)


def test_it_opens_whole_from_npz(graph, tmp_path):
    graph.save(tmp_path / "g.npz")
    back = ms.load(tmp_path / "g.npz")
    assert isinstance(back, ms.Graph) and repr(back) == repr(graph)
    for ours, theirs in ((graph.nodes, back.nodes), (graph.arcs, back.arcs)):
        pd.testing.assert_frame_equal(pd.DataFrame(ours), pd.DataFrame(theirs))
    assert np.array_equal(graph.labels, back.labels)
    assert pv.wrap(graph.to_polydata(smooth=True)) == pv.wrap(back.to_polydata(smooth=True))
    if repr(graph).startswith("Basins"):
        assert pv.wrap(graph.walls_to_polydata()) == pv.wrap(back.walls_to_polydata())


def test_pandas_networkx_and_vtk_take_it(graph, tmp_path):
    for name in ("g.csv", "g.vtp", "g.vtu"):
        graph.save(tmp_path / name)
    for name, columns in (("g.csv", graph.nodes), ("g.arcs.csv", graph.arcs)):
        table = pd.read_csv(tmp_path / name)
        pd.testing.assert_frame_equal(table, pd.DataFrame(columns), check_dtype=False, rtol=1e-12)
    count, network = len(graph.nodes["kind"]), graph.to_networkx()
    assert network.number_of_edges() == len(graph.arcs["source"])
    assert (
        list(nx.get_node_attributes(network, "vertex").values()) == graph.nodes["vertex"].tolist()
    )
    for lines in (pv.read(tmp_path / name) for name in ("g.vtp", "g.vtu") if count):
        assert np.array_equal(lines.points[:count].T, [graph.nodes[axis] for axis in "xyz"])
        assert np.array_equal(
            lines.point_data["ttkVertexScalarField"][:count], graph.nodes["vertex"]
        )
    figure = matplotlib.figure.Figure()
    assert graph.plot(ax := figure.add_subplot()) is ax
    figure.savefig(tmp_path / "g.png")
    assert ax.has_data() == (count > 0)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_bad_input_is_refused_as_by_segment(name):
    values = noise((4, 5))
    for data, options in (
        (values, {"connectivity": "edges"}),
        (values, {"min_persistence": "much"}),
        (values, {"mask": [1, 0]}),
        (values, {"threads": 0}),
        (values.astype(complex), {}),
        (noise((2, 3, 4, 5)), {}),
        (image(values), {"scalars": "g"}),
    ):
        with pytest.raises((TypeError, ValueError)) as expected:
            ms.segment(data, **options)
        with pytest.raises(expected.type) as found:
            FUNCTIONS[name](data, **options)
        assert str(expected.value) in str(found.value)
    with pytest.raises(ValueError, match="does not work in blocks"):
        FUNCTIONS[name](values, blocks=2)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_damaged_file_is_an_error(name, tmp_path):
    FUNCTIONS[name](noise((6, 7))).save(path := tmp_path / "g.npz")
    arrays = dict(np.load(path))
    kind = KINDS[str(arrays["graph"])]
    needed = {f"node_{name}" for name in kind.nodes} | {f"arc_{name}" for name in kind.arcs}
    for key in (key for key, array in arrays.items() if array.ndim == 1 and len(array) > 3):
        # A release's file lacks the columns that were added since.
        is_needed = key in needed or not key.startswith(("node_", "arc_"))
        without = [{k: a for k, a in arrays.items() if k != key}] * is_needed
        for changed in (*without, arrays | {key: arrays[key][None]}):
            np.savez(path, **changed)
            with pytest.raises(ValueError, match=r"g\.npz"):
                ms.load(path)


ADDED = {
    "text": lambda n: np.array([f'a "{i}" & é' for i in range(n)], object),
    "date": lambda n: np.datetime64("2020-01-01") + np.arange(n).astype("m8[D]"),
    "vector": lambda n: noise((n, 3)),
    "listed": lambda n: list(range(n)),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_added_columns_are_kept_in_every_format(name, tmp_path):
    graph = FUNCTIONS[name](noise((6, 7)))
    for table in (graph.nodes, graph.arcs):
        table |= {key: make(len(next(iter(table.values())))) for key, make in ADDED.items()}
    for suffix in ("npz", "csv", "vtp"):
        graph.save(tmp_path / f"g.{suffix}")
    loaded, count = ms.load(tmp_path / "g.npz"), len(graph.nodes["vertex"])
    assert loaded.kind == graph.kind in KINDS
    for key in ADDED:
        assert np.array_equal(loaded.nodes[key], graph.nodes[key])
        assert np.array_equal(loaded.arcs[key], graph.arcs[key])
    table = pandas.read_csv(tmp_path / "g.csv", parse_dates=["date"], float_precision="round_trip")
    assert np.array_equal(table[["vector:0", "vector:1", "vector:2"]], graph.nodes["vector"])
    assert np.array_equal(table["date"], graph.nodes["date"])
    assert table["text"].tolist() == graph.nodes["text"].tolist()
    points = pv.read(tmp_path / "g.vtp").point_data
    assert np.array_equal(points["Vector"][:count], graph.nodes["vector"])
    assert (points["Date"][1], points["Text"][1]) == ("2020-01-02", graph.nodes["text"][1])


@pytest.mark.parametrize("suffix", ["npz", "csv", "vtp"])
@pytest.mark.parametrize(
    "column", [[0], [{}, {}], [1j, 2j], np.zeros((2, 2, 2)), np.ma.masked_equal([1, 2], 1), 3]
)
def test_a_column_that_no_file_holds_is_refused_and_the_old_file_stays(suffix, column, tmp_path):
    graph = ms.basins([1, 4, 0])
    graph.save(path := tmp_path / f"g.{suffix}")
    before, graph.nodes["mine"] = path.read_bytes(), column
    with pytest.raises((TypeError, ValueError), match="column 'mine' of the nodes"):
        graph.save(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "function", [ms.basins, lambda f, **o: ms.track([f, np.roll(f, -12, 1)], **o)]
)
def test_an_arc_across_a_seam_is_drawn_across_it(function, tmp_path):
    y, x = np.ogrid[:40, :100]
    peaks = [8, 92] if function is ms.basins else [8]
    field = sum(np.exp(-(((x - at + 50) % 100 - 50) ** 2 + (y - 20) ** 2) / 20) for at in peaks)
    graph = function(field, superlevel=True, level=1e-3, periodic=(False, True), spacing=2)
    graph.save(tmp_path / "g.npz")
    for each in (graph, ms.load(tmp_path / "g.npz")):
        lines = pv.wrap(each.to_polydata())
        assert lines.compute_cell_sizes()["Length"].sum() == pytest.approx(
            32 if len(peaks) == 2 else 24
        )
        assert lines.bounds[:2] == (-1, 199)


@pytest.mark.parametrize("function", [ms.basins, lambda grid, **o: ms.track([grid, grid], **o)])
def test_an_arc_across_the_seam_of_a_sheared_grid(function, tmp_path):
    y, x = np.mgrid[:40, :100].astype(float)
    field = sum(np.exp(-(((x - at + 50) % 100 - 50) ** 2 + (y - 20) ** 2) / 20) for at in (8, 92))
    grid = pv.StructuredGrid((3 * x).T, (y + 4 * x).T, 0 * x.T)
    grid["f"] = field.ravel()
    graph = function(grid, superlevel=True, level=1e-3, periodic=(True, False, False))
    graph.save(tmp_path / "g.npz")
    for each in (graph, ms.load(tmp_path / "g.npz")):
        length = pv.wrap(each.to_polydata()).compute_cell_sizes()["Length"].sum()
        assert length == pytest.approx(16 * 5 if function is ms.basins else 0)


def test_results_do_not_move_with_the_mesh():
    mesh, values = pv.Plane(i_resolution=9, j_resolution=9).triangulate(), noise(100)
    diagram = ms.persistence(mesh, values, cycles=True, regions=True)
    makers = ms.skeleton(mesh, values).to_polydata, ms.basins(mesh, values).walls_to_polydata
    makers += diagram.cycles_to_polydata, diagram.regions_to_polydata
    before = [make().points.copy() for make in makers]
    mesh.points[:, 0] += 100
    assert all(np.array_equal(make().points, old) for make, old in zip(makers, before))
