"""A loop that is cut open at one input: its return difference, and the picture of its Nyquist curve."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import NDArray

from ...arrays import Array, eigenvalues
from ...player.axes import legend
from ...player.style import FAINT, GUIDE, INK, ORANGE, styled
from .signals import line

LIMIT = styled(GUIDE, color=ORANGE, linewidth=2)
_FAR = 12  # from −1. There the curve is out of view, and it is broken off before it jumps through infinity


def frequencies(F: Array) -> Array:
    """Positive frequencies that span those of a stable loop, and lie densest where it resonates."""
    poles = eigenvalues(F)
    sizes = np.abs(poles)
    spread = np.geomspace(sizes.min() / 100, sizes.max() * 100, 200)
    offsets = np.tan(np.linspace(-1.5, 1.5, 61))  # equal steps in the phase of 1 / (iω − pole)
    resonant = [pole.imag + pole.real * offsets for pole in poles if pole.imag > 0]
    every = np.unique(np.concatenate([spread, *resonant]))
    return every[every >= spread[0]]


def return_difference(F: Array, b: Array, k: Array, omega: Array) -> NDArray[Any]:
    """1 + L_o(iω) for the closed loop F, cut at the input that enters by the column b and has the gain k.

    It is computed from the closed loop, because the open one may have poles on the imaginary axis.
    """
    shifted = 1j * omega[:, None, None] * np.eye(len(F)) - F
    states = np.linalg.solve(shifted, b[None, :, None])[:, :, 0]
    reciprocal = 1 - states @ k
    return 1 / np.where(reciprocal == 0, np.finfo(float).tiny, reciprocal)


def nyquist_axes(ax: Axes, radius: float, half_width: float) -> None:
    """Equally scaled axes around −1, with the disk that the curve should stay out of."""
    width, height = ax.get_position().size * ax.figure.get_size_inches()  # type: ignore[union-attr]
    reach = np.array([-half_width, half_width])
    ax.set(xlim=reach - 1, ylim=reach * height / width)
    ax.set(title="Nyquist curve, ω > 0", xlabel="real part", ylabel="imaginary part")
    ax.axhline(0, color=FAINT, linewidth=1, linestyle="-")
    ax.axvline(0, color=FAINT, linewidth=1, linestyle="-")
    ax.add_artist(Circle((-1, 0), radius, color=ORANGE, alpha=0.12, linewidth=0))
    ax.add_artist(Circle((-1, 0), radius, fill=False, **LIMIT))
    ax.plot(-1, 0, color=INK, marker="+", markersize=12)
    legend(ax, {"loop transfer function": line(0), f"radius {radius:g}": LIMIT})


def plot_nyquist(ax: Axes, difference: NDArray[Any]) -> None:
    """The curve L_o(iω), from the values of the return difference."""
    curve = np.where(np.abs(difference) < _FAR, difference - 1, np.nan)
    ax.plot(curve.real, curve.imag, **line(0))
