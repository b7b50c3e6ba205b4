"""The start of a script that asks ParaView what its views show. It works with a server too."""

HELP = """
import numpy as np
from paraview import servermanager
from paraview.simple import *
from vtkmodules.util.numpy_support import vtk_to_numpy
from morse_sandwich.filters import _views as ports
from morse_sandwich.views import show_diagram

def of_kind(kind):
    return next((s for s in GetSources().values() if s.GetXMLName() == kind), None)

def helper(port=0):
    return of_kind("DMSViews")[port]

def now(source, port=None):
    source = source if port is None else source[port]
    source.UpdatePipeline(GetTimeKeeper().Time)
    return servermanager.Fetch(source, idx=source.Port)

def column(source, name, port=None):
    data = now(source, port)
    array = (data.GetRowData() if data.IsA("vtkTable") else data.GetCellData()).GetArray(name)
    return vtk_to_numpy(array).copy() if array else np.empty(0)

def text(port):
    return now(helper(port)).GetColumn(0).GetValue(0)

def rings():
    return sorted(set(column(of_kind("DMSPersistence"), "PairIdentifier", 1).tolist()))

def loops(dms):
    return sorted({*zip(column(dms, "Birth", 1).tolist(), column(dms, "Death", 1).tolist())})

def crosses():
    births, deaths = column(helper(), "birth"), column(helper(), "selected")
    return [(birth, death) for birth, death in zip(births, deaths) if death == death]

def select_dot(view, pair):
    SetActiveView(view)
    SelectIDs([0, column(helper(), "PairIdentifier").tolist().index(pair)], "ROW", Source=helper())

def view_of(source):
    return next(v for v in GetViews() if v.SMProxy.FindRepresentation(source.SMProxy, source.Port))

def display(source):
    found = view_of(source).SMProxy.FindRepresentation(source.SMProxy, source.Port)
    return servermanager._getPyProxy(found)

def axes_of(view):
    Render(view)
    axes = map(view.GetClientSideObject().GetChart().GetAxis, (0, 1))
    return [[axis.GetUnscaledMinimum(), axis.GetUnscaledMaximum()] for axis in axes]

def names():
    return sorted(name for name, _ in GetSources())
"""
