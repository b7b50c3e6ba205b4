"""A grey picture needs no component, however it is stored."""

import numpy as np
import pytest
import tifffile
from PIL import Image
from vtkmodules.vtkIOImage import vtkPNGReader

import morse_sandwich as ms
from reference import columns
from samples import noise

GREY, OTHER = (noise((2, 9, 11)) * 250 + 1).astype(np.uint8)


@pytest.mark.parametrize("file", ["a.png", "a.tif"])
@pytest.mark.parametrize("bands", [[GREY, OTHER], [GREY] * 3, [GREY] * 3 + [OTHER]], ids=len)
def test_it_has_the_diagram_of_its_greys(tmp_path, file, bands):
    Image.fromarray(np.dstack(bands)).save(tmp_path / file)
    picture = ms.read(tmp_path / file)
    assert columns(ms.persistence(picture)) == columns(ms.persistence(GREY))
    last = ms.persistence(picture, component=len(bands) - 1)
    assert columns(last) == columns(ms.persistence(bands[-1]))


def test_from_the_reader_that_paraview_has(tmp_path):
    Image.fromarray(np.dstack([GREY, OTHER])).save(tmp_path / "a.png")
    reader = vtkPNGReader()
    reader.SetFileName(str(tmp_path / "a.png"))
    reader.Update()
    assert columns(ms.persistence(reader.GetOutput())) == columns(ms.persistence(GREY[::-1]))


def test_colours_and_channels_still_need_a_choice(tmp_path):
    Image.fromarray(np.dstack([GREY, GREY, OTHER, OTHER])).save(tmp_path / "a.png")
    tifffile.imwrite(
        tmp_path / "b.tif", np.stack([GREY, OTHER]), imagej=True, metadata={"axes": "CYX"}
    )
    for file in ("a.png", "b.tif"):
        with pytest.raises(ValueError, match="components; set component"):
            ms.persistence(ms.read(tmp_path / file))
