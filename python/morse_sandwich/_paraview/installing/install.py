"""This module installs the plugin for a ParaView, and uninstalls it."""

from __future__ import annotations

import filecmp
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from ... import _core
from ..._base.system import data_folder, paraview_settings_folder
from .build import KIT, PACKAGE, SOURCE, build_extension
from .hook import Hook
from .host import Description, ParaView
from .prebuilt import find_extension, serves

_FOLDER, _XML = "MorseSandwich", "MorseSandwich.xml"
_CHECK = """
import morse_sandwich.filters
from paraview import simple
simple.LoadPlugin(values["xml"], ns=vars(simple))
persistence = simple.DMSPersistence(Input=simple.Wavelet())
persistence.UpdatePipeline()
assert persistence.GetDataInformation().GetNumberOfCells() > 1, "the filter gave no diagram"
answer = morse_sandwich.__file__
"""


def install(
    paraview: ParaView, dest: Path | None, say: Callable[[str], None], prebuilt: Path | None = None
) -> Path:
    """Gives the path for LoadPlugin. If the plugin does not load, the earlier state is restored.

    `prebuilt` is a bundle, a wheel, or a folder of those.
    """
    host = paraview.describe()
    hook = _hook(host)
    say(f"ParaView {host.version} at {paraview.pvpython} has Python {host.python}")
    folder = (dest or data_folder() / "morse-sandwich" / f"python{host.python}").resolve() / _FOLDER
    if folder.exists() and not (folder / _XML).exists() and any(folder.iterdir()):
        raise FileExistsError(f"{folder} exists and is not this plugin; choose another --dest")

    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".", dir=folder.parent) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        extension = find_extension(host, [prebuilt] if prebuilt else [], Path(scratch))
        if extension is None:
            say("That is not this Python, so the extension is built for it, in a minute or two")
            extension = build_extension(host, Path(scratch, "build"))
        _assemble(new, extension)

        before = hook.folders()
        if folder.exists():
            folder.rename(old)
        try:
            new.rename(folder)
            hook.point_to([*(other for other in before if other != folder), folder])
            found = paraview.ask(_CHECK, "could not load the plugin", xml=str(folder / _XML))
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            if old.exists():
                old.rename(folder)
            hook.point_to(before)
            raise
    if folder not in Path(found).parents:
        say(f"ParaView uses another copy of the package, at {Path(found).parent}")
    for macro in _macros():
        macro.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / "macros" / macro.name, macro)
    say("The plugin loads and runs. Give this path to LoadPlugin, or to Tools > Manage Plugins:")
    return folder / _XML


def uninstall(paraview: ParaView, dest: Path | None) -> list[Path]:
    """Removes the install at `dest`, or all of them, and gives what it removed."""
    hook = _hook(paraview.describe())
    installed = hook.folders()
    chosen = installed if dest is None else [dest.resolve() / _FOLDER]
    removed = [folder for folder in chosen if (folder / _XML).exists()]
    for folder in removed:
        shutil.rmtree(folder)
    left = [folder for folder in installed if (folder / _XML).exists()]
    if not left:
        removed += [path for path in (hook.path, *_macros()) if path.exists()]
        for macro in _macros():
            macro.unlink(missing_ok=True)
    hook.point_to(left)
    return removed


def current_install(paraview: ParaView) -> Path | None:
    """The path for LoadPlugin, if the plugin is installed from this very version."""
    host = paraview.describe()
    for folder in _hook(host).folders()[-1:]:
        copies = {SOURCE / "xml" / _XML: folder / _XML}
        for file in PACKAGE.rglob("*.py"):
            if PACKAGE / KIT not in file.parents:
                copies[file] = folder / "python" / file.relative_to(PACKAGE.parent)
        # The extension may be a build of its own, so only its age can tell.
        extension = folder / "python" / PACKAGE.name / f"_core{host.extension_suffix}"
        if (
            all(copy.exists() and filecmp.cmp(ours, copy) for ours, copy in copies.items())
            and serves(extension, host)
            and extension.stat().st_mtime >= Path(_core.__file__).stat().st_mtime
        ):
            return folder / _XML
    return None


def _hook(host: Description) -> Hook:
    if host.user_site is None:
        raise OSError(
            "ParaView's Python ignores the user site directory; unset PYTHONNOUSERSITE, or load "
            "the bundle, which needs none"
        )
    return Hook(host.user_site)


def _macros() -> list[Path]:
    """Where ParaView looks for each of ours."""
    ours = sorted((SOURCE / "plugin" / "macros").glob("*.py"))
    return [paraview_settings_folder() / "Macros" / macro.name for macro in ours]


def _assemble(folder: Path, extension: Path) -> None:
    """The same layout as `cmake --install` gives."""
    shutil.copytree(SOURCE / "plugin", folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(SOURCE / "xml" / _XML, folder)
    package = folder / "python" / PACKAGE.name
    ignored = shutil.ignore_patterns("__pycache__", KIT, "_core.*.*")
    shutil.copytree(PACKAGE, package, ignore=ignored)
    shutil.copy(extension, package)
