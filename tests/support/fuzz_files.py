"""Spoil sound files at random, and read them: python fuzz_files.py FOLDER ROUNDS [NAME...].

It runs as a program of its own, so that a crash is a test's failure and not the end of all tests.
"""

import faulthandler
import importlib
import random
import re
import sys
import warnings
from pathlib import Path

import numpy as np

import morse_sandwich as ms
import sample_files
from morse_sandwich._io.errors import damage_reported, reading
from morse_sandwich._io.formats import format_of
from morse_sandwich._io.tables.table import read_table
from morse_sandwich._model.diagram import has_cycles, has_regions
from samples import everything, noise

NUMBERS = [b"0", b"-1", b"1", b"255", b"99999999999999999999", b"2147483648", b"nan", b"1e999", b""]


def spoilt(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(min(len(data), rng.choice([400, len(data)])) or 1)
        way, numbers = rng.randrange(5), list(re.finditer(rb"\d+", bytes(data[:3000])))
        if way == 0 and numbers:
            data[slice(*rng.choice(numbers).span())] = rng.choice(NUMBERS)
        elif way == 1:
            del data[at : at + rng.choice([1, 20, len(data)])]
        elif way == 2:
            data[at:at] = data[rng.randrange(len(data) or 1) :][:12]
        else:
            data[at : at + 1] = bytes([rng.choice([0, 255, 10, 34, 44, rng.randrange(256)])])
    return data


def load_and_use(path):
    diagram = ms.load(path)
    repr(diagram), diagram.top(3), diagram.to_polydata(embed_in_domain=True)
    if has_cycles(diagram):
        diagram.cycles_to_polydata()
        if np.isfinite(diagram.cycle_table()["area"]).any():
            diagram.membranes_to_polydata(smooth=True)
    if has_regions(diagram):
        diagram.region(0), diagram.regions_to_polydata()


def load_and_use_graph(path):
    graph = ms.load(path)
    repr(graph), graph.to_polydata(smooth=True), graph.to_networkx()
    if "measure" in graph.nodes and graph.labels is not None:
        graph.walls_to_polydata()


def check_or_read(path):
    """Of a format that VTK reads, only our check: what follows it can crash."""
    module = importlib.import_module(f"morse_sandwich._io.formats.{format_of(path).module}")
    if hasattr(module, "check"):
        with reading(path), damage_reported(path):
            module.check(path)
    elif path.suffix not in (".obj", ".vtkhdf"):
        ms.read(path)


def targets(folder):
    for suffix in ("npz", "csv", "vtp", "vtu"):
        everything(noise((5, 5)), regions=True, cycles="ring", membranes=True).save(
            folder / f"diagram.{suffix}"
        )
        yield folder / f"diagram.{suffix}", load_and_use
    for make in (ms.skeleton, ms.merge_tree, ms.basins, ms.track):
        make(noise((3, 4, 5))).save(path := folder / f"{make.__name__}.npz")
        yield path, load_and_use_graph
    (folder / "table.csv").write_text(
        'A title\nday;x;"y"\n1.2.2024;1,5;-2\n2.2.2024;1.200,25;4e-3\n'
    )
    yield folder / "table.csv", read_table
    for name in sample_files.ALL:
        yield sample_files.write(folder, name), check_or_read


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
    faulthandler.enable()
    refused = 0
    for path, read in list(targets(Path(sys.argv[1]))):
        if sys.argv[3:] and path.name not in sys.argv[3:]:
            continue
        sound = path.read_bytes()
        for seed in range(int(sys.argv[2])):
            path.write_bytes(spoilt(sound, random.Random(seed)))
            faulthandler.dump_traceback_later(10, exit=True)
            try:
                read(path)
            except ValueError:
                refused += 1
            except BaseException:
                print(f"{path.name}, seed {seed}", file=sys.stderr)
                raise
        path.write_bytes(sound)
    print(refused, "refused")
