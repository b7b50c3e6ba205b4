"""How much memory this process can still have."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from .system import physical_memory


def available_bytes() -> int:
    """The least of what the machine, the process's limit and its container or batch job leave."""
    limits = [_field("/proc/meminfo", "MemAvailable") or physical_memory()]
    with suppress(ImportError):
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            limits.append(cap - _field("/proc/self/status", "VmSize"))
    for file in _cgroup_limits():
        with suppress(OSError, ValueError):
            limits.append(int(file.read_text()) - _field("/proc/self/status", "RssAnon"))
    return max(0, min(limits))


def _text(path: str) -> str:
    try:
        return Path(path).read_text(errors="replace")
    except OSError:
        return ""


def _field(path: str, name: str) -> int:
    match = re.search(rf"^{name}:\s+(\d+) kB", _text(path), re.MULTILINE)
    return 1024 * int(match[1]) if match else 0


def _cgroup_limits() -> list[Path]:
    files = []
    for kind, group in re.findall(
        r"^\d+:(memory|):/(.*)$", _text("/proc/self/cgroup"), re.MULTILINE
    ):
        name = "memory.limit_in_bytes" if kind else "memory.max"
        files += [Path("/sys/fs/cgroup", kind, g, name) for g in (group, *Path(group).parents)]
    return files
