"""A Film from the reader's own Matplotlib code."""

import linecache
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from io import StringIO
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.collections import Collection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from ..errors import NothingToShow, PlayError
from ..tracebacks import in_library, own_line
from .axes import CAPTION_HEIGHT, HEIGHT, WIDTH, blank, windows
from .film import Film, step_labels
from .shared_limits import hold_still
from .style import house_style
from .svg_frames import POINTS, FrameRenderer

MAX_VECTOR_POINTS = 5000  # in one panel. More are drawn as pixels, which a browser shows much sooner
_REACH = Bbox.from_extents(-5, -3, WIDTH + 5, HEIGHT + 2)  # inches. A text beyond this has strayed
_MARGIN = 0.05

Draw = Callable[[Any, Any], object]
Caption = str | Callable[[Any], object]


class Flipbook(Film):
    """A Film with a whole figure for each frame, since the reader's `draw` may change anything.

    All are made at once, so a later cell that changes a variable cannot change the pictures.
    """

    def __init__(self, steps: Iterable[Any], draw: Draw, panels: int, caption: Caption, alt: str) -> None:
        with house_style(), warnings.catch_warnings(record=True) as caught:
            self.pages, captions = _pages(steps, draw, panels, caption)
            hold_still(self.pages)
            boxes = [box for k, page in enumerate(self.pages) for box in _boxes(page, k)]
        super().__init__(blank(0), captions.__getitem__, step_labels(len(captions)), alt, panels=panels)
        doubts = [str(w.message) for w in caught if issubclass(w.category, UserWarning | RuntimeWarning)]
        self.note = " ".join(list(dict.fromkeys(doubts))[:2])
        self.poster = len(self) - 1
        self._fit(boxes)

    def page(self, k: int) -> Figure:
        return self.pages[k]

    @contextmanager
    def frame(self, k: int) -> Iterator[tuple[str, list[Artist]]]:
        with house_style(), warnings.catch_warnings(action="ignore"), blamed(f"Step {k} cannot be drawn"):
            yield self.draw(k), [self.pages[k]]

    def _fit(self, boxes: Sequence[Bbox]) -> None:
        """Show all that any step draws. Two panels may be stacked only if the cut between them is clean."""
        usual = [Bbox.from_bounds(x, 0, width, HEIGHT - CAPTION_HEIGHT) for x, width in windows(self.panels)]
        self.box = (
            Bbox.intersection(Bbox.union([*usual, *(b.padded(_MARGIN) for b in boxes)]), _REACH) or _REACH
        )
        cut = (self.box.x0 + self.box.x1) / 2
        if any(box.x0 < cut < box.x1 for box in boxes):
            self.panels = 1


def _pages(steps: Iterable[Any], draw: Draw, panels: int, caption: Caption) -> tuple[list[Figure], list[str]]:
    pages, captions = [], []
    for k, step in enumerate(steps):
        pages.append(page := blank(panels))
        with _as_current_figure(page), blamed(f"draw(ax, step) failed at step {k}"):
            draw(page.axes if panels > 1 else page.axes[0], step)
        for ax in page.axes:
            _tidy(ax)
        with blamed(f"caption(step) failed at step {k}"):
            captions.append(str(caption(step)) if callable(caption) else f"Step {k}: {caption}".rstrip(": "))
    if not any(ax.has_data() or ax.texts or ax.tables for page in pages for ax in page.axes):
        raise PlayError("draw(ax, step) drew nothing. Plot on the Axes that it gets, as in ax.plot(...).")
    return pages, captions


@contextmanager
def _as_current_figure(page: Figure) -> Iterator[None]:
    """Within the block, `plt.xlabel` and its like act on the page, and `plt.show` does nothing."""
    import matplotlib.pyplot as plt  # slow to load, and our own pictures do without it

    before, show = set(plt.get_fignums()), plt.show
    number = max(before, default=0) + 1
    FigureManagerBase(page.canvas, number)
    plt.figure(page)
    plt.show = lambda *_, **__: None
    try:
        yield
    finally:
        plt.show = show
        opened = set(plt.get_fignums()) - before
        for each in opened:
            plt.close(each)
    if opened - {number}:
        raise PlayError("draw(ax, step) opened a figure of its own. Plot on the Axes that it gets instead.")


def _tidy(ax: Axes) -> None:
    if ax.xaxis.get_major_ticks(1)[0].label2.get_visible():  # on top, as after spy or matshow
        ax.set_title(ax.get_title("left"), y=1.08)
    artists = [*ax.lines, *ax.collections, *ax.patches]
    if sum(map(_points, artists)) > MAX_VECTOR_POINTS:
        for artist in artists:
            artist.set_rasterized(True)


def _points(artist: Any) -> int:
    if isinstance(artist, QuadMesh):
        return np.size(artist.get_coordinates()) // 2
    if isinstance(artist, Collection):
        return np.size(artist.get_offsets()) // 2 + sum(map(len, artist.get_paths()))
    return len(artist.get_path())


def _boxes(page: Figure, k: int) -> list[Bbox]:
    """Where the page's parts lie with their labels, in inches."""
    page.set_dpi(POINTS)
    ruler = FrameRenderer(StringIO())
    with blamed(f"Step {k} cannot be drawn"):  # Matplotlib finds a faulty formula only now
        boxes = [part.get_tightbbox(ruler) for part in (*page.axes, *page.texts, *page.legends)]
    inches = page.dpi_scale_trans.inverted()
    return [box.transformed(inches) for box in boxes if box is not None and np.isfinite(box.extents).all()]


@contextmanager
def blamed(what: str, passing: type[Exception] = PlayError) -> Iterator[None]:
    """An error in the block is the reader's, and is reported with their line."""
    try:
        yield
    except (passing, NothingToShow):
        raise
    except Exception as error:
        if _is_stub(error):
            raise NothingToShow from None
        raise PlayError(f"{what}. {type(error).__name__}: {error}\n{own_line(error)}".strip()) from error


def _is_stub(error: Exception) -> bool:
    """Whether the reader's own code says that it is unfinished. Libraries raise the same error."""
    *_, (frame, number) = traceback.walk_tb(error.__traceback__)
    line = linecache.getline(frame.f_code.co_filename, number)
    raised_here = "NotImplementedError" in line or not line  # code that was given to exec has no lines
    return isinstance(error, NotImplementedError) and raised_here and not in_library(frame)
