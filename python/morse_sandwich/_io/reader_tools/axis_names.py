"""This module tells what an axis stands for from its name and its coordinate's attributes."""

from __future__ import annotations

import re

from .axes import COMPONENT, SPACE, TIME

# The members of an ensemble are no more neighbours than the steps in time are.
_STEPS = re.compile(
    r"t|(.*_)?(valid|lead|ref|init|n|x)?times?\d*(_.*)?|lead|date|dayofyear|unlimited"
    r"|(step|frame|hour|day|week|month|season|year|record|iteration|epoch|cycle|snapshot)s?"
    r"|(.*_)?(ens|ensemble|member|reali[sz]ation)s?(_.*|\d*)|number|run|sample|batch|model|scenario"
)
_DURATION = re.compile(r".* since .*|(second|minute|hour|day|month|year)s?")
_COMPONENTS = re.compile(r"c|(channel|band|component)s?|rgba?")
# The cells of a mesh, the faces of a cubed sphere, and places that are merely listed.
_LISTS = re.compile(
    r"n_?(cell|col|node|face|edge|station)s?|nvertices|(cell|node|station|site|tile)s?|nf|obs"
)


def role_of(name: str, attributes: dict[str, str]) -> str:
    """The attributes are in lower case."""
    is_step = (
        _STEPS.fullmatch(name.lower())
        or attributes.get("axis") in ("t", "e")
        or attributes.get("_coordinateaxistype") in ("time", "runtime", "ensemble")
        or re.fullmatch(r"time|realization|forecast_.*", attributes.get("standard_name", ""))
        or " since " in attributes.get("units", "")
    )
    # A seismic section has its depth in seconds, and says that it is vertical.
    is_vertical = attributes.get("axis") == "z" or "positive" in attributes
    if is_step or (_DURATION.fullmatch(attributes.get("units", "")) and not is_vertical):
        return TIME
    return COMPONENT if _COMPONENTS.fullmatch(name.lower()) else SPACE


def is_a_list(name: str) -> bool:
    return bool(_LISTS.fullmatch(name.lower()))
