"""Errors on a logarithmic axis, including those of runs that gave no answer."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from ...arrays import Array
from ...player.axes import WIDTH
from ...player.style import FAINT, GRAY, power

LEAST_ERROR = 1e-16  # smaller errors are luck, and are drawn here
KAPPA_LEVEL, BOUND_LEVEL = (rf"$\varepsilon_\mathrm{{mach}}\,{factor}$" for factor in (r"\kappa", "c_R"))
FADED: dict[str, Any] = {"color": FAINT}
DOTS: dict[str, Any] = {"linestyle": "none", "markersize": 8}
LAST_BITS = "the last bits of the data"
DATA_BAND: dict[str, Any] = {"color": "#DCDCDC", "linewidth": 10, "linestyle": "-", "solid_capstyle": "butt"}
_FAILED = 1e3  # where a run without an answer is drawn, beyond every error that is shown


def visible(errors: ArrayLike) -> Array:
    return np.maximum(errors, LEAST_ERROR)


def error_words(error: float) -> str:
    """An error to the nearest power of ten, since its leading digit differs from one computer to the next."""
    return power(10.0 ** round(np.log10(max(error, LEAST_ERROR)))) if np.isfinite(error) else "no answer"


def mark_failures(ax: Axes, x: Array, errors: Array, style: Mapping[str, Any]) -> None:
    """A cross at the top edge for each run that gave no answer."""
    failed = x[~np.isfinite(errors)]
    cross: dict[str, Any] = {
        "color": style["color"],
        "marker": "x",
        "markersize": 10,
        "markeredgewidth": 2.5,
        "linestyle": "",
    }
    ax.plot(failed, np.full(len(failed), 0.96), transform=ax.get_xaxis_transform(), **cross)


def named_rows(ax: Axes, names: Sequence[str]) -> None:
    """Named rows from the top down. The panel gives up some width to the names."""
    box, room = ax.get_position(), 0.35 / WIDTH
    ax.set_position((box.x0 + room, box.y0, box.width - room, box.height))
    ax.set_yticks(range(len(names)), names)
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(len(names) - 0.5, -0.5)
    for row in range(1, len(names)):
        ax.axhline(row - 0.5, color=FAINT, linewidth=0.6, linestyle="-")


def error_rows(ax: Axes, names: Sequence[str]) -> None:
    """Named rows along an axis of errors, which ends in a column for the runs that gave no answer."""
    named_rows(ax, names)
    ticks = {error: power(error) for error in (LEAST_ERROR, 1e-12, 1e-8, 1e-4, 1)} | {_FAILED: "fails"}
    ax.set(xscale="log", xlim=(LEAST_ERROR / 8, 40 * _FAILED))
    ax.set_xticks(list(ticks), list(ticks.values()))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.axvline(30, color=GRAY, linewidth=0.8, linestyle="-")


def error_places(errors: ArrayLike) -> Array:
    """Where errors go on the axis of `error_rows`."""
    return np.where(np.isfinite(errors), visible(errors).clip(max=1), _FAILED)


def data_band(ax: Axes, levels: Sequence[float]) -> None:
    """In each row of `error_rows`, a band over the errors that the row's level explains."""
    start = ax.get_xlim()[0]
    widths = visible(levels).clip(max=1) - start
    ax.barh(range(len(levels)), widths, 0.84, left=start, color=DATA_BAND["color"], zorder=1)
