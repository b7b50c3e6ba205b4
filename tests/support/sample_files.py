"""One small file in each format that `ms.read` takes, written by another library where one can."""

import gzip
import importlib

import meshio
import numpy as np
import pyvista as pv
from PIL import Image
from vtkmodules import vtkIOHDF

from samples import image, noise

VOLUME = (noise((6, 9, 11)) * 250 + 1).astype(np.uint8)
Z, Y, X = VOLUME.shape


def volume():
    return image(VOLUME)


def torus():
    surface = pv.ParametricTorus(u_res=9, v_res=8, clean=True)
    surface.clear_data()
    return surface


def with_vtk(writer, make=volume, **settings):
    def write(path):
        module, name = writer.split(".")
        algorithm = getattr(importlib.import_module(f"vtkmodules.vtk{module}"), name)()
        algorithm.SetInputData(make())
        algorithm.SetFileName(str(path))
        for setting, value in settings.items():
            getattr(algorithm, f"Set{setting}")(value)
        algorithm.Write()

    return write


def with_pyvista(make, **options):
    return lambda path: make().save(path, **options)


def cast(method):
    return lambda: getattr(volume(), f"cast_to_{method}")()


def nrrd(encoding, body):
    header = f"NRRD0004\ntype: uchar\ndimension: 3\nsizes: {X} {Y} {Z}\nencoding: {encoding}\n\n"
    return lambda path: path.write_bytes(header.encode() + body)


def tiff(**options):
    first, *rest = (Image.fromarray(plane) for plane in VOLUME)
    return lambda path: first.save(path, save_all=True, append_images=rest, **options)


def cube(path):
    axes = "".join(f"{n} {a} {b} {c}\n" for n, (a, b, c) in zip((X, Y, Z), np.eye(3) / 2))
    values = "".join(f"{value:.5E}\n" for value in VOLUME.T.ravel())
    path.write_text(f"title\ndensity\n1 0 0 0\n{axes}6 0 1 1 1\n{values}")


def obj(path):
    """With a normal per face, which is what makes VTK's reader tear a surface apart."""
    surface = torus()
    lines = [f"v {x} {y} {z}" for x, y, z in surface.points]
    lines += [f"vn {x} {y} {z}" for x, y, z in surface.face_normals]
    for i, face in enumerate(surface.regular_faces + 1, 1):
        lines.append("f " + " ".join(f"{v}//{i}" for v in face))
    path.write_text("\n".join(lines) + "\n")


def textured_ply(path):
    """With the format's first name for a face's list, and texture seams along every edge."""
    surface = torus()
    lines = ["ply", "format ascii 1.0", f"element vertex {surface.n_points}"]
    lines += [f"property float {axis}" for axis in "xyz"]
    lines += [f"element face {surface.n_cells}", "property list uchar int vertex_index"]
    lines += ["property list uchar float texcoord", "end_header"]
    lines += [f"{x} {y} {z}" for x, y, z in surface.points]
    lines += [f"3 {a} {b} {c} 6 0 0 0 1 1 0" for a, b, c in surface.regular_faces]
    path.write_text("\n".join(lines) + "\n")


def off(path):
    surface = torus()
    lines = ["COFF", "# a torus", f"{surface.n_points} {surface.n_cells} 0"]
    lines += [f"{x} {y} {z} 9 9 9 255" for x, y, z in surface.points]
    path.write_text("\n".join(lines + [f"3 {a} {b} {c}" for a, b, c in surface.regular_faces]))


def with_meshio(kind, **options):
    def write(path):
        surface = torus()
        mesh = meshio.Mesh(surface.points.astype(float), [("triangle", surface.regular_faces)])
        mesh.write(path, kind, **options)

    return write


def exodus_mesh():
    mesh = volume().cast_to_structured_grid().cast_to_unstructured_grid()
    mesh["f"] = mesh["f"].astype(np.float32)
    return mesh


# These hold VOLUME as a grid.
GRIDS = {
    "a.npy": lambda path: np.save(path, np.asfortranarray(VOLUME.astype(">i2"))),
    f"a_{X}x{Y}x{Z}_uint16.raw": lambda path: VOLUME.astype("<u2").tofile(path),
    "a.vti": with_pyvista(volume),
    "a.vtr": with_pyvista(cast("rectilinear_grid")),
    "a.vts": with_pyvista(cast("structured_grid")),
    "a.vtk": with_pyvista(volume),
    "text.vtk": with_pyvista(cast("rectilinear_grid"), binary=False),
    "a.vtm": with_pyvista(lambda: pv.MultiBlock([volume()])),
    "a.nii": with_vtk("IOImage.vtkNIFTIImageWriter"),
    "second.nii": with_vtk("IOImage.vtkNIFTIImageWriter", NIFTIVersion=2),
    "a.nii.gz": with_vtk("IOImage.vtkNIFTIImageWriter"),
    "a.mha": with_vtk("IOImage.vtkMetaImageWriter"),
    "plain.mha": with_vtk("IOImage.vtkMetaImageWriter", Compression=False),
    "a.mhd": with_vtk("IOImage.vtkMetaImageWriter", Compression=False),
    "a.nrrd": nrrd("raw", VOLUME.tobytes()),
    "gzip.nrrd": nrrd("gzip", gzip.compress(VOLUME.tobytes())),
    "a.tif": tiff(),
    "lzw.tiff": tiff(compression="tiff_lzw"),
    "a.cube": cube,
}
# These hold a torus.
SURFACES = {
    "a.vtp": with_pyvista(torus),
    "a.vtu": with_pyvista(lambda: torus().cast_to_unstructured_grid()),
    "torus.vtk": with_pyvista(torus),
    "a.vtkhdf": with_vtk("IOHDF.vtkHDFWriter", torus),
    "a.stl": with_pyvista(torus),
    "text.stl": with_pyvista(torus, binary=False),
    "a.ply": with_pyvista(torus),
    "text.ply": with_pyvista(torus, binary=False),
    "textured.ply": textured_ply,
    "a.obj": obj,
    "a.off": with_meshio("off"),
    "colours.off": off,
    "a.msh": with_meshio("gmsh"),
    "old.msh": with_meshio("gmsh22"),
    "text.msh": with_meshio("gmsh22", binary=False),
    "a.xdmf": with_meshio("xdmf"),
    "text.xdmf": with_meshio("xdmf", data_format="XML"),
}
OTHERS = {
    "a.png": lambda path: Image.fromarray(VOLUME[0]).save(path),
    "a.ex2": with_vtk("IOExodus.vtkExodusIIWriter", exodus_mesh),
}
if not hasattr(vtkIOHDF, "vtkHDFWriter"):
    del SURFACES["a.vtkhdf"]
ALL = GRIDS | SURFACES | OTHERS


def write(folder, name):
    ALL[name](folder / name)
    return folder / name
