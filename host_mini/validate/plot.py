"""Draws each plot in the plots.json beside this file as NAME.png: python3 plot.py"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

NO_MATPLOTLIB = 3  # the exit status on which rklcond-mini tries another interpreter

try:
    import numpy as np
    from matplotlib.figure import Figure
    from matplotlib.ticker import StrMethodFormatter
except ImportError as error:
    print(f"{sys.executable}: {error}", file=sys.stderr)
    sys.exit(NO_MATPLOTLIB)


def numbers(values: list[float | None]) -> Any:
    """A run that stopped left nulls, which become gaps."""
    return np.array(values, dtype=float)


def colour_range(panels: list[dict[str, Any]], label: str) -> tuple[float, float]:
    images = [p["image"] for p in panels if p["image"] and p["image"]["label"] == label]
    values = np.concatenate([numbers(image["values"]) for image in images])
    values = values[np.isfinite(values)]
    return (values.min(), values.max()) if values.size else (0, 1)


def draw_image(axes: Any, image: dict[str, Any], limits: tuple[float, float]) -> None:
    shape = (-1, image["columns"])
    place = {"extent": image["extent"], "origin": "lower"}
    axes.set(facecolor="0.8", xlim=image["extent"][:2], ylim=image["extent"][2:])
    picture = axes.imshow(numbers(image["values"]).reshape(shape), vmin=limits[0], vmax=limits[1],
                          cmap="inferno", interpolation="nearest", **place)
    axes.figure.colorbar(picture, ax=axes, label=image["label"], fraction=0.046, pad=0.03)
    if not image["contoured"]:
        return
    lines = axes.contour(numbers(image["contoured"]).reshape(shape), levels=image["levels"] or 14,
                         colors="turquoise", linewidths=0.5, linestyles="solid", **place)
    if image["levels"]:
        axes.clabel(lines, fontsize=8)


def draw_panel(axes: Any, panel: dict[str, Any]) -> None:
    axes.set(xlabel=panel["x_label"], ylabel=panel["y_label"],
             yscale="log" if panel["log_y"] else "linear")
    if panel["log_x"]:
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.set_title(panel["title"], fontsize=10)
    for series in panel["series"]:
        axes.plot(numbers(series["x"]), numbers(series["y"]), series["style"],
                  label=series["label"], markersize=4, linewidth=1.2)
    if any(series["label"] for series in panel["series"]):
        axes.legend(fontsize=8)


def draw(plot: dict[str, Any], folder: Path) -> None:
    panels, columns = plot["panels"], plot["columns"]
    rows = -(-len(panels) // columns)
    width, height = (6.0, 4.4) if columns <= 2 else (4.2, 3.4)
    figure = Figure(figsize=(width * columns, height * rows))
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, index + 1)
        if panel["image"]:
            draw_image(axes, panel["image"], colour_range(panels, panel["image"]["label"]))
        draw_panel(axes, panel)
    figure.tight_layout()
    figure.savefig(folder / f"{plot['name']}.png", dpi=90)


def main() -> None:
    folder = Path(__file__).parent
    for plot in json.loads((folder / "plots.json").read_text(encoding="utf-8")):
        draw(plot, folder)


if __name__ == "__main__":
    main()
