"""Matplotlib's artists as a list of SVG tags, in which equal parts of two pictures are equal tags."""

import re
from collections.abc import Iterable
from functools import lru_cache
from io import StringIO
from typing import Any

from matplotlib.artist import Artist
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
    """Each frame has its own. They share the memory for texts that Matplotlib keeps for each renderer."""

    def __init__(self, file: StringIO) -> None:
        super().__init__(WIDTH * POINTS, HEIGHT * POINTS, file, image_dpi=IMAGE_DPI)
        self._text2path = text_to_path

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        return _extent(s, prop.copy(), ismath)

    def open_group(self, s: str, gid: Any = None) -> None:
        """Groups have serial numbers, which would make equal tags differ."""

    def close_group(self, s: str) -> None:
        pass


_extent = lru_cache(maxsize=4096)(text_to_path.get_text_width_height_descent)


def svg_tags(figure: Figure, artists: Iterable[Artist]) -> list[str]:
    """The tags that draw these artists of the figure. They need nothing else but `root` before them."""
    file = StringIO()
    figure.set_dpi(POINTS)
    vectors = FrameRenderer(file)
    renderer: Any = MixedModeRenderer(figure, WIDTH, HEIGHT, IMAGE_DPI, vectors)
    for artist in artists:
        artist.draw(renderer)
    renderer.finalize()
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
