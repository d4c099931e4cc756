"""`play`: a player from the reader's own steps and Matplotlib code."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from contextlib import contextmanager
from typing import Any

from IPython.display import display
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..errors import NothingToShow, RiccatiError
from ..tracebacks import own_line
from .axes import blank
from .demo import Demo
from .film import Film, step_labels
from .shared_limits import hold_still
from .style import house_style

MAX_STEPS = 200


class PlayError(RiccatiError):
    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through our code."""
        return [str(self)]


def play(
    steps: Iterable[Any],
    draw: Callable[[Any, Any], object],
    *,
    panels: int = 1,
    caption: str | Callable[[Any], object] = "",
    alt: str = "",
) -> None:
    """Show a player with one picture for each of up to 200 steps.

    `draw(ax, step)` plots a step on an empty Axes, or with `panels=2` on the pair `left, right = ax`. Limits
    that it does not set are wide enough for all steps. `caption` is a text, or a function that makes one
    from a step. `alt` describes the picture to those who cannot see it.
    """
    if not callable(draw):
        raise PlayError("Call play(steps, draw), where draw is a function draw(ax, step), not its result.")
    if panels not in (1, 2):
        raise PlayError(f"panels must be 1 or 2, not {panels!r}.")
    try:
        film = Flipbook(*_pages(steps, draw, panels, caption), alt or "The plot that draw makes", panels)
    except NotImplementedError:
        display(Demo(_not_attempted))
    else:
        display(Demo(lambda: film))


class Flipbook(Film):
    """A Film with a whole figure for each frame, since the reader's `draw` may change anything.

    All are made at once, so a later cell that changes a variable cannot change the pictures.
    """

    def __init__(self, pages: Sequence[Figure], captions: Sequence[str], alt: str, panels: int) -> None:
        super().__init__(blank(0), captions.__getitem__, step_labels(len(pages)), alt, panels=panels)
        self.pages = pages

    @contextmanager
    def moving(self, k: int) -> Iterator[tuple[str, list[Artist]]]:
        page = self.pages[k]
        page.set_dpi(self.figure.dpi)
        with _blamed(f"Step {k} cannot be drawn"):  # Matplotlib finds a faulty formula only now
            yield self.draw(k), [*page.axes, *page.texts, *page.legends]


def _pages(
    steps: Any, draw: Callable[[Any, Any], object], panels: int, caption: str | Callable[[Any], object]
) -> tuple[list[Figure], list[str]]:
    pages, captions = [], []
    for k, step in enumerate(_limited(steps)):
        pages.append(page := blank(panels))
        with house_style(), _blamed(f"draw(ax, step) failed at step {k}"):
            draw(page.axes if panels > 1 else page.axes[0], step)
            for ax in page.axes:
                if ax.xaxis.get_tick_params().get("labeltop"):  # as after spy or matshow
                    ax.set_title(ax.get_title("left"), y=1.08)
        with _blamed(f"caption(step) failed at step {k}"):
            captions.append(str(caption(step)) if callable(caption) else f"Step {k}: {caption}".rstrip(": "))
    if not pages:
        raise PlayError("There are no steps to play. Collect them first, with on_step=steps.append.")
    if not any(ax.has_data() or ax.texts or ax.tables for page in pages for ax in page.axes):
        raise PlayError("draw(ax, step) drew nothing on ax. Write ax.plot(...), not plt.plot(...).")
    with house_style():
        hold_still(pages)
    return pages, captions


def _limited(steps: Any) -> Iterator[Any]:
    """One step at a time: a generator may change one array in place, or never end."""
    try:
        iterator = iter(steps)
    except TypeError:
        raise PlayError(
            f"steps must be a list or another sequence, not {type(steps).__name__}. "
            "Collect a method's steps with on_step=steps.append."
        ) from None
    too_many = PlayError(f"play takes at most {MAX_STEPS} steps. Leave some out, as in steps[::10].")
    if isinstance(steps, Sized) and len(steps) > MAX_STEPS:
        raise too_many
    for k, step in enumerate(iterator):
        if k == MAX_STEPS:
            raise too_many
        yield step


@contextmanager
def _blamed(what: str) -> Iterator[None]:
    try:
        yield
    except NotImplementedError:
        raise
    except Exception as error:
        raise PlayError(f"{what}. {type(error).__name__}: {error}\n{own_line(error)}".strip()) from error


def _not_attempted() -> Film:
    raise NothingToShow
