"""This module writes the diagram's title, and the caption in the render view."""

from __future__ import annotations

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkTable

from ..._adapters.vtk.build import vtk_texts
from ..._base.messages import counted
from ..._base.types import VTKObject
from .._loops import UNFILLED
from .study import Study

NO_DIAGRAM = "There is no diagram; see View > Output Messages"
_NOUNS = "Component", "Loop", "Void", "Closed volume"


def text_table(text: str) -> VTKObject:
    """ParaView shows the first cell of a table as text."""
    table = vtkTable()
    # It would take these characters for the marks of a format, or of mathematics.
    table.AddColumn(vtk_texts([text.translate({ord(c): None for c in "{}$|"})], "Text"))
    return table


def title(study: Study) -> str:
    return f"{study.field}, {'superlevel' if study.is_superlevel else 'sublevel'} sets"


def caption(study: Study) -> str:
    text = _of_one_pair(study) if len(study.pointed_at) == 1 else [_of_several(study)]
    if (unfilled := study.lines.note(UNFILLED)) is not None:
        text.append(f"Wide rings ({len(unfilled)}) get their membranes when you select them")
    if study.is_binary:
        text.append("The field has just two values: apply DMS Signed Distance first")
    return "\n".join(text)


def _of_several(study: Study) -> str:
    count = len(study.shown.rows)
    loops = counted(count, "loop") if count else "No loops"
    if study.swept_level is not None:
        return (
            f"{loops} at the level {study.swept_level:.4g} of {study.field} (dashed in the diagram)"
        )
    if len(study.selected):
        loops = counted(len(study.selected), "selected pair")
    if study.dimension == 3:
        return f"{loops}, and the isosurface of {study.field} at {study.level():.4g}"
    return f"{loops} of {study.field}"


def _of_one_pair(study: Study) -> list[str]:
    (cell,), lines, loop = study.pointed_at, study.lines, study.loop_of(study.pointed_at)
    name, is_finite = _NOUNS[lines["PairType"][cell]], lines["IsFinite"][cell]
    for place in np.flatnonzero(study.loops.rows == lines.pairs(cell)):
        name += f" {place + 1}"
    black, red = (" (black)", " (red)") if cell in study.selected else ("", "")
    death = f"dies at {lines['Death'][cell]:.4g}{red}" if is_finite else "never dies"
    text = [f"{name}: born at {lines['Birth'][cell]:.4g}{black}, {death}"]
    for level, perimeter, area in zip(loop.levels, loop.perimeters, loop.areas):
        where = f" at {level:.4g}" if is_finite or study.swept_level is not None else ""
        with_area = f", area {area:.4g}" if area >= 0 else ""
        text.append(f"Ring{where}: perimeter {perimeter:.4g}{with_area}")
    if lines["PairType"][cell] == 1 and not len(loop.rows) and study.swept_level is not None:
        text.append(f"It is not alive at the level {study.swept_level:.4g}")
    return text
