"""This module displays a diagram or a graph in a notebook, as a summary and a plot."""

from __future__ import annotations

import base64
import html
import io
from collections.abc import Callable
from typing import Any


def as_html(summary: str, plot: Callable[[Any], object], inches: tuple[float, float]) -> str:
    """It has no plot if matplotlib is absent. It leaves pyplot's own figures alone."""
    text = f"<pre>{html.escape(summary)}</pre>"
    try:
        from matplotlib.figure import Figure
    except ImportError:
        return text
    figure, picture = Figure(figsize=inches, dpi=100, layout="constrained"), io.BytesIO()
    plot(figure.add_subplot())
    figure.savefig(picture, format="png")
    encoded = base64.b64encode(picture.getvalue()).decode()
    return f'{text}<img alt="Its plot" src="data:image/png;base64,{encoded}">'
