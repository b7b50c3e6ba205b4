"""Rings: their definition, their length, and the basis that they make."""

import numpy as np
import pytest
from scipy import ndimage

import morse_sandwich as ms
from reference import CubicalFiltration, Filtration, as_bytes, grid_simplices, random_grid
from ring_reference import check_membranes, check_rings, length_in_least_ball, shortest_basis
from samples import everything, noise, random_complex, ring
from shapes import foam, lattice, necklace

CONNECTIVITIES = [None, "faces", "corners"]
AGES = [0, 0.3, 0.5, 0.999]
pytestmark = pytest.mark.filterwarnings("ignore:.*(no loop is alive|NaN|colour picture)")


def grid_case(seed):
    values, options, blocks = random_grid(seed, longest=8)
    options = {key: options[key] for key in ("connectivity", "superlevel", "mask", "periodic")}
    connectivity, superlevel, mask, periodic = options.values()
    if connectivity is None:
        reference = Filtration(values, grid_simplices(values.shape, periodic), superlevel, mask)
    else:
        reference = CubicalFiltration(values, connectivity, superlevel, mask, periodic)
    return values, options, reference, blocks


def complex_case(seed):
    blocks, values = random_complex(np.random.default_rng(seed))
    points = np.round(noise((len(values), 3), seed) * 3) if seed % 3 else None  # Some coincide.
    return ms.Mesh(blocks, points), values, [simplex for block in blocks for simplex in block]


@pytest.mark.parametrize("seed", range(150))
def test_rings_and_membranes_on_random_grids(seed):
    values, options, reference, blocks = grid_case(seed)
    age, more = AGES[seed % 4], {"blocks": blocks} if seed % 5 == 0 else {}
    diagram = everything(values, cycles="ring", ring_age=age, membranes=True, **options, **more)
    rings = check_rings(reference, diagram, values, options["superlevel"])
    assert sorted(rings) == np.flatnonzero(diagram.dimension == 1).tolist()
    check_membranes(reference, diagram)
    table = diagram.cycle_table()
    birth, death = table["birth"].astype(float), table["death"].astype(float)
    levels = np.where(diagram.is_finite[table["row"]], birth + age * (death - birth), death)
    np.testing.assert_array_equal(table["level"], levels)


@pytest.mark.parametrize("seed", range(150))
def test_rings_and_membranes_on_random_complexes(seed):
    mesh, values, simplices = complex_case(seed)
    order = noise(len(values), seed) if seed % 4 == 0 else None
    options = {"superlevel": seed % 2, "order": order}
    reference = Filtration(values, simplices, **options)
    diagram = everything(
        mesh, values, cycles="ring", ring_age=AGES[seed % 4], membranes=True, **options
    )
    assert len(check_rings(reference, diagram, values, seed % 2)) == sum(diagram.dimension == 1)
    check_membranes(reference, diagram)


@pytest.mark.parametrize("seed", range(6))
def test_rings_and_membranes_on_a_rips_complex(seed):
    cloud = ms.rips(noise((60, 2 + seed % 2), seed), 0.25 + 0.15 * (seed % 2))
    reference = Filtration(cloud.scalars, [row for block in cloud.cells for row in block])
    diagram = everything(cloud, cycles="ring", membranes=True)
    assert len(check_rings(reference, diagram, cloud.scalars)) == sum(diagram.dimension == 1) > 0
    check_membranes(reference, diagram)


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("shape", [(12, 13, 14), (40, 45)])
def test_long_rings_meet_the_definitions(shape, connectivity):
    values = np.round(ndimage.gaussian_filter(noise(shape), 1.3) * 400)
    mask = noise(shape, 1) < 0.99
    if connectivity is None:
        reference = Filtration(values, grid_simplices(shape), False, mask)
    else:
        reference = CubicalFiltration(values, connectivity, False, mask)
    diagram = ms.persistence(
        values, membranes=True, ring_age=0.1, mask=mask, connectivity=connectivity
    )
    assert max(map(len, check_rings(reference, diagram, values).values())) >= 20
    check_membranes(reference, diagram)


