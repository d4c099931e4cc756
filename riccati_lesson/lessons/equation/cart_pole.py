"""The cart-pole in motion."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle, Rectangle

from ...player.axes import canvas, legend
from ...player.film import Film
from ...player.style import FAINT, GRAY, GUIDE, INK, ORANGE
from ..common.response import Response
from ..common.signals import line, plot_signals, signal_legend, time_axis

TRACK_END = 0.9  # meters to the right of home
_FRAMES = 41
_FORCE = {"color": ORANGE, "linestyle": "-", "linewidth": 4}
_METERS_PER_NEWTON = 0.045
_PIVOT = 0.14


def motion(run: Response, length: float, outcome: str) -> Film:
    """The cart and its pole at each moment, beside position and angle against time.

    In the first frame the pole is still held, and only the last one tells the outcome.
    """
    moments = np.linspace(0, len(run.t) - 1, _FRAMES).round().astype(int)
    shown = run.x[:, [0, 2]]
    figure, left, right = canvas()
    box = left.get_position().size * figure.get_size_inches()
    start, end = -0.35, TRACK_END + 0.2
    left.set(xlim=(start, end), ylim=(0, (end - start) * box[1] / box[0]), yticks=[], xlabel="position (m)")
    left.set_title("The cart-pole")
    left.spines["left"].set_visible(False)
    left.axvline(0, **GUIDE)
    legend(left, {"home": GUIDE, "force u": _FORCE})
    time_axis(right, run.t[-1], shown)
    right.set_title("Position and angle")
    signal_legend(right, [run.problem.states[0], run.problem.states[2]])

    def draw(frame: int) -> str:
        if frame == 0:
            position, angle = shown[0]
            _cart(left, position, angle, length, force=0)
            return f"The pole is held at {angle:g} rad, and the motor is off"
        k = moments[frame - 1]
        position, angle = shown[k]
        _cart(left, position, angle, length, run.u[k, 0])
        plot_signals(right, run.t[: k + 1], shown[: k + 1])
        for i, value in enumerate(shown[k]):
            right.plot(run.t[k], value, color=line(i)["color"], marker="o", markersize=9, clip_on=False)
        if frame == len(moments):
            return f"t = {run.t[k]:.2f} s: {outcome}"
        force = f"{round(run.u[k, 0], 2) + 0.0:.2f}".replace("-", "−")
        return f"t = {run.t[k]:.2f} s: force {force} N, cost so far {run.cost[k]:.2f}"

    alt = "A cart with an upright pole on a track, beside its position and angle against time."
    return Film(figure, draw, ["held", *(f"t = {t:.2f} s" for t in run.t[moments])], alt, control="time")


def _cart(ax: Axes, position: float, angle: float, length: float, force: float) -> None:
    tip = position + length * np.sin(angle), _PIVOT + length * np.cos(angle)
    ax.add_patch(Rectangle((position - 0.12, 0.04), 0.24, _PIVOT - 0.04, color=FAINT, zorder=2))
    for offset in (-0.07, 0.07):
        ax.add_patch(Circle((position + offset, 0.03), 0.028, color=GRAY, zorder=3))
    ax.plot([position, tip[0]], [_PIVOT, tip[1]], color=INK, linestyle="-", linewidth=3.5, zorder=4)
    ax.plot(position, _PIVOT, color=INK, marker="o", markersize=8, zorder=4)
    ax.add_patch(Circle(tip, 0.04, color=line(1)["color"], zorder=5))
    if abs(push := _METERS_PER_NEWTON * force) > 0.005:
        head = min(0.05, abs(push))
        shape = {"width": 0.016, "head_width": 0.055, "head_length": head, "length_includes_head": True}
        ax.arrow(position + np.sign(push) * 0.125, 0.09, push, 0, color=ORANGE, linewidth=0, **shape)
