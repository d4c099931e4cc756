"""A complex plane for eigenvalues of very different sizes, which a linear axis would heap up at zero."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator
from numpy.typing import ArrayLike

from ...player.style import power
from .plane import complex_plane, half_planes

_LINEAR_RANGE = 25  # the ratio of sizes that a linear axis still shows well
_LOG_RANGE = 1e10  # anything smaller than the largest size by more than this is drawn near zero
_ROOM = {"x": 2, "y": 4}  # the factor beyond the outermost point, for each decade between two ticks


def wide_plane(ax: Axes, points: ArrayLike, mirror: bool = True, smallest: float | None = None) -> None:
    """Like `complex_plane`, but an axis is logarithmic on both sides of zero if the points need it.

    `smallest` is the least size that must stand clear of zero. By default it is the least real part.
    """
    z = np.ravel(points)
    z = z[np.isfinite(z)]
    width, height = np.abs(z.real).max(initial=0), np.abs(z.imag).max(initial=0)
    smallest = smallest or max(np.abs(z.real).min(initial=width), width / _LOG_RANGE)
    if not 0 < _LINEAR_RANGE * smallest < width:
        complex_plane(ax, [z], mirror)
        return
    right = width if mirror else max(z.real.max(), smallest / 10)
    _logarithmic(ax, "x", smallest, -width, right)
    sizes = np.abs(z.imag[np.abs(z.imag) >= smallest])
    tall = height > _LINEAR_RANGE * sizes.min(initial=np.inf)
    if tall:
        _logarithmic(ax, "y", sizes.min(), -height, height)
    else:
        top = 1.2 * max(height, smallest)
        ax.set_ylim(-top, top)
        ax.locator_params("y", nbins=5)
        ax.yaxis.set_major_formatter(FuncFormatter(lambda y, _: power(y)))
    half_planes(ax)
    ax.set_xlabel("real part (log scale)")
    if tall:
        ax.set_ylabel("imaginary part (log scale)")


def _logarithmic(ax: Axes, which: Literal["x", "y"], smallest: float, low: float, high: float) -> None:
    """An axis that holds `low` and `high` and is linear up to `smallest`. Its ticks are powers of ten."""
    first, last = round(np.log10(smallest)), int(np.floor(np.log10(max(-low, high))))
    two_sided = min(-low, high) > 10 * smallest
    stride = 1 + (last - first) // (2 if two_sided else 4)
    room = _ROOM[which] ** stride
    low, high = room * low, room * high
    powers = 10.0 ** np.arange(first, last + 1, stride)
    axis, set_scale = (ax.xaxis, ax.set_xscale) if which == "x" else (ax.yaxis, ax.set_yscale)
    set_scale("symlog", linthresh=10.0**first, linscale=0.75 * stride)
    ax.set(**{f"{which}lim": (low, high)})
    axis.set_major_locator(FixedLocator([tick for tick in (0, *powers, *-powers) if low <= tick <= high]))
    axis.set_major_formatter(FuncFormatter(lambda x, _: power(x)))
    axis.set_minor_locator(NullLocator())
