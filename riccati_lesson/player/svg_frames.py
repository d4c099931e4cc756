"""Matplotlib's artists as a list of SVG tags, in which equal parts of two pictures are equal tags."""

import re
import sys
from collections.abc import Iterable
from functools import lru_cache
from io import StringIO
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox

from .axes import HEIGHT, WIDTH

POINTS = 72  # to the inch, the unit of SVG
IMAGE_DPI = 150  # for what imshow draws, and for plots with too many points for SVG


class FrameRenderer(RendererSVG):
    """Each frame has its own. Text is slow to draw, so each label is measured and set only once."""

    def __init__(self, file: StringIO) -> None:
        super().__init__(WIDTH * POINTS, HEIGHT * POINTS, file, image_dpi=IMAGE_DPI)
        self.file = file
        self.glyphs: dict[str, None] = {}  # the tags of the outlines that the labels refer to, in order

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        return _extent(s, prop.copy(), ismath)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if gc.get_clip_rectangle() or gc.get_clip_path()[0]:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        glyphs, label = _label(s, prop.copy(), ismath, gc.get_rgb())
        self.glyphs |= dict.fromkeys(glyphs)
        self.writer.comment("")  # which completes a tag that the writer has begun
        self.file.write(f'<g transform="translate({x:.2f} {y:.2f}) rotate({-angle:g})">{label}</g>')

    def open_group(self, s: str, gid: Any = None) -> None:
        """Groups have serial numbers, which would make equal tags differ."""

    def close_group(self, s: str) -> None:
        pass


_extent = lru_cache(maxsize=4096)(text_to_path.get_text_width_height_descent)


@lru_cache(maxsize=2048)
def _label(s: str, prop: FontProperties, ismath: Any, color: Any) -> tuple[list[str], str]:
    """A text at the origin: the outlines of its glyphs, and the SVG that places them."""
    renderer = RendererSVG(1, 1, file := StringIO())
    gc = renderer.new_gc()
    gc.set_foreground(color)
    renderer.draw_text(gc, 0, 0, s, prop, 0, ismath)
    renderer.finalize()
    tags = _tags(file)
    glyphs = [sys.intern(tag) for tag in tags if tag.startswith("<path id=")]
    return glyphs, "".join(tag for tag in tags if tag not in (*glyphs, "<defs>", "</defs>"))


def svg_tags(figure: Figure, artists: Iterable[Artist]) -> list[str]:
    """The tags that draw these artists of the figure. They need nothing else but `root` before them."""
    figure.set_dpi(POINTS)
    vectors = FrameRenderer(StringIO())
    renderer: Any = MixedModeRenderer(figure, WIDTH, HEIGHT, IMAGE_DPI, vectors)
    for artist in artists:
        artist.draw(renderer)
    renderer.finalize()
    return ["<defs>", *vectors.glyphs, "</defs>", *_tags(vectors.file)]


def _tags(file: StringIO) -> list[str]:
    body = file.getvalue().partition("</defs>")[2].removesuffix("</svg>\n")  # without Matplotlib's own head
    body = re.sub(r"(?<=\d\d\.\d\d)\d+", "", " ".join(body.split()))  # a hundredth of a point is enough
    return [f"<{tag.rstrip()}" for tag in body.split("<")[1:] if not tag.startswith("!--")]


def root(box: Bbox) -> str:
    """The opening tag for this part of the figure, which is given in inches."""
    view = " ".join(f"{inches * POINTS:g}" for inches in (box.x0, HEIGHT - box.y1, box.width, box.height))
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'viewBox="{view}"><style>*{{stroke-linejoin:round;stroke-linecap:butt}}</style>'
    )
