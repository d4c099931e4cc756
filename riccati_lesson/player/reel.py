"""Films as the plain data that player.js shows.

Frames share most of their SVG tags, so each tag is stored once, and a picture is a list of numbers. A film
goes by its `values`, which are what the script reads from the controls. A page has all of its films whole.
A notebook's player gets them in parts, and the parts of one drawing have the same `take`.
"""

import base64
import gzip
import itertools
import json
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..errors import PlayError, RiccatiError
from .axes import WIDTH
from .captions import as_html, as_words
from .controls import Control
from .film import Film, frame_interval
from .style import house_style
from .svg_frames import root, svg_tags

HANDOUT_VARIABLE = "RICCATI_LESSON_HANDOUT"  # set in the kernel that builds a handout
DRAFT_VARIABLE = "RICCATI_LESSON_DRAFT"  # for tests that need the page and not its controls
MIME_TYPE = "application/vnd.riccati-lesson.reel+json"


class Reel:
    """Films, or parts of films, with the tags that they use."""

    def __init__(self) -> None:
        self.tags: dict[str, int] = {}
        self.films: list[dict[str, Any]] = []

    def add_film(self, values: list[Any], film: Film, take: int = 0, still: bool = True) -> None:
        """Begin a film. Its frames follow, through `add_frame`."""
        with house_style():
            background = self._numbered(film.figure, [film.figure]) if still else []
        self.films.append(
            {
                "values": values,
                "take": take,
                "labels": list(film.labels),
                "start": int(film.start),
                "interval": frame_interval(len(film)),
                "root": root(film.box),
                "shape": float(film.box.width / film.box.height),
                "share": min(1.0, float(film.box.width / WIDTH)),
                "still": background,
                "frames": [],
                **{key: getattr(film, key) for key in ("alt", "control", "note", "setting", "panels")},
            }
        )

    def add_frame(self, film: Film, k: int) -> None:
        with film.frame(k) as (caption, artists):
            frame = {
                "k": k,
                "moving": self._numbered(film.page(k), artists),
                "caption": as_html(caption),
                "words": as_words(caption),
                "setting": film.whole_setting(k),
            }
        self.films[-1]["frames"].append(frame)

    def add_failure(self, values: list[Any], reason: str, take: int = 0) -> None:
        """A setting that has no picture."""
        self.films.append({"values": values, "take": take, "labels": [], "frames": [], "note": reason})

    def data(self) -> dict[str, Any]:
        return {"tags": list(self.tags), "films": self.films}

    def packed(self) -> str:
        return _base64(gzip.compress(json.dumps(self.data(), separators=(",", ":")).encode(), 6, mtime=0))

    def _numbered(self, figure: Figure, artists: Iterable[Artist]) -> list[int]:
        return [self.tags.setdefault(tag, len(self.tags)) for tag in svg_tags(figure, artists)]


def page_reel(make_film: Callable[..., Film], controls: Mapping[str, Control]) -> dict[str, Any]:
    """What player.html needs on a page: a film for each combination of the offered options."""
    first = make_film()  # a failure at this setting fails the handout; at another it is part of the lesson
    chosen = {} if os.environ.get(DRAFT_VARIABLE) else controls
    chosen = {key: control for key, control in chosen.items() if len(control.offered) > 1}
    saved = [control.saved(live=False) for control in chosen.values()]
    starts = [control["start"] for control in saved]
    reel = Reel()
    _add_whole(reel, starts, first)
    for values in map(list, itertools.product(*(range(len(control["options"])) for control in saved))):
        if values == starts:
            continue
        shown = {key: control.offered[i] for (key, control), i in zip(chosen.items(), values, strict=True)}
        try:
            film = make_film(**shown)
        except PlayError:
            raise
        except RiccatiError as reason:
            reel.add_failure(values, str(reason))
        else:
            _add_whole(reel, values, film)
    opening = reel.films[0]
    frame = opening["frames"][first.start]
    return {
        "packed": reel.packed(),
        "controls": saved,
        "fixed": any(control.kind == "entry" for control in controls.values()),
        # What the page shows until its script has run:
        "picture": opening_picture(reel.data(), first.start),
        "caption": frame["words"],
        **{key: opening[key] for key in ("alt", "setting", "note")},
    }


def opening_picture(data: Mapping[str, Any], k: int) -> str:
    """Frame k of a reel's first film, as a data: URL."""
    film = data["films"][0]
    tags = [data["tags"][i] for i in film["still"] + film["frames"][k]["moving"]]
    return "data:image/svg+xml;base64," + _base64("".join([film["root"], *tags, "</svg>"]).encode())


def _add_whole(reel: Reel, values: list[Any], film: Film) -> None:
    reel.add_film(values, film)
    for k in range(len(film)):
        reel.add_frame(film, k)


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")
