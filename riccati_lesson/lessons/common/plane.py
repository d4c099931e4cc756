"""The complex plane, with eigenvalues in the colors and markers that they have in every lesson."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from ...player.style import GRAY, ON_AXIS, STABLE, STABLE_TINT, UNSTABLE, UNSTABLE_TINT, power

_SHORT_LABELS = 0.025, 1000  # between these heights, the ticks are plain numbers


def complex_plane(ax: Axes, points: Iterable[ArrayLike], mirror: bool = True) -> None:
    """Axes that hold all the points, with the two half planes tinted. `mirror` centers the imaginary axis."""
    z = np.concatenate([np.ravel(group) for group in points])
    z = z[np.isfinite(z)]
    reach = np.abs(z.real).max(initial=0) or np.abs(z).max(initial=0) or 1.0
    left, right = (
        (-reach, reach) if mirror else (min(z.real.min(initial=0), -reach / 10), z.real.max(initial=0))
    )
    pad = 0.08 * (right - left)
    top = 1.2 * max(np.abs(z.imag).max(initial=0), reach / 10)
    ax.set(xlim=(left - pad, right + pad), ylim=(-top, top))
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(FuncFormatter(lambda x, _: power(x)))
    if (
        not _SHORT_LABELS[0] <= top <= _SHORT_LABELS[1]
    ):  # such as −5·10⁻⁹: upright, it pushes the axis label out
        ax.yaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10], symmetric=True))
        ax.tick_params(axis="y", labelrotation=90)
    half_planes(ax)


def half_planes(ax: Axes) -> None:
    """Label and tint a complex plane whose limits are already set."""
    left, right = ax.get_xlim()
    ax.axvspan(left, 0, color=STABLE_TINT, linewidth=0, zorder=0)
    ax.axvspan(0, right, color=UNSTABLE_TINT, linewidth=0, zorder=0)
    ax.axvline(0, color=GRAY, linewidth=1.2, linestyle="-", zorder=1)
    ax.axhline(0, color=GRAY, linewidth=0.5, linestyle="-", zorder=1)
    ax.set(xlim=(left, right), xlabel="real part", ylabel="imaginary part")


def plot_eigenvalues(ax: Axes, values: ArrayLike, tolerance: float = 0.0) -> None:
    """Stable, unstable and on-axis eigenvalues, each in the marker and color that they have everywhere."""
    z = np.ravel(values)
    groups = (
        (z.real < -tolerance, STABLE),
        (z.real > tolerance, UNSTABLE),
        (np.abs(z.real) <= tolerance, ON_AXIS),
    )
    for chosen, style in groups:
        if chosen.any():
            ax.plot(z[chosen].real, z[chosen].imag, zorder=3, **style)
