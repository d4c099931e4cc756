"""The pictures of lesson 12."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import Circle, Rectangle

from ...arrays import Array
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import FAINT, GRAY, GREEN, GUIDE, INK, RING, power, styled
from ..common.nyquist import LIMIT, nyquist_axes, plot_nyquist
from ..common.signals import line, time_axis
from .rig import DURATION, MAGNET, Levitator, Run
from .specification import BAND, LINEAR_NOISE, MARGIN

_BAND: dict[str, Any] = {"color": GREEN, "alpha": 0.3, "linewidth": 0}
_TARGET = {"color": GREEN, "alpha": 0.5, "linewidth": 6, "linestyle": "-"}
_RADIUS = 11  # mm
_GAP = "gap (mm), downwards"


def motion(rig: Levitator, run: Run) -> Film:
    """The ball under the magnet at each moment, beside its gap against time."""
    moments = np.linspace(0, len(run.t) - 1, 26).round().astype(int)
    gap = 1e3 * run.gap
    figure, left, right = canvas()
    width, height = left.get_position().size * figure.get_size_inches()
    left.set(xlim=np.array([-30, 30]) * width / height, ylim=(50, -10), xticks=[], ylabel=_GAP)
    left.set_title("The levitator")
    left.spines["bottom"].set_visible(False)
    left.add_artist(Rectangle((-20, -10), 40, 10, color=FAINT))
    left.text(0, -5, "electromagnet", ha="center", va="center")
    time_axis(right, run.t[-1], gap)
    right.set(title="The gap", ylabel=_GAP, ylim=(26, 0))
    for ax in left, right:
        ax.axhline(1e3 * rig.gap, **GUIDE)
    legend(left, {"working gap": GUIDE})

    def draw(frame: int) -> str:
        k = moments[frame]
        left.add_artist(Circle((0, gap[k] + _RADIUS), _RADIUS, color=GRAY, zorder=3))
        right.plot(run.t[: k + 1], gap[: k + 1], **line(0))
        right.plot(run.t[k], gap[k], color=INK, marker="o", markersize=9, clip_on=False)
        end = f". The ball {run.lost}" if run.lost and k == len(gap) - 1 else ""
        return f"t = {run.t[k]:.3f} s: gap {gap[k]:.2f} mm, voltage {run.voltage[k]:.1f} V{end}"

    alt = "A steel ball under an electromagnet, beside the gap between them against time."
    return Film(figure, draw, [f"t = {t:.3f} s" for t in run.t[moments]], alt, control="time")


def records(
    rig: Levitator,
    runs: Sequence[Run],
    labels: Sequence[str],
    captions: Sequence[str],
    control: str,
    start: int = 0,
    span: tuple[float, float] | None = None,
) -> Film:
    """The gap and the voltage against time, a run a frame. `span` fixes the gaps in view, in mm."""
    figure, left, right = canvas()
    time_axis(left, DURATION, [0])
    gaps = 1e3 * np.concatenate([[rig.gap], *(np.r_[run.gap, run.target] for run in runs if not run.lost)])
    low, high = span or (gaps.min() - 0.3, gaps.max() + 0.3)
    if not span and any(run.lost for run in runs):
        low, high = 1e3 * MAGNET, max(high, 1e3 * rig.gap + 5)
    left.set(title="The gap", ylabel=_GAP, ylim=(high, low))
    legend(left, {"gap": line(0), "target ± 0.05 mm": _TARGET})
    time_axis(right, DURATION, [rig.supply])
    right.set(title="The voltage at the coil", ylabel="voltage (V)")
    right.hlines([0, rig.supply], 0, DURATION, **LIMIT)
    thin = styled(line(0), linewidth=1.2)
    legend(right, {"voltage": thin, "limits of the supply": LIMIT})

    def draw(k: int) -> str:
        run = runs[k]
        every = np.r_[0 : len(run.t) - 1 : 3, -1]
        left.add_artist(Rectangle((0, 1e3 * (run.target - BAND)), DURATION, 2e3 * BAND, **_BAND))
        left.plot(run.t[every], 1e3 * run.gap[every], **line(0))
        right.plot(run.t[every], run.voltage[every], **thin)
        return captions[k]

    alt = "The gap between ball and magnet against time, beside the voltage and the limits of the supply."
    return Film(figure, draw, labels, alt, control=control, start=start)


def robustness(
    intensities: Sequence[float],
    differences: Sequence[Array],
    margins: Sequence[float],
    noises: Sequence[float],
) -> Film:
    """The Nyquist curve for each filter, beside the noise that it lets through to the voltage."""
    figure, left, right = canvas()
    nyquist_axes(left, radius=MARGIN, half_width=1.5)
    log_axis(right, intensities, "x")
    log_axis(right, [0.1, 10, *noises])
    right.set(title="Voltage noise", xlabel="assumed intensity of the process noise", ylabel="volts")
    right.axhline(LINEAR_NOISE, **LIMIT)
    legend(right, {"standard deviation": line(0), f"limit, {LINEAR_NOISE} V": LIMIT})

    def draw(k: int) -> str:
        plot_nyquist(left, differences[k])
        right.plot(intensities[: k + 1], noises[: k + 1], **styled(line(0), marker="o"))
        right.plot(intensities[k], noises[k], **RING)
        return f"Modulus margin {margins[k]:.2f}, voltage noise {noises[k]:.2f} V"

    alt = "A Nyquist curve near a circle around −1, beside the voltage noise for each filter."
    return Film(figure, draw, list(map(power, intensities)), alt, control="assumed intensity")
