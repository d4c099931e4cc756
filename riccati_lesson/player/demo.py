"""A Film with the controls that set it up: a player in a notebook or on a page, or a file for a talk."""

import inspect
import os
import warnings
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

from IPython import get_ipython
from IPython.display import display

from ..errors import AccuracyWarning, NothingToShow, RiccatiError
from .controls import Control
from .film import BETWEEN_SETTINGS, Film
from .reel import HANDOUT_VARIABLE, MIME_TYPE, page_reel
from .saving import content, kind_of
from .style import house_style
from .widget import Player


class Demo:
    """`build` gets one keyword argument for each control and returns the Film for that setting."""

    def __init__(self, build: Callable[..., Film], /, **controls: Control) -> None:
        self.build, self.controls = build, controls
        self._displayed_in: int | None = None  # the run of a cell in which the call itself displayed it

    def film(self, /, **shown: Any) -> Film:
        """The Film with the controls at their defaults, or at the options named. Warnings become its note."""
        shown = {key: control.default for key, control in self.controls.items()} | shown
        with house_style(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AccuracyWarning)
            film = self.build(**{key: self.controls[key].value(option) for key, option in shown.items()})
        doubts = [str(warning.message) for warning in caught if warning.category is AccuracyWarning]
        film.note = film.note or " ".join(list(dict.fromkeys(doubts))[:2])
        parts = [film.setting, *(self.controls[key].describe(option) for key, option in shown.items())]
        film.setting = BETWEEN_SETTINGS.join(filter(None, parts))
        return film

    def save(self, path: str | os.PathLike[str], /, frame: int | None = None, **settings: Any) -> None:
        """Write a .gif, a .pdf with a page for each frame, or one frame as .svg or .png.

        `frame` picks one frame, counting from 0, or back from -1. The other keywords set the controls, as in
        `plant="DC motor"`. Those that are left out are as the player starts.
        """
        file = Path(path).expanduser()
        kind = kind_of(file)
        if unknown := settings.keys() - self.controls.keys():
            known = ", ".join(f"{key} ('{control.label}')" for key, control in self.controls.items())
            raise RiccatiError(f"This player has no control {min(unknown)}. It has {known or 'none'}.")
        film = self.film(**{key: self.controls[key].option(value) for key, value in settings.items()})
        file.write_bytes(content(film, kind, frame))

    def player(self) -> Player:
        return Player(self.film, self.controls)

    def _ipython_display_(self) -> None:
        already, self._displayed_in = self._displayed_in, None
        if already is not None and already == _cell_number():
            return
        if not os.environ.get(HANDOUT_VARIABLE):
            self.player().show()
            return
        try:
            saved = page_reel(self.film, self.controls)
        except NothingToShow as reason:
            saved = {"note": str(reason)}
        display({MIME_TYPE: saved}, raw=True)


def in_notebook() -> bool:
    return hasattr(get_ipython(), "kernel")


def display_when_called(names: dict[str, Any]) -> None:
    """Make the demos among these names display their players in a loop too, and at a cell's end only once."""
    for name, function in list(names.items()):
        if inspect.isfunction(function) and not name.startswith("_"):
            names[name] = _displaying(function)


def _displaying(function: Callable[..., Demo]) -> Callable[..., Demo]:
    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Demo:
        demo = function(*arguments, **options)
        if in_notebook() and isinstance(demo, Demo):
            demo._ipython_display_()
            demo._displayed_in = _cell_number()
        return demo

    return call


def _cell_number() -> int:
    return get_ipython().execution_count
