"""Draw lesson 1's two sketches, and attach each to the cell that shows it.

    python tools/draw_sketches.py

They are PNGs, which JupyterLab takes as attachments, and opaque, so that they show in a dark theme.
"""

import base64
import io
from pathlib import Path

import nbformat
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Circle, Rectangle
from PIL import Image

from riccati_lesson.player.style import FAINT, GRAY, GREEN, INK, ORANGE

LESSON = Path(__file__).resolve().parents[1] / "notebooks" / "01_equation.ipynb"
WIDTH = 4.4  # inches, which are also the units of the drawings
DPI = 200  # twice the size at which the lesson shows them

Point = tuple[float, float]


def cart_pole() -> Figure:
    figure, ax = _sheet(height=2.9)
    home, track, pivot, angle = 0.6, 0.55, np.array([2.6, 1.15]), 25
    ball = pivot + 1.55 * np.array([np.sin(np.radians(angle)), np.cos(np.radians(angle))])
    ax.plot([0.15, WIDTH - 0.15], [track, track], color=GRAY)
    ax.plot([home, home], [0.2, 1.5], "--", color=GRAY)
    _label(ax, home, 1.68, "home")
    _arrow(ax, (home, 0.33), (pivot[0], 0.33))
    ax.plot([pivot[0], pivot[0]], [0.2, track], color=GRAY)
    _label(ax, 1.6, 0.17, "$y$")

    ax.add_patch(Rectangle((pivot[0] - 0.55, 0.72), 1.1, 0.43, color=FAINT))
    for offset in (-0.35, 0.35):
        ax.add_patch(Circle((pivot[0] + offset, track + 0.11), 0.1, color=GRAY))
    _label(ax, pivot[0], 0.92, "$m_c$")
    _arrow(ax, (1.2, 0.93), (pivot[0] - 0.55, 0.93), color=ORANGE, width=4)
    _label(ax, 1.55, 1.15, "$u$")

    ax.plot([pivot[0], pivot[0]], [pivot[1], 2.75], "--", color=GRAY)
    ax.plot(*np.transpose([pivot, ball]), color=INK, linewidth=3.5, marker="o")
    ax.add_patch(Circle(tuple(ball), 0.14, color=GREEN, zorder=3))
    ax.add_patch(Arc(tuple(pivot), 1.7, 1.7, theta1=90 - angle, theta2=90, color=INK))
    _label(ax, 2.82, 2.17, r"$\theta$")
    _label(ax, 3.15, 1.8, r"$\ell$")
    _label(ax, ball[0] + 0.42, ball[1], "$m_b$")
    _arrow(ax, (4.05, 2.1), (4.05, 1.5))
    _label(ax, 4.22, 1.85, "$g$")
    return figure


def feedback_loop() -> Figure:
    figure, ax = _sheet(height=2.2)
    start, end, upper, lower = 1.2, 3.2, 1.65, 0.55
    for y, name, formula in (upper, "plant", r"$\dot x = Ax + Bu$"), (lower, "controller", "$u = -Kx$"):
        ax.add_patch(Rectangle((start, y - 0.4), end - start, 0.8, fill=False, color=INK, linewidth=2))
        _label(ax, WIDTH / 2, y + 0.18, name)
        _label(ax, WIDTH / 2, y - 0.16, formula)
    ax.plot([end, WIDTH - 0.2, WIDTH - 0.2], [upper, upper, lower], color=INK, linewidth=2)
    _arrow(ax, (WIDTH - 0.2, lower), (end, lower))
    _label(ax, 3.75, upper + 0.2, "state $x$")
    ax.plot([start, 0.2, 0.2], [lower, lower, upper], color=INK, linewidth=2)
    _arrow(ax, (0.2, upper), (start, upper))
    _label(ax, 0.62, upper + 0.2, "input $u$")
    return figure


def _sheet(height: float) -> tuple[Figure, Axes]:
    figure = Figure(figsize=(WIDTH, height))
    ax = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(0, height))
    ax.set_axis_off()
    return figure, ax


def _label(ax: Axes, x: float, y: float, text: str) -> None:
    ax.text(x, y, text, ha="center", va="center", size=16, color=INK)


def _arrow(ax: Axes, start: Point, end: Point, color: str = INK, width: float = 2) -> None:
    look = {"arrowstyle": "-|>", "color": color, "linewidth": width, "mutation_scale": 20, "shrinkA": 0}
    ax.annotate("", end, start, arrowprops=look)


def _encoded(figure: Figure) -> str:
    """With few colors, the picture adds little to the notebook."""
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=DPI)
    Image.open(full).convert("RGB").quantize(32, Image.Quantize.MAXCOVERAGE).save(small, "png", optimize=True)
    return base64.b64encode(small.getvalue()).decode("ascii")


if __name__ == "__main__":
    notebook = nbformat.read(LESSON, as_version=4)
    for sketch in (cart_pole, feedback_loop):
        name = f"{sketch.__name__}.png"
        (cell,) = (cell for cell in notebook.cells if f"attachment:{name}" in cell.source)
        cell.attachments = {name: {"image/png": _encoded(sketch())}}
    nbformat.write(notebook, LESSON)
