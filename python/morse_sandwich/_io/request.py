"""A request says which time step and which array of a file the user wants."""

from __future__ import annotations

import numbers
from collections.abc import Collection

from .._base.messages import warn
from .._base.spelling import option
from .errors import Unreadable

_LISTED = 40


class Request:
    """A reader says what the file has, and is told what to read. `steps` is then their number."""

    def __init__(
        self, step: int | None = None, array: str | None = None, is_lazy: bool = False
    ) -> None:
        if isinstance(step, bool) or not isinstance(step, (numbers.Integral, type(None))):
            raise TypeError(f"step must be a whole number, counted from 0, not {step!r}")
        if not isinstance(array, (str, type(None))):
            raise TypeError(f"array must be a name, not {array!r}")
        self.wanted_step, self.wanted_array = step, array
        self.is_lazy = is_lazy  # whether a reader that can should give a Stored
        self.steps = 1
        self.times: list[float] | None = None  # of the steps, if the file has them
        self.chosen_array: str | None = None
        # A reader sets this if ParaView's own reader would give other data for this file.
        self.paraview_differs = False
        # And these are the arrays that ParaView's reader has only as components of others.
        self.parts_of_vectors: set[str] = set()

    def step(self, count: int) -> int:
        if count < 1:
            raise Unreadable("it has no time steps, and so no data")
        if self.wanted_step is None and count > 1 and count != self.steps:
            warn(
                f"the file has {count} time steps, and only the first is read; choose one with "
                f"{option('step')}"
            )
        self.steps, step = count, int(self.wanted_step or 0)
        if not -count <= step < count:
            held = f"its steps are 0 to {count - 1}" if count > 1 else "it has just one, step 0"
            raise Unreadable(f"it has no time step {step}; {held}")
        return step % count

    def array(self, fields: Collection[str], others: Collection[str] = ()) -> str:
        """One of the names. The `others`, such as coordinates, are read only if asked for."""
        names, wanted = list(fields or others), self.wanted_array
        if not names:
            raise Unreadable("it holds no array of numbers")
        if wanted is None and len(names) == 1:
            wanted = names[0]
        for name in () if wanted is None else (wanted, wanted.strip("/")):
            if name in fields or name in others:
                self.chosen_array = name
                return name
        listing = ", ".join(map(repr, names[:_LISTED]))
        if len(names) > _LISTED:
            listing += ", ..."
        problem = f"it has {len(names)} arrays" if wanted is None else f"it has no array {wanted!r}"
        raise Unreadable(f"{problem}; choose with {option('array')} among {listing}")

    def check_met(self) -> None:
        """A choice that the reader had no use for must not pass in silence."""
        self.step(self.steps)
        if self.wanted_array is not None and self.chosen_array is None:
            raise Unreadable(
                f"it holds one data set, so {option('array')} has nothing to choose; a field of "
                f"that data set is chosen with {option('scalars')}"
            )


class StepCounter(Request):
    """Stops the reader once it has said how many steps there are, before it loads one."""

    def step(self, count: int) -> int:
        self.steps = max(count, 1)
        raise Unreadable("the steps are counted")
