"""Write docs/reference from the docstrings, the command's parsers and the plugin's XML.

The pages are kept in the project, so that they can be read and linked to as plain files.
"""

from __future__ import annotations

import argparse
import inspect
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import griffe

import morse_sandwich as ms
from morse_sandwich import filters
from morse_sandwich._cli import make_parser

ROOT = Path(__file__).parents[2]
_FUNCTIONS = {
    "Computing a diagram": ["persistence", "persistence_many"],
    "Inputs": ["read", "Mesh", "rips", "eigenfunction", "signed_distance"],
    "Simplifying and segmenting": ["simplify", "segment"],
    "Ridges, trees, measurements and tracks": [
        "skeleton",
        "merge_tree",
        "basins",
        "track",
        "Graph",
    ],
    "The diagram": ["Diagram", "load", "distance", "match", "distance_matrix", "locate"],
}
_RESULTS = "Diagram", "Graph"  # Their constructors are not public.
_HEADINGS = {"parameters": "Argument", "attributes": "Attribute", "raises": "Raises"}


def public_objects() -> dict[str, Any]:
    """By name, those of the package itself and the members of its results."""
    found = {}
    for name in ms.__all__:
        found[name] = getattr(ms, name)
        if name in _RESULTS:
            found |= {f"{name}.{n}": m for n, m in vars(found[name]).items() if n[0] != "_"}
    return found


def show_diagram_doc() -> str:
    """Only ParaView's Python can import it."""
    module = griffe.visit(
        "views",
        path := Path(ms.__file__).parent / "_paraview/views/__init__.py",
        path.read_text("utf-8"),
    )
    docstring = module["show_diagram"].docstring
    return docstring.value


def sections(text: str) -> list[Any]:
    return griffe.Docstring(text).parse(
        "google", returns_multiple_items=False, returns_named_value=False, warnings=False
    )


def _line(text: str | None) -> str:
    return " ".join((text or "").split())


def _table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    header = list(header)
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(map(_line, cells))} |" for cells in lines)


def _described(text: str) -> Iterator[str]:
    for section in sections(text):
        kind = section.kind.value
        if kind == "text":
            yield section.value
        elif kind == "returns":
            yield f"**Returns:** {_line(section.value[0].description)}"
        elif kind == "admonition":
            yield f"```pycon\n{section.value.contents}\n```"
        else:
            names = (str(e.annotation) if kind == "raises" else e.name for e in section.value)
            quoted = ("`" + name.replace(", ", "`, `") + "`" for name in names)
            texts = (entry.description for entry in section.value)
            yield _table(
                [_HEADINGS[kind], "When" if kind == "raises" else "Meaning"], zip(quoted, texts)
            )


def _signature(name: str, item: Any) -> str:
    name = name.lower() if "." in name else f"ms.{name}"
    if isinstance(item, (property, cached_property)):
        return name
    signature = inspect.signature(item)
    bare = [
        p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"
    ]
    call = f"{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}"
    return re.sub(r"(.{1,76})(?: |$)", r"\1\n    ", call).rstrip()


def python_page() -> Iterator[str]:
    yield "# Python reference"
    yield "Every public name, from the docstrings that `help(ms.persistence)` shows too."
    objects = public_objects()
    for title, names in _FUNCTIONS.items():
        yield f"## {title}"
        for name in (own for name in names for own in objects if own.partition(".")[0] == name):
            yield f"### {name}"
            if name not in _RESULTS:
                yield f"```python\n{_signature(name, objects[name])}\n```"
            yield from _described(inspect.getdoc(objects[name]) or "")
    yield "## In ParaView's Python"
    yield "The classes of `morse_sandwich.filters` are with [their filters](filters.md)."
    yield "### show_diagram"
    yield "```python\nmorse_sandwich.views.show_diagram(source=None)\n```"
    yield from _described(show_diagram_doc())