@pytest.mark.parametrize("seed", range(80))
def test_the_rings_at_a_level_are_a_basis_of_the_solids_loops(seed):
    values, options, reference, blocks = grid_case(seed)
    level = np.nanquantile(values, [0.4, 0.6][options["superlevel"]], method="nearest").item()
    more = {"blocks": blocks} if seed % 5 == 0 else {}
    diagram = ms.persistence(values, cycles="ring", ring_level=level, **options, **more)
    rings = check_rings(reference, diagram, values, options["superlevel"])
    assert (diagram.cycle_table()["level"] == level).all()

    inside = values >= level if options["superlevel"] else values <= level
    inside &= True if options["mask"] is None else options["mask"]
    if options["connectivity"] is None:
        solid = Filtration(values, grid_simplices(values.shape, options["periodic"]), keep=inside)
    else:
        solid = CubicalFiltration(
            values, options["connectivity"], False, inside, options["periodic"]
        )
    assert len(rings) == sum(p == 1 and death < 0 for p, _, death in solid.pairs())
    assert solid.independent(rings.values())


@pytest.mark.parametrize("dtype", ["?", "u1", "i8", "u8", "f2", "f4", "g"])
@pytest.mark.parametrize("superlevel", [False, True])
def test_a_level_is_compared_in_the_fields_own_type(dtype, superlevel):
    start = 2**62 if dtype in ("i8", "u8") else 0
    crater = np.array([[0, 0, 0], [0, 1, 0], [0, 0, 0]]) != superlevel
    values = (start + crater.astype("u8")).astype(dtype)
    birth, death = (start + 1, start) if superlevel else (start, start + 1)
    options = {"superlevel": superlevel, "connectivity": "faces"}
    assert len(ms.persistence(values, ring_level=birth, **options).cycle_table()["row"]) == 1
    with pytest.warns(UserWarning, match=f"no loop is alive at ring_level={death}.*lives from"):
        assert len(ms.persistence(values, ring_level=death, **options).cycle_table()["row"]) == 0


@pytest.mark.parametrize("ends", [(-np.inf, 1), (0, np.inf), (-np.inf, np.inf), (-1e308, 1e308)])
@pytest.mark.parametrize("age", [0, 0.5])
def test_a_life_of_any_length(ends, age):
    values = np.pad([[float(ends[1])]], 1, constant_values=ends[0])
    table = ms.persistence(values, cycles="ring", ring_age=age).cycle_table()
    assert ends[0] <= table["level"][0] <= ends[1]
    assert table["length"] == pytest.approx([4 + 2 * 2**0.5])


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("superlevel", [False, True])
@pytest.mark.parametrize(("cells", "count"), [((0, 4, 4), 16), ((4, 4, 0), 16), ((2, 3, 2), 40)])
def test_a_lattices_rings_are_its_windows(cells, count, superlevel, connectivity):
    solid = lattice(cells)
    options = {"cycles": "ring", "connectivity": connectivity}
    for diagram in (
        ms.persistence(solid == superlevel, superlevel=superlevel, **options),
        ms.persistence(ms.signed_distance(solid), ring_level=0, **options),
    ):
        table = diagram.cycle_table()
        assert len(table["row"]) == count
        # A window is 11 voxels wide, so the voxels round it span 12.
        assert 45 < table["length"].min() <= table["length"].max() <= 48
        centres = np.column_stack([table[f"centre_{axis}"] for axis in "xyz"])
        assert len(np.unique(np.round((centres - 3) / 7), axis=0)) == count


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
def test_a_foams_rings_are_as_short_as_those_in_the_least_ball(connectivity):
    values = foam(50, 16)
    diagram = ms.persistence(values, cycles="ring", max_cycles=12, connectivity=connectivity)
    table = diagram.cycle_table()
    best = [
        length_in_least_ball(values, diagram, i, connectivity=connectivity) for i in table["row"]
    ]
    assert table["length"].sum() <= 1.1 * sum(best)


@pytest.mark.parametrize("seed", range(8))
def test_handles_are_a_short_basis_whatever_the_field(seed):
    triangles, points = necklace(seed)
    mesh, reference = ms.Mesh(triangles, points), Filtration(points[:, 0], triangles)
    shortest = shortest_basis(reference, points)
    for field in (points[:, 0], -points[:, 2], noise(len(points), seed), np.zeros(len(points))):
        diagram = ms.persistence(mesh, field, cycles="ring", min_persistence=np.inf)
        table = diagram.cycle_table()
        assert len(table["row"]) == 2 * (1 + seed % 3)
        assert reference.independent([diagram.cycle(row).tolist() for row in table["row"]])
        assert shortest * (1 - 1e-9) <= table["length"].sum() <= 1.1 * shortest


