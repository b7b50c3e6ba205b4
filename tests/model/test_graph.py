"""A graph goes where people work."""

import matplotlib.figure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import pyvista as pv

import morse_sandwich as ms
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
    for key in (key for key, array in arrays.items() if array.ndim == 1 and len(array) > 3):
        for changed in (
            {k: a for k, a in arrays.items() if k != key},
            arrays | {key: arrays[key][None]},
        ):
            np.savez(path, **changed)
            with pytest.raises(ValueError, match=r"g\.npz"):
                ms.load(path)
