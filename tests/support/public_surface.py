"""What programs and state files can depend on, as plain data.

At a release, `python tests/support/public_surface.py > tests/release/surface.json` pins it.
"""

import argparse
import inspect
import json
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np

import morse_sandwich as ms
from morse_sandwich import _cli, filters
from samples import image, watched

XML = Path(__file__).parents[2] / "xml" / "MorseSandwich.xml"


def signature(function):
    """Each parameter's place, or None if it is given by name only, and its default."""
    return {
        p.name: {
            "place": None if p.kind == p.KEYWORD_ONLY else place,
            "default": "required" if p.default is p.empty else repr(p.default),
            "is_optional": p.kind == p.VAR_KEYWORD,
        }
        for place, p in enumerate(inspect.signature(function).parameters.values())
    }


def members(instance):
    public = (name for name in dir(instance) if name[0] != "_")
    found = {name: getattr(instance, name) for name in public}
    return {name: signature(m) if inspect.ismethod(m) else {} for name, m in found.items()}


def python():
    cloud = ms.rips(np.eye(3), 2)
    return {
        **{
            name: signature(getattr(ms, name))
            for name in ms.__all__
            if name not in ("Diagram", "Graph")
        },
        "a Diagram": members(ms.persistence([0])),
        "a Graph": members(ms.basins([0])),
        "a Mesh": members(ms.Mesh([[0]])),
        "a Rips complex": members(cloud),
    }


def vtk_filters():
    def methods(algorithm):
        ours = (kind for kind in type(algorithm).__mro__ if "morse_sandwich" in kind.__module__)
        own = {
            name: getattr(algorithm, name) for kind in ours for name in vars(kind) if name[0] != "_"
        }
        return {name: repr(m()) if name.startswith("Get") else {} for name, m in own.items()}

    return {name: methods(getattr(filters, name)()) for name in filters.__all__}


def flags(parser):
    found = {}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            found |= {name: flags(command) for name, command in action.choices.items()}
            continue
        for name in action.option_strings or [action.metavar]:
            found[name] = {"values": action.nargs, "default": repr(action.default)}
    return found


def commands():
    def stop(parser, *_):
        raise StopIteration(parser)

    with mock.patch.object(argparse.ArgumentParser, "parse_args", stop):
        try:
            _cli.main([])
        except StopIteration as stopped:
            return flags(stopped.value)


def proxies():
    return {
        proxy.get("name"): {
            "label": proxy.get("label"),
            "ports": {port.get("index"): port.get("name") for port in proxy.iter("OutputPort")},
            "properties": {
                item.get("name"): {
                    "type": item.tag,
                    "label": item.get("label", item.get("name")).replace(" ", ""),
                    "default": item.get("default_values"),
                    "choices": {e.get("text"): e.get("value") for e in item.iter("Entry")},
                }
                for item in proxy
                if item.tag.endswith("Property") and not item.get("information_only")
            },
        }
        for proxy in ElementTree.parse(XML).iter("SourceProxy")
    }


def output_arrays():
    def types(attributes):
        arrays = map(attributes.GetAbstractArray, range(attributes.GetNumberOfArrays()))
        return {array.GetName(): array.GetDataTypeSize() for array in arrays}

    def run(kind, data, port=0, **properties):
        algorithm = watched(kind(), data, **properties)
        algorithm.Update()
        return algorithm.GetOutputDataObject(port)

    crater = image(np.array([[0, 1, 2], [7, 9, 3], [6, 5, 4]]), "values")
    diagram = ms.persistence(crater, cycles=True, regions=True)
    lines = run(filters.PersistenceFilter, crater, FeatureThreshold=1)
    outputs = {
        "Diagram": lines,
        "Cycles": diagram.cycles_to_polydata(),
        "Regions": diagram.regions_to_polydata(),
        "DiagramChart": run(filters.DiagramChartFilter, lines),
        "PersistenceCurve": run(filters.PersistenceCurveFilter, lines),
        "PairPoints": run(filters.PairPointsFilter, lines),
        "Simplify": run(filters.SimplifyFilter, crater),
        "Segment": run(filters.SegmentFilter, crater),
        "PairTable": run(filters.PairTableFilter, lines),
        **{
            f"{name}, port {port}": run(getattr(filters, f"{name}Filter"), crater, port, **more)
            for name, ports, more in (
                ("Segment", (1, 2), {"Basins": 1, "Walls": 1, "Superlevel": 1}),
                ("Skeleton", (0, 1), {}),
                ("MergeTree", (0, 1, 2), {}),
                ("Track", (0, 1, 2), {}),
            )
            for port in ports
        },
    }
    kinds = {"points": 0, "cells": 1, "field": 2, "rows": 6}
    return {
        name: {
            kind: types(attributes)
            for kind, number in kinds.items()
            if (attributes := data.GetAttributesAsFieldData(number)) is not None
        }
        for name, data in outputs.items()
    }


def surface():
    parts = python, vtk_filters, commands, proxies, output_arrays
    return {part.__name__: part() for part in parts}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
