"""A Film in a file: an animation, a PDF with a page for each frame, or one frame."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.transforms import Bbox
from PIL import Image

from ..errors import RiccatiError
from .axes import HEIGHT, WIDTH
from .captions import for_matplotlib
from .film import Film, frame_interval
from .style import GRAY, INK, house_style

KINDS = ("gif", "pdf", "svg", "png")
_DPI = 200
_GIF_DPI = 90
_PALETTE_FRAMES = 50  # share a GIF's colors, so that they do not flicker. More would take much memory
_LAST_FRAME_MILLISECONDS = 1500
_MARGIN = 0.13  # inches
_CAPTION: dict[str, Any] = {"size": 14, "weight": "bold", "color": INK}
_SETTING: dict[str, Any] = {"size": 12, "color": GRAY}
_LINE = 0.26  # inches from one line of the heading to the next
_LETTERS_PER_INCH = 8.2
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def kind_of(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise RiccatiError(f"'{path}' must end in .gif, .pdf, .svg or .png.")
    if not path.parent.is_dir():
        raise RiccatiError(f"'{path}' cannot be saved, since there is no folder '{path.parent}'.")
    return kind


def content(film: Film, kind: str, frame: int | None = None) -> bytes:
    """The file's bytes. With no `frame`, one picture shows a run at its end, and a sweep where it starts."""
    if frame is None:
        frames = list(range(len(film))) if kind in ("gif", "pdf") else [film.start or len(film) - 1]
    elif frame in range(-len(film), len(film)):
        frames = [int(frame) % len(film)]
    else:
        raise RiccatiError(f"frame must be a whole number from 0 to {len(film) - 1}, not {frame!r}.")
    file, sheets = BytesIO(), Sheets(film, frames)
    if kind == "gif":
        _animate(sheets, frames, file)
    elif kind == "pdf":
        from matplotlib.backends.backend_pdf import PdfPages  # slow to load, and seldom needed

        # The fonts are written last, and must be of the type that the pages were drawn for.
        with house_style(), PdfPages(file, metadata=_UNDATED[kind]) as pages:
            for k in frames:
                sheets.write(k, pages, format=kind, dpi=_DPI)
    else:
        sheets.write(frames[0], file, format=kind, dpi=_DPI, metadata=_UNDATED.get(kind))
    return file.getvalue()


class Sheets:
    """Frames of a film under their captions and settings, all of one size."""

    def __init__(self, film: Film, frames: Sequence[int]) -> None:
        self.film = film
        self.headings = {k: self._heading(k) for k in frames}
        self.top = film.box.y1 + _LINE * max(map(len, self.headings.values())) + _MARGIN

    def write(self, k: int, file: Any, **options: Any) -> None:
        page, box = self.film.page(k), self.film.box
        with self.film.frame(k):
            texts = [
                page.text((box.x0 + _MARGIN) / WIDTH, (self.top - row * _LINE) / HEIGHT, line, **style)
                for row, (line, style) in enumerate(self.headings[k], 1)
            ]
            try:
                page.savefig(file, bbox_inches=Bbox.from_extents(box.x0, box.y0, box.x1, self.top), **options)
            finally:
                for text in texts:
                    text.remove()

    def pixels(self, k: int, dpi: float) -> Image.Image:
        self.write(k, file := BytesIO(), format="png", dpi=dpi, pil_kwargs={"compress_level": 0})
        return Image.open(file).convert("RGB")

    def _heading(self, k: int) -> list[tuple[str, dict[str, Any]]]:
        letters = round(_LETTERS_PER_INCH * (self.film.box.width - 2 * _MARGIN))
        with self.film.frame(k) as (caption, _):
            parts = (caption, _CAPTION), (self.film.whole_setting(k), _SETTING)
            return [(line, style) for words, style in parts for line in for_matplotlib(words, letters)]


def _animate(sheets: Sheets, frames: Sequence[int], file: BytesIO) -> None:
    pictures = []
    for start in range(0, len(frames), _PALETTE_FRAMES):
        batch = [np.asarray(sheets.pixels(k, _GIF_DPI)) for k in frames[start : start + _PALETTE_FRAMES]]
        height, width, _ = batch[0].shape
        strip = Image.fromarray(np.vstack(batch)).quantize(255)
        pictures += [strip.crop((0, row * height, width, (row + 1) * height)) for row in range(len(batch))]
    first, *others = pictures
    durations = [frame_interval(len(frames))] * len(others) + [_LAST_FRAME_MILLISECONDS]
    first.save(file, "gif", save_all=True, append_images=others, duration=durations, loop=0)
