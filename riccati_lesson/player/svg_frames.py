"""A demo saved as plain data, so that a page without a kernel can play it at every setting.

Frames are vector pictures. They share most of their SVG tags, so each tag is stored once, and a picture is
a list of numbers. benchmarks/handouts.py compares this with pixels.
"""

import base64
import gzip
import itertools
import json
import os
import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from io import StringIO
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ..errors import RiccatiError
from .axes import CAPTION_HEIGHT, HEIGHT, WIDTH, windows
from .controls import Control
from .film import Film, frame_interval
from .style import house_style

HANDOUT_VARIABLE = "RICCATI_LESSON_HANDOUT"  # set in the kernel that builds a handout
DRAFT_VARIABLE = "RICCATI_LESSON_DRAFT"  # for tests that need the page and not its controls
MIME_TYPE = "application/vnd.riccati-lesson.reel+json"
_POINTS = 72  # to the inch, the unit of SVG
_IMAGE_DPI = 200  # for what imshow draws
_ROOT = (
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="{box}">'
    "<style>*{stroke-linejoin:round;stroke-linecap:butt}</style>"
)


def reel(make_film: Callable[..., Film], controls: Mapping[str, Control]) -> dict[str, Any]:
    """What the page shows at first, and in `packed` a film for each combination of the offered options."""
    first = make_film()  # a failure at this setting fails the handout; at another it is part of the lesson
    chosen = {} if os.environ.get(DRAFT_VARIABLE) else controls
    chosen = {key: control for key, control in chosen.items() if len(control.offered) > 1}
    tags: dict[str, int] = {}
    films = []
    opening = _saved(first, tags)
    for options in itertools.product(*(control.offered for control in chosen.values())):
        shown = dict(zip(chosen, options, strict=True))
        is_first = all(option == controls[key].default for key, option in shown.items())
        try:
            films.append(opening if is_first else _saved(make_film(**shown), tags))
        except RiccatiError as reason:
            films.append({"note": str(reason), "frames": []})
    table = list(tags)
    data = {
        "tags": table,
        "films": films,
        "panels": [_root(*window) for window in windows(first.panels)],
    }
    frame = opening["frames"][first.start]
    picture = "".join([_root(0, WIDTH), *(table[i] for i in opening["still"] + frame["moving"]), "</svg>"])
    return {
        "packed": _base64(gzip.compress(json.dumps(data, separators=(",", ":")).encode(), 6, mtime=0)),
        "picture": "data:image/svg+xml;base64," + _base64(picture.encode()),
        "controls": [control.saved() for control in chosen.values()],
        "fixed": len(chosen) < len(controls),
        "caption": frame["caption"],
        **{key: opening[key] for key in ("alt", "setting", "note")},
    }


def _saved(film: Film, tags: dict[str, int]) -> dict[str, Any]:
    def numbered(artists: Iterable[Artist]) -> list[int]:
        return [tags.setdefault(tag, len(tags)) for tag in _svg_tags(artists)]

    film.figure.set_dpi(_POINTS)
    frames = []
    with house_style():
        still = numbered([film.figure])
        for k, label in enumerate(film.labels):
            with film.moving(k) as (caption, artists):
                frames.append({"moving": numbered(artists), "label": label, "caption": caption})
    return {
        "still": still,
        "frames": frames,
        "interval": frame_interval(len(film)),
        **{key: getattr(film, key) for key in ("alt", "control", "start", "note", "setting")},
    }


class _FrameRenderer(RendererSVG):
    """Each frame has its own. They share the memory for texts that Matplotlib keeps for each renderer."""

    def __init__(self, file: StringIO) -> None:
        super().__init__(WIDTH * _POINTS, HEIGHT * _POINTS, file, image_dpi=_IMAGE_DPI)
        self._text2path = text_to_path

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> Any:
        return _extent(s, prop.copy(), ismath)

    def open_group(self, s: str, gid: Any = None) -> None:
        """Groups have serial numbers, which would make equal tags differ."""

    def close_group(self, s: str) -> None:
        pass


_extent = lru_cache(maxsize=4096)(text_to_path.get_text_width_height_descent)


def _svg_tags(artists: Iterable[Artist]) -> list[str]:
    file = StringIO()
    renderer = _FrameRenderer(file)
    for artist in artists:
        artist.draw(renderer)
    renderer.finalize()
    body = file.getvalue().partition("</defs>")[2].removesuffix("</svg>\n")  # without Matplotlib's own head
    body = re.sub(r"(?<=\d\d\.\d\d)\d+", "", " ".join(body.split()))  # a hundredth of a point is enough
    return [f"<{tag.rstrip()}" for tag in body.split("<")[1:] if not tag.startswith("!--")]


def _root(left: float, width: float) -> str:
    """The opening tag for this part of the figure. The page sets the caption strip as text."""
    box = left, CAPTION_HEIGHT, width, HEIGHT - CAPTION_HEIGHT
    return _ROOT.replace("{box}", " ".join(f"{inches * _POINTS:g}" for inches in box))


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")
