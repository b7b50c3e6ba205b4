"""This module reads one DICOM file, or the files of a series, with pydicom."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import require
from ..._base.messages import warn
from ..._base.types import Array
from ..._model.placement import Placement
from ..._model.raster import Raster
from ..._model.space import Space
from ..errors import Unreadable
from ..request import Request

# Positions are written with few digits. In mm, and as a share of the gap between slices.
_SAME_PLACE, _EVEN = 1e-3, 1e-2
_PHASES = "EnergyWindow Detector Phase Rotation RRInterval TimeSlot AngularView TimeSlice"


class _Frame(NamedTuple):
    path: Path
    header: Any
    number: int

    def get(self, group: str, name: str, default: Any = None) -> Any:
        """An enhanced file has it for each frame or for all, and a classic file at the top."""
        own = self.header.get("PerFrameFunctionalGroupsSequence", [])[self.number :][:1]
        shared = self.header.get("SharedFunctionalGroupsSequence", [])
        places = [inner for outer in (*own, *shared) for inner in outer.get(group, [])]
        found = (place.get(name) for place in (*places, self.header))
        return next((value for value in found if value not in (None, "")), default)

    def axes(self) -> Array:
        """The steps along a row and down a column, and the unit normal, as columns."""
        cosines = self.get(
            "PlaneOrientationSequence", "ImageOrientationPatient", np.eye(3)[:2].ravel().tolist()
        )
        row, column = np.reshape(cosines, (2, 3)).astype(float)
        pitch = self.header.get("ImagerPixelSpacing") or [1, 1]
        down, across = map(float, self.get("PixelMeasuresSequence", "PixelSpacing", pitch))
        return np.column_stack([row * across, column * down, np.cross(row, column)])

    def gap(self) -> float:
        names = ("SpacingBetweenSlices", "SliceThickness")
        return next((float(v) for n in names if (v := self.get("PixelMeasuresSequence", n))), 1.0)

    def position(self) -> Array | None:
        given = self.get("PlanePositionSequence", "ImagePositionPatient")
        if given is None:
            return None
        # Where one position serves several frames, the others lie along the normal.
        offset = 0.0
        if "PerFrameFunctionalGroupsSequence" not in self.header and self.number:
            offsets = self.header.get("GridFrameOffsetVector")
            slices = _listed(self.header.get("SliceVector"))
            index = slices[self.number] - 1 if slices else self.number
            offset = offsets[self.number] - offsets[0] if offsets else index * self.gap()
        return np.array(given, float) + offset * self.axes()[:, 2]

    def phase(self) -> tuple[int, ...]:
        """What tells a file's frames apart, but for their slice: a gate, an energy or a time."""
        if "FrameTime" in self.header or "FrameTimeVector" in self.header:
            return (self.number,)
        vectors = (_listed(self.header.get(f"{name}Vector")) for name in _PHASES.split())
        return tuple(vector[self.number] for vector in vectors if vector)

    def sequence(self) -> tuple[int, ...]:
        time = self.get("FrameContentSequence", "TemporalPositionIndex", 0)
        keys = ("TemporalPositionIdentifier", "InstanceNumber")
        return int(time), *(int(self.header.get(key) or 0) for key in keys), self.number


def read(path: Path, request: Request) -> Raster:
    return read_series([path], request)


def read_series(paths: list[Path], request: Request) -> Raster:
    pydicom = require("pydicom", "reading DICOM")
    frames = sorted(_frames(pydicom, paths, request), key=_Frame.sequence)
    if any(not np.allclose(frame.axes(), frames[0].axes(), atol=1e-3) for frame in frames):
        raise Unreadable("its slices differ in orientation or pixel size, so they are no volume")
    for header in {frame.path: frame.header for frame in frames}.values():
        _check_layout(header)
    frames, placement = _stacked(_of_one_phase(frames, request), request)

    planes, gaps, loaded = [], [], (Path(), np.empty(0))
    for frame in frames:
        if loaded[0] != frame.path:
            loaded = frame.path, _pixels(pydicom, frame)
        planes.append(_rescaled(pydicom, loaded[1][frame.number], frame))
        gaps.append(_padding(loaded[1][frame.number], frame.header))
    if len({plane.shape for plane in planes}) > 1:
        raise Unreadable("its slices differ in size, so they are no volume")
    missing = np.stack(gaps) if any(gap.any() for gap in gaps) else None
    return Raster(
        np.stack(planes), "values", placement, missing, is_picture=True, space=Space("LPS", "mm")
    )


def _frames(pydicom: Any, paths: list[Path], request: Request) -> list[_Frame]:
    """Those of the wanted series."""
    series: dict[str, list[_Frame]] = {}
    for path in paths:
        header = pydicom.dcmread(path, stop_before_pixels=True, force=True)
        if "Rows" in header:
            frames = [
                _Frame(path, header, i) for i in range(int(header.get("NumberOfFrames") or 1))
            ]
            series.setdefault(str(header.get("SeriesInstanceUID")), []).extend(frames)
        elif not _is_a_report(header.file_meta.get("MediaStorageSOPClassUID")):
            raise Unreadable(f"{path.name} is cut short, or is not a DICOM image")
    labels = [
        " ".join(
            str(f[0].header.get(key) or "") for key in ("SeriesNumber", "SeriesDescription")
        ).strip()
        for f in series.values()
    ]
    named = {
        label if label and labels.count(label) == 1 else uid: frames
        for label, (uid, frames) in zip(labels, series.items())
    }
    return (series | named)[request.array(named, series)]


