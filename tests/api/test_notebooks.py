"""What a notebook shows: results, progress, and two plots on one axis."""

import asyncio
import base64
import io
import re
import sys

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from PIL import Image

import morse_sandwich as ms
from samples import noise

FIELDS = noise((2, 12, 12))
PLOTS = {
    **{
        name: lambda f, name=name: getattr(ms.persistence(f), name)
        for name in ("plot", "plot_barcode", "plot_curve", "plot_betti")
    },
    **{g.__name__: lambda f, g=g: g(f).plot for g in (ms.skeleton, ms.merge_tree, ms.basins)},
    "track": lambda f: ms.track([f, f[::-1], f]).plot,
}


def pixels_of(figure):
    figure.savefig(picture := io.BytesIO(), format="png")
    return np.asarray(Image.open(picture))[..., :3]


@pytest.mark.parametrize("name", PLOTS)
def test_two_plots_on_one_axis_can_be_told_apart(name):
    ax = Figure().add_subplot()
    PLOTS[name](FIELDS[0])(ax, c="#ff0000", label="before", alpha=1, lw=2, s=40)
    PLOTS[name](FIELDS[1][:6])(ax, color="#0000ff", label="after", alpha=1, marker="x")
    entries = [text.get_text() for text in ax.get_legend().get_texts()]
    assert {entry.split(",")[0] for entry in entries} == {"before", "after"}
    ax.get_legend().remove()
    pixels = pixels_of(ax.figure)
    assert min((pixels == colour).all(axis=2).sum() for colour in ([255, 0, 0], [0, 0, 255])) > 20
    with pytest.raises(TypeError, match="no keyword 'colour'"):
        PLOTS[name](FIELDS[0])(ax, colour="red")


@pytest.mark.parametrize("result", [ms.persistence(FIELDS[0]), ms.merge_tree(FIELDS[0])])
def test_a_result_shows_its_summary_and_its_plot(result, monkeypatch):
    figures, shown = pyplot.get_fignums(), result._repr_html_()
    picture = base64.b64decode(re.search('base64,(.*)"', shown)[1])
    assert np.asarray(Image.open(io.BytesIO(picture))).std() > 10
    assert ("(sublevel sets)" in shown, pyplot.get_fignums()) == (True, figures)
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert result._repr_html_() == shown[: shown.index("<img")]


@pytest.mark.parametrize(
    "call",
    [
        lambda **o: ms.persistence(FIELDS, **o),
        lambda **o: ms.persistence(FIELDS, blocks=6, **o),
        lambda **o: ms.persistence_many(FIELDS, **o),
        lambda **o: ms.track(FIELDS, **o),
        lambda **o: ms.distance_matrix([[[0, 1]], [[0, 2]]], 0, **o),
    ],
)
def test_a_bar_on_the_terminal(call, capsys):
    call(progress=False)
    assert capsys.readouterr().err == ""
    call(progress=True)
    assert re.fullmatch(r"(\r\[[#.]+\].*)*\r\[#+\] 100% .* done *\n", capsys.readouterr().err)


@pytest.mark.slow
def test_in_a_real_kernel(monkeypatch):
    # In Wine the other tests have an event loop with no sockets, but Jupyter needs them.
    monkeypatch.setattr(asyncio, "new_event_loop", asyncio.events.new_event_loop)
    manager = pytest.importorskip("jupyter_client.manager")
    kernel, client = manager.start_new_kernel(startup_timeout=120)
    said = []
    try:
        code = "import morse_sandwich as ms; ms.persistence([0, 5, 1], progress=True)"
        client.execute_interactive(code, timeout=120, output_hook=said.append)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    shown = [
        (m["msg_type"], m["content"]["data"]["text/html"]) for m in said if "data" in m["content"]
    ]
    assert [kind for kind, _ in shown].count("display_data") == 1
    assert '<progress value="1.000">' in shown[-2][1]
    assert shown[-1][0] == "execute_result" and "<img" in shown[-1][1]
