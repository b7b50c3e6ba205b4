"""Composite data as one domain, cell data, and vector arrays."""

import numpy as np
import pytest
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSetCollection

import morse_sandwich as ms
from morse_sandwich._adapters.vtk.surfaces import elevation
from reference import as_bytes, betti, rows
from samples import everything, image, noise, run_filter

VALUES = noise((7, 6, 8))


def same_intervals(a, b):
    return all(sorted(a.intervals(p).tolist()) == sorted(b.intervals(p).tolist()) for p in range(4))


def whole_mesh():
    mesh = image(VALUES).cast_to_unstructured_grid()
    mesh.cell_data["c"] = np.round(noise(mesh.n_cells, 1) * 64)
    return mesh


def pieces(mesh, ghosts):
    """Three scattered pieces. Ghost cells, and points that only they use, hold wrong values."""
    owner = np.random.default_rng(0).integers(0, 3, mesh.n_cells)
    parts = []
    for rank in range(3):
        is_ghost = (owner == (rank + 1) % 3) & ghosts
        part = mesh.extract_cells((owner == rank) | is_ghost)
        ghost_cell = is_ghost[part["vtkOriginalCellIds"]]
        ghost_point = ~np.isin(
            np.arange(part.n_points), part.cell_connectivity.reshape(-1, 8)[~ghost_cell]
        )
        part.cell_data["vtkGhostType"] = ghost_cell.astype(np.uint8)
        part.point_data["vtkGhostType"] = ghost_point.astype(np.uint8)
        part["c"][ghost_cell] = part["f"][ghost_point] = 99
        parts.append(part)
    return parts


