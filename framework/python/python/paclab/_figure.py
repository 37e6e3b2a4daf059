"""The figures of a report, in a notebook, in a file or on matplotlib's axes."""

import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._arguments import as_path
from ._errors import Error

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKERS = {"circle": "o", "square": "s", "up": "^", "diamond": "D", "down": "v"}
_ESTIMATE_MARKS = {
    "estimated": ("Rare-event estimate", "o"),
    "unreliable": ("Unreliable estimate", "x"),
}


class Figure:
    """One of an experiment's figures. A notebook shows it as the report does."""

    def __init__(self, results: _native.Results, name: str) -> None:
        self._results = results
        self._content = json.loads(results.figure_json(name))
        self.name = name

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the figure as SVG, PDF or PNG, going by the file's extension."""
        file = Path(as_path(path, "path"))
        file.write_bytes(self._results.figure_bytes(self.name, file.suffix[1:].lower()))

    def plot(self, ax: "Axes | Iterable[Axes] | None" = None) -> "Axes":
        """Draws the figure with matplotlib, and returns the axes of its first panel.

        Give one axes for the first panel alone, several for as many panels, or none for a new
        figure with them all.
        """
        panels = self._content["panels"]
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(len(panels), sharex=True, squeeze=False)[1][:, 0]
        axes = list(ax) if isinstance(ax, Iterable) else [ax]
        if not 1 <= len(axes) <= len(panels):
            raise Error(
                f"`{self.name}` has {len(panels)} panel(s), but {len(axes)} axes were given"
            )
        for target, panel in zip(axes, panels, strict=False):
            _draw_panel(target, self._content["x"], panel)
        if axes[0].get_legend_handles_labels()[0]:
            axes[0].legend()
        return axes[0]

    def _repr_svg_(self) -> str:
        return self._results.figure_bytes(self.name, "svg").decode()

    def __repr__(self) -> str:
        return f"<figure {self.name!r}>"


def _draw_panel(ax: "Axes", x: dict[str, Any], panel: dict[str, Any]) -> None:
    y, was_empty = panel["y"], not ax.has_data()
    for set_scale, axis in ((ax.set_xscale, x), (ax.set_yscale, y)):
        if axis["log_base"]:
            set_scale("log", base=axis["log_base"])
    for trace in panel["traces"]:
        _draw_trace(ax, trace)
    _mark_estimates(ax, panel["traces"])
    ax.set(xlabel=_literal(x["title"]), ylabel=_literal(y["title"]))
    # What the caller has drawn there already must stay in view.
    if was_empty:
        ax.set(xlim=x["range"], ylim=y["range"])
    ax.grid(True, which="both", alpha=0.3)


def _draw_trace(ax: "Axes", trace: dict[str, Any]) -> None:
    colour = _colour(trace)
    # For each coordinate: its values, and the low and high ends of their intervals.
    x, y = np.array(trace["dots"], np.float64).reshape(-1, 2, 3).transpose(1, 2, 0)
    marker = trace["marker"]
    ax.plot(
        x[0],
        y[0],
        label=_literal(trace["label"]),
        color=colour,
        linewidth=trace["width"],
        linestyle=(0, trace["dash"]) if trace["dash"] else "-",
        marker=_MARKERS[marker["shape"]] if marker else "",
        markerfacecolor=colour if marker and marker["is_filled"] else "white",
    )
    if marker:
        ax.vlines(x[0], y[1], y[2], colors=[colour], linewidth=1)
        ax.hlines(y[0], x[1], x[2], colors=[colour], linewidth=1)
    if trace["upper_limits"]:
        ax.scatter(*np.transpose(trace["upper_limits"]), color=colour, marker=r"$\downarrow$")


def _mark_estimates(ax: "Axes", traces: list[dict[str, Any]]) -> None:
    for key, (label, marker) in _ESTIMATE_MARKS.items():
        style: dict[str, Any] = {"marker": marker, "markersize": 12, "fillstyle": "none", "ls": ""}
        marked = [trace for trace in traces if trace[key]]
        for trace in marked:
            ax.plot(*np.transpose(trace[key]), color=_colour(trace), **style)
        if marked:
            ax.plot([], [], label=label, color="black", **style)


def _colour(trace: dict[str, Any]) -> tuple[float, float, float]:
    red, green, blue = trace["colour"]
    return red / 255, green / 255, blue / 255


def _literal(text: str) -> str:
    """Keeps matplotlib from reading a label as mathematics."""
    return text.replace("$", r"\$")
