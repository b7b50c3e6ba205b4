"""Each diagram of many is that of its own call."""

import numpy as np
import pytest

import morse_sandwich as ms
from morse_sandwich._api import many
from reference import columns, random_grid
from samples import image, noise


def check(images, **options):
    found = ms.persistence_many(images, **options)
    expected = [ms.persistence(one, **options) for one in images]
    assert [(columns(d), repr(d)) for d in found] == [(columns(d), repr(d)) for d in expected]
    return found, expected


@pytest.mark.filterwarnings("ignore:.*(NaN|colour picture)")
@pytest.mark.parametrize("seed", range(150))
def test_random_stacks(seed, monkeypatch):
    values, options, _ = random_grid(seed)
    monkeypatch.setattr(many, "_BATCH", 3 * values.size)
    rng = np.random.default_rng(seed)
    stack = np.stack([rng.permuted(values.ravel()).reshape(values.shape) for _ in range(7)])
    if seed % 5:
        options.pop("relative", None)
    kinds = stack, list(stack), np.ma.masked_array(stack, rng.random(stack.shape) < 0.2)
    check(kinds[seed % 3], threads=1 + seed % 2, **options)


def test_lines_odd_layouts_and_placement():
    check(noise((5, 40)))
    found, expected = check(noise((6, 7, 4)).astype(">f4").T, spacing=(2, 3), origin=1)
    assert found[3].to_polydata() == expected[3].to_polydata()
    assert ms.persistence_many([]) == ms.persistence_many(np.zeros((0, 3, 3))) == []


def test_unlike_inputs_keep_their_types_and_cycles():
    images = [noise((5, 6)), (noise((5, 6)) * 9).astype("u1"), image(noise((3, 4, 5))), [1, 0, 2]]
    check(images[:2])
    found, expected = check(images, cycles="short")
    assert found[0].cycles_to_polydata() == expected[0].cycles_to_polydata()
    assert len(ms.persistence_many(iter(images))) == 4


def test_one_warning_of_each_kind(recwarn):
    stack = noise((4, 9, 9))
    stack[:, 1, 1], stack[:, 5, 5] = np.nan, 1e35
    ms.persistence_many(stack)
    fill, nans = (str(warning.message) for warning in recwarn)
    assert "nodata=1e+35" in fill and nans.startswith("4 NaN")


@pytest.mark.parametrize(
    ("images", "options", "message"),
    [
        ([noise((3, 3)), noise((2, 2, 2, 2))], {}, "image 1: data is a 4-d array"),
        (noise((2, 3, 3)), {"superlevels": True}, "superlevels"),
        (noise((2, 3, 3)), {"mask": noise(5)}, "mask has the shape"),
        (noise((2, 3, 3)) * 1j, {}, "complex"),
        (noise((2, 3, 3)), {"checkpoint": "kept"}, "one volume"),
        ("images.npy", {}, "a stack, or a sequence"),
    ],
)
def test_bad_input(images, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        ms.persistence_many(images, **options)


@pytest.mark.parametrize("options", [{}, {"cycles": True}])
def test_progress_rises_and_can_cancel(options, monkeypatch):
    monkeypatch.setattr(many, "_BATCH", 200)
    fractions, stack = [], noise((20, 9, 9))
    ms.persistence_many(stack, progress=lambda _, done: fractions.append(done), **options)
    assert fractions == sorted(fractions) and 0.5 in fractions and fractions[-1] == 1
    with pytest.raises(ZeroDivisionError):
        ms.persistence_many(stack, progress=lambda _, done: 1 / (done - 0.5), **options)
