"""This module keeps a file's coordinate system, so that a result can be saved in the same."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

# Where x, y and z point in a patient, as the signs that turn positions into RAS: right, anterior
# and superior. NIfTI has RAS. DICOM has LPS, and ITK's viewers take any image that is silent for
# LPS.
TO_RAS = {"RAS": (1, 1, 1), "LPS": (-1, -1, 1), "LAS": (-1, 1, 1)}


@dataclass(frozen=True)
class Space:
    anatomy: str | None = None  # a key of TO_RAS
    unit: str | None = None
    nodata: float | None = None  # the value that the file declares
    epsg: int | None = None  # the code of a map's projection
    is_geographic: bool = False  # whether that code is of latitude and longitude
    # What a file of the same format copies.
    nifti_header: Any = None
    tiff_tags: dict[int, tuple[int, int, Any]] = field(default_factory=dict)  # type, count, value
    is_imagej: bool = False

    def moved(self) -> Space:
        """For a grid that was given another spacing or origin than its file's."""
        kept = {code: tag for code, tag in self.tiff_tags.items() if code in PROJECTION_TAGS}
        return replace(self, nifti_header=None, tiff_tags=kept)


# GeoTIFF's keys, with their numbers and their texts.
PROJECTION_TAGS = (34735, 34736, 34737)
AS_ITK_TAKES_IT = Space("LPS")
