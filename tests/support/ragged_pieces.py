"""Random meshes, cut into pieces in ways that no partitioner would choose."""

import numpy as np
import pyvista as pv
from scipy.spatial import Delaunay

KINDS = "hexahedra", "mixed", "tetrahedra", "surface", "non-manifold", "quadratic"
_SIMPLEX_TYPES = {1: 1, 2: 3, 3: 5, 4: 10}


def mesh_of(cells, points):
    """`cells` has a VTK type and a list of ids for each."""
    stream = np.concatenate([[len(ids), *ids] for _, ids in cells])
    return pv.UnstructuredGrid(stream, [kind for kind, _ in cells], points)


def random_mesh(kind, rng, longest=7):
    if kind in ("tetrahedra", "surface"):
        points = rng.random((rng.integers(8, 16 * longest), 3))
        simplices = Delaunay(points if kind == "tetrahedra" else points[:, :2]).simplices
        simplices = simplices[rng.random(len(simplices)) < rng.choice([0.7, 0.95, 1])]
        return mesh_of([(_SIMPLEX_TYPES[len(ids)], ids) for ids in simplices], points)
    if kind == "non-manifold":
        points = rng.random((rng.integers(6, 14), 3))
        sizes = rng.choice([1, 2, 3, 4, 4, 4, 4], rng.integers(8, 150))
        cells = [(_SIMPLEX_TYPES[k], rng.choice(len(points), k, replace=False)) for k in sizes]
        return mesh_of(cells, points)

    grid = pv.ImageData(dimensions=rng.integers(3, longest + 1, 3)).cast_to_structured_grid()
    grid = grid.cast_to_unstructured_grid()
    points, boxes = np.array(grid.points, float), grid.cell_connectivity.reshape(-1, 8)
    if kind == "quadratic":
        from vtkmodules.vtkFiltersGeometry import vtkLinearToQuadraticCellsFilter

        quadratic = vtkLinearToQuadraticCellsFilter()
        quadratic.SetInputData(grid.extract_cells(range(min(12, grid.n_cells))))
        quadratic.Update()
        return pv.wrap(quadratic.GetOutput())
    points += rng.choice([0, 0.2]) * rng.random(points.shape)
    cells = []
    for ids in boxes[rng.random(len(boxes)) < rng.choice([0.7, 0.95, 1])]:
        way = rng.integers(5) if kind == "mixed" else 0
        if way == 1:
            cells += [(13, ids[[0, 1, 2, 4, 5, 6]]), (13, ids[[0, 2, 3, 4, 6, 7]])]
        elif way == 2:
            faces = [0, 1, 2, 3], [0, 1, 5, 4], [0, 3, 7, 4]
            cells += [(14, ids[[*face, 6]]) for face in faces]
        elif way == 3:
            cells += [(12, ids), (9, ids[:4]), (3, ids[:2])]
        else:
            cells.append((12, ids))
    return mesh_of(cells or [(12, boxes[0])], points)


def with_fields(mesh, rng):
    """ "f" is on its points and "c" on its cells. "keep" and "kept" are masks for those."""
    levels = rng.choice([2, 5, 1000, 1000])
    dtype = rng.choice(["f8", "f4", "i2"])
    mesh.clear_data()
    mesh.point_data["f"] = (levels * rng.random(mesh.n_points)).round().astype(dtype)
    mesh.cell_data["c"] = (levels * rng.random(mesh.n_cells)).round() / 7
    if dtype == "f8" and rng.random() < 0.5:
        mesh.point_data["f"][rng.random(mesh.n_points) < 0.1] = np.nan
        mesh.cell_data["c"][rng.random(mesh.n_cells) < 0.1] = np.nan
    mesh.point_data["keep"] = (rng.random(mesh.n_points) < 0.9).astype("u1")
    mesh.cell_data["kept"] = (rng.random(mesh.n_cells) < 0.9).astype("u1")
    return mesh


