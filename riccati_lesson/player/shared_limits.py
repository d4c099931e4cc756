"""Give the figures of all steps the same limits and color scales, wherever `draw` left them open."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure


def hold_still(figures: Sequence[Figure]) -> None:
    limits: dict[Any, list[Axes]] = defaultdict(list)
    fixed: dict[Any, list[Axes]] = defaultdict(list)
    colors = defaultdict(list)
    for figure in figures:
        for place, ax in enumerate(figure.axes):
            for i, (axis, free) in enumerate(
                [(ax.xaxis, ax.get_autoscalex_on()), (ax.yaxis, ax.get_autoscaley_on())]
            ):
                (limits if free else fixed)[place, i, axis.get_scale()].append(ax)
            mapped: list[Any] = [*ax.images, *ax.collections]
            colored = [part for part in mapped if np.ndim(part.get_array()) in (1, 2)]
            for number, part in enumerate(colored):
                colors[place, number].append(part)
    for (_, i, _), axes in limits.items():
        _share_data(axes, i)
    for (_, i, _), axes in limits.items():
        _share_limits(axes, i)
    for (_, i, _), axes in fixed.items():
        _share_open_end(axes, i)
    for parts in colors.values():
        _share_colors(parts)


def _share_data(axes: Sequence[Axes], i: int) -> None:
    """Let each step autoscale on the data of all. The least positive value counts, for a log scale."""
    extremes = np.array(
        [[*ax.dataLim.get_points()[:, i], np.take(ax.dataLim.minpos, i)] for ax in axes]
    ).ravel()
    points = np.repeat(extremes[np.isfinite(extremes), None], 2, axis=1)
    for ax in axes:
        ax.update_datalim(points, updatex=i == 0, updatey=i == 1)
        ax.autoscale_view(scalex=i == 0, scaley=i == 1)


def _share_limits(axes: Sequence[Axes], i: int) -> None:
    """The margins can still differ, because bars and images allow none."""
    ends = [(ax.get_xlim, ax.get_ylim)[i]() for ax in axes]
    widest = float(np.min(ends)), float(np.max(ends))
    for ax, (first, last) in zip(axes, ends, strict=True):
        (ax.set_xlim, ax.set_ylim)[i](*(widest if first < last else widest[::-1]), auto=None)


def _share_open_end(axes: Sequence[Axes], i: int) -> None:
    """After `set_xlim(right=7)`, the left end is where autoscaling had put it for that step alone."""
    given = np.array([(ax.get_xlim, ax.get_ylim)[i]() for ax in axes])
    varies = np.ptp(given, axis=0) > 0
    if varies.sum() != 1:
        return
    end = int(varies.argmax())
    automatic = []
    for ax in axes:
        ax.autoscale(axis="y" if i else "x")
        automatic.append((ax.get_xlim, ax.get_ylim)[i]())
    if np.any(np.array(automatic) == given[:, [end]]):
        is_lower = (end == 0) != (axes[0].xaxis, axes[0].yaxis)[i].get_inverted()
        given[:, end] = given[:, end].min() if is_lower else given[:, end].max()
    for ax, ends in zip(axes, given, strict=True):
        (ax.set_xlim, ax.set_ylim)[i](*ends)


def _share_colors(parts: Sequence[Any]) -> None:
    """An end of the color scale is open if, in every step, it is one of that step's own values."""
    parts = [part for part in parts if None not in part.get_clim()]
    for name, widest in ("vmin", min), ("vmax", max):
        ends = [getattr(part.norm, name) for part in parts]
        if all(np.ma.any(part.get_array() == end) for part, end in zip(parts, ends, strict=True)):
            for part in parts:
                part.set_clim(**{name: widest(ends)})
