"""This module writes the .pth file through which ParaView's Python finds the package."""

from __future__ import annotations

import json
from pathlib import Path

from ..._io.atomic import atomic

_RECORD = "# installed: "
# Other Pythons of the same version share the user site. As the last finder, and for one name only,
# this cannot shadow anything that they have installed.
_FINDER = (
    "import importlib.machinery, sys, types; sys.meta_path.append(types.SimpleNamespace("
    "find_spec=lambda name, path=None, target=None, find=importlib.machinery.PathFinder.find_spec: "
    "find(name, [{folder!a}]) if name == 'morse_sandwich' else None))\n"
)


class Hook:
    def __init__(self, user_site: str) -> None:
        self.path = Path(user_site, "morse_sandwich_plugin.pth")

    def folders(self) -> list[Path]:
        """The plugin folders that were installed, with the one in use last."""
        lines = self.path.read_text().splitlines() if self.path.exists() else []
        return [
            Path(json.loads(line[len(_RECORD) :])) for line in lines if line.startswith(_RECORD)
        ]

    def point_to(self, folders: list[Path]) -> None:
        if not folders:
            self.path.unlink(missing_ok=True)
            return
        records = "".join(f"{_RECORD}{json.dumps(str(folder))}\n" for folder in folders)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with atomic(self.path) as temporary:
            temporary.write_text(records + _FINDER.format(folder=str(folders[-1] / "python")))
