"""Nothing takes the host down: spoilt files, a memory cap, or a long session."""

import gc
import os
import subprocess
import sys
import textwrap
import tracemalloc
import weakref
from pathlib import Path

import numpy as np
import psutil
import pytest

import morse_sandwich as ms
from morse_sandwich.filters import PersistenceFilter
from samples import image, noise, watched

SUPPORT = Path(__file__).parents[1] / "support"
pytestmark = pytest.mark.slow
limits_memory = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's RLIMIT_AS")


def python(*arguments, **variables):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, capture_output=True, text=True, timeout=300, env={**os.environ, **variables}
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def test_spoilt_files_are_read_or_refused(tmp_path):
    assert int(python(SUPPORT / "fuzz_files.py", tmp_path, 100).split()[-2]) > 500


@limits_memory
def test_running_out_of_memory_is_an_error_and_the_session_goes_on():
    script = """
        import re, resource, numpy as np, morse_sandwich as ms
        rng = np.random.default_rng(0)
        values, cells = rng.random((70, 70, 70)), rng.integers(0, 3000, (60_000, 4))
        calls = [
            lambda: ms.persistence(values, threads=4, cycles=True, max_cycles=50),
            lambda: ms.persistence(ms.Mesh(cells), values.ravel()[:3000], threads=4, dimensions=0),
        ]
        expected, stages = [repr(call()) for call in calls], set()
        for megabytes in [*range(1, 120, 3), 4000]:
            size = int(re.search(r"VmSize:\\s+(\\d+)", open("/proc/self/status").read())[1]) << 10
            resource.setrlimit(resource.RLIMIT_AS, (size + (megabytes << 20), -1))
            for call, result in zip(calls, expected):
                try:
                    assert repr(call()) == result
                    stages.add("fits")
                except MemoryError as error:
                    assert re.match("out of memory while .*: .* leaves .*; .", str(error)), error
                    stages.add("fails")
            resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(*sorted(stages))
    """
    # With one arena, a worker's allocations count against the cap as well.
    assert python("-c", textwrap.dedent(script), MALLOC_ARENA_MAX="1") == "fails fits\n"


@limits_memory
def test_no_room_for_the_polydata_is_an_error():
    script = """
        import re, resource, numpy as np, morse_sandwich as ms
        diagram = ms.persistence(np.random.default_rng(0).random(10**6))
        lines, stages = diagram.to_polydata().GetNumberOfCells(), set()
        for megabytes in [*range(2, 100, 4), 4000]:
            size = int(re.search(r"VmSize:\\s+(\\d+)", open("/proc/self/status").read())[1]) << 10
            resource.setrlimit(resource.RLIMIT_AS, (size + (megabytes << 20), -1))
            try:
                stages.add(diagram.to_polydata().GetNumberOfCells() == lines)
            except MemoryError:
                stages.add("fails")
            resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(stages == {True, "fails"})
    """
    assert python("-c", textwrap.dedent(script), MALLOC_TRIM_THRESHOLD_="0") == "True\n"


def resident_bytes():
    return psutil.Process().memory_info().rss


def test_a_thousand_updates_leak_nothing():
    dms = watched(PersistenceFilter(), image(noise((10, 10, 10))), MaxCycles=10)

    def update(count):
        for i in range(count):
            dms.SetSuperlevel(i % 2)
            dms.Update()
        gc.collect()
        return resident_bytes(), len(gc.get_objects())

    # A leak shows in every stretch, and the system's joining of huge pages only in some.
    grown = np.diff([update(count) for count in (100, 250, 250, 250, 250)], axis=0).min(axis=0)
    assert grown[0] < 500_000  # One update's outputs take about 40 kB.
    assert grown[1] < 25


def test_a_diagram_does_not_keep_its_array_alive():
    values = noise((6, 6))
    alive = weakref.ref(values)
    diagram = ms.persistence(values, cycles=True)
    del values
    assert (alive(), len(diagram) > 0) == (None, True)


@pytest.mark.parametrize("shape", [(12, 12, 12), (40, 40)])
def test_values_that_change_after_the_pairing_give_an_error_and_no_hang(shape):
    for seed in range(20):
        values = noise(shape, seed)

        def scramble(stage, _, values=values, seed=seed):
            if stage == "cycles":
                values[...] = noise(values.shape, 100 + seed)

        with pytest.raises(ValueError, match="values changed"):
            ms.persistence(values, cycles="short", periodic=seed % 2, progress=scramble)


def test_a_decimal_comma_locale(tmp_path, need):
    need("localedef")
    source = Path("/usr/share/i18n/locales/de_DE")
    if not source.exists():
        pytest.skip("the system has no locale sources")
    subprocess.run(
        ["localedef", "-i", source, "-f", "UTF-8", tmp_path / "de_DE.UTF-8"],
        check=True,
        timeout=120,
    )
    script = f"""
        import locale, pathlib, sys
        sys.path.insert(0, {str(SUPPORT)!r})
        import sample_files, morse_sandwich as ms
        folder = pathlib.Path({str(tmp_path)!r})
        names = "a.cube", "text.ply", "a.obj", "text.stl"
        paths = [sample_files.write(folder, name) for name in names]
        def everything():
            diagram = ms.persistence([0.5, 2.25, 1.125])
            for suffix in ("csv", "vtp"):
                diagram.save(folder / f"d.{{suffix}}")
                yield ms.load(folder / f"d.{{suffix}}").birth.tolist()
            yield from (ms.read(path).GetBounds() for path in paths)
        expected = list(everything())
        locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
        assert locale.localeconv()["decimal_point"] == ","
        assert list(everything()) == expected
        print(locale.localeconv()["decimal_point"])
    """
    assert python("-c", textwrap.dedent(script), LOCPATH=str(tmp_path)) == ",\n"


@pytest.mark.parametrize("name", ["a.npy", "a_200x200x200_float64.raw"])
def test_a_memory_map_is_read_in_place(tmp_path, name, monkeypatch):
    monkeypatch.setattr("morse_sandwich._io.read._LARGEST_COPY", 1 << 20)  # For Windows.
    values = np.arange(200.0**3).reshape(200, 200, 200)
    np.save(tmp_path / name, values) if name == "a.npy" else values.tofile(tmp_path / name)
    tracemalloc.start()  # It sees NumPy's arrays, and so any copy.
    try:
        diagram = ms.persistence(ms.read(tmp_path / name))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (diagram.death.tolist(), peak < values.nbytes / 20) == ([values.max()], True)
