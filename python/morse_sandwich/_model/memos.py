"""A memo caches what depends only on a mesh's cells, so that its next field is quicker.

The core checks that the cells are the same, so a memo may be given to any mesh.
"""

from __future__ import annotations

import weakref
from dataclasses import replace

from .. import _core
from .domain import Complex, Domain

# By id, as data sets can't be hashed, and are not ours to add attributes to.
_MEMOS: dict[int, _core.Memo] = {}


def attach(owner: object, memo: _core.Memo) -> _core.Memo:
    """The owner's memo for as long as it lives: this one, unless it has one."""
    if id(owner) not in _MEMOS:
        try:
            weakref.finalize(owner, _MEMOS.pop, id(owner), None)
        except TypeError:
            return memo
    return _MEMOS.setdefault(id(owner), memo)


def remembered_by(owner: object, domain: Domain) -> Domain:
    if not isinstance(domain, Complex):
        return domain
    return replace(domain, memo=attach(owner, domain.memo))
