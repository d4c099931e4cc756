"""What a student's `draw(ax, ...)` has put on the axes, whichever Matplotlib call it used."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.container import BarContainer
from matplotlib.lines import Line2D

from ...arrays import Array
from ...checking.attempt import Wrong, attempt
from ...player.axes import blank

_RESOLUTION = 5e-3  # of the largest value: a smaller difference does not show in a picture
_NO_STYLE = ("None", "none", "", " ")


def drawing(draw: Any, *arguments: Any) -> tuple[Axes, Array]:
    """The axes after the call, and as x + iy the points of its visible lines, markers and bars."""
    if not callable(draw):
        raise Wrong("Pass the function itself to the check, without calling it.")
    ax = blank(1).axes[0]

    def points(*given: Any) -> Array:
        draw(*given)
        groups: list[Any] = [line.get_xydata() for line in _data_lines(ax) if _shows_line(line)]
        for collection in filter(_visible, ax.collections):
            if isinstance(collection, PathCollection) and collection.get_sizes().any():
                groups.append(collection.get_offsets())
            if isinstance(collection, LineCollection):
                groups += collection.get_segments()
        for bars in ax.containers:
            if isinstance(bars, BarContainer):
                groups += [[(bar.get_center()[0], bar.get_y() + bar.get_height())] for bar in bars]
        return np.concatenate([np.empty((0, 2)), *groups]) @ [1, 1j]

    if not len(found := attempt(points, ax, *arguments)):
        require_markers(ax)
        raise Wrong("Your function drew no points on ax. Use ax.plot(...), and not plt.plot(...).")
    return ax, found


def shows(points: Array, wanted: Array) -> bool:
    """Whether each wanted value is among the points. Other points, such as marks to compare with, may be."""
    distances = np.abs(np.subtract.outer(wanted, points))
    return bool((distances <= _RESOLUTION * np.abs(wanted).max()).any(axis=1).all())


def require_markers(ax: Axes) -> None:
    """For a picture that lacks points: were they plotted so that they do not show?"""
    if not all(map(_shows_line, _data_lines(ax))):
        raise Wrong(
            "Some of your points do not show. A point that no line joins to another needs a marker, "
            'as in ax.plot(x, y, "o").'
        )


def require_labels(ax: Axes) -> None:
    if not (ax.get_xlabel() and ax.get_ylabel()):
        raise Wrong("The points are right. Label both axes too, with ax.set(xlabel=..., ylabel=...).")


def _data_lines(ax: Axes) -> list[Line2D]:
    """The lines with points, without those of `axhline` and `axvline`."""
    return [line for line in ax.lines if line.get_transform() is ax.transData and np.size(line.get_xydata())]


def _shows_line(line: Line2D) -> bool:
    marked = line.get_marker() not in _NO_STYLE and line.get_markersize() > 0
    stroked = line.get_linestyle() not in _NO_STYLE and line.get_linewidth() > 0
    has_length = len(np.unique(np.asarray(line.get_xydata()), axis=0)) > 1
    return _visible(line) and (marked or (stroked and has_length))


def _visible(artist: Artist) -> bool:
    return artist.get_visible() and bool(np.any(artist.get_alpha() != 0))