def commands(parser: argparse.ArgumentParser) -> Iterator[tuple[argparse.ArgumentParser, str]]:
    """Each one that does something, and its line in the list of commands."""
    for group in parser._actions:
        if isinstance(group, argparse._SubParsersAction):
            for entry in group._choices_actions:
                child = group.choices[entry.dest]
                yield from list(commands(child)) or [(child, entry.help or "")]


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _spelled(action: argparse.Action) -> str:
    value = action.metavar or ("/".join(action.choices) if action.choices else action.dest.upper())
    if action.nargs == 0:
        value = ""
    elif action.nargs in ("+", "*"):
        value = f"{value} ..."
    return f"{', '.join(action.option_strings)} {value}".strip()


def commands_page() -> Iterator[str]:
    yield "# Command reference"
    yield "`morse-sandwich COMMAND --help` shows the same text, from which this page is made."
    for parser, summary in commands(make_parser()):
        actions = [a for a in parser._actions if a.dest != "help" and a.help != argparse.SUPPRESS]
        yield f"## {parser.prog.partition(' ')[2]}"
        yield _sentence(summary)
        if parser.description not in (None, summary):
            yield str(parser.description)
        needed = (_spelled(a).rpartition(", ")[2] for a in actions if a.required)
        yield f"```text\n{' '.join([parser.prog, *needed])} [options]\n```"
        # Some Pythons add the default to the help of a --no- flag.
        texts = ((a.help or "").removesuffix(" (default: %(default)s)") % {} for a in actions)
        yield _table(["Argument", "Meaning"], zip((f"`{_spelled(a)}`" for a in actions), texts))


def _property_row(element: ElementTree.Element) -> list[str]:
    choices = {entry.attrib["value"]: entry.attrib["text"] for entry in element.iter("Entry")}
    default, text = element.get("default_values", ""), element.findtext("Documentation", "")
    if choices and not element.get("repeat_command"):
        default = choices[default]
        text += f" Choices: {', '.join(choices.values())}."
    elif element.find("BooleanDomain") is not None:
        default = ("off", "on")[int(default)]
    is_advanced = element.get("panel_visibility") == "advanced"
    return [f"`{element.attrib['name']}`" + (" ⚙" if is_advanced else ""), default, text]


def filters_page() -> Iterator[str]:
    yield "# Filter reference"
    yield (
        "This page is made from the plugin's XML, as the tooltips are.\n"
        "A property has the name that scripts use.\n"
        "The panel shows those with ⚙ once you click its gear.\n\n"
        "Each filter is also a class for plain VTK, with `Set` or `Get` before each name.\n"
        "There, `SetInputArrayToProcess(0, 0, 0, association, name)` stands for `ScalarField`."
    )
    proxies = list(ElementTree.parse(ROOT / "xml/MorseSandwich.xml").iter("SourceProxy"))
    for proxy in sorted(proxies, key=lambda proxy: proxy.find("*/ShowInMenu") is None):
        about = proxy.find("Documentation")
        assert about is not None
        yield f"## {proxy.attrib['label']}"
        yield _line(f"{about.attrib['long_help']} {about.text}")
        yield f"In a script, it is `{proxy.attrib['name']}`."
        settable = (
            e for e in proxy if e.tag.endswith("Property") and not e.get("information_only")
        )
        rows = map(_property_row, settable)
        yield _table(["Property", "Default", "Meaning"], rows)
        kind = getattr(filters, proxy.attrib["class"].rpartition(".")[2])
        yield f"### {kind.__name__}"
        yield from _described(inspect.getdoc(kind) or "")


def pages() -> dict[Path, str]:
    made = {"python": python_page(), "commands": commands_page(), "filters": filters_page()}
    head = "<!-- scripts/docs writes this page. Edit its source instead. -->\n\n"
    return {ROOT / f"docs/reference/{n}.md": head + "\n\n".join(p) + "\n" for n, p in made.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, "utf-8")
