"""What a bundle must do with only VTK and NumPy, which is all that ParaView is sure to have."""

import runpy
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkImagingCore import vtkRTAnalyticSource

if __name__ == "__main__":
    # The core can't be deleted on Windows while it is loaded.
    with tempfile.TemporaryDirectory("ρ 数据", ignore_cleanup_errors=True) as folder:  # noqa: RUF001
        shutil.unpack_archive(sys.argv[1], folder)
        entry = runpy.run_path(str(Path(folder, "MorseSandwich", "python", "MorseSandwich.py")))
        import morse_sandwich as ms
        from morse_sandwich import _core, filters

        assert Path(folder).resolve() in Path(_core.__file__).resolve().parents
        wavelet = vtkRTAnalyticSource()
        wavelet.Update()
        values = vtk_to_numpy(wavelet.GetOutput().GetPointData().GetScalars()).reshape(21, 21, 21)

        def output(name, **properties):
            assert name in entry["Proxies"]._pvsm_proxy_xml
            one = getattr(filters, name)()
            one.SetInputConnection(wavelet.GetOutputPort())
            for key, value in properties.items():
                getattr(one, f"Set{key}")(value)
            one.Update()
            return one.GetOutputDataObject(0)

        assert output("PersistenceFilter").GetNumberOfCells() == len(ms.persistence(values)) + 1
        for name, array, function in (
            ("SimplifyFilter", "Simplified", ms.simplify),
            ("SegmentFilter", "Basin", ms.segment),
        ):
            found = vtk_to_numpy(output(name, MinPersistence=20).GetPointData().GetArray(array))
            assert np.array_equal(found, function(values, min_persistence=20).ravel())
        for name in ("SkeletonFilter", "MergeTreeFilter"):
            assert output(name, MinPersistence=20).GetNumberOfCells() > 0
    print("the bundle works with Python {}.{}".format(*sys.version_info))
