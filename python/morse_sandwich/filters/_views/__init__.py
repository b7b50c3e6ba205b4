"""This is the filter DMS Views, which makes the charts, the captions and the backdrop."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

from ..._adapters.drawing import COLOURS, MARK_COLOURS, as_bytes
from ..._adapters.vtk.blocks import blocks_of
from ..._adapters.vtk.build import add_arrays
from ..._base import kinds
from ..._base.job import Job
from ..._base.options import Options, declare, options_in
from ..._base.types import VTKObject
from ..._model.options import FEATURES
from .._base import IMAGE, POLYDATA, TABLE
from .._chart import MarkingFilter, Marks, dots_of
from .._curve import NUMBERING, curves_of
from .._field import stamp_of
from .._loops import COLOUR
from .._of_diagram import Lines
from .._pair_points import pair_points
from .._ranks import Ranks
from .._time import is_series
from . import backdrop, captions, charts
from .study import Setting, Study

T = TypeVar("T")

PORTS = (
    DIAGRAM,
    CURVE,
    TABLE_OF_LOOPS,
    TITLE,
    CAPTION,
    BIRTHS,
    DEATHS,
    PICTURE,
    SURFACE,
    ISOSURFACE,
) = range(10)
# The field array of the port DIAGRAM that has the dimension of the data's cells.
DIMENSION = "Dimension"


@dataclass(frozen=True)
class _Own(Options):
    series_field: str | None = declare(
        kinds.TEXT,
        None,
        "The name of the array that Series Range describes.",
        FEATURES,
        is_advanced=True,
    )
    series_range: tuple[float, ...] = declare(
        kinds.NUMBERS,
        (),
        "The lowest and the highest value of that array in all the time steps. The diagram's axes "
        "include this range, so they do not move while the series plays.",
        FEATURES,
        is_advanced=True,
    )


class ViewsFilter(MarkingFilter):
    """Its inputs are the output Diagram of DMS Persistence, and the data that was its input.

    The ports are tables for the diagram, the curve, the loops, the title and the caption; the
    points of the births and the deaths; and the data as a picture, a surface and an isosurface.

    Example:
        >>> from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
        >>> from morse_sandwich.filters import PersistenceFilter, ViewsFilter
        >>> wavelet, dms, views = vtkRTAnalyticSource(), PersistenceFilter(), ViewsFilter()
        >>> dms.SetInputConnection(wavelet.GetOutputPort())
        >>> views.SetInputConnection(0, dms.GetOutputPort(0))
        >>> views.SetInputConnection(1, wavelet.GetOutputPort())
        >>> _ = views.Update()
        >>> views.GetOutputDataObject(3).GetColumn(0).GetValue(0)
        'RTData, sublevel sets'
    """

    _LABEL = "DMS Views"
    _OPTIONS = options_in(Marks, _Own)

    def __init__(self) -> None:
        super().__init__(*[TABLE] * 5, POLYDATA, POLYDATA, IMAGE, POLYDATA, POLYDATA)
        self.SetNumberOfInputPorts(2)
        self._made: dict[str, tuple[object, Any]] = {}
        self._extent: tuple[int, ...] = ()

    def RequestInformation(self, request: VTKObject, inputs: VTKObject, outputs: VTKObject) -> int:
        about, key = inputs[1].GetInformationObject(0), Pipeline.WHOLE_EXTENT()
        self._extent = about.Get(key) if about.Has(key) else (0, -1) * 3
        is_picture = self._is_picture(vtkDataObject.GetData(about))
        outputs.GetInformationObject(PICTURE).Set(
            key, self._extent if is_picture else (0, -1) * 3, 6
        )
        return 1

    def _is_picture(self, data: VTKObject) -> bool:
        return backdrop.is_upright_picture(data, self._extent)

    def _execute(self, data: VTKObject, ranks: Ranks, job: Job) -> list[VTKObject]:
        outputs: dict[int, VTKObject] = {}

        def of_diagram() -> Setting | None:
            if ranks.rank > 0:
                return None
            blocks = blocks_of(data)
            lines = Lines(blocks[0]) if blocks else Lines.of_nothing()
            study = Study(lines, self._follow(lines))
            setting = study.setting(self._tables(study, outputs))
            return setting if blocks else None

        if (setting := ranks.agree(of_diagram, lambda found: found[0])) is not None:
            outputs |= self._backdrop(setting, ranks)
        return [outputs.get(port) for port in PORTS]

    def _remembered(self, name: str, key: object, make: Callable[[], T]) -> T:
        """A selection changes few of the outputs, and the others may be large."""
        if name not in self._made or self._made[name][0] != key:
            self._made.pop(name, None)  # It is let go before the next is made.
            self._made[name] = key, make()
        return self._made[name][1]

    def _tables(self, study: Study, outputs: dict[int, VTKObject]) -> charts.Range:
        """Fills the outputs that need only the diagram, and gives the range of its values."""
        lines = study.lines
        dots, curves = self._remembered(
            "dots", lines.stamp, lambda: (dots_of(lines), curves_of(lines))
        )
        values, count = (float(dots.ends[0]), float(dots.ends[1])), curves.pairs
        frame, longest = values, curves.longest
        if is_series(self, port=1):
            own = _Own.of(self._given())
            ahead = own.series_range if own.series_field == str(study.field) else ()
            growing = self._remembered("frame", (study.field, own), lambda: charts.Frame(ahead))
            frame, count = growing.holding(values, count)
            longest = (frame[1] - frame[0]) or 1
        is_empty = not curves.pairs
        outputs[DIAGRAM] = charts.diagram_table(study, dots, frame)
        outputs[CURVE] = charts.curve_table(study, curves.series, longest, count)
        outputs[TABLE_OF_LOOPS] = charts.loop_table(study)
        outputs[TITLE] = captions.text_table(
            captions.NO_DIAGRAM if is_empty else captions.title(study)
        )
        outputs[CAPTION] = captions.text_table("" if is_empty else captions.caption(study))
        outputs[BIRTHS], outputs[DEATHS] = _marks(study)
        # ParaView selects rows and cells by number. A selection is stale once this sum changes.
        numbering = curves.checksum + zlib.crc32(study.loops.packed().tobytes())
        add_arrays(outputs[DIAGRAM].GetFieldData(), {NUMBERING: np.array([numbering], "f8")})
        add_arrays(outputs[DIAGRAM].GetFieldData(), {DIMENSION: np.array([study.dimension])})
        return frame

    def _backdrop(self, setting: Setting, ranks: Ranks) -> dict[int, VTKObject]:
        data = self.GetInputDataObject(1, 0)
        blocks, stamp = blocks_of(data), stamp_of(self, port=1)
        still = stamp, setting.field, setting.dimension, setting.values
        if blocks and self._is_picture(data):
            return {
                PICTURE: self._remembered(
                    "data", still, lambda: backdrop.picture(blocks[0], setting)
                )
            }
        if setting.dimension == 3 and data.IsA("vtkImageData"):
            found = {SURFACE: backdrop.outline(data, self._extent)} if ranks.rank == 0 else {}
        else:
            found = {
                SURFACE: self._remembered("data", still, lambda: backdrop.surface(blocks, setting))
            }
        if setting.dimension == 3:
            name = "whole" if setting.focus is None else "part"
            found[ISOSURFACE] = self._remembered(
                name, (stamp, setting), lambda: backdrop.isosurface(blocks, setting)
            )
        return found


def _marks(study: Study) -> tuple[VTKObject, VTKObject]:
    """The births and the deaths of the selected pairs, or else the births of the components."""
    lines, born, colour = study.lines, study.selected, MARK_COLOURS[0]
    if not len(born):
        shown = lines.featured()
        born, colour = shown[lines["PairType"][shown] == 0], COLOURS[0]
    births, deaths = (
        pair_points(lines, born, "births"),
        pair_points(lines, study.selected, "deaths"),
    )
    return _in_colour(births, colour), _in_colour(deaths, MARK_COLOURS[1])


def _in_colour(points: VTKObject, colour: str) -> VTKObject:
    colours = np.repeat(as_bytes([colour]), points.GetNumberOfCells(), axis=0)
    add_arrays(points.GetCellData(), {COLOUR: colours})
    return points
