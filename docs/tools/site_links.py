"""A MkDocs hook. Pages link to files anywhere in the project, and the site must hold those too."""

from __future__ import annotations

import posixpath
import re
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files, InclusionLevel

ROOT = Path(__file__).parents[2]
_LINK = re.compile(r"(?<=\]\()(?!https?:|#)[^)#]+")
_LANGUAGES = {".py": "python", ".cpp": "cpp", ".cff": "yaml"}
_OUTER_PAGES = {"README.md": "index.md", "CONTRIBUTING.md": "CONTRIBUTING.md"}


def _in_site(path: str) -> str:
    if path.startswith("docs/") and not path.startswith("docs/tools/"):
        return path.removeprefix("docs/")
    return _OUTER_PAGES.get(path, f"{path}.md")


def _in_project(uri: str) -> str:
    return next((path for path, own in _OUTER_PAGES.items() if own == uri), f"docs/{uri}")


def _target(page: File, link: str) -> str:
    folder = posixpath.dirname(_in_project(page.src_uri))
    return posixpath.normpath(posixpath.join(folder, link))


def _listing(path: Path) -> str:
    return f"# {path.name}\n\n````{_LANGUAGES.get(path.suffix, '')}\n{path.read_text('utf-8')}````"


def on_files(files: Files, config: Any) -> Files:
    for path, uri in _OUTER_PAGES.items():
        files.append(File.generated(config, uri, abs_src_path=str(ROOT / path)))
    pages = files.documentation_pages()
    for path in {_target(p, link) for p in pages for link in _LINK.findall(p.content_string)}:
        # A link to nothing is left for MkDocs to report.
        if files.get_file_from_path(_in_site(path)) is None and (ROOT / path).is_file():
            text, unlisted = _listing(ROOT / path), InclusionLevel.NOT_IN_NAV
            files.append(File.generated(config, _in_site(path), content=text, inclusion=unlisted))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    if page.file.inclusion == InclusionLevel.NOT_IN_NAV:
        return markdown
    folder = posixpath.dirname(page.file.src_uri) or "."
    return _LINK.sub(
        lambda link: posixpath.relpath(_in_site(_target(page.file, link[0])), folder), markdown
    )
