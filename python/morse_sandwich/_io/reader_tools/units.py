"""This module converts the units of length that microscopes' files use."""

from __future__ import annotations

from collections.abc import Sequence

_METRES = {
    name: float(f"1e{power}")
    for power, names in {
        -12: "pm picometer",
        -10: "å angstrom",
        -9: "nm nanometer",
        -6: r"um µm μm \u00b5m micron micrometer",
        -3: "mm millimeter",
        -2: "cm centimeter",
        0: "m meter",
    }.items()
    for name in names.split()
}


def metres_in(unit: str | None) -> float | None:
    return _METRES.get(str(unit).lower().replace("metre", "meter").removesuffix("s"))


def in_first_unit(units: Sequence[str | None]) -> list[float]:
    """For each axis, the factor to the first one's unit. It is 1 where a unit is not known."""
    metres = list(map(metres_in, units))
    return [size / metres[0] if size and metres[0] else 1.0 for size in metres]
