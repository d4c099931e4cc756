"""What a saved notebook keeps of a player. A widget dies with its kernel, and many viewers show none.

So a player comes as two outputs, a still picture and the widget, and each carries a style that hides the
other: the widget hides the picture, and the picture hides the error that a dead widget leaves in its place.
"""

import base64
from html import escape
from io import BytesIO

from .film import Film
from .saving import Sheets

# The cell alone would fail in a new kernel, and its error would take the picture's place.
WAKE = "For the player, choose Run All Cells: this cell needs the ones above it."
_DPI = 100
_OUTPUT = ".jp-OutputArea-child"
_HIDE_DEAD_WIDGET = (
    f"<style>{_OUTPUT}:has(.riccati-still) + {_OUTPUT}:not(:has(.riccati-player)) {{display: none}}</style>"
)


def still(film: Film | None, note: str, name: str) -> dict[str, str]:
    """The output that stands in for the player called `name`. Without a film, it has only the note."""
    words = f"{note} This is a still picture. {WAKE}".strip() if film else note
    bundle, picture = {"text/plain": words}, ""
    if film:
        image = Sheets(film, [film.poster]).pixels(film.poster, _DPI)
        image.save(jpeg := BytesIO(), "jpeg", quality=75, subsampling=0)
        bundle["image/jpeg"] = encoded = base64.b64encode(jpeg.getvalue()).decode("ascii")
        picture = f'<img src="data:image/jpeg;base64,{encoded}" alt="{escape(film.alt)}">'
    bundle["text/html"] = (
        f'<div class="riccati-still still-{name} tex2jax_ignore mathjax_ignore">'
        f"{picture}<p><em>{escape(words)}</em></p>{_HIDE_DEAD_WIDGET}</div>"
    )
    return bundle


def hide_still(name: str) -> str:
    """The style that the widget carries."""
    return f"<style>.still-{name}, {_OUTPUT}:has(.still-{name}) {{display: none !important}}</style>"