@pytest.mark.parametrize("seed", range(9))
def test_the_holes_of_a_masked_image_are_a_short_basis(seed):
    values, connectivity = noise((18, 20), seed), CONNECTIVITIES[seed % 3]
    mask = ndimage.gaussian_filter(noise(values.shape, seed + 10), 0.8) < 0.57
    if connectivity is None:
        reference = Filtration(values, grid_simplices(values.shape), False, mask)
    else:
        reference = CubicalFiltration(values, connectivity, False, mask)
    options = {"mask": mask, "connectivity": connectivity, "min_persistence": np.inf}
    total = ms.persistence(values, cycles="ring", **options).cycle_table()["length"].sum()
    shortest = shortest_basis(reference, np.indices(values.shape).reshape(2, -1).T)
    assert 0 < shortest * (1 - 1e-9) <= total <= 1.1 * shortest


@pytest.mark.parametrize("seed", range(12))
def test_a_tube_has_many_loops_that_are_nearly_the_shortest(seed):
    """It is a torus whose tube swells and narrows a little, with its points shaken."""
    shape, rng = (24, 12), np.random.default_rng(seed)
    u, v = (np.indices(shape).T + rng.random((*shape[::-1], 2)) / 2).reshape(-1, 2).T
    u, v = (2 * np.pi * w.reshape(shape[::-1]).T.ravel() / n for w, n in zip((u, v), shape))
    tube = 1 + seed / 40 * np.sin(u * (1 + seed % 3))
    across = 3 + tube * np.cos(v)
    points = np.column_stack([across * np.cos(u), across * np.sin(u), tube * np.sin(v)])
    triangles, field = np.array(grid_simplices(shape, (True, True))), rng.random(len(points))
    diagram = ms.persistence(ms.Mesh(triangles, points), field, cycles="ring", min_persistence=9)
    shortest = shortest_basis(Filtration(field, triangles), points)
    assert shortest * (1 - 1e-9) <= diagram.cycle_table()["length"].sum() <= 1.1 * shortest


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
@pytest.mark.parametrize("periodic", [(True, True), (False, True), (True, False, True)])
def test_the_ring_round_a_periodic_axis_is_as_long_as_that_axis(periodic, connectivity):
    shape, spacing = (20, 30, 9)[: len(periodic)], (1, 0.5, 3)[: len(periodic)]
    options = {"periodic": periodic, "spacing": spacing, "connectivity": connectivity}
    table = ms.persistence(noise(shape), cycles="ring", min_persistence=9, **options).cycle_table()
    assert sorted(table["perimeter"]) == sorted(np.multiply(shape, spacing)[list(periodic)])


@pytest.mark.parametrize("shape", [(14, 15, 16), (40, 50)])
@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
def test_threads_and_the_limit_change_nothing(shape, connectivity, tmp_path):
    values = ndimage.gaussian_filter(noise(shape), 1)
    options = {"membranes": True, "mask": noise(shape, 1) < 0.95, "connectivity": connectivity}
    one, many = (ms.persistence(values, threads=n, **options) for n in (1, 7))
    one.save(tmp_path / "one.npz"), many.save(tmp_path / "many.npz")
    first, second = np.load(tmp_path / "one.npz"), np.load(tmp_path / "many.npz")
    assert all(first[name].tobytes() == second[name].tobytes() for name in first)
    few = ms.persistence(values, max_cycles=5, **options)
    rows = few.cycle_table()["row"]
    assert as_bytes(few[rows]) == as_bytes(one[rows])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *[({"ring_age": age}, "from 0 up to, but not including, 1") for age in (1, -0.1, np.inf)],
        ({"ring_age": np.nan}, "ring_age must be a number"),
        ({"ring_age": "old"}, "ring_age must be a number"),
        ({"ring_level": np.nan}, "ring_level must be a number"),
        ({"ring_level": 0.2, "ring_age": 0.2}, "give only one"),
        ({"ring_level": 0.2, "cycles": "short"}, "ring_level is for rings"),
        ({"ring_age": 0.2, "cycles": True}, "ring_age is for rings"),
        ({"membranes": "yes"}, "membranes must be True or False"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ms.persistence(ring(8), **{"cycles": "ring", **options})
