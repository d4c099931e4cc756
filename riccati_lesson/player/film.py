"""A picture with frames. The player and the saved files all draw from a Film."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from .axes import CAPTION_HEIGHT, HEIGHT, WIDTH
from .style import house_style

BETWEEN_SETTINGS = "  ·  "


@dataclass(eq=False)
class Film:
    """A figure with everything that holds still, and a function that adds what moves.

    `draw(k)` plots frame k on the figure's axes and returns its caption. Whatever it adds is taken away again
    afterwards, so it needs no state. It must only add (plot, text, imshow, ...), never change what is there.
    """

    figure: Figure
    draw: Callable[[int], str]
    labels: Sequence[str]  # what the main control reads at each frame, such as "k = 3" or "R = 0.1"
    alt: str  # the picture in words, for those who cannot see it
    control: str = "step"  # the name of the main control
    start: int = 0  # the frame that is shown first
    note: str = ""  # a warning, or the reason why the run failed
    setting: str = ""  # the values of the other controls; the Demo fills this in
    panels: int = 2  # a narrow screen shows two panels one above the other

    def __post_init__(self) -> None:
        self.box = Bbox.from_extents(0, 0, WIDTH, HEIGHT - CAPTION_HEIGHT)  # what is shown, in inches
        self.poster = self.start  # the frame that a saved notebook keeps; a later one gives predictions away
        self._axes = [ax for parent in self.figure.axes for ax in (parent, *parent.child_axes)]
        for ax in self._axes:
            ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())  # this also ends autoscaling

    def __len__(self) -> int:
        return len(self.labels)

    def page(self, k: int) -> Figure:
        """The figure on which frame k is drawn."""
        return self.figure

    @contextmanager
    def frame(self, k: int) -> Iterator[tuple[str, list[Artist]]]:
        """The caption of frame k and the artists that move, which exist within the block."""
        still = {id(artist) for ax in self._axes for artist in ax.get_children()}

        def added() -> list[Artist]:
            artists = (artist for ax in self._axes for artist in ax.get_children() if id(artist) not in still)
            return sorted(artists, key=Artist.get_zorder)

        with house_style():
            try:
                yield self.draw(k), added()
            finally:
                for artist in added():
                    artist.remove()

    def whole_setting(self, k: int) -> str:
        """The values of all the controls, for a frame that is shown without them."""
        if len(self) == 1:
            return self.setting
        label = self.labels[k]
        position = label if "=" in label else f"{self.control}: {label}"
        return BETWEEN_SETTINGS.join(filter(None, [position, self.setting]))


def step_labels(count: int) -> list[str]:
    return [f"k = {k}" for k in range(count)]


def frame_interval(count: int) -> int:
    """Milliseconds a frame while playing: slow enough to follow, and about ten seconds in all."""
    return min(800, max(150, 10_000 // count))
