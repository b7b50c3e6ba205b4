"""The same voxels give the same diagram in every format, and at the file's place in the world."""

import os
import warnings

import numpy as np
import pytest
import pyvista as pv

import morse_sandwich as ms
from volume_files import WRITERS, affine

SEEDS = int(os.environ.get("MORSE_SANDWICH_SEEDS", 25))


def written(name, seed, folder):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return WRITERS[name](np.random.default_rng(seed), folder)


def check(case, data):
    found = ms.persistence(data, min_persistence=-1, **case.options)
    values = case.values.reshape((1, *case.values.shape)[-3:])
    for name, column in ms.persistence(values, min_persistence=-1).to_table().items():
        assert found.to_table()[name].tolist() == column.tolist(), name

    points = pv.wrap(found.to_polydata())
    indices = np.transpose(np.unravel_index(points["ttkVertexScalarField"], values.shape)[::-1])
    place = affine() if case.place is None else case.place
    expected = [place(*at) if callable(place) else place @ (*at, 1) for at in indices]
    np.testing.assert_allclose(points["Coordinates"], expected, atol=1e-4)


@pytest.mark.filterwarnings("error::UserWarning", "ignore:.*(NaN in|colour picture|its alpha)")
@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("name", WRITERS)
def test_a_random_volume(tmp_path, name, seed):
    case = written(name, seed, tmp_path)
    check(case, ms.read(case.path, **case.read))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", sorted(set(WRITERS) - {"zarr", "xarray"}))
def test_a_file_that_is_cut_short_is_right_or_refused(tmp_path, name):
    """What is cut off may be a thumbnail or padding."""
    refusals = 0
    for seed in range(SEEDS // 3):
        (folder := tmp_path / str(seed)).mkdir()
        case = written(name, seed, folder)
        victim = max(folder.iterdir(), key=lambda path: path.stat().st_size)
        whole = victim.read_bytes()
        for share in (0.1, 0.5, 0.8, 0.97):
            victim.write_bytes(whole[: int(share * len(whole))])
            try:
                data = ms.read(case.path, **case.read)
            except ValueError as error:
                refusals += str(error).startswith(f"cannot read {case.path}: ")
            else:
                check(case, data)
    assert refusals >= SEEDS // 3