def _listed(value: Any) -> list[int]:
    return [] if value is None else np.ravel(value).tolist()


def _check_layout(header: Any) -> None:
    if "MOSAIC" in header.get("ImageType", ()):
        raise Unreadable(
            "it is a Siemens mosaic, with its slices as tiles; convert it with dcm2niix"
        )
    if "TotalPixelMatrixColumns" in header and int(header.get("NumberOfFrames") or 1) > 1:
        raise Unreadable("its frames are the tiles of a whole slide, which is not supported")
    if header.get("PhotometricInterpretation") == "PALETTE COLOR":
        warn("it has a palette, and its values are the indices into that")
    if "RealWorldValueMappingSequence" in header:
        warn("its real-world value mapping is not applied")


def _of_one_phase(frames: list[_Frame], request: Request) -> list[_Frame]:
    phases = sorted({frame.phase() for frame in frames})
    wanted = phases[request.step(len(phases)) if len(phases) > 1 else 0]
    return [frame for frame in frames if frame.phase() == wanted]


def _is_a_report(kind: Any) -> bool:
    """Or a directory, or any other known kind of file that has no pixels."""
    return bool(kind) and "Storage" in kind.name and "Image" not in kind.name


def _stacked(frames: list[_Frame], request: Request) -> tuple[list[_Frame], Placement]:
    """The wanted step's frames along the normal. Frames at one place are successive steps."""
    first, positions = frames[0], [frame.position() for frame in frames]
    steps = first.axes() * [1, 1, first.gap()]
    if any(position is None for position in positions):
        if len(frames) > 1 and "SliceVector" not in first.header:
            warn("its frames have no positions, so they are stacked in the order of their numbers")
        return frames, Placement.of(steps)

    points = np.array(positions)
    heights = points @ first.axes()[:, 2]
    order = np.argsort(heights, kind="stable")
    levels = np.split(order, np.flatnonzero(np.diff(heights[order]) > _SAME_PLACE) + 1)
    if len(set(map(len, levels))) > 1:
        raise Unreadable("some of its slice positions are repeated more often than others")
    if len(levels[0]) > 1 and request.steps not in (1, len(levels[0])):
        raise Unreadable("it has both gated frames and repeated slices; read its files one by one")
    step = request.step(len(levels[0])) if len(levels[0]) > 1 else 0
    chosen = [sorted(level)[step] for level in levels]
    points, heights = points[chosen], heights[chosen] - heights[chosen[0]]
    ticks = {}
    if len(chosen) > 1:  # With a tilted gantry, the stack does not follow the normal.
        steps[:, 2] = (points[-1] - points[0]) / (len(chosen) - 1)
        along = heights / heights[-1] * (len(chosen) - 1)
        if abs(along - np.arange(len(chosen))).max() > _EVEN:
            warn("the slices are unevenly spaced, so some may be missing; each is at its own place")
            ticks[2] = along
    return [frames[i] for i in chosen], Placement(Placement.of(steps).steps, points[0], ticks)


def _pixels(pydicom: Any, frame: _Frame) -> Array:
    """All the frames of its file, as (frame, row, column, component)."""
    data = pydicom.dcmread(frame.path, force=True)
    if "TransferSyntaxUID" not in data.file_meta:
        data.file_meta.TransferSyntaxUID = pydicom.uid.ImplicitVRLittleEndian
    try:
        pixels = data.pixel_array
    except RuntimeError as error:
        if "missing" not in str(error):
            raise
        raise ImportError(
            f"decoding {data.file_meta.TransferSyntaxUID.name} needs a plugin of pydicom; install "
            "it with `pip install pylibjpeg[all]`"
        ) from None
    return pixels.reshape(-1, data.Rows, data.Columns, data.get("SamplesPerPixel", 1))


def _rescaled(pydicom: Any, pixels: Array, frame: _Frame) -> Array:
    group = "PixelValueTransformationSequence"
    if tables := frame.get(group, "ModalityLUTSequence"):
        table = pydicom.Dataset()
        table.ModalityLUTSequence, table.file_meta = tables, frame.header.file_meta
        table.file_meta.setdefault("TransferSyntaxUID", pydicom.uid.ImplicitVRLittleEndian)
        functions = getattr(pydicom, "pixels", None) or pydicom.pixel_data_handlers
        return functions.apply_modality_lut(pixels, table)
    slope = float(frame.get(group, "RescaleSlope", frame.header.get("DoseGridScaling") or 1))
    intercept = float(frame.get(group, "RescaleIntercept", 0))
    if (slope, intercept) == (1, 0):
        return pixels
    if pixels.itemsize <= 2 and slope == 1 and intercept.is_integer() and abs(intercept) < 2**30:
        return pixels.astype(np.int32) + np.int32(intercept)
    return pixels * np.float64(slope) + intercept


def _padding(pixels: Array, header: Any) -> Array:
    """The pixels outside what was scanned, which have one value or a range of them."""
    if not isinstance(value := header.get("PixelPaddingValue"), int):
        return np.broadcast_to(False, pixels.shape)
    # Writers often get the sign of these wrong, so take their bits in the pixels' type.
    ends = np.array([value, header.get("PixelPaddingRangeLimit", value)]).astype(pixels.dtype)
    return (ends.min() <= pixels) & (pixels <= ends.max())
