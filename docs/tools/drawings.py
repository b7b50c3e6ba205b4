"""The pictures of the page on reading a diagram."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from skimage.draw import circle_perimeter

import morse_sandwich as ms


def valley() -> np.ndarray:
    """It runs round a hill of height 9. Its floor has pits at 1 and 3, and passes at 5 and 6."""
    y, x = np.mgrid[-2:2:241j, -2:2:241j]
    turn = np.arctan2(y, x) / (np.pi / 2) + 2
    floor = np.interp(turn - np.sin(2 * np.pi * turn) / (2 * np.pi), range(5), [1, 6, 3, 5, 1])
    return floor + (9 - floor) * (np.hypot(x, y) - 1) ** 2


def flood() -> Figure:
    land, figure = valley(), Figure(figsize=(10, 2.6), layout="constrained")
    stages = {
        2: "a lake, born at 1",
        4: "a second, born at 3",
        5.3: "they merged at 5",
        7: "a loop closed at 6",
        9.5: "the island sank at 9",
    }
    for ax, (level, title) in zip(figure.subplots(1, 5), stages.items()):
        ax.contourf(land.clip(max=12), np.arange(0, 13), cmap="YlOrBr", vmax=22)
        ax.contourf(land, [0, level], colors=["#56B4E9"])
        ax.set(aspect="equal", xticks=[], yticks=[], title=f"water at {level}")
        ax.set_xlabel(title, size=11)
    return figure


def dots() -> Figure:
    noisy = valley()[::4, ::4].clip(max=10) + np.random.default_rng(0).normal(0, 0.12, (61, 61))
    figure = Figure(figsize=(9, 4.3), layout="constrained")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    diagram = ms.persistence(valley().clip(max=10), min_persistence=0.1)
    diagram.plot(left).set(title="The valley", xlabel="birth", ylabel="death")
    ms.persistence(noisy).plot(right).set(title="With noise", xlabel="birth", ylabel="")
    for x, y, text in ((1.6, 9.9, "first lake"), (3, 5.3, "second lake"), (6, 9.3, "island")):
        left.text(x, y, text, ha="center")
    left.vlines(3, 3, 5, "0.3", linestyles=":")
    left.annotate("persistence 2", (3, 4), (4.5, 3), color="0.3", arrowprops={"arrowstyle": "->"})
    return figure


def connectivity() -> Figure:
    image = np.ones((21, 21))
    image[circle_perimeter(10, 10, 8)] = 0
    figure = Figure(figsize=(9, 3.7), layout="constrained")
    for ax, joined in zip(figure.subplots(1, 3), (None, "faces", "corners")):
        diagram = ms.persistence(image, connectivity=joined, cycles="short")
        components, loops, _ = diagram.betti(0)
        labels = ms.segment(image, connectivity=joined, mask=image == 0)
        colours = colormaps["tab10"]((labels - 1) % 10)
        colours[labels == 0] = 1
        ax.imshow(colours)
        for row in np.flatnonzero(diagram.dimension == 1).tolist():
            y, x = np.unravel_index(diagram.cycle(row).T, image.shape)
            ax.plot(x, y, color="orange", linewidth=2)
        title = f"{joined or 'triangulation'}\ncomponents: {components}, loops: {loops}"
        ax.set(title=title, xticks=[], yticks=[])
    return figure


def write(folder: Path) -> None:
    for draw in (flood, dots, connectivity):
        draw().savefig(folder / f"{draw.__name__}.png", dpi=100)
