"""This module finds how much more memory this process can get."""

from __future__ import annotations

import re
from contextlib import suppress

from .system import control_groups, physical_memory, text_of


def available_bytes(sharers: int = 1) -> int:
    """The least of what the machine, the process's limit and its container or batch job leave.

    So many processes, such as ranks, have like needs of the machine and the container.
    """
    return _tightest(sharers)[0]


def limit_in_words(sharers: int = 1) -> str:
    size, whose = _tightest(sharers)
    return f"{whose} leaves {in_units(size)}"


def require_memory(size: int) -> None:
    """For a library that would abort the process, or say that its file is damaged."""
    if size > _tightest(1, swap=_field("/proc/meminfo", "SwapFree"))[0]:
        raise MemoryError(f"no room for {size} bytes")


def shortfall(error: MemoryError) -> str:
    """The need and the limit. The core, NumPy and `require_memory` say what they asked for."""
    asked = re.search(r"no room for (\d+) bytes", str(error))
    size = int(asked[1]) if asked else getattr(error, "_total_size", None)
    if size is not None and size > available_bytes():
        return f"it needs at least {in_units(size)}, and {limit_in_words()}"
    last = f"a further {in_units(size)}" if size else "more"
    return f"{limit_in_words()}, and it had used that up when it needed {last}"


def in_units(size: float) -> str:
    power = min(max(0, (len(str(int(size))) - 1) // 3), 5)
    return f"{size / 1000**power:.3g} {('bytes', 'kB', 'MB', 'GB', 'TB', 'PB')[power]}"


def _tightest(sharers: int, swap: int = 0) -> tuple[int, str]:
    each = f", for each of {sharers} ranks," if sharers > 1 else ""
    free = _field("/proc/meminfo", "MemAvailable") or physical_memory()
    limits = [((free + swap) // sharers, f"the machine{each}")]
    with suppress(ImportError):
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            limits.append((cap - _field("/proc/self/status", "VmSize"), "the process's limit"))
    for group in control_groups("memory"):
        said = text_of(group / "memory.max") or text_of(group / "memory.limit_in_bytes")
        if said.strip().isdecimal():
            # What all of its processes hold, less the file cache, which gives way.
            held = re.search(r"^(?:anon|total_rss) (\d+)", text_of(group / "memory.stat"), re.M)
            used = int(held[1]) if held else _field("/proc/self/status", "RssAnon")
            limits.append(
                ((int(said) - used + swap) // sharers, f"the container or batch job{each}")
            )
    size, whose = min(limits)
    return max(0, size), whose


def _field(path: str, name: str) -> int:
    match = re.search(rf"^{name}:\s+(\d+) kB", text_of(path), re.MULTILINE)
    return 1024 * int(match[1]) if match else 0