def collection(parts):
    data = vtkPartitionedDataSetCollection()
    for i, part in enumerate(parts):
        data.SetPartition(i // 2, i % 2, part)
    return data


def nested(parts):
    return pv.MultiBlock([None, parts[0], pv.MultiBlock([*parts[1:], pv.PolyData()])])


@pytest.mark.parametrize("wrap", [nested, collection])
@pytest.mark.parametrize("ghosts", [False, True])
@pytest.mark.parametrize("name", ["f", "c"])
def test_pieces_give_the_diagram_of_the_whole(wrap, ghosts, name):
    mesh = whole_mesh()
    assert same_intervals(
        ms.persistence(wrap(pieces(mesh, ghosts)), name), ms.persistence(mesh, name)
    )


def test_global_ids_number_the_vertices():
    mesh = whole_mesh()
    parts = pieces(mesh, ghosts=True)
    for part in parts:
        part.GetPointData().SetActiveGlobalIds("vtkOriginalPointIds")
    assert rows(everything(nested(parts), "f")) == rows(everything(mesh, "f"))


def test_locate_leads_back_to_the_block():
    parts = pieces(whole_mesh(), ghosts=True)
    diagram = ms.persistence(nested(parts), "f")
    blocks, points = ms.locate(nested(parts), diagram.birth_vertex)
    by_flat_index = dict(zip([2, 4, 5], parts))
    assert [by_flat_index[b]["f"][p] for b, p in zip(blocks, points)] == diagram.birth.tolist()


def test_points_that_coincide_within_one_block_stay_apart():
    crack = pv.PolyData([[0.0, 0, 0], [1, 0, 0], [1, 0, 0], [2, 0, 0]], lines=[2, 0, 1, 2, 2, 3])
    data = pv.MultiBlock([crack, pv.Line((2, 1e-17, 0), (3, 0, 0))])
    assert betti(ms.persistence(data, np.arange(5))) == (2, 0, 0)


@pytest.mark.parametrize("cast", ["copy", "cast_to_rectilinear_grid", "cast_to_structured_grid"])
@pytest.mark.parametrize("name", ["f", "c"])
def test_structured_pieces_that_tile_a_box_are_one_grid(cast, name):
    from vtkmodules import vtkFiltersExtraction, vtkImagingCore

    grid = image(VALUES, origin=(0.1, 2, 3), spacing=(0.3, 1, 2))
    grid.cell_data["c"] = noise(grid.n_cells, 1)
    grid = getattr(grid, cast)()
    extractor = {
        "copy": vtkImagingCore.vtkExtractVOI,
        "cast_to_rectilinear_grid": vtkFiltersExtraction.vtkExtractRectilinearGrid,
        "cast_to_structured_grid": vtkFiltersExtraction.vtkExtractGrid,
    }[cast]
    parts = []
    for extent in [(3, 7, 0, 5, 0, 6), (0, 4, 0, 5, 0, 2), (0, 3, 0, 5, 2, 6), (2, 2, 0, 5, 0, 6)]:
        extract = extractor()
        extract.SetInputData(grid)
        extract.SetVOI(extent)
        extract.Update()
        parts.append(extract.GetOutput())
    assert as_bytes(everything(collection(parts), name)) == as_bytes(everything(grid, name))


def test_images_are_placed_by_their_origins():
    left, right = image(VALUES[..., :4]), image(VALUES[..., 3:], origin=(3, 0, 0))
    assert as_bytes(everything(pv.MultiBlock([right, left]))) == as_bytes(everything(VALUES))
    for origin, components in [((3, 2, 0), 1), ((3.5, 0, 0), 2), ((30, 0, 0), 2)]:
        right.origin = origin
        assert betti(ms.persistence(pv.MultiBlock([right, left]))) == (components, 0, 0)


@pytest.mark.parametrize("cast", ["copy", "cast_to_structured_grid"])
def test_cell_data_on_a_grid_is_the_grid_of_cell_centres(cast):
    values = (VALUES * 1000).astype(np.int16)
    grid = getattr(pv.ImageData(dimensions=(9, 7, 8), spacing=(1, 2, 3), origin=(4, 5, 6)), cast)()
    grid.cell_data["c"] = values.ravel()
    assert as_bytes(everything(grid)) == as_bytes(everything(values))
    _, cycles = run_filter(grid)
    centres = grid.cell_centers().points[cycles["ttkVertexScalarField"]]
    np.testing.assert_allclose(cycles.points, centres)


def test_cell_data_on_a_mesh_is_averaged_to_the_points():
    mesh = whole_mesh()
    averaged = mesh.cell_data_to_point_data()
    assert rows(everything(mesh, ("CELLS", "c"))) == rows(everything(averaged, "c"))
    triangles = pv.Sphere()
    triangles.cell_data["flat"] = np.full(triangles.n_cells, 0.1)
    assert set(everything(triangles, "flat").birth) == {0.1}


def test_components():
    vectors = noise((5, 6, 3)) - 0.5
    grid = pv.ImageData(dimensions=(6, 5, 1))
    grid["v"] = vectors.reshape(-1, 3)
    for component, values in [(1, vectors[..., 1]), ("magnitude", np.linalg.norm(vectors, axis=2))]:
        expected = as_bytes(everything(values))
        assert as_bytes(everything(grid, component=component)) == expected
        assert as_bytes(everything(vectors, component=component)) == expected
        lines, _ = run_filter(grid, Component=component)
        assert lines["Birth"][:-1].tolist() == ms.persistence(values).birth.tolist()


def test_a_flat_block_among_the_others_shifts_nothing():
    """ParaView makes such blocks when it splits a small grid among many ranks."""
    values = noise((1, 5, 7))
    parts = [image(values[..., a:b], origin=(a, 0, 0)) for a, b in ((0, 1), (0, 4), (3, 7))]
    blocks, whole = pv.MultiBlock(parts), image(values)
    index, point = ms.locate(blocks, np.arange(values.size))
    assert [parts[i - 1]["f"][at] for i, at in zip(index, point)] == values.ravel().tolist()
    np.testing.assert_allclose(ms.eigenfunction(blocks), ms.eigenfunction(whole), atol=1e-9)
    assert elevation(blocks, 0).tolist() == whole.points[:, 0].tolist()