def cut(mesh, count, rng, global_ids=None, has_ghosts=False, rounding=0):
    """Some pieces may be empty. A ghost's value is out of date, and must not be used."""
    if rng.random() < 0.5:
        owners = rng.integers(count, size=mesh.n_cells)
    else:
        along = mesh.cell_centers().points @ rng.normal(size=3) + 0.2 * rng.random(mesh.n_cells)
        owners = np.argsort(np.argsort(along)) * count // mesh.n_cells
    cells = [
        (cell.type, np.array(cell.point_ids)) for cell in map(mesh.get_cell, range(len(owners)))
    ]
    pieces = []
    for number in range(count):
        is_own = owners == number
        if not is_own.any():
            pieces.append(pv.UnstructuredGrid())
            continue
        own_points = np.concatenate([cells[c][1] for c in np.flatnonzero(is_own)])
        is_near = [has_ghosts and np.isin(ids, own_points).any() for _, ids in cells]
        chosen = np.flatnonzero(is_own | is_near)
        at = rng.permutation(np.unique(np.concatenate([cells[c][1] for c in chosen])))
        local = np.zeros(mesh.n_points, int)
        local[at] = np.arange(len(at))
        points = mesh.points[at] + rounding * rng.integers(-1, 2, (len(at), 3))
        piece = mesh_of([(cells[c][0], local[cells[c][1]]) for c in chosen], points)
        for name in mesh.point_data:
            piece.point_data[name] = mesh.point_data[name][at]
        for name in mesh.cell_data:
            piece.cell_data[name] = mesh.cell_data[name][chosen]
        if has_ghosts:
            piece.cell_data["vtkGhostType"] = (~is_own[chosen]).astype("u1")
            piece.point_data["f"][~np.isin(at, own_points)] = 77
            piece.cell_data["c"][~is_own[chosen]] = 77
        if global_ids is not None:
            piece.point_data["ids"] = global_ids[at]
            piece.GetPointData().SetActiveGlobalIds("ids")
        pieces.append(piece)
    return pieces


def random_pieces(seed, longest=7):
    """The pieces, whether they have global ids, and options for them."""
    rng = np.random.default_rng(seed)
    mesh = with_fields(random_mesh(KINDS[seed % len(KINDS)], rng, longest), rng)
    numbers = rng.permutation(mesh.n_points)
    # They may be dense, have gaps, or be the same for points in different places.
    global_ids = [None, None, numbers + 5, 3 * numbers, numbers // 2][rng.integers(5)]
    pieces = cut(mesh, seed % 7 + 1, rng, global_ids, rng.random() < 0.3, rng.choice([0, 4e-16]))
    options = {
        "scalars": str(rng.choice(["f", "f", "c"])),
        "superlevel": bool(rng.integers(2)),
        "min_persistence": float(rng.choice([-1, -1, -1, 0, 0.2])),
        "relative": True,
        "mask": rng.choice([None, None, None, "keep", "kept"]),
        "dimensions": [None, None, None, (0,), (1,), (2, 3), (0, 3)][rng.integers(7)],
    }
    return pieces, global_ids is not None, options


def write_pvtu(path, pieces):
    """As a solver's ranks would: each piece by VTK's own writer, and then a list of them."""
    model = next(piece for piece in pieces if piece.n_points)
    names = {"i": "Int", "u": "UInt", "f": "Float"}

    def declared(name, array, components=1):
        kind = f"{names[array.dtype.kind]}{8 * array.itemsize}"
        return f'<PDataArray type="{kind}" Name="{name}" NumberOfComponents="{components}"/>'

    ids = ' GlobalIds="ids"' * ("ids" in model.point_data)
    lines = ['<VTKFile type="PUnstructuredGrid" version="2.2"><PUnstructuredGrid GhostLevel="0">']
    lines += [
        f"<PPointData{ids}>",
        *(declared(*a) for a in model.point_data.items()),
        "</PPointData>",
    ]
    lines += ["<PCellData>", *(declared(*a) for a in model.cell_data.items()), "</PCellData>"]
    lines += ["<PPoints>", declared("Points", model.points, 3), "</PPoints>"]
    for i, piece in enumerate(pieces):
        piece.save(path.with_name(f"{path.stem}_{i}.vtu"))
        lines.append(f'<Piece Source="{path.stem}_{i}.vtu"/>')
    path.write_text("\n".join([*lines, "</PUnstructuredGrid></VTKFile>"]))
